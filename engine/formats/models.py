"""One door to every model format."""

import os
from collections.abc import Callable
from pathlib import Path

from engine.formats.errors import ModelError
from engine.formats.gltf import load_gltf
from engine.world import SceneNode


def _gltf(file: Path, allow_outside: bool) -> SceneNode:
    return load_gltf(file, allow_outside=allow_outside, emission=True)


READERS: dict[str, Callable[[Path, bool], SceneNode]] = {".glb": _gltf, ".gltf": _gltf}


def load_model(path: str | os.PathLike[str], *, allow_outside: bool = False) -> SceneNode:
    """A new root above what a model file holds."""
    file = Path(path)
    if file.suffix.lower() not in READERS:
        raise ModelError(f"cannot load {str(file)!r}: its name must end in {', '.join(READERS)}")
    return READERS[file.suffix.lower()](file, allow_outside)
