"""Standing a rig up: facing +Z with +Y up, arms out, palms down and legs straight.

Two rigs in that T look alike whatever their own rest poses and axes, so a turn from it means the same on both.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from engine.animation.retargeting._geometry import (
    FORWARD,
    IDENTITY,
    RIGHT,
    UP,
    degrees_between,
    flattened,
    length,
    nearest_axis,
    swing,
    undo,
    unit,
)
from engine.animation.retargeting._humanoid import LIMBS, SIDES, Body
from engine.animation.retargeting._rest import Locals
from engine.animation.retargeting._sampling import Sampled
from engine.math.types import Floats

_NEARLY_UPRIGHT = 12  # degrees
_ON_THE_FLOOR = 0.2  # of a leg's length


def _mean(points: Any, rows: list[int]) -> Any:
    return sum(points[row] for row in rows) / len(rows)


def _least(values: Iterable[Any]) -> Any:
    return np.min(np.broadcast_arrays(*values), axis=0)


def _frame(right: Floats, up: Floats) -> Floats:
    """The turn that brings these directions to +X and +Y."""
    right = unit(flattened(right, up))
    return np.array([right, up, np.cross(right, up)])


class Stance:
    """It turns the rig's space so that the body is upright in it. `to_t` takes each node's rest axes to the T's."""

    def __init__(self, body: Body, motion: Sampled | None) -> None:
        self._body, self._rig, self._motion = body, body.rig, motion
        rig = body.rig
        self.thighs, self.ankles = body.both("thigh"), body.both("foot")
        self._on_all_fours = self._from_clip = False
        self._lean = IDENTITY  # what the reference pose needs as a whole, once the space is turned
        self._reference = rig.bound() or rig.local
        points = rig.place(self._reference).points
        self.has_facing = length(self._across(points)) > 0 and length(self._rising(points)) > 0
        if motion is not None and self.thighs and not self._is_a_pose(points):
            self._reference, self._from_clip = motion.frame(self._straightest(motion)), True
            points = rig.place(self._reference).points
            self.has_facing = length(self._across(points)) > 0 and length(self._rising(points)) > 0
        self.has_facing &= 20 < degrees_between(self._across(points), self._rising(points)) < 160
        if self.has_facing:
            self._turn_upright(points)
        self._points = [self._lean @ point for point in rig.place(self._reference).points]
        self._axes = [self._lean @ axes for axes in rig.axes(self._reference)]
        turns = self._straighten() if self.has_facing else {}
        self._turns = inherited = [IDENTITY] * (len(rig.nodes) + 1)
        for row, parent in enumerate(rig.parents):
            inherited[row] = turns.get(row, inherited[parent])
        rest = rig.axes(rig.local)
        self.to_t = [inherited[row] @ self._axes[row] @ undo(rest[row]) for row in range(len(rig.nodes))]

    def _across(self, points: Any) -> Any:
        """From the body's left to its right."""
        pairs = [rows for rows in (self.thighs, self._body.both("upper arm")) if len(rows) == 2]
        return sum((points[right] - points[left] for left, right in pairs), np.zeros(3))

    def _legs(self, points: Any) -> Any:
        """Up the legs."""
        ends = self.ankles or self._body.both("shin")
        return _mean(points, self.thighs) - _mean(points, ends) if self.thighs and ends else np.zeros(3)

    def _back(self, points: Any) -> Any:
        """Up the back."""
        body = self._body
        trunk = [body.get("hip"), *body.chains.get(("", "spine"), ()), *body.chains.get(("", "neck"), ())]
        rows = [row for row in (*trunk, body.get("head")) if row is not None]
        top, bottom = body.both("upper arm") or rows[-1:], self.thighs or rows[:1]
        return _mean(points, top) - _mean(points, bottom) if top and bottom else np.zeros(3)

    def _rising(self, points: Any) -> Any:
        return self._legs(points) + self._back(points)

    def _is_a_pose(self, points: Any) -> bool:
        """In some captures, zero angles lay every bone along one axis, and only the frames show a body."""
        body, legs = self._body, self._legs(points)
        shins = body.both("shin")
        if len(self.thighs) < 2 or len(shins) < 2:
            return True
        left, right = (points[shin] - points[thigh] for shin, thigh in zip(shins, self.thighs, strict=True))
        hips = points[self.thighs[1]] - points[self.thighs[0]]
        return bool(
            length(legs) > 0
            and degrees_between(left, right) < 100
            and degrees_between(legs, self._back(points)) < 125
            and (length(hips) == 0 or 45 < degrees_between(legs, hips) < 135)
        )

    def _straightest(self, motion: Sampled) -> int:
        points, body = self._rig.place(motion.local).points, self._body
        up = nearest_axis(np.atleast_2d(unit(self._rising(points))).mean(axis=0))
        score = 2 * unit(self._back(points)) @ up + np.zeros(len(motion.times))
        for side in SIDES:
            joints = [row for part in LIMBS[1] if (row := body.get(part, side)) is not None]
            score += sum(unit(points[a] - points[b]) @ up for a, b in pairwise(joints))
        return int(score.argmax())

    def _turn_upright(self, points: Any) -> None:
        legs, back, right = self._legs(points), self._back(points), self._across(points)
        up = unit(legs + back)
        self._on_all_fours = length(legs) > 0 and degrees_between(legs, back) > 55
        if self._on_all_fours:
            up = UP if degrees_between(legs, UP) < 60 else nearest_axis(legs)
        elif not self._from_clip:
            axis = nearest_axis(up)
            leans = [degrees_between(each, axis) for each in (up, legs, back) if length(each) > 0]
            up = axis if min(leans) < _NEARLY_UPRIGHT else up
        if not 10 < degrees_between(right, up) < 170:
            up = unit(legs + back)
        own = _frame(right, up)
        if self._is_mirrored(points, own[2]):
            own[2] *= -1
        world_up = nearest_axis(up) if self._from_clip else self._up_in_clip(up)
        stage = own
        if world_up is not None:  # the capture's own axes say which way is up, and the body is stood up in them
            stage = _frame(FORWARD if world_up[0] else RIGHT, world_up)
            stage[2] *= np.sign(np.linalg.det(own))
        self._rig.turn_space(stage)
        self._lean = own @ undo(stage)

    def _is_mirrored(self, points: Any, forward: Floats) -> bool:
        """Whether its "left" is on the right, as a negative scale leaves it. Toes tell, where there are any."""
        toes = [(self._body.get("foot", side), self._body.get("toe", side)) for side in SIDES]
        ahead = sum(float(unit(points[toe] - points[foot]) @ forward) for foot, toe in toes if foot and toe)
        if abs(ahead) > 0.5 and not self._on_all_fours:
            return bool(ahead < 0)
        bone = (self.thighs or self._body.both("upper arm"))[0]
        return bool(np.linalg.det(self._rig.axes(self._reference)[self._rig.parents[bone]]) < 0)

    def _up_in_clip(self, up: Floats) -> Floats | None:
        """Some captures rest along one axis and stand along another. One that only lies down keeps to its floor."""
        if self._motion is None or self._rig.shapes or not self.ankles or not self.thighs or self._on_all_fours:
            return None
        points = self._rig.place(self._motion.local).points
        rising, feet = np.atleast_2d(unit(self._rising(points))), np.atleast_2d(_mean(points, self.ankles))
        axis, leg = nearest_axis(rising[0]), float(np.max(length(self._legs(points))))
        stands = abs(axis @ up) < 0.5 and min(float(rising[0] @ axis), float(np.median(rising @ axis))) > 0.85
        on_its_floor = abs(float(np.median(feet @ axis))) < _ON_THE_FLOOR * leg
        floors = (0, _mean(self._rig.place(self._reference).points, self.ankles) @ up)
        off_ours = all(np.abs(feet @ up - floor).max() > 0.4 * leg for floor in floors)
        return axis if stands and on_its_floor and off_ours else None

    def pointing(self, row: int, end: int | None) -> Floats | None:
        """Where a bone points in the reference pose."""
        if end is not None:
            result: Floats = self._points[end] - self._points[row]
            return result
        reach = self._rig.reach(row)
        return None if reach is None else self._axes[row] @ (reach * np.abs(self._rig.local.scales[row]))

    def _straighten(self) -> dict[int, Floats]:
        body, turns = self._body, {}
        for side, outward in zip(SIDES, (-RIGHT, RIGHT), strict=True):
            for limb, along, bend in ((LIMBS[0], outward, FORWARD), (LIMBS[1], -UP, -FORWARD)):
                upper, lower, end = (body.get(part, side) for part in limb)
                first = None if upper is None else self.pointing(upper, end if lower is None else lower)
                if upper is None or first is None:
                    continue
                # An arm that hangs has swung to and fro from the vertical, which does not roll it.
                by_way_of = -UP if degrees_between(first, -UP) < 40 else along
                turn = turns[upper] = swing(by_way_of, along) @ swing(first, by_way_of)
                second = None if lower is None else self.pointing(lower, body.end_of(side, limb, 1))
                if lower is not None:
                    if second is not None:
                        turns[upper] = self._roll_to_hinge(turn @ second, along, bend) @ turn
                        turn = swing(turns[upper] @ second, along) @ turns[upper]
                    turns[lower] = turn
                if end is not None:
                    is_arm = limb is LIMBS[0]
                    turns[end] = self._hand(side, end, turn, along) if is_arm else self._foot(side, upper, end, turn)
        return turns

    def _roll_to_hinge(self, lower: Floats, along: Floats, bend: Floats) -> Floats:
        """A limb that is clearly bent shows its hinge, and is rolled to bend the way that elbows or knees do."""
        share, way = np.clip((degrees_between(lower, along) - 20) / 20, 0, 1), unit(flattened(lower, along))
        if self._on_all_fours or degrees_between(way, bend) > 135:  # as a bird's leg does
            return IDENTITY
        return swing(way, share * bend + (1 - share) * way)

    def _hand(self, side: str, hand: int, turn: Floats, along: Floats) -> Floats:
        """Knuckles show which way the palm faces."""
        index, pinky = (self._body.chains.get((side, finger)) for finger in ("index", "pinky"))
        if not index or not pinky:
            return turn
        first, last = self._points[index[0]], self._points[pinky[0]]
        turn = swing(turn @ ((first + last) / 2 - self._points[hand]), along) @ turn
        across = flattened(turn @ (first - last), along)
        return (swing(across, FORWARD) if degrees_between(across, FORWARD) < 170 else IDENTITY) @ turn

    def _foot(self, side: str, thigh: int, foot: int, turn: Floats) -> Floats:
        """A model stands with flat soles, whatever its legs do. A bare skeleton's feet splay along with its legs."""
        leg, toe = self._points[foot] - self._points[thigh], self._body.get("toe", side)
        if degrees_between(leg, -UP) < 35:
            turn = IDENTITY if self._rig.shapes or self._from_clip else swing(flattened(leg, FORWARD), -UP)
        if toe is None:
            return turn
        ahead = turn @ (self._points[toe] - self._points[foot])
        level = flattened(ahead, UP)
        return swing(level, FORWARD) @ turn if length(level) > 0.3 * length(ahead) and level[2] > 0 else turn

    def leg_length(self) -> float:
        body, spans = self._body, []
        for side in SIDES:
            joints = [self._points[row] for part in LIMBS[1] if (row := body.get(part, side)) is not None]
            if body.get("thigh", side) is not None and len(joints) > 1:
                has_foot = body.get("foot", side) is not None
                spans.append(length(np.diff(joints, axis=0)).sum() * (1 if has_foot else 2))
        return float(np.mean(spans or [0]))

    def _heights(self, local: Locals) -> tuple[float, float]:
        """Of the ankles, and of the lowest joint of the feet."""
        points = self._rig.place(local).points
        feet = [row for ankle in self.ankles for row in (ankle, *self._rig.below(ankle))]
        return min(points[row][1] for row in self.ankles), min(points[row][1] for row in feet)

    def ankle_level(self) -> float:
        """How high its ankles are when it stands. A capture's rest pose is seldom on the floor that its frames use."""
        near = _ON_THE_FLOOR * self.leg_length()
        poses = (self._heights(local) for local in (self._reference, self._rig.local))
        ankles, soles = min(poses, key=lambda heights: max(abs(heights[1]), near / 2))
        has_rest = not self._from_clip and np.allclose(self._lean, IDENTITY)
        if self._motion is None or (has_rest and abs(soles) < near):
            return ankles
        points = self._rig.place(self._motion.local).points
        lowest = float(np.percentile(_least(points[row][..., 1] for row in self.ankles), 10))
        if has_rest and abs(lowest - ankles) < min(np.inf if self._rig.shapes else near, abs(lowest)):
            return ankles
        return lowest if lowest < 1.5 * near else 0.4 * near  # higher than that, it is in the air throughout

    def clearance(self, place: Callable[[int], Floats], with_toes: bool) -> Any:
        """How far the lower foot is off the floor, given where each joint is."""
        heights = [place(row)[..., 1] for row in self.ankles]
        for side in SIDES if with_toes else ():
            foot, toe = self._body.get("foot", side), self._body.get("toe", side)
            if foot is not None and toe is not None:
                heights.append(place(toe)[..., 1] - (self._turns[foot] @ (self._points[toe] - self._points[foot]))[1])
        return _least(heights) - self.ankle_level()

    def is_on_a_floor(self) -> bool:
        """Whether it stands on the plane through its origin, as most do."""
        return 0 < self.ankle_level() < 0.6 * self.leg_length()

    def lowest(self, place: Callable[[int], Floats]) -> Any:
        """The height of the lowest joint that can bear the body. Long arms that reach the floor should not lift it."""
        body = self._body
        trunk = [*body.chains.get(("", "spine"), ()), *body.chains.get(("", "neck"), ()), body.get("head")]
        rows = [*self.thighs, *body.both("shin"), *self.ankles, *body.both("upper arm"), *trunk]
        return _least(place(row)[..., 1] for row in rows if row is not None)

    def home(self, rows: list[int]) -> Any:
        """The middle of some joints when the body stands where it was built."""
        hips = self._body.roles.get(("", "hip"), rows[0])
        built = self._rig.place(self._rig.local if self._from_clip else self._reference).points[hips]
        return built + _mean(self._points, rows) - self._points[hips]
