"""The engine's side of a HUD: what a scene, a window, the renderer, a canvas and the inspector do with one."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from engine.graphics.facing import Turns
from engine.internal.user_types import Scene, SceneNode
from engine.math import Vector3
from engine.ui.container import Container
from engine.ui.controls import Control
from engine.ui.fields import HudNumber
from engine.ui.hud import Hud
from engine.ui.item import HudItem, Lettered
from engine.ui.scrub_bar import HudScrubBar
from engine.ui.shapes import Box, Shape
from engine.ui.viewer import Viewer

Item = TypeVar("Item", bound=HudItem)


def show_in(hud: Hud, scene: Scene) -> None:
    """Scenes may share a HUD, so it goes by the one that last took, stepped or drew it."""
    hud._serve(scene)


def shapes_of(hud: Hud, view: Viewer | None = None) -> Iterator[Shape]:
    """Those on the screen, or in the view of a camera that has a target."""
    return hud._shapes(view)


def shapes_by_item(hud: Hud, view: Viewer | None = None) -> Iterator[tuple[HudItem, list[Shape]]]:
    """The same, under each item that is in no panel."""
    return ((top, list(hud._shapes_of([top]))) for top in hud._tops(view))


def controls_in(hud: Hud) -> list[Control]:
    return [item for item in hud._walk() if isinstance(item, Control)] if hud._interactive else []


def window_shapes_of(hud: Hud) -> Iterator[Shape]:
    """Those that a window draws as well, and a picture does not."""
    for bar in hud._items if hud.visible else ():
        if isinstance(bar, HudScrubBar):
            yield from bar._window_shapes(bar._box(), hud._room()[1])


def followers_in(hud: Hud, camera: Viewer, turns: Turns) -> Iterator[Shape]:
    """The shapes of the items that follow nodes, in a view's own pixels."""
    return hud._follower_shapes(camera, turns)


def unplaced_followers(scene: Scene, camera: Viewer) -> Iterator[tuple[SceneNode, Vector3, list[Shape]]]:
    """For a viewer who moves the camera: each one's node and offset, and its shapes round (0, 0)."""
    for item, following in scene.hud._meant_for(camera):
        if following.is_in(scene):
            yield following.node, following.offset, scene.hud._shapes_round_origin(item, camera)


def item_shapes(item: HudItem, box: Box, scale: float) -> Iterator[Shape]:
    return item._shapes(box, scale)


def font_of(item: Lettered) -> str | None:
    """Its own, or else that of the nearest panel or HUD to have one."""
    return item._face()


# Where items are


def owner_of(item: HudItem) -> Container | None:
    owner: Container | None = item._parent
    return owner


def hud_of(item: HudItem) -> Hud | None:
    hud: Hud | None = item._hud()
    return hud


def scene_showing(hud: Hud) -> Scene | None:
    return hud._scene


def put(hud: Hud, item: Item) -> Item:
    """Adds an item of a class that the HUD has no method for."""
    return hud._put(item, None, (0, 0))


def move_items(items: Iterable[HudItem], old: Hud, new: Hud) -> None:
    for item in items:
        old.remove(item)
        item._parent = new
        new._items[item] = None
    new._has_followers |= old._has_followers
    new._has_menus |= old._has_menus
    if old._interactive:
        new._listen()


def send_to_back(hud: Hud, items: Sequence[HudItem]) -> None:
    """Has these drawn first, in the order given."""
    hud._items = dict.fromkeys(items) | hud._items


def adopt(hud: Hud, item: HudItem) -> None:
    """Gives an item its HUD's font and keyboard, ahead of `keep_only`."""
    item._parent = hud


def keep_only(hud: Hud, items: Iterable[HudItem], dropped: Iterable[HudItem]) -> None:
    """For a HUD that is laid out afresh each time. What is dropped loses the keyboard."""
    for item in dropped:
        item._parent = None
    hud._items = dict.fromkeys(items)


def show_number(field: HudNumber, value: float) -> None:
    """Unchecked, so that it can show a script's infinity."""
    field._value = value


# The keyboard


def edit(hud: Hud, command: str, extend: bool = False, text: str = "") -> None:
    """Gives the focused field a command, such as "left" or "insert". `extend` is Shift."""
    hud._obey(command, extend, text)


def selected_text(hud: Hud) -> str | None:
    """None if no field has the keyboard."""
    line = None if hud.focused is None else hud.focused._line
    return None if line is None else line.selection


def unfocus(hud: Hud) -> str | None:
    """The field that had the keyboard keeps a good entry. It forgets a bad one, and the reason is returned."""
    return hud._give_focus(None)


# The mouse, for controls that are driven by events rather than by a scene's steps


def set_hovered(control: Control, hovered: bool) -> None:
    control._hovered = hovered


def press(control: Control, x: float, box: Box, scale: float) -> None:
    control._pressed = True
    control._grab(x, box, scale)


def drag(control: Control, x: float, box: Box, scale: float) -> None:
    control._drag(x, box, scale)


def release(control: Control, *, click: bool) -> None:
    control._pressed = False
    control._let_go()
    if click:
        control._click()
