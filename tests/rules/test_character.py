"""A character is grounded whenever something holds him up, and never ends up beyond a solid."""

import numpy as np
import pytest
from helpers import near, play, seeds
from hypothesis import given, settings

from engine import (
    Behaviour,
    BoxCollider,
    CharacterController,
    MeshCollider,
    Quaternion,
    Scene,
    SceneNode,
    SphereCollider,
    Vector3,
    tween,
)


def solid(scene, position, scale, angles=(0, 0, 0), kind=BoxCollider):
    shape = SceneNode.sphere if kind is SphereCollider else SceneNode.cube
    node = scene.add(shape(position=position, scale=scale, rotation=Quaternion.euler(angles)))
    return node.add_component(kind()).node


class Walker(Behaviour):
    """The tutorial's loop."""

    def __init__(self, wish=(0, 0, 0)):
        self.wish, self.rise, self.jump = Vector3(wish), 0, False

    def update(self, dt):
        body = self.get_component(CharacterController)
        self.rise = ((9 if self.jump else 0) if body.is_grounded else self.rise) - 25 * dt
        body.move((self.wish + Vector3.up * self.rise) * dt)


def hero(scene, position, wish=(0, 0, 0), **options):
    node = scene.add(SceneNode("Hero", position=position))
    return node.add_component(CharacterController(**options)), node.add_component(Walker(wish))


def random_level(dice):
    """A closed room of thin walls, with clutter on layer 0 and moving blocks on layer 1."""
    scene, kinds = Scene(), [BoxCollider, MeshCollider, SphereCollider]
    solid(scene, (0, 4, 0), (12, 8, 12), kind=MeshCollider)
    for _ in range(dice.integers(4, 14)):
        angles = dice.choice([0, 1]) * dice.uniform(0, 360, 3)
        solid(
            scene, dice.uniform((-6, -0.5, -6), (6, 1.5, 6)), dice.uniform(0.05, 3, 3), angles, kinds[dice.integers(3)]
        )
    blocks = [solid(scene, (0, 20, 0), dice.uniform(0.1, 4, 3), kind=kinds[dice.integers(3)]) for _ in range(3)]
    for block in blocks:
        block.layer = 1
    return scene, [(block, dice.uniform(-3, 3, 3), dice.normal(size=3) * 3, dice.uniform(0.5, 3)) for block in blocks]


@settings(max_examples=40)
@given(seeds)
def test_in_random_levels_he_crosses_nothing_and_is_grounded_when_at_rest(seed):
    dice = np.random.default_rng(seed)
    (scene, blocks), dt = random_level(dice), 1 / dice.choice([15, 30, 60])
    body, walker = hero(scene, (0, 6.5, 0), step_offset=dice.choice([0, 0.3]))
    for frame in range(200):
        crowded = frame < 120
        for block, middle, swing, rate in blocks:
            block.active, block.position = crowded, middle + swing * np.sin(rate * scene.time)
        if frame % 12 == 0:
            walker.wish, walker.jump = (
                Vector3(dice.normal(), 0, dice.normal()) * 6 * crowded,
                crowded and dice.random() < 0.3,
            )
        before = body.node.position
        scene.step(dt)
        centre = body.node.position
        assert max(abs(centre.x), abs(centre.z)) < 5.501 and 0.999 < centre.y < 7.001
        assert scene.overlap_capsule(centre - (0, 0.5, 0), centre + Vector3.up / 2, 0.499, 1) == [body]
        if not crowded and frame > 121 and Vector3.distance(centre, before) < 1e-6 and walker.rise < 0:
            assert body.is_grounded
        if body.is_grounded and not crowded and frame > 121:
            assert len(scene.overlap_sphere(centre - (0, 0.5, 0), 0.53)) > 1


@pytest.mark.parametrize("kind", [BoxCollider, MeshCollider])
@pytest.mark.parametrize("way", [(1, 0, 0), (0, -1, 0), (0, 1, 0)], ids=["sideways", "down", "up"])
@pytest.mark.parametrize("speed", [1, 12])
def test_squeezed_from_any_side_he_stays_between_the_two(scene, kind, way, speed):
    way = Vector3(way)
    solid(scene, (0, 2, 0), (6, 4, 6), kind=MeshCollider)
    thin, wall = Vector3([0.05 if n else 5 for n in way]), 3 if way.x else 2
    press = solid(scene, Vector3(0, 2, 0) - way * (wall - 0.1), thin, kind=kind)
    body, _ = hero(scene, (0, 1.5, 0))
    play(scene, 0.5)
    start = press.position
    for goal in (Vector3(0, 2, 0) + way * (wall - 0.2), start):
        while press.position != goal:
            press.position = Vector3.move_towards(press.position, goal, speed / 20)
            scene.step(1 / 20)
    play(scene, 1)
    centre = body.node.position
    assert abs(centre.x) < 2.501 and 0.999 < centre.y < 3.001 and body.is_grounded
    assert Vector3.dot(centre - press.position, way) > 0


