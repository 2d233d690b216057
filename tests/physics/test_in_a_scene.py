"""Rigid bodies among nodes, scripts, queries and characters."""

import math
import random
import sys
import warnings
from collections import Counter

import pytest
from bodies import G, Log, ball, box, floor, solid, steps
from helpers import ROOT, near, need, play, python, seeds
from hypothesis import given, settings

from engine import (
    Behaviour,
    BoxCollider,
    CapsuleCollider,
    CharacterController,
    DynamicMesh,
    FixedJoint,
    HingeJoint,
    MeshCollider,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    Space,
    SphereCollider,
    SpringJoint,
    UsageWarning,
    Vector3,
    primitives,
)


@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 2, 2), (-2, 2, 2), (1, -3, 2)])
@pytest.mark.parametrize("kind", ["box", "sphere", "capsule", "hull"])
def test_under_any_parent_a_body_rests_where_rays_find_it(scene, scale, kind):
    floor(scene)
    parent = scene.add(SceneNode(position=(1, 6, 2), rotation=Quaternion.euler(90, 30, 0), scale=scale))
    collider = {
        "box": BoxCollider((1, 0.5, 2), (0.3, 0.2, 0)),
        "sphere": SphereCollider(0.5, (0, 0.4, 0)),
        "capsule": CapsuleCollider(0.3, 1.5, axis="x"),
        "hull": MeshCollider(primitives.cube(), convex=True),
    }[kind]
    body = solid(scene, collider, parent=parent).add_component(Rigidbody(angular_damping=2))
    steps(scene, 0.5)
    near(body.velocity, (0, -G / 2, 0), 1e-3)
    steps(scene, 3)
    near(collider.bounds.min.y, 0, 0.03)
    assert scene.raycast(collider.bounds.center + Vector3.up * 20, Vector3.down).collider is collider


def test_a_sheared_box_is_exact(scene):
    scene.gravity, shear = (0, 0, 0), scene.add(SceneNode(scale=(1, 3, 1)))
    solid(scene, BoxCollider(), PhysicsMaterial(0), parent=shear, rotation=Quaternion.euler(0, 0, 45))
    probe = ball(scene, (2, 0.5, 0), scale=0.2)
    probe.freeze_position, probe.velocity = "yz", (-1, 0, 0)
    expected = 2 - scene.sphere_cast((2, 0.5, 0), 0.1, (-1, 0, 0)).distance
    nearest = min((scene.step(0.02), probe.position.x)[1] for _ in range(100))
    near([nearest, expected], math.sqrt(0.5) - 0.5 / 3 + 0.1 * math.sqrt(10) / 3, 0.01)


def test_childrens_colliders_are_the_bodys_and_its_node_hears_them(scene):
    floor(scene, name="Floor")
    solid(scene, BoxCollider(is_trigger=True), name="Zone", position=(2, 3, 0))
    table = scene.add(SceneNode(position=(0, 6, 0)))
    body, log = table.add_component(Rigidbody()), table.add_component(Log())
    legs = [solid(scene, BoxCollider(), parent=table, position=(x, -1, 0)) for x in (-2, 2)]
    steps(scene, 3)
    near([table.position, body.world_center_of_mass], [(0, 1.5, 0), (0, 0.5, 0)], 0.02)
    assert log.events == [("in", "Zone"), ("out", "Zone"), ("enter", "Floor"), ("enter", "Floor")]
    assert legs[0].get_component(BoxCollider).attached_rigidbody is body
    for leg in legs:
        leg.local_position += Vector3.up
    steps(scene, 2)
    near(table.position, (0, 0.5, 0), 0.02)


def test_a_body_inside_another_goes_its_own_way(scene):
    floor(scene)
    outer = box(scene, (0, 0.5, 0), PhysicsMaterial(0))
    inner = box(scene, (0, 0, 5), parent=outer.node)
    steps(scene, 2)
    outer.velocity = (3, 0, 0)
    play(scene, 1)
    assert outer.node.position.x > 1 and inner.is_sleeping
    near(inner.node.position, (0, 0.5, 5), 0.01)


