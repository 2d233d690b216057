"""The base of scripts, with every hook that the engine calls."""

from collections.abc import Iterator

from engine.collision import Collider
from engine.internal.compiled import show_as
from engine.physics import Collision
from engine.scene import Script, Stage, runs_at
from engine.scene.hooks import SENDERS, hook
from engine.world.mouse_events import HOOKS, MouseEvents


class Behaviour(Script):
    """A script. Define the hooks you need; those you leave out cost nothing."""

    @hook
    def awake(self) -> None:
        """Once, when its node is first active in a scene, even if the script is disabled."""

    @hook
    def on_enable(self) -> None:
        """Each time it begins to take part."""

    @hook
    def start(self) -> Iterator[object] | None:
        """Once, before its first update. If it yields, it runs as a coroutine."""
        return None

    @hook
    @runs_at(Stage.FIXED_UPDATE)
    def fixed_update(self, dt: float) -> None:
        """Every `clock.fixed_delta_time` seconds of scene time."""

    @hook
    @runs_at(Stage.UPDATE)
    def update(self, dt: float) -> None:
        """Every frame."""

    @hook
    @runs_at(Stage.LATE_UPDATE)
    def late_update(self, dt: float) -> None:
        """Every frame, after all updates, animation and triggers."""

    @hook
    def on_trigger_enter(self, other: Collider) -> None:
        """A collider on this node began to overlap the `Collider` `other`, and one of them is a trigger."""

    @hook
    def on_trigger_stay(self, other: Collider) -> None:
        """Each later frame that they overlap."""

    @hook
    def on_trigger_exit(self, other: Collider) -> None:
        """They parted, or `other` was disabled or destroyed."""

    @hook
    def on_collision_enter(self, collision: Collision) -> None:
        """This node's collider or `Rigidbody` has struck something, which the `Collision` describes."""

    @hook
    def on_collision_stay(self, collision: Collision) -> None:
        """Each later fixed step that they touch."""

    @hook
    def on_collision_exit(self, collision: Collision) -> None:
        """They parted, or the other was disabled or destroyed. The `Collision` is the one that the enter got."""

    @hook
    def on_mouse_enter(self) -> None:
        """The mouse has come on to this node's collider."""

    @hook
    def on_mouse_over(self) -> None:
        """Each frame that it is there."""

    @hook
    def on_mouse_exit(self) -> None:
        """It has left."""

    @hook
    def on_mouse_down(self) -> None:
        """The left button was pressed there."""

    @hook
    def on_mouse_drag(self) -> None:
        """Each later frame that the button is held, wherever the mouse is."""

    @hook
    def on_mouse_up(self) -> None:
        """The button was let go, wherever the mouse is."""

    @hook
    def on_disable(self) -> None:
        """Each time it stops taking part."""

    @hook
    def on_destroy(self) -> None:
        """When it is removed or its node is destroyed, if it ever awoke."""


show_as(Script, Behaviour)
SENDERS.update(dict.fromkeys(HOOKS, MouseEvents))
