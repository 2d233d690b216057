"""Plain data, which any number of nodes and scenes can share."""

from engine.internal.moved import forward_old_names
from engine.resources import primitives
from engine.resources.assets import asset_path
from engine.resources.color import Color, ColorLike
from engine.resources.dynamic_mesh import DynamicMesh
from engine.resources.material import Material
from engine.resources.mesh import Mesh, MorphTarget
from engine.resources.render_texture import RenderTexture
from engine.resources.sound import Sound
from engine.resources.texture import Texture

__all__ = [
    "Color",
    "ColorLike",
    "DynamicMesh",
    "Material",
    "Mesh",
    "MorphTarget",
    "RenderTexture",
    "Sound",
    "Texture",
    "asset_path",
    "primitives",
]

forward_old_names(globals())
