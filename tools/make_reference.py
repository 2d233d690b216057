"""Writes docs/api.md from the public signatures and docstrings: `./run python tools/make_reference.py`."""

import ast
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import engine

ROOT = Path(__file__).resolve().parent.parent
SECTIONS = {
    "math": "Math",
    "transform": "Transforms",
    "world": "Nodes, scripts and scenes",
    "scene": "Components, time and systems",
    "input": "Input",
    "resources": "Resources",
    "graphics": "Graphics",
    "ui": "Text and menus",
    "audio": "Sound",
    "behaviours": "Ready-made scripts",
    "animation": "Animation",
    "collision": "Collision",
    "physics": "Physics",
    "formats": "Files",
    "render": "Pictures",
    "window": "The window",
    "internal": "Warnings",
}
INTRODUCTION = """# API reference

Everything here is imported from `engine`. A class also has what its base has. Unity's spellings are left out;
see [Coming from Unity](unity.md). `tools/make_reference.py` writes this page from the source.

`VectorLike` is any sequence of the right length, `RotationLike` a quaternion or four numbers, and `ColorLike` a
colour's name or numbers. `COMPILED` says whether the core runs as C.
"""


def definition(thing: Any) -> Any:
    """From the source, which says the same whether or not the module is compiled."""
    tree = ast.parse((ROOT / f"{thing.__module__.replace('.', '/')}.py").read_text(encoding="utf-8"))
    return next(node for node in tree.body if getattr(node, "name", None) == thing.__name__)


def signature(name: str, function: ast.FunctionDef) -> str:
    arguments = function.args
    for argument in ast.walk(arguments):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    arguments.args = [argument for argument in arguments.args if argument.arg not in ("self", "cls")]
    return f"{name}({ast.unparse(arguments)})"


def entry(name: str, function: ast.FunctionDef) -> str:
    is_property = any(ast.unparse(decorator).endswith("property") for decorator in function.decorator_list)
    returns = ast.unparse(function.returns or ast.Constant(None)).strip("'")
    for inner, outer in (("Floats", "ndarray"), ("SceneNode", "SceneNode"), ("Scene", "Scene")):
        returns = returns.replace(inner, outer)
    head = f"{name}: {returns}" if is_property else signature(name, function) + f" -> {returns}".replace(" -> None", "")
    return f"- `{head}` {' '.join((ast.get_docstring(function) or '').split())}".rstrip()


def class_page(cls: type) -> Iterator[str]:
    public = [base for base in cls.__mro__[1:] if base.__name__ in engine.__all__]
    own = [
        base
        for base in cls.__mro__
        if base.__module__.startswith("engine") and not (public and issubclass(public[0], base))
    ]
    members: dict[str, Any] = {}
    for base in reversed(own):
        for node in definition(base).body:
            if isinstance(node, ast.FunctionDef) and not any(".setter" in ast.unparse(d) for d in node.decorator_list):
                members[node.name] = node
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                if not isinstance(node.value, ast.Name) and not re.search(r"Alias\[|Misnomer", ast.unparse(node)):
                    members |= {n.id: None for target in targets for n in ast.walk(target) if isinstance(n, ast.Name)}
    yield f"\n### {cls.__name__}\n"
    based = f"A `{public[0].__name__}`. " if public else ""
    if "__init__" in members:
        yield f"`{signature(cls.__name__, members['__init__'])}`\n"
    yield f"{based}{ast.get_docstring(definition(cls))}\n"
    shown = {name: node for name, node in members.items() if name[0] != "_" and (name.islower() or name.isupper())}
    if attributes := [f"`{name}`" for name, node in shown.items() if node is None]:
        yield f"- {', '.join(attributes)}"
    yield from (entry(name, node) for name, node in shown.items() if node is not None)


def page(name: str, thing: Any) -> Iterator[str]:
    if isinstance(thing, ModuleType):
        yield f"\n### {name}\n\n{inspect.getdoc(thing)}\n"
        for member in thing.__all__:
            value = getattr(thing, member)
            if isinstance(value, type):
                yield f"- `{name}.{member}` {ast.get_docstring(definition(value))}"
            else:
                yield entry(f"{name}.{member}", definition(value)) if callable(value) else f"- `{name}.{member}`"
    elif isinstance(thing, type):
        yield from class_page(thing)
    else:
        yield f"\n### {name}\n\n{entry(name, definition(thing)).removeprefix('- ')}"


def reference() -> str:
    lines = [INTRODUCTION]
    names = [name for name in engine.__all__ if not name.endswith("Like") and name != "COMPILED"]
    for package, title in SECTIONS.items():
        lines.append(f"\n## {title}")
        for name in names:
            thing = getattr(engine, name)
            if getattr(thing, "__module__", thing.__name__).split(".")[1] == package:
                lines += page(name, thing)
    return "\n".join(lines).replace("\n\n\n", "\n\n") + "\n"


if __name__ == "__main__":
    (ROOT / "docs/api.md").write_text(reference(), encoding="utf-8")
