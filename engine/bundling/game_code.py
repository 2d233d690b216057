"""Reading a game's script and its own modules, without running them."""

import ast
import importlib
import re
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from engine.internal import binaries
from engine.internal.text import quoted

_FIELD = re.compile(r"\{[^{}]*\}|%[-+0-9.]*[sdi]")


def _parse(file: Path) -> ast.Module:
    source = file.read_bytes()
    try:
        compile(source, file.name, "exec", dont_inherit=True)  # which refuses more than parsing does
        return ast.parse(source)
    except (SyntaxError, ValueError) as error:
        line = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
        raise ValueError(f"cannot build {quoted(file)}{line}: {getattr(error, 'msg', error)}") from None


def strings_in(tree: ast.AST) -> Iterator[str]:
    """Its strings, with a star for each part that is filled in as it runs. Docstrings name nothing."""
    pending = [tree]
    while pending:
        match node := pending.pop():
            case ast.Expr(ast.Constant()):
                pass
            case ast.Constant(str(text)):
                yield from {text, _FIELD.sub("*", text)}
            case ast.JoinedStr(parts):
                yield "".join(str(part.value) if isinstance(part, ast.Constant) else "*" for part in parts)
                pending += [part.value for part in parts if isinstance(part, ast.FormattedValue)]
            case _:
                pending += ast.iter_child_nodes(node)


def _files_of(name: str, folder: Path) -> list[Path]:
    """Those that importing a dotted name from a folder would run."""
    found = []
    for part in filter(None, name.split(".")):
        folder /= part
        found += [file for file in (folder / "__init__.py", folder.with_name(f"{part}.py")) if file.is_file()][:1]
    return found


def _always_run(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    for statement in statements:
        yield statement
        if isinstance(statement, ast.If) and ast.unparse(statement.test) == "__name__ == '__main__'":
            yield from statement.body


class GameCode:
    """`modules` has the syntax tree of the script, and of each module that it reaches in its own folder.

    `imported` has every name that they import.
    """

    def __init__(self, script: Path, extra_modules: list[Path]) -> None:
        self.folder = script.parent
        self.modules: dict[Path, ast.Module] = {}
        self.imported: set[str] = set()
        if self.folder != Path(binaries.ROOT).resolve() and (rivals := _files_of("engine", self.folder)):
            raise ValueError(f"cannot build: {quoted(rivals[0])} would be imported in place of Pivot3D; rename it")
        pending = [script, *extra_modules]
        for file in pending:
            if file not in self.modules:
                tree = self.modules[file] = _parse(file)
                self._check_imports(file, tree)
                pending += self._imported_by(file, tree)

    def module_names(self) -> list[str]:
        """All but the script's."""
        paths = (file.relative_to(self.folder).with_suffix("") for file in list(self.modules)[1:])
        return [".".join(path.parts).removesuffix(".__init__") for path in paths]

    def _imported_by(self, file: Path, tree: ast.Module) -> Iterator[Path]:
        imports_by_name = False
        for node in ast.walk(tree):
            match node:
                case ast.Import(names):
                    yield from (each for alias in names for each in self._own(alias.name))
                case ast.ImportFrom(module, names, level) if level <= len(file.relative_to(self.folder).parts):
                    above = file.relative_to(self.folder).parts[:-level] if level else ()
                    for alias in names:
                        yield from self._own(".".join([*above, module or "", alias.name.strip("*")]))
                case ast.Name("import_module" | "__import__") | ast.Attribute(_, "import_module"):
                    imports_by_name = True
        for text in strings_in(tree) if imports_by_name else ():
            if re.fullmatch(r"\w[\w.]{0,200}\*?", text):
                for match in self.folder.glob(text.replace(".", "/") + ".py"):
                    yield from self._own(".".join(match.relative_to(self.folder).with_suffix("").parts))

    def _own(self, name: str) -> list[Path]:
        parts = name.split(".")
        self.imported.update(".".join(parts[: end + 1]) for end in range(len(parts)))
        return [] if name.partition(".")[0] == "engine" else _files_of(name, self.folder)

    def _check_imports(self, file: Path, tree: ast.Module) -> None:
        """PyInstaller passes over a missing module, and the player would be the one to find out."""
        for statement in _always_run(tree.body):
            where = f"cannot build {quoted(file)}, line {statement.lineno}"
            match statement:
                case ast.ImportFrom("engine", names, 0):
                    engine = importlib.import_module("engine")
                    for name in (alias.name for alias in names):
                        if name != "*" and name not in engine.__all__ and not hasattr(engine, name):
                            raise ValueError(f"{where}: engine has no {name!r}")
                case ast.ImportFrom(str(module), _, 0):
                    self._check_module(module, where)
                case ast.Import(names):
                    for alias in names:
                        self._check_module(alias.name, where)

    def _check_module(self, name: str, where: str) -> None:
        top = name.partition(".")[0]
        is_own = self._own(top) or (self.folder / top).is_dir()
        if not (is_own or top in sys.modules or find_spec(top)):
            raise ValueError(f"{where}: it imports {top!r}, which is neither installed nor beside the script")
