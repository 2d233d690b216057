"""Cameras and lights are components in Unity and nodes here, so a node that is to have one gets a child."""

from typing import TypeVar

from engine.internal.unity_seam import FIXTURE_SLOTS
from engine.internal.usage import warn
from engine.world import Camera, SceneNode
from engine.world.fixtures import Fixture

SomeFixture = TypeVar("SomeFixture", bound=Fixture)
_STANDS_FOR_PARENT, _TAKEN_FOR_A_COMPONENT = FIXTURE_SLOTS


def attach(fixture: SomeFixture, node: SceneNode) -> SomeFixture:
    """Makes it a child that `GetComponent` finds, and whose `gameObject` is the node."""
    setattr(fixture, _STANDS_FOR_PARENT, True)
    fixture.set_parent(node, False)
    return fixture


def is_attached(fixture: Fixture) -> bool:
    return getattr(fixture, _STANDS_FOR_PARENT, False)


def mark_as_component(fixture: Fixture) -> None:
    """A script has asked a camera or light for itself, as a component."""
    setattr(fixture, _TAKEN_FOR_A_COMPONENT, True)


def warn_before_destroying(fixture: Fixture) -> None:
    """A light that is its own node cannot be told from that node, so which of the two was meant is unknown."""
    if getattr(fixture, _TAKEN_FOR_A_COMPONENT, False) and fixture and not is_attached(fixture):
        setattr(fixture, _TAKEN_FOR_A_COMPONENT, False)
        if fixture.components or fixture.child_count:
            kind = "Camera" if isinstance(fixture, Camera) else "Light"
            warn(
                f"the {kind} {fixture.name!r} is its node, so its components and children are destroyed with it; "
                f"set enabled = False to be rid of the {kind} alone, or call its destroy() if you mean them all"
            )
