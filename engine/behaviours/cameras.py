"""Scripts that steer a camera."""

import math

from engine.input import Input, KeyCode, frames
from engine.internal.checks import finite, flag, instance_of, not_negative, optional
from engine.internal.settings import Setting
from engine.math import Mathf, Quaternion, Vector2, Vector3, VectorLike
from engine.math.checks import vector
from engine.scene import Stage, runs_at
from engine.scene.component import BuiltInComponent
from engine.transform import Transform
from engine.world import Behaviour, Camera, Scene
from engine.world.camera import focus_distance, half_view, set_focus_distance
from engine.world.views import views_of


def _turned(node: Transform, yaw: float, pitch: float) -> Quaternion:
    """The node's rotation after more yaw and pitch, stopping short of straight up and down."""
    old_pitch, old_yaw, _ = node.euler_angles
    return Quaternion.euler(Mathf.clamp(Mathf.delta_angle(0, old_pitch) + pitch, -89.0, 89.0), old_yaw + yaw, 0)


def orbit(camera: Camera, focus: float, input: Input) -> float:
    """Applies this frame's mouse to a camera circling the point `focus` ahead; returns the new distance."""
    dragging = any(map(input.get_mouse_button, range(3))) and input.mouse_delta != Vector2.zero
    if not dragging and not input.scroll_delta:
        return focus
    pivot = camera.position + camera.forward * focus
    across, up = input.mouse_delta / camera.pixel_size[1]
    if input.get_mouse_button(0):
        camera.rotation = _turned(camera, across * 200, -up * 200)
    elif dragging:
        pivot -= (camera.right * across + camera.up * up) * 2 * half_view(camera, focus)[1]
    zoom = 0.88 ** Mathf.clamp(input.scroll_delta, -20.0, 20.0)
    if camera.orthographic:
        camera.orthographic_size = Mathf.clamp(camera.orthographic_size * zoom, 1e-6, 1e9)
    else:
        focus = Mathf.clamp(focus * zoom, camera.near, camera.far)
    camera.position = pivot - camera.forward * focus
    return focus


def focus_of(camera: Camera) -> float:
    """How far ahead its last `look_at` target was; failing that, the origin."""
    return focus_distance(camera) or max(Vector3.dot(-camera.position, camera.forward), 1.0)


def has_the_mouse(scene: Scene, camera: Camera, mouse: Input, had_it: bool) -> bool:
    """Whether it is in no other view. A drag stays where it began, and a camera that is not shown has it anywhere."""
    if any(mouse.get_mouse_button(each) and not mouse.get_mouse_button_down(each) for each in range(3)):
        return had_it
    shown = [view.camera for view in views_of(scene) if view.target is None]
    return len(shown) < 2 or camera not in shown or scene.camera_at(mouse.mouse_position) is camera


def is_paused(scene: Scene) -> bool:
    return scene.clock.paused or scene.clock.time_scale == 0


class OrbitCamera(BuiltInComponent, Behaviour):
    """Drag to orbit, drag with another button to pan, and scroll to zoom.

    A window does this unasked for a camera that has no parent and no scripts. Among several views, it heeds the
    mouse in its own.
    """

    target = Setting(optional(vector))
    _camera: Camera | None = None  # from `start` on
    _has_the_mouse = True

    def __init__(self, target: VectorLike | None = None) -> None:
        self.target = target

    def start(self) -> None:
        self._camera = instance_of(Camera)(self.node, "an OrbitCamera's node")  # type: ignore[arg-type]
        self._edited()

    def _edited(self) -> None:
        if self._camera is not None and self.target is not None:
            self._camera.look_at(self.target)

    def late_update(self, dt: float) -> None:
        if self._camera is None:
            return
        self._has_the_mouse = has_the_mouse(self.scene, self._camera, self.input, self._has_the_mouse)
        if self._has_the_mouse:
            set_focus_distance(self._camera, orbit(self._camera, focus_of(self._camera), self.input))


