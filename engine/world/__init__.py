"""The classes that users build with, assembled from the core and the systems beneath."""

from engine.internal.moved import forward_old_names
from engine.world.behaviour import Behaviour
from engine.world.camera import Camera
from engine.world.framing import Rect
from engine.world.lights import DirectionalLight, Light, PointLight, SpotLight
from engine.world.scene import Scene
from engine.world.scene_node import SceneNode

__all__ = ["Behaviour", "Camera", "DirectionalLight", "Light", "PointLight", "Rect", "Scene", "SceneNode", "SpotLight"]

forward_old_names(globals())