def test_a_collision_is_described_to_each_side(scene):
    ground, body = floor(scene, name="Floor").add_component(Log()), ball(scene, (3, 2.5, 0), mass=2, name="Ball")
    log = body.node.add_component(Log())
    steps(scene, 1)
    (own,), (other,), speed = log.collisions, ground.collisions, math.sqrt(2 * G * 2)
    near([own.point, own.normal, other.normal], [(3, 0, 0), (0, 1, 0), (0, -1, 0)], 1e-3)
    near([own.relative_velocity, own.impulse / 2, -other.impulse / 2], [(0, speed, 0)] * 3, 0.5)
    assert other.node is body.node and len(own.contacts) == 1 and log.stays > 10
    steps(scene, 2)
    body.velocity = (0, 5, 0)
    steps(scene, 0.2)
    assert log.events == [("enter", "Floor"), ("exit", "Floor")]


DISTURBANCES = {
    "destroyed": lambda ground, body: ground.destroy(),
    "hidden": lambda ground, body: setattr(ground, "active", False),
    "moved": lambda ground, body: ground.translate(0, -5, 0),
    "shrunk": lambda ground, body: setattr(ground, "local_scale", 0.1),
    "a trigger": lambda ground, body: setattr(ground.get_component(BoxCollider), "is_trigger", True),
    "on another layer": lambda ground, body: setattr(ground, "layer", 3),
    "ignored": lambda ground, body: ground.scene.ignore_layer_collision(0, 0),
    "the body shrinks": lambda ground, body: setattr(body.node, "local_scale", 0.2),
    "its collider shifts": lambda ground, body: setattr(body.get_component(BoxCollider), "center", (0, 1, 0)),
}


@pytest.mark.parametrize("what", DISTURBANCES)
def test_a_sleeper_falls_when_its_support_goes(scene, what):
    scene.ignore_layer_collision(0, 3)
    ground, body = floor(scene), box(scene, (5, 0.5, 0))
    steps(scene, 2)
    assert body.is_sleeping
    DISTURBANCES[what](ground, body)
    steps(scene, 0.5)
    assert body.node.position.y < 0.15


@pytest.mark.parametrize("how", ["joint", "holder", "gravity"])
def test_a_sleeper_wakes_when_let_go(scene, how):
    holder, body = box(scene, (0, 2, 0)), box(scene, (0, 0, 0))
    holder.is_kinematic = True
    joint = body.node.add_component(SpringJoint(holder, spring=0) if how == "gravity" else FixedJoint(holder))
    scene.gravity = (0, 0 if how == "gravity" else -G, 0)
    steps(scene, 2)
    near(body.position, (0, 0, 0), 0.01)
    scene.gravity = (0, -G, 0)
    if how == "joint":
        body.node.remove_component(joint)
    elif how == "holder":
        holder.node.destroy()
    steps(scene, 0.5)
    assert body.position.y < -1


def test_setting_a_pose_teleports_and_keeps_the_velocity(scene):
    body = ball(scene, (0, 0, 0))
    play(scene, 0.51)
    velocity = body.velocity
    body.node.position = (5, 100, 0)
    assert body.position == (5, 100, 0)
    play(scene, 0.05)
    assert 99 < body.node.position.y < 100 and body.node.position.x == 5 and body.velocity.y < velocity.y


@pytest.mark.parametrize("by_node", [False, True])
def test_a_kinematic_platform_carries_boxes_and_characters(scene, by_node):
    class Slide(Behaviour):
        def fixed_update(self, dt):
            target = (max(self.scene.time - 0.5, 0), -0.5, 0)
            setattr(self.node, "position", target) if by_node else lift.move_position(target)

    lift = floor(scene, scale=(8, 1, 8)).add_component(Rigidbody(is_kinematic=True))
    lift.node.add_component(Slide())
    crate, rider = (
        box(scene, (0, 0.5, 0)),
        scene.add(SceneNode(position=(0, 1.01, 2))).add_component(CharacterController()),
    )
    for _ in range(180):
        rider.move((0, -0.05, 0))
        scene.step(1 / 60)
    near([lift.node.position.x, crate.node.position.x], 2.5, 0.15)
    near(rider.node.position.x, lift.node.position.x, 1e-4)


