"""Vehicles, against formulas worked by hand and the faults that other engines' users have reported."""

import math

import pytest
from bodies import G, box, floor, solid, steps
from helpers import near

from engine import (
    BallJoint,
    BoxCollider,
    HingeJoint,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    SphereCollider,
    UsageWarning,
    Vector3,
    Wheel,
    load_model,
    save_gltf,
)
from engine.physics.system import Physics

RADIUS, WHEELBASE, TRACK, HEIGHT = 0.35, 2.6, 1.6, 0.7
SIZES = pytest.mark.parametrize("mass, size", [(1200, 1), (1, 1), (30_000, 2.5), (0.5, 0.1)])


class Car:
    """Its front wheels come first, and the left before the right. It is built standing on y = 0."""

    def __init__(self, scene=None, mass=1200, size=1, *, turn=Quaternion.identity, has_collider=True, **options):
        if scene is None:
            scene = Scene()
            floor(scene, scale=(2000, 1, 2000))
        self.scene = scene
        self.node = scene.add(SceneNode("Car", position=turn * Vector3(0, HEIGHT * size, 0), rotation=turn))
        if has_collider:
            self.node.add_component(BoxCollider(size=Vector3(1.8, 0.6, 4) * size))
        self.body = self.node.add_component(Rigidbody(mass))
        hubs = [Vector3(x * TRACK / 2, RADIUS - HEIGHT, z * WHEELBASE / 2) for z in (1, -1) for x in (-1, 1)]
        self.wheels = [
            SceneNode(f"Wheel{index}", parent=self.node, position=hub * size).add_component(
                Wheel(RADIUS * size, **options)
            )
            for index, hub in enumerate(hubs)
        ]

    def set(self, which=slice(None), **settings):
        for wheel in self.wheels[which]:
            for name, value in settings.items():
                setattr(wheel, name, value)

    @property
    def speed(self):
        return Vector3.dot(self.body.velocity, self.node.forward)


FRONT, REAR = slice(2), slice(2, 4)


@SIZES
def test_the_defaults_carry_any_car_as_it_was_built(mass, size):
    car = Car(mass=mass, size=size)
    car.body.center_of_mass = Vector3(0.1, -0.1, 0.4) * size
    car.node.position += Vector3.up * size
    steps(car.scene, 5)
    assert car.body.is_sleeping and all(wheel.is_grounded and wheel.rpm == 0 for wheel in car.wheels)
    near([car.node.position.y / size, car.node.up.y], [HEIGHT, 1], 0.01)
    near([wheel.node.position.y / size for wheel in car.wheels], [RADIUS] * 4, 0.005)


@SIZES
def test_acceleration_is_torque_over_radius_and_mass(mass, size):
    car = Car(mass=mass, size=size)
    car.set(REAR, motor_torque=1.25 * mass * RADIUS * size)
    steps(car.scene, 3)
    assert car.speed == pytest.approx(2.5 * 3, rel=0.01) and abs(car.node.position.x) < 0.01
    assert car.wheels[0].rpm == pytest.approx(car.speed / (math.tau * RADIUS * size) * 60, rel=0.02)


@SIZES
@pytest.mark.parametrize("angle", [10, -30])
def test_the_turning_circle_is_wheelbase_over_the_tangent(mass, size, angle):
    car = Car(mass=mass, size=size)
    car.set(FRONT, steer_angle=angle)
    rear = []
    for _ in range(200):
        car.set(REAR, motor_torque=(4 * math.sqrt(size) - car.speed) * mass * RADIUS * size)
        car.scene.step(0.02)
        rear.append(car.node.transform_point((0, 0, -WHEELBASE * size / 2)))
    a, b, c = rear[-41], rear[-21], rear[-1]
    radius = abs(a - b) * abs(b - c) * abs(c - a) / (2 * Vector3.cross(b - a, c - b).y)  # of the circle through them
    assert radius == pytest.approx(WHEELBASE * size / math.tan(math.radians(angle)), rel=0.05)


def test_it_reverses_from_sleep():
    car = Car()
    steps(car.scene, 1.5)
    assert car.body.is_sleeping
    car.set(motor_torque=-210)
    steps(car.scene, 1)
    assert car.speed == pytest.approx(-2, rel=0.01) and car.wheels[0].rpm < -50


