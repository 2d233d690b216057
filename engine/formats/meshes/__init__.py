"""The formats that hold bare meshes: OBJ, STL and PLY. `load_model` is the way in."""

from engine.formats.meshes._load import read_mesh_file

__all__ = ["read_mesh_file"]
