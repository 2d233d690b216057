"""The scene that users get: the core, and a way into each system."""

from typing import NamedTuple

from engine.audio import Playing, Voice
from engine.collision import PhysicsMaterial
from engine.collision.queries import Queries
from engine.collision.system import Collisions
from engine.graphics import DebugDraw, Fog, Sky, Skybox
from engine.graphics.atmosphere import read_background
from engine.graphics.picking import Sight, first_drawn
from engine.internal.checks import flag, instance_of, not_negative, one_of, optional, pixel_size
from engine.internal.compiled import show_as
from engine.internal.descriptors import ReadOnlyAlias
from engine.internal.display import Png, picture_of
from engine.internal.settings import Setting, setting_property
from engine.internal.spellcheck import AdvisedWhenSet
from engine.internal.unity_seam import unity
from engine.math import Vector3, VectorLike
from engine.physics.settings import PhysicsSettings
from engine.resources import ColorLike, Sound
from engine.resources.color import read_color
from engine.scene import SceneCore
from engine.scene.loop import FrameLoop
from engine.ui import Hud, hosting
from engine.ui.hud import read_hud
from engine.world.camera import Camera, half_view
from engine.world.lights import Light
from engine.world.scene_node import SceneNode
from engine.world.viewpoint import Viewpoint
from engine.world.views import turns_in, view_at


