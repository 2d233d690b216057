"""Looking at a scene without changing it."""

import contextlib
from collections.abc import Iterator

from engine.world import Scene


@contextlib.contextmanager
def keeping_screen_size(scene: Scene) -> Iterator[None]:
    """Drawing sets `screen_size`, by which scripts turn the mouse into rays."""
    size = scene.screen_size
    try:
        yield
    finally:
        scene.screen_size = size
