"""Colliders, bodies and joints, as a list in a node's extras. Their settings are in our own axes, unflipped."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import msgspec
import numpy as np

from engine.collision import (
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    Collider,
    MeshCollider,
    PhysicsMaterial,
    SphereCollider,
)
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._accessors import Accessors
from engine.formats.gltf._source import Source
from engine.formats.gltf._writer import UINT, Writer
from engine.formats.gltf.errors import GltfError
from engine.graphics import MeshRenderer
from engine.internal.usage import warn
from engine.math import Vector3
from engine.physics import FixedJoint, HingeJoint, Joint, Rigidbody, SpringJoint
from engine.resources import Mesh
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.world import SceneNode

_SOLID = "center is_trigger material"
_WALKING = "slope_limit skin layer_mask step_offset turn_with_ground push_force"
_BODY = "mass linear_damping angular_damping use_gravity freeze_position freeze_rotation continuous sleep_threshold"
_SETTINGS: dict[type[Any], str] = {
    BoxCollider: f"size {_SOLID}",
    SphereCollider: f"radius {_SOLID}",
    CapsuleCollider: f"radius height axis {_SOLID}",
    CharacterController: f"radius height axis {_SOLID} {_WALKING}",
    MeshCollider: f"mesh convex {_SOLID}",
    Rigidbody: f"{_BODY} is_kinematic velocity angular_velocity",
    FixedJoint: "connected_body enable_collision",
    HingeJoint: "connected_body enable_collision anchor axis limits motor_speed motor_force",
    SpringJoint: "connected_body enable_collision anchor connected_anchor spring damper length",
}
_KINDS = {kind.__name__: kind for kind in _SETTINGS}
_FAMILIES = (Collider, Rigidbody, Joint)  # each needs those before it in place


class _Surface(msgspec.Struct, frozen=True):
    vertices: schema.Index
    indices: schema.Index


def parts_of(node: Transform) -> list[Any]:
    return [each for each in components_of(node) if isinstance(each, _FAMILIES)]


class PhysicsWriter:
    def __init__(self, writer: Writer, index_of: Callable[[Transform], int | None]) -> None:
        self._writer, self._index_of, self._surface = writer, index_of, cache(self._write_surface)

    def describe(self, node: Transform) -> list[dict[str, Any]]:
        described = []
        for part in parts_of(node):
            kind = next((base for base in type(part).__mro__ if base in _SETTINGS), None)
            other = getattr(part, "connected_body", None)
            if kind is None:
                warn(f"glTF cannot hold the {type(part).__name__} on {node.name!r}, so it is not saved")
            elif other is not None and (not other or other._node is None or self._index_of(other.node) is None):
                warn(f"the {kind.__name__} on {node.name!r} is not saved, since the body that it holds is not")
            else:
                settings = {name: self._value(part, name) for name in _SETTINGS[kind].split()}
                described.append({"type": kind.__name__, "enabled": part.enabled, **settings})
        return described

    def _value(self, part: Any, name: str) -> Any:
        value = getattr(part, name)
        if isinstance(value, Mesh):
            drawn = [each.mesh if each.enabled else None for each in part.node.get_components(MeshRenderer)]
            return None if drawn == [value] else self._surface(value)
        if isinstance(value, Rigidbody):
            return self._index_of(value.node)
        if name == "material":
            grip = value if isinstance(value, PhysicsMaterial) else PhysicsMaterial()
            return {"friction": float(grip.friction), "bounciness": float(grip.bounciness)}
        return tuple(value) if isinstance(value, Vector3) else value

    def _write_surface(self, mesh: Mesh) -> _Surface:
        write = self._writer.accessor
        return _Surface(write(mesh.vertices, "VEC3"), write(mesh.indices, "SCALAR", component=UINT))


class PhysicsReader:
    def __init__(self, source: Source, accessors: Accessors, nodes: list[SceneNode]) -> None:
        self._source, self._accessors, self._nodes = source, accessors, nodes
        self._mesh = cache(self._read_mesh)

    def add(self, listed: Iterable[tuple[SceneNode, Any]]) -> None:
        """One that cannot be made, as where there is no physics library, is left out with a warning."""
        parts = []
        for node, described in listed:
            for settings in described if isinstance(described, list) else [described]:
                kind = _KINDS.get(str(settings.get("type"))) if isinstance(settings, dict) else None
                if kind is None:
                    self._source.mended[f"a component of {node.name!r} is of an unknown type, and is left out"] = None
                else:
                    parts.append((node, kind, settings))
        for family in _FAMILIES:
            for node, kind, settings in (part for part in parts if issubclass(part[1], family)):
                try:
                    node.add_component(self._make(kind, settings))
                except GltfError:
                    raise
                except (TypeError, ValueError, OverflowError, RuntimeError) as error:
                    self._source.mended[f"the {kind.__name__} of {node.name!r} is left out: {error}"] = None

    def _make(self, kind: type[Any], settings: dict[str, Any]) -> Any:
        part = kind()
        for name in ("enabled", *_SETTINGS[kind].split()):
            if (value := settings.get(name)) is None:
                continue
            if name == "mesh":
                value = self._mesh(msgspec.convert(value, _Surface))
            elif name == "material":
                value = msgspec.convert(value, PhysicsMaterial)
            elif name == "connected_body":
                other = schema.item(self._nodes, msgspec.convert(value, schema.Index), "node")
                if (value := other.get_component(Rigidbody)) is None:
                    raise ValueError(f"{other.name!r} has no Rigidbody for it to hold")
            setattr(part, name, tuple(value) if isinstance(value, list) else value)
        return part

    def _read_mesh(self, surface: _Surface) -> Mesh:
        count, read = self._accessors.count, self._accessors.read
        self._source.memory.spend(100 * count(surface.vertices) + 100 * count(surface.indices))
        return Mesh(read(surface.vertices, "VEC3"), np.ravel(read(surface.indices, "SCALAR")))
