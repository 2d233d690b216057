"""A scene's wheels, sorted by the bodies that they carry."""

from typing import Any

from engine.collision.colliders import Body, body_above
from engine.physics._simulation import Simulation
from engine.physics._vehicle import Vehicle


class Vehicles:
    def __init__(self) -> None:
        self.wheels: dict[int, Any] = {}
        self._vehicles: dict[int, Vehicle] = {}  # by their bodies' ids

    def sort(self, simulation: Simulation) -> None:
        """Afresh in each step, since a wheel changes bodies whenever any node above it does."""
        groups: dict[int, tuple[Any, list[Any]]] = {}
        for wheel in self.wheels.values():
            if (body := _body_of(wheel, simulation)) is not None:
                groups.setdefault(id(body), (body, []))[1].append(wheel)
            elif wheel._vehicle is not None:
                wheel._park()
        old, self._vehicles = self._vehicles, {}
        for key, (body, wheels) in groups.items():
            is_same = key in old and old[key].is_made_of(body, wheels)
            self._vehicles[key] = old[key] if is_same else Vehicle(body, wheels)
            for wheel in wheels:
                wheel._vehicle = self._vehicles[key]
        for key in old.keys() - groups.keys():
            old[key].body.wake_up()

    def step(self, simulation: Simulation, dt: float, forced: dict[int, Any]) -> None:
        if not self.wheels and not self._vehicles:
            return
        self.sort(simulation)
        if self._vehicles:
            simulation.update_queries()
        for vehicle in self._vehicles.values():
            vehicle.step(simulation, dt, forced)

    def show(self, share: float) -> None:
        for wheel in self.wheels.values():
            if wheel._vehicle is not None and wheel.node and (body := wheel._vehicle.body):
                wheel._show(body.node.rotation, share)


def _body_of(wheel: Any, simulation: Simulation) -> Any:
    """None while it must wait, as for a body that is disabled."""
    node = wheel.node
    if not node:
        return None
    body: Any = body_above(node)
    if node.get_component_in_parent(Body) is None if body is None else body.node is node:
        simulation.refuse(wheel, f"the Wheel on {node.name!r} is not on a node below a Rigidbody")
        return None
    if body is None or body._tracker is None or not body._tracker.native.is_enabled:
        return None
    if not abs(node.position - body.node.position) < 1e6:
        simulation.refuse(wheel, f"the Wheel on {node.name!r} is over 1000 km from its body")
        return None
    simulation.accept(wheel)
    return body
