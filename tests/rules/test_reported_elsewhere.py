"""Situations that other engines' users have reported as faults in characters and triggers."""

import numpy as np
import pytest
from helpers import near

from engine import (
    Behaviour,
    BoxCollider,
    CharacterController,
    MeshCollider,
    Quaternion,
    SceneNode,
    Vector3,
    primitives,
)


def slab(scene, collider=BoxCollider, **options):
    node = scene.add(SceneNode.cube(**{"position": (0, -0.5, 0), "scale": (40, 1, 40)} | options))
    node.add_component(collider())
    return node


def hero(scene, position=(0, 1.01, 0), **options):
    controller = scene.add(SceneNode(position=position)).add_component(CharacterController(**options))
    controller.move((0, -0.1, 0))
    return controller


def walk(controller, motion, frames=60, before=lambda frame: None):
    """Where he is after each frame, through all of which he must be grounded."""
    places = []
    for frame in range(frames):
        before(frame)
        controller.move(Vector3(motion) + Vector3.down * 0.01)
        controller.scene.step(1 / 60)
        assert controller.is_grounded
        places.append(controller.node.position)
    return np.array(places)


@pytest.mark.parametrize("drop", [-0.3, 0.5])
def test_a_lift_that_outruns_gravity_neither_lags_nor_leaves_him_airborne(scene, drop):
    lift, rider = slab(scene), hero(scene)
    places = walk(rider, (0, 0, 0), before=lambda frame: lift.translate(0, -drop, 0))
    near(places[:, 1], 1.01 - drop * np.arange(1, 61), 1e-6)


def test_a_platform_that_moves_only_now_and_then_and_stops(scene):
    lift, rider = slab(scene), hero(scene)
    walk(rider, (0, 0, 0.05), before=lambda frame: lift.translate(0.3 * (frame % 4 == 0 and frame < 40), 0, 0))
    near(rider.node.position, (3, 1.01, 3), 1e-6)


def test_a_turning_platform_does_not_snap_him_to_its_own_heading(scene):
    table, rider = slab(scene, rotation=Quaternion.euler(0, 70, 0)), hero(scene, turn_with_ground=True)
    walk(rider, (0, 0, 0), before=lambda frame: table.rotate(0, 0.5, 0))
    near(rider.node.euler_angles.y, 30, 1e-6)


def test_he_goes_down_a_slope_without_hopping(scene):
    tilt = Quaternion.euler(30, 0, 0)
    slab(scene, position=tilt * Vector3.down / 2, rotation=tilt)
    near(np.diff(walk(hero(scene, (0, 1.12, 0)), (0, 0, 0.1))[:, 1]), -0.1 * np.tan(np.pi / 6), 1e-3)


@pytest.mark.parametrize("yaw", [0, 17, 45, 133])
def test_he_slides_along_a_wall_of_triangles_without_snagging(scene, yaw):
    turn = Quaternion.euler(0, yaw, 0)
    slab(scene, MeshCollider)
    wall = SceneNode(position=turn * Vector3(0.51, 0, 0), rotation=turn * Quaternion.euler(0, 0, 90), scale=2)
    scene.add(wall).add_component(MeshCollider(primitives.plane(10)))
    near(np.diff(walk(hero(scene), turn * Vector3(0.1, 0, 0.1)), axis=0) - tuple(turn * Vector3(0, 0, 0.1)), 0, 1e-3)


def test_walking_into_an_oncoming_block_does_not_trap_him(scene):
    slab(scene)
    block, walker = slab(scene, position=(3, 1, 0), scale=2), hero(scene)
    walk(walker, (0.1, 0, 0), before=lambda frame: block.translate(-0.1, 0, 0))
    near(walk(walker, (-0.1, 0, 0), 10)[-1], (-5.51, 1.01, 0), 1e-3)


def test_starting_inside_a_box_does_not_launch_him(scene):
    slab(scene)
    slab(scene, position=(0.8, 1, 0), scale=(1, 4, 4))
    near(walk(hero(scene), (0, 0, 0))[-1], (-0.21, 1.01, 0), 0.01)


def test_another_character_does_not_lift_him(scene):
    slab(scene)
    other, walker = hero(scene, (2, 1.01, 0)), hero(scene, step_offset=0.3)
    near(walk(walker, (0.1, 0, 0), before=lambda frame: other.move((-0.1, -0.01, 0)))[:, 1], 1.01, 1e-6)


def test_disabled_teleported_and_enabled_he_forgets_his_platform(scene):
    lift, _, rider = slab(scene, scale=(2, 1, 2)), slab(scene, position=(50, -0.5, 0)), hero(scene)
    rider.enabled, rider.node.position = False, (50, 1.01, 0)
    lift.translate(0, 1, 0)
    rider.enabled = True
    near(walk(rider, (0, 0, 0), 2)[-1], (50, 1.01, 0), 1e-6)


@pytest.mark.parametrize(("mesh", "span"), [("cube", 3.5), ("quad", 0.5)])
def test_a_closed_mesh_trigger_is_a_volume_and_an_open_one_a_sheet(scene, mesh, span):
    places = []

    class Zone(Behaviour):
        def on_trigger_enter(self, other):
            places.append(other.node.position.z)

        on_trigger_exit = on_trigger_enter

    zone = scene.add(SceneNode(scale=6))
    zone.add_component(MeshCollider(getattr(primitives, mesh)(), is_trigger=True))
    zone.add_component(Zone())
    walker = hero(scene, (0, 0, -5))
    for _ in range(100):
        walker.move((0, 0, 0.1))
        scene.step(0.02)
    near(places, (-span, span), 0.11)
