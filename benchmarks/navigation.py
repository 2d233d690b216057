"""Baking beside pynavmesh, and a chasing crowd beside posing Foxes."""

import itertools
import math
import sys

import numpy as np

from benchmarks.harness import costs, faster, race
from engine import BoxCollider, NavAgent, NavMesh, NavObstacle, Quaternion, Scene, SceneNode

CORNERS = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
FACES = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]


def level():
    """A floor 40 m square, and 30 boxes at any angle."""
    scene, dice = Scene(), np.random.default_rng(0)
    scene.add(SceneNode(position=(0, -0.5, 0), scale=(40, 1, 40))).add_component(BoxCollider())
    for _ in range(30):
        (x, z), (width, depth) = dice.uniform(-17, 17, 2), dice.uniform(1, 4, 2)
        turn = Quaternion.euler(0, dice.uniform(0, 90), 0)
        scene.add(SceneNode(position=(x, 1, z), scale=(width, 2, depth), rotation=turn)).add_component(BoxCollider())
    return scene


def their_bake(scene):
    """On its default grid of 0.3 m, for the same walker."""
    from pathfinder.navmesh_baker import NavmeshBaker

    baker = NavmeshBaker()
    for box in scene.find_components(BoxCollider):
        baker.add_geometry(list(map(tuple, box.node.transform_points(CORNERS).tolist())), FACES)
    assert baker.bake(agent_radius=0.5, agent_height=2, agent_max_climb=0.4, agent_max_slope=45)
    return baker


def length(path):
    return np.linalg.norm(np.diff(np.array(path), axis=0), axis=1).sum()


def shared_trips(mesh, finder):
    """Random starts and ends that pynavmesh can join. Its bake leaves this level in pieces."""
    places = [tuple(mesh.nearest((x, -1, z))) for x, z in np.random.default_rng(2).uniform(-18, 18, (400, 2))]
    return [trip for trip in zip(places[::2], places[1::2], strict=True) if finder.search_path(*trip)]


def chase(count):
    """A second of frames, in each of which every agent is sent to a quarry who outruns them round the level."""
    scene, dice = level(), np.random.default_rng(1)
    mesh = NavMesh.bake(scene)
    places = [mesh.nearest((x, -1, z)) for x, z in dice.uniform(-19, 19, (count, 2))]
    agents = [scene.add(SceneNode(position=place)).add_component(NavAgent(mesh)) for place in places]

    def second():
        for _ in range(60):
            angle = scene.clock.time * 0.4
            quarry = (15 * math.cos(angle), 0.0, 15 * math.sin(angle))
            for agent in agents:
                agent.destination = quarry
            scene.step(1 / 60)

    return second, agents


def pushed_crate():
    scene = level()
    crate = scene.add(SceneNode(position=(0, 0.5, 0)))
    crate.add_component(BoxCollider())
    crate.add_component(NavObstacle())
    mesh = NavMesh.bake(scene)
    return lambda: (crate.translate(0.5, 0, 0), mesh.nearest((0, 0, 0)))


def rows():
    from pathfinder import PathFinder

    from benchmarks.models import FOX, our_foxes

    scene = level()
    times = race(lambda: NavMesh.bake(scene), lambda: their_bake(scene), rounds=3)
    mesh, finder = NavMesh.bake(scene), PathFinder(*their_bake(scene).get_polygonization())
    trips = shared_trips(mesh, finder)
    shares = [length(mesh.find_path(*trip)) / length(finder.search_path(*trip)) for trip in trips]
    assert len(trips) >= 10 and 0.85 < np.median(shares) < 1.02, "the paths differ"
    yield faster("Baking a 40 m level with 30 boxes", times[0], "pynavmesh", times[1], 20)
    yield costs("Carving a moved crate out of it", race(pushed_crate())[0], "our bake", times[0])
    times = race(
        lambda: [mesh.find_path(*trip) for trip in trips], lambda: [finder.search_path(*trip) for trip in trips]
    )
    yield faster("A path on it", times[0] / len(trips), "pynavmesh", times[1] / len(trips))
    if not FOX.exists():
        print("The crowd benchmark is skipped: ../shared/gltf is absent", file=sys.stderr)
        return
    (second, agents), (pose, _) = chase(100), our_foxes()
    times = race(second, lambda: [pose() for _ in range(60)], rounds=21)
    assert np.median([agent.velocity.magnitude for agent in agents]) > 2
    yield costs("A frame of 100 chasing agents", times[0] / 60, "posing 100 Foxes", times[1] / 60, 2)