@pytest.mark.parametrize(("mass", "moves"), [(5, True), (500, False)])
def test_a_character_pushes_what_he_is_strong_enough_to(scene, mass, moves):
    floor(scene)
    crate, hero = box(scene, (2, 0.75, 0), scale=1.5), scene.add(SceneNode(position=(0, 1.01, 0)))
    crate.mass, controller = mass, hero.add_component(CharacterController())
    for _ in range(180):
        controller.move((2 / 60, -0.05, 0))
        scene.step(1 / 60)
    assert (crate.position.x > 5) if moves else abs(crate.position.x - 2) < 0.05
    assert crate.position.x - hero.position.x > 1.2


def test_a_fast_body_is_stopped_by_a_character_at_whatever_moment_in_a_step_it_arrives():
    for gap in range(10):
        scene = Scene()
        scene.gravity = (0, 0, 0)
        truck, hero = box(scene, (-4 - gap * 0.02, 0, 0), scale=2), scene.add(SceneNode("Hero"))
        truck.mass, truck.velocity = 1500, (10, 0, 0)
        hero.add_component(CharacterController()).move((0, 0, 0))
        for _ in range(50):
            hero.get_component(CharacterController).move((0, 0, 0))
            scene.step(0.02)
        assert truck.velocity.x < 0.5 and hero.position.x < 0.5, gap


def test_ignored_layers_hold_for_triggers_and_characters(scene):
    scene.ignore_layer_collision(0, 4)
    solid(scene, BoxCollider(is_trigger=True), layer=4)
    solid(scene, BoxCollider(), position=(2, 0, 0), layer=4)
    hero = scene.add(SceneNode())
    log = hero.add_component(Log())
    controller = hero.add_component(CharacterController())
    scene.step(0.02)
    assert log.events == [] and controller.move((5, 0, 0)) == []
    scene.ignore_layer_collision(4, 0, False)
    assert len(controller.move((-5, 0, 0))) == 1


def test_a_box_slides_across_a_grid_of_triangles(scene):
    solid(scene, MeshCollider(primitives.plane(20)), PhysicsMaterial(0), scale=(-4, 1, 4))
    body = box(scene, (-15, 0.5, 0.3), PhysicsMaterial(0))
    body.velocity = (8, 0, 0)
    steps(scene, 2)
    near([body.node.position, body.node.up], [(1, 0.5, 0.3), (0, 1, 0)], 0.05)


def test_a_clone_has_its_own_body_and_joints_and_keeps_an_early_push(scene):
    scene.gravity, prefab = (0, 0, 0), SceneNode()
    a, b = (box(scene, (x, 0, 0), parent=prefab, name=name) for x, name in ((0, "A"), (2, "B")))
    b.node.add_component(FixedJoint(a))
    first, second = scene.add(prefab.clone()), prefab.clone(position=(0, 5, 0))
    second.find("A").get_component(Rigidbody).add_force((2, 0, 0), "impulse")
    scene.add(second)
    steps(scene, 1)
    near([first.find("B").position, second.find("B").position], [(2, 0, 0), (3, 5, 0)], 0.01)
    assert second.clone().find("A").get_component(Rigidbody).velocity == (0, 0, 0)


