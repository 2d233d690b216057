"""glTF 2.0 in and out."""

from engine.formats.gltf.errors import GltfError, GltfWarning
from engine.formats.gltf.load import load_gltf
from engine.formats.gltf.save import save_gltf

__all__ = ["GltfError", "GltfWarning", "load_gltf", "save_gltf"]
