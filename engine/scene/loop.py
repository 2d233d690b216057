"""One frame of a scene: its stages in order, and what waits for the gaps between them."""

import heapq
import itertools
from collections import deque
from collections.abc import Callable

from engine.input import frames
from engine.internal.running import RUNNING
from engine.internal.user_types import Scene
from engine.scene.scripts import Scripts
from engine.scene.stages import Stage
from engine.scene.system import System

_ONCE_A_FRAME = tuple(stage for stage in Stage if stage >= Stage.UPDATE)


def call_waiting(calls: deque[Callable[[], object]]) -> bool:
    """Makes the calls that are waiting now, leaving those that they add, and says whether there were any."""
    count = len(calls)
    for _ in range(count):
        if calls:
            calls.popleft()()
    return count > 0


class FrameLoop(System):
    """Runs a scene's frames. It is also how a window, or another system, learns where the scene has got to.

    The listeners in `before_frame`, `on_resize` and `on_quit` stay. Those in `after_fixed_step` and `after_frame`
    are called once.
    """

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.is_stepping = self.has_stepped = self.quitting = False
        self.next_scene: Scene | None = None
        self.before_frame: list[Callable[[], object]] = []
        self.on_resize: list[Callable[[], object]] = []
        self.on_quit: list[Callable[[], object]] = []
        self.after_fixed_step: deque[Callable[[], object]] = deque()
        self.after_frame: deque[Callable[[], object]] = deque()
        self._scripts = Scripts.of(scene)
        self._pending_destroys: list[tuple[float, int, Callable[[], object]]] = []
        self._order = itertools.count()
        self._asked_to_leave = self._quit_sent = False

    def step(self, seconds: float) -> None:
        if self.is_stepping:
            raise RuntimeError("a scene cannot be stepped from inside its own step")
        scene = self.scene
        self.is_stepping, token = True, RUNNING.set(scene)
        try:
            for listener in self.before_frame:
                listener()
            self.has_stepped = True
            fixed_steps = scene.clock._advance(seconds)
            dt = scene.clock.delta_time
            frames.begin(scene.input, dt)
            self._run(Stage.INPUT, dt)
            if fixed_steps:
                self._run_fixed_steps(fixed_steps)
            for stage in _ONCE_A_FRAME:
                self._run(stage, dt)
            if self.after_frame:
                call_waiting(self.after_frame)
            if self._pending_destroys:
                self.destroy_those_due()
            if self.quitting:
                self.send_quit()
            self._asked_to_leave = False
        finally:
            self.is_stepping = False
            RUNNING.reset(token)

    def _run_fixed_steps(self, count: int) -> None:
        """During each, the clock shows that step's own time and length."""
        clock = self.scene.clock
        frame = clock.time, clock.delta_time, clock.unscaled_delta_time
        length, last = clock.fixed_delta_time, clock.time - clock._fixed_debt
        try:
            for steps_left in range(count - 1, -1, -1):
                clock.time, clock.delta_time = last - steps_left * length, length
                clock._fixed_time = clock.time
                clock.unscaled_delta_time = length * frame[2] / (frame[1] or 1)
                busy = self._run(Stage.FIXED_UPDATE, length) | self._run(Stage.PHYSICS, length)
                if not ((self.after_fixed_step and call_waiting(self.after_fixed_step)) or busy):
                    break
        finally:
            clock.time, clock.delta_time, clock.unscaled_delta_time = frame
            clock._fixed_time = last

    def _run(self, stage: Stage, dt: float) -> bool:
        """Runs a stage's scripts and then its systems, and says whether it has any."""
        return self._scripts.run(stage, dt) | self.scene._run_systems(stage, dt)

    @property
    def fixed_time(self) -> float:
        """When the latest fixed step began."""
        return self.scene.clock._fixed_time

    @property
    def time_since_fixed_step(self) -> float:
        return self.scene.clock._fixed_debt

    # Destroying

    def destroy_later(self, destroy: Callable[[], object], delay: float) -> None:
        """Makes the call at the end of the first frame that is `delay` seconds on."""
        heapq.heappush(self._pending_destroys, (self.scene.time + delay, next(self._order), destroy))

    def destroy_those_due(self) -> None:
        while self._pending_destroys and self._pending_destroys[0][0] <= self.scene.time + 1e-9:
            heapq.heappop(self._pending_destroys)[2]()

    # Leaving

    def switch_to(self, scene: Scene) -> None:
        self.next_scene, self._asked_to_leave = scene, True

    def quit(self) -> None:
        self.quitting = self._asked_to_leave = True

    @property
    def is_being_left(self) -> bool:
        """True for one frame only, since with no window nothing clears the request and steps may go on."""
        switching = self.next_scene is not None and self.next_scene is not self.scene
        return self._asked_to_leave and (self.quitting or switching)

    def send_quit(self) -> None:
        """Calls `on_quit`'s listeners, the first time only."""
        if not self._quit_sent:
            self._quit_sent = True
            was_stepping, self.is_stepping = self.is_stepping, True  # so that what they destroy or load waits
            try:
                for listener in self.on_quit:
                    listener()
            finally:
                self.is_stepping = was_stepping

    def take_next_scene(self) -> Scene:
        """The scene for the next frame, which is given the keys that are held."""
        following, self.next_scene = self.next_scene or self.scene, None
        if following is not self.scene:
            frames.hand_over(self.scene.input, following.input)
        return following
