"""The F1 inspector: the live hierarchy, and the selected node's values. Nothing here needs OpenGL."""

import itertools
from collections.abc import Iterator

import numpy as np

from engine.graphics.debug_draw import AXIS_COLORS, Stroke
from engine.input import KeyCode
from engine.internal.text import brief, printable
from engine.render.layout import Panel, Text, ui_scale
from engine.resources import Color
from engine.resources.color import read_color
from engine.transform import Transform
from engine.world import Scene

_WIDTH, _LINE, _FONT, _PAD, _HEADER_LINES = 330, 22, 15, 12, 3
_BACK, _HIGHLIGHT = Color(0.07, 0.08, 0.11, 0.88), Color(0.2, 0.42, 0.8)
_WHITE, _GREY, _GOLD = Color(1, 1, 1), Color(0.62, 0.66, 0.72), Color(1, 0.82, 0.35)


def _rows(scene: Scene) -> Iterator[tuple[Transform, int]]:
    pending: list[Iterator[Transform]] = [iter(scene.roots)]
    while pending:
        node = next(pending[-1], None)
        if node is None:
            pending.pop()
        else:
            yield node, len(pending) - 1
            pending.append(iter(node))


def _cut(text: str, length: int = 34) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def _details(node: Transform) -> list[tuple[str, str, Color]]:
    lines = [(_cut(printable(node.name)), "", _GOLD)]
    for title, values in (
        ("Local", (node.local_position, node.local_euler_angles, node.local_scale)),
        ("World", (node.position, node.euler_angles, node.lossy_scale)),
    ):
        lines.append((title, "", _GREY))
        lines += [(f"  {n}", brief(v), _WHITE) for n, v in zip(("position", "rotation", "scale"), values, strict=True)]
    for name, axis, color in zip(("right", "up", "forward"), node.rotation.to_basis(), AXIS_COLORS, strict=True):
        lines.append((f"  {name}", brief(axis), read_color(color, "color")))
    components = [(f"  {_cut(type(c).__name__)}", "", _WHITE) for c in getattr(node, "components", ())]
    return lines + ([("Components", "", _GREY), *components] if components else [])


class Inspector:
    def __init__(self) -> None:
        self.visible = self.paused = False
        self.selected: Transform | None = None
        self._step_once = False
        self._first_row = 0

    def take_key(self, key: KeyCode) -> bool:
        """Acts on a key, and says whether it was the inspector's."""
        if key is KeyCode.F1:
            self.visible, self.paused = not self.visible, False
        elif key is KeyCode.F2 and self.visible:
            self.paused = not self.paused
        elif key is KeyCode.F3 and self.visible:
            self.paused = self._step_once = True
        else:
            return False
        return True

    def time_to_step(self, dt: float) -> float | None:
        """How far to step the scene this frame, if at all."""
        once, self._step_once = self._step_once, False
        return 1 / 60 if once else None if self.paused else dt

    def covers(self, scene: Scene, x: float) -> bool:
        return self.visible and x < _WIDTH * ui_scale(scene)

    def _shown(self, scene: Scene) -> list[tuple[Transform, int]]:
        room = max(int((scene.screen_size[1] / ui_scale(scene) - _PAD) / _LINE) - _HEADER_LINES, 1)
        rows = list(itertools.islice(_rows(scene), self._first_row, self._first_row + room))
        if not rows and self._first_row:
            self._first_row = 0
            return self._shown(scene)
        return rows

    def scroll(self, scene: Scene, clicks: float) -> None:
        wanted = max(self._first_row - round(3 * clicks), 0)
        self._first_row = max(sum(1 for _ in itertools.islice(_rows(scene), wanted + 1)) - 1, 0)

    def click(self, scene: Scene, x: float, y: float) -> None:
        """Selects the row, or the node in the scene, at a pixel."""
        shown = [node for node, _ in self._shown(scene)]
        if self.covers(scene, x):
            row = int(((scene.screen_size[1] - y) / ui_scale(scene) - _PAD) // _LINE) - _HEADER_LINES
            if 0 <= row < len(shown):
                self.selected = shown[row]
            return
        self.selected = scene.pick((x, y))
        if self.selected is not None and self.selected not in shown:
            self._first_row = max(next(i for i, (n, _) in enumerate(_rows(scene)) if n is self.selected) - 5, 0)

    def _selection(self, scene: Scene) -> Transform | None:
        return self.selected if self.visible and self.selected and self.selected._scene is scene else None

    def items(self, scene: Scene, frame_seconds: float) -> list[Text | Panel]:
        scale, (width, height) = ui_scale(scene), scene.screen_size

        def text(words: str, x: float, line: int, color: Color) -> Text:
            return Text(words, x, height - (_PAD + _LINE * (line + 0.5)) * scale, _FONT * scale, color, (0, 0.5))

        status = f"{frame_seconds * 1000:.1f} ms a frame    time {scene.time:.2f}{'    paused' * self.paused}"
        items: list[Text | Panel] = [
            Panel(0, 0, _WIDTH * scale, height, _BACK),
            text(status, _PAD * scale, 0, _GOLD),
            text("F2 pause    F3 step    click to select", _PAD * scale, 1, _GREY),
        ]
        for line, (node, depth) in enumerate(self._shown(scene), _HEADER_LINES):
            if node is self.selected:
                bottom = height - (_PAD + _LINE * (line + 1)) * scale
                items.append(Panel(0, bottom, _WIDTH * scale, _LINE * scale, _HIGHLIGHT))
            indent = min(depth, 10)
            name = _cut(printable(node.name), 34 - 2 * indent)
            items.append(text(name, (_PAD + 16 * indent) * scale, line, _WHITE if node._active else _GREY))

        selected = self._selection(scene)
        if selected is not None:
            details, left = _details(selected), width - _WIDTH * scale
            tall = (2 * _PAD + _LINE * len(details)) * scale
            items.append(Panel(left, height - tall, _WIDTH * scale, tall, _BACK))
            for line, (name, value, color) in enumerate(details):
                items += [text(name, left + _PAD * scale, line, color), text(value, left + 100 * scale, line, color)]
        return items

    def strokes(self, scene: Scene) -> list[Stroke]:
        """The selected node's axes, at a steady size on screen."""
        node, camera = self._selection(scene), scene.camera
        if node is None:
            return []
        length = 0.3 * camera._half_view(abs(camera.world_to_screen_point(node.position).z))[1]
        return [
            Stroke(np.array([node.position, node.position + axis * length]), read_color(color, "color"), 4, False, 0)
            for axis, color in zip(node.rotation.to_basis(), AXIS_COLORS, strict=True)
        ]