class Scene(AdvisedWhenSet, Queries):
    """A tree of nodes with its own `clock`, `input`, `hud` and `debug` lines. Scenes share nothing.

    It starts with a camera and a sun, each of which steps aside when you add your own. `background` is a
    `Sky`, a `Skybox` or a colour. `key_help` maps keys to what they do, for the window to show. Turn off
    `mouse_orbit` or `escape_quits` to keep the mouse or Escape for your own scripts, and `show_help` to hide
    the line of keys at the foot of the window. `seed` starts its `random` numbers.

    `exposure` multiplies all the light in the picture. `tone_mapping`, "neutral" or "aces", rolls off what is too
    bright instead of clipping it. `bloom`, of which 1 is a clear glow, spreads the brightest light around itself.
    """

    __slots__ = (
        *("_hud", "debug", "key_help", "mouse_orbit", "escape_quits", "show_help"),
        *("_background", "_ambient", "_fog", "_screen_size", "_fullscreen"),
        *("_exposure", "_tone_mapping", "_bloom"),
    )

    background = Setting(read_background)
    ambient = Setting(read_color)
    fog = Setting(optional(instance_of(Fog)))
    exposure = Setting(not_negative, 1.0)
    tone_mapping = Setting(optional(one_of("neutral", "aces")), None)
    bloom = Setting(not_negative, 0.0)

    def __init__(
        self,
        name: str = "Pivot3D",
        *,
        background: Sky | Skybox | ColorLike | None = None,
        ambient: ColorLike = "#8b95a8",
        fog: Fog | None = None,
        seed: int = 0,
        exposure: float = 1.0,
        tone_mapping: str | None = None,
        bloom: float = 0.0,
    ) -> None:
        super().__init__(name, seed)
        self.hud, self.debug = Hud(), DebugDraw(self.clock)
        self._fullscreen: bool | None = None  # None leaves the window as it is
        self.key_help: dict[str, str] = {}
        self.mouse_orbit = self.escape_quits = self.show_help = True
        self.background = Sky() if background is None else background
        self.ambient, self.fog = ambient, fog
        for setting, value, usual in zip(Grading._fields, (exposure, tone_mapping, bloom), Grading(), strict=True):
            if value != usual:  # so that a subclass's own, set earlier, is left alone
                setattr(self, setting, value)
        self._screen_size: tuple[int, int] = (1280, 720)
        Viewpoint.of(self).furnish()

    @property
    def hud(self) -> Hud:
        """The texts and menus drawn over it."""
        return self._hud

    @hud.setter
    def hud(self, hud: Hud) -> None:
        self._hud = read_hud(hud, "hud")
        hosting.show_in(self._hud, self)

    @property
    def screen_size(self) -> tuple[int, int]:
        """The picture's width and height in pixels, which the window keeps current."""
        return self._screen_size

    @screen_size.setter
    def screen_size(self, size: tuple[int, int]) -> None:
        before, self._screen_size = self._screen_size, pixel_size(size, "screen_size")
        if before != self._screen_size:
            for listener in FrameLoop.of(self).on_resize:
                listener()

    @property
    def fullscreen(self) -> bool:
        """Whether its window fills the screen. Set it to switch, after this frame."""
        return bool(self._fullscreen)

    @fullscreen.setter
    def fullscreen(self, value: bool) -> None:
        self._fullscreen = flag(value, "fullscreen")

    @property
    def camera(self) -> Camera:
        """The one assigned, or else the first active one added that fills the screen, or else the default.

        Once cameras with a `rect` cover more than half of the screen, the largest takes the default's place.
        """
        return Viewpoint.of(self).camera()

    @camera.setter
    def camera(self, camera: Camera) -> None:
        Viewpoint.of(self).chosen = self.add(instance_of(Camera)(camera, "camera"))

    cameras = ReadOnlyAlias[list[Camera]]("_cameras")
    """All that are drawn, in order: `camera`, and each active one that has a `rect` or a `target`."""

    @property
    def _cameras(self) -> list[Camera]:
        return Viewpoint.of(self).cameras()

    def camera_at(self, screen_point: VectorLike | None = None) -> Camera | None:
        """The camera whose picture is on top at a pixel, by default the mouse's."""
        view = view_at(self, self.input.mouse_position if screen_point is None else screen_point)
        return None if view is None else view.camera

    @property
    def lights(self) -> list[Light]:
        """The active lights; in a new scene, the sun alone."""
        return Viewpoint.of(self).lights()

    @setting_property
    def gravity(self) -> Vector3:
        """What pulls on rigid bodies; (0, -9.81, 0) at first."""
        return PhysicsSettings.of(self).gravity

    @gravity.setter
    def gravity(self, value: VectorLike) -> None:
        PhysicsSettings.of(self).gravity = value

    @setting_property
    def bounce_threshold(self) -> float | None:
        """The speed below which nothing bounces. None, as at first, leaves that to each body's own."""
        return PhysicsSettings.of(self).bounce_threshold

    @bounce_threshold.setter
    def bounce_threshold(self, value: float | None) -> None:
        PhysicsSettings.of(self).bounce_threshold = value

    @setting_property
    def default_physics_material(self) -> PhysicsMaterial:
        """How the colliders that have been given no `material` grip and bounce."""
        return PhysicsSettings.of(self).default_physics_material

    @default_physics_material.setter
    def default_physics_material(self, value: PhysicsMaterial) -> None:
        PhysicsSettings.of(self).default_physics_material = value

    @setting_property
    def triggers_need_a_body(self) -> bool:
        """Whether an overlap is reported only if one side has a `Rigidbody` or is a character. It is off at first."""
        collisions = Collisions.existing(self)
        return collisions is not None and collisions.triggers_need_a_body

    @triggers_need_a_body.setter
    def triggers_need_a_body(self, value: bool) -> None:
        Collisions.of(self).triggers_need_a_body = flag(value, "triggers_need_a_body")

    def pick(self, screen_point: VectorLike | None = None) -> SceneNode | None:
        """The node drawn at a pixel, by default the mouse's, in whichever view is there. It needs no colliders.

        It sees through back faces that are not drawn, and through what is cut away or wholly clear.
        """
        point = self.input.mouse_position if screen_point is None else screen_point
        if (view := view_at(self, point)) is None:
            return None
        camera = view.camera
        ray = camera.screen_point_to_ray(point)
        reach = (camera.far - camera.near) / Vector3.dot(ray.direction, camera.forward)
        size, spread = (2 * half_view(camera, depth)[1] / view.size[1] for depth in (camera.near, camera.far))
        renderer = first_drawn(self, Sight(ray, reach, size, (spread - size) / reach), view.mask, turns_in(self, view))
        return None if renderer is None else renderer.node

    def play_sound(
        self,
        sound: Sound,
        volume: float = 1.0,
        *,
        pitch: float = 1.0,
        loop: bool = False,
        position: VectorLike | None = None,
    ) -> Voice:
        """Plays a sound, from a `position` if given. With no window or no audio device it is silent."""
        return Playing.of(self).play(sound, volume, pitch, loop, position)

    def _repr_png_(self) -> Png | None:
        return picture_of(self)

    # Unity's names

    buildIndex = unity.nodes.buildIndex
    GetRootGameObjects = unity.nodes.GetRootGameObjects


class Grading(NamedTuple):
    exposure: float = 1.0
    tone_mapping: str | None = None
    bloom: float = 0.0


def grading_of(scene: Scene) -> Grading:
    """Its own settings, even in a subclass that has other uses for their names."""
    return Grading(*(getattr(Scene, name).__get__(scene, Scene) for name in Grading._fields))


def wants_fullscreen(scene: Scene) -> bool | None:
    """None if the scene has not said, and the window should stay as it is."""
    return scene._fullscreen


def forget_fullscreen(scene: Scene) -> None:
    scene._fullscreen = None


show_as(SceneCore, Scene)
show_as(Queries, Scene)
