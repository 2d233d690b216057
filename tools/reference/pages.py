"""Lays the entries out as a front page and a page for each area."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from reference import areas
from reference.areas import Area
from reference.catalog import Catalog, Entry
from reference.entries import EntryWriter
from reference.inference import annotated, is_type_alias
from reference.members import own_members, public_bases
from reference.notation import Notation
from reference.source import Class, Definition, Source

_NOTICE = "<!-- tools/make_reference.py writes this page from the source. Edit the docstrings, and run it. -->"
_INTRODUCTION = """\
Every public name, by area. Import each from `engine`, as in `from engine import Transform, Vector3`; those under
[engine.unity](#engineunity) come from there. [How to read an entry](#how-to-read-an-entry) is at the end."""
_KEY = (
    (
        "`position: Vector3` (accepts `VectorLike`)",
        "A property. Reading it gives a `Vector3`; you may assign a tuple too.",
    ),
    ("`lossy_scale: Vector3` (read-only)", "A property that cannot be assigned."),
    ("`translate(...)`", "A method of an object: `node.translate(...)`. With no `->`, it returns nothing."),
    ("`Quaternion.euler(...)`", "Called on the class, just as written."),
    ("Several signatures together", "The function can be called in each of these ways."),
    ("`*` among the parameters", "Those after it are given by name. Those before a `/` are given by position."),
    ("`**options: NodeOptions`", "Any of the keywords that [`NodeOptions`](api/types.md#nodeoptions) lists."),
    (
        "`VectorLike`, `RotationLike`, `ColorLike`",
        "A vector or any sequence of the right length; a quaternion or four numbers; a colour's name or numbers.",
    ),
    ("`type[T]` and `T`", "Give a class, and get an object of that class."),
    (
        "`add(node: Transform) -> Transform`",
        "What `add`, `add_component` and `of` give back has the class that you gave, and type checkers know it.",
    ),
    ("`Callable[[float], bool]`", "A function that takes a `float` and returns a `bool`."),
    ("`ndarray`, `ArrayLike`", "A NumPy array; anything that NumPy can make one from, such as a list of lists."),
    ("Inherits from", "The class also has all that is listed under that one."),
    (
        "Unity's spellings",
        "Names for ported scripts; see [Coming from Unity](unity.md). Where ours is another word, it follows in "
        "brackets.",
    ),
)
_BORROWED, _LEFT_OUT = "The same as elsewhere", "Left out"


def pages(root: Path) -> dict[str, str]:
    """The text of each page, by its path from the docs folder."""
    catalog = Catalog(Source(root))
    written: dict[int, list[str]] = {}
    # Writing an entry may bring up a type that needs one too.
    while waiting := [entry for entry in catalog.entries.values() if id(entry) not in written]:
        written |= {id(entry): EntryWriter(catalog, entry).blocks() for entry in waiting}
    every_area = (*areas.ENGINE, areas.UNITY, areas.TYPES)
    blocks = {"api.md": _front_page(catalog, every_area)}
    blocks |= {f"api/{area.file}.md": _area_page(catalog, area, written) for area in every_area}
    return {path: "\n\n".join([_NOTICE, *page]) + "\n" for path, page in blocks.items()}


def _table(columns: tuple[str, str], rows: Iterable[tuple[str, str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (columns, *rows)]
    return "\n".join([lines[0], "|---|---|", *lines[1:]])


def _summary(catalog: Catalog, entry: Entry) -> str:
    """The first sentence of its docstring or, failing that, a glimpse of what it holds."""
    target = entry.target
    if not target.doc and isinstance(target, Class):
        members = [] if public_bases(target, catalog.public) else own_members(target, catalog.public)
        names = [f"`{each.name}`" for each in members if each.name[0] != "_"]
        return ", ".join(names[:4]) + (", …" if names[4:] else "")
    if not target.doc and isinstance(target, Definition) and is_type_alias(target):
        return f"`{Notation(catalog, entry).type(annotated(target.value, target.scope))}`"
    return re.split(r"(?<=[^.]\.) (?=[A-Z`])", " ".join(entry.target.doc.partition("\n\n")[0].split()))[0]


def _top_level(catalog: Catalog, area: Area) -> list[Entry]:
    return [entry for entry in catalog.on_page(area) if "." not in entry.name]


def _front_page(catalog: Catalog, every_area: Iterable[Area]) -> Iterator[str]:
    yield "# API reference"
    yield _INTRODUCTION
    for area in every_area:
        yield f"## [{area.title}](api/{area.file}.md)"
        yield area.purpose
        yield ", ".join(entry.link(None) for entry in _top_level(catalog, area))
        if area is areas.UNITY:
            yield (
                f"Its other names are [the same as elsewhere](api/{area.file}.md#the-same-as-elsewhere), "
                f"or are [left out](api/{area.file}.md#left-out)."
            )
    yield "## How to read an entry"
    yield _table(("Written", "Means"), _KEY)


def _area_page(catalog: Catalog, area: Area, written: dict[int, list[str]]) -> Iterator[str]:
    yield f"# {area.title}"
    yield area.purpose
    manual = f" · [Manual, with examples](../{area.manual})" if area.manual else ""
    yield f"[All areas](../api.md) · [How to read an entry](../api.md#how-to-read-an-entry){manual}"
    contents = [(entry.link(area), _summary(catalog, entry)) for entry in _top_level(catalog, area)]
    if area is areas.UNITY:
        contents.append(
            (f"[{_BORROWED}](#the-same-as-elsewhere)", "`Vector3`, `Rigidbody` and the engine's other classes.")
        )
        contents.append((f"[{_LEFT_OUT}](#left-out)", "Unity's classes that are not here, and what to use instead."))
    if area is areas.TYPES:
        importable = ", ".join(f"`{each.name}`" for each in catalog.on_page(area) if each.target in catalog.public)
        yield f"Of these, `engine` exports {importable}, for your own annotations."
    yield _table(("Contents", ""), contents)
    for entry in catalog.on_page(area):
        yield from written[id(entry)]
    if area is areas.UNITY:
        yield from _unitys_other_names(catalog)


def _unitys_other_names(catalog: Catalog) -> Iterator[str]:
    borrowed = sorted(catalog.borrowed.items(), key=lambda pair: pair[0].lower())
    yield f"## {_BORROWED}"
    yield "These are the engine's own. Each entry ends with Unity's spellings of its members."
    yield ", ".join(entry.link(areas.UNITY) for name, entry in borrowed if name == entry.name)
    yield "These are second names."
    yield _table(
        ("Name", "Is"), ((f"`{name}`", entry.link(areas.UNITY)) for name, entry in borrowed if name != entry.name)
    )
    yield f"## {_LEFT_OUT}"
    yield "These can be named, as in an annotation. Any other use raises `UnsupportedError`."
    yield _table(("Class", "Instead"), ((f"`{name}`", advice) for name, advice in catalog.left_out.items()))
