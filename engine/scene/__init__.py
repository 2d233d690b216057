"""Nodes, components, scripts and scenes. Nothing here needs a display."""

from engine.scene import primitives
from engine.scene._node import DestroyedNodeError
from engine.scene._queries import RaycastHit, layer_mask
from engine.scene.atmosphere import Fog, Sky
from engine.scene.behaviour import Behaviour
from engine.scene.camera import Camera
from engine.scene.clock import Clock
from engine.scene.color import Color, ColorLike
from engine.scene.component import Component
from engine.scene.coroutine import Coroutine
from engine.scene.debug_draw import DebugDraw
from engine.scene.input import Input
from engine.scene.key_code import KeyCode
from engine.scene.lights import DirectionalLight, Light, PointLight
from engine.scene.material import Material
from engine.scene.mesh import Mesh, MorphTarget
from engine.scene.mesh_renderer import MeshRenderer, SkinnedMeshRenderer
from engine.scene.scene import Scene
from engine.scene.scene_node import SceneNode
from engine.scene.sound import Sound
from engine.scene.space import Space
from engine.scene.text import Hud, HudText, Label
from engine.scene.texture import Texture
from engine.scene.transform import Transform
from engine.scene.transform_array import TransformArray

__all__ = [
    "Behaviour",
    "Camera",
    "Clock",
    "Color",
    "ColorLike",
    "Component",
    "Coroutine",
    "DebugDraw",
    "DestroyedNodeError",
    "DirectionalLight",
    "Fog",
    "Hud",
    "HudText",
    "Input",
    "KeyCode",
    "Label",
    "Light",
    "Material",
    "Mesh",
    "MeshRenderer",
    "MorphTarget",
    "PointLight",
    "RaycastHit",
    "Scene",
    "SceneNode",
    "SkinnedMeshRenderer",
    "Sky",
    "Sound",
    "Space",
    "Texture",
    "Transform",
    "TransformArray",
    "layer_mask",
    "primitives",
]
