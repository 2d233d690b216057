"""The world: its nodes, its time and its input."""

import heapq
import itertools
import math
from collections.abc import Callable
from typing import Any

from engine.math import Quaternion, Vector3, VectorLike
from engine.math._read import not_negative
from engine.scene._checked import Checked, instance_of, optional, pixel_size, text
from engine.scene._cloning import AnyNode
from engine.scene._outline import outline
from engine.scene._queries import Queries
from engine.scene._registered import Registered
from engine.scene._roster import Roster
from engine.scene.atmosphere import Fog, Sky, read_background
from engine.scene.behaviour import FRAME_HOOKS, Behaviour
from engine.scene.camera import Camera
from engine.scene.clock import Clock
from engine.scene.color import ColorLike, read_color
from engine.scene.coroutine import Coroutine
from engine.scene.debug_draw import DebugDraw
from engine.scene.input import Input
from engine.scene.lights import DirectionalLight, Light
from engine.scene.mesh import first_hit
from engine.scene.mesh_renderer import MeshRenderer
from engine.scene.scene_node import SceneNode
from engine.scene.sound import Sound
from engine.scene.text import Hud, Label
from engine.scene.transform import Transform


class Scene(Queries):
    """A tree of nodes with its own `clock`, `input`, `hud` and `debug` lines. Scenes share nothing.

    It starts with a camera and a sun, each of which steps aside when you add your own. `background` is a
    `Sky` or a colour. `key_help` maps keys to what they do, for the window to show. Turn off
    `mouse_orbit` or `escape_quits` to keep the mouse or Escape for your own scripts.
    """

    __slots__ = (
        *("name", "clock", "input", "hud", "debug", "key_help", "mouse_orbit", "escape_quits"),
        *("_background", "_ambient", "_fog", "_screen_size", "_next_scene", "_quitting", "_play"),
        *("_root", "_default_camera", "_default_light", "_chosen_camera", "_fixtures", "_labels", "_renderers"),
        *("_scripts", "_unstarted", "_coroutines", "_doomed", "_order", "_stepping", "_draw_list"),
        "__weakref__",
    )

    background = Checked(read_background)
    ambient = Checked(read_color)
    fog = Checked(optional(instance_of(Fog)))
    screen_size = Checked(pixel_size)

    def __init__(
        self,
        name: str = "Pivot3D",
        *,
        background: Sky | ColorLike | None = None,
        ambient: ColorLike = "#8b95a8",
        fog: Fog | None = None,
    ) -> None:
        self.name = text(name, "name")
        self.clock, self.input, self.hud = Clock(), Input(), Hud()
        self.debug = DebugDraw(self.clock)
        self.key_help: dict[str, str] = {}
        self.mouse_orbit = self.escape_quits = True
        self.background = Sky() if background is None else background
        self.ambient, self.fog, self.screen_size = ambient, fog, (1280, 720)

        # What takes part, by id and in the order it joined. A frame visits these, never the tree.
        self._scripts: dict[str, dict[int, Behaviour]] = {hook: {} for hook in FRAME_HOOKS}
        self._unstarted: dict[int, Behaviour] = {}
        self._coroutines: dict[int, Coroutine] = {}
        self._fixtures: dict[int, Registered] = {}
        self._labels: dict[int, Label] = {}
        self._renderers: Roster[MeshRenderer] = Roster()
        self._colliders = None
        self._doomed: list[tuple[float, int, SceneNode]] = []
        self._order = itertools.count()
        self._stepping = self._quitting = False
        self._next_scene: Scene | None = None
        self._draw_list: Any = None  # set by the renderer
        self._play: Callable[[Sound, float], None] | None = None  # set by the window

        self._root = SceneNode()
        self._root._scene, self._root._is_scene_root = self, True
        self._chosen_camera: Camera | None = None
        self._default_camera = Camera("Main Camera", position=(0, 2.5, -6))
        self._default_camera.look_at(Vector3.zero)
        self._default_light = DirectionalLight(color="#fff6e6", intensity=0.9, rotation=Quaternion.euler(50, 40, 0))
        self.add(self._default_camera)
        self.add(self._default_light)

    # Nodes

    def add(self, node: AnyNode) -> AnyNode:
        """Makes a node, with all below it, part of the scene, and returns it."""
        parent = instance_of(Transform)(node, "node").parent
        if parent is not None and node._scene is not self:
            raise ValueError(f"the node {node.name!r} is a child of {parent.name!r}; add its root, or unparent it")
        if node._scene is not self:
            node.set_parent(self._root, False)
        return node

    def remove(self, node: Transform) -> None:
        """Takes a node out, keeping its world pose, without destroying it."""
        if instance_of(Transform)(node, "node")._scene is not self:
            raise ValueError(f"the node {node.name!r} is not in this scene")
        node.set_parent(None)
        node._leave_tree()

    @property
    def roots(self) -> tuple[SceneNode, ...]:
        """The top nodes."""
        return self._root.children

    def walk(self) -> "itertools.islice[SceneNode]":
        """Every node, depth first."""
        return itertools.islice(self._root.walk(), 1, None)

    def find(self, path: str) -> SceneNode | None:
        """A node by its path from the top, like "Car/Wheel1", or else the first anywhere that the path ends at."""
        found = self._root.find(path)
        if found is None:
            matches = (node.find(path) for node in self.walk() if node.child_count)
            return next((match for match in matches if match is not None), None)
        return None if found is self._root else found

    def find_all_with_tag(self, tag: str) -> list[SceneNode]:
        """The active nodes that have a tag."""
        text(tag, "tag")
        return [node for node in self.walk() if node._active and getattr(node, "tag", None) == tag]

    def tree(self) -> str:
        """The hierarchy as text, with local poses and components."""
        return outline(self.roots)

    def pick(self, screen_point: VectorLike | None = None) -> SceneNode | None:
        """The node drawn at a pixel, by default the mouse's. It tests meshes, and needs no colliders."""
        ray = self.camera.screen_point_to_ray(self.input.mouse_position if screen_point is None else screen_point)
        nearest, picked = math.inf, None
        for renderer in self._renderers.members.values():
            if renderer.mesh.topology == "triangles" and renderer._may_cross(ray):
                distance = first_hit(renderer.world_vertices()[renderer.mesh.indices], ray)
                if distance < nearest:
                    nearest, picked = distance, renderer.node
        return picked

    # Cameras and lights

    @property
    def camera(self) -> Camera:
        """The one assigned, or else the first active camera added, or else the default."""
        chosen = self._chosen_camera
        if chosen is not None and id(chosen) in self._fixtures:
            return chosen
        default = self._default_camera
        own = (n for n in self._fixtures.values() if isinstance(n, Camera) and n._automatic and n is not default)
        camera = next(own, None)
        if camera is not None:
            return camera
        if default._scene is not self:
            if not default or default._scene is not None or default.parent is not None:
                default = self._default_camera = Camera("Main Camera", position=(0, 1, -10))
            self.add(default)
        return default

    @camera.setter
    def camera(self, camera: Camera) -> None:
        self._chosen_camera = self.add(instance_of(Camera)(camera, "camera"))

    @property
    def lights(self) -> list[Light]:
        """The active lights; in a new scene, the sun alone."""
        return [node for node in self._fixtures.values() if isinstance(node, Light)]

    def _add_fixture(self, node: Registered) -> None:
        self._fixtures[id(node)] = node
        default: Registered
        if isinstance(node, Camera) and node._automatic:
            default = self._default_camera
        elif isinstance(node, DirectionalLight):
            default = self._default_light
        else:
            return
        if default is not node and default._scene is self and not default.child_count:
            self.remove(default)

    # Running

    @property
    def time(self) -> float:
        """Seconds of scene time: `clock.time`."""
        return self.clock.time

    def step(self, dt: float) -> None:
        """Runs one frame of `dt` real seconds. The same steps and input always give the same result."""
        seconds = not_negative(dt, "dt")
        if self._stepping:
            raise RuntimeError("a scene cannot be stepped from inside its own step")
        self._stepping = True
        try:
            fixed_steps = self.clock._advance(seconds)
            dt = self.clock.delta_time
            self.input._begin_frame()
            self.debug._expire()
            for _ in range(fixed_steps):
                if not self._run("fixed_update", self.clock.fixed_delta_time):
                    break
            self._run("update", dt)
            for coroutine in list(self._coroutines.values()):
                coroutine._tick()
            self._run("_animate", dt)
            self._run("_constrain", dt)
            if self._colliders is not None:
                self._colliders.send_trigger_events(bool(self._scripts["on_trigger_stay"]))
            self._run("late_update", dt)
            self._run("_face_camera", dt)
            while self._doomed and self._doomed[0][0] <= self.time + 1e-9:
                node = heapq.heappop(self._doomed)[2]
                if node:
                    node._destroy_now()
        finally:
            self._stepping = False

    def _run(self, hook: str, dt: float) -> bool:
        """Starts new scripts, calls a hook on all that have it, and says whether any do."""
        while self._unstarted:
            for key, script in list(self._unstarted.items()):
                if self._unstarted.pop(key, None) is not None:
                    script._start(self)
        scripts = self._scripts[hook]
        for script in list(scripts.values()):  # a copy, since scripts add and remove scripts
            if script._live_in is self:
                try:
                    getattr(script, hook)(dt)
                except Exception as error:
                    script._explain(error, hook.lstrip("_"))
                    raise
        return bool(scripts)

    def _doom(self, node: SceneNode, delay: float) -> None:
        heapq.heappush(self._doomed, (self.time + delay, next(self._order), node))

    def play_sound(self, sound: Sound, volume: float = 1.0) -> None:
        """Plays a sound once. With no window or no audio device it is silent."""
        instance_of(Sound)(sound, "sound")
        loudness = not_negative(volume, "volume")
        if self._play is not None:
            self._play(sound, loudness)

    def switch_to(self, scene: "Scene") -> None:
        """Has the window carry on with another scene after this frame."""
        self._next_scene = instance_of(Scene)(scene, "scene")

    @property
    def next_scene(self) -> "Scene | None":
        """What `switch_to` asked for, if you step the scene yourself."""
        return self._next_scene

    def quit(self) -> None:
        """Closes the window after this frame."""
        self._quitting = True

    def _successor(self) -> "Scene":
        """The scene for the next frame."""
        following, self._next_scene = self._next_scene or self, None
        return following
