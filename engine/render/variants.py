"""Which #defines a mesh is drawn with. Nothing here needs OpenGL."""

from collections.abc import Sequence

from engine.graphics import Sky, Skybox
from engine.graphics.groups import Group
from engine.resources.shading import Shading
from engine.resources.texture import is_mipmapped
from engine.world import Scene
from engine.world.scene import Grading, grading_of

DEPTH_ONLY = ("DEPTH_ONLY",)
_FOR_PBR_ONLY = ("REFLECTS_SKYBOX", "REFLECTS_GRADIENT")


def is_graded(scene: Scene) -> bool:
    """Whether its light is drawn in floats, and exposed afterwards."""
    return grading_of(scene) != Grading()


def scene_defines(scene: Scene) -> list[str]:
    features = {
        "FOGGY": scene.fog is not None,
        "HDR": is_graded(scene),
        "REFLECTS_SKYBOX": isinstance(scene.background, Skybox),
        "REFLECTS_GRADIENT": isinstance(scene.background, Sky),
    }
    return [name for name, used in features.items() if used]


def is_drawn_twice(group: Group) -> bool:
    """Back faces first, so that the front ones blend over them."""
    return group.shading.two_sided and group.shading.alpha == "blend" and group.mesh.topology == "triangles"


def mesh_defines(group: Group, shading: Shading, lighting: Sequence[str], filters_textures: bool) -> list[str]:
    """`lighting` is `DEPTH_ONLY`, or what the view and its lights need."""
    mesh, image = group.mesh, shading.textures.get("image")
    features = {
        "OWN_FILTER": filters_textures and image is not None and image[0].smooth and is_mipmapped(image[0]),
        "COLORED": mesh.colors is not None and (lighting is not DEPTH_ONLY or shading.alpha == "mask"),
        "TANGENTS": mesh.tangents is not None and "normal_map" in shading.textures,
        "POINTS": mesh.topology == "points",
        "BACKS_FIRST": is_drawn_twice(group),
        f"SKINNED {0 if mesh.joints is None else mesh.joints.shape[1]}": group.bones > 0,
    }
    needed = lighting if group.is_pbr else [name for name in lighting if name not in _FOR_PBR_ONLY]
    return [*needed, *shading.features, *(name for name, used in features.items() if used)]
