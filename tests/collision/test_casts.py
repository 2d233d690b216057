"""Sphere casts, line casts, bounds, and the scripts built on them."""

import math
from importlib.util import find_spec

import pytest
from helpers import directions, near, need, play, rotations, tap
from hypothesis import given

from engine import (
    Behaviour,
    BoxCollider,
    CapsuleCollider,
    FirstPersonWalker,
    FollowCamera,
    MeshCollider,
    Quaternion,
    Scene,
    SceneNode,
    SphereCollider,
    UsageWarning,
    Vector3,
    layer_mask,
    primitives,
)


def put(scene, collider, **options):
    return scene.add(SceneNode(**options)).add_component(collider)


@pytest.mark.parametrize("aside", [0, 0.7, 1.49, 1.51])
def test_a_ball_meets_a_ball_where_pythagoras_says(scene, aside):
    put(scene, SphereCollider(1), position=(aside, 0, 10))
    hit = scene.sphere_cast((0, 0, 0), 0.5, (0, 0, 2))
    if aside > 1.5:
        assert hit is None
    else:
        near(hit.distance, 10 - math.sqrt(1.5**2 - aside**2), 1e-5)
        near(hit.point, Vector3(aside, 0, 10) + hit.normal, 1e-5)


@given(rotations, directions)
def test_a_box_and_its_mesh_stop_a_ball_alike(rotation, way):
    scene, way = Scene(), Vector3(way).normalized
    for layer, collider in enumerate([BoxCollider(), MeshCollider(primitives.cube())]):
        put(scene, collider, rotation=rotation, scale=(1, 2, -3), layer=layer)
    a, b = (scene.sphere_cast(way * 9, 0.3, -way, 20, layer_mask(layer)) for layer in (0, 1))
    near(a.distance, b.distance, 1e-4)


def test_casts_keep_to_their_limits(scene):
    put(scene, SphereCollider())
    trigger, wall = (
        put(scene, BoxCollider(is_trigger=True), position=(0, 0, 3)),
        put(scene, BoxCollider(), position=(0, 0, 6)),
    )
    assert scene.sphere_cast((0, 0, 0), 0.5, (0, 0, 1)).collider is trigger
    assert scene.sphere_cast((0, 0, 0), 0.5, (0, 0, 1), 4.9, triggers=False) is None
    assert scene.sphere_cast((0, 0, 0), 0.5, (0, 0, 1), 5.1, triggers=False).collider is wall
    assert scene.linecast((0, 0, 4), (0, 0, 5.4)) is None and scene.linecast((0, 0, 4), (0, 0, 4)) is None
    assert scene.linecast((0, 0, 4), (0, 0, 5.6)).point == (0, 0, 5.5)


def test_bounds_in_a_scene_or_not(scene):
    node = SceneNode(position=(1, 2, 3), rotation=Quaternion.euler(0, 0, 90), scale=2)
    capsule = node.add_component(CapsuleCollider(0.5, 3, (0, 1, 0)))
    near([capsule.bounds.center, capsule.bounds.size], [(-1, 2, 3), (6, 2, 2)])
    scene.add(node).translate(0, 0, 1)
    near(capsule.bounds.center, (-1, 2, 4))


def test_a_convex_collider_fills_a_dent(scene):
    need(find_spec("rapier3d"), "rapier3d is not built for this machine")
    root = scene.add(SceneNode())
    for x in (-2, 2):
        SceneNode.cube(parent=root, position=(x, 0, 0))
    collider = root.add_component(MeshCollider())
    assert scene.raycast((0, 5, 0), (0, -1, 0)) is None
    collider.convex = True
    near(scene.raycast((0, 5, 0), (0, -1, 0)).point, (0, 0.5, 0), 1e-6)


def test_a_following_camera_ignores_a_rolling_target_and_stays_before_a_wall(scene):
    target = put(scene, SphereCollider(), rotation=Quaternion.euler(40, 100, 0)).node
    scene.camera.add_component(FollowCamera(target, (0, 0, -8), world_offset=True, avoid_walls=True))
    assert scene.camera.position == (0, 0, -8)
    wall = put(scene, BoxCollider((9, 9, 1)), position=(0, 0, -4))
    scene.step(1 / 60)
    near(scene.camera.position, (0, 0, -3.3), 1e-5)
    wall.enabled = False
    play(scene, 3)
    near(scene.camera.position, (0, 0, -8), 1e-3)


@pytest.mark.parametrize("fps", [30, 144])
def test_the_walker_walks_where_it_looks_and_jumps_as_high_as_asked(scene, fps):
    put(scene, BoxCollider((99, 1, 99)), position=(0, -0.5, 0))
    player = put(scene, FirstPersonWalker(4, 1.5), position=(0, 0.91, 0)).node
    play(scene, 0.2)
    scene.input.move_mouse((0, 0), (600, 0))
    scene.step(1 / 60)
    scene.input.press("w")
    play(scene, 1, fps)
    near([player.position, scene.camera.position], [(4, 0.91, 0), (4, 1.61, 0)], 1e-3)
    tap(scene, "space")
    near(max((scene.step(1 / fps), player.position.y)[1] for _ in range(fps)), 2.41, 0.01)


def test_mouse_hooks_come_in_order_to_the_nearest_collider(scene):
    heard = []
    names = ("enter", "over", "exit", "down", "drag", "up")
    Listener = type("Listener", (Behaviour,), {f"on_mouse_{n}": lambda self, n=n: heard.append(n) for n in names})
    scene.camera.set_position_and_rotation((0, 0, -5), Quaternion.identity)
    for z in (0, 3):
        put(scene, BoxCollider(), position=(0, 0, z)).node.add_component(Listener())
    input, frames = scene.input, []
    for act in (
        lambda: input.move_mouse((640, 360)),
        lambda: input.press("mouse0"),
        lambda: input.move_mouse((5, 5)),
        lambda: input.release("mouse0"),
        lambda: input.press("mouse0"),
    ):
        act()
        scene.step(1 / 60)
        frames.append(" ".join(heard))
        heard.clear()
    assert frames == ["enter over", "over down", "exit drag", "up", ""]


def test_a_scripts_own_method_with_a_mouse_hooks_name_still_works(scene):
    with pytest.warns(UsageWarning, match="will not call it"):

        class Old(Behaviour):
            def on_mouse_down(self, x, y):
                return x + y

    with pytest.warns(UsageWarning, match="name it on_collision_enter"):
        type("Ported", (Behaviour,), {"OnCollisionEnter": lambda self, collision: None})
    scene.camera.set_position_and_rotation((0, 0, -5), Quaternion.identity)
    script = put(scene, BoxCollider()).node.add_component(Old())
    scene.input.move_mouse((640, 360))
    tap(scene, "mouse0")
    assert script.on_mouse_down(1, 2) == 3
