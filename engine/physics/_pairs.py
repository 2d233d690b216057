"""Keeping Rapier from colliding the pairs that `Collider.ignore_collision` names."""

import weakref
from typing import Any

from engine.collision import placement
from engine.physics._simulation import Simulation


class PairFilter:
    """Rapier asks it only about the colliders that ignore some other."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation: Simulation = weakref.proxy(simulation)  # the collector cannot see Rapier's hold on this
        self._solve = simulation.rapier.SolverFlags.COMPUTE_IMPULSES
        simulation.world.physics_hooks = self

    def catch_up(self) -> None:
        simulation, hooks = self._simulation, self._simulation.rapier.ActiveHooks
        collisions = simulation.collisions
        if collisions.ignoring_changed:  # made afresh, since Rapier would keep the contacts that they have
            simulation.edits.update(collisions.ignoring_changed)
            collisions.ignoring_changed.clear()
            simulation.catch_up()
        for key, collider in list(collisions.ignoring.items()):
            part = simulation.parts.get(key)
            if not placement.ignores(collider) or collider._live_in is not collisions.scene:
                del collisions.ignoring[key]
            elif part is not None and part.body is not None:
                native = simulation.world.colliders[part.handle]
                if native.active_hooks.is_empty():
                    native.active_hooks = hooks.FILTER_CONTACT_PAIRS

    def filter_contact_pair(self, pair: Any) -> Any:
        parts = self._simulation.parts_by_handle
        a, b = parts.get(pair.collider1), parts.get(pair.collider2)
        return None if a is not None and b is not None and placement.ignores(a.collider, b.collider) else self._solve
