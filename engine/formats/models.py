"""One door to every model format."""

import os
from pathlib import Path

from engine.formats._kinds import HEAD_SIZE, READABLE, advice, kind_of
from engine.formats.errors import ModelError
from engine.formats.gltf.load import read_gltf
from engine.internal.checks import flag
from engine.internal.text import quoted
from engine.world import SceneNode

MODEL_SUFFIXES = tuple(READABLE)


def load_model(
    path: str | os.PathLike[str], *, allow_outside: bool = False, lights: bool = False, physics: bool = True
) -> SceneNode:
    """A new root above what a glTF, OBJ, STL, PLY or BVH file holds, with an `Animator` if it has clips.

    A bad file raises `ModelError`; small faults, such as a missing texture, give one `ModelWarning`.
    Files outside the model's folder are read only with `allow_outside`. `lights` and `physics` are as for `load_gltf`.
    """
    file, allow_outside = Path(path), flag(allow_outside, "allow_outside")
    lights, physics = flag(lights, "lights"), flag(physics, "physics")
    kind = _kind(file)
    if kind == "glTF":
        return read_gltf(file, allow_outside, emission=True, lights=lights, physics=physics)
    if kind == "BVH":
        from engine.formats.bvh import load_bvh

        return load_bvh(file)
    if kind in ("OBJ", "STL", "PLY"):
        from engine.formats.meshes import read_mesh_file

        return read_mesh_file(file, kind, allow_outside)
    raise ModelError(f"cannot load {quoted(file)}: {advice(kind)}")


def load_to_save_again(file: Path, allow_outside: bool) -> SceneNode:
    """As `load_model`, but the file's lights, though they do not shine, are saved with it as they were."""
    if _kind(file) == "glTF":
        return read_gltf(file, allow_outside, emission=True, lights=False, physics=True, keep_lights=True)
    return load_model(file, allow_outside=allow_outside)


def _kind(file: Path) -> str | None:
    if not file.is_file():
        raise FileNotFoundError(f"the model file {quoted(file)} {'is a folder' if file.is_dir() else 'does not exist'}")
    with file.open("rb") as stream:
        return kind_of(stream.read(HEAD_SIZE), file.stat().st_size, file.suffix)
