"""The node that a scene is seen from."""

from typing import Unpack

from engine.internal import running
from engine.internal.checks import Checked, finite, flag, positive
from engine.internal.descriptors import Alias
from engine.internal.unsupported import Unsupported
from engine.internal.views import View
from engine.math import Matrix4x4, Ray, Vector3, VectorLike
from engine.math.read import finite_vector
from engine.resources import Color, ColorLike
from engine.scene import NodeOptions
from engine.scene.ported.clamping import ClampedAlias
from engine.transform.transform import Transform
from engine.world._fixtures import Fixture, Fixtures


def _field_of_view(angle: float, what: str) -> float:
    if not 0 < finite(angle, what) < 180:
        raise ValueError(f"{what} must be between 0 and 180 degrees, not {angle}")
    return float(angle)


def _with_depth(point: VectorLike) -> tuple[float, float, float]:
    return finite_vector((*point, 0) if hasattr(point, "__len__") and len(point) == 2 else point, "point")


class _MainCamera:
    """`Camera.main`: the running scene's first active camera tagged "MainCamera", or else `scene.camera`."""

    def __get__(self, instance: object, owner: object) -> "Camera":
        scene = running.scene("Camera.main")
        active = (each for each in Fixtures.of(scene).members.values() if isinstance(each, Camera))
        return next((each for each in active if each.gameObject.tag == "MainCamera"), None) or scene.camera


