"""One value that a timeline moves, and what every step on it has.

The timeline's parts are dataclasses, so that a clone gets copies that point at the cloned nodes.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.animation.timekeeping import is_gone
from engine.graphics.traces import Traces
from engine.internal.text import with_article
from engine.resources import Material
from engine.scene import Component, Script
from engine.transform import Transform
from engine.transform.in_scene import scene_of

PARENT, PAINT = "parent", "shared_material.color"
POSE = ("local_position", "local_rotation", "local_scale")


def has_gone(target: object) -> bool:
    """For a destroyed node, a removed component, or an item that has left its HUD."""
    return not target if isinstance(target, Transform) else is_gone(target)


def describe(target: object) -> str:
    if isinstance(target, Transform):
        return repr(target.name)
    if isinstance(target, Component) and target._node is not None:
        return f"the {type(target).__name__} on {target.node.name!r}"
    return with_article(type(target).__name__)


def clear_trails(lanes: "Iterable[Lane]") -> None:
    """At and below the nodes whose poses these move, or whose scripts they drive."""
    targets = (lane.target for lane in lanes if lane.attribute in (*POSE, PARENT) or isinstance(lane.target, Script))
    nodes = [each._node if isinstance(each, Script) else each for each in targets]
    scenes = {id(scene): scene for node in nodes if node and (scene := scene_of(node)) is not None}
    for scene in scenes.values():
        if (traces := Traces.existing(scene)) is not None:
            traces.clear_below(set(map(id, nodes)))


def _own_copy(value: Any) -> Any:
    return value.copy() if isinstance(value, list | np.ndarray) else value


@dataclass(eq=False, repr=False)
class Lane:
    """The timeline holds the value from its first move onwards. Before that it is anybody's."""

    target: Any
    attribute: str
    steps: "list[Step]" = field(default_factory=list)  # in order of time; no two overlap
    moves_begun: int = 0
    value: Any = None  # as the last step left it
    moving: "Move | None" = None

    @property
    def label(self) -> str:
        return f"the {self.attribute.removeprefix('local_').rpartition('.')[2]} of {describe(self.target)}"

    def read(self) -> Any:
        return _own_copy(getattr(self.target, self.attribute))

    def write(self, value: Any) -> None:
        setattr(self.target, self.attribute, _own_copy(value))


@dataclass(eq=False, repr=False)
class PaintLane(Lane):
    """One renderer's colour. As with `node.color`, others that share its material keep theirs."""

    plain: Material | None = None  # which other steps may be changing too
    painted: Material | None = None

    def read(self) -> Any:
        return self.target.shared_material.color

    def write(self, value: Any) -> None:
        plain = self.target.shared_material
        if plain is self.painted and self.plain is not None:
            plain = self.plain
        self.plain, self.painted = plain, plain.replace(color=value) if self.moves_begun else plain
        self.target.material = self.painted


@dataclass(eq=False, repr=False)
class Step:
    lane: Lane
    start: float
    end: float

    @property
    def when(self) -> str:
        return f"at {self.start:g} s" if self.start == self.end else f"from {self.start:g} to {self.end:g} s"


@dataclass(eq=False, repr=False)
class Move(Step):
    origin: Any = field(default=None, init=False)  # the value that it found

    def begin(self) -> None:
        """Time has reached its start."""

    def show(self, time: float) -> None:
        """Sets the value for a time between its start and its end."""
        raise NotImplementedError

    def final(self) -> Any:
        raise NotImplementedError
