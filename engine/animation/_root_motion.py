"""Splits a clip into its travel over the ground, which moves the node, and a pose that stays in place."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from engine.animation._mixer import PROPERTIES, Curve, Part
from engine.animation._playback import Playback
from engine.animation._rig import Rig
from engine.animation.clip import AnimationClip, Track, WrapMode
from engine.animation.paths import find_bones
from engine.collision import CharacterController
from engine.math import Matrix4x4, Pose, Quaternion, Vector3
from engine.physics import Rigidbody
from engine.physics.driving import drive
from engine.transform import Transform

_POSE = ("position", "rotation", "scale")
_LEAST_TURN = 10.0  # degrees; less is a capture's drift, which would bend a straight walk into a circle


class _Computed(Curve):
    def __init__(self, value_at: Callable[[float], Any]) -> None:
        self.value_at = value_at

    def sample(self, time: float) -> Any:
        return (*self.value_at(time), 0.0)[:4]


def _varies(track: Track | None) -> bool:
    if track is None:
        return False
    slopes = 0 if track.out_tangents is None else abs(track.out_tangents).max()
    return bool(np.ptp(track.values, axis=0).max() + slopes > 1e-5 * max(abs(track.values).max(), 1e-3))


def _yaw(turn: Quaternion) -> float:
    """The part of a turn that is about the vertical, in degrees from -180 to 180."""
    return math.remainder(math.degrees(2 * math.atan2(turn.y, turn.w)), 360)


def _chain(root: Transform, node: Any) -> list[Transform]:
    """From just below the root down to a node."""
    chain = []
    while node is not None and node is not root:
        chain.append(node)
        node = node.parent
    return chain[::-1]


class Travel:
    """One clip's track over the ground, in the space of the animator's node."""

    def __init__(self, root: Transform, clip: AnimationClip, rig: Rig) -> None:
        self._root, self._duration = root, clip.duration
        pairs = [(node, track) for track, node in zip(clip.tracks, rig.nodes(root, clip), strict=True) if node]
        self._tracks = {(id(node), track._drives): track for node, track in pairs}
        moving = (node for node, track in pairs if track._drives in _POSE[:2] and _varies(track))
        self._moving = list({id(node): node for node in moving}.values())
        self._rests: dict[tuple[int, int], Any] = {
            (id(slot.node), slot.field): slot.rest for slot in rig.slots if slot.driven
        }

    def _shifts(self, node: Transform) -> bool:
        return _varies(self._tracks.get((id(node), "position")))

    def find_bone(self) -> Transform | None:
        """The highest that shifts, or else turns, and carries most of the rest with it."""
        chains = [_chain(self._root, node) for node in self._moving]
        for node in sorted(self._moving, key=lambda node: (not self._shifts(node), len(_chain(self._root, node)))):
            carried = sum(node is self._root or any(each is node for each in chain) for chain in chains)
            is_trunk = 2 * sum(1 for _ in node.walk()) >= sum(1 for _ in self._root.walk()) - 1
            if is_trunk or (self._shifts(node) and 2 * carried >= len(chains)):
                return node
        return None

    def follow(self, bone: Transform, turns: bool) -> None:
        self._own = bone is self._root  # the clip moves the animator's own node, so all of that is root motion
        self._bones = [bone] if self._own else _chain(self._root, bone)
        self._first = self._locals(self._bones, 0.0)
        self._net_turn = _yaw(self._turn_at(self._duration))
        self._turns = turns and (self._own or abs(self._net_turn) > _LEAST_TURN)
        # Upside down there is no telling which way he faces, so a clip that tumbles turns the node evenly.
        moments = np.linspace(0, self._duration, 64 if self._turns else 0).tolist()
        self._tumbles = any((self._turn_at(time) * Vector3.up).y < -0.5 for time in moments)
        self._pivot = Vector3.zero if self._own else self._find_pivot(bone)
        # The bone stays where the clip starts it, unless that is far off, as in a capture made across a room.
        start, rest = (self._footing(self._locals(self._bones, time)) for time in (0.0, None))
        size = max(self._root.inverse_transform_vector(each.position - bone.position).magnitude for each in bone.walk())
        self._anchor = start if Vector3.distance(start, rest) <= size / 2 else rest
        self._lap = self._ground(self._duration) * self._ground(0.0).inverse

    def _find_pivot(self, bone: Transform) -> Vector3:
        """The point of the bone to follow. One on the floor that tilts with the hips swings below them, so not that."""
        moving = (_chain(bone, node) for node in self._moving if node is not bone and node.is_child_of(bone))
        limbs = {id(chain[0]): chain[0] for chain in moving}.values()
        if not limbs:
            return Vector3.zero
        middle = sum((self._local(limb, "position", None) for limb in limbs), Vector3.zero) / len(limbs)
        rest = self._locals(self._bones, None)
        if abs(rest.get_position().y) >= rest.multiply_vector(middle).y / 4:
            return Vector3.zero
        return middle

    def _footing(self, bone: Matrix4x4) -> Vector3:
        return bone.multiply_point(self._pivot).replace(y=0)

    def _local(self, node: Transform, name: str, time: float | None) -> Any:
        """At a time in the clip, or with None at rest."""
        track, rest = self._tracks.get((id(node), name)), self._rests.get((id(node), PROPERTIES.index(name)))
        if track is not None and time is not None:
            return track.sample(time)
        if self._own:  # what the clip leaves alone is where the node is, and no part of the motion
            return Quaternion.identity if name == "rotation" else Vector3.zero
        if rest is None:
            rest = self._rests.setdefault((id(node), PROPERTIES.index(name)), tuple(getattr(node, f"local_{name}")))
        return Quaternion(rest) if name == "rotation" else Vector3(rest[:3])

    def _locals(self, chain: list[Transform], time: float | None) -> Matrix4x4:
        matrix = Matrix4x4.identity
        for node in chain:
            position, rotation, scale = (self._local(node, name, time) for name in _POSE)
            matrix *= Matrix4x4.trs(position, rotation, Vector3.one if self._own else scale)
        return matrix

    def _turn_at(self, time: float) -> Quaternion:
        return self._locals(self._bones, time).rotation * self._first.rotation.inverse

    def _ground(self, time: float) -> Pose:
        """Where the node must be for the bone to stay over its anchor."""
        bone = self._locals(self._bones, time)
        if self._own:
            return Pose(bone.get_position(), (bone if self._turns else self._first).rotation)
        turn = Quaternion.identity
        if self._turns:
            yaw = self._net_turn * time / self._duration if self._tumbles else _yaw(self._turn_at(time))
            turn = Quaternion.euler(0, yaw, 0)
        return Pose(self._footing(bone) - turn * self._anchor, turn)

    def between(self, start: float, end: float, wrap: WrapMode) -> tuple[Vector3, Quaternion]:
        """The world offset and local turn from one elapsed time to another, with any laps in between."""
        length, step = self._duration, self._ground(wrap.fold(end, self._duration))
        if wrap is WrapMode.LOOP and length and (laps := end // length - start // length):
            step = Pose.exp(np.array(self._lap.log()) * laps) * step
        step = self._ground(wrap.fold(start, length)).inverse * step
        root, offset = self._root, step.position
        if not self._own:
            return root.transform_vector(offset), step.rotation
        offset = root.local_rotation * offset
        return offset if root.parent is None else root.parent.transform_vector(offset), step.rotation

    def in_place(self, parts: list[Part], rig: Rig) -> list[Part]:
        """The clip's parts, with the travel taken out of the bone and of any that travel beside it."""
        taken = _POSE[:2] if self._turns else _POSE[:1]
        if self._own:
            fields = [PROPERTIES.index(name) for name in taken]
            return [part for part in parts if part.slot.node is not self._root or part.slot.field not in fields]
        tops = {id(self._bones[-1]): self._bones}
        for chain in (_chain(self._root, node) for node in self._moving if self._shifts(node)):
            if chain and not any(id(node) in tops or self._shifts(node) for node in chain[:-1]):
                tops.setdefault(id(chain[-1]), chain)
        for node in self._bones[:-1]:  # the highest of them takes those below with it
            if id(node) in tops:
                del tops[id(self._bones[-1])]
                break
        for *above, node in tops.values():
            for name in taken:
                slot = rig.slot(node, name, 3)
                parts = [part for part in parts if part.slot is not slot]
                parts.append(Part(self._held_back(above, node, name), slot, slot.rest))
        return parts

    def _held_back(self, above: list[Transform], node: Transform, name: str) -> Curve:
        def value_at(time: float) -> Any:
            parent, value = self._locals(above, time), self._local(node, name, time)
            if parent.determinant == 0:
                return value
            undo = parent.inverse * self._ground(time).inverse.to_matrix() * parent
            return undo.multiply_point(value) if name == "position" else undo.rotation * value

        return _Computed(value_at)


