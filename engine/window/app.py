"""Running a scene."""

import itertools
import re
import sys
from functools import cache
from pathlib import Path

from engine.internal.checks import flag, positive, text
from engine.internal.compiled import is_compiled
from engine.internal.text import printable
from engine.render.context import has_display, open_window
from engine.render.offscreen import check_view, record
from engine.world import Scene


def _unused_gif(title: str) -> Path:
    stem = re.sub(r"\W+", "-", title.lower()).strip("-")[:40] or "scene"
    names = (Path(f"{stem}.gif" if n == 1 else f"{stem}-{n}.gif") for n in itertools.count(1))
    return next(name for name in names if not name.exists())


@cache
def _mention_an_interpreted_core() -> None:
    if not is_compiled():
        tools = {"win32": "Microsoft's C++ Build Tools", "darwin": "Apple's tools with `xcode-select --install`"}
        print(
            "pivot3d: the core is running interpreted, many times slower than compiled. To compile it, install a C "
            f"compiler ({tools.get(sys.platform, 'such as gcc')}), then install Pivot3D again.",
            file=sys.stderr,
        )


def run(
    scene: Scene,
    *,
    title: str | None = None,
    size: tuple[int, int] | None = None,
    shadows: bool = True,
    samples: int = 4,
    seconds: float | None = None,
    fullscreen: bool | None = None,
) -> None:
    """Plays a scene in a window until it is closed, or for so many seconds.

    `fullscreen` sets `scene.fullscreen`, which scripts may change as it plays.
    With no display it records a short GIF in the current folder instead, and prints where.
    """
    usual = (1280, 720) if has_display() else (640, 360)
    fit = size is None
    size, shadows, samples = check_view(scene, usual if size is None else size, shadows, samples)
    caption = printable(text(scene.name if title is None else title, "title"))
    limit = None if seconds is None else positive(seconds, "seconds")
    if fullscreen is not None:
        scene.fullscreen = flag(fullscreen, "fullscreen")
    _mention_an_interpreted_core()
    if not has_display():
        file = record(scene, _unused_gif(caption), limit or 3, size, shadows=shadows, samples=samples)
        print(f"There is no display, so it was recorded to {file.resolve()}")
        return

    window = open_window(*size, fit=fit, caption=caption, resizable=True)
    try:
        from engine.window._player import Player

        Player(window, scene, shadows, samples, limit).run()
    finally:
        window.close()
