"""Four ways through the same orientations, with the path and the angular speed of each."""

from collections.abc import Callable

import numpy as np

from engine import (
    Behaviour,
    Camera,
    Label,
    Quaternion,
    RotationSpline,
    Scene,
    SceneNode,
    Sky,
    Vector3,
    euler,
    primitives,
    run,
)

ANGLES = [(35, 125, 0), (-50, 150, 100), (-20, 235, -10), (45, 200, 110), (0, 165, 30)]
KEYS = [Quaternion.euler(angles) for angles in ANGLES]
SECONDS_PER_KEY = 1.5
DURATION = SECONDS_PER_KEY * (len(KEYS) - 1)


def between_keys(time: float) -> tuple[int, float]:
    """The key before a time, and how far it is to the next."""
    key = min(int(time / SECONDS_PER_KEY), len(KEYS) - 2)
    return key, time / SECONDS_PER_KEY - key


def euler_lerp(time: float) -> Quaternion:
    key, t = between_keys(time)
    return Quaternion.euler(euler.lerp(ANGLES[key], ANGLES[key + 1], t))


def nlerp(time: float) -> Quaternion:
    key, t = between_keys(time)
    return Quaternion.nlerp(KEYS[key], KEYS[key + 1], t)


def slerp(time: float) -> Quaternion:
    key, t = between_keys(time)
    return Quaternion.slerp(KEYS[key], KEYS[key + 1], t)


squad = RotationSpline([SECONDS_PER_KEY * key for key in range(len(KEYS))], KEYS)

METHODS: list[tuple[str, Callable[[float], Quaternion], str, str]] = [
    ("Euler lerp", euler_lerp, "#ff7b6b", "goes a longer way"),
    ("nlerp", nlerp, "#ffd24a", "hurries between keys"),
    ("slerp", slerp, "#6fdc72", "steady, but jumps at keys"),
    ("squad", squad, "#6bb8ff", "smooth through keys"),
]


class Play(Behaviour):
    """Turns a pointer, and draws its tip's trail on the globe and a plot of its speed below."""

    def __init__(self, rotation_at: Callable[[float], Quaternion], color: str) -> None:
        self.rotation_at, self.color = rotation_at, color
        times = np.linspace(0, DURATION, 241)
        rotations = [rotation_at(time) for time in times]
        self.speeds = np.array(list(map(Quaternion.angle, rotations, rotations[1:]))) / times[1]
        self.trail = np.array([rotation * Vector3.forward * 1.01 for rotation in rotations])
        across = np.linspace(-1.1, 1.1, len(self.speeds))
        self.plot = np.column_stack([across, -2.9 + self.speeds / 115, 0 * across])

    def update(self, dt: float) -> None:
        time, centre, draw = self.scene.time % DURATION, self.transform.position, self.scene.debug
        self.transform.local_rotation = self.rotation_at(time)
        done = int(time / DURATION * len(self.plot)) + 1
        for curve in (self.trail, self.plot):
            draw.polyline(curve + centre, "#8a93a6", width=1.5)
            draw.polyline(curve[:done] + centre, self.color, width=4)
        draw.polyline(np.array([(-1.1, -1.5, 0), (-1.1, -2.9, 0), (1.1, -2.9, 0)]) + centre, "#c9cfdb", width=1.5)


def build() -> Scene:
    scene = Scene("interpolation", background=Sky("#1b2333", "#2c374b", "#1b2333"), ambient="#a0a6b4")
    scene.add(Camera(position=(0, -0.85, -10), orthographic=True, orthographic_size=3.3))

    for column, (name, rotation_at, color, remark) in enumerate(METHODS):
        stand = scene.add(SceneNode(name, position=(2.8 * column - 4.2, 0, 0)))
        stand.add_component(Label(name, (0, 1.85, 0), color=color, size=28))
        stand.add_component(Label(remark, (0, 1.45, 0), size=18))
        stand.add_component(Label("angular speed over time", (0, -3.15, 0), color="#c9cfdb", size=16))
        SceneNode.sphere("Globe", parent=stand, scale=2, color=(0.6, 0.7, 0.9, 0.12))
        for key in KEYS:
            SceneNode.sphere("Key", parent=stand, position=key * Vector3.forward, scale=0.1, unlit=True)

        pointer = SceneNode("Pointer", parent=stand)
        forward = Quaternion.euler(90, 0, 0)
        SceneNode.from_mesh(
            primitives.cone(),
            "Tip",
            parent=pointer,
            position=(0, 0, 0.5),
            rotation=forward,
            scale=(0.3, 1, 0.3),
            color=color,
        )
        SceneNode.cube("Crossbar", parent=pointer, scale=(0.9, 0.1, 0.1))  # shows the twist
        pointer.add_component(Play(rotation_at, color))
    return scene


if __name__ == "__main__":
    run(build())
