"""Saving a model or a scene."""

import os
from collections.abc import Iterable

from engine.animation import AnimationClip
from engine.internal.files import check_destination, write_atomically
from engine.transform import Transform
from engine.world import Scene


def save_gltf(
    node_or_scene: Transform | Scene, path: str | os.PathLike[str], *, clips: Iterable[AnimationClip] = ()
) -> None:
    """Writes one .glb or .gltf file, whole or not at all. It keeps lights and components, but not scripts.

    It holds every Animator's clips, and `clips`, whose paths start at the node or the scene's top.
    Anything else that the file cannot hold, such as a label's font file, is left out with a warning.
    """
    from engine.formats.gltf._write_scene import export

    file = check_destination(path, ".glb", ".gltf")
    write_atomically(file, export(node_or_scene, clips, binary=file.suffix.lower() == ".glb"))
