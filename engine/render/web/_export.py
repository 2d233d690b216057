"""`export_html`: steps a scene, records each frame, and writes the page."""

import io
import math
import os
import warnings
from pathlib import Path

from PIL import Image
from tqdm import tqdm

from engine.animation.timeline import timelines_in
from engine.internal.checks import flag, not_negative, positive
from engine.internal.files import check_destination, write_atomically
from engine.internal.text import quoted
from engine.internal.usage import UsageWarning, warn
from engine.render.context import OpenGLError
from engine.render.offscreen import capture, check_view
from engine.render.still import keeping_screen_size
from engine.render.web._limit import MOST_FRAMES, SizeLimit
from engine.render.web._marks import SAME_TIME, Marks
from engine.render.web._page import page_of
from engine.render.web._recorder import Recorder
from engine.scene.loop import FrameLoop
from engine.world import Scene

_USUAL_SECONDS = 4
_LONGEST_STEP = 0.02  # so that a low frame rate does not coarsen the motion
_SLOWEST, _FASTEST = 0.01, 1000  # frames a second
_STILL_SIZE = (720, 720)  # at most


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
    size, shadows, _ = check_view(scene, size, shadows, 1)
    file, shows_progress = check_destination(path, ".html", ".htm"), flag(progress, "progress")
    if not _SLOWEST <= (rate := positive(fps, "fps")) <= _FASTEST:
        raise ValueError(f"fps must be from {_SLOWEST} to {_FASTEST}, not {rate:g}")
    length = _own_length(scene) if seconds is None else not_negative(seconds, "seconds")
    if length * rate > MOST_FRAMES:
        raise ValueError(f"{length:g} seconds at {rate:g} fps is past a page's limit of {MOST_FRAMES:,} frames")

    count, recorder, marks = math.ceil((length - SAME_TIME) * rate), Recorder(size, shadows), Marks()
    limit, time = SizeLimit(recorder, count + 1), 0.0

    def advance(scene: Scene, goal: float) -> Scene:
        # A whole frame is exactly 1 / fps, so that the page has what the same steps give anywhere else.
        scene = _stepped(scene, 1 / rate if math.isclose(goal - time, 1 / rate) else goal - time)
        recorder.record(scene, goal)
        marks.note(scene, goal)
        limit.check()
        return scene

    title = scene.name
    with keeping_screen_size(scene):
        scene.screen_size = size
        scene = advance(scene, 0)  # so that scripts have started
        still, left_out = _still_of(scene, size, shadows)
        with tqdm(range(1, count + 1), "Exporting", unit="frame", delay=1, disable=not shows_progress) as frames:
            for frame in frames:
                while time < (goal := min(frame / rate, length)):
                    mark = time + marks.seconds_to_next(scene)
                    goal = mark if mark < goal - SAME_TIME else goal
                    scene, time = advance(scene, goal), goal

    left_out = [*recorder.left_out(), *left_out]
    if missed := marks.missed():
        left_out.append(f"the marks that are not reached in {length:g} s ({', '.join(map(repr, missed))})")
    page = page_of(title, recorder.packed(marks.reached), still)
    if left_out:
        warn(f"{quoted(file)} leaves out {'; '.join(left_out)}")
    write_atomically(file, page)
    return file


def _stepped(scene: Scene, seconds: float) -> Scene:
    """The scene to go on with, which is another if a script has switched."""
    steps = max(math.ceil(seconds / _LONGEST_STEP - 1e-9), 1)
    for _ in range(steps):
        scene.step(seconds / steps)
        scene = FrameLoop.of(scene).take_next_scene()
    return scene


def _own_length(scene: Scene) -> float:
    lengths = [film.duration / abs(film.speed) for film in timelines_in(scene) if film.speed]
    return max(lengths, default=0) or _USUAL_SECONDS


def _still_of(scene: Scene, size: tuple[int, int], shadows: bool) -> tuple[bytes | None, list[str]]:
    """A JPEG for browsers that cannot play the page; or else why there is none."""
    try:
        with warnings.catch_warnings(action="ignore", category=UsageWarning):  # the recorder finds the same faults
            picture = Image.fromarray(capture(scene, size, shadows=shadows))
    except OpenGLError:
        return None, ["the still picture for browsers with no WebGL 2, which takes OpenGL to draw"]
    picture.thumbnail(_STILL_SIZE)
    picture.save(stream := io.BytesIO(), "JPEG", quality=75, optimize=True)
    return stream.getvalue(), []
