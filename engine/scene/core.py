"""The part of `Scene` that knows no particular system: its nodes, its time, its input and the frame."""

import heapq
import itertools
import operator
from collections import deque
from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar

from engine.input import Input
from engine.internal.checks import instance_of, not_negative, text
from engine.internal.running import RUNNING
from engine.math.randomness import SceneRandom
from engine.scene.clock import Clock
from engine.scene.entity import Entity
from engine.scene.open_types import AnyNode
from engine.scene.ported.link import see_off
from engine.scene.scripts import Scripts
from engine.scene.stages import Stage
from engine.scene.system import SystemHost
from engine.transform import Transform
from engine.transform.outline import outline

SomeNode = TypeVar("SomeNode", bound=Transform)
Found = TypeVar("Found")
_ONCE_A_FRAME = tuple(stage for stage in Stage if stage >= Stage.UPDATE)
_check_node = instance_of(Transform)


class _yielding_property(Generic[Found]):
    """A read-only property that gives way to a subclass's own attribute of the same name."""

    def __init__(self, getter: Callable[[Any], Found]) -> None:
        self._getter, self.__doc__ = getter, getter.__doc__

    def __get__(self, instance: object, owner: object) -> Found:
        return self if instance is None else self._getter(instance)  # type: ignore[return-value]


def _call_waiting(calls: deque[Callable[[], object]]) -> bool:
    """Makes the calls that are waiting now, leaving those that they add, and says whether there were any."""
    count = len(calls)
    for _ in range(count):
        if calls:
            calls.popleft()()
    return count > 0


