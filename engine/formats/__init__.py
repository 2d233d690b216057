"""Files in and out. Each format's libraries are loaded on first use."""

from engine.formats.gltf import GltfError, GltfWarning, load_gltf, save_gltf

__all__ = ["GltfError", "GltfWarning", "load_gltf", "save_gltf"]
