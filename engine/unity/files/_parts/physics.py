"""Colliders, rigid bodies, character controllers and joints."""

import math
from typing import Any

from engine.collision import (
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    Collider,
    MeshCollider,
    PhysicsMaterial,
    SphereCollider,
)
from engine.collision.colliders import body_above
from engine.physics import FixedJoint, HingeJoint, Joint, Rigidbody, SpringJoint
from engine.unity.defaults import SLEEP_ENERGY, defaults_of, sleep_speed
from engine.unity.files._assets import meshes
from engine.unity.files._assets.library import Library
from engine.unity.files._parts.renderers import missing_mesh
from engine.unity.files._parts.settings import attach
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Reference
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.things import Thing

_TINY = 1e-5  # Unity allows a radius of 0


def physics_material(library: Library, origin: Thing, reference: Reference) -> PhysicsMaterial | None:
    def read() -> PhysicsMaterial:
        saved = library.thing(origin, reference, ids.PHYSICS_MATERIAL).fields
        friction, bounce = (
            saved.first_of("dynamicFriction", "m_DynamicFriction"),
            saved.first_of("bounciness", "m_Bounciness"),
        )
        if any(
            saved.whole(key) for key in ("frictionCombine", "bounceCombine", "m_FrictionCombine", "m_BounceCombine")
        ):
            library.notes.add(
                notes.ROUGH, f"the physics material {saved.text('m_Name')!r}, which combines by the average"
            )
        return PhysicsMaterial(min(max(saved.number(friction, 0.6), 0), 1e6), min(max(saved.number(bounce), 0), 1))

    return library.read("physics material", origin, reference, read)


def _solid(library: Library, thing: Thing, item: Item, collider: Collider, **given: object) -> Collider:
    material = physics_material(library, thing, thing.fields.reference("m_Material"))
    return attach(item, collider, thing.fields, material=material, **given)


def _radius(thing: Thing) -> float:
    return max(abs(thing.fields.number("m_Radius", 0.5)), _TINY)


def box(library: Library, thing: Thing, item: Item) -> Any:
    return _solid(library, thing, item, BoxCollider(), size=[abs(side) for side in thing.fields.vector("m_Size", 1)])


def sphere(library: Library, thing: Thing, item: Item) -> Any:
    return _solid(library, thing, item, SphereCollider(), radius=_radius(thing), keep_round=True)


def capsule(library: Library, thing: Thing, item: Item) -> Any:
    saved = thing.fields
    shape = {"height": abs(saved.number("m_Height", 2)), "axis": "xyz"[saved.whole("m_Direction", 1) % 3]}
    return _solid(library, thing, item, CapsuleCollider(), radius=_radius(thing), keep_round=True, **shape)


def mesh_collider(library: Library, thing: Thing, item: Item) -> Any:
    saved, node = thing.fields, item.transform.made
    if not (reference := saved.reference("m_Mesh")):
        return None
    if (mesh := meshes.whole(library, thing, reference)) is None:
        return node.add_component(missing_mesh(library, reference))
    convex = saved.flag("m_Convex")
    if not convex and (body := body_above(node)) is not None and not body.is_kinematic:
        convex = True
        library.notes.add(notes.ROUGH, f"the MeshCollider of {item.name!r} is made convex, as a moving body needs")
    return _solid(library, thing, item, MeshCollider(mesh), convex=convex)


def character(library: Library, thing: Thing, item: Item) -> Any:
    saved = thing.fields
    return _solid(
        library,
        thing,
        item,
        CharacterController(),
        radius=max(saved.number("m_Radius", 0.5), _TINY),
        height=max(saved.number("m_Height", 2), 0),
        slope_limit=min(max(saved.number("m_SlopeLimit", 45), 0), 89.9),
        skin=max(saved.number("m_SkinWidth", 0.08), 1e-4),
        step_offset=max(saved.number("m_StepOffset", 0.3), 0),
    )


def saved_sleep_energy(library: Library) -> float:
    def read() -> float:
        try:
            return library.project.settings("DynamicsManager").number("m_SleepThreshold", SLEEP_ENERGY)
        except (ValueError, OSError):  # which is noted where the rest of that file is read
            return SLEEP_ENERGY

    return library.once("sleep energy", read)


def rigidbody(library: Library, thing: Thing, item: Item) -> Any:
    saved = thing.fields
    locks = saved.whole("m_Constraints")
    position, rotation = (
        "".join(axis for bit, axis in enumerate("xyz", first) if locks >> bit & 1) for first in (1, 4)
    )
    drags = (
        (saved.first_of("m_Drag", "m_LinearDamping"), 0),
        (saved.first_of("m_AngularDrag", "m_AngularDamping"), 0.05),
    )
    linear, angular = (min(max(saved.number(key, default, infinite=True), 0), 1e6) for key, default in drags)
    return attach(
        item,
        Rigidbody(),
        saved,
        mass=min(max(saved.number("m_Mass", 1), 1e-7), 1e9),
        center_of_mass=None if saved.flag("m_ImplicitCom", True) else saved.vector("m_CenterOfMass"),
        linear_damping=linear,
        angular_damping=angular,
        freeze_position=position,
        freeze_rotation=rotation,
        continuous=saved.whole("m_CollisionDetection") != 0,
        sleep_threshold=sleep_speed(saved_sleep_energy(library)),
        **defaults_of(Rigidbody).new,
    )


def _tie(library: Library, thing: Thing, item: Item, joint: Joint, **given: object) -> Joint:
    saved, other = thing.fields, thing.linked("m_ConnectedBody")
    if other is not None and not isinstance(other.made, Rigidbody):
        raise ValueError("the body at its other end was not loaded")
    if min(saved.number(key, math.inf, infinite=True) for key in ("m_BreakForce", "m_BreakTorque")) < 1e30:
        library.notes.add(notes.VALUES, f"the force that breaks the joint of {item.name!r}")
    return attach(item, joint, saved, connected_body=other and other.made, **given)


def fixed_joint(library: Library, thing: Thing, item: Item) -> Any:
    return _tie(library, thing, item, FixedJoint())


def hinge_joint(library: Library, thing: Thing, item: Item) -> Any:
    saved = thing.fields
    axis = saved.vector("m_Axis")
    joint = HingeJoint()
    if saved.flag("m_UseLimits"):
        least, most = sorted(min(max(saved["m_Limits"].number(key), -180), 180) for key in ("min", "max"))
        joint.limits = least, most
    if saved.flag("m_UseMotor"):
        force = saved["m_Motor"].number("force", infinite=True)
        joint.motor_speed, joint.motor_force = saved["m_Motor"].number("targetVelocity"), force if force < 1e9 else None
    if saved.flag("m_UseSpring"):
        library.notes.add(notes.VALUES, f"the spring of the hinge of {item.name!r}")
    return _tie(library, thing, item, joint, axis=axis if any(axis) else (1, 0, 0))


def spring_joint(library: Library, thing: Thing, item: Item) -> Any:
    saved, joint = thing.fields, SpringJoint()
    if "m_ConnectedAnchor" in saved:
        joint.length = max(saved.number("m_MinDistance"), saved.number("m_MaxDistance"))
    return _tie(library, thing, item, joint)
