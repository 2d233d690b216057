"""Nodes, cameras and renderers from a document."""

import math
from functools import cache
from typing import Any

import numpy as np

from engine.animation import Animator
from engine.animation.animator import pin_clips
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._accessors import Accessors
from engine.formats.gltf._additions import extras
from engine.formats.gltf._additions.components import ComponentReader
from engine.formats.gltf._additions.lights import LightReader
from engine.formats.gltf._conventions import FLIP_MATRIX, FLIP_ROTATION, FLIP_VECTOR, LENS, _ModelRoot
from engine.formats.gltf._limits import check_objects
from engine.formats.gltf._read_clips import read_clips
from engine.formats.gltf._read_materials import MaterialReader
from engine.formats.gltf._read_meshes import MeshReader
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Source
from engine.formats.gltf.errors import GltfError
from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.math import Matrix4x4, Quaternion
from engine.math.types import Floats
from engine.world import Camera, SceneNode


def _extras(node: schema.Node) -> dict[str, Any]:
    return node.extras if isinstance(node.extras, dict) else {}


def _options(node: schema.Node) -> dict[str, Any]:
    """The keywords that make a node: its pose, and those of its extras that are ours."""
    if node.matrix is not None:
        m = Matrix4x4.from_rows(np.reshape(node.matrix, (4, 4)).T * FLIP_MATRIX)
        options: dict[str, Any] = {"position": m.get_position(), "rotation": m.rotation, "scale": m.lossy_scale}
    else:
        options = {
            "position": (node.translation or (0, 0, 0)) * FLIP_VECTOR,
            "rotation": (node.rotation or (0, 0, 0, 1)) * FLIP_ROTATION,
            "scale": node.scale or 1,
        }
    return options if node.extras is None else options | extras.state_in(node.extras)