@pytest.mark.parametrize("step", [0.005, 0.02, 0.05])
def test_brakes_outdo_a_motor_and_stop_it_dead_at_any_step(step):
    car = Car()
    car.scene.clock.fixed_delta_time, car.body.velocity = step, (0, 0, 8)
    car.set(brake_torque=520, motor_torque=100)  # 4 m/s² in all
    for _ in range(40):
        car.scene.step(0.1)
    assert car.node.position.z == pytest.approx(8, rel=0.02) and abs(car.body.velocity) < 0.005


@pytest.mark.parametrize("friction", [0.06, 0.48])
def test_locked_wheels_slide_as_far_as_the_grounds_friction_says(friction):
    floor(scene := Scene(), PhysicsMaterial(friction=friction))
    car = Car(scene)
    car.body.velocity = (0, 0, 10)
    car.set(brake_torque=1e6)
    steps(scene, 1)
    assert 10 - car.speed == pytest.approx(G * friction / 0.6, rel=0.03)
    assert car.wheels[0].rpm == 0 and car.node.forward.y < 0  # its nose dips


def test_wheels_spin_on_ice_and_in_the_air():
    car = Car(grip=0.1)
    car.set(motor_torque=1000)
    steps(car.scene, 1)
    assert car.speed == pytest.approx(0.1 * G, rel=0.03) and car.wheels[0].rpm > 300
    car.node.position += Vector3.up * 50
    car.set(motor_torque=0)
    car.set(FRONT, brake_torque=2000)
    steps(car.scene, 0.5)
    assert not car.wheels[0].is_grounded and car.wheels[0].rpm == 0 and car.wheels[3].rpm > 200
    near(car.wheels[0].node.local_position.y, RADIUS - HEIGHT - RADIUS / 2, 1e-6)


@pytest.mark.parametrize("slope, brake", [((20, 0, 0), 2000), ((0, 0, 15), 0)])
def test_a_parked_car_does_not_creep_down_a_slope(slope, brake):
    scene, turn = Scene(), Quaternion.euler(slope)
    floor(scene, position=turn * Vector3(0, -0.5, 0), rotation=turn)
    car = Car(scene, turn=turn)
    car.body.sleep_threshold = 0
    car.set(brake_torque=brake)
    steps(scene, 3)
    parked = car.node.position
    steps(scene, 3)
    assert abs(car.node.position - parked) < 0.002


def test_it_rolls_down_a_slope_when_the_brake_is_let_off():
    scene, turn = Scene(), Quaternion.euler(10, 0, 0)
    floor(scene, position=turn * Vector3(0, -0.5, 0), rotation=turn)
    car = Car(scene, turn=turn)
    car.set(brake_torque=2000)
    steps(scene, 3)
    assert car.body.is_sleeping
    car.set(brake_torque=0)
    steps(scene, 1)
    assert car.speed == pytest.approx(G * (math.sin(math.radians(10)) - 0.015 * math.cos(math.radians(10))), rel=0.03)


def test_a_moving_deck_wakes_it_and_carries_it():
    deck = floor(scene := Scene()).add_component(Rigidbody(is_kinematic=True))
    car = Car(scene)
    car.set(brake_torque=2000)
    steps(scene, 1.5)
    assert car.body.is_sleeping
    for step in range(200):
        deck.move_position(deck.position + Vector3(2, 2, 1) * 0.02 * min(step / 50, 1))
        scene.step(0.02)
    near(car.node.position - deck.position, (0, HEIGHT + 0.5, 0), 0.03)
    assert abs(car.wheels[0].rpm) < 0.1


@pytest.mark.parametrize("how", ["destroyed", "lowered", "ignored", "layer", "no wheels"])
def test_a_sleeping_car_falls_when_its_support_goes(how):
    ground = floor(scene := Scene(), layer=3)
    car = Car(scene)
    steps(scene, 1.5)
    assert car.body.is_sleeping
    {
        "destroyed": ground.destroy,
        "lowered": lambda: ground.translate(0, -5, 0),
        "ignored": lambda: car.node.get_component(BoxCollider).ignore_collision(ground.get_component(BoxCollider)),
        "layer": lambda: scene.ignore_layer_collision(0, 3),
        "no wheels": lambda: car.set(enabled=False),
    }[how]()
    steps(scene, 0.5)
    assert car.node.position.y < 0.35


