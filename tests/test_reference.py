"""The API reference is current, whole and true. It is made from the source, so these compare it with what runs."""

import inspect
import re
from collections import Counter
from textwrap import dedent

import pytest
from helpers import ROOT

import engine
import engine.unity

DOCS = ROOT / "docs"
PAGES = {
    path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8")
    for path in (DOCS / "api.md", *sorted((DOCS / "api").glob("*.md")))
}


@pytest.fixture
def make_pages(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    from reference.pages import pages

    return pages


def sections(text):
    """The text under each heading, the heading included, by the anchor that GitHub gives it."""
    found, seen = {}, Counter()
    for section in re.split(r"^#+ ", text, flags=re.MULTILINE)[1:]:
        heading = re.sub(r"\[(.*)\]\(.*\)", r"\1", section.partition("\n")[0])
        slug = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        found[f"{slug}-{seen[slug]}" if seen[slug] else slug] = section
        seen[slug] += 1
    return found


def links(text):
    """Each (label, file, anchor)."""
    return re.findall(r"\[`?([^\[\]`]+)`?\]\(([^)#]*)#?([^)]*)\)", re.sub(r"```.*?```", "", text, flags=re.DOTALL))


def entry(name, pages=PAGES):
    """Found as a reader would, from the front page."""
    in_unity = name.startswith("unity.")
    for label, file, anchor in links(pages["api.md"]):
        if anchor and label == name.removeprefix("unity.") and in_unity == (file == "api/unity.md"):
            return sections(pages[file])[anchor]
    raise LookupError(f"{name} is not on the front page")


def test_the_reference_is_current_and_whole(make_pages):
    made = make_pages(ROOT)
    assert [path for path in made | PAGES if made.get(path) != PAGES.get(path)] == [], "run tools/make_reference.py"
    assert [name for name in engine.__all__ if not entry(name).startswith(f"{name}\n")] == []


def test_every_name_of_unitys_has_an_entry_a_link_or_advice():
    page = PAGES["api/unity.md"]
    parts = sections(page)
    with_entries = re.findall(r"^## (\w+)$", page, re.MULTILINE)
    own, others = parts["the-same-as-elsewhere"].split("|", 1)
    linked = [label for label, _, _ in links(own)]
    renamed = dict(re.findall(r"^\| `(\w+)` \| \[`(\w+)`", others, re.MULTILINE))
    left_out = re.findall(r"^\| `(\w+)` \| \w", parts["left-out"], re.MULTILINE)
    assert sorted([*with_entries, *linked, *renamed, *left_out]) == sorted(engine.unity.__all__)
    assert [name for name in linked if getattr(engine.unity, name) is not getattr(engine, name)] == []
    assert renamed["AudioClip"] == "Sound"
    for name in left_out:
        with pytest.raises(engine.unity.UnsupportedError):
            getattr(engine.unity, name)()


def test_every_name_in_a_public_module_has_an_entry():
    modules = {name: thing for name in engine.__all__ if inspect.ismodule(thing := getattr(engine, name))}
    names = [f"{name}.{inner}" for name, module in modules.items() for inner in module.__all__]
    assert "interop.Frame" in names
    assert [name for name in names if f"\n### {name}\n" not in "".join(PAGES.values())] == []


def test_every_member_is_under_its_class_or_a_public_base():
    classes = {thing: name for name in engine.__all__ if isinstance(thing := getattr(engine, name), type)}
    missing = []
    for cls, name in classes.items():
        text = "".join(entry(classes[base]) for base in cls.__mro__ if base in classes)
        listed = set(re.findall(r"`(?:\w+\.)?(\w+)", text))
        for base in (base for base in cls.__mro__ if base.__module__.startswith("engine.")):
            for member, value in vars(base).items():
                only_raises = type(value).__name__ == "Misnomer"
                if member[0] != "_" and member not in listed and not only_raises:
                    missing.append(f"{name}.{member}")
    assert missing == []


@pytest.mark.parametrize("path", PAGES)
def test_links_lead_to_what_they_name(path):
    found = links(PAGES[path])
    assert found
    for label, file, anchor in found:
        target = (DOCS / path).parent / file if file else DOCS / path
        assert target.is_file(), file
        if anchor:
            heading = sections(target.read_text(encoding="utf-8"))[anchor].partition("\n")[0]
            assert label.rpartition(".")[2] in heading or label == heading.lower(), (label, heading)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("Transform", "- `position: Vector3` (accepts `VectorLike`)"),
        ("Transform", "- `lossy_scale: Vector3` (read-only)"),
        ("Transform", "- `find(path: str) -> Transform | None`"),
        ("Vector3", "- `Vector3.lerp(a: VectorLike, b: VectorLike, t: float) -> Vector3`"),
        ("Quaternion", "  `Quaternion * VectorLike -> Vector3`"),
        ("Keyframe", "- `time: float` (read-only)"),
        ("Scene", "- `find(path: str) -> SceneNode | None`"),
        ("Scene", "- `clock: Clock`"),
        ("Component", "- `node: SceneNode` (read-only)"),
        ("SceneNode", '- `SceneNode.cube(name: str = "Cube", **options: ShapeOptions) -> SceneNode`'),
        ("ShapeOptions", "- `position: VectorLike`"),
        ("DirectionalLight", "- `shadow_distance: float | None`"),
        ("Material", "- `emission: Color | None` (accepts `ColorLike | None`)"),
        ("Rigidbody", "- `mass: float`"),
        ("Space", "- `WORLD`, `SELF`"),
        ("unity.Time", "- `Time.frameCount: int` (read-only)"),
        ("unity.Time", "- `Time.timeScale: float`"),
        ("unity.MonoBehaviour", "- `OnTriggerEnter(other: Collider, /)`"),
    ],
)
def test_types_are_written_as_a_user_would(name, line):
    assert line in [each.removesuffix("\\") for each in entry(name).splitlines()]


