"""The broad phase: a balanced binary tree of boxes. Balance keeps the recursion here to log n levels."""

from typing import Any

from engine.internal import hints
from engine.math.kernels import vec
from engine.math.types import Vec


class Branch:
    """A box around two branches or, at height 0, around an item. It is `flagged` if any item within is."""

    __slots__ = ("height", "flagged", "left", "right", "low", "high", "item_low", "item_high", "parent", "item")
    low: Vec
    high: Vec
    item_low: Vec  # a leaf's item may be smaller than its box, to leave it room to move
    item_high: Vec
    parent: Any
    left: "Branch"
    right: "Branch"
    height: int
    flagged: bool
    item: Any


def boxes_touch(low_a: Vec, high_a: Vec, low_b: Vec, high_b: Vec) -> bool:
    return (
        low_a[0] <= high_b[0]
        and low_b[0] <= high_a[0]
        and low_a[2] <= high_b[2]
        and low_b[2] <= high_a[2]
        and low_a[1] <= high_b[1]
        and low_b[1] <= high_a[1]
    )


def _area(low: Vec, high: Vec) -> float:
    x, y, z = high[0] - low[0], high[1] - low[1], high[2] - low[2]
    return x * y + y * z + z * x


def _growth(branch: Branch, low: Vec, high: Vec) -> float:
    """The surface that adding a box here would add to the tree: what queries will have to pay for."""
    joined = _area(vec.minimum(branch.low, low), vec.maximum(branch.high, high))
    return joined if branch.height == 0 else joined - _area(branch.low, branch.high) + 0.02 * joined


def _fit(branch: Branch) -> None:
    left, right = branch.left, branch.right
    branch.low, branch.high = vec.minimum(left.low, right.low), vec.maximum(left.high, right.high)
    branch.height, branch.flagged = 1 + max(left.height, right.height), left.flagged or right.flagged


def _swap(uncle: Branch, nephew: Branch) -> None:
    upper, lower = uncle.parent, nephew.parent
    upper.left, upper.right = nephew, lower
    lower.left, lower.right = uncle, lower.right if lower.left is nephew else lower.left
    nephew.parent, uncle.parent = upper, lower
    _fit(lower)


def _tighten(branch: Branch, sibling: Branch) -> bool:
    """Trades one of a branch's halves for its sibling, if that makes its box smaller."""
    if branch.height == 0:
        return False
    with_left = _area(vec.minimum(branch.left.low, sibling.low), vec.maximum(branch.left.high, sibling.high))
    with_right = _area(vec.minimum(branch.right.low, sibling.low), vec.maximum(branch.right.high, sibling.high))
    if min(with_left, with_right) >= _area(branch.low, branch.high):
        return False
    _swap(sibling, branch.right if with_left < with_right else branch.left)
    return True


def slab(origin: float, step: float, low: float, high: float) -> tuple[float, float]:
    """When a ray enters and leaves a range along one axis."""
    if step == 0.0:
        return (-1e300, 1e300) if low <= origin <= high else (1e300, -1e300)
    a, b = (low - origin) / step, (high - origin) / step
    return (min(a, b), max(a, b))


def _collect_in_box(branch: Branch, low: Vec, high: Vec, found: list[Any]) -> int:
    if branch is not None and boxes_touch(branch.low, branch.high, low, high):
        if branch.height == 0:
            found.append(branch.item)
        else:
            _collect_in_box(branch.left, low, high, found)
            _collect_in_box(branch.right, low, high, found)
    return 0


def entry(low: Vec, high: Vec, origin: Vec, direction: Vec) -> float:
    """How far along a ray it is first within a box, a shade early to allow for rounding; past 1e300 if never."""
    x0, x1 = slab(origin[0], direction[0], low[0], high[0])
    y0, y1 = slab(origin[1], direction[1], low[1], high[1])
    z0, z1 = slab(origin[2], direction[2], low[2], high[2])
    enter = max(x0, y0, z0, 0.0) * (1.0 - 1e-12)
    return enter if enter <= min(x1, y1, z1) else 2e300


