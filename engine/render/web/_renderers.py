"""Records which meshes are drawn, and how they look. player/meshes.js draws them."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.graphics.drawable import Drawables
from engine.graphics.groups import Group, Groups
from engine.render.variants import DEPTH_ONLY, is_drawn_twice, mesh_defines
from engine.render.web._images import Images
from engine.render.web._nodes import Nodes
from engine.render.web._store import Store
from engine.render.web._table import Table
from engine.resources import DynamicMesh, Mesh
from engine.resources.color import linear
from engine.resources.dynamic_mesh import changed_since
from engine.resources.mesh import bounding_sphere, derived_normals, joint_spheres, morph_reaches, unit_rows
from engine.resources.shading import Shading
from engine.transform import Transform
from engine.world import Scene

_WIDTH = 14  # shape, look, node, skin, morph weights, whether it casts, and the tint and finish of mesh_vertex.glsl
_CHANGEABLE = ("vertices", "normals", "uvs", "colors")


class Renderers:
    def __init__(self, store: Store, nodes: Nodes, images: Images) -> None:
        self._store, self._nodes, self._images = store, nodes, images
        self._groups, self._shapes = Groups(), _Shapes(store)
        self._known: dict[int, tuple[MeshRenderer, int, Group]] = {}  # those drawn in the last frame, by id
        self._free_rows: list[int] = []
        self._looks: WeakKeyDictionary[Group, int] = WeakKeyDictionary()
        self._skins: dict[int, tuple[Mesh, list[int], int]] = {}  # by row
        self.table = Table(store, _WIDTH, lambda _: "changes of colour and mesh")
        self.bones: list[Transform] = []  # those in use in the last frame
        self.reflects = False  # whether any was physically based

    def record(self, scene: Scene) -> None:
        drawn = {id(each): each for each in Drawables.of(scene).renderers()}
        for key in [key for key in self._known if key not in drawn]:
            _, row, group = self._known.pop(key)
            self._groups.leave(group)
            self._skins.pop(row, None)
            self._free_rows.append(row)
        self.bones, self.reflects = [], False
        rows, values = [], []
        for key, renderer in drawn.items():
            known = self._known.get(key)
            row = known[1] if known else self._free_rows.pop() if self._free_rows else len(self._known)
            group = self._groups.regroup(renderer, known[2] if known else None)
            self._known[key] = renderer, row, group
            self.reflects |= group.is_pbr
            rows.append(row)
            values.append(self._row(renderer, group, row))
        self.table.record(rows, values)

    def _row(self, renderer: MeshRenderer, group: Group, row: int) -> tuple[float, ...]:
        mesh, material = group.mesh, renderer.shared_material
        if group not in self._looks:
            self._looks[group] = self._look(group)
        return (
            self._shapes.number(mesh),
            self._looks[group],
            self._nodes.number(renderer.node),
            self._skin(renderer, row) if isinstance(renderer, SkinnedMeshRenderer) else 0,
            0 if group.morphing is None else self._store.value(renderer.morph_weights, "morph weights"),
            renderer.cast_shadows and not group.blends and mesh.topology == "triangles",
            *linear(material.color),
            not material.unlit,
            material.roughness if group.is_pbr else material.shine,
            material.alpha_cutoff,
            material.metallic if group.is_pbr else 0,
        )

    def _look(self, group: Group) -> int:
        def shader(shading: Shading, lighting: tuple[str, ...]) -> dict[str, Any]:
            return {
                "defines": mesh_defines(group, shading, lighting, filters_textures=True),
                "textures": {name: self._images.texture(*each) for name, each in shading.textures.items()},
                "uniforms": shading.uniforms,
            }

        look = {
            "seen": shader(group.shading, ()),
            "depth": shader(group.shadow_shading, DEPTH_ONLY),
            "twoSided": group.shading.two_sided,
            "blends": group.blends,
            "additive": group.shading.alpha == "additive",
            "repeats": 1 + is_drawn_twice(group),
        }
        return self._store.value(look, "materials")

    def _skin(self, renderer: SkinnedMeshRenderer, row: int) -> int:
        bones = [bone or renderer.node for bone in renderer.bones]  # its node stands in for one that is destroyed
        self.bones += bones
        mesh, numbers = renderer.mesh, [self._nodes.number(bone) for bone in bones]
        if self._skins.get(row, ())[:2] != (mesh, numbers):
            skin = {
                "bones": numbers,
                "bindPoses": self._store.array(renderer.bind_poses[:, :3].reshape(-1, 12), "skins"),
                "spheres": self._store.array(joint_spheres(mesh), "skins"),
            }
            self._skins[row] = mesh, numbers, self._store.value(skin, "skins")
        return self._skins[row][2]


class _Shapes:
    """A shape is a mesh as it stands. The shapes of a `DynamicMesh` share the arrays that did not change."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._latest: WeakKeyDictionary[Mesh, tuple[int, dict[str, Any], int]] = WeakKeyDictionary()

    def number(self, mesh: Mesh) -> int:
        version, latest = mesh.version if isinstance(mesh, DynamicMesh) else 0, self._latest.get(mesh)
        if latest is None or latest[0] != version:
            owner = f"the mesh {mesh!r}"
            if latest is not None and isinstance(mesh, DynamicMesh):
                shape, changed = latest[1], [name for name in _CHANGEABLE if changed_since(mesh, name, latest[0])]
            else:
                shape, changed = self._fixed_parts(mesh, owner), list(_CHANGEABLE)
            for name in (name for name in changed if name != "normals"):
                shape[name] = self._store.array(getattr(mesh, name), owner)
            if "vertices" in changed or "normals" in changed:
                shape["normals"] = 0 if _has_face_normals(mesh) else self._store.array(mesh.normals, owner)
            shape["sphere"] = [float(each) for each in bounding_sphere(mesh)]
            latest = self._latest[mesh] = version, shape, self._store.value(shape, owner)
        return latest[2]

    def _fixed_parts(self, mesh: Mesh, owner: str) -> dict[str, Any]:
        def stored(values: Any) -> int:
            return self._store.array(values, owner)

        def halves(values: Any) -> list[int]:
            """A shader takes four bones at a time."""
            if values is None:
                return []
            return [stored(each) for each in np.hsplit(np.pad(values, ((0, 0), (0, 8 - values.shape[1]))), 2)]

        reaches = morph_reaches(mesh).tolist() if mesh.morph_targets else []
        return {
            "topology": mesh.topology,
            "indices": self._store.array(mesh.indices.ravel(), owner, np.uint32),
            "tangents": stored(mesh.tangents),
            "skinning": [*halves(mesh.joints), *halves(mesh.weights)],
            "targets": [
                {"vertices": stored(target.vertices), "normals": stored(target.normals), "reach": reach}
                for target, reach in zip(mesh.morph_targets, reaches, strict=True)
            ],
        }


def _has_face_normals(mesh: Mesh) -> bool:
    """The player can work those out."""
    derived = derived_normals(mesh, mesh.vertices)
    return derived is not None and np.allclose(unit_rows(derived), mesh.normals, atol=1e-6)
