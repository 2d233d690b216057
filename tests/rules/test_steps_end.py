"""A step always ends, and the next one works: shapes of any size, hooks that do anything, and Ctrl-C."""

import gc
import itertools
import math
import random
import re
import sys
import warnings

import pytest
from bodies import G, Log, ball, box, floor, solid, steps
from helpers import near
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import (
    Behaviour,
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    FixedJoint,
    HingeJoint,
    MeshCollider,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SphereCollider,
    SpringJoint,
    UsageWarning,
    Vector3,
    primitives,
)
from engine.collision._walk import Walk
from engine.internal import rapier
from engine.physics._simulation import Simulation

CUBE, QUAD = primitives.cube(), primitives.quad()
SHAPES = {
    "box": BoxCollider,
    "sphere": SphereCollider,
    "round sphere": lambda: SphereCollider(keep_round=True),
    "capsule": CapsuleCollider,
    "round capsule": lambda: CapsuleCollider(keep_round=True),
    "hull": lambda: MeshCollider(CUBE, convex=True),
    "flat hull": lambda: MeshCollider(QUAD, convex=True),
    "mesh": lambda: MeshCollider(CUBE),
}
LENGTHS = (0, 0, 1e-30, 1e-9, 1e-4, 0.01, 0.3, 1, 1, 1, 1, 1, -1, 3, 50, 1e4, 1e7, 1e11, 1e13, 1e30)


class Planted(Exception):
    pass


def any_scale(rng):
    return rng.choice((1, rng.choice(LENGTHS), [rng.choice(LENGTHS) for _ in "xyz"]))


class Playground:
    def __init__(self, seed):
        self.rng, self.scene, self.nodes, self.is_lively = random.Random(seed), Scene(), [], True
        floor(self.scene)

    def spawn(self):
        rng, live = self.rng, [each for each in self.nodes if each]
        node = SceneNode(
            f"Thing{len(self.nodes)}",
            parent=rng.choice(live) if live and rng.random() < 0.3 else None,
            position=[rng.uniform(-1, 1) for _ in "xyz"],
            rotation=Quaternion.euler(*(rng.choice((0, rng.uniform(0, 360))) for _ in "xyz")),
            scale=any_scale(rng),
        )
        self.nodes.append(node if node.parent else self.scene.add(node))
        try:
            node.add_component(rng.choice([*SHAPES.values(), CharacterController])()).is_trigger = rng.random() < 0.15
            node.add_component(Meddler(self))
            if rng.random() < 0.7:
                mass, frozen = rng.choice((1e-7, 1, 1, 1e9)), rng.choice(("", "", "xz"))
                node.add_component(Rigidbody(mass, is_kinematic=rng.random() < 0.2, freeze_rotation=frozen))
                if rng.random() < 0.3:
                    other = rng.choice([None, *(each.get_component(Rigidbody) for each in live)])
                    node.add_component(rng.choice((FixedJoint, HingeJoint, SpringJoint))(other))
        except ValueError as error:  # refused at the door, as a hollow mesh is under a moving body
            assert "'Thing" in str(error)

    def meddle(self):
        rng, live = self.rng, [each for each in self.nodes if each]
        if not self.is_lively or not live or rng.random() < 0.7:
            return
        node, choice = rng.choice(live), rng.randrange(6)
        if (walker := node.get_component(CharacterController)) is not None and node.active_in_hierarchy:
            walker.move(Vector3(1, -1, 0) * rng.choice(LENGTHS[:-3]))
        if choice == 0 and len(self.nodes) < 14:
            self.spawn()
        elif choice == 1:
            node.destroy()
        elif choice == 2:
            node.local_scale = any_scale(rng)
        elif choice == 3:
            node.local_position = Vector3.up * rng.choice(LENGTHS)
        elif choice == 4:
            node.active = not node.active
        else:
            raise Planted


class Meddler(Behaviour):
    def __init__(self, playground):
        self.playground = playground

    def on_collision_enter(self, collision):
        self.playground.meddle()

    def on_trigger_enter(self, other):
        self.playground.meddle()

    def fixed_update(self, dt):
        self.playground.meddle()


def works(scene, dt=0.02):
    """Whether a step returns. Any error must be a hook's own, or name a node."""
    try:
        scene.step(dt)
    except Planted:
        return False
    except (ValueError, OverflowError) as error:
        assert re.search(r"'Thing\d+'", str(error)), error
        return False
    return True


def assert_physics_works(scene):
    """A new ball, on a layer that meets nothing else, falls freely."""
    scene.ignore_layer_collision(0, 7)
    probe = ball(scene, (0, 0, 0), layer=7)
    for _ in range(3):
        works(scene)
    near(probe.velocity, (0, -G * 0.06, 0), 1e-4)


def play_at_random(seed):
    playground = Playground(seed)
    scene = playground.scene
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UsageWarning)
        for _ in range(6):
            playground.spawn()
        for _ in range(10):
            works(scene, playground.rng.choice((0.02, 1 / 60, 0.05)))
        playground.is_lively = False
        failures = sum(not works(scene) for _ in range(20))
        assert failures <= len(playground.nodes)  # each is told of once
        for node in playground.nodes:
            assert not node or all(map(math.isfinite, node.local_position))
        assert_physics_works(scene)


@settings(max_examples=60)
@given(st.integers(0, 10**6))
def test_steps_end_and_the_scene_steps_again(seed):
    play_at_random(seed)


THIN = [(0, 1, 0), (0, 0, 5), (1, 0, 1), (0.01, 50, 0.01), (1e-4, 1000, 1e-4), (300, 1e-3, 300), (0, 0, 0)]


