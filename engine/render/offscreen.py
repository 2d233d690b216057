"""Pictures and recordings, with or without a display."""

import io
import operator
import os
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.internal.checks import flag, instance_of, pixel_size, positive
from engine.internal.files import check_destination, write_atomically
from engine.render.context import open_window
from engine.world import Scene

if TYPE_CHECKING:
    from engine.render.renderer import Renderer

_GIF_FRAME = 0.04  # GIF counts in hundredths of a second, so 25 frames a second plays true


def check_view(scene: Scene, size: tuple[int, int], shadows: bool, samples: int) -> tuple[tuple[int, int], bool, int]:
    instance_of(Scene)(scene, "scene")
    if operator.index(samples) < 0:
        raise ValueError(f"samples must not be negative, but is {samples}")
    return pixel_size(size, "size"), flag(shadows, "shadows"), max(operator.index(samples), 1)


@cache
def _studio() -> tuple[Any, "Renderer"]:
    """One hidden window, and its renderer, for all captures."""
    window = open_window(16, 16, visible=False)
    import pyglet

    from engine.render.renderer import Renderer

    pyglet.app.windows.discard(window)  # it takes no part in the event loop
    return window, Renderer()


def capture(
    scene: Scene, size: tuple[int, int] = (960, 540), *, shadows: bool = True, samples: int = 4
) -> NDArray[np.uint8]:
    """The scene as it stands, as an (h, w, 3) array with the top row first. It sets `scene.screen_size`.

    `samples` is the anti-aliasing, up to what the GPU has; 0 or 1 turns it off.
    """
    view = check_view(scene, size, shadows, samples)
    window, renderer = _studio()
    window.switch_to()
    return renderer.draw(scene, *view).read()


def screenshot(
    scene: Scene,
    path: str | os.PathLike[str],
    size: tuple[int, int] = (1280, 720),
    *,
    shadows: bool = True,
    samples: int = 4,
) -> Path:
    """Saves a `capture` as a PNG file."""
    file, data = check_destination(path, ".png"), io.BytesIO()
    Image.fromarray(capture(scene, size, shadows=shadows, samples=samples)).save(data, "PNG")
    write_atomically(file, data.getvalue())
    return file


def record(
    scene: Scene,
    path: str | os.PathLike[str],
    seconds: float = 4,
    size: tuple[int, int] = (640, 360),
    *,
    shadows: bool = True,
    samples: int = 4,
    progress: bool = True,
) -> Path:
    """Steps the scene and saves it as a looping GIF at 25 frames a second, with a progress bar."""
    from tqdm import trange

    file, count = check_destination(path, ".gif"), max(round(positive(seconds, "seconds") / _GIF_FRAME), 1)
    capture(scene, size, shadows=shadows, samples=samples)  # fails, if it is going to, before the bar appears
    frames = []
    for _ in trange(count, desc="Recording", unit="frame", disable=not progress):
        for _ in range(2):
            scene.step(_GIF_FRAME / 2)
            scene = scene._successor()
        image = Image.fromarray(capture(scene, size, shadows=shadows, samples=samples))
        frames.append(image.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))
    data = io.BytesIO()
    frames[0].save(data, "GIF", save_all=True, append_images=frames[1:], duration=1000 * _GIF_FRAME, loop=0)
    write_atomically(file, data.getvalue())
    return file
