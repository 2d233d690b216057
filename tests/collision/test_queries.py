"""Rays and overlaps against brute force."""

import numpy as np
import pytest
from helpers import near
from scipy.optimize import linprog, minimize

from engine import (
    Behaviour,
    BoxCollider,
    CapsuleCollider,
    MeshCollider,
    Ray,
    Scene,
    SceneNode,
    SphereCollider,
    Vector3,
    layer_mask,
    primitives,
)


def depth_inside(collider, world_points):
    """Positive inside. It is concave along any line, and knows nothing of the engine's algorithms."""
    inverse = np.linalg.inv(collider.node.local_to_world_matrix)
    p = np.asarray(world_points) @ inverse[:3, :3].T + inverse[:3, 3] - tuple(collider.center)
    if isinstance(collider, BoxCollider):
        return (np.asarray(collider.size) / 2 - np.abs(p)).min(axis=-1)
    if isinstance(collider, CapsuleCollider):
        half = np.identity(3)["xyz".index(collider.axis)] * (collider.height / 2 - collider.radius)
        p = p - np.clip(p, -half, half)
    return collider.radius - np.linalg.norm(p, axis=-1)


def brute_force(collider, ray):
    origin, direction = np.asarray(ray.origin), np.asarray(ray.direction)
    if isinstance(collider, MeshCollider):
        a, b, c = collider.node.transform_points(collider.mesh.vertices)[collider.mesh.indices.T]
        systems = np.stack([b - a, c - a, np.broadcast_to(-direction, a.shape)], axis=-1)
        u, v, t = np.linalg.solve(systems, (origin - a)[..., None])[..., 0].T
        return t[(u >= 0) & (v >= 0) & (u + v <= 1) & (t >= 0)].min(initial=np.inf)
    low, high = 0.0, 60.0
    for _ in range(6):  # close in on the deepest point, then on the way in before it
        ts = np.linspace(low, high, 101)
        deepest = depth_inside(collider, origin + ts[:, None] * direction).argmax()
        low, high = ts[max(deepest - 1, 0)], ts[min(deepest + 1, 100)]
    if depth_inside(collider, origin + high * direction) < 0 or depth_inside(collider, origin) > 0:
        return np.inf
    low = 0.0
    for _ in range(6):
        ts = np.linspace(low, high, 101)
        first = (depth_inside(collider, origin + ts[:, None] * direction) >= 0).argmax()
        low, high = ts[first - 1], ts[first]
    return high


def twisted(scene, dice, spread=3):
    node = None
    for _ in range(2):
        scale = dice.uniform(0.5, 1.8, 3) * dice.choice([-1, 1], 3)
        node = SceneNode(
            parent=node, position=dice.uniform(-spread, spread, 3), rotation=dice.normal(size=4), scale=scale
        )
    scene.add(node.root)
    return node


@pytest.mark.parametrize("seed", range(5))
def test_raycasts_agree_with_brute_force(scene, seed):
    dice, hit_count = np.random.default_rng(seed), 0
    kinds = [
        lambda: BoxCollider(dice.uniform(0.5, 2, 3), dice.normal(size=3) / 2),
        lambda: SphereCollider(dice.uniform(0.3, 1), dice.normal(size=3) / 2),
        lambda: CapsuleCollider(0.5, 2.5, axis=str(dice.choice(list("xyz")))),
        lambda: MeshCollider(primitives.torus(1, 0.7)),
    ]
    colliders = [twisted(scene, dice).add_component(kind()) for kind in kinds * 3]
    for _ in range(25):
        colliders[dice.integers(12)].node.parent.rotate(dice.normal(size=3) * 40)
        origin = dice.uniform(-7, 7, 3)
        ray = Ray(origin, colliders[dice.integers(12)].node.position + dice.normal(size=3) / 2 - origin)
        expected = sorted((t, i) for i, c in enumerate(colliders) if (t := brute_force(c, ray)) < np.inf)
        hits = scene.raycast_all(ray)
        assert [hit.collider for hit in hits] == [colliders[i] for _, i in expected]
        assert scene.raycast(ray) == (hits[0] if hits else None)
        for hit, (distance, _) in zip(hits, expected, strict=True):
            near(hit.distance, distance, 1e-8)
            assert Vector3.dot(hit.normal, ray.direction) < 0 and hit.point == ray.get_point(distance)
            if not isinstance(hit.collider, MeshCollider):
                steps = np.identity(3) * 1e-6
                slope = depth_inside(hit.collider, hit.point - steps) - depth_inside(hit.collider, hit.point + steps)
                near(hit.normal, slope / np.linalg.norm(slope), 1e-4)
        hit_count += len(hits)
    assert hit_count > 15