def test_a_fast_thin_wall_pushes_him_rather_than_passing_through(scene):
    solid(scene, (0, -0.5, 0), (100, 1, 100))
    wall, (body, _) = solid(scene, (-2, 1, 0), (0.02, 4, 4)), hero(scene, (0, 1.01, 0))
    for _ in range(10):
        scene.step(0.1)
        wall.position += (1.4, 0, 0)
    scene.step(0.1)
    near(body.node.position, (12.52, 1.01, 0), 0.01)


@pytest.mark.parametrize("sides", [2, 3, 4])
def test_steep_faces_hold_him_up_between_them_and_he_can_jump_out(scene, sides):
    for side in range(sides):
        solid(scene, (0, 0, 0), (20, 0.01, 20), (60, 360 * side / sides, 0))
    body, walker = hero(scene, (0, 4, 0))
    play(scene, 2)
    assert body.is_grounded and body.node.position.y == pytest.approx(0.5 + 0.515 / 0.5, abs=0.01)
    walker.jump = True
    play(scene, 0.2)
    assert body.node.position.y > 2.5 and not body.is_grounded


@pytest.mark.parametrize("kind", [BoxCollider, MeshCollider])
@pytest.mark.parametrize(("fps", "speed"), [(20, 6), (60, 3), (240, 1)])
def test_he_climbs_what_step_offset_allows_and_no_more(kind, fps, speed):
    def height_reached(build):
        scene = Scene()
        solid(scene, (0, -0.5, 0), (100, 1, 100))
        build(scene)
        body, _ = hero(scene, (0, 1.01, 0), (speed, 0, 0), step_offset=0.3)
        play(scene, 4 / speed, fps)
        assert body.is_grounded
        return body.node.position.y - 1.01

    for kerb, reached in ((0.1, 0.1), (0.29, 0.29), (0.32, 0), (0.6, 0)):
        near(height_reached(lambda s, kerb=kerb: solid(s, (11, kerb / 2, 0), (20, kerb, 4), kind=kind)), reached, 0.011)
    near(height_reached(lambda s: solid(s, (1, 0, 0), (9, 0.01, 4), (0, 0, 55), kind)), 0, 0.011)
    stairs = [((11 + 0.3 * i, 0.1 + 0.2 * i, 0), (20, 0.2, 4)) for i in range(5)]
    near(height_reached(lambda s: [solid(s, *stair, kind=kind) for stair in stairs]), 1, 0.011)


@pytest.mark.parametrize("rate", [3, -3])
@pytest.mark.parametrize("how", ["an earlier script", "a later script", "late_update", "a tween"])
def test_a_lifts_rider_is_neither_sunk_nor_floating(scene, how, rate):
    def rise(self, dt):
        self.node.position += (0, rate * dt, 0)

    lift = solid(scene, (0, -0.5, 0), (4, 1, 4))
    script = lift.add_component(
        type("Lift", (Behaviour,), {"late_update" if how == "late_update" else "update": rise})()
    )
    script.enabled = False
    body, walker = hero(scene, (0, 1.01, 0))
    play(scene, 0.1)
    if how == "a tween":
        tween(lift, 1, position=(0, rate - 0.5, 0))
    else:
        script.enabled = True
        scene.step(0)
        walker.enabled, walker.enabled = how != "an earlier script", True
    for _ in range(30):
        scene.step(1 / 30)
        assert body.node.position.y - lift.position.y == pytest.approx(1.51, abs=1e-3) and body.is_grounded
    assert lift.position.y == pytest.approx(rate - 0.5) and body.velocity == (0, 0, 0)


def test_he_turns_with_the_ground_only_if_asked_even_at_its_centre(scene):
    table = solid(scene, (0, -0.5, 0), (8, 1, 8))
    (turning, _), (fixed, _) = hero(scene, (0, 1.01, 0), turn_with_ground=True), hero(scene, (2, 1.01, 0))
    scene.step(0.1)
    tween(table, 1, rotate_by=(0, 450, 0))
    play(scene, 1)
    assert turning.node.euler_angles == (0, 90, 0) and fixed.node.euler_angles == (0, 0, 0)
    near(fixed.node.position, (0, 1.01, -2), 1e-3)


def test_velocity_is_what_the_move_achieved(scene):
    solid(scene, (0, -0.5, 0), (100, 1, 100))
    solid(scene, (1.5, 1, 0), (1, 2, 100))
    body, _ = hero(scene, (0, 1.01, 0), (3, 0, 4))
    play(scene, 0.1)
    near(body.velocity, (3, 0, 4), 1e-3)
    play(scene, 1)
    near(body.velocity, (0, 0, 4), 1e-3)
