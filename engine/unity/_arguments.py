"""How Unity reads the arguments that many of its methods share."""

from typing import TypeVar

from engine.internal.checks import clamped

Some = TypeVar("Some")

NEVER = 1e30  # seconds that stand for infinity, which the engine's timers refuse
seconds = clamped(0, NEVER)


def filled(results: list[Some] | None, found: list[Some]) -> list[Some]:
    """What was found, in the caller's own list if there is one."""
    if results is None:
        return found
    if not isinstance(results, list):
        raise TypeError(f"results must be a list, not {type(results).__name__}")
    results[:] = found
    return results
