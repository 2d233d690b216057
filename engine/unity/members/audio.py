"""Unity's `AudioSource`."""

from engine.audio import AudioSource
from engine.audio.source import SoundLike
from engine.internal import running
from engine.internal.checks import clamped
from engine.internal.usage import warn
from engine.math import VectorLike
from engine.resources import Sound
from engine.unity.members._properties import read_write

_share, _not_negative = clamped(0, 1), clamped(0)


def _spatial_blend(self: AudioSource) -> float:
    """0 or 1: from a half up it is `spatial`."""
    return float(self.spatial)


def _set_spatial_blend(self: AudioSource, value: float) -> None:
    self.spatial = _share(value, "spatialBlend") >= 0.5


spatialBlend: "read_write[float, float]" = read_write(_spatial_blend, _set_spatial_blend)


def PlayOneShot(self: AudioSource, clip: SoundLike | None, volumeScale: float = 1.0) -> None:
    if clip is None:  # a sound that a project lacks should not stop its game
        warn(f"PlayOneShot on the node {self.node.name!r} was given no clip")
    else:
        self.play_one_shot(clip, _not_negative(volumeScale, "volumeScale"))


class _PlayClipAtPoint:
    """Not a function, so that it is static in whatever class names it."""

    def __call__(self, clip: Sound | None, position: VectorLike, volume: float = 1.0) -> None:
        if clip is None:
            warn("PlayClipAtPoint was given no clip")
        else:
            running.scene("PlayClipAtPoint").play_sound(clip, _share(volume, "volume"), position=position)


PlayClipAtPoint: _PlayClipAtPoint = _PlayClipAtPoint()