def test_triggers_and_its_own_cargo_lift_are_not_ground():
    car = Car()
    solid(car.scene, BoxCollider(is_trigger=True), scale=(9, 0.4, 9))
    solid(car.scene, BoxCollider(), parent=car.node, position=(0, -0.5, 0), scale=(3, 0.1, 4)).add_component(
        Rigidbody(is_kinematic=True)
    )
    steps(car.scene, 1)
    near(car.node.position, (0, HEIGHT, 0), 0.005)


def test_given_springs_sag_by_hookes_law_and_impossible_ones_are_named():
    car = Car(spring=40_000, damper=4000)
    steps(car.scene, 2)
    near(car.node.position.y, HEIGHT + RADIUS / 2 - 300 * G / 40_000, 0.002)
    car.set(spring=1e9)
    with pytest.warns(UsageWarning, match="'Wheel.' is too stiff"):
        steps(car.scene, 2)
    assert abs(car.body.velocity) < 0.01


def test_the_end_of_the_travel_holds_a_load_of_many_times_its_weight():
    car = Car()
    for _ in range(100):
        car.body.add_force((0, -8 * G, 0), "acceleration")
        car.scene.step(0.02)
    near(car.node.position.y, HEIGHT - RADIUS / 2, 0.01)


def test_a_hard_turn_at_speed_slides_and_does_not_overturn_it():
    car = Car()
    car.body.velocity = (0, 0, 30)
    car.set(FRONT, steer_angle=35)
    for _ in range(150):
        before = car.body.velocity
        car.scene.step(0.02)
        assert car.node.up.y > 0.95 and abs(car.body.velocity - before) / 0.02 < 1.2 * G


def test_its_weight_tips_a_seesaw_and_does_not_fire_off_a_light_plank():
    scene = Scene()
    seesaw = floor(scene, position=(0, -0.1, -2), scale=(4, 0.2, 12)).add_component(Rigidbody(300))
    hinge = seesaw.node.add_component(HingeJoint(limits=(-8, 8)))
    Car(scene).set(brake_torque=2000)
    steps(scene, 3)
    near(hinge.angle, 8, 0.3)

    car = Car()
    plank = box(car.scene, (0, 0.025, 4), scale=(3, 0.05, 1))
    car.set(motor_torque=100)
    steps(car.scene, 4)
    assert car.node.position.z > 7 and abs(plank.position - (0, 0.025, 4)) < 0.05


def test_it_tows_a_trailer():
    car = Car()
    trailer = car.scene.add(SceneNode(position=(0, HEIGHT, -4.5)))
    trailer.add_component(BoxCollider(size=(1.8, 0.6, 2)))
    trailer.add_component(Rigidbody(400))
    trailer.add_component(BallJoint(car.body, anchor=(0, 0, 2.3)))
    for x in (-0.8, 0.8):
        SceneNode(parent=trailer, position=(x, RADIUS - HEIGHT, 0)).add_component(Wheel(RADIUS))
    car.set(motor_torque=280)
    steps(car.scene, 3)
    assert car.speed == pytest.approx(3 * 4 * 280 / RADIUS / 1600, rel=0.03) and trailer.up.y > 0.999


def test_a_heavy_body_with_no_collider_stands_and_a_collider_on_a_wheel_is_named():
    car = Car(has_collider=False)
    steps(car.scene, 1)
    near(car.node.position, (0, HEIGHT, 0), 0.005)
    car.wheels[0].node.add_component(SphereCollider(0.1))
    with pytest.warns(UsageWarning, match="'Wheel0' has a solid collider"):
        steps(car.scene, 0.1)


@pytest.mark.parametrize("mirror", [1, -1])
def test_it_steers_and_rolls_a_node_however_that_was_turned(mirror):
    car = Car(turn=Quaternion.euler(0, 70, 0))
    wheel = car.wheels[0]
    holder = SceneNode(parent=car.node, rotation=(0, 180, 0), scale=(2 * mirror, 2, 2))
    wheel.node.set_parent(holder, True)
    wheel.node.rotation = car.node.rotation * Quaternion.euler(0, 0, -90)  # as a cylinder is, with its Y the axle
    car.set(steer_angle=90, motor_torque=100)  # so it goes sideways
    for _ in range(60):
        place, rotation = wheel.node.position, wheel.node.rotation
        car.scene.step(1 / 60)
    near(wheel.node.up, -car.node.forward, 1e-6)
    spin = Quaternion.angular_velocity(rotation, wheel.node.rotation, 1 / 60)
    moving = (wheel.node.position - place) * 60
    assert abs(moving) > 0.8 and abs(moving + Vector3.cross(spin, Vector3.down * RADIUS)) < 0.04  # the tread is still


