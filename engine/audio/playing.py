"""The system that keeps a scene's sounds in time, and passes them to a device."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from engine.audio.mixer import Cue
from engine.audio.voice import Voice
from engine.math import VectorLike
from engine.resources import Sound
from engine.scene import Stage, System, runs_at
from engine.scene.open_types import AnyScene

if TYPE_CHECKING:
    from engine.audio.source import AudioSource

Output: TypeAlias = Callable[[Sequence[Cue]], None]


class Playing(System):
    """Steps alone decide what is playing. A device only follows, so a game runs alike with and without one."""

    def __init__(self, scene: AnyScene) -> None:
        super().__init__(scene)
        self.output: Output | None = None  # a window's, while it shows the scene
        self.voices: dict[Voice, None] = {}  # playing or paused
        self.sources: dict[int, AudioSource] = {}
        self._last_cues: list[Cue] = []
        self._left = False
        self.volume, self.paused = 1.0, False  # of all its sounds together

    def play(self, sound: Sound, volume: float, pitch: float, loop: bool, position: VectorLike | None) -> Voice:
        voice = Voice(self, sound)
        voice.volume, voice.pitch, voice.loop, voice.position = volume, pitch, loop, position
        voice.play()
        return voice

    def connect(self, output: Output) -> None:
        """On coming back to a scene, the sources that start by themselves do so again."""
        self.output = output
        if self._left:
            self._left = False
            for source in self.sources.values():
                source._start_by_itself()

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
        if self.scene._is_being_left():
            self._stop_all()
        last, self._last_cues = self._last_cues, []
        if self.output is not None:
            self.output([*last, *(voice._cue() for voice in self.voices)])
