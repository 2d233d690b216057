"""Posing the target as the source is posed, for all frames at once.

A "turn" is how a bone has rotated from its rest, in the rig's upright space. Turns do not depend on a bone's own
axes, nor on which node is its parent, so they are worked out first; local values come last.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise, permutations, product
from typing import Any

import numpy as np

from engine.animation.retargeting._geometry import IDENTITY, UP, apply, length, mean_turn, swing, undo, unit
from engine.animation.retargeting._humanoid import LIMBS, SIDES, Body, Role
from engine.animation.retargeting._names import FINGERS
from engine.animation.retargeting._rest import Rest
from engine.animation.retargeting._sampling import Sampled, changes
from engine.animation.retargeting._stance import Stance
from engine.animation.retargeting.matching import Matching
from engine.math.types import Floats


def _own_motion(rig: Rest) -> Sampled | None:
    """A bare skeleton's first clip, in case its rest pose is not a pose at all."""
    clips = (clip for _, animator in rig.animators() for clip in animator.clips.values())
    clip = None if rig.shapes else next(clips, None)
    return None if clip is None else Sampled(clip, rig)


class Transfer:
    def __init__(self, match: Matching, motion: Sampled) -> None:
        self._match, self._motion, self._leaders = match, motion, dict(match.leaders)
        source, target = self._source, self._target = match.source, match.target
        self._settle_roots()
        self._stances: tuple[Stance, Stance] | None = None
        if match.humanoid:
            self._stances = Stance(match.bodies[0], motion), Stance(match.bodies[1], _own_motion(target))
        else:
            self._face_alike()
        self._from, self._to = source.place(source.local), target.place(target.local)
        self._moved = source.place(motion.local)
        self._to_t = [stance.to_t for stance in self._stances or ()] or [
            [IDENTITY] * len(rig.nodes) for rig in (source, target)
        ]
        self._axes, self._rest_axes = source.axes(motion.local), source.axes(source.local)
        self._holders = match.bodies[1].holders() if match.humanoid else {}
        self._parts = set(match.bodies[1].meanings()) if match.humanoid else set()
        self._ends = self._find_ends()
        self._turns = self._find_turns()
        self._size = self._size_ratio()
        self._places: dict[int, Floats] = {}
        self._find_places()

    def _settle_roots(self) -> None:
        """A root is where its rig stands, and is left alone, unless it is one of the bones."""
        is_bone = [self._match.humanoid and body.get("hip") == 0 for body in self._match.bodies]
        if self._leaders.get(0) == 0 and not any(is_bone) and 0 not in self._motion.tracks:
            del self._leaders[0]
        if not is_bone[0] and 0 not in self._leaders.values():  # a clip that moves the root overrules where it stood
            if self._motion.sets(0, "position"):
                self._source.local.positions[0] = np.zeros(3)
            if self._motion.sets(0, "rotation"):
                self._source.local.rotations[0] = IDENTITY
        self._source.keep_root_pose(is_bone[0])
        self._target.keep_root_pose(is_bone[1])

    def _face_alike(self) -> None:
        """With no left and right to go by, rigs that branch are turned by right angles if that fits much better."""
        rows, leaders = list(self._leaders), list(self._leaders.values())
        below = [self._driven_above(row) for row in rows]
        if not any(below.count(row) > 1 for row in set(below) - {None}):
            return
        shapes = []
        for rig, chosen in ((self._source, leaders), (self._target, rows)):
            points = np.array(rig.place(rig.local).points)[chosen]
            shapes.append(unit((points - points.mean(axis=0)).ravel()).reshape(-1, 3))
        turns = [
            IDENTITY[list(order)] * signs for order in permutations(range(3)) for signs in product((1, -1), repeat=3)
        ]
        misfits: list[Any] = [
            np.linalg.norm(shapes[0] - shapes[1] @ turn.T) if np.linalg.det(turn) > 0 else 9 for turn in turns
        ]
        if min(misfits) < 0.5 * misfits[0]:
            self._target.turn_space(turns[int(np.argmin(misfits))])

    def _driven_above(self, row: int) -> int | None:
        row = self._target.parents[row]
        while row >= 0 and row not in self._leaders:
            row = self._target.parents[row]
        return row if row >= 0 else None

    def _find_ends(self) -> dict[int, tuple[int | None, int | None]]:
        """For each bone that is to point just as its leader does, the joints at the far ends of the two.

        Spines, collar bones, hands and feet are not among them: their slopes at rest are the character's shape.
        """
        ends: dict[int, tuple[int | None, int | None]] = {}
        theirs, ours = self._match.bodies
        for side, limb, place in product(SIDES if self._match.humanoid else (), LIMBS, (0, 1)):
            row = ours.get(limb[place], side)
            if row in self._leaders and self._leaders[row] == theirs.get(limb[place], side):
                pair = theirs.end_of(side, limb, place), ours.end_of(side, limb, place)
                if place == 0 and None in pair:  # one of them has no knee or elbow, and goes by the whole limb
                    whole = theirs.end_of(side, limb, 1), ours.end_of(side, limb, 1)
                    pair = (whole[0], whole[1]) if pair[1] is None else (whole[0], pair[1])
                ends[row] = pair
        if self._match.humanoid:
            for role in product(SIDES, FINGERS[1:]):
                for row, end in pairwise(ours.chains.get(role, ())):
                    if row in self._leaders and end in self._leaders:
                        ends[row] = self._leaders[end], end
        below: dict[int | None, list[int]] = {}
        for row in self._leaders:
            below.setdefault(self._driven_above(row), []).append(row)
        for row, leader in self._leaders.items():
            next_ones = [each for each in below.get(row, ()) if self._source.holds(leader, self._leaders[each])]
            next_ones = [each for each in next_ones if self._target.is_bone(each)] or next_ones
            turns = self._motion.sets(leader, "rotation") or row in self._target.weighted
            is_joint = turns or not (self._target.labels[row].is_wrapper or self._driven_above(row) is None)
            if row not in self._parts and row != ours.get("base") and len(next_ones) == 1 and is_joint:
                end = next_ones[0]
                if end not in self._parts and not self._slides(self._leaders[end]):
                    ends[row] = self._leaders[end], end
        return ends

    def _slides(self, leader: int) -> bool:
        """Whether the clip moves a bone from where it rests on its parent."""
        offsets = self._motion.local.positions[leader] - self._source.local.positions[leader]
        return bool(np.max(length(offsets)) > 1e-4 * length(self._source.local.positions[leader]))

    def _lead(self, leader: int) -> Floats:
        """A source bone's turn from the T."""
        result: Floats = self._axes[leader] @ undo(self._to_t[0][leader] @ self._rest_axes[leader])
        return result

    def _spread(self, role: Role) -> Iterator[tuple[int, Floats]]:
        """Each bone takes the mean turn of the stretch of the source's chain that lies alongside it."""
        theirs, ours = self._match.bodies
        rows, leaders = ours.chains[role], theirs.chains.get(role)
        if leaders is None:  # a neck, on a source that has none
            chest = [theirs.get("hip"), *theirs.chains.get(("", "spine"), ())][-1]
            ends = [self._lead(row) for row in (chest, theirs.get("head")) if row is not None]
            for row, share in zip(rows, np.linspace(0, 1, len(rows) + 2)[1:], strict=False):
                yield row, mean_turn(ends, (1 - share, share)[: len(ends)])
            return
        turns = [self._lead(leader) for leader in leaders]
        marks = _marks(theirs, role, self._from.points)
        for row, (low, high) in zip(rows, pairwise(_marks(ours, role, self._to.points)), strict=True):
            mean = mean_turn(turns, np.maximum(np.minimum(marks[1:], high) - np.maximum(marks[:-1], low), 0))
            if role[1] == "spine" and row == rows[-1]:  # the shoulders need the whole twist
                mean = turns[-1] if len(rows) > 1 else swing(turns[-1] @ UP, mean @ UP) @ turns[-1]
            yield row, mean

    def _pointing(self, which: int, row: int, end: int | None) -> Floats | None:
        """Where a bone of the source (0) or the target (1) points at rest."""
        rig, placed = ((self._source, self._from), (self._target, self._to))[which]
        if end is not None:
            result: Floats = placed.points[end] - placed.points[row]
            return result
        reach = rig.reach(row)
        return None if reach is None else placed.linear[row] @ reach

    def _find_turns(self) -> list[Floats]:
        target, leaders = self._target, self._leaders
        spread = {row: turn for role in self._match.spread for row, turn in self._spread(role)}
        turns, fits = ([IDENTITY] * (len(target.nodes) + 1) for _ in range(2))
        for row, parent in enumerate(target.parents):
            turns[row], fits[row] = turns[parent], fits[parent]
            if row not in leaders:
                continue
            leader, (their_end, end) = leaders[row], self._ends.get(row, (None, None))
            theirs, ours = self._pointing(0, leader, their_end), self._pointing(1, row, end)
            aims = (
                row in self._ends and theirs is not None and length(theirs) > 1e-6 * length(self._from.points[leader])
            )
            if aims and theirs is not None and ours is not None:  # what the T has not made alike
                fits[row] = swing(fits[row] @ self._to_t[1][row] @ ours, self._to_t[0][leader] @ theirs) @ fits[row]
            given = row in self._match.given and not any(
                leader in self._match.bodies[0].chains.get(role, ()) for role in self._match.spread
            )
            lead = spread[row] if row in spread and not given else self._lead(leader)
            turns[row] = lead @ fits[row] @ self._to_t[1][row]
        for row, (their_end, end) in sorted(self._ends.items()):
            if their_end is not None:
                self._aim(turns, row, end, self._moved.points[their_end] - self._moved.points[leaders[row]])
        for row, parent in enumerate(target.parents):
            turns[row] = turns[row if row in leaders else parent]
        return turns

    def _aim(self, turns: list[Floats], row: int, end: int | None, goal: Floats) -> None:
        """Makes up for joints that slide and twist bones that bend, on either rig."""
        inside = end is not None and self._target.holds(row, end)
        line = [row]
        if inside and end is not None:
            line = [each for each in self._target.line(end) if each >= row]
            pointing = sum(apply(turns[a], self._to.points[b] - self._to.points[a]) for a, b in pairwise(line))
            line.pop()
        elif (rest := self._pointing(1, row, end)) is not None:
            pointing = apply(turns[row], rest)
        else:
            return
        sure = length(goal) > 1e-6 * length(self._moved.points[self._leaders[row]])
        correction = swing(pointing, goal * np.asarray(sure)[..., None])
        for each in line:
            turns[each] = correction @ turns[each]

    def _size_ratio(self) -> float:
        """Strides go by the length of the legs; without legs, by that of all the bones in common."""
        legs = [stance.leg_length() for stance in self._stances or ()]
        if legs and all(legs):
            return legs[1] / legs[0]
        links = [(above, row) for row in self._leaders if (above := self._driven_above(row)) is not None]
        links = [(above, row) for above, row in links if not self._target.labels[above].is_wrapper] or links
        ours = sum(length(self._to.points[a] - self._to.points[b]) for a, b in links)
        theirs = sum(
            length(self._from.points[self._leaders[a]] - self._from.points[self._leaders[b]]) for a, b in links
        )
        return float(ours / theirs) if ours and theirs else 1.0

    def _carried(self, row: int, holder: int) -> Floats:
        """Where a node is if it keeps its rest offset from another, which is followed up to one that is placed."""
        offset = apply(self._turns[holder], self._to.points[row] - self._to.points[holder])
        while holder >= 0 and holder not in self._places:
            row, holder = holder, self._target.parents[holder]
            offset = offset + apply(self._turns[holder], self._to.points[row] - self._to.points[holder])
        result: Floats = offset + (self._places[holder] if holder >= 0 else self._to.points[-1])
        return result

    def _find_places(self) -> None:
        """Only bones that leave their rest offsets from their parents are placed."""
        target, ours = self._target, self._match.bodies[1]
        hips = ours.get("hip")
        joined = set()
        if self._stances is not None and hips is not None and hips in self._leaders:
            top = ours.roles.get(("", "base"), hips)
            self._places[top] = self._to.points[top]
            for row, holder in self._holders.items():
                if not target.holds(holder, row) and not (holder == hips and target.holds(top, row)):
                    self._places[row] = self._carried(row, holder)
            shift = self._shift(hips, *self._stances)
            self._places = {row: place + shift for row, place in self._places.items()}
            joined = {top, *self._holders, hips}
        for row, leader in sorted(self._leaders.items()):
            if row in joined:
                continue
            if self._driven_above(row) is None:
                self._places[row] = self._to.points[row] + self._size * (
                    self._moved.points[leader] - self._from.points[leader]
                )
            elif row not in self._parts and self._slides(leader):
                offset = self._motion.local.positions[leader] - self._source.local.positions[leader]
                slide = apply(self._moved.linear[self._source.parents[leader]], offset)
                self._places[row] = self._carried(row, target.parents[row]) + self._size * slide

    def _shift(self, hips: int, source: Stance, target: Stance) -> Floats:
        """How far the whole body is to move, so that its hips travel as the source's do and its feet keep the floor."""

        def now(row: int) -> Floats:
            return self._places[row] if row in self._places else self._carried(row, self._target.parents[row])

        theirs, ours = self._match.bodies
        has_legs = len(theirs.both("thigh")) == len(ours.both("thigh")) == 2
        leaders, rows = (theirs.both("thigh"), ours.both("thigh")) if has_legs else ([self._leaders[hips]], [hips])
        theirs_now = sum(self._moved.points[leader] for leader in leaders) / len(leaders)
        ours_now = sum(now(row) for row in rows) / len(rows)
        shift: Floats = target.home(rows) + self._size * (theirs_now - source.home(leaders)) - ours_now
        stands = [stance.has_facing and stance.leg_length() > 0 and bool(stance.ankles) for stance in (source, target)]
        if all(stands):
            shift = shift * (1 - UP) + np.asarray(self._rise(source, target, now))[..., None] * UP
        elif stands[0]:  # a capture's hips rest at the origin, and would lift the target by their height
            shift = shift + self._size * (source.home(source.ankles)[1] - source.ankle_level()) * UP
        return shift

    def _rise(self, source: Stance, target: Stance, now: Callable[[int], Floats]) -> Any:
        """The lift that gives the lower foot the source's clearance, and keeps a fallen body above the floor."""
        moved = self._moved.points.__getitem__
        clearance = source.clearance(moved, bool(self._match.bodies[1].both("toe")))
        rise = self._size * clearance - target.clearance(now, True)
        if not (source.is_on_a_floor() and target.is_on_a_floor()):
            return rise
        # An ankle can drop by its own height when the foot lies on its side, and that does not go by the legs' length.
        theirs, ours = source.ankle_level(), target.ankle_level()
        rise = rise + np.clip(-clearance / theirs, 0, 1) * max(self._size * theirs - ours, 0)
        return np.maximum(rise, self._size * np.minimum(source.lowest(moved), 0) - target.lowest(now))

    def local_values(self) -> Iterator[tuple[int, str, Floats, bool]]:
        """Each driven row and property, with its values, and whether they are wanted even if they stay at rest."""
        target, axes = self._target, self._target.axes(self._target.local)
        for row, parent in enumerate(target.parents):
            leader = self._leaders.get(row, -1)
            if row in self._places:
                origin = self._places.get(parent)
                if origin is None:
                    origin = self._to.points[-1] if parent < 0 else self._carried(parent, target.parents[parent])
                into = np.linalg.pinv(self._to.linear[parent]) @ undo(self._turns[parent])
                keyed = any(map(changes, self._motion.sets(leader, "position")))
                yield row, "position", apply(into, self._places[row] - origin), keyed
            if row in self._leaders:
                turn = undo(axes[parent]) @ undo(self._turns[parent]) @ self._turns[row] @ axes[parent]
                yield row, "rotation", turn @ target.local.rotations[row], bool(self._motion.sets(leader, "rotation"))


def _marks(body: Body, role: Role, points: Any) -> Floats:
    """How far along a chain each bone starts, from 0 to the 1 where the last ends."""
    rows = body.chains[role]
    after = [*(body.chains.get(("", "neck"), ()) if role[1] == "spine" else ()), body.get("head")][0]
    spans = length(np.diff([points[row] for row in (*rows, rows[-1] if after is None else after)], axis=0))
    if after is None:
        spans[-1] = spans.mean()
    spans = spans + 0.02 * (spans.sum() or 1)  # a bone of no length still has its say
    return np.concatenate([[0], np.cumsum(spans) / spans.sum()])