class RootMotion:
    def __init__(self, bone: Any, turns: bool) -> None:
        self.bone, self.turns = bone, turns
        self._travels: dict[AnimationClip, Travel | None] = {}

    def travel(self, root: Transform, clip: AnimationClip, rig: Rig) -> Travel | None:
        if clip not in self._travels:
            travel = Travel(root, clip, rig)
            bone = travel.find_bone() if self.bone is True else find_bones(root, self.bone, "root_motion")[0]
            if bone is not None:
                travel.follow(bone, self.turns)
            self._travels[clip] = None if bone is None else travel
        return self._travels[clip]

    def step(
        self, root: Transform, rig: Rig, playbacks: list[Playback], starts: list[tuple[float, float]]
    ) -> tuple[Vector3, Quaternion] | None:
        """The world offset and turn since `starts`, which are (elapsed, weight). None if no clip has moved on."""
        offset, spin, total, moved = Vector3.zero, Vector3.zero, 0.0, False
        for playback, (start, weight) in zip(playbacks, starts, strict=True):
            total += weight
            if weight and start != playback.elapsed and playback.clip.tracks:
                moved, travel = True, self.travel(root, playback.clip, rig)
                if travel is not None:
                    shift, turn = travel.between(start, playback.elapsed, playback.wrap)
                    offset, spin = offset + shift * weight, spin + turn.to_rotation_vector() * weight
        if not moved:
            return None
        axes = root.local_to_world_matrix
        spin = axes.multiply_vector(spin).normalized * math.copysign(spin.magnitude, axes.determinant)
        return offset / max(total, 1), Quaternion.from_rotation_vector(spin / max(total, 1))


def carry(node: Any, offset: Vector3, turn: Quaternion, dt: float) -> None:
    """Moves the node, or the controller or free body that it is the model of."""
    mover, controller = node, None
    while mover is not None and controller is None:
        controller = next((each for each in mover.get_components(CharacterController) if each._live_in), None)
        mover = mover.parent
    bodies = (body for each in (node, node.parent) if each is not None for body in each.get_components(Rigidbody))
    body = next((each for each in bodies if each._live_in and not each.is_kinematic), None)
    mover = controller.node if controller is not None else body.node if body is not None else node
    if controller is not None:
        if offset.sqr_magnitude:
            controller.move(offset)
    elif body is not None:
        drive(body, offset / dt)
    elif offset.sqr_magnitude:
        mover.position += offset
    if turn.x or turn.y or turn.z:
        mover.rotation = turn * mover.rotation
