"""Sharing clips and props between rigs that are built differently.

`retarget` pairs bones (`matching`), samples the clip (`_sampling`), stands both rigs in the same T (`_stance`),
and gives each bone of the target the turn that its partner has made from there (`_transfer`).
"""

from engine.animation.retargeting.attaching import attach
from engine.animation.retargeting.clips import RetargetWarning, retarget
from engine.animation.retargeting.matching import BoneMatch, match_bones

__all__ = ["BoneMatch", "RetargetWarning", "attach", "match_bones", "retarget"]
