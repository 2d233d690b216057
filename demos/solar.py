"""Sun, Earth and Moon: empty nodes keep each orbit apart from each spin."""

import numpy as np

from engine import (
    Behaviour,
    KeyCode,
    Label,
    Mesh,
    Orbit,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Spinner,
    Trail,
    Vector3,
    asset_path,
    primitives,
    run,
)


class SwapShapes(Behaviour):
    """C swaps the spheres for cubes, and back."""

    def __init__(self, bodies: list[SceneNode]) -> None:
        self.bodies = bodies
        self.cubes = False

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.C):
            self.cubes = not self.cubes
            for body in self.bodies:
                body.renderer.mesh = primitives.cube() if self.cubes else primitives.sphere()


class NameTags(Behaviour):
    """Names the Earth and the Moon, each on the side away from the other, so that neither is covered."""

    def __init__(self, earth: SceneNode, moon: SceneNode) -> None:
        self.moon = moon
        self.earth_tag = earth.add_component(Label("Earth", color="#7dbcff", size=30))
        self.moon_tag = moon.add_component(Label("Moon", color="#e4e4ec", size=30))

    def late_update(self, dt: float) -> None:
        outward = Vector3.scale(self.moon.local_position.normalized, (1.4, 1, 1))  # words are wider than tall
        self.earth_tag.offset, self.moon_tag.offset = outward * -1.5, outward * 1.3


def add_body(holder: SceneNode, scale: float, spin: float) -> SceneNode:
    """The visible ball is a child of its holder, so its spin and scale go no further down."""
    texture = asset_path(f"{holder.name.lower()}.png")
    body = SceneNode.sphere(f"{holder.name}Object", parent=holder, scale=scale, texture=texture)
    body.add_component(Spinner(axis=(0, 1, 0), speed=spin))
    return body


def build() -> Scene:
    scene = Scene("solar", background="#070a16", ambient="#b8bdcc")
    scene.key_help["C"] = "spheres or cubes"
    scene.camera.field_of_view = 40
    scene.camera.position = (0, 12, -15.5)
    scene.camera.look_at((0, -1.1, 0))
    scene.hud.add("Empty nodes orbit, and the balls on them spin", "top", size=34)
    scene.lights[0].active = False  # the Sun is the only light

    system = SceneNode("SimpleSolar")
    sun = SceneNode("Sun", parent=system, rotation=Quaternion.euler(10, 0, 10))
    earth = SceneNode("Earth", parent=system, position=(6, 0, 0))
    bodies = [add_body(sun, 2, spin=10), add_body(earth, 1, spin=60)]
    moon = SceneNode("Moon", parent=earth, position=(2, 0, 0))
    bodies.append(add_body(moon, 0.6, spin=120))

    earth.add_component(Orbit(sun, speed=40))
    earth.add_component(Trail(seconds=8, color="#5aa9ff", width=5))
    moon.add_component(Orbit(earth, speed=90))
    moon.add_component(Trail(seconds=4, color="#d5d5dd", width=4))
    bodies[0].renderer.material.unlit = True
    system.add_component(SwapShapes(bodies))
    system.add_component(NameTags(earth, moon))

    scene.add(system)
    scene.add(PointLight("Sunlight", color="#fff2dc", intensity=2, range=60))
    stars = np.random.default_rng(1).normal(size=(1500, 3))
    stars *= 200 / np.linalg.norm(stars, axis=1, keepdims=True)
    scene.add(SceneNode.from_mesh(Mesh(stars, topology="points"), "Stars", color="#59627f", unlit=True))
    return scene


if __name__ == "__main__":
    run(build())
