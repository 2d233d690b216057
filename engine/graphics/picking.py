"""Finding what is drawn along a ray, with no colliders."""

import math

import numpy as np

from engine.graphics.drawable import Drawables
from engine.graphics.mesh_renderer import MeshRenderer
from engine.math import Ray
from engine.math.types import Floats
from engine.scene import SceneCore


def first_hit(triangles: Floats, ray: Ray) -> float:
    """How far along a ray the nearest of (N, 3, 3) triangles is, from either side; infinity for none."""
    a, b, c = (triangles - np.asarray(ray.origin)).transpose(1, 0, 2)
    direction = np.asarray(ray.direction)
    # The ray goes through a triangle when it passes all three edges on the same side.
    sides = np.stack([np.cross(b, c) @ direction, np.cross(c, a) @ direction, np.cross(a, b) @ direction])
    through = ((sides >= 0).all(axis=0) | (sides <= 0).all(axis=0)) & (sides.sum(axis=0) != 0)
    distances = (a * np.cross(b, c)).sum(axis=1)[through] / sides.sum(axis=0)[through]
    return float(distances[distances > 0].min(initial=np.inf))


def first_drawn(scene: SceneCore, ray: Ray) -> MeshRenderer | None:
    nearest, picked = math.inf, None
    for renderer in scene.system(Drawables).members:
        if renderer.mesh.topology == "triangles" and renderer._may_cross(ray):
            distance = first_hit(renderer.world_vertices()[renderer.mesh.indices], ray)
            if distance < nearest:
                nearest, picked = distance, renderer
    return picked
