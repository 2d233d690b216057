"""Curves and gradients, as clips, scripts and effects save them."""

import numpy as np

from engine.math.curve import AnimationCurve, Keyframe
from engine.resources import Color
from engine.unity.files._saved.fields import Fields

_WRAPS = {0: "ping_pong", 1: "loop"}


def keys(curve: Fields, axis: str = "") -> list[Keyframe]:
    """Those of a curve of numbers, or of one axis of a curve of vectors."""

    def part(key: Fields, name: str, default: float = 0, infinite: bool = False) -> float:
        return (
            key[name].number(axis, default, infinite=infinite) if axis else key.number(name, default, infinite=infinite)
        )

    by_time = {}
    for key in curve.records("m_Curve"):
        mode, time = key.whole("weightedMode"), key.number("time")
        weights = [
            min(max(part(key, name, 1 / 3), 0), 1) if mode & bit else None
            for bit, name in ((1, "inWeight"), (2, "outWeight"))
        ]
        by_time[time] = Keyframe(
            time, part(key, "value"), part(key, "inSlope", 0, True), part(key, "outSlope", 0, True), *weights
        )
    return sorted(by_time.values(), key=lambda key: key.time)


def animation_curve(curve: Fields) -> AnimationCurve:
    before, after = (_WRAPS.get(curve.whole(key, 2), "once") for key in ("m_PreInfinity", "m_PostInfinity"))
    return AnimationCurve(keys(curve), pre_wrap_mode=before, post_wrap_mode=after)


def gradient_colors(gradient: Fields, count: int = 8) -> list[Color]:
    """Its colours at even steps from start to end. Key n holds the nth colour and the nth alpha, at their own times."""
    columns = []
    for channel, (counter, clock) in enumerate([("m_NumColorKeys", "ctime")] * 3 + [("m_NumAlphaKeys", "atime")]):
        used = range(min(max(gradient.whole(counter, 2), 1), 8))
        times = [gradient.number(f"{clock}{index}") / 65535 for index in used]
        columns.append(
            np.interp(np.linspace(0, 1, count), times, [gradient.color(f"key{index}")[channel] for index in used])
        )
    return [Color(*row) for row in np.clip(np.transpose(columns), 0, 1).tolist()]
