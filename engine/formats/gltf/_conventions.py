"""What loading and saving agree on. glTF is right-handed, so X is negated; each flip undoes itself."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.world import SceneNode

FLIP_VECTOR = np.array([-1.0, 1.0, 1.0])
FLIP_TANGENT = np.array([-1.0, 1.0, 1.0, -1.0])  # a mirror turns a cross product round
FLIP_ROTATION = np.array([1.0, -1.0, -1.0, 1.0])
FLIP_MATRIX = np.outer([-1.0, 1.0, 1.0, 1.0], [-1.0, 1.0, 1.0, 1.0])

# Each animated property: its name in glTF, its accessor type, and its flip.
CHANNELS = {
    "position": ("translation", "VEC3", FLIP_VECTOR),
    "rotation": ("rotation", "VEC4", FLIP_ROTATION),
    "scale": ("scale", "VEC3", np.ones(1)),
    "weights": ("weights", "SCALAR", np.ones(1)),
}
INTERPOLATIONS = {"STEP": "step", "LINEAR": "linear", "CUBICSPLINE": "cubic"}
COMPONENT_TYPES = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
WRAPS = {10497: "repeat", 33071: "clamp", 33648: "mirror"}
NEAREST = 9728
UNLIT = "KHR_materials_unlit"
TEXTURE_TRANSFORM = "KHR_texture_transform"
SPECULAR_GLOSSINESS = "KHR_materials_pbrSpecularGlossiness"
TRANSMISSION = "KHR_materials_transmission"
EMISSIVE_STRENGTH = "KHR_materials_emissive_strength"
DRACO = "KHR_draco_mesh_compression"
LIGHTS = "KHR_lights_punctual"
TARGET_NAMES = "targetNames"  # in a mesh's extras, by custom
GENERATOR = "Pivot3D"
GLB_MAGIC, JSON_CHUNK, BINARY_CHUNK = b"glTF", b"JSON", b"BIN\0"

# A glTF camera looks along -Z and ours along +Z, so a saved Camera or Light gets a child that is turned round
# and holds it. This key in the child's extras tells loading to fold the two back into one.
LENS = "pivot3d_lens"

# This key in a material's extras says that its emission and texture transform were a Material's own settings.
# Loading gives them back as such. In other files a transform is worked into the mesh's uvs.
FINISH = "pivot3d_finish"

# This key in our record of a texture says that it is a RenderTexture. Its image is the last frame drawn.
DRAWN = "drawn"

# This key holds all else that we add to an extras: components, settings, and displaced keys of the user's.
# Version 1 had no such key.
RECORD, VERSION = "pivot3d", 2


class PassedOver(NamedTuple):
    """What a file holds that loading did not read. The `minor` is named only when that file is saved over."""

    file: Path
    things: tuple[str, ...]
    minor: tuple[str, ...]


class _ModelRoot(SceneNode):
    """The node that `load_gltf` adds above a file's scene. Saving leaves it out again if it is untouched."""

    __slots__ = ("_passed_over",)

    _passed_over: "PassedOver"


_ModelRoot.__name__ = _ModelRoot.__qualname__ = "SceneNode"  # as users are to see it


class UniqueNames:
    """Gives "Walk", then "Walk (2)", and so on."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}  # each name that is taken, with the last number tried after it

    def take(self, name: str) -> str:
        candidate = name
        while candidate in self._counts:
            self._counts[name] += 1
            candidate = f"{name} ({self._counts[name]})"
        self._counts[candidate] = 1
        return candidate
