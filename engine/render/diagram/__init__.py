"""Diagrams of rotations, matrices, vectors, curves and nodes. Pillow draws them; only meshes need OpenGL.

A thing becomes a `Figure` of marks in space, a `Lens` flattens those, and a `Sheet` lays figures side by side.
"""

from engine.render.diagram._sheet import Sheet, encode_png
from engine.render.diagram._things import figure_of

__all__ = ["Sheet", "encode_png", "figure_of"]
