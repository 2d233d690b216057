"""The steps that `Timeline.to` makes."""

from dataclasses import dataclass
from typing import Any

from engine.animation._blending import blend
from engine.animation._channels import Channel, Spin, channel_for, check_distinct, painted, why_not
from engine.animation.easing import Easing, read_easing
from engine.animation.timeline._lanes import PAINT, Move, describe
from engine.internal.checks import flag
from engine.internal.setting_info import public_settings
from engine.math import Quaternion
from engine.scene import Component
from engine.world import SceneNode


@dataclass(eq=False, repr=False)
class Tweening(Move):
    channel: Channel
    goal: Any
    ease: str | Easing  # a name stays one, so that it can be pickled

    def show(self, time: float) -> None:
        target, t = self.lane.target, read_easing(self.ease)((time - self.start) / (self.end - self.start))
        if t == 0:
            self.lane.write(self.origin)
        elif self.lane.attribute == PAINT:
            self.lane.write(blend(self.origin, self.goal, t))
        else:
            self.channel.put(target, self.channel.as_start(target, self.origin), self.goal, t)

    def final(self) -> Any:
        return (self.origin * Quaternion.euler(self.goal)).normalized if isinstance(self.channel, Spin) else self.goal


class _Switch(Channel):
    """A value with nothing in between, such as a flag or text, which changes in no time."""

    def read_goal(self, target: Any, goal: Any, keyword: str) -> Any:
        setting, now = public_settings(target).get(self.drives), getattr(target, self.drives)
        if setting is None:
            return flag(goal, keyword)
        if setting.check is not None:
            return setting.check(goal, keyword)
        if setting.declared:
            setattr(target, self.drives, goal)  # one that raises has changed nothing
            setattr(target, self.drives, now)
        return goal


def _channel(target: object, keyword: str, goal: object, seconds: float) -> Channel:
    if isinstance(target, SceneNode if keyword == "active" else Component) and keyword in ("active", "enabled"):
        channel: Channel = _Switch(keyword)
    else:
        channel = channel_for(target, keyword)
        is_setting = channel.drives in public_settings(target)
        if not is_setting or (goal is not None and why_not(channel.get(target)) is None):
            return channel
    if seconds:
        now = getattr(target, channel.drives)
        raise TypeError(
            f"{keyword} of {describe(target)} has no values between {now!r} and {goal!r}, so give its step a "
            f"duration of 0{', or set it to a value to start from' if now is None else ''}"
        )
    return _Switch(channel.drives)


def read_goals(target: object, options: dict[str, Any], seconds: float) -> dict[Channel, Any]:
    channels = {keyword: _channel(target, keyword, goal, seconds) for keyword, goal in options.items()}
    check_distinct(channels)
    return {channel: channel.read_goal(target, options[keyword], keyword) for keyword, channel in channels.items()}


def holders(target: Any, attribute: str) -> list[Any]:
    """A node's colour is its renderers'. They are found once, since reparenting changes what is below it."""
    return list(painted(target)) if attribute == PAINT else [target]
