"""What more views and more lamps cost, and a game's level beside Panda3D."""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from engine.demos.game import build as build_game

from benchmarks.frame import open_panda
from benchmarks.harness import costs, faster, race
from engine import (
    Animator,
    Camera,
    DirectionalLight,
    Material,
    MeshRenderer,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    capture,
    load_gltf,
    save_gltf,
)

SIZE = (960, 540)
MODELS = Path(__file__).resolve().parents[2] / "shared/models"
CLIP, EYE, GOAL = "Walking_A", (0, 14, -34), (0, 0, -8)
HALVES = {"side by side": [(0, 0, 0.5, 1), (0.5, 0, 0.5, 1)], "stacked": [(0, 0.5, 1, 0.5), (0, 0, 1, 0.5)]}
WALKERS = [(3.0 * (index % 5 - 2), 0.0, 3.0 * (index // 5) - 22) for index in range(20)]


def frames_of(scene, **options):
    def frame():
        scene.step(1 / 60)
        return capture(scene, SIZE, **options)

    return frame


def kit_level():
    """1,600 floor tiles, 300 walls and 100 barrels, all with the barrel's texture."""
    level, barrel = SceneNode("Level"), load_gltf(MODELS / "obj/barrel_small.glb")
    atlas = barrel.get_component_in_children(MeshRenderer).material.texture
    stone, random = Material("white", atlas, tiling=0.1, offset=(0.01, 0.85)), np.random.default_rng(0)
    places = [(2.0 * x - 39, 2.0 * z - 39) for x in range(40) for z in range(40)]
    for x, z in places:
        SceneNode.cube(parent=level, position=(x, -0.1, z), scale=(1.95, 0.2, 1.95), material=stone)
    free = [(x, z) for x, z in places if abs(x) > 8 or z > -10]
    for count, (x, z) in enumerate(random.permutation(free)[:400].tolist()):
        if count < 300:
            turn = Quaternion.euler(0, 90 * (count % 2), 0)
            SceneNode.cube(parent=level, position=(x, 1, z), rotation=turn, scale=(2, 2, 0.4), material=stone)
        else:
            barrel.clone(parent=level, position=(x, 0, z))
    return level


def knight():
    """With one clip, as Panda3D's loader would take minutes over all 76."""
    model = load_gltf(MODELS / "rigs/Knight.glb")
    clip = (animator := model.get_component(Animator)).clips[CLIP]
    model.remove_component(animator)
    model.add_component(Animator([clip]))
    return model


def demo(*rects):
    """The `game` demo. A second player stands beside the first, and so sees as much."""
    scene = build_game()
    scene.step(1 / 60)
    if rects:
        first = scene.camera
        scene.add(Camera(position=first.position + first.right * 4, rotation=first.rotation, rect=rects[1]))
        first.rect = rects[0]
    return scene


def game(level, walker, *rects):
    """Each player sees all the characters."""
    scene = Scene(background="black", ambient=(0.6, 0.6, 0.6))
    scene.add(DirectionalLight(rotation=Quaternion.euler(50, 40, 0), intensity=0.8))
    scene.add(level.clone())
    for index, place in enumerate(WALKERS):
        scene.add(walker.clone(position=place)).get_component(Animator).play(CLIP, time=index / 20)
    for rect, side in zip(rects, (0, 20), strict=False):
        scene.add(Camera(position=np.add(EYE, (side, 0, 0)), rect=rect)).look_at(GOAL)
    return scene


def room(across, deep):
    """A floor and walls that fill the view, under a grid of small lamps that are all in view."""
    scene = Scene(background="black", ambient=(0.1, 0.1, 0.1))
    scene.lights[0].destroy()
    scene.add(Camera(position=(0, 13, -15))).look_at((0, 0, -2))
    scene.add(SceneNode.cube(position=(0, -0.5, 0), scale=(60, 1, 26)))
    scene.add(SceneNode.cube(position=(0, 10, 13), scale=(60, 20, 1)))
    for x in np.linspace(-10.5, 10.5, across):
        for z in np.linspace(-7, 11, deep):
            scene.add(PointLight(position=(x, 0.8, z), range=2.5, color="orange"))
    return scene


def panda_game(level, walker, as_we_do):
    """Lit by the vertex. It reads textures either as we do, in sRGB and sharp at a low angle, or its quickest way."""
    import gltf
    from direct.actor.Actor import Actor
    from panda3d import core

    base, draw = open_panda(SIZE)
    settings = gltf.GltfSettings(legacy_materials=True, no_srgb=not as_we_do)
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / name for name in ("level.glb", "walker.glb")]
        save_gltf(level, files[0])
        save_gltf(walker, files[1])
        pieces, rig = (core.NodePath(gltf.load_model(str(file), settings)) for file in files)
    world = core.NodePath("world")
    pieces.reparent_to(world)
    pieces.clear_model_nodes()
    pieces.flatten_strong()
    actors = [Actor(rig) for _ in WALKERS]
    for actor, (x, y, z) in zip(actors, WALKERS, strict=True):
        actor.reparent_to(world)
        actor.set_pos(-x, -z, y)  # glTF negates our X, and Panda3D has Z up
        actor.loop(CLIP)
    ambient, sun = core.AmbientLight("ambient"), core.DirectionalLight("sun")
    ambient.color, sun.direction = (0.6, 0.6, 0.6, 1), (-0.41, -0.49, -0.77)
    for light in (ambient, sun):
        world.set_light(world.attach_new_node(light))
    if as_we_do:
        for texture in world.find_all_textures():
            texture.anisotropic_degree = 4
    base.camera.set_pos(-EYE[0], -EYE[2], EYE[1])
    base.camera.look_at(-GOAL[0], -GOAL[2], GOAL[1])

    def frame():
        world.reparent_to(base.render)
        picture = draw()
        world.detach_node()
        return picture

    frame.actors = actors  # an Actor that is freed stops
    return frame


def rows():
    few, many = frames_of(room(4, 2)), frames_of(room(8, 8))
    assert (many()[..., 0] > 100).mean() > 4 * (few()[..., 0] > 100).mean() > 0, "some lamps do not shine"
    times = race(many, few, frames_of(room(3, 3)), rounds=30)
    yield costs("A room with 64 small lamps", times[0], "8 lamps", times[1], 2)
    yield costs("The same", times[0], "9, the fewest that are sorted,", times[2], 2)

    for name, halves in HALVES.items():
        times = race(frames_of(demo(*halves)), frames_of(demo()), rounds=30)
        yield costs(f"Two views of the `game` demo, {name}", times[0], "one whole view", times[1], 1.3)

    if not MODELS.exists():
        print("The level needs ../shared/models", file=sys.stderr)
        return
    warnings.simplefilter("ignore")
    level, walker = kit_level(), knight()
    whole = game(level, walker, None)
    for name, halves in HALVES.items():
        times = race(frames_of(game(level, walker, *halves)), frames_of(whole), rounds=15)
        yield costs(f"Two views of a crowd of 20, {name}", times[0], "one whole view", times[1], 1.3)

    ours = frames_of(whole, shadows=False, samples=0)
    for work, peer, as_we_do in (
        ("2,000 kit pieces and 20 characters", "Panda3D, filtering as we do,", True),
        ("The same", "Panda3D at its quickest", False),
    ):
        theirs = panda_game(level, walker, as_we_do)
        assert (ours().any(axis=2) != theirs().any(axis=2)).mean() < 0.01, "the pictures differ"
        times = race(ours, theirs, rounds=15)
        yield faster(work, times[0], peer, times[1], 1)
