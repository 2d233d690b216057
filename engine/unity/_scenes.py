"""`SceneManager`. A load refills the running `Scene`, so time, input and what is kept carry straight on."""

import inspect
import operator
from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import Any, Self

from engine.internal import running
from engine.internal.checks import function, instance_of, text
from engine.internal.keywords import also_takes
from engine.internal.spellcheck import Advised
from engine.scene import Component, System
from engine.scene.loop import FrameLoop
from engine.unity._refilling import absorb, empty
from engine.unity._statics import current
from engine.unity.life_cycle import LifeCycle
from engine.unity.project import Project, SceneEntry
from engine.world import Scene, SceneNode


class LoadSceneMode(Enum):
    Single = 0
    Additive = 1


class SceneEvent:
    """As a C# event: `SceneManager.sceneLoaded += self.OnLoaded`, and `-=`."""

    def __init__(self) -> None:
        self._listeners: list[Callable[..., object]] = []

    def __iadd__(self, listener: Callable[[Scene, LoadSceneMode], object]) -> Self:
        self._listeners.append(function(listener, "the listener"))
        return self

    def __isub__(self, listener: Callable[[Scene, LoadSceneMode], object]) -> Self:
        if listener in self._listeners:
            self._listeners.remove(listener)
        return self

    def _send(self, scene: Scene, mode: LoadSceneMode) -> None:
        self._listeners = [each for each in self._listeners if _is_alive(getattr(each, "__self__", None))]
        for listener in list(self._listeners):
            listener(scene, mode)


class Loads(System):
    """Sends `sceneLoaded` once the scripts that wait for the scene have awoken; for the first scene too."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.event = SceneEvent()
        self._modes: list[LoadSceneMode] = []
        if scene.clock.frame == 0:
            self.announce_after_waking(LoadSceneMode.Single)

    def announce_after_waking(self, mode: LoadSceneMode) -> None:
        if not self._modes:
            LifeCycle.of(self.scene).after_awakes.append(self._announce)
        self._modes = [mode] if mode is LoadSceneMode.Single else [*self._modes, mode]

    def _announce(self) -> None:
        modes, self._modes = self._modes, []
        for mode in modes:
            self.event._send(self.scene, mode)


def _is_alive(owner: object) -> bool:
    return not isinstance(owner, Component | SceneNode) or bool(owner)


def _build(scene: Scene, entry: SceneEntry) -> Any:
    """The statics act on this scene meanwhile, or on a new one if the builder makes that active."""
    token = running.CHOSEN.set(scene)
    try:
        with running.within(None):
            parameters = inspect.signature(entry.build).parameters.values()
            wants_it = any(each.default is each.empty and each.kind < each.VAR_POSITIONAL for each in parameters)
            return entry.build(scene) if wants_it else entry.build()
    finally:
        running.CHOSEN.reset(token)


def _load(scene: Scene, entry: SceneEntry, mode: LoadSceneMode) -> None:
    project = Project.of(scene)
    if mode is LoadSceneMode.Single:
        project.kept = [node for node in project.kept if node and node.scene is scene]
        empty(scene, project.kept)
        scene.name, project.current, project.loaded_at = entry.name, entry, scene.time
    LifeCycle.of(scene).is_built = False
    built = _build(scene, entry)
    if isinstance(built, Scene) and built is not scene:
        absorb(scene, built, settings=mode is LoadSceneMode.Single)
    Loads.of(scene).announce_after_waking(mode)


class _SceneManager(Advised):
    __slots__ = ("_registered",)
    sceneCount = 1

    def __init__(self) -> None:
        self._registered: dict[str, SceneEntry] = {}

    def SetActiveScene(self, scene: Scene | None) -> bool:
        """Names the scene that `Time`, `GameObject()` and the rest act on outside scripts."""
        running.CHOSEN.set(None if scene is None else instance_of(Scene)(scene, "scene"))
        return True

    def GetActiveScene(self) -> Scene:
        return current("SceneManager.GetActiveScene")

    def RegisterScene(self, sceneName: str, build: Callable[[], object] | Callable[[Scene], object]) -> int:
        """Does what Unity's Build Settings do, and returns the build index. Registering a name again replaces it.

        `build` fills the scene, which it may take as its argument, or returns a new one whose contents are moved in.
        """
        known = self._registered.get(text(sceneName, "sceneName"))
        index = len(self._registered) if known is None else known.build_index
        self._registered[sceneName] = SceneEntry(sceneName, function(build, "build"), build_index=index)
        return index

    @also_takes(sceneName="scene", sceneBuildIndex="scene")
    def LoadScene(self, scene: str | int, mode: LoadSceneMode = LoadSceneMode.Single) -> None:
        """Replaces all but what `DontDestroyOnLoad` keeps: before the next frame, or at once outside a step.

        It takes the name, path or build index of a registered scene, or of one in a loaded scene's Unity project.
        """
        running_scene, mode = current("SceneManager.LoadScene"), LoadSceneMode(mode)
        load = partial(_load, running_scene, self._entry(running_scene, scene), mode)
        if not FrameLoop.of(running_scene).is_stepping:
            load()
            return
        if mode is LoadSceneMode.Single:
            LifeCycle.of(running_scene).pending_loads.clear()  # of several in one frame, the last is the one that lasts
        LifeCycle.of(running_scene).pending_loads.append(load)

    @property
    def sceneCountInBuildSettings(self) -> int:
        return len({entry.build_index for entry in self._entries(current("SceneManager"))} - {-1})

    @property
    def sceneLoaded(self) -> SceneEvent:
        """Its listeners get (scene, mode) after a scene's `Awake`s and before its `Start`s."""
        return Loads.of(current("SceneManager.sceneLoaded")).event

    @sceneLoaded.setter
    def sceneLoaded(self, event: SceneEvent) -> None:
        if event is not self.sceneLoaded:
            raise TypeError("add to sceneLoaded with +=, and take away with -=")

    def _entries(self, scene: Scene) -> list[SceneEntry]:
        project = Project.of(scene)
        return [*project.scenes, *filter(None, [project.current]), *self._registered.values()]

    def _entry(self, scene: Scene, wanted: str | int) -> SceneEntry:
        entries = self._entries(scene)
        if isinstance(wanted, str):
            key = wanted.lower().removesuffix(".unity")
            paths = [(f"/{entry.path.lower().removesuffix('.unity')}", entry) for entry in entries]
            found = [entry for path, entry in paths if entry.name.lower() == key or (key and path.endswith(f"/{key}"))]
        elif not hasattr(wanted, "__index__"):
            raise TypeError(f"LoadScene takes a scene's name or build index, not {type(wanted).__name__}")
        elif operator.index(wanted) == -1 == scene.buildIndex:  # it reloads itself, though it is not in the build
            own = Project.of(scene).current
            found = [entry for entry in entries if entry is own or (own is None and entry.name == scene.name)]
        else:
            found = [entry for entry in entries if entry.build_index == wanted and wanted >= 0]
        if not found:
            known = ", ".join(dict.fromkeys(f"{entry.name!r} ({entry.build_index})" for entry in entries)) or "none"
            raise ValueError(
                f"there is no scene {wanted!r} to load; known: {known}. Add one with SceneManager.RegisterScene"
            )
        return found[0]


SceneManager = _SceneManager()
