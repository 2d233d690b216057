"""Deciding which bone of one rig follows which of another."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from engine.animation.retargeting._humanoid import LIMBS, Body, Role
from engine.animation.retargeting._names import FINGERS, labels
from engine.animation.retargeting._rest import Rest
from engine.internal.checks import instance_of
from engine.internal.usage import meant
from engine.transform import Transform

BoneMap: TypeAlias = Mapping[Any, Any]  # names or nodes of the source, to those of the target or None
TRUNK = (("", "spine"), ("", "neck"))


class BoneMatch(NamedTuple):
    """`pairs` has the name of each bone of the target that is driven, with the source's bone that it follows."""

    pairs: dict[str, str]
    unmatched_source: list[str]
    unmatched_target: list[str]


def match_bones(source: Transform, target: Transform, bones: BoneMap | None = None) -> BoneMatch:
    """How `retarget` would pair two rigs' bones, and which it would leave out."""
    match = Matching(source, target, bones)
    pairs = {match.target.names[row]: match.source.names[leader] for row, leader in sorted(match.leaders.items())}
    spare = match.spare_source(), match.spare_target()
    return BoneMatch(
        pairs, [match.source.names[row] for row in spare[0]], [match.target.names[row] for row in spare[1]]
    )


def listed(rig: Rest, rows: Iterable[int], most: int = 40) -> str:
    names = list(dict.fromkeys(repr(rig.names[row][:60]) for row in rows))
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "") or "none"


def _bones(rig: Rest) -> list[int]:
    return [row for row in range(1, len(rig.nodes)) if rig.is_bone(row)] or list(range(len(rig.nodes)))


def _row(rig: Rest, bone: Any, other: Rest, which: str) -> int:
    if isinstance(bone, Transform):
        if id(bone) not in rig.rows:
            raise ValueError(f"bones has the node {bone.name!r}, which is not in the {which}, {rig.names[0]!r}")
        return rig.rows[id(bone)]
    if not isinstance(bone, str):
        raise TypeError(f"bones maps names or nodes, not {bone!r}")
    key = labels([bone])[0].key
    rows = [row for row, name in enumerate(rig.names) if name == bone]
    rows = rows or [row for row, label in enumerate(rig.labels) if label.key == key]
    rows = [row for row in rows if row and rig.is_bone(row)] or rows
    if len(rows) > 1:
        raise ValueError(f"the {which} has {len(rows)} bones named like {bone!r}; put the node itself in bones")
    if rows:
        return rows[0]
    close = meant(bone, rig.names)
    hint = f"did you mean {close!r}?" if close else f"its bones are {listed(rig, _bones(rig))}"
    if bone in other.names:
        hint = "bones maps the source's names to the target's, not the other way"
    raise ValueError(f"the {which}, {rig.names[0]!r}, has no bone named {bone!r}; {hint}")


