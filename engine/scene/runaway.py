"""Bounds on the loops of a frame that scripts can feed, so that a step always ends."""

MOST_REPEATS = 1_000_000  # of fixed steps, of one invoked method, or of a coroutine's inner ones, in one frame


class Rounds:
    """For a loop that goes round again whenever its hooks have made more work, as spawning in `start` does.

    It allows `most` rounds, and from the third on `spare` things more than ten times the first round's.
    """

    __slots__ = ("_left", "_spare", "_count")

    def __init__(self, most: int, spare: int) -> None:
        self._left, self._spare, self._count = most, spare, 0

    def allow(self, size: int) -> bool:
        """Whether a round of so many things may go ahead."""
        self._left, self._count = self._left - 1, self._count + 1
        if self._count == 1:
            self._spare += 10 * size
        elif self._count > 2:
            self._spare -= size
        return self._left >= 0 and self._spare >= 0
