"""Finds what a name in the source stands for. Nothing is imported or run."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

Target: TypeAlias = "Definition | Module | str"  # a str is a name from outside the package, such as "float"


def last_name(expression: ast.expr | None) -> str:
    """The `c` of `a.b.c[d](e)`."""
    match expression:
        case ast.Name(name) | ast.Attribute(_, name):
            return name
        case ast.Call(inner) | ast.Subscript(inner):
            return last_name(inner)
    return ""


def assignments(statement: ast.AST) -> Iterator[tuple[ast.expr, ast.expr | None, ast.expr | None]]:
    """Each (target, annotation, value), with `a, b = c, d` taken apart."""
    if isinstance(statement, ast.AnnAssign):
        yield statement.target, statement.annotation, statement.value
    elif isinstance(statement, ast.Assign):
        for target in statement.targets:
            match target, statement.value:
                case ast.Tuple(targets), ast.Tuple(values) if len(targets) == len(values):
                    yield from ((each, None, value) for each, value in zip(targets, values, strict=True))
                case ast.Tuple(targets), value:
                    shared = value.elt if isinstance(value, ast.GeneratorExp) else None
                    yield from ((each, None, shared) for each in targets)
                case _, value:
                    yield target, None, value


@dataclass(eq=False)
class Definition:
    """A function with its overloads or setter, a variable, or a class."""

    name: str
    scope: Scope
    doc: str = ""
    functions: list[ast.FunctionDef] = field(default_factory=list)
    annotation: ast.expr | None = None
    value: ast.expr | None = None
    exists_at_run_time: bool = True


class Scope:
    """The names in a module or a class, as a type checker sees them."""

    module: Module
    body: list[ast.stmt]

    @cached_property
    def names(self) -> dict[str, Definition]:
        names = self._read(self.body)
        for block in self.body:
            if isinstance(block, ast.If) and last_name(block.test) == "TYPE_CHECKING":
                real = names | self._read(block.orelse)
                for name, declared in self._read(block.body).items():
                    declared.exists_at_run_time = name in real
                    declared.doc = declared.doc or (real[name].doc if name in real else "")
                    names[name] = declared
        return names

    def _read(self, body: list[ast.stmt]) -> dict[str, Definition]:
        names: dict[str, Definition] = {}
        for statement, following in zip(body, [*body[1:], None], strict=False):
            if isinstance(statement, ast.ClassDef):
                names[statement.name] = Class(statement, self)
            elif isinstance(statement, ast.FunctionDef):
                function = names.setdefault(statement.name, Definition(statement.name, self))
                function.functions.append(statement)
                function.doc = function.doc or ast.get_docstring(statement) or ""
            for target, annotation, value in assignments(statement):
                if isinstance(target, ast.Name):
                    doc = self._note(statement, following)
                    names[target.id] = Definition(target.id, self, doc, annotation=annotation, value=value)
        return names

    def _note(self, statement: ast.stmt, following: ast.stmt | None) -> str:
        """A variable's docstring, or else the comment that ends its line."""
        match following:
            case ast.Expr(ast.Constant(str(text))):
                return inspect.cleandoc(text)
        comment = self.module.lines[statement.lineno - 1].partition("  # ")[2].partition("  # ")[0]
        if not comment or comment.startswith(("type:", "noqa")):
            return ""
        return f"{comment[0].upper()}{comment[1:].rstrip('.')}."

    def lookup(self, name: str) -> Target:
        raise NotImplementedError

    def resolve(self, expression: ast.expr) -> Target:
        """What a name or a dotted name stands for, through imports and plain `a = b`."""
        match expression:
            case ast.Name(name):
                return followed(self.lookup(name))
            case ast.Attribute(inner, name):
                owner = self.resolve(inner)
                if isinstance(owner, Module):
                    return followed(owner.lookup(name))
                if isinstance(owner, Class) and (member := owner.member(name)):
                    return (isinstance(member.value, ast.Name) and owner.member(member.value.id)) or member
                return name
        return ""


def followed(target: Target) -> Target:
    match target:
        case Definition(scope=Module(), annotation=None, value=ast.Name() | ast.Attribute() as other):
            return target.scope.resolve(other)
    return target


class Class(Definition, Scope):
    def __init__(self, node: ast.ClassDef, scope: Scope) -> None:
        super().__init__(node.name, scope, ast.get_docstring(node) or "")
        self.node, self.module, self.body = node, scope.module, node.body

    def lookup(self, name: str) -> Target:
        return self.names.get(name) or self.module.lookup(name)

    @cached_property
    def bases(self) -> list[Target]:
        return [
            self.module.resolve(each.value if isinstance(each, ast.Subscript) else each) for each in self.node.bases
        ]

    @cached_property
    def mro(self) -> list[Class]:
        """Itself and its bases in the package. A base that is reached twice comes at its later place, as in Python."""
        chain = [each for base in self.bases if isinstance(base, Class) for each in base.mro]
        return [self, *(each for index, each in enumerate(chain) if each not in chain[index + 1 :])]

    @cached_property
    def outside_bases(self) -> list[str]:
        return [base for each in self.mro for base in each.bases if isinstance(base, str)]

    @cached_property
    def metaclass(self) -> Class | None:
        named = (self.module.resolve(each.value) for each in self.node.keywords if each.arg == "metaclass")
        return next((each for each in named if isinstance(each, Class)), None)

    def member(self, name: str) -> Definition | None:
        return next((each.names[name] for each in self.mro if name in each.names), None)


class Module(Scope):
    def __init__(self, name: str, path: Path, source: Source) -> None:
        text = path.read_text(encoding="utf-8")
        tree = ast.parse(text)
        self.name, self.module, self.body, self.lines = name, self, tree.body, text.split("\n")
        self.doc, self._source = ast.get_docstring(tree) or "", source

    @cached_property
    def _imports(self) -> dict[str, tuple[str, str]]:
        blocks = [block.body + block.orelse for block in self.body if isinstance(block, ast.If)]
        statements = [each for body in (self.body, *blocks) for each in body if isinstance(each, ast.ImportFrom)]
        return {
            each.asname or each.name: (statement.module or "", each.name)
            for statement in statements
            for each in statement.names
        }

    @property
    def exports(self) -> dict[str, Target]:
        listed = self.names["__all__"].value
        assert listed is not None
        return {name: followed(self.lookup(name)) for name in ast.literal_eval(listed)}

    def lookup(self, name: str) -> Target:
        """An import wins over a variable, which in the other branch of `if TYPE_CHECKING` only stands in for it."""
        own = self.names.get(name)
        if name not in self._imports or (own and (isinstance(own, Class) or own.functions)):
            return own or name
        origin, name = self._imports[name]
        module = self._source.module(origin)
        found = name if module is None or module is self else module.lookup(name)
        return (self._source.module(f"{origin}.{name}") or found) if isinstance(found, str) else found


class Source:
    """The packages in a folder. Each module is read when it is first needed."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._modules: dict[str, Module | None] = {}

    def module(self, name: str) -> Module | None:
        if name not in self._modules:
            stem = self._root / name.replace(".", "/")
            path = next((each for each in (stem / "__init__.py", stem.with_suffix(".py")) if each.is_file()), None)
            self._modules[name] = None if path is None else Module(name, path, self)
        return self._modules[name]
