"""The lines that show which state an animator and each of its layers is in, and its parameters."""

from collections.abc import Iterator
from functools import partial

from engine.animation import Animator
from engine.animation.states.player import StatePlayer, parameters_of, state_names, state_views
from engine.internal.text import printable
from engine.resources import Color
from engine.ui.shapes import Box
from engine.window.inspector._panels.rows import Line
from engine.window.inspector._panels.sheet import GOLD, GREY, WHITE, Sheet

_NAMES = 0.34  # the share of a line that is for the name, which leaves room for two states


def _state_words(player: StatePlayer) -> str:
    *fading, now = state_views(player)
    if now.name not in state_names(player):
        return "None"
    share = now.progress % 1 if now.loops else min(now.progress, 1)
    return " > ".join(f"{each.name}" for each in (*fading, now)) + f"  {share:.0%}"


def state_lines(sheet: Sheet, animator: Animator) -> Iterator[Line]:
    def draw(label: str, words: str, color: Color, share: float, line: Box) -> None:
        start = line.width * share
        sheet.text(printable(label), line._replace(width=start - 4), GREY)
        sheet.text(printable(words), line._replace(x=line.x + start + 5, width=line.width - start - 5), color)

    for label, player in (("state", animator), *animator.layers.items()):
        if state_names(player):
            yield partial(draw, label, _state_words(player), GOLD, _NAMES)
    for name, value in parameters_of(animator).items():
        yield partial(draw, f"    {name}", str(value) if isinstance(value, bool) else f"{value:z.4g}", WHITE, 0.5)
