"""The packages, and which way their imports point."""

import re

import pytest
from helpers import ROOT, python

ENGINE = ROOT / "engine"
LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
IMPORT = re.compile(r"^\s*(?:from\s+([\w.]+)\s+c?import\s+(\([^)]*\)|.*)|c?import\s+([\w.]+))", re.MULTILINE)


def imports(text):
    """Every dotted name imported: in headers, inside functions, and for type checkers alone."""
    for module, names, plain in IMPORT.findall(text):
        listed = [name.split()[0] for name in names.split("#")[0].strip("() \n").split(",") if name.strip()]
        yield from [plain] if plain else (f"{module}.{name}" for name in listed)


def faults(package, text):
    for name in imports(text):
        top, other, *rest = *name.split("."), ""
        if top == "" or (top == "pyglet" and package not in ("render", "window")):
            yield name
        elif top == "engine" and other != package and (package, other) != ("cli", ""):
            lower = other in LAYERS[: LAYERS.index(package)]
            if not lower or any(part.startswith("_") for part in rest):
                yield name


def sources(folder):
    return [path for path in folder.rglob("*") if path.suffix in (".py", ".pxd")]


def test_the_manual_lists_every_package_and_nothing_lies_loose():
    assert sorted(LAYERS) == sorted(path.parent.name for path in ENGINE.glob("*/__init__.py"))
    assert {path.name for path in ENGINE.glob("*.py")} == {"__init__.py", "__main__.py", "_moved.py", "_signatures.py"}


@pytest.mark.parametrize("package", LAYERS)
def test_imports_point_down_and_at_nothing_private(package):
    found = {path.name: list(faults(package, path.read_text(encoding="utf-8"))) for path in sources(ENGINE / package)}
    assert {name: wrong for name, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    "line",
    [
        "if TYPE_CHECKING:\n    from engine.world import Scene",
        "from engine import Scene",
        "import engine",
        "from engine.math import (\n    Vector3,\n    _value as value,\n)",
        "from engine.transform._hierarchy cimport Hierarchy",
        "from ..collision import Collider",
        "def draw():\n    import pyglet",
    ],
)
def test_a_wrong_import_would_be_caught(line):
    assert len(list(faults("scene", line))) == 1


def test_transform_needs_nothing_but_math():
    used = {
        name.split(".")[1]
        for path in sources(ENGINE / "transform")
        for name in imports(path.read_text("utf-8"))
        if name.startswith("engine")
    }
    assert used == {"internal", "math", "transform"}


def test_importing_loads_no_window_importer_or_peer():
    heavy = "{'pyglet', 'msgspec', 'tqdm', 'scipy', 'Cython'}"
    assert (
        python("-c", f"import sys, engine; engine.Scene().step(1); print({heavy} & set(sys.modules))").stdout
        == "set()\n"
    )
