"""The hierarchy. It needs nothing but math; read node.py, _hierarchy.py and transform.py, in that order."""

from engine.transform.node import DestroyedNodeError
from engine.transform.space import Space
from engine.transform.transform import Transform
from engine.transform.transform_array import TransformArray

__all__ = ["DestroyedNodeError", "Space", "Transform", "TransformArray"]
