"""Running a scene."""

import sys
from functools import cache

from engine.internal.built_game import is_built
from engine.internal.checks import flag, positive, text
from engine.internal.compiled import wants_a_compiler
from engine.internal.text import printable
from engine.internal.usage import warn
from engine.render.context import OpenGLError, has_display, open_window
from engine.render.offscreen import check_view, record
from engine.window.notebook import kernel
from engine.window.notebook.files import unused_name
from engine.window.notebook.playing import play_inline, stop_views_of
from engine.world import Scene


@cache
def _mention_an_interpreted_core() -> None:
    if wants_a_compiler() and not is_built():
        tools = {"win32": "Microsoft's C++ Build Tools", "darwin": "Apple's tools with `xcode-select --install`"}
        print(
            "pivot3d: the core is running interpreted, many times slower than compiled. To compile it, install a C "
            f"compiler ({tools.get(sys.platform, 'such as gcc')}), then install Pivot3D again.",
            file=sys.stderr,
        )


def _plays_inline(inline: bool | None, fullscreen: bool | None) -> bool:
    fills_screen = fullscreen is not None and flag(fullscreen, "fullscreen")
    if inline is None:
        inline = kernel.in_notebook() and not (fills_screen and has_display())
    elif flag(inline, "inline") and kernel.shell() is None:
        warn("inline=True has no effect outside Jupyter")
        return False
    if inline and fills_screen:
        warn("fullscreen=True has no effect on a view in a notebook's cell")
    return bool(inline)


def run(
    scene: Scene,
    *,
    title: str | None = None,
    size: tuple[int, int] | None = None,
    shadows: bool = True,
    samples: int = 4,
    seconds: float | None = None,
    fullscreen: bool | None = None,
    inline: bool | None = None,
    inspector: bool | None = None,
) -> None:
    """Plays a scene in a window until it is closed, or for so many seconds.

    `fullscreen` sets `scene.fullscreen`, which scripts may change as it plays.
    `inspector` is whether F1 opens the inspector; by default it does, except in a built game.
    With no display it records a short GIF in the current folder instead, and prints where.

    In a notebook it returns at once, and the scene plays on in the cell. `inline=False` opens a window even there.
    """
    inline = _plays_inline(inline, fullscreen)
    usual = (720, 405) if inline else (1280, 720) if has_display() else (640, 360)
    fit = size is None
    size, shadows, samples = check_view(scene, usual if size is None else size, shadows, samples)
    caption = printable(text(scene.name if title is None else title, "title"))
    limit = None if seconds is None else positive(seconds, "seconds")
    inspects = not is_built() if inspector is None else flag(inspector, "inspector")
    if inline and inspector:
        warn("inspector=True has no effect on a view in a notebook's cell")
    if fullscreen is not None:
        scene.fullscreen = flag(fullscreen, "fullscreen")
    _mention_an_interpreted_core()
    if inline:
        kernel.on_main_thread(lambda: play_inline(scene, caption if title else None, size, shadows, samples, limit))
        return
    stop_views_of(scene)
    if not has_display() and is_built():
        raise OpenGLError("there is no display to open the game's window on")
    if not has_display():
        file = record(scene, unused_name(caption, ".gif"), limit or 3, size, shadows=shadows, samples=samples)
        print(f"There is no display, so it was recorded to {file.resolve()}")
        return

    window = open_window(*size, fit=fit, caption=caption, resizable=True)
    try:
        from engine.window._player import Player

        Player(window, scene, shadows, samples, limit, inspects).run()
    finally:
        window.close()
