"""Unity's static classes that stand for a part of the running scene. Each is one object, so a typo cannot be set."""

import operator
from enum import Enum
from typing import Generic, Never, TypeVar

from engine.internal import running
from engine.internal.checks import clamped, finite, flag
from engine.internal.spellcheck import Advised
from engine.internal.usage import warn
from engine.resources import Color, ColorLike
from engine.scene.loop import FrameLoop
from engine.unity._arguments import seconds
from engine.unity._prefs import PlayerPrefs, data_folder
from engine.unity.project import Project
from engine.world import Scene

Read = TypeVar("Read")
Written = TypeVar("Written")


def current(needed_by: str) -> Scene:
    scene: Scene = running.scene(needed_by)
    return scene


class OfScene(Generic[Read, Written]):
    """An attribute of the running scene, by its path: `OfScene[float, float]("clock.time_scale", settable=True)`."""

    def __init__(self, path: str, settable: bool = False) -> None:
        self._read, self._settable = operator.attrgetter(path), settable
        *self._owners, self._attribute = path.split(".")

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = f"{owner.__name__.lstrip('_')}.{name}"

    def __get__(self, instance: object, owner: object) -> Read:
        return self if instance is None else self._read(running.scene(self._name))  # type: ignore[return-value]

    def __set__(self, instance: object, value: Written) -> None:
        if not self._settable:
            raise AttributeError(f"{self._name} cannot be set")
        holder = running.scene(self._name)
        for name in self._owners:
            holder = getattr(holder, name)
        setattr(holder, self._attribute, value)


class _Time:
    """The running scene's clock. Inside `FixedUpdate`, `time` and `deltaTime` are the fixed step's."""

    __slots__ = ()
    time = timeAsDouble = OfScene[float, Never]("clock.time")
    unscaledTime = realtimeSinceStartup = OfScene[float, Never]("clock.unscaled_time")
    unscaledDeltaTime = OfScene[float, Never]("clock.unscaled_delta_time")
    frameCount = OfScene[int, Never]("clock.frame")

    @property
    def deltaTime(self) -> float:
        return running.delta_time() or current("Time.deltaTime").clock.delta_time

    smoothDeltaTime = deltaTime

    @property
    def timeScale(self) -> float:
        """A negative one is warned of, and ignored."""
        return current("Time.timeScale").clock.time_scale

    @timeScale.setter
    def timeScale(self, value: float) -> None:
        if finite(value, "Time.timeScale") < 0:
            warn("Time.timeScale cannot be negative, so it stays as it was")
        else:
            current("Time.timeScale").clock.time_scale = value

    @property
    def fixedDeltaTime(self) -> float:
        """At least 0.0001, since scripts keep it in step with a `timeScale` that may be 0."""
        return current("Time.fixedDeltaTime").clock.fixed_delta_time

    @fixedDeltaTime.setter
    def fixedDeltaTime(self, value: float) -> None:
        current("Time.fixedDeltaTime").clock.fixed_delta_time = clamped(1e-4)(value, "Time.fixedDeltaTime")

    @property
    def maximumDeltaTime(self) -> float:
        """The longest that a frame in a window counts as. It cannot be set below `fixedDeltaTime`."""
        return current("Time.maximumDeltaTime").clock.max_delta_time

    @maximumDeltaTime.setter
    def maximumDeltaTime(self, value: float) -> None:
        clock = current("Time.maximumDeltaTime").clock
        clock.max_delta_time = max(seconds(value, "Time.maximumDeltaTime"), clock.fixed_delta_time)

    @property
    def fixedTime(self) -> float:
        """When the latest fixed step began."""
        return FrameLoop.of(current("Time.fixedTime")).fixed_time

    @property
    def timeSinceLevelLoad(self) -> float:
        scene = current("Time.timeSinceLevelLoad")
        return max(scene.time - Project.of(scene).loaded_at, 0.0)


class _Screen(Advised):
    __slots__ = ()
    fullScreen = OfScene[bool, bool]("fullscreen", settable=True)

    @property
    def width(self) -> int:
        return current("Screen.width").screen_size[0]

    @property
    def height(self) -> int:
        return current("Screen.height").screen_size[1]


class CursorLockMode(Enum):
    """`None_` is C#'s `None`. The pointer cannot be confined, so `Confined` leaves it free."""

    None_ = 0
    Locked = 1
    Confined = 2


class _Cursor:
    """The pointer is hidden while it is locked, and only then, whatever `visible` says."""

    __slots__ = ()

    @property
    def lockState(self) -> CursorLockMode:
        return CursorLockMode(int(current("Cursor.lockState").input.mouse_locked))

    @lockState.setter
    def lockState(self, mode: CursorLockMode) -> None:
        current("Cursor.lockState").input.mouse_locked = CursorLockMode(mode) is CursorLockMode.Locked

    @property
    def visible(self) -> bool:
        return Project.of(current("Cursor.visible")).cursor_visible

    @visible.setter
    def visible(self, value: bool) -> None:
        Project.of(current("Cursor.visible")).cursor_visible = flag(value, "visible")


class _Application(Advised):
    """`productName` names the folder of `PlayerPrefs`; by default it is the main script's name."""

    __slots__ = ("targetFrameRate", "runInBackground")
    isPlaying, isEditor = True, False

    def __init__(self) -> None:
        self.targetFrameRate, self.runInBackground = -1, True  # kept, but a window runs at the screen's rate

    @property
    def productName(self) -> str:
        return PlayerPrefs._product

    @productName.setter
    def productName(self, name: str) -> None:
        PlayerPrefs._product = name

    @property
    def persistentDataPath(self) -> str:
        """A folder for this game's own files, made if need be."""
        folder = data_folder(self.productName)
        folder.mkdir(parents=True, exist_ok=True)
        return str(folder)

    def Quit(self, exitCode: int = 0) -> None:
        """Closes the window after this frame."""
        current("Application.Quit").quit()


class _RenderSettings(Advised):
    __slots__ = ()
    ambientLight = OfScene[Color, ColorLike]("ambient", settable=True)


Time, Screen, Cursor = _Time(), _Screen(), _Cursor()
Application, RenderSettings = _Application(), _RenderSettings()
