"""Gimbal lock: Euler angles are three nested rings, and a quaternion has no rings to line up."""

from engine import Behaviour, KeyCode, Label, Quaternion, Scene, SceneNode, Sky, Vector3, euler, primitives, run

SPEED = 60  # degrees a second


def aeroplane(parent: SceneNode) -> None:
    body = SceneNode("Aeroplane", parent=parent)
    lengthwise = Quaternion.euler(90, 0, 0)
    SceneNode.capsule("Fuselage", parent=body, rotation=lengthwise, scale=(0.36, 0.95, 0.36))
    SceneNode.sphere("Cockpit", parent=body, position=(0, 0.13, 0.4), scale=(0.24, 0.24, 0.5), color="#27405e")
    SceneNode.cube("Wings", parent=body, position=(0, 0, 0.12), scale=(2.1, 0.06, 0.45), color="#ffb238")
    SceneNode.cube("Tail", parent=body, position=(0, 0.02, -0.76), scale=(0.8, 0.05, 0.22), color="#ffb238")
    SceneNode.cube("Fin", parent=body, position=(0, 0.25, -0.76), scale=(0.05, 0.42, 0.26), color="#ffb238")


def ring(name: str, parent: SceneNode, axis: Vector3, radius: float, color: str) -> SceneNode:
    """An empty node that turns about one axis, shown as a ring around that axis."""
    pivot = SceneNode(name, parent=parent)
    upright = Quaternion.from_to_rotation(Vector3.up, axis)
    SceneNode.from_mesh(primitives.torus(radius, 0.11), "Ring", parent=pivot, rotation=upright, color=color)
    return pivot


class Pilot(Behaviour):
    """Gives both aeroplanes the same controls. Until a key is pressed, it flies into the lock by itself."""

    def __init__(self, rings: list[SceneNode], free: SceneNode) -> None:
        self.rings, self.free = rings, free
        self.angles = Vector3.zero
        self.automatic = True

    def start(self) -> None:
        self.readout = self.scene.hud.add(anchor="top", size=22)
        self.notice = self.scene.hud.add(anchor="top", offset=(0, -36), color="#ffd24a", size=26)

    def controls(self, dt: float) -> Vector3:
        """This frame's pitch, yaw and roll, in degrees."""
        roll = self.input.get_key(KeyCode.Q) - self.input.get_key(KeyCode.E)
        keys = Vector3(self.input.get_axis("Vertical"), self.input.get_axis("Horizontal"), roll)
        self.automatic = self.automatic and keys == Vector3.zero
        if not self.automatic:
            return keys * SPEED * dt
        # Nose up, then yaw and roll there and back, then nose down.
        tour = [(-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1), (1, 0, 0)]
        return Vector3(tour[int((self.scene.time - dt / 2) / 1.5) % len(tour)]) * SPEED * dt

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.R):
            self.angles, self.free.local_rotation, self.automatic = Vector3.zero, Quaternion.identity, False
        turn = self.controls(dt)

        # Euler angles: each control turns one ring. Yaw holds pitch, which holds roll.
        pitch, yaw, roll = self.angles = euler.wrap(self.angles + turn)
        for pivot, angles in zip(self.rings, [(0, yaw, 0), (pitch, 0, 0), (0, 0, roll)], strict=True):
            pivot.local_euler_angles = angles
        # A quaternion: each control turns about the aeroplane's own axes, which are always at right angles.
        self.free.rotate(turn)

        self.readout.text = f"yaw {yaw:z.0f}    pitch {pitch:z.0f}    roll {roll:z.0f}"
        locked = euler.gimbal_lock_distance(self.angles) < 10
        self.notice.text = "Gimbal lock: the yaw and roll rings turn about one axis" if locked else ""


def build() -> Scene:
    scene = Scene("gimbal", background=Sky("#1b2333", "#39465e", "#1b2333"), ambient="#a0a6b4")
    scene.key_help = {"A/D": "yaw (green)", "W/S": "pitch (red)", "Q/E": "roll (blue)", "R": "reset"}
    scene.camera.field_of_view = 32
    scene.camera.position = (0, 4.5, -11)
    scene.camera.look_at((0, 0, 0))

    left = scene.add(SceneNode("Gimbal", position=(-2.6, 0, 0), rotation=Quaternion.euler(0, 40, 0)))
    left.add_component(Label("Euler angles", (0, -2.6, 0), size=24))
    yaw = ring("Yaw", left, Vector3.up, 2.0, "#5fd03c")
    pitch = ring("Pitch", yaw, Vector3.right, 1.75, "#f0443c")
    roll = ring("Roll", pitch, Vector3.forward, 1.5, "#3c82f6")
    aeroplane(roll)

    right = scene.add(SceneNode("Quaternion", position=(2.9, 0, 0), rotation=left.rotation))
    right.add_component(Label("Quaternion", (0, -2.6, 0), size=24))
    free = SceneNode("Free", parent=right)
    aeroplane(free)

    left.add_component(Pilot([yaw, pitch, roll], free))
    return scene


if __name__ == "__main__":
    run(build())
