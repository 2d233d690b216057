"""Finds when a scene's timelines reach their marks, in the page's own time."""

import math

from engine.animation.clip import WrapMode
from engine.animation.timeline import Timeline, timelines_in
from engine.world import Scene

SAME_TIME = 1e-6  # seconds


class Marks:
    def __init__(self) -> None:
        self.reached: list[tuple[str, float]] = []
        self._playing: list[Timeline] = []
        self._seen: dict[int, tuple[Timeline, float, dict[str, float]]] = {}  # by id: its time, and its marks to come

    def note(self, scene: Scene, time: float) -> None:
        """After each frame. A timeline that repeats gives each mark once."""
        self._playing = timelines_in(scene)
        for film in self._playing:
            _, before, to_come = self._seen.get(id(film), (film, film.time, dict(film.marks)))
            low, high = sorted((before, film.time))
            has_wrapped = film.wrap is WrapMode.LOOP and (film.time - before) * film.speed < 0
            for name, mark in list(to_come.items()):
                is_between = low + SAME_TIME < mark < high - SAME_TIME
                if abs(mark - film.time) <= SAME_TIME or is_between != has_wrapped:
                    self.reached.append((name, time))
                    del to_come[name]
            self._seen[id(film)] = film, film.time, to_come

    def seconds_to_next(self, scene: Scene) -> float:
        """So that a frame can be recorded at that very moment."""
        waits = [
            (mark - film.time) / pace
            for film in self._playing
            if not film.paused and (pace := film.speed * scene.clock.time_scale)
            for mark in self._seen[id(film)][2].values()
        ]
        return min((wait for wait in waits if wait > SAME_TIME), default=math.inf)

    def missed(self) -> list[str]:
        return [name for _, _, to_come in self._seen.values() for name in to_come]
