"""Compiles every module that has a .pxd beside it; without a C compiler they install as plain Python."""

import os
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
SHARED_MODULE = "engine._cython_runtime"  # one copy of Cython's support code, not one per module


def core_extensions() -> list[Extension]:
    if os.environ.get("PIVOT3D_PURE") == "1":
        return []
    from Cython.Build import cythonize

    sources = sorted(pxd.with_suffix(".py") for pxd in Path("engine").rglob("*.pxd"))
    modules = [Extension(".".join(s.with_suffix("").parts), [s.as_posix()]) for s in sources if s.exists()]
    modules.append(Extension(SHARED_MODULE, []))
    return cythonize(
        modules,
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED_MODULE,
    )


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
                extension.extra_compile_args += ["-O2", "-g0", "-w", "-ffp-contract=off", "-fno-math-errno"]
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


setup(ext_modules=core_extensions(), cmdclass={"build_ext": BuildCore})
