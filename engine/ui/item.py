"""What everything on the HUD has: a place, and a way to be measured and drawn."""

from collections.abc import Iterator
from typing import Any, ClassVar, Self

from engine.internal import checks
from engine.internal.compiled import restore
from engine.internal.settings import Setting, checked_by, setting_property
from engine.internal.usage import warn
from engine.internal.user_types import SceneNode
from engine.math import Vector2, VectorLike
from engine.math.checks import pixel, vector
from engine.resources.color import read_color
from engine.scene import Entity
from engine.ui._following import Following
from engine.ui._style import font_size, length
from engine.ui.fonts import measure, read_font, whole_size
from engine.ui.shapes import ANCHORS, Box, Shape
from engine.ui.viewer import Viewer, read_viewer

_check_anchor = checks.one_of(*ANCHORS)
_check_camera = checks.optional(read_viewer)
optional_length = checks.optional(length)


class HudItem:
    """Anything on the HUD. Its attributes may be set. Lengths are pixels in a picture 720 high."""

    __slots__ = ("_anchor", "_offset", "_color", "_visible", "_parent", "_camera", "_follows")
    _BLOCKS: ClassVar[bool] = False  # whether it keeps clicks from the game
    _STRETCHES: ClassVar[bool] = False  # whether it takes a column's width

    # For the kinds that have no slots for these. Only a panel has a layout.
    _width: float | None = None
    _height: float | None = None
    _layout: str | None = None

    offset = Setting(pixel)
    color = Setting(read_color)
    visible = Setting(checks.flag)

    def __init__(self) -> None:
        self._parent: Any = None  # a panel or the Hud, which are built on this module
        self._camera: Viewer | None = None
        self._follows: Following | None = None
        self._anchor, self.offset, self.color, self.visible = "top-left", (0, 0), "white", True

    @setting_property
    def anchor(self) -> str:
        """A name like "center", "top" or "bottom-right": a place on the screen, or in its room in a panel."""
        return self._anchor

    @anchor.setter
    @checked_by(_check_anchor)
    def anchor(self, value: str) -> None:
        across, up = ANCHORS[_check_anchor(value, "anchor")]
        layout = self._parent._layout if isinstance(self._parent, HudItem) else None
        if (layout == "column" and up != 0.5) or (layout == "row" and across != 0.5):
            usable = "'left', 'center' or 'right'" if layout == "column" else "'top', 'center' or 'bottom'"
            warn(f"a {layout} sets its items' order, so {value!r} cannot take full effect; use {usable}")
        self._anchor = value

    @setting_property
    def camera(self) -> Viewer | None:
        """The camera whose view it is placed in, and shown with. None is the whole screen."""
        return getattr(self, "_camera", None)  # a release saved none

    @camera.setter
    @checked_by(_check_camera)
    def camera(self, value: Viewer | None) -> None:
        self._camera = _check_camera(value, "camera")
        if value is not None and isinstance(self._parent, HudItem):
            warn("an item in a panel goes where the panel does; set the panel's camera")

    def follow(self, node: SceneNode | None, offset: VectorLike = (0, 0, 0)) -> Self:
        """Keeps it over a node's position plus a world `offset`, in every view that sees that point. Returns the item.

        Its `anchor` is the part of it that is on the point; the default one becomes "center". None stops following.
        """
        if node is not None and not isinstance(node, Entity):
            raise TypeError(f"node must be a SceneNode or None, not {type(node).__name__}")
        if node is not None and isinstance(self._parent, HudItem):
            raise ValueError("an item in a panel goes where the panel does; have the panel follow the node")
        shift = vector(offset, "offset")
        if node is not None and self._following is None and self._anchor == "top-left":
            self._anchor = "center"
        self._follows = None if node is None else Following(node, shift)
        if node is not None and self._parent is not None:
            self._parent._has_followers = True
        return self

    @property
    def _following(self) -> Following | None:
        return getattr(self, "_follows", None)  # a release saved none

    @property
    def center(self) -> Vector2:
        """Its middle, in the pixels of `input.mouse_position`. For a hidden item, where it would be if shown."""
        return Vector2(*self._box().at(0.5, 0.5))

    def _box(self) -> Box:
        *chain, top = self, *self._owners()
        if isinstance(top, HudItem):
            raise RuntimeError(f"this {type(self).__name__} is not on a HUD, so it has no place")
        box: Box | None = next((box for item, box in top._placed([chain[-1]], chain) if item is self), None)
        if box is None:
            raise RuntimeError(f"this {type(self).__name__} follows a node that is in no view, so it has no place")
        return box

    def _owners(self) -> Iterator[Any]:
        owner = self._parent
        while owner is not None:
            yield owner
            owner = owner._parent if isinstance(owner, HudItem) else None

    def _hud(self) -> Any:
        """The Hud that it is on, or None."""
        return next((owner for owner in self._owners() if not isinstance(owner, HudItem)), None)

    def _fixed(self) -> tuple[float | None, float | None]:
        """The width and height that the user gave."""
        return self._width, self._height

    def _natural(self, scale: float) -> tuple[float, float]:
        """The size that it takes if given none, in true pixels."""
        raise NotImplementedError

    def _shapes(self, box: Box, scale: float) -> Iterator[Shape]:
        raise NotImplementedError


class Lettered(HudItem):
    __slots__ = ("_text", "_size", "_font", "_measured")

    text = Setting(checks.text)
    size = Setting(font_size)
    font = Setting(read_font)

    def __init__(self) -> None:
        super().__init__()
        self.text, self.size, self.font = "", 24, None
        self._measured: tuple[object, tuple[int, int]] = (None, (0, 0))

    def __setstate__(self, state: Any) -> None:
        restore(self, state, _measured=(None, (0, 0)), _font=None, _visible=True, _parent=None)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.text!r}>"

    def _face(self) -> str | None:
        """Its own font, or else that of the nearest panel or HUD to have one."""
        return self.font or next((owner.font for owner in self._owners() if owner.font), None)

    def _edged(self) -> bool:
        """Letters need a dark edge unless a panel is behind them."""
        return not any(isinstance(owner, HudItem) and owner.color.a >= 0.5 for owner in self._owners())

    def _text_size(self, scale: float) -> tuple[int, int]:
        """Kept on the item, since any shared cache is too small for some HUD."""
        key = self.text, whole_size(self.size * scale), self._face()
        if key != self._measured[0]:
            self._measured = key, measure(*key)
        return self._measured[1]
