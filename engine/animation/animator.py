"""The component that plays clips."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from types import MappingProxyType

from engine.animation._mixer import accumulate, commit
from engine.animation._playback import Playback
from engine.animation._rig import Rig
from engine.animation.clip import AnimationClip, WrapMode, read_wrap
from engine.internal.checks import Checked, finite, instance_of, not_negative, text
from engine.scene import Stage, runs_at
from engine.scene.remapping import Twins
from engine.world import Behaviour


class Animator(Behaviour):
    """Plays and blends clips on its node's subtree, after `update` and before constraints.

    Weights over 1 in all are shared out; short of 1, the rest pose makes up the difference. A property
    that no playing clip drives any longer returns to rest. `speed` scales every clip, and may be negative.
    """

    speed = Checked(finite)

    def __init__(self, clips: Iterable[AnimationClip] = (), *, speed: float = 1) -> None:
        self.speed = speed
        self._clips: dict[str, AnimationClip] = {}
        self._playing: dict[str, Playback] = {}
        self._current: str | None = None
        self._listeners: dict[str, list[Callable[[], object]]] = {}
        self._rig = Rig()
        for clip in clips:
            self.add_clip(clip)

    @property
    def clips(self) -> Mapping[str, AnimationClip]:
        """By name, in the order added."""
        return MappingProxyType(self._clips)

    def add_clip(self, clip: AnimationClip) -> AnimationClip:
        if instance_of(AnimationClip)(clip, "clip").name in self._clips:
            raise ValueError(f"the animator already has a clip named {clip.name!r}")
        self._clips[clip.name] = clip
        return clip

    @property
    def current(self) -> str | None:
        """The clip last played or faded to, or the heaviest of a blend."""
        return self._current

    @property
    def is_playing(self) -> bool:
        """False once stopped, or once every clip has played its one time through."""
        return any(not playback.finished for playback in self._playing.values())

    @property
    def weights(self) -> dict[str, float]:
        """Each playing clip's share just now."""
        return {name: playback.weight for name, playback in self._playing.items()}

    @property
    def time(self) -> float:
        """Seconds into the current clip. Assigning is `seek`."""
        return 0.0 if self._current is None else self._playing[self._current].time

    @time.setter
    def time(self, time: float) -> None:
        self.seek(time)

    def _begin(self, name: str, wrap: str | None, speed: float, weight: float) -> Playback:
        if text(name, "a clip's name") not in self._clips:
            raise KeyError(f"there is no clip named {name!r}; the clips are {list(self._clips)}")
        clip = self._clips[name]
        playback = Playback(
            clip, clip.wrap if wrap is None else read_wrap(wrap, "wrap"), weight, finite(speed, "speed")
        )
        if playback.wrap is WrapMode.ONCE and speed * self.speed < 0:
            playback.elapsed = clip.duration
        if self._node is not None:
            self._rig.binding(self._node, clip)  # a bad path raises before anything has changed
        return playback

    def play(self, name: str, *, wrap: str | None = None, speed: float = 1, time: float | None = None) -> None:
        """Plays one clip alone, from its start or from `time`. `wrap` overrides the clip's own."""
        playback = self._begin(name, wrap, speed, 1.0)
        playback.elapsed = playback.elapsed if time is None else finite(time, "time")
        self._playing, self._current = {name: playback}, name
        self._pose(self._playing.values())

    def cross_fade(self, name: str, duration: float = 0.3, *, wrap: str | None = None, speed: float = 1) -> None:
        """Fades one clip in and the others out. Asking again for the clip being faded to changes nothing."""
        seconds, playback = not_negative(duration, "duration"), self._begin(name, wrap, speed, 0.0)
        old = self._playing.get(name)
        if old is not None and old.finished:
            playback.weight = old.weight
        elif old is not None:
            if name == self._current and old.goal == 1 and (old.fade_left or len(self._playing) == 1):
                return
            playback.weight, playback.elapsed, playback.fresh = old.weight, old.elapsed, old.fresh
        self._playing[name], self._current = playback, name
        for each in self._playing.values():
            each.goal, each.fade_left = float(each is playback), max(seconds, 1e-12)

    def blend(self, weights: Mapping[str, float]) -> None:
        """Plays these clips together with these weights. Those already playing keep their time."""
        shares = {name: not_negative(weight, f"the weight of {name!r}") for name, weight in dict(weights).items()}
        playing = {name: self._playing.get(name) or self._begin(name, None, 1, 0) for name in shares}
        for name, playback in playing.items():
            playback.weight, playback.goal, playback.fade_left = shares[name], shares[name], 0.0
        self._playing, self._current = playing, max(shares, key=shares.__getitem__, default=None)
        self._pose(playing.values())

    def stop(self) -> None:
        """Stops every clip, leaving the pose as it is."""
        self._playing, self._current = {}, None

    def seek(self, time: float) -> None:
        """Jumps every playing clip to a time, firing no events on the way."""
        moment = finite(time, "time")
        for playback in self._playing.values():
            playback.elapsed, playback.finished = moment, False
        if self._playing:
            self._pose(self._playing.values())

    def sample(self, name: str, time: float) -> None:
        """Poses the nodes as one clip has them at a time, clamped to the clip. It needs no scene."""
        self._rig.binding(self.node, self._begin(name, None, 1, 1).clip)
        self._pose([Playback(self._clips[name], WrapMode.ONCE, 1.0, elapsed=finite(time, "time"))])

    def on(self, event: str, callback: Callable[[], object]) -> None:
        """Calls a function whenever a clip passes this event. A clip that plays once ends with "finished"."""
        if not callable(callback):
            raise TypeError(f"callback must be a function, not {type(callback).__name__}")
        self._listeners.setdefault(text(event, "event"), []).append(callback)

    def _pose(self, playbacks: Iterable[Playback]) -> None:
        if self._node is not None:
            for playback in playbacks:
                if playback.weight > 0:
                    curves, slots = self._rig.binding(self._node, playback.clip)
                    accumulate(curves, slots, playback.time, playback.weight)
            commit(self._rig.slots)

    @runs_at(Stage.ANIMATION)
    def _animate(self, dt: float) -> None:
        events, moving = [], False
        for name, playback in list(self._playing.items()):
            was_finished, fading = playback.finished, playback.fade_left > 0
            playback.fade(dt)
            passed = playback.advance(dt * self.speed * playback.speed)
            if playback.finished and not was_finished:
                passed.append("finished")
            if playback.weight > 0:
                events += passed
            elif fading and playback.goal == 0:
                del self._playing[name]
            moving = moving or fading or not (was_finished and playback.finished)
        if moving:  # a finished clip lets go, so that scripts can move its nodes again
            self._pose(self._playing.values())
        for event in events:
            for callback in list(self._listeners.get(event, ())):
                callback()

    def _adopt(self, twins: Twins) -> None:
        super()._adopt(twins)
        self._rig = self._rig.twin(twins)
        self._playing = {name: replace(playback) for name, playback in self._playing.items()}
