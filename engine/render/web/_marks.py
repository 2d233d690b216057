"""Finds when a scene's timelines reach their marks, and which of them never play."""

import math

from engine.animation.clip import WrapMode
from engine.animation.timeline import Timeline, captions_at, timelines_in
from engine.world import Scene

SAME_TIME = 1e-6  # seconds


class Marks:
    def __init__(self) -> None:
        self._still: dict[int, str] = {}  # by id: why a timeline has not moved
        self._playing: list[Timeline] = []
        self._seen: dict[int, tuple[Timeline, float, set[str]]] = {}  # by id: its time, and the marks it has reached

    def note(self, scene: Scene) -> list[tuple[str, list[str]]]:
        """After each frame: the marks that it reached, with their captions. A timeline that repeats gives each once."""
        self._playing, reached = timelines_in(scene), []
        for film in self._playing:
            if id(film) not in self._seen and film.duration and (film.done or film.paused):
                cause = "is at its end; seek(0) first" if film.done else "is paused; resume() first"
                self._still[id(film)] = f"the steps of the timeline on {film.node.name!r} (it {cause})"
            _, before, names = self._seen.get(id(film), (film, film.time, set()))
            self._seen[id(film)] = film, film.time, names
            if film.time != before:
                self._still.pop(id(film), None)
            low, high = sorted((before, film.time))
            has_wrapped = film.wrap is WrapMode.LOOP and (film.time - before) * film.speed < 0
            for name, mark in self._to_come(film):
                is_between = low + SAME_TIME < mark < high - SAME_TIME
                if abs(mark - film.time) <= SAME_TIME or is_between != has_wrapped:
                    reached.append((name, captions_at(film, mark)))
                    names.add(name)
        return reached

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

    def left_out(self, seconds: float) -> list[str]:
        """A page of no length is a still scene, so it does not lack their steps."""
        still = self._still if seconds else {}
        played = (film for film, _, _ in self._seen.values() if id(film) not in still)
        missed = ", ".join(repr(name) for film in played for name, _ in self._to_come(film))
        return [*still.values(), *[f"the marks that are not reached in {seconds:g} s ({missed})"] * bool(missed)]