BAD = [
    (lambda body: body.add_force((math.nan, 0, 0)), "force of 'Crate'"),
    (lambda body: body.add_torque((1e30, 0, 0)), "torque of 'Crate'"),
    (lambda body: body.add_force((1, 0, 0), "Impulse"), "mode of 'Crate'"),
    (lambda body: setattr(body, "mass", 0), "mass of 'Crate'"),
    (lambda body: setattr(body, "velocity", (math.inf, 0, 0)), "velocity of 'Crate'"),
    (lambda body: setattr(body, "freeze_rotation", "xw"), "freeze_rotation of 'Crate'"),
    (lambda body: body.node.add_component(Rigidbody()), "'Crate' already"),
    (lambda body: body.node.add_component(MeshCollider(primitives.cube())), "'Crate'.*convex=True"),
    (lambda body: body.node.add_component(FixedJoint(body)), "'Crate' cannot be"),
    (lambda body: SceneNode("Bare").add_component(FixedJoint(body)), "'Bare' has none"),
    (lambda body: HingeJoint(axis=(0, 0, 0)), "axis"),
    (lambda body: HingeJoint(limits=(10, -10)), "limits"),
    (lambda body: PhysicsMaterial(-1), "friction"),
    (lambda body: setattr(body.scene, "gravity", (0, math.nan, 0)), "gravity"),
]


