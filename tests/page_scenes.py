"""Scenes that between them use all that a web page draws. Each changes over its one second."""

import numpy as np

from engine import (
    Behaviour,
    Billboard,
    Camera,
    DynamicMesh,
    Fog,
    Label,
    LineRenderer,
    Material,
    Mesh,
    MorphTarget,
    ParticleSystem,
    PointLight,
    RenderTexture,
    Rigidbody,
    Scene,
    SceneNode,
    SkinnedMeshRenderer,
    Skybox,
    Spinner,
    SpotLight,
    Texture,
    Trail,
    Transform,
    Vector3,
    asset_path,
    primitives,
)
from engine.collision import BoxCollider
from engine.graphics.effects import TrailRenderer


class EachFrame(Behaviour):
    def __init__(self, act):
        self.act = act

    def update(self, dt):
        self.act(self.scene.time)


def each_frame(scene, act):
    scene.add(SceneNode("Script")).add_component(EachFrame(act))
    return scene


def floored(**options):
    scene = Scene(**options)
    scene.camera.position = (0, 2.5, -5)
    scene.camera.look_at((0, 0.5, 0))
    scene.add(SceneNode.plane("Floor", scale=2, color="#8090a0"))
    return scene


def noise(seed, height, width, channels=3):
    return np.random.default_rng(seed).random((height, width, channels))


