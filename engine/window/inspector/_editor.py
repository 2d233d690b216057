"""Making edits, holding them against a running scene, and undoing them."""

import contextlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.internal.text import printable
from engine.physics import Rigidbody
from engine.transform import Transform
from engine.transform.in_scene import scene_of
from engine.window.inspector._changes import (
    MATERIAL,
    PLACE,
    POSE,
    Change,
    Reach,
    Refusal,
    Target,
    check_setting,
    is_gone,
    name_of,
    node_of,
    read,
    same,
    write,
)
from engine.world import SceneNode


class Edit(NamedTuple):
    label: str
    changes: list[Change]


def _write_all(values: Iterable[tuple[Any, str, Any]], action: Callable[[], object] = lambda: None) -> None:
    """Writes the values and runs the action, or else puts everything back and raises a `Refusal`."""
    values = list(values)
    earlier = [(target, name, read(target, name)) for target, name, _ in values]
    try:
        for target, name, value in values:
            if not same(read(target, name), value):
                write(target, name, value)
        action()
    except Exception as error:  # a script's own setter may raise anything
        for target, name, value in earlier:
            with contextlib.suppress(Exception):
                if not same(read(target, name), value):
                    write(target, name, value)
        raise Refusal(printable(str(error) or type(error).__name__)) from error


def _stop_bodies(node: Transform) -> None:
    """Or a held body would gather speed, and shoot off when let go."""
    for body in node.get_components_in_children(Rigidbody) if isinstance(node, SceneNode) else ():
        if not body.is_kinematic:
            body.velocity = body.angular_velocity = (0, 0, 0)


class Editor:
    """One scene's history. Changes gather in an open edit, such as a drag, until `finish` makes it one step to undo."""

    def __init__(self) -> None:
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self._open: dict[tuple[int, str], Change] = {}
        self._label = ""
        self._reach: Reach | None = None
        self._fresh: list[Edit] = []

    @property
    def is_open(self) -> bool:
        return bool(self._open)

    def change(self, label: str, target: Target, names: Sequence[str], action: Callable[[], object]) -> None:
        """Runs an action that sets these attributes of a node or component, and notes what it did."""
        if is_gone(target):
            raise Refusal(f"{name_of(node_of(target))} is no longer in the scene")
        before = {name: read(target, name) for name in names}
        poses = names[0] in (PLACE, *POSE) and isinstance(target, Transform)
        if poses and (not self._open or self._reach is None or self._reach.node is not target):
            self._reach = Reach(node_of(target))

        def act() -> None:
            action()
            if poses and self._reach is not None:
                self._reach.check()
            else:
                check_setting(target, names[0])

        _write_all(((target, name, value) for name, value in before.items()), act)
        self._label = label
        for name in names:
            first = self._open.get((id(target), name))
            start = before[name] if first is None else first.before
            self._open[id(target), name] = Change(target, name, start, read(target, name))

    def set(self, target: Target, name: str, value: Any = None, action: Callable[[], object] | None = None) -> None:
        """Sets an attribute to a value, or has an action do it."""
        label = f"change to {printable(name.replace(MATERIAL, 'material.'))} of {name_of(node_of(target))}"
        self.change(label, target, [name], action or (lambda: write(target, name, value)))

    def reparent(self, node: Transform, parent: Transform | None, keep_world_pose: bool) -> bool:
        """Says whether the node's shape changed on the way, since local values can neither hold nor cancel shear."""
        if parent is not None and scene_of(parent) is not scene_of(node):
            raise Refusal(f"{name_of(parent)} is no longer in the scene")
        if parent is not None and parent.is_child_of(node):
            raise Refusal(f"{name_of(node)} cannot go below itself")
        world, scale = np.asarray(node.local_to_world_matrix), np.asarray(node.lossy_scale)
        slack = 1e-6 * np.abs(world[:3, :3]).max()

        def move() -> None:
            node.set_parent(parent, keep_world_pose)
            if keep_world_pose and parent is not None:
                stays = np.allclose(node.position, world[:3, 3], rtol=1e-6, atol=1e-6)
                if not (stays and np.allclose(node.lossy_scale, scale, rtol=0, atol=slack)):
                    raise Refusal(f"{name_of(node)} cannot keep its world pose below {name_of(parent)}, which is flat")

        self.change(f"new parent of {name_of(node)}", node, [PLACE, *POSE], move)
        self.finish()
        return keep_world_pose and not np.allclose(
            np.asarray(node.local_to_world_matrix)[:3, :3], world[:3, :3], 0, slack
        )

    def hold(self) -> None:
        """After a step: puts back what the open edit has set, whatever scripts, clips or physics did."""
        with contextlib.suppress(Refusal):
            _write_all((each.target, each.name, each.after) for each in self._live(self._open.values()))
        for change in self._live(self._open.values()):
            if change.name in POSE and isinstance(change.target, Transform):
                _stop_bodies(change.target)

    def finish(self) -> None:
        changes = [each for each in self._live(self._open.values()) if not same(each.before, each.after)]
        self._open, self._reach = {}, None
        if changes:
            self.done.append(Edit(self._label, changes))
            self.undone.clear()
            self._fresh.append(self.done[-1])

    def take_fresh(self) -> list[Edit]:
        """The edits made, or redone, since this was last called."""
        fresh, self._fresh = self._fresh, []
        return fresh

    def forget(self) -> None:
        self._open = {}

    def cancel(self) -> None:
        changes, self._open = self._live(self._open.values()), {}
        with contextlib.suppress(Refusal):
            _write_all((each.target, each.name, each.before) for each in changes)

    def undo(self) -> str:
        """Returns the edit's label. One that can no longer be undone is forgotten."""
        return self._replay(self.done, self.undone, "undo")

    def redo(self) -> str:
        label = self._replay(self.undone, self.done, "redo")
        self._fresh.append(self.done[-1])
        return label

    def _replay(self, source: list[Edit], destination: list[Edit], verb: str) -> str:
        while source and not self._live(source[-1].changes):
            source.pop()
        if not source:
            raise Refusal(f"There is nothing to {verb}")
        edit = source.pop()
        try:
            _write_all((each.target, each.name, each.before if verb == "undo" else each.after) for each in edit.changes)
        except Refusal as refusal:
            raise Refusal(f"Cannot {verb} the {edit.label}: {refusal}") from None
        destination.append(edit)
        return edit.label

    @staticmethod
    def _live(changes: Iterable[Change]) -> list[Change]:
        return [each for each in changes if not is_gone(each.target)]