class Camera(Fixture):
    """Looks along its +Z; its scale is ignored. Screen points are pixels from the bottom left.

    `field_of_view` is vertical, in degrees. `orthographic_size` is half the height seen. A camera that is
    not `automatic` is used only when it is assigned to `scene.camera`.
    """

    __slots__ = ("_field_of_view", "_orthographic", "_orthographic_size", "_near", "_far", "_automatic", "_focus")

    field_of_view = Checked(_field_of_view)
    orthographic_size = Checked(positive)
    far = Checked(positive)

    def __init__(
        self,
        name: str = "Camera",
        *,
        field_of_view: float = 60,
        orthographic: bool = False,
        orthographic_size: float = 5,
        near: float = 0.3,
        far: float = 1000,
        automatic: bool = True,
        **options: Unpack[NodeOptions],
    ) -> None:
        self._orthographic = flag(orthographic, "orthographic")
        self.field_of_view, self.near, self.far = field_of_view, near, far
        self.orthographic_size = orthographic_size
        if far <= near:
            raise ValueError(f"far ({far}) must be beyond near ({near})")
        self._automatic = flag(automatic, "automatic")
        self._focus: float | None = None  # how far ahead the mouse orbits
        super().__init__(name, **options)

    @property
    def near(self) -> float:
        """Where the view begins. An orthographic camera's may be 0, or behind it."""
        return self._near

    @near.setter
    def near(self, near: float) -> None:
        self._near = (finite if self._orthographic else positive)(near, "near")

    @property
    def orthographic(self) -> bool:
        return self._orthographic

    @orthographic.setter
    def orthographic(self, value: bool) -> None:
        if not flag(value, "orthographic") and self._near <= 0:
            raise ValueError(
                f"camera {self.name!r}: make near positive first; perspective cannot begin at {self._near}"
            )
        self._orthographic = bool(value)

    def look_at(self, target: VectorLike | Transform, world_up: VectorLike = (0, 1, 0)) -> None:
        """As for any node. The target also becomes the point that the mouse orbits."""
        super().look_at(target, world_up)
        point = target.position if isinstance(target, Transform) else target
        self._focus = Vector3.distance(self.position, point) or self._focus

    LookAt = look_at

    @property
    def pixel_size(self) -> tuple[int, int]:
        """Its scene's `screen_size`."""
        return (1280, 720) if self.scene is None else self.scene.screen_size

    @property
    def aspect(self) -> float:
        """Width over height."""
        return self.pixel_size[0] / self.pixel_size[1]

    @property
    def projection_matrix(self) -> Matrix4x4:
        """In OpenGL's convention."""
        if self.far <= self.near:
            raise ValueError(f"camera {self.name!r}: far ({self.far}) must be beyond near ({self.near})")
        if not self.orthographic:
            return Matrix4x4.perspective(self.field_of_view, self.aspect, self.near, self.far)
        top, right = self.orthographic_size, self.orthographic_size * self.aspect
        return Matrix4x4.ortho(-right, right, -top, top, self.near, self.far)

    @property
    def world_to_camera_matrix(self) -> Matrix4x4:
        """The view matrix. As in Unity, it flips Z, so that the camera looks along -Z."""
        return Matrix4x4.trs(self.position, self.rotation, (1, 1, -1)).inverse

    def _half_view(self, depth: float) -> tuple[float, float]:
        """Half the width and height that is seen at a depth."""
        projection, spread = self.projection_matrix, 1 if self.orthographic else depth
        return spread / projection.m00, spread / projection.m11

    def world_to_screen_point(self, point: VectorLike) -> Vector3:
        """(x, y, depth). The depth is in world units, and negative behind the camera."""
        x, y, depth = self.inverse_transform_direction(finite_vector(point, "point") - self.position)
        (across, high), (width, height) = self._half_view(depth), self.pixel_size
        if across == 0:  # level with the eye, where nothing projects
            return Vector3.zero
        return Vector3((x / across + 1) * width / 2, (y / high + 1) * height / 2, depth)

    def screen_to_world_point(self, point: VectorLike) -> Vector3:
        """The inverse of `world_to_screen_point`."""
        x, y, depth = finite_vector(point, "point")
        (across, high), (width, height) = self._half_view(depth), self.pixel_size
        local = ((2 * x / width - 1) * across, (2 * y / height - 1) * high, depth)
        return self.position + self.transform_direction(local)

    def screen_point_to_ray(self, point: VectorLike) -> Ray:
        """The ray from the near plane through a pixel, such as `input.mouse_position`."""
        x, y, _ = _with_depth(point)
        start = self.screen_to_world_point((x, y, self.near))
        return Ray(start, self.screen_to_world_point((x, y, self.near + 100)) - start)

    # Unity's names. A viewport point runs from (0, 0) at the bottom left to (1, 1).

    main = _MainCamera()
    fieldOfView = ClampedAlias("field_of_view", 1e-5, 179)
    orthographicSize = Alias[float, float]("orthographic_size")
    nearClipPlane = Alias[float, float]("near")
    farClipPlane = Alias[float, float]("far")
    projectionMatrix = View[Matrix4x4]("projection_matrix")
    worldToCameraMatrix = View[Matrix4x4]("world_to_camera_matrix")
    rect = Unsupported("a scene is seen whole from one camera; switch with scene.camera")
    clearFlags = Unsupported("set backgroundColor, or scene.background to a Sky")
    cullingMask = Unsupported("every layer is drawn; disable the renderers to hide")

    @property
    def pixelWidth(self) -> int:
        return self.pixel_size[0]

    @property
    def pixelHeight(self) -> int:
        return self.pixel_size[1]

    @property
    def backgroundColor(self) -> Color:
        """Its scene's `background`, or the horizon's colour if that is a sky."""
        background = (self.scene or running.scene("backgroundColor")).background
        return background if isinstance(background, Color) else Color(*background.horizon)

    @backgroundColor.setter
    def backgroundColor(self, color: ColorLike) -> None:
        (self.scene or running.scene("backgroundColor")).background = color

    def ScreenPointToRay(self, pos: VectorLike) -> Ray:
        return self.screen_point_to_ray(pos)

    def ScreenToWorldPoint(self, position: VectorLike) -> Vector3:
        return self.screen_to_world_point(_with_depth(position))

    def WorldToScreenPoint(self, position: VectorLike) -> Vector3:
        return self.world_to_screen_point(position)

    def ViewportPointToRay(self, pos: VectorLike) -> Ray:
        return self.screen_point_to_ray(self.ViewportToScreenPoint(pos))

    def ViewportToWorldPoint(self, position: VectorLike) -> Vector3:
        return self.screen_to_world_point(self.ViewportToScreenPoint(position))

    def WorldToViewportPoint(self, position: VectorLike) -> Vector3:
        return self.ScreenToViewportPoint(self.world_to_screen_point(position))

    def ViewportToScreenPoint(self, position: VectorLike) -> Vector3:
        return Vector3.scale(_with_depth(position), (*self.pixel_size, 1))

    def ScreenToViewportPoint(self, position: VectorLike) -> Vector3:
        return Vector3.scale(_with_depth(position), (1 / self.pixel_size[0], 1 / self.pixel_size[1], 1))
