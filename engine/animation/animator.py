"""The component that plays clips."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from types import FunctionType, MappingProxyType
from typing import Any, ClassVar

from engine.animation._mixer import Part, accumulate, commit
from engine.animation._playback import Playback
from engine.animation._rig import Rig
from engine.animation.clip import AnimationClip, WrapMode, read_wrap
from engine.internal.checks import Checked, finite, instance_of, not_negative, text
from engine.internal.spelling import Spellchecked
from engine.internal.usage import check_callback, warn
from engine.scene import Stage, runs_at
from engine.scene.remapping import Twins
from engine.world import Behaviour

_NO_CLIP = AnimationClip("", [])


class Animator(Spellchecked, Behaviour):
    """Plays and blends clips on its node's subtree, after `update` and before constraints.

    Weights over 1 in all are shared out; short of 1, the rest pose makes up the difference. A property
    that no playing clip drives any longer returns to rest, unless a script has set it.
    `speed` scales every clip, and may be negative.
    """

    _INSTEAD: ClassVar[dict[str, str]] = {"paused": "set speed to 0"}
    speed = Checked(finite)
    _speed: float
    _still: Playback | None = None  # the pose that a fade started from, if no clip was giving it
    _cuts = 0
    _since_asked, _last_dt = math.inf, 0.0
    _unchecked: tuple[str, ...] = ()
    _inherited: tuple[tuple[str, Any], ...] = ()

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
        if self._node is not None and not self._rig.is_tied(clip):
            playback.parts = self._rig.parts(self._node, clip)  # a bad path raises before anything has changed
        return playback

    def _cut_to(self, playing: dict[str, Playback], current: str | None) -> None:
        self._playing, self._current, self._still, self._since_asked = playing, current, None, math.inf
        self._cuts += 1

    def play(self, name: str, *, wrap: str | None = None, speed: float = 1, time: float | None = None) -> None:
        """Plays one clip alone, from its start or from `time`. `wrap` overrides the clip's own."""
        playback = self._begin(name, wrap, speed, 1.0)
        playback.elapsed = playback.elapsed if time is None else finite(time, "time")
        self._cut_to({name: playback}, name)
        self._pose([playback])

    def cross_fade(self, name: str, duration: float = 0.3, *, wrap: str | None = None, speed: float = 1) -> None:
        """Fades one clip in, from the pose as it is, and the others out.

        It is safe to ask every frame: the clip carries on, and one that plays once holds its end. Asking
        afresh for a clip that has finished plays it again.
        """
        seconds, playback = not_negative(duration, "duration"), self._begin(name, wrap, speed, 0.0)
        old = self._playing.get(name)
        kept_asking = name == self._current and self._since_asked <= 2 * max(self._last_dt, 0.02) + 1e-9
        self._since_asked = 0.0
        if old is not None and (not old.finished or (kept_asking and old.speed * speed >= 0)):
            if wrap is not None and playback.wrap is not old.wrap:
                old.elapsed, old.wrap, old.finished = old.time, playback.wrap, False
            old.speed, playback = playback.speed, old
            if name == self._current and old.goal == 1 and (old.fade_left or len(self._playing) == old.weight == 1):
                return
        if self._rig.reclaim() or not self._playing or (old is not None and playback is not old):
            self._playing, playback.weight = {}, 0.0
            self._still = Playback(_NO_CLIP, WrapMode.LOOP, 1.0, parts=self._rig.snapshot())
        self._playing[name], self._current = playback, name
        for each in self._playbacks():
            each.goal, each.fade_left = float(each is playback), max(seconds, 1e-12)

    def blend(self, weights: Mapping[str, float]) -> None:
        """Plays these clips together with these weights, in any order. Those already playing keep their time."""
        shares = {name: not_negative(weight, f"the weight of {name!r}") for name, weight in dict(weights).items()}
        playing = {name: self._playing.get(name) or self._begin(name, None, 1, 0) for name in shares}
        for name, playback in playing.items():
            playback.weight, playback.goal, playback.fade_left = shares[name], shares[name], 0.0
        self._playing, self._current, self._still = playing, max(shares, key=shares.__getitem__, default=None), None
        self._pose(playing.values())

    def stop(self) -> None:
        """Stops every clip, leaving the pose as it is."""
        self._cut_to({}, None)
        self._rig.idle = True

    def seek(self, time: float) -> None:
        """Jumps every playing clip to a time, firing no events on the way."""
        moment = finite(time, "time")
        for playback in self._playing.values():
            playback.elapsed, playback.finished = moment, False
        if self._playing:
            self._cuts += 1
            for slot in self._rig.slots:
                slot.forget_turns()
            self._pose(self._playbacks())

    def sample(self, name: str, time: float) -> None:
        """Poses the nodes as one clip has them at a time, clamped to the clip. It needs no scene."""
        playback = self._begin(name, "once", 1, 1)
        playback.elapsed, playback.parts = finite(time, "time"), self._rig.parts(self.node, playback.clip)
        self._pose([playback])
        self._rig.idle = True

    def on(self, event: str, callback: Callable[[], object]) -> None:
        """Calls a function whenever a clip passes this event.

        A clip that plays once ends with "finished", unless it is being faded out.
        """
        listeners = self._listeners.setdefault(text(event, "event"), [])
        check_callback(callback, "callback")
        # A clone inherits listeners, and its scripts then start again and add them anew.
        inherited = next((each for each in self._inherited if each[0] == event and _alike(each[1], callback)), None)
        if inherited is None:
            listeners.append(callback)
            self._unchecked += (event,)
        else:
            self._inherited = tuple(each for each in self._inherited if each is not inherited)
            listeners[[id(each) for each in listeners].index(id(inherited[1]))] = callback

    def _playbacks(self) -> list[Playback]:
        return [*self._playing.values()] if self._still is None else [self._still, *self._playing.values()]

    def _pose(self, playbacks: Iterable[Playback]) -> None:
        if self._node is None:
            return
        if (self._rig.idle or self._rig.cloned_as) and self._rig.reclaim() and self._still is not None:
            self._still.parts = [part for part in self._still.parts or () if part.slot.driven]
        playbacks = [playback for playback in playbacks if playback.weight > 0]
        for playback in playbacks:
            if playback.parts is None:
                playback.parts = self._rig.parts(self._node, playback.clip)
        for playback in playbacks:
            accumulate(playback.parts or [], playback.time, playback.weight)
        commit(self._rig.slots)
        self._rig.flush()

    @runs_at(Stage.ANIMATION)
    def _animate(self, dt: float) -> None:
        if self._unchecked:
            self._warn_of_unknown_events()
        fields = self.__dict__  # this runs for every animator, every frame
        fields["_since_asked"], fields["_last_dt"] = self._since_asked + dt, dt
        playing, rig = fields["_playing"], fields["_rig"]
        if len(playing) == 1 and self._still is None and not (rig.idle or rig.cloned_as):
            (playback,) = playing.values()
            if playback.loop_quietly(dt * fields["_speed"] * playback.speed):  # most do, most of the time
                accumulate(playback.parts, playback.time, playback.weight)
                commit(rig.slots)
                rig.flush()
                return
        events: list[tuple[float, str]] = []
        moving, playbacks = False, self._playbacks()
        for playback in playbacks:
            was_finished, fading, heard = playback.finished, playback.fade_left > 0, playback.weight > 0
            lasts = min(dt, playback.fade_left) if fading and playback.goal == 0 else dt
            playback.fade(dt)
            passed = playback.advance(lasts * self._speed * playback.speed)
            if passed and (heard or playback.weight > 0):
                events += [(share * lasts, name) for share, name in passed]
            if fading and playback.weight == 0 and playback.goal == 0:
                if playback is self._still:
                    self._still = None
                else:
                    del self._playing[playback.clip.name]
            moving = moving or fading or not (was_finished and playback.finished)
        if moving:
            self._pose(playbacks)
        if not moving or (playbacks[-1].finished and not self.is_playing):
            self._rig.idle = True  # a finished clip lets go, so that scripts can move its nodes again
        if events:
            self._announce(sorted(events, key=lambda event: round(event[0], 9)))

    def _announce(self, events: list[tuple[float, str]]) -> None:
        """A listener that cuts the clip short cancels the frame's later events, as a higher frame rate would."""
        cuts, moment = self._cuts, 0.0
        for time, event in events:
            if time > moment + 1e-9 and (cuts != self._cuts or self._live_in is None):
                return
            moment = time
            for callback in list(self._listeners.get(event, ())):
                callback()

    def _warn_of_unknown_events(self) -> None:
        known = {"finished", *(name for clip in self._clips.values() for _, name in clip.events)}
        unknown, self._unchecked = sorted(set(self._unchecked) - known), ()
        if unknown:
            warn(f"no clip on {self.node.name!r} has the event {unknown[0]!r}; the events are {sorted(known)}")

    def on_disable(self) -> None:
        self._rig.idle = True

    def _adopt(self, twins: Twins) -> None:
        rig, playing, still = self._rig, self._playing, self._still
        self._rig, self._playing, self._still = Rig(), {}, None
        super()._adopt(twins)
        self._rig = rig.twin(twins)
        self._playing = {name: replace(playback, parts=None) for name, playback in playing.items()}
        if still is not None:
            held = [
                Part(None, twins[id(part.slot)], part.value) for part in still.parts or () if id(part.slot) in twins
            ]
            self._still = replace(still, parts=held)
        self._inherited = tuple((event, each) for event, listeners in self._listeners.items() for each in listeners)


def _alike(a: Any, b: Any) -> bool:
    """Whether two callbacks come from the same line of a script."""
    if isinstance(a, partial) and isinstance(b, partial):
        return _alike(a.func, b.func)
    if isinstance(a, FunctionType) and isinstance(b, FunctionType):
        return a.__code__ is b.__code__
    return bool(a == b)
