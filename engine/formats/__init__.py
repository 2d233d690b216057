"""Files in and out. Each format's libraries are loaded on first use."""

from engine.formats.bvh import BvhError, BvhWarning, load_bvh
from engine.formats.errors import ModelError, ModelWarning
from engine.formats.extras import Extras
from engine.formats.gltf import GltfError, GltfWarning, load_gltf, save_gltf
from engine.formats.models import load_model
from engine.formats.unity import UnityError, UnityPlaceholder, UnityWarning, load_unity_prefab, load_unity_scene

__all__ = [
    "BvhError",
    "BvhWarning",
    "Extras",
    "GltfError",
    "GltfWarning",
    "ModelError",
    "ModelWarning",
    "UnityError",
    "UnityPlaceholder",
    "UnityWarning",
    "load_bvh",
    "load_gltf",
    "load_model",
    "load_unity_prefab",
    "load_unity_scene",
    "save_gltf",
]
