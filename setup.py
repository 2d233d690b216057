"""Compiles every module that has a .pxd beside it; without a C compiler they install as plain Python."""

import ast
import contextlib
import os
import re
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # C types come from the .pxd alone, so both modes accept the same arguments
    "infer_types": True,
    "auto_pickle": False,
    "cdivision": True,  # every division guards its own zero
    "cpow": True,
    "nonecheck": True,
}
STAGING = Path("build/cython")
SHARED_MODULE = "engine._cython_runtime"  # one copy of Cython's support code, not one per module


def prepared(header: str, module: str) -> tuple[str, str]:
    """A .pxd and its .py, with two things moved to where Cython needs them. Line numbers are kept.

    The body of a `cdef inline` function moves into the .pxd, the only place from which it is inlined
    into other modules. A class's decorator, such as its free list, moves into the .py.
    """
    lines = module.splitlines()
    statements = ast.parse(module).body
    definitions = {n.name: n for n in statements if isinstance(n, ast.FunctionDef | ast.ClassDef)}

    def define(declaration: re.Match[str]) -> str:
        function = definitions[declaration[1]]
        body = lines[function.body[0].lineno - 1 : function.end_lineno]
        for number in range(function.lineno - 1, function.end_lineno or 0):
            lines[number] = ""
        return "\n".join([f"{declaration[0]}:", *body, ""])

    header = re.sub(r"^cdef inline .*?(\w+)\(.*$", define, header, flags=re.MULTILINE)
    for decorator, name in re.findall(r"^(@cython\..*)\ncdef class (\w+)", header, flags=re.MULTILINE):
        above = definitions[name].lineno - 1
        lines[statements[0].end_lineno or 0] = "import cython"  # these three go on blank lines
        lines[above - 2 : above] = [decorator, "@cython.cclass"]
    return header, "\n".join(lines)


def stage(path: Path, text: str) -> None:
    """Writes a copy for Cython, only if it differs, so that unchanged modules are not rebuilt."""
    copy = STAGING / path
    copy.parent.mkdir(parents=True, exist_ok=True)
    if not copy.exists() or copy.read_text("utf-8") != text:
        if path.suffix == ".pxd":  # Cython overlooks some of a header's users, so all are redone
            for generated in STAGING.rglob("*.c"):
                generated.unlink()
        copy.write_text(text, "utf-8")


def core_extensions() -> list[Extension]:
    if os.environ.get("PIVOT3D_PURE") == "1":
        return []
    from Cython.Build import cythonize

    for package in Path("engine").rglob("__init__.py"):
        stage(package, "")
    modules = []
    for header in sorted(Path("engine").rglob("*.pxd")):
        source, declarations = header.with_suffix(".py"), header.read_text("utf-8")
        if source.exists():
            declarations, code = prepared(declarations, source.read_text("utf-8"))
            stage(source, code)
            modules.append(Extension(".".join(source.with_suffix("").parts), [source.as_posix()]))
        stage(header, declarations)
    with contextlib.chdir(STAGING):
        modules = cythonize(
            [*modules, Extension(SHARED_MODULE, [])],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED_MODULE,
        )
    for module in modules:
        module.sources, module.depends = [(STAGING / name).as_posix() for name in module.sources], []
    return modules


class BuildCore(build_ext):
    """Builds the whole core or none of it. Only a missing compiler is forgiven, never our own error."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self) -> None:
        if not self.compiler_works():
            print("pivot3d: no working C compiler; the core will run interpreted", file=sys.stderr)
            self.extensions.clear()
            return
        if self.compiler.compiler_type == "unix":
            for extension in self.extensions:
                # No fused multiply-add, so that every CPU and the interpreter round alike.
                extension.extra_compile_args += ["-O3", "-g0", "-w", "-ffp-contract=off", "-fno-math-errno"]
                if extension.name == "engine.math._loops":
                    # To vectorise a loop, all that it calls must be inlined, and both arms of each `if` worked out.
                    extension.extra_compile_args += ["-finline-limit=2000", "-fno-trapping-math"]
        super().build_extensions()

    def compiler_works(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text("#include <Python.h>\nint probe(void) { return 0; }\n")
            try:
                self.compiler.compile([str(probe)], output_dir=folder)
            except (BaseError, CCompilerError, OSError):
                return False
        return True


packages = [".".join(path.parent.parts) for path in Path("engine").rglob("__init__.py")]
setup(
    packages=[*packages, "engine.assets", "engine.demos"],
    ext_modules=core_extensions(),
    cmdclass={"build_ext": BuildCore},
)
