"""Overlaps reported once a fixed step, so that a force added in one does not depend on the frame rate."""

from engine.collision.meetings import script_links
from engine.collision.system import Collisions
from engine.physics.system import Physics
from engine.scene import Stage, System, runs_at
from engine.scene.scripts import Scripts

HOOK = "on_fixed_trigger_stay"  # which only ported scripts declare


class FixedStays(System):
    @runs_at(Stage.PHYSICS, after=Physics)
    def send(self, dt: float) -> None:
        collisions = Collisions.existing(self.scene)
        if collisions is None or not Scripts.of(self.scene).listens_for(HOOK):
            return
        collisions.send_triggers(False)  # enters come first
        for _, (a, b) in sorted(collisions.overlaps().items()):
            for node, other in collisions.hearers(a, b):
                for link in script_links(node):
                    if a._live_in is not None and b._live_in is not None:
                        link.send(HOOK, (other,))
