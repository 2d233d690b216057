"""A clip's progress as part of a state."""

from dataclasses import dataclass, fields
from typing import TypeVar

from engine.animation._playback import Playback

Kind = TypeVar("Kind", bound=Playback)


@dataclass
class StatePlayback(Playback):
    muted: frozenset[str] = frozenset()  # events that another clip of its blend announces

    def loop_quietly(self, seconds: float) -> bool:
        """Never, since a transition may be due. So an animator with no states need not ask whether it has any."""
        return False

    def advance(self, seconds: float) -> list[tuple[float, str]]:
        passed = super().advance(seconds)
        return [event for event in passed if event[1] not in self.muted] if passed else passed

    def count(self, event: str) -> tuple[int, int]:
        """How many of these a lap has, and how many of them come before the time that it has reached."""
        times = [time for time, name in self.clip.events if name == event]
        return len(times), sum(time <= self.time + 1e-9 for time in times)


def recast(playback: Playback, kind: type[Kind]) -> Kind:
    return kind(**{each.name: getattr(playback, each.name) for each in fields(Playback)})


def share_out_events(members: list[StatePlayback], in_step: bool) -> None:
    """Leaves each event to the heaviest clip that has it, so that a walk and a run give one footstep, not two."""
    names = [{"finished", *(name for _, name in each.clip.events)} for each in members]
    for event in set().union(*names):
        having = [each for each, own in zip(members, names, strict=True) if event in own]
        speaker = max(having, key=lambda each: each.goal)
        last = [each for each in having if event not in each.muted]
        if in_step and len(last) == 1 and last[0] is not speaker and not speaker.fresh:
            (total, passed), (last_total, last_passed) = speaker.count(event), last[0].count(event)
            if total == last_total and passed != last_passed:  # to change now would repeat one, or skip one
                speaker = last[0]
        is_heard = any(each.goal for each in having)
        for each in having:
            each.muted = each.muted - {event} if each is speaker and is_heard else each.muted | {event}
