"""The surface that can be walked on, paths across it, and agents who follow them."""

from engine.navigation.agent import NavAgent
from engine.navigation.mesh import NavMesh
from engine.navigation.obstacle import NavObstacle

__all__ = ["NavAgent", "NavMesh", "NavObstacle"]
