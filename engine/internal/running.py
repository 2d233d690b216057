"""Which scene Unity's statics act on. The engine's own API never needs it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

# Context variables, so that scenes stepped on two threads do not see each other.
RUNNING: ContextVar[Any] = ContextVar("the scene whose script is running", default=None)
CHOSEN: ContextVar[Any] = ContextVar("the scene given to SetActiveScene", default=None)


class NoSceneError(RuntimeError, AttributeError):
    """An AttributeError too, so that tools which list a class's members can pass over `Camera.main`."""


def scene_or_none() -> Any:
    return RUNNING.get() or CHOSEN.get()


def scene(needed_by: str) -> Any:
    found = RUNNING.get() or CHOSEN.get()
    if found is None:
        raise NoSceneError(
            f"{needed_by} needs a scene: use it inside a script, or call SceneManager.SetActiveScene(scene) first"
        )
    return found


def delta_time() -> float | None:
    """The length of the frame or fixed step that is running, or None outside any scene."""
    found = scene_or_none()
    if found is None:
        return None
    seconds: float = found.clock.delta_time if found.clock.frame else found.clock.fixed_delta_time
    return seconds


@contextmanager
def within(running: Any) -> Iterator[None]:
    token = RUNNING.set(running)
    try:
        yield
    finally:
        RUNNING.reset(token)