class FollowCamera(BuiltInComponent, Behaviour):
    """Trails a target and looks at it. The offset turns with the target's heading, unless `world_offset` is set.

    With `avoid_walls` it stays in front of any solid collider that would hide the target, rigid bodies aside.
    """

    target = Setting(instance_of(Transform))
    offset = Setting(vector)
    look_offset = Setting(vector)
    smoothing = Setting(not_negative)
    world_offset = Setting(flag)
    avoid_walls = Setting(flag)
    _world_offset = _avoid_walls = False

    def __init__(
        self,
        target: Transform,
        offset: VectorLike = (0, 4, -8),
        *,
        look_offset: VectorLike = (0, 1, 0),
        smoothing: float = 5,
        world_offset: bool = False,
        avoid_walls: bool = False,
    ) -> None:
        self.target, self.offset, self.look_offset, self.smoothing = target, offset, look_offset, smoothing
        self.world_offset, self.avoid_walls = world_offset, avoid_walls

    def _follow(self, share: float) -> None:
        if self.target:
            yaw, centre = 0 if self.world_offset else self.target.euler_angles.y, self.target.position
            heading = Quaternion.euler(0, yaw, 0)
            position = Vector3.lerp(self.transform.position, centre + heading * self.offset, share)
            self.transform.position = self._in_view(centre, position) if self.avoid_walls else position
            self.transform.look_at(centre + heading * self.look_offset)

    def _in_view(self, centre: Vector3, wanted: Vector3) -> Vector3:
        """A ball is cast rather than a ray, so that the corners of the view stay out of the wall too."""
        way, reach, gone = (wanted - centre).normalized, Vector3.distance(wanted, centre), 0.0
        while abs(way) and gone < reach:
            hit = self.scene.sphere_cast(centre + way * gone, 0.2, way, reach - gone, triggers=False)
            if hit is None:
                break
            body = hit.collider.attached_rigidbody
            if not hit.node.is_child_of(self.target) and (body is None or body.is_kinematic):
                return centre + way * max(gone + hit.distance, 0.01)
            gone += hit.distance + 0.01  # from inside it, the next cast passes it by
        return wanted

    def on_enable(self) -> None:
        self._follow(1)

    def late_update(self, dt: float) -> None:
        self._follow(1 - math.exp(-self.smoothing * dt))


class FirstPersonCamera(BuiltInComponent, Behaviour):
    """Looks with the mouse or right stick, and walks with WASD. It locks the mouse; Escape frees it.

    A click takes it back, and the game does not see that click. It leaves the mouse to menus, and to a paused scene.
    With a `body`, it turns that left and right and leaves the walking to you. `sensitivity` is degrees a pixel.
    """

    speed = Setting(finite)
    sensitivity = Setting(finite)
    body = Setting(optional(instance_of(Transform)))

    def __init__(self, speed: float = 5, sensitivity: float = 0.15, *, body: Transform | None = None) -> None:
        self.speed, self.sensitivity, self.body = speed, sensitivity, body

    def on_enable(self) -> None:
        self._input, self._waits_to_lock = self.input, is_paused(self.scene)
        self._input.mouse_locked |= not self._waits_to_lock

    def on_disable(self) -> None:
        self._input.mouse_locked = False

    @runs_at(Stage.INPUT)
    def _take_the_mouse(self, dt: float) -> None:
        input = self.input
        if is_paused(self.scene):
            return
        if self._waits_to_lock:
            input.mouse_locked, self._waits_to_lock = True, False
        if (
            not input.mouse_locked
            and input.get_mouse_button_down(0)
            and not self.scene.hud.covers(input.mouse_position)
        ):
            input.mouse_locked = True
            frames.consume(input, KeyCode.MOUSE0)

    def update(self, dt: float) -> None:
        input, node = self.input, self.transform
        if input.get_key_down(KeyCode.ESCAPE):
            input.mouse_locked = False
        if self.body and is_paused(self.scene):
            return
        yaw, rise = Vector2(input.get_axis("Look X"), input.get_axis("Look Y")) * 150 * dt + (
            input.mouse_delta * self.sensitivity if input.mouse_locked else Vector2.zero
        )
        rotation = _turned(node, yaw, -rise)
        if self.body:
            self.body.rotate(0, yaw, 0)
        else:
            wish = Vector3.clamp_magnitude((input.get_axis("Horizontal"), 0, input.get_axis("Vertical")), 1)
            node.position += Quaternion.euler(0, rotation.euler_angles.y, 0) * wish * (self.speed * dt)
        node.rotation = rotation
