"""Posing Foxes beside pygfx, what they cost unseen, and how loading grows with a model's size."""

import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import agree, costs, faster, race, random_rotations, tree
from engine import (
    AnimationClip,
    Animator,
    Camera,
    Mesh,
    Scene,
    SceneNode,
    Track,
    TransformArray,
    capture,
    load_gltf,
    primitives,
    save_gltf,
)

FOX = Path(__file__).resolve().parents[2] / "shared/gltf/Fox/glTF-Binary/Fox.glb"
STARTS = [index / 200 for index in range(100)]


def our_foxes():
    scene, model = Scene(), load_gltf(FOX)
    foxes = [scene.add(model.clone()) for _ in STARTS]
    for fox, start in zip(foxes, STARTS, strict=True):
        fox.get_component(Animator).play("Walk", time=start)
    bones = TransformArray(node for fox in foxes for node in fox.walk() if node.name.startswith("b_"))
    return lambda: scene.step(1 / 60), bones.get_positions


def unseen_foxes():
    """A whole frame with the camera turned away from them, a frame of an empty scene, and their posing alone."""
    scene, model = Scene(background="black"), load_gltf(FOX)
    scene.add(Camera(position=(0, 40, 300)))
    for index in range(200):
        scene.add(model.clone(position=(index, 0, 0))).get_component(Animator).play("Run", time=index / 200)
    posed = Scene()
    for fox in scene.roots[2:]:
        posed.add(fox.clone())

    def frame(scene):
        scene.step(1 / 60)
        return capture(scene, (640, 360), shadows=False, samples=0)

    assert not frame(scene).any() and len(posed.roots) == 202
    return partial(frame, scene), partial(frame, Scene(background="black")), partial(posed.step, 1 / 60)


def pygfx_foxes():
    import pygfx

    mixer, bones = pygfx.AnimationMixer(), []
    for start in STARTS:
        with warnings.catch_warnings(action="ignore"):
            fox = pygfx.load_gltf(FOX, quiet=True)
        action = mixer.clip_action(next(clip for clip in fox.animations if clip.name == "Walk"))
        action.play()
        action.time = start
        bones += fox.scene.iter(lambda node: (node.name or "").startswith("b_"))
    return lambda: mixer.update(1 / 60), lambda: np.array([bone.world.position for bone in bones]) * (-1, 1, 1)


def save_model(path, parts):
    """Each part has a mesh of its own, of about 1,000 triangles, and a track of 100 keys."""
    ball, names = primitives.sphere(), iter(range(parts))
    nodes = tree(
        parts,
        lambda parent: SceneNode.from_mesh(
            Mesh(ball.vertices, ball.indices, normals=ball.normals, uvs=ball.uvs), str(next(names)), parent=parent
        ),
    )
    tracks = [Track(node.path.split("/")[1:], "rotation", range(100), random_rotations(100)) for node in nodes]
    save_gltf(nodes[0], path, clips=[AnimationClip("Move", tracks)])
    assert sum(1 for _ in load_gltf(path).walk()) == parts + 1
    return lambda: load_gltf(path)


def rows():
    if FOX.exists():
        (ours, our_bones), (theirs, their_bones) = our_foxes(), pygfx_foxes()
        times = race(ours, theirs, rounds=10)
        agree(our_bones(), their_bones(), 0.02)  # a Fox is 150 long
        yield faster("Posing 100 Foxes", times[0], "pygfx", times[1], 20)
        unseen, empty, posing = race(*unseen_foxes(), rounds=200)
        yield costs("What 200 running Foxes out of view add to a frame", unseen - empty, "posing them", posing, 2)
        yield costs("That whole frame, cleared and read back", unseen, "posing them", posing)
    else:
        print("The Fox benchmark is skipped: ../shared/gltf is absent", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        times = race(save_model(Path(folder, "large.glb"), 1000), save_model(Path(folder, "usual.glb"), 100))
    yield costs("Loading 1,000 animated meshes, 960,000 triangles", times[0], "a tenth of it", times[1], 13)
