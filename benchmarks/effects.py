"""Particles and a changing mesh, each beside the same thing made of nodes, scripts and new meshes.

Each has two rows. The whole frame includes drawing, which both sides pay for and which is most of the time
without a GPU. The other row stops where drawing would begin.
"""

import numpy as np

from benchmarks.harness import agree, costs, race
from engine import (
    Behaviour,
    Camera,
    DynamicMesh,
    Material,
    Mesh,
    MeshRenderer,
    ParticleSystem,
    Scene,
    SceneNode,
    Vector3,
    capture,
    primitives,
)
from engine.graphics.draw_list import DrawList

SIZE, DT, TARGET = (640, 360), 1 / 60, 0.1
PARTICLES, LIFETIME, SPEED, WIDTH, GRAVITY = 10_000, 1.0, 8.0, 0.1, Vector3(0, -9.81, 0)
SIDE = 128


def stage(eye):
    scene = Scene(background="black")
    scene.add(Camera(position=eye)).look_at((0, 0, 0))
    return scene


class Spark(Behaviour):
    """It falls, shrinks and reddens. Starting again in place spares it the cost of a new node."""

    def __init__(self, launch, age):
        self.launch, self.age = launch, age

    def update(self, dt):
        self.age = age = (self.age + dt) % LIFETIME
        left = 1 - age / LIFETIME
        self.node.local_position = self.launch * age + GRAVITY * (age * age / 2)
        self.node.local_scale = WIDTH * left
        self.node.color = (1, left, 0)


def particle_scenes():
    ours, theirs, dice = stage((0, 0, -20)), stage((0, 0, -20)), np.random.default_rng(0)
    system = ParticleSystem(PARTICLES / LIFETIME, LIFETIME, SPEED, (WIDTH, 0), ("yellow", "red"), GRAVITY, "sphere")
    ours.add(SceneNode()).add_component(system)
    ours.step(LIFETIME)
    for way, age in zip(dice.normal(size=(PARTICLES, 3)), dice.random(PARTICLES).tolist(), strict=True):
        node = theirs.add(SceneNode())
        node.add_component(MeshRenderer(primitives.quad(), Material(unlit=True)))
        node.add_component(Spark(Vector3(way).normalized * SPEED, age * LIFETIME))
    assert abs(system.particle_count - PARTICLES) <= 1
    return ours, theirs


class Waves(Behaviour):
    """The shapes are worked out beforehand, since that is the user's cost and the same on both sides."""

    def __init__(self, shapes, show):
        self.shapes, self.show = shapes, show

    def update(self, dt):
        self.show(self.shapes[self.scene.clock.frame % len(self.shapes)])


def mesh_scenes():
    x, z = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-5, 5, SIDE)] * 2))
    i = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)[:-1, :-1].ravel()
    indices = np.column_stack([i, i + SIDE, i + 1, i + 1, i + SIDE, i + SIDE + 1]).reshape(-1, 3)
    shapes = [np.column_stack([x, 0.3 * np.sin(2 * np.hypot(x, z) - phase), z]) for phase in range(6)]
    scenes = stage((0, 8, -12)), stage((0, 8, -12))
    ours, theirs = (
        scene.add(SceneNode()).add_component(MeshRenderer(kind(shapes[0], indices)))
        for scene, kind in zip(scenes, (DynamicMesh, Mesh), strict=True)
    )
    ours.node.add_component(Waves(shapes, ours.mesh.update))
    theirs.node.add_component(Waves(shapes, lambda vertices: setattr(theirs, "mesh", Mesh(vertices, indices))))
    return scenes, (ours, theirs)


def whole_frame(scene):
    def frame():
        scene.step(DT)
        return capture(scene, SIZE, shadows=False, samples=0)

    return frame


def up_to_drawing(scene, renderer=None):
    def frame():
        scene.step(DT)
        DrawList.of(scene).table.catch_up()
        return renderer and renderer.mesh.normals  # which a DynamicMesh puts off until they are needed

    return frame


def compare(work, peer, scenes, renderers=(None, None)):
    ours, theirs = race(*map(whole_frame, scenes), rounds=30)
    yield costs(f"{work}, whole frame", ours, peer, theirs, TARGET)
    ours, theirs = race(*map(up_to_drawing, scenes, renderers), rounds=30)
    yield costs("The same, up to drawing", ours, peer, theirs, TARGET)


def cloud(picture):
    """The middle and spread of a picture's red light, in pixels. The two sides' random numbers differ."""
    light = (picture[..., 0].ravel() / 255) ** 2.2
    places = np.indices(picture.shape[:2]).reshape(2, -1)
    return [*np.average(places, axis=1, weights=light), *np.sqrt(np.cov(places, aweights=light).diagonal())]


def rows():
    scenes = particle_scenes()
    yield from compare("10,000 particles", "a node and script each", scenes)
    agree(*(cloud(whole_frame(scene)()) for scene in scenes), 6)

    scenes, renderers = mesh_scenes()
    yield from compare("A 128 by 128 `DynamicMesh`", "a new `Mesh`", scenes, renderers)
    agree(*(whole_frame(scene)() for scene in scenes), 1)
    agree(*(renderer.mesh.normals for renderer in renderers))