@pytest.mark.parametrize(("attempt", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_is_named_and_changes_nothing(scene, attempt, message):
    body = box(scene, (0, 0, 0), name="Crate")
    with pytest.raises(ValueError, match=message):
        attempt(body)
    steps(scene, 1)
    near(body.velocity, (0, -G, 0), 1e-3)
    assert len(body.node.components) == 2 and body.mass == 1


def test_destroyed_bodies_hollow_meshes_and_kinematic_forces(scene):
    gone, hollow = box(scene, (0, 0, 0), name="Gone"), solid(scene, MeshCollider(primitives.cube()), name="Hollow")
    gone.node.destroy()
    scene.step(0.02)
    with pytest.raises(ValueError, match="'Gone', which has been destroyed"):
        HingeJoint(gone)
    with pytest.raises(ValueError, match="'Hollow'"):
        hollow.add_component(Rigidbody())
    body = hollow.add_component(Rigidbody(is_kinematic=True))
    with pytest.raises(ValueError, match="'Hollow'"):
        body.is_kinematic = False
    with pytest.warns(UsageWarning, match="kinematic"):
        body.add_force((1, 0, 0))
    with pytest.warns(UsageWarning, match="use_gravity"):
        body.gravityScale = 1


@pytest.mark.parametrize("scale", [0, (1, 0, 1), (0, 0, 1), 1e-9, 1e6])
@pytest.mark.parametrize(
    "make", [BoxCollider, SphereCollider, CapsuleCollider, lambda: MeshCollider(primitives.quad(), convex=True)]
)
def test_degenerate_shapes_still_fall(scene, make, scale):
    solid(scene, MeshCollider(primitives.cube()), position=(1e8, 0, 0), scale=scale)
    body = solid(scene, make(), scale=scale).add_component(Rigidbody())
    steps(scene, 0.2)
    near(body.velocity, (0, -G / 5, 0), 1e-3)


def test_a_runaway_body_is_named_and_never_nan(scene):
    body = ball(scene, (0, 0, 0), mass=1e-7, name="Mote", scale=1e-3)
    try:
        for _ in range(20):
            body.add_torque((1e12, 1e12, 0), "impulse")
            scene.step(0.02)
    except OverflowError as error:
        assert "'Mote'" in str(error)
    assert all(map(math.isfinite, (*body.node.position, *body.node.rotation)))


@settings(max_examples=25)
@given(seeds)
def test_anything_may_happen_inside_callbacks_and_events_still_pair(seed):
    dice, scene, nodes, balance = random.Random(seed), Scene(), [], Counter()

    def meddle():
        living = [node for node in nodes if node]
        node, other, choice = dice.choice(living), dice.choice(living), dice.randrange(9)
        body = node.get_component(Rigidbody)
        if choice == 0 and len(living) > 4:
            node.destroy()
        elif choice == 1:
            node.active = not node.active
        elif choice == 2 and len(nodes) < 25 and not node.children:
            nodes.append(node.clone(position=(0, 4, 0)))
        elif choice == 3 and other is not node:
            node.add_component(dice.choice([FixedJoint, HingeJoint, SpringJoint])(other.get_component(Rigidbody)))
        elif choice == 4:
            body.is_kinematic = not body.is_kinematic
        elif choice == 5:
            part = dice.choice(node.components)
            part.enabled = not part.enabled
        elif choice == 6 and other is not node and not other.is_child_of(node):
            node.set_parent(other if len(living) > 8 and not node.children else None)
        elif choice == 7:
            body.move_position((dice.uniform(-1, 1), 2, 0))

    class Meddler(Behaviour):
        def on_collision_enter(self, collision):
            balance[self] += 1
            meddle()

        def on_collision_exit(self, collision):
            balance[self] -= 1
            assert balance[self] >= 0
            if dice.random() < 0.3:
                meddle()

    ground = floor(scene)
    nodes += [box(scene, (dice.uniform(-1, 1), 1 + i, 0)).node for i in range(8)]
    for node in nodes:
        node.add_component(Meddler())
    with warnings.catch_warnings(action="ignore"):
        for _ in range(80):
            meddle()
            scene.step(dice.choice([0.007, 0.02, 0.05]))
        dice.random = lambda: 1
        ground.active = False
        for node in filter(None, nodes):
            node.get_component(BoxCollider).enabled = False
        steps(scene, 0.1)
    assert all(count == 0 for script, count in balance.items() if script)


def test_ten_thousand_bodies_come_and_go_and_it_leaves_memory_flat():
    """In a process of its own, since pages that earlier tests left may be paged back in at any time."""
    need(sys.platform == "linux", "it reads /proc")
    program = """
import gc, sys
from engine import FixedJoint, Scene
sys.path.insert(0, sys.argv[1])
from bodies import Log, ball, floor, steps

def churn(rounds):
    for _ in range(rounds):
        bodies = [ball(scene, (i % 10, 0.5, i // 10)) for i in range(100)]
        bodies[0].node.add_component(Log())
        bodies[1].node.add_component(FixedJoint(bodies[2]))
        steps(scene, 0.04)
        for body in bodies:
            body.node.destroy()
        steps(scene, 0.04)
    gc.collect()
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * 4096, len(gc.get_objects())

floor(scene := Scene())
before, after = churn(10), churn(100)
print(after[0] - before[0], after[1] - before[1])
"""
    result = python("-c", program, ROOT / "tests")
    assert result.returncode == 0, result.stderr
    more_bytes, more_objects = map(int, result.stdout.split())
    assert more_bytes < 2e6 and more_objects < 200


def test_rapier_loads_on_first_use_and_its_absence_is_explained():
    program = """
import sys, engine
scene = engine.Scene()
scene.gravity = scene.gravity * 2
scene.add(engine.SceneNode()).add_component(engine.BoxCollider()).material = engine.PhysicsMaterial()
scene.step(1)
assert "rapier3d" not in sys.modules
sys.modules["rapier3d"] = None
engine.Rigidbody()
"""
    assert "RuntimeError: rigid bodies and convex meshes need the rapier3d package" in python("-c", program).stderr


def test_a_sleeper_follows_a_dynamic_mesh(scene):
    sheet = DynamicMesh.from_mesh(primitives.plane())
    solid(scene, MeshCollider(sheet))
    body = box(scene, (0.2, 0.5, 0.3))
    steps(scene, 2)
    sheet.vertices = sheet.vertices - (0, 1, 0)
    steps(scene, 2)
    near(body.position, (0.2, -0.5, 0.3), 0.03)


@pytest.mark.parametrize("frames", [[1 / 20], [1 / 30], [1 / 60], [1 / 144], [0.005, 0.03, 0.011, 0.05]])
def test_a_lift_moved_once_a_frame_keeps_its_cargo(scene, frames):
    class Rise(Behaviour):
        def update(self, dt):
            self.node.translate(Vector3(1, 1, 0) * dt, Space.WORLD)
            self.node.rotate(0, 20 * dt, 0)

    lift, crate = box(scene, (0, 0, 0), scale=(4, 0.2, 4)), box(scene, (0, 0.6, 0))
    lift.is_kinematic, rise, heights = True, lift.node.add_component(Rise()), []
    while scene.time < 3:
        scene.step(frames[scene.clock.frame % len(frames)])
        heights.append(crate.position.y - lift.position.y)
    near(
        [lift.velocity, crate.velocity, crate.angular_velocity], [(1, 1, 0), (1, 1, 0), (0, math.radians(20), 0)], 0.06
    )
    assert max(heights) < 0.63 and abs(crate.position.x - lift.position.x) < 0.15
    rise.enabled = False
    steps(scene, 3)
    near(crate.position.y - lift.position.y, 0.6, 0.01)
    near(crate.velocity, (0, 0, 0), 1e-4)


@pytest.mark.parametrize("fps", [50, 60, 144])
def test_keeping_to_a_lane_in_late_update_loses_no_ground(scene, fps):
    class Lane(Behaviour):
        def late_update(self, dt):
            self.node.position = self.node.position.replace(z=0)

    body = box(scene, (0, 0, 0))
    body.use_gravity, body.velocity = False, (10, 0, 1)
    body.node.add_component(Lane())
    play(scene, 2, fps)
    assert abs(body.position.x - 20) < 1e-3 and abs(body.position.z) < 0.021  # one step aside at most


def test_slow_things_keep_going(scene):
    scene.gravity = (0, 0, 0)
    hand, drifter, snail = box(scene, (0, 0, 0), scale=0.1), box(scene, (0, 5, 0)), box(scene, (0, 9, 0))
    hinge = hand.node.add_component(HingeJoint(axis=(0, 1, 0), motor_speed=1))
    drifter.velocity, snail.velocity, snail.sleep_threshold = (0.02, 0, 0), (0.001, 0, 0), 0
    steps(scene, 4)
    near([hinge.angle / 4, drifter.position.x / 0.08, snail.position.x / 0.004], 1, 0.02)


def test_a_stack_settles_under_an_uneven_parent(scene):
    floor(scene)
    parent = scene.add(SceneNode(scale=(1.5, 1, 1)))
    stack = [box(scene, (0, i + 0.5, 0), parent=parent) for i in range(5)]
    steps(scene, 10)
    near(stack[-1].position, (0, 4.5, 0), 0.02)
    assert stack[-1].is_sleeping


def test_a_pooled_body_takes_impulses_at_once(scene):
    body = box(scene, (0, 0, 0))
    body.mass, body.node.active = 2, False
    body.add_force((1, 0, 0), "impulse")
    body.velocity = Vector3.zero
    body.add_force((0, 0, 4), "impulse")
    body.node.active = True
    assert body.velocity == (0, 0, 2)


@pytest.mark.parametrize("fps", [20, 60, 144])
def test_a_characters_push_is_a_steady_force_at_any_frame_rate(scene, fps):
    floor(scene, PhysicsMaterial(0.2))
    crate, hero = box(scene, (1.51, 1, 0), PhysicsMaterial(0.2), scale=2), scene.add(SceneNode(position=(0, 1.01, 0)))
    crate.mass, controller = 80, hero.add_component(CharacterController())
    for _ in range(2 * fps):
        controller.move(Vector3(2, -5, 0) / fps)
        scene.step(1 / fps)
    assert crate.position.x - 1.51 == pytest.approx((200 / 80 - 0.2 * G) * 2, rel=0.15)


def test_a_joint_to_a_prefab_says_that_it_holds_nothing(scene):
    box(scene, (0, 0, 0)).node.add_component(FixedJoint(SceneNode("Prefab").add_component(Rigidbody())))
    with pytest.warns(UsageWarning, match="'Prefab' is not in its scene"):
        scene.step(0.02)
