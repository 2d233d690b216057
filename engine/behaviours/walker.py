"""A ready-made player."""

import math

from engine.behaviours.cameras import FirstPersonCamera, is_paused
from engine.collision import CharacterController
from engine.input import KeyCode
from engine.internal.checks import finite, not_negative
from engine.internal.settings import Setting
from engine.math import Quaternion, Vector3
from engine.scene.component import BuiltInComponent
from engine.world import Behaviour


class FirstPersonWalker(BuiltInComponent, Behaviour):
    """Walks with WASD, jumps with Space and looks with the mouse, through the scene's camera.

    It uses its node's `CharacterController`, or adds one 1.8 tall, and falls by `scene.gravity`.
    """

    speed = Setting(finite)
    jump_height = Setting(not_negative)
    _lock_was_asked: bool | None = None
    _PER_INSTANCE = (*BuiltInComponent._PER_INSTANCE, "_lock_was_asked")

    def __init__(self, speed: float = 5, jump_height: float = 1.2) -> None:
        self.speed, self.jump_height = speed, jump_height

    def on_enable(self) -> None:
        if self._lock_was_asked is None:  # now rather than in `start`, so that the program's next line can undo it
            self._lock_was_asked = not is_paused(self.scene)
            self.input.mouse_locked |= self._lock_was_asked

    def start(self) -> None:
        node, camera = self.node, self.scene.camera
        own = node.get_component(CharacterController)
        self._controller = own or node.add_component(CharacterController(0.35, 1.8, step_offset=0.3))
        self._rise = 0.0
        camera.set_parent(node, False)
        camera.local_position = self._controller.center + Vector3.up * (self._controller.height / 2 - 0.2)
        camera.local_rotation = Quaternion.identity
        locked = self.input.mouse_locked
        look = camera.get_component(FirstPersonCamera) or camera.add_component(FirstPersonCamera())
        look.body = node
        if self._lock_was_asked:
            self.input.mouse_locked = locked

    def update(self, dt: float) -> None:
        if dt == 0:
            return
        input, body, gravity = self.input, self._controller, self.scene.gravity.y
        if body.is_grounded:
            jumps = input.get_key_down(KeyCode.SPACE) or input.get_key_down(KeyCode.GAMEPAD_A)
            self._rise = math.sqrt(2 * abs(gravity) * self.jump_height) if jumps else 0.0
        wish = Vector3.clamp_magnitude((input.get_axis("Horizontal"), 0, input.get_axis("Vertical")), 1)
        climb = Vector3.up * (self._rise + gravity * dt / 2)
        contacts = body.move((self.node.rotation * wish * self.speed + climb) * dt)
        self._rise += gravity * dt
        if any(contact.normal.y < -0.5 for contact in contacts):
            self._rise = min(self._rise, 0)
