"""Chooses, once for each process, the binaries that it runs. Importing this module makes the choice.

An installed package has them beside its sources. A checkout keeps each build in a folder that is named after
the sources' contents and never changes, so a build is used whole or not at all, and never when stale.
The build tools load this file on its own, so it imports nothing from the engine.
"""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import source_hash, spec_from_file_location

ROOT = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
BUILDS = os.path.join(ROOT, "build", "core")
RECIPE = "tools/compile_core.py"
BUNDLED = "engine/core"  # where a game that was built from a checkout has its build
INDEX = "modules"  # the file that lists a build's binaries; each process that uses them holds a lock on it


def read_sources() -> dict[str, bytes]:
    """All that a build depends on, by path from the checkout."""
    paths, folders = [RECIPE], ["engine"]
    for folder in folders:
        names = os.listdir(f"{ROOT}/{folder}")
        for name in names:
            if name.endswith(".pxd") and not name.startswith("."):  # editors' lock files start with a dot
                paths += [f"{folder}/{file}" for file in (name, f"{name[:-4]}.py") if file in names]
            elif name.isidentifier() and name != "__pycache__" and os.path.isdir(f"{ROOT}/{folder}/{name}"):
                folders.append(f"{folder}/{name}")
    sources = {}
    for path in sorted(paths):
        with open(f"{ROOT}/{path}", "rb") as file:
            sources[path] = file.read()
    return sources


def build_folder(sources: dict[str, bytes]) -> str:
    parts = [EXTENSION_SUFFIXES[0].encode(), *(part for path in sources for part in (path.encode(), sources[path]))]
    return os.path.join(BUILDS, source_hash(b"\0".join(parts)).hex())


def listed(folder: str) -> dict[str, str]:
    """Each module's binary in a build; none unless they are all there."""
    try:
        with open(os.path.join(folder, INDEX), encoding="utf-8") as index:
            files = {name: name + EXTENSION_SUFFIXES[0] for name in index.read().split()}
        whole = set(files.values()) <= set(os.listdir(folder))
    except OSError:
        return {}
    return {name: os.path.join(folder, file) for name, file in files.items()} if whole else {}


def try_lock(descriptor: int, *, shared: bool = False) -> bool:
    """The lock goes when the file is closed, however the process ends. Where there are no locks, all succeed."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True


def _claim_build() -> dict[str, str]:
    """The binary of each module, safe from being cleared away while this process lives; none if there is no build."""
    try:
        folder = build_folder(read_sources())
        index = os.open(os.path.join(folder, INDEX), os.O_RDONLY)
    except OSError:
        return {}
    binaries = listed(folder) if try_lock(index, shared=True) else {}  # locked first, or it might yet be cleared away
    if not binaries:
        os.close(index)
    return binaries


class _Finder:
    """Gives the chosen binary or else the source, and so passes over any binary that lies beside the source."""

    def __init__(self, binaries: dict[str, str]) -> None:
        self.binaries = binaries

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in self.binaries:
            return spec_from_file_location(name, self.binaries[name])
        if name.startswith("engine."):
            stem = os.path.join(ROOT, *name.split("."))
            if os.path.isfile(f"{stem}.py") and not os.path.isdir(stem):
                return spec_from_file_location(name, f"{stem}.py")
        return None


if __name__ == "engine.internal.binaries":
    if os.environ.get("PIVOT3D_PURE") == "1":
        sys.meta_path.insert(0, _Finder({}))
    elif getattr(sys, "frozen", False):
        if bundled := listed(os.path.join(ROOT, BUNDLED)):
            sys.meta_path.insert(0, _Finder(bundled))
    elif os.path.exists(os.path.join(ROOT, RECIPE)):
        sys.meta_path.insert(0, _Finder(_claim_build()))
