"""Records particles and wide lines. player/effects.js draws them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.graphics.effects import Effect, Effects, LineRenderer, ParticleSystem
from engine.graphics.effects.line_renderer import paths_of
from engine.graphics.effects.particle_system import launches_of
from engine.math.types import Floats
from engine.render.web._images import Images
from engine.render.web._nodes import Nodes
from engine.render.web._store import Store
from engine.world import Scene

_BIRTH, _LIFETIME = 6, 7  # columns of a launch, after its position and velocity


@dataclass
class _Flight:
    """Particles that have flown under one gravity. Each is stored once, as it was launched."""

    array: int
    began: float  # in the scene's time; births count from it
    stored: int
    alive: Floats
    places: NDArray[np.intp]  # of those alive, in the array

    def survivors(self, launches: Floats, clock: float) -> NDArray[np.intp] | None:
        """The places of those that should still be alive; or None, if they are not the oldest of these launches."""
        lives = clock - self.alive[:, _BIRTH] < self.alive[:, _LIFETIME] * (1 - 1e-9)
        expected = self.alive[lives]
        agree = len(expected) <= len(launches) and np.allclose(launches[: len(expected)], expected, 1e-7, 1e-7)
        return self.places[lives] if agree else None


class EffectRecorder:
    def __init__(self, store: Store, nodes: Nodes, images: Images) -> None:
        self._store, self._nodes, self._images = store, nodes, images
        self._flights: dict[int, _Flight] = {}  # by the system's id

    def record(self, scene: Scene) -> int:
        effects, found, flights = Effects.existing(scene), [], self._flights
        self._flights = {}
        for effect in () if effects is None else effects.members.values():
            if isinstance(effect, ParticleSystem) and effect.particle_count:
                found.append(self._particles(effect, scene.time, flights.get(id(effect))))
            elif isinstance(effect, LineRenderer) and (paths := paths_of(effect)):
                owner = f"the line on {effect.node.name!r}"
                pieces = [self._store.array(points, owner) for points, _ in paths]
                style = self._style(effect, owner, effect.width, loop=effect.loop)
                found.append(self._store.value({"style": style, "pieces": pieces}, owner))
        return self._store.value(found, "particles and lines")

    def _style(self, effect: Effect, owner: str, sizes: Any, **more: Any) -> int:
        style = {
            "node": self._nodes.number(effect.node),
            "colors": np.ravel(effect.color).tolist(),
            "sizes": np.ravel(sizes).tolist(),
            "additive": effect.additive,
        }
        return self._store.value(style | more, owner)

    def _particles(self, system: ParticleSystem, now: float, flight: _Flight | None) -> int:
        owner, (launches, gravity) = f"the particles on {system.node.name!r}", launches_of(system)
        births, kept = -launches[:, _BIRTH], None
        if flight is not None:
            launches[:, _BIRTH] = births + (now - flight.began)
            kept = flight.survivors(launches, now - flight.began)
        if flight is None or kept is None:
            launches[:, _BIRTH], kept = births, np.zeros(0, np.intp)
            flight = _Flight(self._store.growing_array(launches[:0], owner), now, 0, launches, kept)
        born = launches[len(kept) :]
        self._store.extend(flight.array, born, owner)
        flight.alive, flight.places = launches, np.concatenate([kept, flight.stored + np.arange(len(born))])
        flight.stored += len(born)
        self._flights[id(system)] = flight

        texture = 0 if system.texture is None else self._images.texture(system.texture, "premultiplied")
        particles = {
            "style": self._style(system, owner, system.size, texture=texture, local=not system.world_space),
            "launches": (flight.array, int(flight.places[0]), flight.stored),
            "clock": round(now - flight.began, 7),
            "gravity": gravity.tolist(),
        }
        return self._store.value(particles, owner)
