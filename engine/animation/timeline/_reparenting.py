"""The step that `Timeline.reparent` makes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.animation.timeline._lanes import POSE, Lane, Step
from engine.scene.core import root_of
from engine.transform import Transform
from engine.transform.in_scene import scene_of


class Place(NamedTuple):
    """Where a node was, to the last bit, so that going back leaves no error to build up."""

    parent: Transform | None  # a scene's hidden root, for a top node
    sibling_index: int
    pose: tuple[Any, ...]
    lane_values: list[tuple[Lane, Any]]


@dataclass(eq=False, repr=False)
class Reparenting(Step):
    parent: Transform | None
    came_from: Place | None = field(default=None, init=False)  # None until it has been done

    def do(self, pose_lanes: list[Lane]) -> None:
        """The scene must be showing this step's moment. It is passed over if either node has been destroyed."""
        node = self.lane.target
        if not node or node.parent is self.parent or (self.parent is not None and not self.parent):
            return
        held = [(lane, lane.value) for lane in pose_lanes if lane.moves_begun]
        scene = scene_of(node)
        above = node.parent or (None if scene is None else root_of(scene))
        place = Place(above, node.get_sibling_index(), tuple(getattr(node, name) for name in POSE), held)
        node.set_parent(self.parent)
        self.came_from = place
        for lane, _ in held if node else ():
            lane.value = lane.read()

    def undo(self) -> None:
        node, place, self.came_from = self.lane.target, self.came_from, None
        if place is None or not node or (place.parent is not None and not place.parent):
            return
        for name, value in zip(POSE, place.pose, strict=True):
            setattr(node, name, value)
        for lane, value in place.lane_values:
            lane.value = value
        node.set_parent(place.parent, False)
        if node:
            node.set_sibling_index(place.sibling_index)
