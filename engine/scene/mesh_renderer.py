"""The components that show a mesh."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from engine.math import Ray, Vector3
from engine.math import _arrays as arrays
from engine.math._types import Floats
from engine.scene._checked import Checked, flag, instance_of
from engine.scene.component import Component, Twins
from engine.scene.material import Material
from engine.scene.mesh import Mesh, unit_rows
from engine.scene.transform import Transform
from engine.scene.transform_array import TransformArray

if TYPE_CHECKING:
    from engine.scene.scene import Scene

_AXES = (Vector3.right, Vector3.up, Vector3.forward)


class MeshRenderer(Component):
    """Draws a mesh with a material at its node. A node may have several."""

    cast_shadows = Checked(flag)

    def __init__(self, mesh: Mesh, material: Material | None = None, *, cast_shadows: bool = True) -> None:
        self._morph_weights: tuple[float, ...] = ()
        self._material = Material() if material is None else instance_of(Material)(material, "material")
        self.mesh = mesh
        self.cast_shadows = cast_shadows

    @property
    def mesh(self) -> Mesh:
        return self._mesh

    @mesh.setter
    def mesh(self, mesh: Mesh) -> None:
        self._check_mesh(mesh)
        self._mesh = mesh
        if len(mesh.morph_targets) != len(self._morph_weights):
            self._morph_weights = (0.0,) * len(mesh.morph_targets)
        self._edited()

    def _check_mesh(self, mesh: Mesh) -> None:
        instance_of(Mesh)(mesh, "mesh")

    @property
    def material(self) -> Material:
        return self._material

    @material.setter
    def material(self, material: Material) -> None:
        instance_of(Material)(material, "material")
        if self._live_in is not None:
            self._material._remove_user(self)
            material._add_user(self)
        self._material = material
        self._edited()

    @property
    def morph_weights(self) -> tuple[float, ...]:
        """How much of each of the mesh's morph targets is added."""
        return self._morph_weights

    @morph_weights.setter
    def morph_weights(self, weights: ArrayLike) -> None:
        values = arrays.rows(weights, "morph_weights")
        if len(values) != len(self._morph_weights):
            raise ValueError(f"the mesh has {len(self._morph_weights)} morph targets, not {len(values)}")
        self._morph_weights = tuple(values.tolist())

    def world_vertices(self) -> Floats:
        """The vertices as drawn: morphed, skinned and in the world."""
        return self.node.transform_points(self._morphed()[0])

    @property
    def _deforms(self) -> bool:
        return self._mesh.morph_targets != () or isinstance(self, SkinnedMeshRenderer)

    def _may_cross(self, ray: Ray) -> bool:
        """A quick test that rules out most meshes that a ray misses."""
        node, (*center, radius) = self.node, self._mesh._sphere
        reach = radius * sum(node.transform_vector(axis).magnitude for axis in _AXES)
        return (
            self._deforms or Vector3.cross(node.transform_point(center) - ray.origin, ray.direction).magnitude <= reach
        )

    def _morphed(self) -> tuple[Floats, Floats]:
        """(vertices, normals) with the morph targets added."""
        vertices, normals = self._mesh.vertices, self._mesh.normals
        for weight, target in zip(self._morph_weights, self._mesh.morph_targets, strict=True):
            if weight:
                vertices = vertices + weight * np.asarray(target.vertices)
                if target.normals is not None:
                    normals = normals + weight * np.asarray(target.normals)
        return vertices, normals if normals is self._mesh.normals else unit_rows(normals)

    def _edited(self) -> None:
        if self._live_in is not None:
            self._live_in._renderers.touch(self)

    def _join(self, scene: "Scene") -> None:
        self._material._add_user(self)
        scene._renderers.add(self)

    def _leave(self, scene: "Scene") -> None:
        self._material._remove_user(self)
        scene._renderers.remove(self)

    def _adopt(self, twins: Twins) -> None:
        super()._adopt(twins)
        if id(self._material) not in twins:  # a clone's materials are its own, shared as the original's are
            twins[id(self._material)] = self._material.replace()
        self._material = twins[id(self._material)]


class SkinnedMeshRenderer(MeshRenderer):
    """Draws a mesh bent by bones. The bones alone place it; its own node's pose is ignored.

    `bind_poses`, (N, 4, 4), take the mesh into each bone's space. By default they are the inverses of
    the bones' world matrices now, which suits a mesh modelled in world coordinates.
    """

    def __init__(
        self,
        mesh: Mesh,
        bones: Iterable[Transform],
        bind_poses: ArrayLike | None = None,
        material: Material | None = None,
        *,
        cast_shadows: bool = True,
    ) -> None:
        self._bones = tuple(instance_of(Transform)(bone, "a bone") for bone in bones)
        if bind_poses is None:
            bind_poses = [np.asarray(bone.world_to_local_matrix) for bone in self._bones]
        self._bind_poses: Floats = arrays.frozen(arrays.rows(bind_poses, "bind_poses", 4, 4))
        if not 0 < len(self._bones) == len(self._bind_poses):
            raise ValueError(f"there are {len(self._bones)} bones and {len(self._bind_poses)} bind poses")
        super().__init__(mesh, material, cast_shadows=cast_shadows)

    def _check_mesh(self, mesh: Mesh) -> None:
        super()._check_mesh(mesh)
        if mesh.joints is None:
            raise ValueError("a skinned mesh needs joints and weights")
        if mesh.joints.max(initial=0) >= len(self._bones):
            raise ValueError(f"the mesh uses joint {mesh.joints.max()}, but there are {len(self._bones)} bones")

    @property
    def bones(self) -> tuple[Transform, ...]:
        return self._bones

    @property
    def bind_poses(self) -> Floats:
        return self._bind_poses

    def _skin_matrices(self) -> Floats:
        """For each bone, the matrix from the mesh to the world. The node stands in for a destroyed bone."""

        return TransformArray([bone or self.node for bone in self._bones]).get_world_matrices() @ self._bind_poses

    def world_vertices(self) -> Floats:
        mesh: Any = self._mesh
        matrices, vertices = self._skin_matrices()[:, :3], self._morphed()[0]
        result = np.zeros_like(vertices)
        for joints, weights in zip(mesh.joints.T, mesh.weights.T, strict=True):
            chosen = matrices[joints]
            result += weights[:, None] * (np.einsum("nij,nj->ni", chosen[:, :, :3], vertices) + chosen[:, :, 3])
        return result
