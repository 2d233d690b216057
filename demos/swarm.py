"""Thirty thousand nodes, three levels deep, all turned each frame by one array call."""

import colorsys
import time

import numpy as np

from engine import (
    Behaviour,
    DirectionalLight,
    Material,
    Mesh,
    Quaternion,
    Scene,
    SceneNode,
    Sky,
    TransformArray,
    batch,
    run,
)

ARMS, CLUSTERS, MOTES = 12, 25, 100  # each of one holds so many of the next

# A tetrahedron: a third of a cube's triangles.
CORNERS = 0.11 * np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])
MOTE = Mesh(CORNERS, [(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)])


class Swirl(Behaviour):
    """Spins every node about its own axis, with no Python for any one of them."""

    def __init__(self, nodes: list[SceneNode], axes: np.ndarray, speeds: np.ndarray) -> None:
        self.array, self.axes, self.speeds = TransformArray(nodes), axes, speeds
        self.rotations = np.empty((len(nodes), 4))
        self.frame_seconds = 0.0
        self.last_frame: float | None = None

    def start(self) -> None:
        self.readout = self.scene.hud.add(size=22)

    def update(self, dt: float) -> None:
        began = time.perf_counter()
        batch.angle_axis(self.speeds * self.scene.time, self.axes, out=self.rotations)
        self.array.set_local_rotations(self.rotations)
        moving = time.perf_counter() - began

        if self.last_frame is not None:
            self.frame_seconds += (began - self.last_frame - self.frame_seconds) * 0.4
        self.last_frame = began
        timings = f"{self.frame_seconds * 1000:.1f} ms a frame\n{moving * 1000:.1f} ms to turn them"
        self.readout.text = f"{len(self.array):,} nodes\n{timings}"


def build() -> Scene:
    scene = Scene("swarm", background=Sky("#05070f", "#141b30", "#05070f"), ambient="#9aa2b8")
    scene.camera.field_of_view = 45
    scene.camera.position = (0, 36, -58)
    scene.camera.look_at((0, -5, 0))
    scene.add(DirectionalLight(rotation=Quaternion.euler(50, 40, 0), shadows=False))
    dice = np.random.default_rng(7)

    core = SceneNode.sphere("Core", color="#fff1c9", unlit=True)
    arms = [SceneNode(f"Arm{i}", parent=core) for i in range(ARMS)]
    clusters, motes = [], []
    for i, arm in enumerate(arms):
        material = Material((*colorsys.hsv_to_rgb(0.5 + 0.6 * i / ARMS, 0.65, 1), 1))
        for angle in np.linspace(0, 2 * np.pi, CLUSTERS, endpoint=False):
            place = (4 + 2.4 * i) * np.array([np.cos(angle), 0, np.sin(angle)])
            cluster = SceneNode("Cluster", parent=arm, position=place, scale=0.35 + 0.07 * i)
            clusters.append(cluster)
            for offset in dice.normal(size=(MOTES, 3)) * (1.1, 0.25, 1.1):
                motes.append(SceneNode.from_mesh(MOTE, "Mote", parent=cluster, position=offset, material=material))

    nodes = arms + clusters + motes
    axes, speeds = dice.normal(size=(len(nodes), 3)), dice.uniform(40, 160, len(nodes))
    axes[:ARMS], speeds[:ARMS] = (0, 1, 0), 50 / np.sqrt(np.arange(1, ARMS + 1))  # inner rings go faster
    core.add_component(Swirl(nodes, axes, speeds))
    scene.add(core)
    return scene


if __name__ == "__main__":
    run(build())
