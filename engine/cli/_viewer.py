"""`pivot3d view` and `pivot3d info`: a model on a stage, or as text."""

import math
from pathlib import Path

from engine.animation import Animator
from engine.graphics import MeshRenderer
from engine.graphics.skeleton import SkeletonRenderer
from engine.input import KeyCode
from engine.internal.text import brief, printable
from engine.math import Bounds, Quaternion, Vector3
from engine.physics import Rigidbody
from engine.physics.system import Physics
from engine.resources import Mesh
from engine.window.inspector import offer_saving
from engine.world import Behaviour, Camera, Scene, SceneNode
from engine.world.camera import set_focus_distance

_FAR = 100  # times a model's radius


class ClipSwitcher(Behaviour):
    def __init__(self, animator: Animator, first: int) -> None:
        self._animator, self._names, self._index = animator, list(animator.clips), first
        animator.play(self._names[first], wrap="loop")

    def start(self) -> None:
        self._caption = self.scene.hud.add()
        self.scene.key_help |= {"Left/Right": "clip", "Space": "pause"}

    def update(self, dt: float) -> None:
        change = self.input.get_key_down(KeyCode.RIGHT_ARROW) - self.input.get_key_down(KeyCode.LEFT_ARROW)
        if change:
            self._index, self.scene.clock.paused = (self._index + change) % len(self._names), False
            self._animator.cross_fade(self._names[self._index], 0.25, wrap="loop")
        if self.input.get_key_down(KeyCode.SPACE):
            self.scene.clock.paused = not self.scene.clock.paused
        self._caption.text = f"{printable(self._names[self._index])}  ({self._index + 1} of {len(self._names)})"


def clip_length(scene: Scene) -> float | None:
    """That of the clip that a stage is playing, if it is one that has clips."""
    switcher = scene.find_component(ClipSwitcher)
    return None if switcher is None else switcher._animator.clips[switcher._names[switcher._index]].duration


def _meshes(model: SceneNode) -> list[Mesh]:
    return [renderer.mesh for renderer in model.get_components_in_children(MeshRenderer, include_inactive=True)]


def _start_from(own: Camera, camera: Camera, bounds: Bounds) -> None:
    """The viewer keeps its own camera, so that orbiting does not move the file's."""
    camera.set_position_and_rotation(own.position, own.rotation)
    camera.field_of_view, camera.orthographic_size = own.field_of_view, own.orthographic_size
    camera.orthographic, camera.near = own.orthographic, own.near
    camera.far = max(own.far, Vector3.distance(own.position, bounds.center) + 10 * bounds.extents.magnitude)
    ahead = Vector3.dot(bounds.center - own.position, own.forward)
    set_focus_distance(camera, ahead if ahead > 0 else bounds.extents.magnitude or 1.0)


def stage(model: SceneNode, clip: str | None, aspect: float, source: Path | None = None) -> Scene:
    """A scene that plays the model's clips, seen from its first camera or else from where they stay in view."""
    animator = model.get_component(Animator)
    names = [] if animator is None else list(animator.clips)
    if clip is not None and clip not in names:
        raise ValueError(f"there is no clip named {clip!r}; the clips are {names}")
    scene = Scene(model.name)
    scene.lights[0].rotation = Quaternion.euler(45, 165, 0)
    if source is not None:
        offer_saving(scene, model, source)
    is_bare_rig = not _meshes(model) and any(node.child_count for node in model.children)
    if is_bare_rig:
        model.add_component(SkeletonRenderer())
    # Motion capture roams, and its rest pose may be nowhere near where it is played.
    shares = [step / 32 for step in range(33)] if is_bare_rig else [0.25, 0.5, 0.75, 1]
    if is_bare_rig and animator is not None and names:
        animator.sample(names[0], 0)
    bounds = model.world_bounds()
    if animator is not None and names:
        for name in names[:8]:
            for share in shares:
                animator.sample(name, share * animator.clips[name].duration)
                bounds = bounds.encapsulated(model.world_bounds())
        model.add_component(ClipSwitcher(animator, names.index(clip or names[0])))

    radius = bounds.extents.magnitude or 1.0
    if bounds.center.magnitude > _FAR * radius:  # drawing is in 32 bits; a holder moves it, so that it saves unmoved
        model.set_parent(scene.add(SceneNode("Moved to the origin", position=-bounds.center)), False)
        bounds = Bounds(Vector3.zero, bounds.size)
    else:
        scene.add(model)
    camera = scene.camera
    camera.field_of_view, camera.near, camera.far = 35, radius / 50, radius * 200
    distance = radius / math.sin(math.atan(math.tan(math.radians(35 / 2)) * min(aspect, 1)))
    camera.position = bounds.center + Quaternion.euler(15, 205, 0) * Vector3.back * distance  # models face +Z
    camera.look_at(bounds.center)
    if (own := model.get_component_in_children(Camera)) is not None:
        _start_from(own, camera, bounds)
    if model.get_components_in_children(Rigidbody, include_inactive=True):
        Physics.of(scene).enabled = False  # or it would fall out of sight
    return scene


def describe(model: SceneNode) -> str:
    meshes = _meshes(model)
    triangles = sum(len(mesh.indices) for mesh in meshes if mesh.topology == "triangles")
    bounds = (
        model.world_bounds()
        if meshes
        else Bounds.from_points([node.position for node in [*model.walk()][1:] or [model]])
    )
    nodes, size = sum(1 for _ in model.walk()) - 1, brief(bounds.size)
    lines = [model.tree(), "", f"Nodes: {nodes:,}   Triangles: {triangles:,}   Size: {size}"]
    counts = {kind: sum(len(mesh.indices) for mesh in meshes if mesh.topology == kind) for kind in ("lines", "points")}
    lines[-1] += "".join(f"   {kind.capitalize()}: {count:,}" for kind, count in counts.items() if count)
    if names := dict.fromkeys(name for mesh in meshes for name in mesh.morph_names if name):
        lines.append(f"Morph targets: {', '.join(map(printable, names))}")
    animator = model.get_component(Animator)
    clips = [] if animator is None else list(animator.clips.values())
    lines.append("Clips:" if clips else "Clips: none")
    lines += [f"  {printable(clip.name)}  {clip.duration:.3g} s, tracks: {len(clip.tracks)}" for clip in clips]
    return "\n".join(lines)
