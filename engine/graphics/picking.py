"""Finding what is drawn along a ray, by the rules that drawing follows."""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.graphics.drawable import Drawables
from engine.graphics.facing import Turns
from engine.graphics.mesh_renderer import MeshRenderer
from engine.internal.user_types import Scene
from engine.math import Ray
from engine.math.types import Floats
from engine.resources import Texture
from engine.resources.material import is_cut_out


class Sight(NamedTuple):
    """A ray from the near plane to the far one, and how wide a pixel is along it."""

    ray: Ray
    reach: float
    pixel: float
    widening: float


def _wrapped(index: Any, size: int, wrap: str) -> Any:
    if wrap == "clamp":
        return index.clip(0, size - 1)
    return index % size if wrap == "repeat" else np.minimum(index % (2 * size), 2 * size - 1 - index % (2 * size))


def _texture_alpha(texture: Texture, uvs: Floats) -> Floats:
    alpha = texture.pixels[::-1, :, 3]
    place = uvs.clip(-1e6, 1e6) * alpha.shape[::-1] - 0.5
    corner = np.floor(place if texture.smooth else place + 0.5).astype(int)
    across, up = (place - corner).T if texture.smooth else (0.0, 0.0)
    total = np.zeros(len(uvs))
    for dx, dy in ((0, 0), (1, 0), (0, 1), (1, 1)):
        x = _wrapped(corner[:, 0] + dx, alpha.shape[1], texture.wrap[0])
        y = _wrapped(corner[:, 1] + dy, alpha.shape[0], texture.wrap[1])
        total += alpha[y, x] * (across if dx else 1 - across) * (up if dy else 1 - up)
    return total / 255


def _shows(renderer: MeshRenderer, corners: Any, shares: Floats) -> Any:
    """Whether the material leaves anything at each of these points, given as shares of their corners."""
    material, mesh = renderer._material, renderer.mesh
    if not material.blends and not is_cut_out(material):
        return np.ones(len(corners), bool)
    alpha = np.full(len(corners), material.color.a)
    if mesh.colors is not None:
        alpha *= (mesh.colors[corners, 3] * shares).sum(axis=1)
    if material.texture is not None:
        uvs = np.zeros((len(corners), 2)) if mesh.uvs is None else np.einsum("nc,ncd->nd", shares, mesh.uvs[corners])
        alpha *= _texture_alpha(material.texture, uvs * np.asarray(material.tiling) + np.asarray(material.offset))
    return alpha > 0.5 / 255 if material.blends else alpha >= material.alpha_cutoff


def _through_triangles(renderer: MeshRenderer, points: Floats, direction: Floats) -> tuple[Any, Floats, Floats]:
    a, b, c = points.transpose(1, 0, 2)
    # The ray goes through a triangle when it passes all three edges on the same side, which says the face.
    sides = np.column_stack([np.cross(b, c) @ direction, np.cross(c, a) @ direction, np.cross(a, b) @ direction])
    front, back = (sides <= 0).all(axis=1), (sides >= 0).all(axis=1)
    met = (front | back if renderer._material.two_sided else back if renderer._mirrored() else front) & sides.any(
        axis=1
    )
    shares = sides[met] / sides[met].sum(axis=1, keepdims=True)
    return met, shares, np.einsum("nc,nc->n", shares, points[met] @ direction)


def _beside_lines(points: Floats, direction: Floats, sight: Sight) -> tuple[Any, Floats, Floats]:
    """Lines and points have no area, so coming within a pixel or so counts."""
    depths = points @ direction
    flat = points - depths[..., None] * direction
    start, along = flat[:, 0], flat[:, -1] - flat[:, 0]
    t = (-(start * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-300)).clip(0, 1)
    distances = depths[:, 0] + t * (depths[:, -1] - depths[:, 0])
    met = np.linalg.norm(start + t[:, None] * along, axis=1) <= 1.5 * (sight.pixel + sight.widening * distances)
    return met, np.column_stack([1 - t, t])[met, : points.shape[1]], distances[met]


def first_drawn(scene: Scene, sight: Sight, mask: int, turns: Turns) -> MeshRenderer | None:
    nearest, picked, direction = math.inf, None, np.asarray(sight.ray.direction)
    for renderer in Drawables.of(scene).renderers():
        mesh, node = renderer.mesh, renderer.node
        if mask >> node.layer & 1 and (
            id(node) in turns or mesh.topology != "triangles" or renderer._may_cross(sight.ray)
        ):
            vertices = renderer.world_vertices()
            if id(node) in turns:
                vertices = vertices @ turns[id(node)][1][:3, :3].T + turns[id(node)][1][:3, 3]
            points = vertices[mesh.indices] - np.asarray(sight.ray.origin)
            if mesh.topology == "triangles":
                met, shares, distances = _through_triangles(renderer, points, direction)
            else:
                met, shares, distances = _beside_lines(points, direction, sight)
            seen = (distances > 0) & (distances <= sight.reach) & _shows(renderer, mesh.indices[met], shares)
            if seen.any() and distances[seen].min() <= nearest:
                nearest, picked = distances[seen].min(), renderer
    return picked
