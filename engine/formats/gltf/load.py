"""Loading a model."""

import os
import warnings
from pathlib import Path

import numpy as np

from engine.formats.gltf.errors import GltfError, GltfWarning
from engine.internal.checks import flag
from engine.world import SceneNode


def load_gltf(path: str | os.PathLike[str], *, allow_outside: bool = False, emission: bool = False) -> SceneNode:
    """A new root above the default scene of a .gltf or .glb file, with an `Animator` if it has clips.

    A bad file raises `GltfError`. Files outside the model's folder are read only with `allow_outside`.
    Emissive materials glow if `save_gltf` wrote them, or with `emission`.
    """
    from engine.formats.gltf._read_scene import Builder
    from engine.formats.gltf._source import SUPPORTED, Source

    file, glows = Path(path), flag(emission, "emission")
    if not file.is_file():
        raise FileNotFoundError(f"the model file {str(file)!r} does not exist")
    try:
        source = Source(file, allow_outside, glows)
        with np.errstate(all="ignore"):  # what overflows is refused as not finite
            root = Builder(source).build(file.stem)
    except (ValueError, OSError) as error:  # the engine's own checks of poses, meshes and keys are ValueErrors
        raise GltfError(f"cannot load {str(file)!r}: {error}") from None
    if source.mended:
        warnings.warn(f"{file.name!r} has faults: {'; '.join(source.mended)}", GltfWarning, stacklevel=2)
    for name in dict.fromkeys(source.document.extensions_used + source.document.extensions_required):
        if name not in SUPPORTED:
            warnings.warn(f"{file.name!r} uses the extension {name!r}, which is ignored", GltfWarning, stacklevel=2)
    return root