def test_box_overlaps_agree_with_linear_programming():
    dice, answers = np.random.default_rng(0), []
    for _ in range(150):
        scene = Scene()
        box = twisted(scene, dice, 0.7).add_component(BoxCollider())
        probe = SceneNode(position=dice.normal(size=3) / 2, rotation=dice.normal(size=4), scale=dice.uniform(0.3, 2, 3))
        faces = np.concatenate(
            [s * np.asarray(n.world_to_local_matrix)[:3] for n in (box.node, probe) for s in (1, -1)]
        )
        answers.append(linprog([0, 0, 0], faces[:, :3], 0.5 - faces[:, 3], bounds=(None, None)).success)
        assert scene.overlap_box(probe.position, probe.local_scale / 2, probe.rotation) == [box] * answers[-1]
    assert 20 < sum(answers) < 130


def test_a_sphere_touches_an_ellipsoid_at_the_distance_an_optimiser_finds():
    dice = np.random.default_rng(1)
    for _ in range(20):
        scene = Scene()
        egg, centre = (
            twisted(scene, dice, 1).add_component(SphereCollider()),
            Vector3(dice.normal(size=3)).normalized * 9,
        )

        def distance(way, egg=egg, centre=centre):
            return Vector3.distance(egg.node.transform_point(way / np.linalg.norm(way) / 2), centre)

        gap = minimize(distance, np.asarray(egg.node.inverse_transform_point(centre).normalized)).fun
        assert scene.overlap_sphere(centre, gap + 1e-4) == [egg] and scene.overlap_sphere(centre, gap - 1e-4) == []


def test_masks_limits_and_what_is_switched_off(scene):
    cubes = [scene.add(SceneNode.cube(position=(0, 0, 2 * i), layer=i)) for i in (1, 2, 3)]
    boxes = [
        cubes[0].add_component(BoxCollider(is_trigger=True)),
        *(c.add_component(MeshCollider()) for c in cubes[1:]),
    ]

    def first(**options):
        hit = scene.raycast((0, 0, 0), (0, 0, 1), **options)
        return hit and hit.distance

    assert [first(), first(triggers=False), first(layer_mask=~layer_mask(1, 2)), first(max_distance=1)] == [
        1.5,
        3.5,
        5.5,
        None,
    ]
    assert scene.overlap_capsule((0, 0, 0), (0, 0, 9), 0.1, layer_mask(1, 3)) == [boxes[0], boxes[2]]
    boxes[0].size = 2
    assert first() == 1
    boxes[0].enabled, cubes[1].active, cubes[2].local_scale = False, False, (1, 1, 0)
    assert first() == pytest.approx(6)


def test_triggers_enter_stay_and_exit_on_both_nodes(scene):
    heard = []

    class Listener(Behaviour):
        def on_trigger_enter(self, other):
            heard.append(f"{self.node.name}+{other.node.name}")

        def on_trigger_stay(self, other):
            heard.append(f"{self.node.name}={other.node.name}")

        def on_trigger_exit(self, other):
            heard.append(f"{self.node.name}-{other.node.name}")

    zone, ball = scene.add(SceneNode("z")), SceneNode("b", parent=scene.add(SceneNode()))
    for node, collider in ((zone, BoxCollider(is_trigger=True)), (ball, SphereCollider())):
        node.add_component(collider)
        node.add_component(Listener())
    for x in (0.9, 0.8, 0.8, 0.9, 0):  # beside the box's corner, where only their bounds overlap at 0.9
        ball.parent.position = (x, x, 0)
        scene.step(0.01)
    zone.destroy()
    scene.step(0.01)
    assert " ".join(heard) == "z+b b+z z=b b=z z-b b-z z+b b+z b-z"


def test_trigger_pairs_among_many_movers_match_brute_force(scene):
    dice, touching = np.random.default_rng(2), set()

    class Note(Behaviour):
        def on_trigger_enter(self, other):
            touching.add((int(self.node.name), int(other.node.name)))

        def on_trigger_exit(self, other):
            touching.remove((int(self.node.name), int(other.node.name)))

    nodes, places = [scene.add(SceneNode(str(i))) for i in range(200)], dice.uniform(0, 7, (200, 3))
    for i, node in enumerate(nodes):
        node.add_component(SphereCollider(is_trigger=i % 2 == 0))
        node.add_component(Note())
    for _ in range(15):
        places += dice.normal(size=places.shape) * 0.3
        for node, place in zip(nodes, places, strict=True):
            node.position = place
        scene.step(0.01)
        close = np.argwhere(np.linalg.norm(places[:, None] - places, axis=-1) <= 1).tolist()
        assert touching == {(i, j) for i, j in close if i != j and not (i % 2 and j % 2)} != set()


@pytest.mark.parametrize(
    ("words", "attempt"),
    [
        ("direction must not be zero", lambda: Scene().raycast((0, 0, 0), (0, 0, 0))),
        ("radius must be positive", lambda: SphereCollider(-1)),
        ("radius must not be negative", lambda: Scene().overlap_sphere((0, 0, 0), -1)),
        ("size must not be negative", lambda: BoxCollider((1, -1, 1))),
        ("0 to 31", lambda: layer_mask(32)),
    ],
)
def test_bad_input(words, attempt):
    with pytest.raises(ValueError, match=words):
        attempt()
