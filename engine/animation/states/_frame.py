"""Splits a frame at each exit time and each end of a fade, so that where frames fall makes no difference."""

from collections.abc import Iterator, Sequence

from engine.animation.states._machine import TOLERANCE, Transition
from engine.animation.states.parameters import Parameters
from engine.animation.states.player import StatePlayer
from engine.internal.usage import warn

_MOST_SPANS = 1000


def spans(players: Sequence[StatePlayer], parameters: Parameters, dt: float, owner: str) -> Iterator[float]:
    """Takes transitions as they fall due, and gives the seconds between them, by which the caller moves clips on."""
    left = dt
    for _ in range(_MOST_SPANS):
        span = _take_due(players, parameters, owner)
        if span > left - TOLERANCE * dt:
            yield left
            if span < left + TOLERANCE:  # one falls due just as the frame ends
                _take_due(players, parameters, owner)
            return
        yield span
        left -= span
    warn(f"the states of {owner!r} change over {_MOST_SPANS:,} times in one frame, so the rest were put off")
    yield left


def _take_due(players: Sequence[StatePlayer], parameters: Parameters, owner: str) -> float:
    """Gives the seconds until the next is due. Every layer sees a trigger before it is used up."""
    taken: dict[int, list[Transition]] = {}
    while True:
        wait, due = float("inf"), []
        for player in players:
            machine = player._state_graph
            if machine is None or machine.visit is None:
                continue
            player._weigh(machine, machine.visit)
            transition, short = machine.next_transition(parameters)
            if transition is not None and short:
                pace = machine.visit.pace(player._rate)
                wait = min(wait, short / pace) if pace else wait
            elif transition is not None and transition not in taken.setdefault(id(player), []):
                due.append((player, machine, transition))
            elif transition is not None and not machine.has_warned:
                machine.has_warned, chain = True, taken[id(player)]
                names = " to ".join(repr(each.goal) for each in (*chain[chain.index(transition) :], transition))
                warn(f"the states of {owner!r} go round from {names} in no time; use a trigger or an exit_time")
            wait = min(wait, machine.fade_left or wait)
        if not due:
            return wait
        for player, machine, transition in due:
            player._take(machine, transition)
            taken[id(player)].append(transition)
            for name in transition.triggers:
                parameters[name] = False