class Matching:
    """`leaders` has the source's row for each row of the target that is driven.

    `spread` has the target's chains that share out the turns of a chain with another number of bones.
    """

    def __init__(self, source: Transform, target: Transform, bones: BoneMap | None) -> None:
        self.source = Rest(instance_of(Transform)(source, "source"))
        self.target = Rest(instance_of(Transform)(target, "target"))
        self.given, self.left_out = self._read({} if bones is None else bones)
        self.leaders: dict[int, int] = {}
        self.spread: list[Role] = []
        self._twins = self.source.parents == self.target.parents and self.source.names[1:] == self.target.names[1:]
        self._find_bodies()
        parts = [{part for _, part in body.roles} for body in self.bodies]
        self.humanoid = any(len(parts[0] & parts[1] & set(limb)) > 1 for limb in LIMBS) or (
            {"upper arm", "thigh"} <= parts[0] & parts[1]
        )
        if self.humanoid:
            self._pair_bodies()
        taken = {*self.given.values(), *self.left_out}
        shared = {row for role in self.spread for row in self.bodies[1].chains[role]}
        self.leaders = {
            row: leader
            for row, leader in self.leaders.items()
            if leader not in self.left_out and (leader not in taken or row in shared or self._is_base(row))
        }
        self.leaders |= self.given
        self._pair_names()
        shared_name = any(row and not self.target.labels[row].is_wrapper for row in self.leaders)
        if not (self.given or self._twins or shared_name):
            raise ValueError(
                f"{source.name!r} and {target.name!r} have no bone in common: the first has "
                f"{listed(self.source, _bones(self.source), 12)}, and the second has "
                f"{listed(self.target, _bones(self.target), 12)}; pair them with bones={{source's name: target's name}}"
            )

    def _is_base(self, row: int) -> bool:
        return row == self.bodies[1].get("base")

    def _read(self, bones: BoneMap) -> tuple[dict[int, int], set[int]]:
        if not isinstance(bones, Mapping):
            raise TypeError(f"bones must be a dict from the source's names to the target's, not {type(bones).__name__}")
        given: dict[int, int] = {}
        left_out = set()
        for theirs, ours in bones.items():
            leader = _row(self.source, theirs, self.target, "source")
            if ours is None:
                left_out.add(leader)
            elif given.setdefault(_row(self.target, ours, self.source, "target"), leader) != leader:
                raise ValueError(f"bones maps two of the source's bones to {getattr(ours, 'name', ours)!r}")
        return given, left_out

    def _find_bodies(self) -> None:
        """A given pair tells what a bone is when only its partner's name says so."""
        source, target = Body(self.source, {}), Body(self.target, {})
        if self.given:
            known, theirs = target.meanings(), source.meanings()
            told = {leader: known[row] for row, leader in self.given.items() if row in known and leader not in theirs}
            source = Body(self.source, told)
            theirs = source.meanings()
            target = Body(self.target, {row: theirs[leader] for row, leader in self.given.items() if leader in theirs})
        self.bodies = source, target

    def _pair_bodies(self) -> None:
        source, target = self.bodies
        self.leaders = {row: source.roles[role] for role, row in target.roles.items() if role in source.roles}
        base, hips = target.get("base"), source.get("hip")
        if base is not None and hips is not None:
            theirs = source.get("base")
            alike = theirs is not None and self.source.labels[theirs].key == self.target.labels[base].key
            self.leaders[base] = theirs if alike and theirs is not None else hips
        for role, rows in target.chains.items():
            leaders = source.chains.get(role, [])
            if role in TRUNK and len(leaders) != len(rows):
                head = source.get("head") if role[1] == "neck" else None
                leaders = leaders or ([] if head is None else [head])
                if leaders:
                    self.spread.append(role)
                    last = len(leaders) - 1
                    places = [round(last * (i + 1) / len(rows) - 0.01) for i in range(len(rows) - 1)]
                    self.leaders |= {row: leaders[place] for row, place in zip(rows, [*places, last], strict=True)}
            elif role[1] not in FINGERS or len(leaders) > 1 or len(rows) == 1:  # one joint stands for a whole mitten
                self.leaders |= dict(zip(rows, leaders, strict=False))

    def _settled(self, body: Body) -> set[int]:
        """The bones that names no longer pair: a body's parts, and whatever is above its hips, which move for it."""
        if not self.humanoid:
            return set()
        hips = body.get("hip") if all(each.get("hip") is not None for each in self.bodies) else None
        return {*body.meanings(), *([] if hips is None else body.rig.line(hips))}

    def _pair_names(self) -> None:
        keys: list[Callable[[Rest, int], Hashable]] = [
            lambda rig, row: rig.names[row],
            lambda rig, row: rig.labels[row].key,
            lambda rig, row: (
                (rig.labels[row].side, rig.labels[row].words[1:]) if rig is self.source else _whole(rig, row)
            ),
            lambda rig, row: (
                (rig.labels[row].side, rig.labels[row].words[1:]) if rig is self.target else _whole(rig, row)
            ),
        ]
        if self._twins:  # even nodes with no names can be told apart
            keys = [lambda rig, row: row]
        elif not self.humanoid:
            keys.append(lambda rig, row: (rig.labels[row].side, rig.labels[row].part or object()))
        closed = self._settled(self.bodies[0]) | self.left_out, self._settled(self.bodies[1])
        for key in keys:
            free: dict[Hashable, list[int]] = {}
            used = closed[0] | set(self.leaders.values())
            for row in range(len(self.source.nodes)):
                if row not in used and (self._twins or self.source.names[row]):
                    free.setdefault(key(self.source, row), []).append(row)
            for row in range(len(self.target.nodes)):
                options = [] if row in self.leaders or row in closed[1] else free.get(key(self.target, row), [])
                if len(options) > 1 and key is not keys[-1]:  # namesakes go by their parents
                    parent = self.leaders.get(self.target.parents[row])
                    fitting = next((each for each in options if self.source.parents[each] == parent), options[0])
                else:
                    fitting = next(iter(options), -1)
                if fitting >= 0 and (row == 0) == (fitting == 0):
                    self.leaders[row] = fitting
                    options.remove(fitting)

    def carried(self) -> set[int]:
        """The source's bones whose turns reach the target: those that lead, and those above them."""
        rows = set(self.leaders.values())
        for row in range(len(self.source.nodes) - 1, 0, -1):
            if row in rows:
                rows.add(self.source.parents[row])
        return rows

    def spare_source(self) -> list[int]:
        used = {*self.leaders.values(), *self.left_out, *self._above_all(self.source, self.leaders.values())}
        used |= {row for role in self.spread for row in self.bodies[0].chains.get(role, ())}
        return [row for row in _bones(self.source) if row not in used and not self.source.labels[row].is_tip]

    def spare_target(self) -> list[int]:
        used = {*self.leaders, *self._above_all(self.target, self.leaders)}
        return [row for row in _bones(self.target) if row not in used and not self.target.labels[row].is_tip]

    @staticmethod
    def _above_all(rig: Rest, rows: Iterable[int]) -> list[int]:
        return rig.line(rig.fork(list(rows) or [0]))


def _whole(rig: Rest, row: int) -> Hashable:
    """A name's words, to be found in another that has one more before them. Numbers alone are no name."""
    label = rig.labels[row]
    return (label.side, label.words) if label.words and not label.words[0].isdigit() else object()
