"""The part of a diagram that OpenGL draws. The user's nodes stay where they are, and stand-ins sit for them."""

from typing import Any

import numpy as np
from PIL import Image

from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.math import Quaternion, Vector3
from engine.render.diagram._lens import Parallel
from engine.render.diagram._pen import Pen
from engine.render.offscreen import capture
from engine.transform import Transform
from engine.world import Camera, DirectionalLight, Scene, SceneNode


def _stand_in(node: Transform, made: dict[int, SceneNode]) -> SceneNode:
    """With its ancestors' too, since only a chain of poses can hold shear."""
    chain: list[Transform] = []
    above: Transform | None = node
    while above is not None and id(above) not in made:
        chain.append(above)
        above = above.parent
    for each in reversed(chain):
        twin = made[id(each)] = SceneNode(parent=made[id(each.parent)])
        twin.local_position, twin.local_rotation = each.local_position, each.local_rotation
        twin.local_scale = each.local_scale
    return made[id(node)]


def _studio(renderers: list[Any], lens: Parallel, size: tuple[int, int]) -> Scene:
    """All is brought to the origin and to a size of 1, since OpenGL's numbers are coarse."""
    scene, zoom = Scene(ambient="#858b99"), lens.scale * lens.span
    made = {id(None): scene.add(SceneNode(position=-lens.center / lens.span, scale=1 / lens.span))}  # roots' parent
    for renderer in renderers:
        mesh, material = renderer.mesh, renderer.material.replace()
        if isinstance(renderer, SkinnedMeshRenderer):
            bones = [_stand_in(bone or renderer.node, made) for bone in renderer.bones]
            twin: MeshRenderer = SkinnedMeshRenderer(mesh, bones, renderer.bind_poses, material)
        else:
            twin = MeshRenderer(mesh, material)
        twin.morph_weights = renderer.morph_weights
        _stand_in(renderer.node, made).add_component(twin)
    off_center = Vector3(size[0] / 2 - lens.spot[0], lens.spot[1] - size[1] / 2, 0) / zoom
    scene.camera = Camera(
        orthographic=True,
        orthographic_size=size[1] / 2 / zoom,
        near=-4,
        far=4,
        position=lens.rotation * off_center,
        rotation=lens.rotation,
    )
    scene.add(DirectionalLight(intensity=0.62, rotation=lens.rotation * Quaternion.euler(32, 38, 0)))
    return scene


def paint_meshes(pen: Pen, renderers: list[Any], lens: Parallel) -> None:
    """Drawn once on black and once on white; the difference is how much of the page shows through."""
    scene, shots = _studio(renderers, lens, pen.size), []
    for background in ("black", "white"):
        scene.background = background
        shots.append(capture(scene, pen.image.size, shadows=False, samples=1).astype(np.float32))
    page = shots[0] + (shots[1] - shots[0]) / 255 * np.asarray(pen.image)
    pen.image.paste(Image.fromarray(page.round().clip(0, 255).astype(np.uint8)))
