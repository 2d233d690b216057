"""Where on the screen a node's UI goes, by Unity's anchors and pivots."""

from typing import Any, NamedTuple

from engine.internal.checks import optional, positive, unit_interval
from engine.internal.settings import Setting
from engine.math import Vector2, VectorLike
from engine.math.checks import pixel
from engine.scene import Stage, System, runs_at
from engine.scene.component import BuiltInComponent
from engine.scene.entity import components_of
from engine.scene.loop import FrameLoop
from engine.transform import Transform
from engine.ui import hosting
from engine.ui.shapes import Box, scale_for
from engine.world import Scene


class Place(NamedTuple):
    """A rectangle in true pixels, and how many of them a canvas's unit is there. `given` says a ScreenRect set it."""

    box: Box
    unit: Vector2
    given: bool


def _size(value: VectorLike, what: str) -> Vector2:
    return Vector2(*(positive(side, what) for side in pixel(value, what)))


class _Placing(BuiltInComponent):
    def _edited(self) -> None:
        if self._live_in is not None:
            CanvasLayout.of(self._live_in).arrange(self.node)


class Canvas(_Placing):
    """The top of a tree of UI, which fills the screen.

    Its unit is `scale` pixels or, given a `reference_size`, what stretches that to the screen's width (`match` 0) or
    height (`match` 1). Disabling it hides all below it.
    """

    reference_size = Setting(optional(_size))
    match = Setting(unit_interval)
    scale = Setting(positive)

    def __init__(self, reference_size: VectorLike | None = None, match: float = 0.0, scale: float = 1.0) -> None:
        self.reference_size, self.match, self.scale = reference_size, match, scale

    def _unit(self, screen: tuple[int, int]) -> float:
        if self.reference_size is None:
            return self.scale
        across, up = screen[0] / self.reference_size.x, screen[1] / self.reference_size.y
        return float(across ** (1 - self.match) * up**self.match)


class ScreenRect(_Placing):
    """A node's rectangle within its parent's, with the numbers of Unity's RectTransform.

    The anchors are fractions of the parent's rectangle. `size` is added to what they span, and `position` is how far
    the `pivot`, a fraction of its own rectangle, lies from them. The node's local scale counts too.
    """

    anchor_min = Setting(pixel)
    anchor_max = Setting(pixel)
    position = Setting(pixel)
    size = Setting(pixel)
    pivot = Setting(pixel)

    def __init__(
        self,
        anchor_min: VectorLike = (0.5, 0.5),
        anchor_max: VectorLike = (0.5, 0.5),
        position: VectorLike = (0, 0),
        size: VectorLike = (100, 100),
        pivot: VectorLike = (0.5, 0.5),
    ) -> None:
        self.anchor_min, self.anchor_max, self.position = anchor_min, anchor_max, position
        self.size, self.pivot = size, pivot

    def _within(self, outer: Place) -> Place:
        low, high = Vector2(outer.box.at(*self.anchor_min)), Vector2(outer.box.at(*self.anchor_max))
        scale = Vector2(*map(abs, tuple(self.node.local_scale)[:2]))
        pivot = low + Vector2.scale(high - low, self.pivot) + Vector2.scale(self.position, outer.unit)
        size = Vector2.scale(high - low + Vector2.scale(self.size, outer.unit), scale)
        corner = pivot - Vector2.scale(size, self.pivot)
        return Place(Box(corner.x, corner.y, size.x, size.y), Vector2.scale(outer.unit, scale), True)


def _line(node: Transform) -> list[Transform]:
    """A node's ancestors from the top down, and itself."""
    line = [node]
    while (parent := line[-1].parent) is not None:
        line.append(parent)
    return line[::-1]


class CanvasLayout(System):
    """Keeps the HUD items of a scene's UI components in place, and in the hierarchy's order."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.members: dict[int, Any] = {}
        self._seen: dict[int, object] = {}  # what each was last placed by
        self._order: list[int] = []
        FrameLoop.of(scene).on_resize.append(self.arrange)

    def place(self, node: Transform) -> Place | None:
        """None under a disabled Canvas. With no Canvas above, units and margins are the HUD's."""
        size = self.scene.screen_size
        screen, unit = Box(0, 0, *size), scale_for(size, self.scene.hud.min_scale)
        place, on_canvas = Place(screen.inset(self.scene.hud.margin * unit), Vector2.one * unit, False), False
        for each in _line(node):
            parts = {type(part): part for part in components_of(each) if isinstance(part, _Placing)}
            canvas: Any = parts.get(Canvas)
            rect: Any = parts.get(ScreenRect)
            if canvas is not None and not canvas.enabled:
                return None
            if canvas is not None and not on_canvas:
                place, on_canvas = Place(screen, Vector2.one * canvas._unit(size), False), True
            elif rect is not None:
                place = rect._within(place)
        return place

    @runs_at(Stage.PRESENTATION)
    def follow(self, dt: float) -> None:
        self.arrange()

    def arrange(self, below: Transform | None = None) -> None:
        """Places again those whose ancestry or screen has changed, and all below a node."""
        ranks = {}
        for key, member in list(self.members.items()):
            line = _line(member.node)
            ranks[key] = [each.get_sibling_index() for each in line], member._LAYER
            parts = [(id(part), part.enabled) for each in line for part in components_of(each)]
            screen = self.scene.screen_size, self.scene.hud.margin, self.scene.hud.min_scale
            seen = screen, parts, [tuple(each.local_scale) for each in line]
            if seen != self._seen.get(key) or any(each is below for each in line):
                self._seen[key] = seen
                member._edited()
        order = sorted(ranks, key=ranks.__getitem__)
        if order != self._order:
            self._order, hud = order, self.scene.hud
            items = [self.members[key]._item for key in order]
            hosting.send_to_back(hud, [item for item in items if hosting.owner_of(item) is hud])

    def leave(self, member: Any) -> None:
        del self.members[id(member)]
        self._seen.pop(id(member), None)
        self._order = []
