"""Compiles every module that has a .pxd beside it; without a C compiler they install as plain Python."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

sys.path.insert(0, str(Path(__file__).resolve().parent / "tools"))
import build_core
import compile_core


def core_extensions() -> list[Extension]:
    if os.environ.get("PIVOT3D_PURE") == "1":
        return []
    sources = build_core.binaries.read_sources()
    return [Extension(name, []) for name in compile_core.inputs(dict.fromkeys(sources, ""))]


class BuildCore(build_ext):
    """Builds the whole core or none of it. Only a missing compiler is forgiven, never our own error."""

    def run(self) -> None:
        if self.inplace or self.editable_mode:  # a checkout keeps its binaries apart from its sources
            self.extensions.clear()
            if subprocess.run([sys.executable, build_core.__file__]).returncode:
                raise CompileError("the core did not compile")
        else:
            super().run()

    def build_extensions(self) -> None:
        for pattern in ("*.so", "*.pyd"):  # an earlier build's would go into the wheel
            for binary in Path(self.build_lib).rglob(pattern):
                binary.unlink()
        with tempfile.TemporaryDirectory() as scratch:
            toolchain = compile_core.Toolchain(self, Path(scratch))
            if not toolchain.works():
                print(build_core.NO_COMPILER, file=sys.stderr)
                self.extensions.clear()
                return
            cache = Path(os.environ.get("PIVOT3D_BUILD_CACHE") or Path(scratch, "cache"))
            try:
                made = compile_core.compile_all(toolchain, build_core.binaries.read_sources(), cache)
            except compile_core.BuildError as error:
                raise CompileError(str(error)) from None
            for name, binary in made.items():
                place = Path(self.get_ext_fullpath(name))
                place.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(binary, place)


packages = [".".join(path.parent.parts) for path in Path("engine").rglob("__init__.py")]
setup(
    packages=[*packages, "engine.assets", "engine.demos"],
    ext_modules=core_extensions(),
    cmdclass={"build_ext": BuildCore},
)