class SceneCore(SystemHost):
    __slots__ = (
        *("name", "clock", "input", "_scripts", "_doomed", "_order", "_stepping", "_next_scene", "_quitting"),
        *("_asked_to_leave", "_first_seed", "_scene_random"),
        *("_built", "_sleepers", "_said_goodbye"),
        *("_before_frame", "_after_waking", "_after_fixed_step", "_after_frame"),
    )
    _root: AnyNode

    def __init__(self, name: str, seed: int = 0) -> None:
        try:
            self._first_seed = operator.index(seed)
        except TypeError:
            raise TypeError(f"seed must be a whole number, not {type(seed).__name__}") from None
        self._scene_random: SceneRandom | None = None
        super().__init__(Entity())
        self.name, self.clock, self.input = text(name, "name"), Clock(), Input()
        self._scripts = Scripts.of(self)
        self._doomed: list[tuple[float, int, Any]] = []  # nodes and components
        self._order = itertools.count()
        self._stepping = self._quitting = self._asked_to_leave = False
        self._next_scene: Any = None
        self._built = self._said_goodbye = False
        self._sleepers: deque[Any] = deque()  # the links of scripts that wait for it to be built
        self._before_frame: deque[Callable[[], object]] = deque()
        self._after_waking: deque[Callable[[], object]] = deque()
        self._after_fixed_step: deque[Callable[[], object]] = deque()
        self._after_frame: deque[Callable[[], object]] = deque()

    # Nodes

    def add(self, node: SomeNode) -> SomeNode:
        """Makes a node, with all below it, part of the scene, and returns it."""
        parent = (node if isinstance(node, Transform) else _check_node(node, "node")).parent
        if node._scene is not self:
            if parent is not None:
                raise ValueError(f"the node {node.name!r} is a child of {parent.name!r}; add its root, or unparent it")
            node.set_parent(self._root, False)
        return node

    def remove(self, node: Transform) -> None:
        """Takes a node out, keeping its world pose, without destroying it."""
        if _check_node(node, "node")._scene is not self:
            raise ValueError(f"the node {node.name!r} is not in this scene")
        node.set_parent(None)
        node._leave_tree()

    @property
    def roots(self) -> "tuple[AnyNode, ...]":
        """The top nodes."""
        return self._root.children

    def walk(self) -> "itertools.islice[AnyNode]":
        """Every node, depth first."""
        return itertools.islice(self._root.walk(), 1, None)

    def find(self, path: str) -> "AnyNode | None":
        """A node by its path from the top, like "Car/Wheel1", or else the first anywhere that the path ends at."""
        found: AnyNode | None = self._root._find_anywhere(path)
        return found

    def find_all_with_tag(self, tag: str) -> "list[AnyNode]":
        """The active nodes that have a tag."""
        text(tag, "tag")
        return [node for node in self.walk() if node._active and getattr(node, "tag", None) == tag]

    def find_component(self, kind: type[Found], include_inactive: bool = False) -> Found | None:
        """The first component of a class on an active node, depth first. It searches the tree, so keep the result."""
        found: Found | None = self._root.get_component_in_children(kind, include_inactive)
        return next(iter(self.find_components(kind, include_inactive)), None) if found is self._root else found

    def find_components(self, kind: type[Found], include_inactive: bool = False) -> list[Found]:
        """All of them, disabled ones too. For a class of node, such as `Camera`, it finds those nodes."""
        found = self._root.get_components_in_children(kind, include_inactive)
        return [each for each in found if each is not self._root]

    def tree(self) -> str:
        """The hierarchy as text, with local poses and components."""
        return outline(self.roots)

    # Running

    @property
    def time(self) -> float:
        """Seconds of scene time: `clock.time`."""
        return self.clock.time

    @_yielding_property
    def random(self) -> SceneRandom:
        """Its own random numbers, which are the same on every run with the same `seed`."""
        if self._scene_random is None:
            self._scene_random = SceneRandom(self._first_seed)
        return self._scene_random

    def step(self, dt: float) -> None:
        """Runs one frame of `dt` real seconds. The same steps and input always give the same result."""
        seconds = not_negative(dt, "dt")
        if self._stepping:
            raise RuntimeError("a scene cannot be stepped from inside its own step")
        self._stepping, token = True, RUNNING.set(self)
        try:
            if self._before_frame:
                _call_waiting(self._before_frame)
            if self._sleepers or not self._built:
                self._wake_sleepers()
            fixed_steps = self.clock._advance(seconds)
            dt = self.clock.delta_time
            self.input._begin_frame(dt)
            self._run(Stage.INPUT, dt)
            if fixed_steps:
                self._run_fixed_steps(fixed_steps)
            for stage in _ONCE_A_FRAME:
                self._run(stage, dt)
            if self._after_frame:
                _call_waiting(self._after_frame)
            if self._doomed:
                self._destroy_doomed()
            if self._quitting:
                self._say_goodbye()
            self._asked_to_leave = False
        finally:
            self._stepping = False
            RUNNING.reset(token)

    def _wake_sleepers(self) -> None:
        self._built, woken = True, bool(self._sleepers)
        while self._sleepers:
            self._sleepers.popleft().sync()
        if woken:
            self._destroy_doomed()  # so that what is destroyed as it awakes is never seen
        _call_waiting(self._after_waking)

    def _destroy_doomed(self) -> None:
        while self._doomed and self._doomed[0][0] <= self.time + 1e-9:
            heapq.heappop(self._doomed)[2]._destroy_now()

    def _say_goodbye(self) -> None:
        """Tells scripts, once, that the game is ending."""
        if not self._said_goodbye:
            self._said_goodbye = True
            stepping, self._stepping = self._stepping, True  # so that what they destroy or load waits
            try:
                for script in self._scripts.listeners("on_application_quit"):
                    script._link.send("on_application_quit", ())
                see_off(self.walk())
            finally:
                self._stepping = stepping

    def _run_fixed_steps(self, count: int) -> None:
        """During each, the clock shows that step's own time and length."""
        clock = self.clock
        frame = clock.time, clock.delta_time, clock.unscaled_delta_time
        length, last = clock.fixed_delta_time, clock.time - clock._fixed_debt
        try:
            for steps_left in range(count - 1, -1, -1):
                clock.time, clock.delta_time = last - steps_left * length, length
                clock._fixed_time = clock.time
                clock.unscaled_delta_time = length * frame[2] / (frame[1] or 1)
                busy = self._run(Stage.FIXED_UPDATE, length) | self._run(Stage.PHYSICS, length)
                if not ((self._after_fixed_step and _call_waiting(self._after_fixed_step)) or busy):
                    break
        finally:
            clock.time, clock.delta_time, clock.unscaled_delta_time = frame
            clock._fixed_time = last

    def _run(self, stage: Stage, dt: float) -> bool:
        """Runs a stage's scripts and then its systems, and says whether it has any."""
        return self._scripts.run(stage, dt) | self._run_systems(stage, dt)

    def _doom(self, victim: Any, delay: float) -> None:
        heapq.heappush(self._doomed, (self.time + delay, next(self._order), victim))

    def switch_to(self, scene: "SceneCore") -> None:
        """Has the window carry on with another scene after this frame."""
        if not isinstance(scene, SceneCore):
            raise TypeError(f"scene must be a Scene, not {type(scene).__name__}")
        self._next_scene, self._asked_to_leave = scene, True

    @property
    def next_scene(self) -> Self | None:
        """What `switch_to` asked for, if you step the scene yourself."""
        following: Self | None = self._next_scene
        return following

    def quit(self) -> None:
        """Closes the window after this frame."""
        self._quitting = self._asked_to_leave = True

    def _is_being_left(self) -> bool:
        """True for one frame only, since with no window nothing clears the request and steps may go on."""
        switching = self._next_scene is not None and self._next_scene is not self
        return self._asked_to_leave and (self._quitting or switching)

    def _successor(self) -> Self:
        """The scene for the next frame."""
        following, self._next_scene = self.next_scene or self, None
        if following is not self:
            following.input._take_over(self.input)
        return following

    def __reduce__(self) -> Any:
        raise TypeError("a scene cannot be copied or pickled; use SceneNode.clone() or save_gltf()")
