"""The packages: which way their imports point, and what they may know of each other."""

import ast
import graphlib
import re
from functools import cache

import pytest
from helpers import ROOT, need, python

ENGINE = ROOT / "engine"
LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
IMPORT = re.compile(r"^\s*(?:from\s+([\w.]+)\s+c?import\s+(\([^)]*\)|.*)|c?import\s+([\w.]+))", re.MULTILINE)
LOOK_UP = {ENGINE / "internal/user_types.py", ENGINE / "internal/unity_seam.py"}  # for type checkers alone
OF_A_COMPONENT = {"_node", "_link", "_live_in", "_removed"}  # which `Component` declares for every system
PYTHONS_OWN = {"_asdict", "_fields", "_make", "_replace"}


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


@cache
def sources(package=""):
    paths = [path for path in (ENGINE / package).rglob("*") if path.suffix in (".py", ".pxd")]
    return {path: path.read_text(encoding="utf-8") for path in paths}


def test_the_manual_lists_every_package_and_nothing_lies_loose():
    assert sorted(LAYERS) == sorted(path.parent.name for path in ENGINE.glob("*/__init__.py"))
    assert {path.name for path in ENGINE.glob("*.py")} == {"__init__.py", "__main__.py"}


@pytest.mark.parametrize("package", LAYERS)
def test_imports_point_down_and_at_nothing_private(package):
    found = {path.name: list(faults(package, text)) for path, text in sources(package).items() if path not in LOOK_UP}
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
    used = {name for text in sources("transform").values() for name in imports(text) if name.startswith("engine")}
    assert {name.split(".")[1] for name in used} == {"internal", "math", "transform"}


def test_no_modules_import_each_other_in_a_circle():
    def dotted(path):
        return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")

    modules = {dotted(path): text for path, text in sources().items() if path.suffix == ".py" and path not in LOOK_UP}
    needs = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(text)} - {module}
        for module, text in modules.items()
    }
    assert "engine.scene.link" in needs["engine.scene.entity"]
    graphlib.TopologicalSorter(needs).prepare()


def underscore_names(text):
    """Those that a module gives its classes, and those that it reaches for on other objects, by a dot or a string."""
    given, reached = set(), set()
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.Attribute(ast.Name("self" | "cls"), name, ast.Store()):
                given.add(name)
            case ast.Attribute(ast.Name("self" | "cls") | ast.Call(ast.Name("super"))):
                pass
            case ast.Attribute(_, name) | ast.Call(ast.Name("hasattr" | "getattr"), [_, ast.Constant(str(name)), *_]):
                reached.add(name)
            case ast.ClassDef(body=body):
                for member in body:
                    if isinstance(member, ast.FunctionDef):
                        given.add(member.name)
                    else:  # an assignment, a declaration, or __slots__
                        given.update(re.findall(r"\b_\w+", ast.unparse(member)))
    return given, {name for name in reached if re.match(r"_[a-z]", name)}


@cache
def names_in(package):
    found = {path: underscore_names(text) for path, text in sources(package).items() if path.suffix == ".py"}
    return set().union(*(given for given, _ in found.values())), {path: each[1] for path, each in found.items()}


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_leaves_the_others_underscore_attributes_alone(package):
    """A compiled module may use what a .pxd declares: that is the interface between such modules."""
    own, reached = names_in(package)
    theirs = set().union(*(names_in(other)[0] for other in LAYERS)) - own - OF_A_COMPONENT - PYTHONS_OWN
    declared = {name for path, text in sources().items() if path.suffix == ".pxd" for name in re.findall(r"\w+", text)}
    found = {
        path.name: names & (theirs - declared if path.with_suffix(".pxd").exists() else theirs)
        for path, names in reached.items()
    }
    assert {name: wrong for name, wrong in found.items() if wrong} == {}


def test_a_reach_would_be_caught():
    text = "class A:\n def _mine(self, node): self._kept = node._scene, hasattr(node, '_links'), super()._join()"
    assert underscore_names(text) == ({"_mine", "_kept"}, {"_scene", "_links"})


def test_a_type_checker_catches_each_planted_slip():
    need(python("-c", "import mypy").returncode == 0, "mypy is not installed")
    checked = python(
        "-m", "mypy", "--strict", "--follow-imports=silent", "tests/planted_slips.py", cwd=ROOT, PYTHONPATH=""
    )
    assert checked.stdout.startswith("Success"), checked.stdout
