"""Saving a model or a scene."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from engine.animation import AnimationClip
from engine.internal.files import check_destination, write_atomically
from engine.transform import Transform
from engine.world import Scene


def save_gltf(
    node_or_scene: Transform | Scene, path: str | os.PathLike[str], *, clips: Iterable[AnimationClip] = ()
) -> None:
    """Writes one .glb or .gltf file, whole or not at all. It keeps lights and components, but not scripts.

    It holds every Animator's clips, and `clips`, whose paths start at the node or the scene's top.
    One warning names all that is left out. With `clips`, scripts are taken to be baked, and are not named.
    """
    from engine.formats.gltf._write_scene import export

    file = check_destination(path, ".glb", ".gltf")
    data, left_out = export(node_or_scene, clips, file, is_baked=False)
    if clauses := left_out.clauses():  # first, so that where warnings are errors the old file stays
        warnings.warn(f"in {file.name!r}, {'; '.join(clauses)}", left_out.category, stacklevel=2)
    write_atomically(file, data)


def save_viewed(node_or_scene: Transform | Scene, file: Path) -> list[str]:
    """Returns what is left out, other than a viewer's own scripts and the moment that it has played to."""
    from engine.formats.gltf._write_scene import export

    data, left_out = export(node_or_scene, (), check_destination(file, ".glb", ".gltf"), is_baked=True)
    write_atomically(file, data)
    return left_out.clauses()
