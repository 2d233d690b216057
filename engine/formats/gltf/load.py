"""Loading a model."""

import os
import warnings
from pathlib import Path

import numpy as np

from engine.formats.gltf.errors import GltfError, GltfWarning
from engine.internal.checks import flag
from engine.internal.text import quoted
from engine.world import SceneNode


def load_gltf(
    path: str | os.PathLike[str],
    *,
    allow_outside: bool = False,
    emission: bool = False,
    lights: bool = False,
    physics: bool = True,
    pbr: bool = False,
) -> SceneNode:
    """A new root above the default scene of a .gltf or .glb file, with an `Animator` if it has clips.

    A bad file raises `GltfError`. Files outside the model's folder are read only with `allow_outside`.
    Emissive materials glow if `save_gltf` wrote them, or with `emission`. Its lights are loaded with `lights`.
    Without `physics`, the colliders, bodies and joints that `save_gltf` wrote are left out.

    With `pbr`, materials glow and are drawn by their metal, roughness and maps. Without it those are only kept,
    except in materials that were physically based when `save_gltf` wrote them.
    """
    file, emission = Path(path), flag(emission, "emission")
    lights, physics = flag(lights, "lights"), flag(physics, "physics")
    pbr = flag(pbr, "pbr")
    if not file.is_file():
        raise FileNotFoundError(f"the model file {quoted(file)} does not exist")
    return read_gltf(file, allow_outside, emission=emission or pbr, lights=lights, physics=physics, pbr=pbr)


def read_gltf(
    file: Path,
    allow_outside: bool,
    *,
    emission: bool,
    lights: bool,
    physics: bool,
    pbr: bool,
    keep_lights: bool = False,
) -> SceneNode:
    """For the public loaders, at whose caller its warnings point. `keep_lights` holds unloaded lights for saving."""
    from engine.formats.gltf._additions import draco
    from engine.formats.gltf._conventions import EMISSIVE_STRENGTH, LIGHTS
    from engine.formats.gltf._read_scene import Builder
    from engine.formats.gltf._source import SUPPORTED, Source

    try:
        source = Source(file, allow_outside, emission, pbr)
        with np.errstate(all="ignore"):  # what overflows is refused as not finite
            draco.expand(source)
            root = Builder(source, lights, physics, keep_lights).build(file.stem)
    except (ValueError, OSError) as error:  # the engine's own checks of poses, meshes and keys are ValueErrors
        raise GltfError(f"cannot load {quoted(file)}: {error}") from None
    if source.mended:
        warnings.warn(f"{file.name!r} has faults: {'; '.join(source.mended)}", GltfWarning, stacklevel=3)
    for what in source.ignored:
        warnings.warn(f"{file.name!r} has {what}, which is ignored", GltfWarning, stacklevel=3)
    # Every saved scene has a sun, which is no cause for a warning.
    heeded = {LIGHTS: lights or keep_lights or source.is_ours, EMISSIVE_STRENGTH: emission or source.is_ours}
    for name in dict.fromkeys(source.document.extensions_used + source.document.extensions_required):
        if name not in SUPPORTED and not heeded.get(name):
            unless = {LIGHTS: " without lights=True", EMISSIVE_STRENGTH: " without emission=True"}.get(name, "")
            told = f"{file.name!r} uses the extension {name!r}, which is ignored{unless}"
            warnings.warn(told, GltfWarning, stacklevel=3)
    return root