def test_clones_and_files_have_the_wheels_as_built(tmp_path):
    car = Car(grip=1.5)
    car.set(FRONT, steer_angle=20, motor_torque=300)
    steps(car.scene, 1)
    save_gltf(car.node, tmp_path / "car.glb")
    for copy in (car.node.clone(), load_model(tmp_path / "car.glb")):
        floor(scene := Scene())
        scene.add(copy)
        wheel = copy.get_component_in_children(Wheel)
        assert (wheel.grip, wheel.steer_angle, wheel.rpm) == (1.5, 20, 0)
        steps(scene, 0.5)
        assert wheel.rpm > 10
        wheel.enabled = False
        near([*wheel.node.local_position, *wheel.node.local_rotation], [-0.8, -0.35, 1.3, 0, 0, 0, 1], 1e-6)


def test_moving_a_wheels_node_moves_the_wheel():
    car = Car()
    steps(car.scene, 1.5)
    for wheel in car.wheels:
        wheel.node.local_position = wheel.node.local_position.replace(y=-0.6)
    steps(car.scene, 3)
    near(car.node.position.y, 0.6 + RADIUS, 0.005)


def test_a_wheel_with_no_body_raises():
    node = SceneNode("Spare")
    with pytest.raises(ValueError, match="needs a Rigidbody above its node, and 'Spare' has none"):
        node.add_component(Wheel(0.3))
    assert node.get_component(Wheel) is None
    car = Car()
    with pytest.raises(ValueError, match="'Car' has a Rigidbody itself"):
        car.node.add_component(Wheel(0.3))
    with pytest.raises(ValueError, match="already has a Wheel"):
        car.wheels[0].node.add_component(Wheel(0.3))
    steps(car.scene, 0.1)
    car.body.enabled = False  # which is only a pause
    steps(car.scene, 0.1)
    assert not car.wheels[0].is_grounded
    car.body.enabled, car.wheels[0].node.parent = True, None
    with pytest.raises(ValueError, match="'Wheel0' is not on a node below a Rigidbody"):
        car.scene.step(0.02)
    steps(car.scene, 0.1)
    assert [wheel.is_grounded for wheel in car.wheels] == [False, True, True, True]


@pytest.mark.parametrize(
    "name, value",
    [("radius", 0), ("motor_torque", math.nan), ("brake_torque", -1), ("steer_angle", math.inf), ("spring", 0)],
)
def test_a_bad_setting_is_refused(name, value):
    wheel = Car().wheels[0]
    before = getattr(wheel, name)
    with pytest.raises(ValueError, match=f"{name} of 'Wheel0'"):
        setattr(wheel, name, value)
    assert getattr(wheel, name) == before


def test_a_kinematic_car_rolls_its_wheels_and_says_that_they_cannot_drive_it():
    car = Car()
    car.body.is_kinematic = True
    for _ in range(10):
        car.body.move_position(car.body.position + Vector3(0, 0, 0.1))
        car.scene.step(0.02)
    assert car.wheels[0].rpm == pytest.approx(5 / (math.tau * RADIUS) * 60, rel=0.01)
    car.set(motor_torque=1)
    with pytest.warns(UsageWarning, match="kinematic, so its wheels' motor_torque has no effect"):
        car.scene.step(0.02)


def test_it_drives_on_after_an_interrupt_and_may_be_destroyed_at_speed():
    def interrupt():
        raise KeyboardInterrupt

    car = Car()
    car.set(motor_torque=210)
    steps(car.scene, 0.5)
    with pytest.raises(KeyboardInterrupt):
        Physics.of(car.scene).edit(interrupt)
    steps(car.scene, 0.5)
    assert car.speed == pytest.approx(2, rel=0.03)
    car.node.destroy()
    steps(car.scene, 0.1)
    assert not car.wheels[0].is_grounded and not Physics.of(car.scene).members
