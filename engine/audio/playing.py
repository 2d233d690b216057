"""The system that keeps a scene's sounds in time, and passes them to a device."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from engine.audio.mixer import Cue
from engine.audio.voice import Voice
from engine.internal.user_types import Scene
from engine.math import VectorLike
from engine.resources import Sound
from engine.scene import Stage, System, runs_at
from engine.scene.loop import FrameLoop

Output: TypeAlias = Callable[[Sequence[Cue]], None]


class Playing(System):
    """Steps alone decide what is playing. A device only follows, so a game runs alike with and without one."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.output: Output | None = None  # a window's, while it shows the scene
        self.voices: dict[Voice, None] = {}  # playing or paused
        self.on_return: dict[int, Callable[[], None]] = {}  # by the id of each AudioSource
        self._last_cues: list[Cue] = []
        self._left = False
        self.volume, self.paused = 1.0, False  # of all its sounds together

    def play(self, sound: Sound, volume: float, pitch: float, loop: bool, position: VectorLike | None) -> Voice:
        voice = Voice(self, sound)
        voice.volume, voice.pitch, voice.loop, voice.position = volume, pitch, loop, position
        voice.play()
        voice._has_source = False
        return voice

    def stop_those_without_a_source(self) -> None:
        for voice in [each for each in self.voices if not each._has_source]:
            voice.stop()

    def connect(self, output: Output) -> None:
        """On coming back to a scene, the sources that start by themselves do so again."""
        self.output = output
        if self._left:
            self._left = False
            for listener in self.on_return.values():
                listener()

    def disconnect(self) -> None:
        self._stop_all()
        if self.output is not None:
            self.output(())
        self.output = None

    def _stop_all(self) -> None:
        for voice in list(self.voices):
            voice.stop()
        self._last_cues, self._left = [], True

    @runs_at(Stage.INPUT)
    def advance(self, dt: float) -> None:
        """By real time, since a speaker does not slow down with `time_scale`."""
        clock = self.scene.clock
        for voice in () if self.paused else list(self.voices):
            if voice._advance(clock.unscaled_delta_time, clock.frame):
                if self.output is not None:
                    self._last_cues.append(voice._cue(ended=True))
                voice.stop()

    @runs_at(Stage.PRESENTATION)
    def send(self, dt: float) -> None:
        if FrameLoop.of(self.scene).is_being_left:
            self._stop_all()
        last, self._last_cues = self._last_cues, []
        if self.output is not None:
            self.output([*last, *(voice._cue() for voice in self.voices)])