def materials():
    scene = floored(fog=Fog(4, 16))
    veil = Texture(noise(1, 8, 8, 4))
    holes = Texture(np.dstack([noise(2, 8, 8), noise(3, 8, 8, 1) > 0.4]), smooth=False)
    looks = [
        Material(metallic=1, roughness=0.3, normal_texture=Texture(0.4 + 0.3 * noise(4, 8, 8))),
        Material("red", roughness=1, metallic_roughness_texture=veil, occlusion_texture=veil),
        Material(texture=holes, alpha_mode="mask", two_sided=True),
        Material(texture=veil, alpha_mode="blend", two_sided=True),
        Material("green", alpha_mode="additive"),
        Material("black", emission="white", emission_texture=Texture(noise(5, 4, 4), wrap="mirror"), tiling=3),
    ]
    for i, look in enumerate(looks):
        place, scale = (2 * (i % 3) - 2, 0.8 + 1.2 * (i // 3), i // 3 - 0.5), (-1.5 if i == 1 else 1.5, 1.5, 1.5)
        scene.add(SceneNode.sphere(position=place, scale=scale, material=look)).add_component(Spinner((0, 1, 0), 150))
    return each_frame(scene, lambda time: setattr(looks[1], "color", (1 - time / 2, time / 2, 0)))


def lamps():
    scene = floored(background="black", ambient="#202020")
    scene.lights[0].active = False
    for x in (-1.5, 1.5):
        scene.add(SceneNode.cube(position=(x, 0.5, 0)))
    bulb = scene.add(PointLight(color="orange", intensity=2, shadows=True))
    scene.add(SpotLight(position=(3, 4, 1), spot_angle=60, range=15, intensity=2, shadows=True)).look_at((1, 0, 0))
    for i in range(12):
        scene.add(PointLight(position=(i - 6, 0.4, 3), color=tuple(noise(i, 1, 1)[0, 0]), range=2, intensity=3))
    # Never exactly level with a cube's face, which Chromium's software renderer would cull wrongly.
    return each_frame(scene, lambda time: setattr(bulb, "position", (2 * time - 1.03, 1.5, 2 * time - 1.53)))


def bright_sky():
    scene = Scene(background=Skybox(noise(6, 8, 16)), exposure=1.4, tone_mapping="aces", bloom=0.6)
    scene.add(SceneNode.sphere(position=(-1.5, 0, 0), scale=3, material=Material(metallic=1, roughness=0.2)))
    scene.add(SceneNode.cube(position=(2, 0, 0), material=Material(emission="orange", emission_strength=8)))
    scene.add(PointLight(position=(0, 2, -2)))
    faces = Skybox([noise(seed, 4, 4) for seed in range(6)], rotation=30)

    def change(time):
        if time > 0.5:
            scene.background, scene.tone_mapping = faces, "neutral"

    return each_frame(scene, change)


def changing_meshes():
    scene, ball = floored(), primitives.sphere()
    swell = MorphTarget(ball.vertices * (1.5, 0, 0))
    morphing = SceneNode.from_mesh(Mesh(ball.vertices, ball.indices, morph_targets=[swell]), position=(-2, 1, 0))
    cloth = DynamicMesh.from_mesh(primitives.plane())
    rest = cloth.vertices
    scene.add(morphing)
    scene.add(SceneNode.from_mesh(cloth, position=(0, 1, 1), rotation=(-50, 0, 0), scale=0.3))

    # One bone is in the scene, and the other is a plain Transform under another.
    bones = [scene.add(SceneNode("Bone")), Transform("Loose", parent=Transform())]
    upper, count = (ball.vertices[:, 1:2] > 0).astype(float), len(ball.vertices)
    skin = {"joints": np.tile([0, 1, 0, 0], (count, 1)), "weights": np.hstack([1 - upper, upper, 0 * upper, 0 * upper])}
    mesh = Mesh(ball.vertices * 1.5 + (2, 1, -1), ball.indices, **skin)
    scene.add(SceneNode("Skin")).add_component(SkinnedMeshRenderer(mesh, bones, material=Material("orange")))

    def change(time):
        morphing.renderer.morph_weights, bones[1].parent.position = [time], (-time, time, 0)
        height = np.sin(rest[:, :1] + 6 * time)
        cloth.update(vertices=rest + height * (0, 1, 0), colors=(height + 1) / 2 * (1, 0.2, 0) + (0, 0, 0.3))

    return each_frame(scene, change)


def effects():
    scene = Scene(background="#101828", fog=Fog(5, 30))
    sparks = ParticleSystem(200, (0.3, 0.8), 4, (0.1, 0.8), ["yellow", "red"], (0, -6, 0), additive=True)
    smoke = ParticleSystem(30, 0.7, 2, 0.8, gravity=(2, 0, 0), world_space=False, texture=asset_path("earth.png"))
    scene.add(SceneNode(position=(-3, 0, 0))).add_component(sparks)
    chimney = scene.add(SceneNode(position=(3, 0, 0)))
    chimney.add_component(smoke)
    chimney.add_component(Spinner((0, 0, 1), 120))
    corners = [(-2, -2, 0), (2, -2, 0), (0, -1, 2)]
    scene.add(SceneNode()).add_component(LineRenderer(corners, (0.1, 0.6, 0.2), ["cyan", "blue"], loop=True))
    scene.add(SceneNode.cube(position=(-3, 1, 0), scale=1.5, color=(0, 1, 0, 0.4)))
    comet = scene.add(SceneNode("Comet"))
    ribbon = comet.add_component(TrailRenderer(0.6, (0.5, 0), ["white", (1, 0, 1, 0)]))
    SceneNode(parent=comet, position=(0, 1, 0)).add_component(Trail(0.4, "green", 12))

    def change(time):
        comet.position, ribbon.emitting = (2 * np.cos(6 * time), 1 + np.sin(6 * time), 0), not 0.6 < time < 0.7
        sparks.gravity = (0, -6 if time < 0.5 else 6, 0)
        scene.debug.axes(chimney, 2)

    return each_frame(scene, change)


def comings_and_goings():
    """By physics and by script, with a cut to another camera and then to another scene."""
    scene, sequel = floored(), floored(background="#602020")
    sequel.add(SceneNode.capsule(position=(0, 1, 0), color="yellow"))
    scene.add(SceneNode(position=(0, -0.5, 0), scale=(20, 1, 20))).add_component(BoxCollider())
    blinking, doomed = (scene.add(SceneNode.cube(position=(x, 0.5, 0), color="red")) for x in (-2, 2))
    doomed.destroy(0.5)
    flat = scene.add(Camera(position=(5, 5, -5), orthographic=True, orthographic_size=3, automatic=False))
    flat.look_at(Vector3.zero)

    def change(time):
        blinking.active = time > 0.5
        if scene.clock.frame % 10 == 5:
            box = scene.add(SceneNode.cube(position=(time, 1 + 3 * time, 0), rotation=(30, 0, 40), color="blue"))
            box.add_component(BoxCollider())
            box.add_component(Rigidbody())
        if time > 0.5:
            scene.camera = flat
        if time > 0.9:
            scene.switch_to(sequel)

    return each_frame(scene, change)


def views():
    scene, feed = floored(), RenderTexture(64, 48)
    box = scene.add(SceneNode.cube(position=(-2, 0.5, 0), scale=(2, 1, 0.5), color="red"))
    box.add_component(Spinner((0, 1, 0), 150))
    sign = scene.add(SceneNode.quad(position=(0, 1, -1), color="yellow"))
    sign.add_component(Billboard())
    sign.add_component(Label("Sign", (0, 1, 0)))
    screen = scene.add(SceneNode.quad(position=(2, 1.5, 0), scale=2.5, texture=feed, unlit=True))
    screen.layer = 5
    watcher = scene.add(Camera(position=(-2, 2, -2), target=feed, culling_mask=~(1 << 5), automatic=False))
    watcher.look_at(box)
    scene.add(Camera(position=(-4, 3, 0), rect=(0, 0.55, 0.35, 0.45), depth=1)).look_at(sign)
    scene.hud.image(feed, anchor="bottom-right", width=120)
    scene.hud.image(Texture(noise(7, 4, 4, 4)), anchor="bottom-left", width=80)
    gauge = scene.hud.bar(anchor="top-right")

    def change(time):
        gauge.value, watcher.active = time, 0.3 < time < 0.6  # its last picture stays

    return each_frame(scene, change)


ALL = (materials, lamps, bright_sky, changing_meshes, effects, comings_and_goings, views)
