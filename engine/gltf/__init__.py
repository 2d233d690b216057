"""glTF 2.0 in and out."""

from engine.gltf._schema import GltfError, GltfWarning
from engine.gltf.load import load_gltf
from engine.gltf.save import save_gltf

__all__ = ["GltfError", "GltfWarning", "load_gltf", "save_gltf"]
