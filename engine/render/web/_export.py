"""`export_html`: what it accepts, and getting its page into place."""

import os
from pathlib import Path

from engine.animation.timeline import timelines_in
from engine.internal.checks import flag, not_negative, positive
from engine.internal.files import check_destination, write_atomically
from engine.internal.text import quoted
from engine.internal.usage import warn
from engine.render.offscreen import check_view
from engine.world import Scene

_USUAL_SECONDS = 4
_SLOWEST, _FASTEST = 0.01, 1000  # frames a second
_MOST_FRAMES = 216_000  # an hour, at 60 a second


def export_html(
    scene: Scene,
    path: str | os.PathLike[str],
    seconds: float | None = None,
    size: tuple[int, int] = (1280, 720),
    *,
    shadows: bool = True,
    progress: bool = True,
    fps: float = 60,
) -> Path:
    """Steps the scene and saves what it did as one web page, which needs no server and no network.

    The reader can orbit, scrub, and watch any node's values. `seconds` is by default as long as the scene's longest
    timeline, or else 4; with 0 the page is a still scene. The page fills whatever shows it, and `size` is the picture
    that the cameras and the HUD are laid out for. Whatever a page cannot hold is named in one warning. One with over
    200 MB of data is refused, and an export that fails leaves no file.
    """
    from engine.render.web._filming import filmed  # which `from engine import *` should not wait for

    size, shadows, _ = check_view(scene, size, shadows, 1)
    file, shows_progress = check_destination(path, ".html", ".htm"), flag(progress, "progress")
    if not _SLOWEST <= (rate := positive(fps, "fps")) <= _FASTEST:
        raise ValueError(f"fps must be from {_SLOWEST} to {_FASTEST}, not {rate:g}")
    length = _own_length(scene) if seconds is None else not_negative(seconds, "seconds")
    if length * rate > _MOST_FRAMES:
        raise ValueError(f"{length:g} seconds at {rate:g} fps is past a page's limit of {_MOST_FRAMES:,} frames")

    page, left_out = filmed(scene, length, rate, size, shadows, shows_progress)
    if left_out:
        warn(f"{quoted(file)} leaves out {'; '.join(left_out)}")
    write_atomically(file, page)
    return file


def _own_length(scene: Scene) -> float:
    lengths = [film.duration / abs(film.speed) for film in timelines_in(scene) if film.speed]
    return max(lengths, default=0) or _USUAL_SECONDS
