"""What a coroutine may yield."""

from collections.abc import Callable, Generator
from typing import Any, TypeAlias

from engine.internal.checks import function, not_nan
from engine.scene.coroutine import Wait
from engine.scene.loop import FrameLoop
from engine.world import Scene

IEnumerator: TypeAlias = Generator[Any, None, None]
Resume: TypeAlias = Callable[[], None]
Condition: TypeAlias = Callable[[], object]


class WaitForSeconds(Wait):
    """Scene time, which `Time.timeScale` slows."""

    __slots__ = ("_seconds",)

    def __init__(self, seconds: float) -> None:
        self._seconds = not_nan(seconds, "seconds")

    def _condition(self, scene: Scene, resume: Resume) -> Condition:
        due = scene.clock.time + self._seconds - 1e-9
        return lambda: scene.clock.time >= due


class WaitForSecondsRealtime(Wait):
    """Unscaled time, which goes on while `Time.timeScale` is 0."""

    __slots__ = ("waitTime",)

    def __init__(self, time: float) -> None:
        self.waitTime = not_nan(time, "time")

    def _condition(self, scene: Scene, resume: Resume) -> Condition:
        due = scene.clock.unscaled_time + self.waitTime - 1e-9
        return lambda: scene.clock.unscaled_time >= due


class WaitForFixedUpdate(Wait):
    """Until just after the next step of physics."""

    __slots__ = ()

    def _condition(self, scene: Scene, resume: Resume) -> Condition:
        FrameLoop.of(scene).after_fixed_step.append(resume)
        return lambda: False


class WaitForEndOfFrame(Wait):
    """Until every `LateUpdate` of this frame has run."""

    __slots__ = ()

    def _condition(self, scene: Scene, resume: Resume) -> Condition:
        FrameLoop.of(scene).after_frame.append(resume)
        return lambda: False


class CustomYieldInstruction(Wait):
    """A base for your own, which wait while `keepWaiting` is true."""

    __slots__ = ()

    @property
    def keepWaiting(self) -> bool:
        raise NotImplementedError(f"{type(self).__name__} must define the property keepWaiting")

    def _condition(self, scene: Scene, resume: Resume) -> Condition:
        return lambda: not self.keepWaiting


class WaitWhile(CustomYieldInstruction):
    __slots__ = ("_predicate",)

    def __init__(self, predicate: Condition) -> None:
        self._predicate = function(predicate, "predicate")

    @property
    def keepWaiting(self) -> bool:
        return bool(self._predicate())


class WaitUntil(CustomYieldInstruction):
    __slots__ = ("_predicate",)

    def __init__(self, predicate: Condition) -> None:
        self._predicate = function(predicate, "predicate")

    @property
    def keepWaiting(self) -> bool:
        return not self._predicate()