@pytest.mark.parametrize("kind", SHAPES)
def test_a_thin_collider_is_simulated_without_a_word(scene, kind, capfd):
    for index, (scale, yaw) in enumerate(itertools.product(THIN, (0, 30))):
        parent = scene.add(SceneNode(position=(0, 0, 5000 + index), scale=scale))
        solid(scene, SHAPES[kind](), parent=parent, rotation=Quaternion.euler(yaw, yaw, 0))
    assert_physics_works(scene)
    assert capfd.readouterr().err == ""  # where a panic would be printed


@pytest.mark.parametrize("kind", ["sphere", "capsule", "hull"])
def test_a_wire_holds_a_plank_up(scene, kind):
    solid(scene, SHAPES[kind](), scale=(50, 0.002, 0))
    plank = box(scene, (0, 0.6, 0))
    plank.freeze_rotation = "xyz"
    steps(scene, 1)
    near(plank.position, (0, 0.5, 0), 0.01)


@pytest.mark.parametrize("kind", ["box", "sphere", "hull"])
@pytest.mark.parametrize("size", [1e7, 1e11])
def test_a_vast_body_falls(scene, kind, size):
    body = solid(scene, SHAPES[kind](), scale=size).add_component(Rigidbody())
    steps(scene, 0.2)
    near(body.velocity, (0, -G * 0.2, 0), 1e-3)


@pytest.mark.parametrize(("setting", "bad", "good"), [("local_position", 1e13, 0), ("local_scale", 1e13, 1)])
def test_what_is_too_large_is_named_once_and_comes_back_when_mended(scene, setting, bad, good):
    floor(scene, position=(0, -1.5, 0))
    body = box(scene, (0, 0, 0), name="Crate")
    scene.step(0.02)
    setattr(body.node, setting, Vector3.one * bad)
    with pytest.raises(ValueError, match=r"'Crate'.*left out"):
        scene.step(0.02)
    assert_physics_works(scene)
    setattr(body.node, setting, Vector3.one * good)
    steps(scene, 1)
    near(body.position.y, -0.5, 0.01)


def test_a_failure_in_rapier_is_explained_and_the_scene_goes_on(scene, monkeypatch):
    body = ball(scene, (0, 0, 0))
    steps(scene, 0.2)
    with monkeypatch.context() as patch, pytest.raises(RuntimeError, match="physics library failed"):
        patch.setattr(Simulation, "step", lambda self, dt: rapier.load().SharedShape.convex_hull([(0, 0, 0)] * 4))
        scene.step(0.02)
    steps(scene, 0.2)
    near(body.velocity, (0, -G * 0.4, 0), 1e-3)


def test_a_character_buried_in_a_dense_mesh_tries_few_ways_out(scene, monkeypatch):
    solid(scene, MeshCollider(primitives.sphere()), scale=(1.2, 0.5, 1.2))
    walker, pushes = solid(scene, CharacterController()).get_component(CharacterController), []
    monkeypatch.setattr(Walk, "_push", lambda self, *given: pushes.append(given))  # as if he were wedged
    walker.move((0, 0, 0))
    assert 0 < len(pushes) <= 16


def test_a_deep_chain_of_bodies_falls_together(scene):
    node = scene.add(SceneNode())
    for index in range(60):
        node = SceneNode(parent=node, position=(1, 0, 0), rotation=Quaternion.euler(index, 7, 3))
        body = node.add_component(Rigidbody())
    start = node.position
    steps(scene, 0.1)
    near([node.position - start, body.velocity], [(0, -G * 0.1**2 / 2, 0), (0, -G * 0.1, 0)], 0.005)


class Upheaval(Behaviour):
    """One frame in which bodies, colliders and joints come, go and change."""

    def __init__(self, scene):
        floor(scene)
        self.faller, self.victim, self.held = (box(scene, (3 * x, 0.5 + 9 * (x != 1), 0)) for x in range(3))
        self.victim.node.add_component(Log())
        self.held.node.add_component(FixedJoint())
        self.lift = box(scene, (0, 0, 5), parent=self.faller.node)
        self.lift.is_kinematic, self.is_due = True, False

    def fixed_update(self, dt):
        if self.is_due:
            self.is_due = False
            self.held.mass = 2
            self.held.node.local_scale = 2
            self.victim.node.active = False
            self.lift.node.local_position += (0.1, 0, 0)
            ball(self.scene, (20, 0.5, 0)).add_force((1, 0, 0))


def interrupted_at(place):
    """Raises KeyboardInterrupt on first reaching a line of physics. With None, it returns the lines reached."""
    scene, reached = Scene(), {}
    script = scene.add(SceneNode()).add_component(Upheaval(scene))
    scene.step(0.02)
    script.is_due = True

    def trace(frame, event, argument):
        if frame.f_globals["__name__"].startswith("engine.physics"):
            here = frame.f_code.co_filename, frame.f_lineno
            if event == "line" and reached.setdefault(here, here) == place:
                raise KeyboardInterrupt
            return trace
        return None

    tracer = sys.gettrace()
    sys.settrace(trace)
    try:
        scene.step(0.03)
    except KeyboardInterrupt:
        assert place is not None
    finally:
        sys.settrace(tracer)
    return scene, script, list(reached)


def test_an_interrupt_at_any_line_leaves_physics_sound():
    places = interrupted_at(None)[2]
    assert len({file for file, _ in places}) > 8
    for place in places:
        scene, script, _ = interrupted_at(place)
        assert gc.isenabled(), place
        scene.step(0.02)
        speed = script.faller.velocity.y
        scene.step(0.02)
        assert script.faller.velocity.y == pytest.approx(speed - G * 0.02, abs=1e-4) and speed < -G * 0.03, place
        assert script.held.node.position.y == pytest.approx(9.5, abs=0.01), place
        assert script.faller.node.position.y == pytest.approx(script.faller.position.y, abs=0.03), place
