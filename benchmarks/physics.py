"""A thousand boxes falling into a heap, with their nodes kept up to date, beside Panda3D's Bullet."""

import numpy as np
from panda3d import bullet, core

from benchmarks.harness import agree, faster, race_afresh
from engine import BoxCollider, Rigidbody, Scene, SceneNode

STEPS = 150
PLACES = np.indices((10, 10, 10)).reshape(3, -1).T * 1.5 + (0, 1, 0) + np.random.default_rng(0).random((1000, 3)) * 0.2


def ours(heights):
    scene = Scene()
    scene.add(SceneNode(position=(0, -0.5, 0))).add_component(BoxCollider((200, 1, 200)))
    nodes = [scene.add(SceneNode(position=place)) for place in PLACES]
    for node in nodes:
        node.add_component(BoxCollider())
        node.add_component(Rigidbody())
    scene.step(0.02)

    def run():
        for _ in range(STEPS):
            scene.step(0.02)
        heights.append([node.position.y for node in nodes])

    return run


def theirs(heights):
    world, root = bullet.BulletWorld(), core.NodePath("root")
    world.set_gravity((0, -9.81, 0))

    def add(half, mass, place):
        body = bullet.BulletRigidBodyNode("box")
        body.add_shape(bullet.BulletBoxShape(half))
        body.set_mass(mass)
        body.set_friction(0.6**0.5)  # Bullet multiplies the two
        node = root.attach_new_node(body)
        node.set_pos(*place)
        world.attach(body)
        return node

    add((100, 0.5, 100), 0, (0, -0.5, 0))
    nodes = [add((0.5, 0.5, 0.5), 1, place) for place in PLACES]
    world.do_physics(0.02, 0)

    def run():
        for _ in range(STEPS):
            world.do_physics(0.02, 0)
        heights.append([node.get_y(root) for node in nodes])

    return run


def rows():
    own, peer = [], []
    times = race_afresh(lambda: ours(own), lambda: theirs(peer), rounds=5)
    agree(np.mean(own), np.mean(peer), 0.5)  # the heaps are as high
    yield faster("A step of 1,000 falling boxes", times[0] / STEPS, "Bullet", times[1] / STEPS, 3)
