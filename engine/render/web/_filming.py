"""Steps a scene through the frames of its page."""

import io
import math
import warnings

from PIL import Image
from tqdm import tqdm

from engine.internal.usage import UsageWarning
from engine.render.context import OpenGLError
from engine.render.offscreen import capture
from engine.render.still import keeping_screen_size
from engine.render.web._limit import SizeLimit
from engine.render.web._marks import SAME_TIME, Marks
from engine.render.web._page import page_of
from engine.render.web._recorder import Recorder
from engine.scene.loop import FrameLoop
from engine.world import Scene

_LONGEST_STEP = 0.02  # so that a low frame rate does not coarsen the motion
_QUICK = 1  # second; an export that is done by then shows no progress
_STILL_SIZE = (720, 720)  # at most


def filmed(
    scene: Scene, length: float, rate: float, size: tuple[int, int], shadows: bool, shows_progress: bool
) -> tuple[bytes, list[str]]:
    """The page, and what it leaves out."""
    count, recorder, marks = math.ceil((length - SAME_TIME) * rate), Recorder(size, shadows), Marks()
    limit, time = SizeLimit(recorder, count + 1), 0.0

    def advance(scene: Scene, goal: float) -> Scene:
        # A whole frame is exactly 1 / fps, so that the page has what the same steps give anywhere else.
        scene = _stepped(scene, 1 / rate if math.isclose(goal - time, 1 / rate) else goal - time)
        recorder.record(scene, goal)
        for name, captions in marks.note(scene):
            recorder.mark(scene, name, goal, captions)
        limit.check()
        return scene

    title = scene.name
    with keeping_screen_size(scene):
        scene.screen_size = size
        scene = advance(scene, 0)  # so that scripts have started
        still, left_out = _still_of(scene, size, shadows)
        with tqdm(range(1, count + 1), "Exporting", unit="frame", delay=_QUICK, disable=not shows_progress) as frames:
            for frame in frames:
                while time < (goal := min(frame / rate, length)):
                    mark = time + marks.seconds_to_next(scene)
                    goal = mark if mark < goal - SAME_TIME else goal
                    scene, time = advance(scene, goal), goal

    return page_of(title, recorder.packed(), still), [*recorder.left_out(), *left_out, *marks.left_out(length)]


def _stepped(scene: Scene, seconds: float) -> Scene:
    """The scene to go on with, which is another if a script has switched."""
    steps = max(math.ceil(seconds / _LONGEST_STEP - 1e-9), 1)
    for _ in range(steps):
        scene.step(seconds / steps)
        scene = FrameLoop.of(scene).take_next_scene()
    return scene


def _still_of(scene: Scene, size: tuple[int, int], shadows: bool) -> tuple[bytes | None, list[str]]:
    """A JPEG for browsers that cannot play the page; or else why there is none."""
    try:
        with warnings.catch_warnings(action="ignore", category=UsageWarning):  # the page's warning has them
            picture = Image.fromarray(capture(scene, size, shadows=shadows))
    except OpenGLError:
        return None, ["the still picture for browsers with no WebGL 2, which takes OpenGL to draw"]
    picture.thumbnail(_STILL_SIZE)
    picture.save(stream := io.BytesIO(), "JPEG", quality=75, optimize=True)
    return stream.getvalue(), []
