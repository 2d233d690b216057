"""Which names have an entry, and where."""

import re
from collections import Counter
from dataclasses import dataclass

from reference import areas
from reference.areas import Area
from reference.inference import inferred
from reference.source import Class, Definition, Module, Source, Target


@dataclass
class Entry:
    name: str
    target: Definition | Module
    area: Area
    anchor: str = ""
    is_instance: bool = False  # one object, like Unity's `Time`, which is described by its class

    def link(self, page: Area | None, text: str = "") -> str:
        """From a page, or from the front page."""
        file = "" if page is self.area else f"{'' if page else 'api/'}{self.area.file}.md"
        return f"[`{text or self.name}`]({file}#{self.anchor})"


class Catalog:
    def __init__(self, source: Source) -> None:
        engine, unity = source.module("engine"), source.module("engine.unity")
        assert engine is not None and unity is not None
        self.entries: dict[Target, Entry] = {}
        self.borrowed: dict[str, Entry] = {}  # names in engine.unity for what has an entry elsewhere
        self.left_out: dict[str, str] = {}  # with the advice for each
        self.unity_names = unity.exports.keys()
        self._anchors = Counter((area, _slug(area.title)) for area in (*areas.ENGINE, areas.UNITY, areas.TYPES))
        for name, target in _sorted(engine):
            module = target if isinstance(target, Module) else target.scope.module
            self.add(name, target, areas.area_of(name, module.name))
        # A class's own name gets the entry, and its other names point there.
        for name, target in sorted(_sorted(unity), key=lambda pair: pair[0] != pair[1].name):
            if target in self.entries:
                self.borrowed[name] = self.entries[target]
            elif isinstance(target, Class) and target.metaclass and "LeftOut" in target.metaclass.name:
                self.left_out[name] = target.doc
            else:
                self.add(name, target, areas.UNITY)
        self.public = frozenset(self.entries)

    def add(self, name: str, target: Definition | Module, area: Area) -> Entry:
        made_of = inferred(target.value, target.scope, {}).head if isinstance(target, Definition) else None
        entry = (
            Entry(name, made_of, area, is_instance=True) if isinstance(made_of, Class) else Entry(name, target, area)
        )
        self.entries[entry.target] = entry
        # GitHub numbers headings that differ only in case, such as `tween` and `Tween`, in the page's order.
        twins = sorted(
            (each for each in self.entries.values() if each.area is area and _slug(each.name) == _slug(name)), key=_rank
        )
        for number, twin in enumerate(twins, self._anchors[area, _slug(name)]):
            twin.anchor = _slug(name) + (f"-{number}" if number else "")
        if isinstance(target, Module):
            for inner, member in _sorted(target):
                self.add(f"{name}.{inner}", member, area)
        return entry

    def on_page(self, area: Area) -> list[Entry]:
        return sorted((entry for entry in self.entries.values() if entry.area is area), key=_rank)


def _slug(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _rank(entry: Entry) -> tuple[int, bool, bool, list[str], str]:
    """The area's first names, then classes and functions, then modules with their members, and errors last."""
    name, first = entry.name, entry.area.first
    in_module = "." in name or isinstance(entry.target, Module)
    is_error = not in_module and name.endswith(("Error", "Warning"))
    return first.index(name) if name in first else len(first), is_error, in_module, name.lower().split("."), name


def _sorted(module: Module) -> list[tuple[str, Definition | Module]]:
    found = []
    for name, target in sorted(module.exports.items(), key=lambda pair: pair[0].lower()):
        if isinstance(target, str):
            raise LookupError(f"{module.name} lists {name} in __all__, but neither defines nor imports it")
        found.append((name, target))
    return found