def test_a_public_base_is_linked_and_not_repeated():
    assert "Inherits from [`Transform`](transforms.md#transform)" in entry("SceneNode")
    assert "`local_position" not in entry("SceneNode")
    assert "`update(" not in entry("Spinner")


def test_unitys_spellings_take_one_line():
    (line,) = (line for line in entry("Rigidbody").splitlines() if "AddForce" in line)
    assert line.startswith("**Unity's spellings:**")
    assert "`drag` (`linear_damping`)" in line


def test_each_way_of_declaring_a_member(make_pages, tmp_path):
    files = {
        "__init__.py": """
            if TYPE_CHECKING:
                from engine.world import Lamp
            __all__ = ["Lamp"]
        """,
        "unity.py": "__all__ = []",
        "world.py": '''
            class Setting:
                def __get__(self, instance, owner): ...
            class Alias(Generic[Read]):
                def __get__(self, instance, owner): ...
            def whole(value: float, what: str) -> int: ...

            class _Bulb:
                @property
                def socket(self) -> Any:
                    """What it is screwed into."""

            class Lamp(_Bulb):
                watts = Setting(whole)
                power = Alias[int]("watts")

                def __init__(self, label: str) -> None:
                    self.label, self.is_on = label, False

                @Setting
                def hue(self, value: str | float) -> float: ...

                if TYPE_CHECKING:
                    @property
                    def socket(self) -> "Lamp | None": ...
                    @property
                    def only_for_checkers(self) -> int: ...
        ''',
    }
    (tmp_path / "engine").mkdir()
    for name, text in files.items():
        (tmp_path / "engine" / name).write_text(dedent(text), encoding="utf-8")
    assert entry("Lamp", make_pages(tmp_path)).partition("**Properties**")[2].strip().splitlines() == [
        "- `socket: Lamp | None` (read-only)\\",
        "  What it is screwed into.",
        "- `watts: int` (accepts `float`)",
        "- `hue: float` (accepts `str | float`)",
        "- `label: str`",
        "- `is_on: bool`",
        "",
        "**Unity's spellings:** `power` (`watts`).",
    ]
