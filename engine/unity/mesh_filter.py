"""Unity's way to a renderer's mesh."""

from typing import Any

from engine.graphics.mesh_renderer import MeshRenderer
from engine.internal.cloning import Twins
from engine.resources import Mesh
from engine.scene.component import BuiltInComponent
from engine.unity.editable_mesh import EditableMesh


class MeshFilter(BuiltInComponent):
    """Edits or replaces what its node's first `MeshRenderer` draws. `GetComponent` finds one on any node that draws."""

    _mesh: EditableMesh | None = None
    _shown: Mesh | None = None  # what it last gave the renderer or took from it
    _owns_mesh = False

    @property
    def sharedMesh(self) -> EditableMesh | Any:
        """Edits show on every filter that was given it."""
        renderer = self._renderer()
        if renderer is not None and renderer.mesh is not self._shown and len(renderer.mesh.vertices):
            self._hold(EditableMesh.from_mesh(renderer.mesh))
            self._shown = renderer.mesh
        return self._mesh

    @sharedMesh.setter
    def sharedMesh(self, mesh: EditableMesh | Mesh | None) -> None:
        if mesh is not None and not isinstance(mesh, EditableMesh):
            mesh = EditableMesh.from_mesh(mesh)
        self._hold(mesh)
        self._mesh_edited()

    @property
    def mesh(self) -> EditableMesh:
        """This filter's own: a copy of the shared one, made when first read, or the one that was assigned here."""
        mesh: EditableMesh | None = self.sharedMesh
        if mesh is None or not self._owns_mesh:
            self.mesh = mesh = EditableMesh() if mesh is None else mesh._copy()
        return mesh

    @mesh.setter
    def mesh(self, mesh: EditableMesh | Mesh | None) -> None:
        self.sharedMesh = mesh
        self._owns_mesh = True

    def _renderer(self) -> MeshRenderer | None:
        return self._node.get_component(MeshRenderer) if self._node else None

    def _hold(self, mesh: EditableMesh | None) -> None:
        if self._mesh is not None:
            self._mesh._users.pop(id(self), None)
        if mesh is not None:
            mesh._users[id(self)] = self
        self._mesh, self._owns_mesh = mesh, False

    def _drawn(self) -> Mesh:
        self._shown = (self._mesh or EditableMesh()).to_mesh()
        return self._shown

    def _mesh_edited(self) -> None:
        if (renderer := self._renderer()) is not None:
            renderer.mesh = self._drawn()

    def _adopt(self, twins: Twins) -> None:
        self._hold(self._mesh)
