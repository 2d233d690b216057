"""Meshes from a document. Primitives that are alike share one."""

import collections
import contextlib
import copy
import dataclasses
import itertools
import math
from collections.abc import Iterable
from functools import cache
from typing import Any

import msgspec
import numpy as np

from engine.formats.gltf import _passed_over as passed_over
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._accessors import Accessors
from engine.formats.gltf._additions.extras import unpack
from engine.formats.gltf._conventions import FLIP_TANGENT, FLIP_VECTOR, TARGET_NAMES
from engine.formats.gltf._read_materials import MaterialReader
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Source
from engine.formats.gltf.errors import GltfError
from engine.math import matrices
from engine.math.types import Floats
from engine.resources import Material, Mesh, MorphTarget


def _assemble(order: Any, mode: int) -> tuple[str, Any]:
    """Any of the seven modes as separate points, lines or triangles."""
    if mode == 0:
        return "points", order[:, None]
    if mode == 1:
        return "lines", order[: len(order) // 2 * 2].reshape(-1, 2)
    if mode in (2, 3):  # a loop, or a strip
        segments = np.column_stack([order, np.roll(order, -1)])
        return "lines", segments if mode == 2 else segments[:-1]
    if mode == 4:
        triangles = order[: len(order) // 3 * 3].reshape(-1, 3)
    else:
        i = np.arange(max(len(order) - 2, 0))
        triangles = order[np.column_stack([i, i + 1 + i % 2, i + 2 - i % 2] if mode == 5 else [i + 1, i + 2, 0 * i])]
    return "triangles", triangles[:, ::-1]  # negating X turned them inside out


def _is_faceted(primitive: schema.Primitive) -> bool:
    """Without normals, faces are to be flat, so they cannot share vertices."""
    return primitive.mode >= 4 and "NORMAL" not in primitive.attributes


def _target_names(extras: Any) -> list[str]:
    names = extras.get(TARGET_NAMES) if isinstance(extras, dict) else None
    return [name if isinstance(name, str) else "" for name in names] if isinstance(names, list) else []


class _Labels:
    """A mesh's or a primitive's extras, gone through once however many parts share them."""

    def __init__(self, extras: Any, source: Source) -> None:
        self.names, self.all = _target_names(extras), unpack(extras, source)
        self.rest = unpack(extras, source, TARGET_NAMES) if self.names else self.all


class MeshReader:
    def __init__(self, source: Source, accessors: Accessors, materials: MaterialReader) -> None:
        self._source, self._document, self._accessors = source, source.document, accessors
        self._materials = materials
        self._meshes: dict[bytes, Mesh] = {}
        self._users: collections.Counter[int] = collections.Counter()  # distinct primitives, by POSITION accessor
        self.parts = cache(self._read_parts)

    def _primitives(self, index: int) -> list[schema.Primitive]:
        return [each for each in item(self._document.meshes, index, "mesh").primitives if "POSITION" in each.attributes]

    def _key(self, primitive: schema.Primitive) -> bytes:
        geometry = msgspec.structs.replace(primitive, material=None, extras=None)
        return msgspec.json.encode((geometry, self._materials.uv_source(primitive.material)))

    def reserve(self, meshes: Iterable[int]) -> None:
        """Counts these meshes and their images against the limits, before any is read."""
        primitives = [primitive for index in dict.fromkeys(meshes) for primitive in self._primitives(index)]
        distinct = {self._key(primitive): primitive for primitive in primitives}.values()
        self._users.update(primitive.attributes["POSITION"] for primitive in distinct)
        for primitive in distinct:
            count = self._accessors.count(primitive.attributes["POSITION"])
            corners = count if primitive.indices is None else self._accessors.count(primitive.indices)
            if _is_faceted(primitive):
                count = corners * (1 if primitive.mode == 4 else 3)
            self._source.memory.spend_on_mesh(
                self._document, primitive, corners if self._is_sliver(primitive) else count
            )
        for material in dict.fromkeys(primitive.material for primitive in primitives):
            self._materials.reserve(material)

    def _is_sliver(self, primitive: schema.Primitive) -> bool:
        """Whether it uses a small part of vertices that others use too, so that only that part is worth keeping."""
        position, count = primitive.attributes["POSITION"], self._accessors.count
        shared = self._users[position] > 1 and not _is_faceted(primitive)
        return shared and primitive.indices is not None and 1000 + count(primitive.indices) < count(position)

    def _read_parts(self, index: int) -> list[tuple[Mesh, Material]]:
        described = item(self._document.meshes, index, "mesh")
        parts, name = [], described.name or ""
        shared = _Labels(described.extras, self._source)
        try:
            for primitive in self._primitives(index):
                key = self._key(primitive)
                mesh = self._meshes[key] = self._meshes.get(key) or self._mesh(primitive, name)
                mesh = self._labelled(mesh, name, shared, _Labels(primitive.extras, self._source))
                parts.append((mesh, self._materials.material(primitive.material)))
        except ValueError as error:
            raise GltfError(f"mesh {index}: {error}") from None
        return parts

    def _labelled(self, mesh: Mesh, name: str, of_mesh: _Labels, of_primitive: _Labels) -> Mesh:
        """With the names and extras of this use of its geometry."""
        labels: dict[str, Any] = {"name": name} if mesh.name != name else {}
        names = of_mesh.names or of_primitive.names
        if names and mesh.morph_targets:
            named = zip(mesh.morph_targets, itertools.chain(names, itertools.repeat("")), strict=False)
            labels["morph_targets"] = tuple(dataclasses.replace(target, name=name) for target, name in named)
        for key, given in (("extras", of_mesh), ("_part_extras", of_primitive)):
            if (users := given.rest if "morph_targets" in labels else given.all) is not None:
                labels[key] = users
        if labels:
            mesh = copy.copy(mesh)  # which shares its arrays
            vars(mesh).update(labels)
        return mesh

    def _mesh(self, primitive: schema.Primitive, name: str) -> Mesh:
        read, attributes = self._accessors.read, primitive.attributes
        count = self._accessors.count(attributes["POSITION"])
        read(attributes["POSITION"], "VEC3", only=np.arange(0))  # a count that the data cannot back raises here
        order = np.arange(count) if primitive.indices is None else read(primitive.indices, "SCALAR")[:, 0]
        if order.min() < 0 or order.max() >= count:
            raise GltfError(f"vertex index {order.max():g} is out of range: there are {count} vertices")
        topology, indices = _assemble(order.astype(np.int64), primitive.mode)
        kept = None
        if _is_faceted(primitive):
            kept, indices = indices.ravel(), None
        elif self._is_sliver(primitive):
            kept, indices = np.unique(indices.ravel(), return_inverse=True)

        def column(table: dict[str, int], key: str, *types: str, mend: str = "") -> Any:
            return read(table[key], *types, rows=count, only=kept, mend=mend) if key in table else None

        def flipped(table: dict[str, int], key: str, mend: str = "") -> Any:
            return column(table, key, "VEC3", mend=mend) * FLIP_VECTOR if key in table else None

        def influences(prefix: str) -> Any:
            sets = [column(attributes, f"{prefix}_{n}", "VEC4", mend=prefix.lower()) for n in (0, 1)]
            sets = [each for each in sets if each is not None]
            if sets and min(each.min(initial=0) for each in sets) < 0:
                self._source.mended[f"negative {prefix.lower()} are taken as 0"] = None
            return np.hstack(sets).clip(0) if sets else None

        def tangents() -> Any:
            """A normal map can do without them, so bad ones do not stop the load."""
            with contextlib.suppress(GltfError):
                given = None if indices is None else column(attributes, "TANGENT", "VEC4")
                return None if given is None else given * FLIP_TANGENT
            return None

        vertices = flipped(attributes, "POSITION")
        self._accessors.numbers.spend(vertices.size * len(primitive.targets))
        uv_set, transform = self._materials.uv_source(primitive.material)
        uvs = column(attributes, f"TEXCOORD_{uv_set}", "VEC2", mend="texture coordinates")
        mesh = Mesh(
            vertices,
            indices,
            normals=flipped(attributes, "NORMAL", "normals"),
            uvs=None if uvs is None else _our_uvs(uvs, transform),
            colors=column(attributes, "COLOR_0", "VEC3", "VEC4", mend="colours"),
            joints=influences("JOINTS"),
            weights=influences("WEIGHTS"),
            morph_targets=[
                MorphTarget(
                    flipped(target, "POSITION") if "POSITION" in target else 0 * vertices,
                    None if indices is None else flipped(target, "NORMAL", "normals"),
                )
                for target in primitive.targets
            ],
            topology=topology,
            name=name,
            tangents=tangents(),
        )
        if unread := passed_over.of_primitive(primitive, uv_set, mesh.tangents is not None):
            vars(mesh)["_passed_over"] = unread
        return mesh


def _our_uvs(uvs: Floats, transform: schema.TextureTransform | None) -> Floats:
    if transform is not None:
        uvs = (uvs * transform.scale) @ matrices.rotation_2d(math.degrees(transform.rotation)) + transform.offset
    return np.column_stack([uvs[:, 0], 1 - uvs[:, 1]])  # glTF's v runs down from the top