class Probe:
    """A ray on its way through a tree. It meets near items first, and can shorten its `limit` as it goes."""

    __slots__ = ("origin", "direction", "limit")
    origin: Vec
    direction: Vec
    limit: float

    def meet(self, item: Any) -> int:
        raise NotImplementedError


def _cast(branch: Branch, probe: Probe) -> int:
    if branch.height == 0:
        return probe.meet(branch.item)
    near, far = branch.left, branch.right
    to_near = entry(near.low, near.high, probe.origin, probe.direction)
    to_far = entry(far.low, far.high, probe.origin, probe.direction)
    if to_far < to_near:
        near, far, to_near, to_far = far, near, to_far, to_near
    if to_near <= probe.limit:
        _cast(near, probe)
    if to_far <= probe.limit:
        _cast(far, probe)
    return 0


def _collect_within(branch: Branch, found: list[Any]) -> int:
    if branch is not None and branch.height > 0 and branch.flagged:
        hints.prefetch(branch.right, 96)
        _collect_within(branch.left, found)
        _collect_within(branch.right, found)
        _collect_between(branch.left, branch.right, found)
    return 0


def _collect_between(a: Branch, b: Branch, found: list[Any]) -> int:
    if not (a.flagged or b.flagged) or not boxes_touch(a.low, a.high, b.low, b.high):
        return 0
    if a.height == 0 and b.height == 0:
        if boxes_touch(a.item_low, a.item_high, b.item_low, b.item_high):
            found.append(a.item)
            found.append(b.item)
    elif a.height >= b.height:
        _collect_between(a.left, b, found)
        _collect_between(a.right, b, found)
    else:
        _collect_between(a, b.left, found)
        _collect_between(a, b.right, found)
    return 0


class BoxTree:
    __slots__ = ("root",)

    def __init__(self) -> None:
        self.root: Any = None

    def insert(self, item: Any, low: Vec, high: Vec, flagged: bool) -> Branch:
        leaf = Branch()
        leaf.item, leaf.low, leaf.high, leaf.flagged, leaf.height, leaf.parent = item, low, high, flagged, 0, None
        leaf.item_low, leaf.item_high = low, high
        sibling = self.root
        if sibling is None:
            self.root = leaf
            return leaf
        while sibling.height > 0:
            left_is_cheaper = _growth(sibling.left, low, high) <= _growth(sibling.right, low, high)
            sibling = sibling.left if left_is_cheaper else sibling.right
        joint = Branch()
        self._replace(sibling, joint)
        joint.left, joint.right = sibling, leaf
        sibling.parent = leaf.parent = joint
        self._repair(joint)
        return leaf

    def remove(self, leaf: Branch) -> None:
        joint, leaf.parent, leaf.item = leaf.parent, None, None
        if joint is None:
            self.root = None
            return
        sibling = joint.right if joint.left is leaf else joint.left
        self._replace(joint, sibling)
        self._repair(sibling.parent)

    def _replace(self, old: Branch, new: Branch) -> None:
        parent = old.parent
        new.parent = parent
        if parent is None:
            self.root = new
        elif parent.left is old:
            parent.left = new
        else:
            parent.right = new

    def _repair(self, branch: Branch) -> None:
        """Refits up to the root, rotating on the way to keep the tree shallow and its boxes tight."""
        while branch is not None:
            if branch.left.height < branch.right.height:
                branch.left, branch.right = branch.right, branch.left
            tall, short = branch.left, branch.right
            if tall.height > short.height + 4:  # some slack leaves room for tighter boxes
                _swap(short, tall.left if tall.left.height > tall.right.height else tall.right)
            elif not _tighten(tall, short) and tall.height <= short.height + 2:
                _tighten(short, tall)
            _fit(branch)
            branch = branch.parent

    def in_box(self, low: Vec, high: Vec) -> list[Any]:
        found: list[Any] = []
        _collect_in_box(self.root, low, high, found)
        return found

    def cast(self, probe: Probe) -> None:
        if self.root is not None:
            _cast(self.root, probe)

    def flagged_pairs(self) -> list[Any]:
        """Items whose boxes touch, one of them flagged: two entries for each pair."""
        found: list[Any] = []
        _collect_within(self.root, found)
        return found
