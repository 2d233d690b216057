"""Finding a body's parts in a rig, from its names and from how its bones hang together."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from engine.animation.retargeting._geometry import length
from engine.animation.retargeting._names import FINGERS
from engine.animation.retargeting._rest import Rest

SIDES = ("left", "right")
LIMBS = (("upper arm", "forearm", "hand"), ("thigh", "shin", "foot"))
Role = tuple[str, str]  # a side and a part


class Body:
    """`roles` has the row of each part that the rig has once. The spine, neck and fingers are `chains` of rows.

    "base" is a bone above the hips that the legs hang from, and "wrist" one between the forearm and the hand.
    `told` says what some bones are, whatever their names.
    """

    def __init__(self, rig: Rest, told: Mapping[int, Role]) -> None:
        self.rig, self._told = rig, told
        self.roles: dict[Role, int] = {}
        self.chains: dict[Role, list[int]] = {}
        self._points = rig.place(rig.local).points
        self._named: dict[Role, list[int]] = {}
        for row, label in enumerate(rig.labels):
            side, part = told.get(row, (label.side, label.part))
            is_mesh = rig.skinned and row in rig.shapes and row not in rig.skinned and not rig.children[row]
            if part is not None and (row in told or not is_mesh) and (row or part == "hip"):
                self._named.setdefault((side, part), []).append(row)
        for side in SIDES:
            self._find_arm(side)
            self._find_leg(side)
        self._find_trunk()

    def get(self, part: str, side: str = "") -> int | None:
        return self.roles.get((side, part))

    def both(self, part: str) -> list[int]:
        return [self.roles[side, part] for side in SIDES if (side, part) in self.roles]

    def end_of(self, side: str, limb: tuple[str, str, str], place: int) -> int | None:
        """The joint at the far end of a limb's first or second bone."""
        wrist = self.get("wrist", side) if limb[place + 1] == "hand" else None
        return self.get(limb[place + 1], side) if wrist is None else wrist

    def meanings(self) -> dict[int, Role]:
        """What each bone was found to be, in words that mean the same on any rig."""
        found = {row: role for role, rows in self.chains.items() for row in rows}
        return found | {row: (side, part) for (side, part), row in self.roles.items() if part != "base"}

    def _all(self, side: str, *parts: str) -> list[int]:
        """The likeliest first: control rigs repeat each name, and only one of the copies moves the skin."""
        rows = [row for part in parts for row in self._named.get((side, part), ())]
        return sorted(rows, key=lambda row: (row not in self._told, row not in self.rig.weighted, row))

    def _first(self, rows: Iterable[int]) -> int | None:
        return next(iter(rows), None)

    def _next(self, above: int | None, rows: list[int]) -> int | None:
        """One below a bone if there is one. Otherwise it hangs elsewhere, as feet that were IK handles do."""
        return self._first([*(row for row in rows if above is not None and self.rig.holds(above, row)), *rows])

    def _span(self, a: int, b: int) -> float:
        return float(length(self._points[a] - self._points[b]))

    def _find_limb(self, side: str, limb: tuple[str, str, str], words: tuple[list[int], ...]) -> None:
        """`words` has the bones named as its upper bone, the whole limb, its top joint, its lower bone and its end."""
        sure, whole, top, lowers, ends = words
        upper, lower = self._first(sure), self._next(self._first(sure), lowers)
        if upper is None and lower is not None:
            above = [row for row in whole + top[::-1] if self.rig.holds(row, lower)]
            upper = self._first(above + whole + top)
        elif lower is None:
            upper = self._first(sure + whole + top)
            lower = self._first(row for row in whole if upper is not None and self.rig.holds(upper, row))
            if lower is None and not sure and whole and ends:  # "Hip, Leg, Foot", unless the hip is only a stub
                joint = self._first(row for row in top[::-1] if self.rig.holds(row, whole[0]))
                if joint is not None and self._span(joint, whole[0]) > 0.6 * self._span(whole[0], ends[0]):
                    upper, lower = joint, whole[0]
        last = upper if lower is None else lower
        end = self._next(last, ends)
        if end is None and lower is not None and lower in whole:  # "arm 1", "arm 2", "arm 3"
            end = self._first(row for row in whole if self.rig.holds(lower, row))
        self._keep(side, dict(zip(limb, (upper, lower, end), strict=True)))

    def _keep(self, side: str, found: Mapping[str, int | None]) -> None:
        self.roles |= {(side, part): row for part, row in found.items() if row is not None}

    def _find_arm(self, side: str) -> None:
        # Where bones are named for joints, as in "Elbow", the wrist is what turns the hand.
        by_joints = self._all(side, "elbow")
        hands = (by_joints and self._all(side, "wrist")) or self._all(side, "hand") or self._all(side, "wrist")
        if not hands and len(self._all(side, "palm")) == 1:  # several are the bones inside it
            hands = self._all(side, "palm")
        names = (["upper arm"], ["arm"], ["shoulder"], ["forearm", "elbow"])
        self._find_limb(side, LIMBS[0], (*(self._all(side, *parts) for parts in names), hands))
        upper, hand = self.get("upper arm", side), self.get("hand", side)
        if upper is not None:
            collars = [row for row in self._all(side, "clavicle", "shoulder") if row not in self.roles.values()]
            collars = [row for row in collars if not self.rig.holds(upper, row)]
            self._keep(
                side, {"clavicle": self._first([row for row in collars if self.rig.holds(row, upper)] + collars)}
            )
        if hand is not None:
            self._keep(
                side, {"wrist": self._first(row for row in self._all(side, "wrist") if self.rig.holds(row, hand))}
            )
        for finger in FINGERS:
            joints = self._all(side, finger)
            if joints:
                chain = [row for row in sorted(joints) if row == joints[0] or self.rig.holds(joints[0], row)]
                in_palm = finger != "thumb" and len(chain) > 3 and self._starts_in_palm(chain)
                self.chains[side, finger] = chain[in_palm:][:3]

    def _starts_in_palm(self, chain: list[int]) -> bool:
        """A fourth joint is either a marker at the finger's tip or a bone in the palm, which starts near the wrist."""
        return self._span(self.rig.parents[chain[0]], chain[0]) < self._span(chain[0], chain[1])

    def _find_leg(self, side: str) -> None:
        self._find_limb(
            side, LIMBS[1], tuple(self._all(side, part) for part in ("thigh", "leg", "hip", "shin", "foot"))
        )
        foot = self.get("foot", side)
        if foot is not None:
            more = [row for row in self._all(side, "foot", "leg") if self.rig.holds(foot, row)]
            self._keep(side, {"toe": self._next(foot, self._all(side, "toe") or more)})

    def _find_trunk(self) -> None:
        rig, thighs = self.rig, self.both("thigh")
        arms = [self.roles.get((side, "clavicle"), self.get("upper arm", side)) for side in SIDES]
        shoulders = [row for row in arms if row is not None]
        backbone, necks = self._all("", "spine", "neck"), self._all("", "neck")
        head = self._first(self._all("", "head"))
        bending = [row for row in backbone if row in rig.weighted] or backbone
        top = head if head is not None else max(bending, key=lambda row: len(rig.line(row)), default=None)
        if top is None and len(shoulders) == 2:
            top = rig.fork(shoulders)
        line = [] if top is None else rig.line(top)

        named = self._all("", "hip")
        hips = self._first([row for row in named if row in line] + named)
        if hips is None and len(thighs) == 2:
            fork = rig.fork(thighs)
            knees = self.both("shin") or thighs
            at_the_hips = self._span(fork, thighs[0]) < self._span(knees[0], thighs[0])  # rather than on the floor
            hips = fork if fork and rig.is_bone(fork) and (at_the_hips or not rig.labels[fork].is_wrapper) else None
            hips = self._first([row for row in line if row in backbone] + [fork] * bool(fork)) if hips is None else hips
        if hips is not None:
            base = rig.fork([hips, *thighs, *line[-1:]])
            self._keep("", {"hip": hips, "base": base if base not in (0, hips) else None})
            line = [row for row in line if row > base and row != hips and not rig.holds(row, hips)]
        else:
            line = line[min((line.index(row) for row in backbone if row in line), default=len(line) - 1) :]

        chest = self._chest(line, shoulders, [*necks, *([] if head is None else [head])])
        spine, neck = line[: chest + 1], line[chest + 1 :]
        if head is None and (len(neck) > 1 or (neck and neck[0] not in necks)):
            head = neck[-1]  # Rigify's is "spine.006"
        self._keep("", {"head": head})
        for part, rows in (("spine", spine), ("neck", neck)):
            bones = [row for row in rows if row and row != head]
            if bones:
                self.chains["", part] = bones

    def _chest(self, line: list[int], shoulders: list[int], above: list[int]) -> int:
        """The place in the line from hips to head of the bone that carries the arms, or -1."""
        last = min((line.index(row) for row in above if row in line), default=len(line)) - 1
        fork = self.rig.fork(shoulders + line[-1:]) if shoulders else None
        if fork in line:
            return min(line.index(fork), last)
        if shoulders and last == len(line) - 1 > 0:  # the arms hang elsewhere, and no bone is named as a neck
            level = sum(self._points[row] for row in shoulders) / len(shoulders)
            middles = [(self._points[a] + self._points[b]) / 2 for a, b in pairwise(line)]
            heights = [length(middle - self._points[line[0]]) for middle in middles]
            return max(sum(height < length(level - self._points[line[0]]) for height in heights) - 1, 0)
        return last

    def holders(self) -> dict[int, int]:
        """The bone that each part is joined to in a body, whatever its parent in the rig. From the hips outward."""
        trunk = [self.get("hip"), *self.chains.get(("", "spine"), ())]
        lines = [[*trunk, *self.chains.get(("", "neck"), ()), self.get("head")]]
        for side in SIDES:
            arm = [self.get(part, side) for part in ("clavicle", "upper arm", "forearm", "wrist", "hand")]
            lines += [[trunk[-1], *arm], [trunk[0], *(self.get(part, side) for part in (*LIMBS[1], "toe"))]]
            lines += [[arm[-1], *self.chains.get((side, finger), ())] for finger in FINGERS]
        joined = [[row for row in line if row is not None] for line in lines]
        return {row: holder for line in joined for holder, row in pairwise(line)}
