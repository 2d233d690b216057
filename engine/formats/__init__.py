"""Files in and out. Each format's libraries are loaded on first use."""

from engine.formats.bvh import BvhError, BvhWarning, load_bvh
from engine.formats.errors import ModelError, ModelWarning
from engine.formats.extras import Extras
from engine.formats.gltf import GltfError, GltfWarning, load_gltf, save_gltf
from engine.formats.models import load_model
from engine.internal.moved import forward_old_names

__all__ = [
    "BvhError",
    "BvhWarning",
    "Extras",
    "GltfError",
    "GltfWarning",
    "ModelError",
    "ModelWarning",
    "load_bvh",
    "load_gltf",
    "load_model",
    "save_gltf",
]

forward_old_names(globals())
