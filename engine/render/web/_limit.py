"""Refusing a page that a browser might not open, as soon as that is plain."""

import itertools

from engine.render.web._recorder import Recorder

MOST_BYTES = 200_000_000  # of data, before it is deflated; a browser holds all of it
MOST_FRAMES = 216_000  # an hour, at 60 a second
_STRETCH = 30  # frames, over which growth is measured
_STRETCHES = 3  # in a row, so that a burst is not taken for a rate


def _megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB" if size >= 1e7 else f"{size / 1e6:.2g} MB"


class SizeLimit:
    def __init__(self, recorder: Recorder, frames: int) -> None:
        self._recorder, self._frames = recorder, frames
        self._sizes: list[int] = []

    def check(self) -> None:
        """After each frame."""
        self._sizes.append(size := self._recorder.store.size)
        if size > MOST_BYTES:
            raise self._refusal(f"has come to {_megabytes(size)}")
        if len(self._sizes) > _STRETCH * _STRETCHES:
            latest = self._sizes[-1 - _STRETCH * _STRETCHES :: _STRETCH]
            rate = min(after - before for before, after in itertools.pairwise(latest)) / _STRETCH
            expected = size + rate * (self._frames - len(self._sizes))
            if expected > 2 * MOST_BYTES:  # with room for what would have come to rest
                raise self._refusal(f"is on course for {_megabytes(expected)}")

    def _refusal(self, amount: str) -> ValueError:
        largest = self._recorder.bytes_by_owner().most_common(3)
        parts = ", ".join(f"{owner} ({_megabytes(size)})" for owner, size in largest if size > largest[0][1] / 20)
        advice = "make that smaller" if len(self._sizes) == 1 else "export fewer seconds, or lower fps"
        return ValueError(
            f"the page's data {amount}, and the limit is {_megabytes(MOST_BYTES)}. Most so far is {parts}; {advice}"
        )
