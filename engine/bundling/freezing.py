"""Running PyInstaller, in a process of its own."""

import os
import re
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from engine.bundling import hook_dirs
from engine.bundling.output import CONTENTS
from engine.internal.built_game import product_of

Entry = tuple[str, str, str]  # PyInstaller's: a name in the program, where that comes from, and its kind

_SPEC = """\
from engine.bundling.freezing import is_portable

found = Analysis(**{analysis!a})
program = EXE(PYZ(found.pure), found.scripts, exclude_binaries=True, upx=False, **{program!a})
COLLECT(program, list(filter(is_portable, found.binaries + found.datas)), upx=False, name="made")
"""
# A player's graphics and sound drivers load these too, and fail with an older copy than their own.
_PLAYERS_OWN = re.compile(
    r"lib(stdc\+\+|gcc_s|mvec|X\w+|xcb[\w-]*|bsd|md|E?GL\w*|drm|gbm|asound|pulse\w*|fontconfig|freetype)\.so"
)
# What the libraries can import, and no game's use of them does.
_UNUSED = ("setuptools", "pkg_resources", "_distutils_hack", "numpy.f2py", "numpy.testing", "Cython", "cython")
_UNUSED_OF_PYGLET = ("pyglet.media", "pyglet.font", "pyglet.text", "pyglet.gui", "pyglet.model", "pyglet.image")


def is_portable(entry: Entry) -> bool:
    name, source, kind = entry
    if sys.platform != "linux":
        return True
    if kind == "SYMLINK":  # a wheel finds its own libraries without these, and not every unzipper keeps links
        return ".libs/" not in source
    return not (_PLAYERS_OWN.match(name) and source.startswith(("/lib", "/usr/lib")))


def _unused(imported: set[str], files: list[Path]) -> list[str]:
    unused = [name for name in _UNUSED if name not in imported]
    if "pyglet" not in imported:
        unused += _UNUSED_OF_PYGLET
    if "PIL" not in imported and not any(file.suffix.lower() == ".avif" for file in files):
        unused += ["PIL.AvifImagePlugin", "PIL._avif"]
    return unused


def check_installed() -> None:
    if find_spec("PyInstaller") is None:
        raise OSError("building a game needs PyInstaller; install Pivot3D with its [build-game] extra")


def freeze(script: Path, modules: list[str], files: list[Path], imported: set[str], scratch: Path) -> Path:
    """Makes the program's folder, without the game's files, in `scratch`. `imported` is what the game imports."""
    start, spec = scratch / "pivot3d_start.py", scratch / "game.spec"
    start.write_text(f"from engine.bundling.launch import prepare\n\nprepare({product_of(script)!a})\n")
    analysis = {
        "scripts": [str(script)],
        "pathex": [str(script.parent)],
        "hiddenimports": modules,
        "hookspath": hook_dirs(),
        "hooksconfig": {"engine": {"files": [str(file) for file in files]}},
        "runtime_hooks": [str(start)],
        "excludes": _unused(imported, files),
    }
    # Only Windows would open a console beside the game. Elsewhere the choice is about making a macOS app.
    program = {"name": script.stem, "console": sys.platform != "win32", "contents_directory": CONTENTS}
    spec.write_text(_SPEC.format(analysis=analysis, program=program))
    command = [sys.executable, "-m", "PyInstaller", "--log-level=WARN", "--distpath=.", "--workpath=work", spec.name]
    env = os.environ | {"PYINSTALLER_CONFIG_DIR": str(scratch / "cache")}
    # A stray child may inherit this. A pipe would wait for it, and Windows could not delete an ordinary file.
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        if subprocess.run(command, cwd=scratch, env=env, stdin=subprocess.DEVNULL, stdout=log, stderr=log).returncode:
            log.seek(0)
            last = " | ".join(line.strip() for line in log.read().strip().splitlines()[-4:])
            raise OSError(f"PyInstaller could not build {script.name}: {last}")
    return scratch / "made"
