"""How costs grow: still nodes, moving colliders and memory."""

import itertools
import tracemalloc

import numpy as np
from scipy.spatial import KDTree

from benchmarks.harness import agree, costs, race, row, tree, verdict
from engine import Behaviour, Scene, SceneNode, SphereCollider, Spinner, Transform, TransformArray, Vector3


def still_scene(count):
    scene = Scene()
    nodes = tree(count + 1, lambda parent: SceneNode.cube(parent=parent))
    nodes[-1].add_component(Spinner(speed=1))
    scene.add(nodes[0])
    return lambda: [scene.step(0.01) for _ in range(200)], nodes[-1]


class Tally(Behaviour):
    touching = 0

    def on_trigger_enter(self, other):
        self.touching += 1

    def on_trigger_exit(self, other):
        self.touching -= 1


class Bounce(Behaviour):
    def __init__(self, start, velocity, side):
        self.start_at, self.velocity, self.side = Vector3(start), Vector3(velocity), side

    def update(self, dt):
        side = self.side
        self.transform.local_position = [
            abs(n % (2 * side) - side) for n in self.start_at + self.velocity * self.scene.time
        ]


def crowd(count, scripted):
    """Trigger spheres bouncing in a box, at one to every eight units of volume."""
    scene, dice, side, frames = Scene(), np.random.default_rng(0), 2 * count ** (1 / 3), itertools.count()
    starts, velocities = dice.uniform(0, 2 * side, (count, 3)), dice.normal(size=(count, 3)) * 2
    nodes = [scene.add(SceneNode()) for _ in range(count)]
    tallies = [node.add_component(Tally()) for node in nodes]
    for node, start, velocity in zip(nodes, starts, velocities, strict=True):
        node.add_component(SphereCollider(is_trigger=True))
        if scripted:
            node.add_component(Bounce(start, velocity, side))
    array = TransformArray(nodes)

    def twenty_frames():
        for frame in itertools.islice(frames, 20):
            if not scripted:
                array.set_local_positions(np.abs((starts + velocities * frame / 60) % (2 * side) - side))
            scene.step(1 / 60)

    def check():
        assert sum(tally.touching for tally in tallies) == 2 * len(KDTree(array.get_positions()).query_pairs(1))

    for _ in range(10):  # so that it is a tree worn by use that is timed
        twenty_frames()
    return twenty_frames, check


def rows():
    (large, large_mover), (small, small_mover) = still_scene(100_000), still_scene(1000)
    times = [seconds / 200 for seconds in race(large, small, rounds=50)]
    agree([large_mover.euler_angles.z, small_mover.euler_angles.z], [100, 100], 1e-6)
    yield costs("`scene.step`, 100,000 still nodes and one moving", times[0], "1,000 nodes", times[1], 2)

    for mover, scripted in (("a script each", True), ("one array", False)):
        (large, check_large), (small, check_small) = crowd(5000, scripted), crowd(500, scripted)
        # Ten laps of the small crowd to one of the large, so that both are open to noise for as long.
        times = race(large, lambda small=small: [small() for _ in range(10)], rounds=15)
        times = [times[0] / 20, times[1] / 200]
        check_large()
        check_small()
        yield costs(f"A frame of 5,000 colliders moved by {mover}", times[0], "500 colliders", times[1], 15)

    tracemalloc.start()
    nodes = tree(100_000, lambda parent: Transform(parent=parent, position=(1, 2, 3)))
    assert all(node.position.x > 0 and node.rotation.w == 1 for node in nodes)  # fills every cache
    size = tracemalloc.get_traced_memory()[0] / len(nodes) - 8  # less this list's own pointer
    tracemalloc.stop()
    yield row("Memory for each Transform", f"{size:.0f} bytes", "", "", verdict("≤ 450", size <= 450))
