"""The component that users build and play."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import Any, Self

from engine.animation._channels import Channel, check_together
from engine.animation._values import Driver
from engine.animation.animator import Animator
from engine.animation.clip import AnimationClip, WrapMode, read_wrap
from engine.animation.easing import Easing, read_easing
from engine.animation.player import clip_named
from engine.animation.timeline._clips import ClipMove, Showing, announce, driven_values
from engine.animation.timeline._lanes import PAINT, PARENT, POSE, Step, describe, has_gone
from engine.animation.timeline._playhead import Playhead
from engine.animation.timeline._poser import Poser
from engine.animation.timeline._presenter import Presenter
from engine.animation.timeline._reparenting import Reparenting
from engine.animation.timeline._score import Caption, Score
from engine.animation.timeline._time import seconds_of
from engine.animation.timeline._tweening import Tweening, holders, read_goals
from engine.animation.timeline.screen import Captions
from engine.animation.tweens import HasSettings
from engine.internal import checks
from engine.internal.checks import finite, flag, instance_of, not_negative, positive
from engine.internal.setting_info import declared_settings
from engine.internal.settings import Setting, checked_by, setting_property
from engine.internal.usage import check_callback, warn
from engine.physics import Rigidbody
from engine.scene import Component, Stage, runs_at
from engine.scene.component import BuiltInComponent
from engine.scene.loop import FrameLoop
from engine.transform import Transform
from engine.transform.in_scene import scene_of
from engine.world import Behaviour, Camera, Scene, SceneNode

_STILLING = ("is_kinematic", "enabled")  # the settings by which a step may take a body out of physics


class Timeline(Driver, BuiltInComponent, Behaviour):
    """Steps laid out in time. Seeking to a moment shows just what playing to it would, at any frame rate.

    Each step follows all those before it, unless `at` gives a time or a mark's name. One that cannot be done raises
    as it is added, and changes nothing. On a node in a scene it plays from the start, by scene time.

    In a window, `scrub_bar` shows a bar to drag, and `pause_at_marks` waits at each mark for a key. With either,
    Space plays and pauses, Left and Right go from mark to mark, and Home goes to the start.
    Pictures, recordings and pages have no bar, and play straight through.
    """

    _PER_INSTANCE = (*Behaviour._PER_INSTANCE, "_presenter")
    _presenter: Presenter | None = None

    scrub_bar = Setting(flag)
    pause_at_marks = Setting(flag)

    def __init__(
        self,
        *,
        speed: float = 1,
        wrap: str = WrapMode.ONCE,
        scrub_bar: bool = False,
        pause_at_marks: bool = False,
    ) -> None:
        self._score = Score()
        self._playhead = Playhead(self._score, Poser(self._score))
        self.speed, self.wrap, self.scrub_bar, self.pause_at_marks = speed, wrap, scrub_bar, pause_at_marks

    # Steps

    def to(
        self,
        target: SceneNode | HasSettings,
        duration: float = 1,
        *,
        at: float | str | None = None,
        ease: str | Easing = "in_out_sine",
        delay: float = 0,
        on_done: Callable[[], object] | None = None,
        **goals: object,
    ) -> Self:
        """Moves a node's local `position`, `rotation`, `scale` or `color`, or any setting, as `tween` does.

        With a duration of 0 it also sets what has no values in between: a node's `active`, a component's `enabled`,
        and any flag, text or choice. It raises if another step moves one of these values at the same time.
        """
        self._check_target(target)
        start = self._score.moment(at) + Fraction(not_negative(delay, "delay"))
        end = start + Fraction(not_negative(duration, "duration"))
        read_easing(ease)
        checks.optional(check_callback)(on_done, "on_done")
        if goals.pop("scene", None) is not None:
            warn("a timeline keeps its own time, so scene has no effect")
        span, values = (seconds_of(start), seconds_of(end)), read_goals(target, goals, duration)
        self._check_camera(target, values, span[1])
        if not values and on_done is None:
            warn(f"this step has no goal for {describe(target)}, so it only waits; give one, or use wait")
        if duration and any(channel.drives in POSE[:2] for channel in values):
            self._warn_of_free_body(target)
        moves: list[Step] = [
            Tweening(self._score.lane_for(holder, channel.drives), *span, channel, goal, ease)
            for channel, goal in values.items()
            for holder in holders(target, channel.drives)
        ]
        return self._add(end, moves, [] if on_done is None else [(end, on_done)])

    def wait(self, duration: float = 1) -> Self:
        """Leaves a gap after all the steps so far."""
        return self._add(self._score.end + Fraction(not_negative(duration, "duration")))

    def play(
        self,
        animator: Animator,
        clip: str | AnimationClip,
        duration: float | None = None,
        *,
        at: float | str | None = None,
        speed: float = 1,
        fade: float = 0,
    ) -> Self:
        """Plays a clip on an animator's nodes, once through, or for `duration` by the clip's own `wrap`.

        `fade` is the seconds that it takes to blend in from the pose before. The clip's events go to the animator's
        listeners as calls do, and what the animator was playing is stopped. To go on after `pause`, use `resume`.
        """
        self._check_target(instance_of(Animator)(animator, "animator"))
        if animator._node is None:
            raise ValueError("this Animator is on no node, so its clips have nothing to move")
        clip = clip if isinstance(clip, AnimationClip) else clip_named(animator, clip)
        if not (pace := finite(speed, "speed") * animator.speed):
            raise ValueError("neither speed nor the animator's speed can be 0, or the clip would never move")
        seconds = finite(clip.duration / abs(pace), "the clip's length at that speed")
        seconds = seconds if duration is None else not_negative(duration, "duration")
        if not_negative(fade, "fade") > seconds:
            raise ValueError(f"fade ({fade:g} s) must not be longer than the step ({seconds:g} s)")
        start, showing = self._score.moment(at), Showing(animator, clip, pace, fade)
        end = start + Fraction(seconds)
        moves: list[Step] = [
            ClipMove(self._score.lane_for(holder, attribute), seconds_of(start), seconds_of(end), showing, parts)
            for holder, attribute, parts in driven_values(animator, clip)
        ]
        events = showing.events(seconds)
        if animator.root_motion or animator.layers:
            warn("a timeline plays the clip as it is, without the animator's root motion and layers")
        calls = [(min(start + Fraction(time), end), partial(announce, animator, name)) for time, name in events]
        return self._add(end, moves, [*calls])

    def reparent(self, node: Transform, parent: Transform | None, *, at: float | str | None = None) -> Self:
        """Gives a node another parent, keeping its world pose. None makes it a top node.

        Later steps' goals are in the new parent's space. It raises if that would make a cycle, then or afterwards.
        """
        for each in (instance_of(Transform)(node, "node"), checks.optional(instance_of(Transform))(parent, "parent")):
            if each is not None and not each:
                raise ValueError(f"the node {each.name!r} has been destroyed")
        time = seconds_of(moment := self._score.moment(at))
        if parent is not None and scene_of(node) is not None and scene_of(parent) is not scene_of(node):
            warn(f"{parent.name!r} is not in the scene of {node.name!r}, which would vanish; add it first")
        return self._add(moment, [Reparenting(self._score.lane_for(node, PARENT), time, time, parent)])

    def caption(self, text: str, duration: float = 2, *, at: float | str | None = None) -> Self:
        """Shows text at the foot of the picture. It fades in and out, and wraps to fit. Those that overlap stack up."""
        if not checks.text(text, "text").strip():
            raise ValueError("a caption needs some text; for a gap, use wait")
        start = self._score.moment(at)
        end = start + Fraction(positive(duration, "duration"))
        self._playhead.poser.check_idle()
        self._score.captions.append(Caption(seconds_of(start), seconds_of(end), text))
        return self._add(end)

    def call(self, function: Callable[[], object], *, at: float | str | None = None) -> Self:
        """Calls a function each time that playing passes this moment, in either direction, and never on a seek."""
        moment = self._score.moment(at)
        return self._add(moment, [], [(moment, check_callback(function, "function"))])

    def mark(self, name: str, *, at: float | str | None = None) -> Self:
        """Names a moment, for `at`, `seek` and the viewer."""
        if not checks.text(name, "name").strip():
            raise ValueError("a mark needs a name")
        self._playhead.poser.check_idle()
        self._score.add_mark(name, moment := self._score.moment(at))
        return self._add(moment)

    def _check_target(self, target: object) -> None:
        if not isinstance(target, SceneNode | Component) and not declared_settings(type(target)):
            kind = type(target).__name__
            raise TypeError(f"target must be a SceneNode, a component or something with settings, not {kind}")
        if target is self:
            raise ValueError("a timeline cannot move its own settings; have another one do it, or use call")
        if has_gone(target):
            raise ValueError(f"{describe(target)} has been destroyed or removed, so nothing can move it")

    def _warn_of_free_body(self, target: object) -> None:
        body = target.get_component(Rigidbody) if isinstance(target, SceneNode) else None
        if body and body.enabled and not body.is_kinematic and not self._score.lanes_of(body, _STILLING):
            warn(f"physics moves {describe(target)} too, so it gathers speed; set its Rigidbody's is_kinematic first")

    def _check_camera(self, target: object, goals: dict[Channel, Any], time: float) -> None:
        """Its `near` and `far` as earlier steps leave them, which may not be as they are now."""
        if isinstance(target, Camera) and any(channel.drives in ("near", "far") for channel in goals):
            steps = (step for lane in self._score.lanes_of(target, ("near", "far")) for step in lane.steps)
            earlier = {step.channel: step.goal for step in steps if isinstance(step, Tweening) and step.end <= time}
            check_together(target, earlier | goals)

    def _add(
        self,
        end: Fraction,
        steps: list[Step] | None = None,
        calls: list[tuple[Fraction, Callable[[], object]]] | None = None,
    ) -> Self:
        self._playhead.poser.check_idle()
        self._playhead.poser.insert(steps or [])
        for moment, function in calls or ():
            self._score.add_cue(moment, function)
        self._score.extend_to(end)
        self._refresh()
        return self

    def _refresh(self) -> None:
        """One that is in no scene, and has never been sought, leaves its targets alone."""
        if not self._playhead.poser.is_busy and (self._playhead.has_begun or self._live_in is not None):
            self._playhead.show()
        self._show_captions()

    # Playing

    @property
    def duration(self) -> float:
        """When its last step ends, in seconds."""
        return self._score.duration

    @property
    def marks(self) -> Mapping[str, float]:
        """The time of each, by name, earliest first."""
        return MappingProxyType(self._score.marks)

    @property
    def done(self) -> bool:
        """Whether it has played to its end, or been removed. A coroutine can yield it, to wait for that."""
        return self._removed or self._playhead.is_over

    @setting_property
    def time(self) -> float:
        """The moment that it shows, from 0 to `duration`. Assigning is `seek`."""
        return self._playhead.time

    @time.setter
    @checked_by(finite)
    def time(self, time: float) -> None:
        self.seek(finite(time, "time"))

    @setting_property
    def speed(self) -> float:
        """Its seconds for each of the scene's. One that is negative from the start plays from the end."""
        return self._playhead.speed

    @speed.setter
    @checked_by(finite)
    def speed(self, speed: float) -> None:
        self._playhead.speed = finite(speed, "speed")
        if not self._playhead.has_begun:
            self._refresh()

    @setting_property
    def wrap(self) -> WrapMode:
        """What it does at its end: "once" stays there, "loop" starts again and "ping_pong" turns back."""
        return self._playhead.wrap

    @wrap.setter
    @checked_by(read_wrap)
    def wrap(self, wrap: str) -> None:
        self._playhead.wrap = read_wrap(wrap, "wrap")

    @setting_property
    def paused(self) -> bool:
        """Whether it is paused, by `pause` or by the viewer, or waits at a mark. It still seeks."""
        return self._playhead.paused or self._playhead.waiting

    @paused.setter
    @checked_by(flag)
    def paused(self, paused: bool) -> None:
        self._playhead.paused, self._playhead.waiting = flag(paused, "paused"), False

    def pause(self) -> None:
        """Stops its time. From inside a call, it stops at that very moment."""
        self.paused = True

    def resume(self) -> None:
        """Goes on from a pause or a mark."""
        self.paused = False

    def seek(self, time: float | str) -> None:
        """Shows a time or a mark at once, and makes no calls. Past either end it goes by `wrap`. It needs no scene."""
        self._playhead.seek(seconds_of(self._score.moment(time)) if isinstance(time, str) else finite(time, "time"))
        self._show_captions()

    @runs_at(Stage.ANIMATION)
    def _animate(self, dt: float) -> None:
        scene = self.scene
        loop, takes_keys = FrameLoop.of(scene), self.scrub_bar or self.pause_at_marks
        loop.wants_window |= takes_keys and not loop.in_window
        self._seat_presenter(scene if takes_keys and loop.in_window else None)
        if self._presenter is None or self._presenter.obey(self._stops_at_marks):
            self._playhead.advance(dt, self._stops_at_marks, lambda: self._live_in is scene)
        if self._presenter is not None:
            self._presenter.show(self.scrub_bar)
        self._show_captions()

    @property
    def _stops_at_marks(self) -> bool:
        return self._presenter is not None and self.pause_at_marks

    def _seat_presenter(self, scene: Scene | None) -> None:
        if scene is not None:
            self._presenter = self._presenter or Presenter(self._playhead, scene)
            return
        if self._presenter is not None:
            self._presenter.close()
            self._presenter = None
        self._playhead.waiting = False

    def _show_captions(self) -> None:
        if self._score.captions and self._live_in is not None:
            # One that ends at a mark stays up for as long as the lecturer talks there.
            time, stops = self._playhead.time, self._score.marks.values() if self._stops_at_marks else ()
            here = (each for each in self._score.captions if each.start < time <= each.end)
            shown = ((each.text, each.opacity(time, fades_out=each.end not in stops)) for each in here)
            Captions.of(self._live_in).show(self, [caption for caption in shown if caption[1] > 0])

    def on_enable(self) -> None:
        self._refresh()

    def on_disable(self) -> None:
        self._seat_presenter(None)
        if (captions := Captions.existing(self.scene)) is not None:
            captions.show(self, [])
        if self._playhead.poser.is_busy and not self._playhead.at_its_end and not self._removed:
            warn(f"the timeline on {self.node.name!r} has made its own node inactive, so it stops; put it on another")


def timelines_in(scene: Scene) -> list[Timeline]:
    """Those that take part, in the order of the tree."""
    return [each for each in scene.find_components(Timeline) if each._live_in is scene]


def captions_at(timeline: Timeline, time: float) -> list[str]:
    """For a reader who stops at a mark: those that start there or pass it, or else those that end there."""
    around = [each for each in timeline._score.captions if each.start <= time <= each.end]
    return [each.text for each in [each for each in around if time < each.end] or around]


def beyond_poses(timeline: Timeline) -> list[str]:
    """What it has that a baked clip does not."""
    score = timeline._score
    lanes = (lane.attribute for lane in score.lanes if lane.attribute not in (*POSE, PARENT))
    values = dict.fromkeys("color" if name == PAINT else name for name in lanes)
    return [*["captions"] * bool(score.captions), *["marks"] * bool(score.marks), *values]