class Builder:
    def __init__(self, source: Source, lights: bool, physics: bool, keep_lights: bool) -> None:
        self._source, self._document, self._accessors = source, source.document, Accessors(source)
        self._nodes: list[SceneNode] = []
        materials = MaterialReader(source, self._accessors, self._nodes)
        self._meshes, self._settings = MeshReader(source, self._accessors, materials), materials.settings
        self._lights = LightReader(source, lights, self._settings) if lights or keep_lights else None
        self._components = ComponentReader(source, self._settings, physics)
        self._bind_poses = cache(self._read_bind_poses)

    def build(self, name: str) -> SceneNode:
        document = self._document
        self._reserve()
        lenses = {i: lens for i, node in enumerate(document.nodes) if (lens := self._lens_of(node)) is not None}
        for index, described in enumerate(document.nodes):
            self._nodes.append(self._node(described, document.nodes[lenses[index]] if index in lenses else None))

        folded, has_parent = set(lenses.values()), set()
        for index, described in enumerate(document.nodes):
            for child in described.children:
                node = item(self._nodes, child, "node")
                if self._nodes[index].is_child_of(node):
                    raise GltfError(f"the nodes form a cycle: node {child} is its own ancestor")
                if child in has_parent:
                    raise GltfError(f"node {child} has more than one parent")
                has_parent.add(child)
                if child not in folded:
                    node.set_parent(self._nodes[index], False)

        if document.scenes or document.scene is not None:
            scene = item(document.scenes, document.scene or 0, "scene")
        else:
            scene = schema.Scene(nodes=[index for index in range(len(self._nodes)) if index not in has_parent])
        root = _ModelRoot(name)
        for index in scene.nodes:
            if index in has_parent:
                raise GltfError(f"node {index} is at the top of the scene but also has a parent")
            item(self._nodes, index, "node").set_parent(root, False)

        shown = {id(node) for node in root.walk()}
        furnished = [pair for pair in zip(document.nodes, self._nodes, strict=True) if id(pair[1]) in shown]
        for described, node in furnished:
            self._furnish(described, node)
        self._components.add((node, extras.record_in(described.extras, self._source)) for described, node in furnished)
        clips = read_clips(self._source, self._accessors, root, self._nodes)
        if clips:
            pin_clips(root.add_component(Animator(clips)))
        about = {"asset": document.asset.extras, "copyright": document.asset.copyright, "file": document.extras}
        extras.attach(root, extras.unpack(scene.extras, self._source), **about)
        return root

    def _node(self, described: schema.Node, lens: schema.Node | None) -> SceneNode:
        name, options = described.name or "", _options(described)
        if lens is not None and lens.camera is not None:
            return self._camera(lens, name, options)
        light = None if lens is None else self._light(lens, name, options)
        return SceneNode(name, **options) if light is None else light

    def _light(self, holder: schema.Node, name: str, options: dict[str, Any]) -> SceneNode | None:
        if self._lights is None or (described := self._lights.described(holder)) is None:
            return None
        light = self._lights.make(described, name, extras.record_in(holder.extras, self._source).get("light"), options)
        extras.attach(light, None, light=described.extras)
        return light

    def _reserve(self) -> None:
        document, shown = self._document, {}
        has_scene = document.scenes or document.scene is not None
        pending = list(
            item(document.scenes, document.scene or 0, "scene").nodes if has_scene else range(len(document.nodes))
        )
        while pending:
            index = pending.pop()
            if index not in shown:
                shown[index] = item(document.nodes, index, "node")
                pending += shown[index].children
        check_objects(document, shown.values(), self._source.memory)
        self._source.memory.spend_on_clips(document)
        self._meshes.reserve(node.mesh for node in shown.values() if node.mesh is not None)

    def _sane(self, value: float, otherwise: float, what: str, above: float = 0, below: float = math.inf) -> float:
        if above < value < below:
            return value
        self._source.mended[f"a camera's {what} is out of range, and is replaced"] = None
        return otherwise

    def _lens_of(self, node: schema.Node) -> int | None:
        """The last child, if `save_gltf` made it only to hold this node's lens or light."""
        if not node.children:
            return None
        last = item(self._document.nodes, node.children[-1], "node")
        holds_one = last.camera is not None or (last.extensions is not None and last.extensions.light is not None)
        is_lens = _extras(last).get(LENS) is True and holds_one and not last.children
        return node.children[-1] if is_lens else None

    def _camera(self, holder: schema.Node, name: str, options: dict[str, Any]) -> Camera:
        camera = item(self._document.cameras, holder.camera or 0, "camera")
        if camera.type == "orthographic" and camera.orthographic is not None:
            box = camera.orthographic
            # glTF's view cannot begin behind the camera, so ours that does is saved on a lens moved back.
            back = holder.translation[2] if holder.translation and _extras(holder).get(LENS) is True else 0
            lens: dict[str, Any] = {"orthographic": True, "orthographic_size": self._sane(abs(box.ymag), 1, "ymag")}
            lens["near"] = box.znear + back
            lens["far"] = self._sane(box.zfar + back, abs(lens["near"]) + 1000, "zfar", max(lens["near"], 0))
        elif camera.type == "perspective" and camera.perspective is not None:
            cone = camera.perspective
            as_degrees = cone.yfov if math.pi <= cone.yfov < 180 else 60
            lens = {"field_of_view": self._sane(math.degrees(cone.yfov), as_degrees, "yfov", 0, 180)}
            lens["near"] = near = self._sane(cone.znear, 0.01, "znear")
            lens["far"] = self._sane(cone.zfar or near * 1e6, near * 1e6, "zfar", near)
        else:
            raise GltfError(f"camera {holder.camera} is {camera.type} but has no such settings")
        made = Camera(name, automatic=False, **(lens | options))
        self._settings.fill(made, extras.settings_in(holder.extras, self._source), f"the camera {name!r}")
        extras.attach(made, None, camera=camera.extras)
        return made

    def _furnish(self, described: schema.Node, node: SceneNode) -> None:
        instancing = None if described.extensions is None else described.extensions.instancing
        if described.mesh is not None:
            for holder in [node] if instancing is None else self._instances(instancing.attributes, node):
                self._add_renderers(described, described.mesh, holder)
        if described.camera is not None:
            self._camera(described, "Camera", {"parent": node, "rotation": Quaternion(0, 1, 0, 0)})
        if described.extensions is not None:
            self._light(described, "Light", {"parent": node, "rotation": Quaternion(0, 1, 0, 0)})
        if described.extras is not None:
            extras.attach(node, extras.unpack_node(described.extras, self._source))

    def _instances(self, attributes: dict[str, int], parent: SceneNode) -> list[SceneNode]:
        count = max((self._accessors.count(index) for index in attributes.values()), default=0)
        columns: dict[str, Any] = {
            keyword: self._accessors.read(attributes[key], kind, rows=count) * flip
            for keyword, key, kind, flip in (
                ("position", "TRANSLATION", "VEC3", FLIP_VECTOR),
                ("rotation", "ROTATION", "VEC4", FLIP_ROTATION),
                ("scale", "SCALE", "VEC3", np.ones(1)),
            )
            if key in attributes
        }
        return [
            SceneNode(f"Instance {i}", parent=parent, **{keyword: rows[i] for keyword, rows in columns.items()})
            for i in range(count)
        ]

    def _add_renderers(self, described: schema.Node, mesh_index: int, node: SceneNode) -> None:
        parts = self._meshes.parts(mesh_index)
        weights = described.weights or self._document.meshes[mesh_index].weights
        looks = extras.record_in(described.extras, self._source).get("renderers", [])
        for place, (mesh, material) in enumerate(parts):
            renderer: MeshRenderer
            if described.skin is None or mesh.joints is None:
                renderer = MeshRenderer(mesh, material)
            else:
                joints = item(self._document.skins, described.skin, "skin").joints
                self._accessors.numbers.spend(16 * len(joints))
                bones = [item(self._nodes, joint, "node") for joint in joints]
                renderer = SkinnedMeshRenderer(mesh, bones, self._bind_poses(described.skin), material)
            if weights and mesh.morph_targets:
                count = len(mesh.morph_targets)
                if len(weights) != count:
                    self._source.mended["a mesh's weights are not as many as its morph targets"] = None
                renderer.morph_weights = (weights + [0] * count)[:count]
            if looks != []:
                saved = looks[place] if isinstance(looks, list) and len(looks) == len(parts) else None
                self._settings.fill(renderer, saved, f"a renderer of {node.name!r}")
            node.add_component(renderer)

    def _read_bind_poses(self, index: int) -> Floats:
        skin = self._document.skins[index]
        if skin.inverse_bind_matrices is None:
            return np.tile(np.identity(4), (len(skin.joints), 1, 1))
        columns = self._accessors.read(skin.inverse_bind_matrices, "MAT4")[: len(skin.joints)]
        matrices: Floats = columns.reshape(-1, 4, 4).transpose(0, 2, 1) * FLIP_MATRIX
        return matrices
