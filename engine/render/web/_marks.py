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
        self._seen: dict[int, tuple[Timeline, float, set[str]]] = {}  # by id: its time, and the marks it has reached

    def note(self, scene: Scene, time: float) -> None:
        """After each frame. A timeline that repeats gives each mark once."""
        self._playing = timelines_in(scene)
        for film in self._playing:
            _, before, names = self._seen.get(id(film), (film, film.time, set()))
            self._seen[id(film)] = film, film.time, names
            low, high = sorted((before, film.time))
            has_wrapped = film.wrap is WrapMode.LOOP and (film.time - before) * film.speed < 0
            for name, mark in self._to_come(film):
                is_between = low + SAME_TIME < mark < high - SAME_TIME
                if abs(mark - film.time) <= SAME_TIME or is_between != has_wrapped:
                    self.reached.append((name, time))
                    names.add(name)

    def _to_come(self, film: Timeline) -> list[tuple[str, float]]:
        return [(name, mark) for name, mark in film.marks.items() if name not in self._seen[id(film)][2]]

    def seconds_to_next(self, scene: Scene) -> float:
        """So that a frame can be recorded at that very moment."""
        waits = [
            (mark - film.time) / pace
            for film in self._playing
            if not film.paused and (pace := film.speed * scene.clock.time_scale)
            for _, mark in self._to_come(film)
        ]
        return min((wait for wait in waits if wait > SAME_TIME), default=math.inf)

    def missed(self) -> list[str]:
        return [name for film, _, _ in self._seen.values() for name, _ in self._to_come(film)]
