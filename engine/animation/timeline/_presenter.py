"""The keys and the scrub bar, with which a viewer drives a timeline in a window."""

from engine.animation.timeline._playhead import Playhead
from engine.animation.timeline._time import TOLERANCE
from engine.input import Input, KeyCode
from engine.scene.loop import FrameLoop
from engine.ui import hosting
from engine.ui.scrub_bar import HudScrubBar
from engine.world import Scene

_NEXT, _PREVIOUS = (KeyCode.RIGHT_ARROW, KeyCode.PAGE_DOWN), (KeyCode.LEFT_ARROW, KeyCode.PAGE_UP)  # and a clicker's
_JUST_PASSED = 0.4  # seconds; while playing, a mark this close behind is skipped, or one could never get past it


class Presenter:
    def __init__(self, playhead: Playhead, scene: Scene) -> None:
        self._playhead, self._scene = playhead, scene
        self._bar: HudScrubBar | None = None

    @property
    def _is_playing(self) -> bool:
        head = self._playhead
        return not (head.paused or head.waiting or head.is_over)

    def obey(self, stops_at_marks: bool) -> bool:
        """Acts on this frame's keys and mouse, and says whether time may go on."""
        head, bar, input = self._playhead, self._bar, self._scene.input
        clicked, dragged_to = (False, None) if bar is None else bar.take_requests()
        if clicked or input.get_key_down(KeyCode.SPACE):
            self._play_or_pause()
        if _any_down(input, _NEXT):
            if stops_at_marks and not self._is_playing and not head.is_over:
                self._play_or_pause()
            else:
                later = (time for time in head.score.marks.values() if time > head.time + TOLERANCE)
                self._jump(min(later, default=head.score.duration), stops_at_marks)
        if _any_down(input, _PREVIOUS):
            before = head.time - (_JUST_PASSED if self._is_playing else TOLERANCE)
            self._jump(max((time for time in head.score.marks.values() if time < before), default=0), stops_at_marks)
        if input.get_key_down(KeyCode.HOME):
            self._jump(0, stops_at_marks)
        if dragged_to is not None:
            head.seek(dragged_to)
        return dragged_to is None and not (bar is not None and bar.is_scrubbing)

    def _play_or_pause(self) -> None:
        head = self._playhead
        if self._is_playing:
            head.waiting = True
            return
        if head.is_over:
            head.seek(0 if head.forward else head.score.duration)
        head.paused = head.waiting = False

    def _jump(self, time: float, and_wait: bool) -> None:
        self._playhead.seek(time)
        self._playhead.waiting |= and_wait

    def show(self, has_bar: bool) -> None:
        head, hud = self._playhead, self._scene.hud
        space = "pause" if self._is_playing else "play again" if head.is_over else "go on"
        FrameLoop.of(self._scene).window_help = {"Space": space, "Left/Right": "marks", "Home": "start"}
        if self._bar is not None and not (has_bar and hosting.hud_of(self._bar) is hud):
            self._remove_bar()
        if has_bar:
            self._bar = self._bar or hosting.put(hud, HudScrubBar())
            self._bar.show(head.time, head.score.duration, head.score.marks, self._is_playing)

    def close(self) -> None:
        self._playhead.waiting, FrameLoop.of(self._scene).window_help = False, {}
        self._remove_bar()

    def _remove_bar(self) -> None:
        if self._bar is not None and (hud := hosting.hud_of(self._bar)) is not None:
            hud.remove(self._bar)
        self._bar = None


def _any_down(input: Input, keys: tuple[KeyCode, ...]) -> bool:
    return any(map(input.get_key_down, keys))
