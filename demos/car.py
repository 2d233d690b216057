"""A car that rolls to and fro on its wheels: children follow their parent."""

import math

from engine import Behaviour, Bouncer, Fog, KeyCode, Quaternion, Scene, SceneNode, Spinner, asset_path, run

WHEELS = [(-1, -0.5, -1), (1, -0.5, -1), (-1, -0.5, 1), (1, -0.5, 1)]
RADIUS = 0.5
STEADY_SPEED = 100


class Roll(Behaviour):
    """Keeps the wheels' Spinners at the speed of true rolling. Space switches to a steady spin, and back."""

    def start(self) -> None:
        self.rolling = True
        self.last_x = self.transform.position.x

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.SPACE):
            self.rolling = not self.rolling

        # A wheel turns one radian for each radius that it travels. Going toward +X is a negative turn about +Z.
        x = self.transform.position.x
        turn = -math.degrees((x - self.last_x) / RADIUS)
        self.last_x = x
        if dt > 0:
            for spinner in self.node.get_components_in_children(Spinner):
                spinner.speed = turn / dt if self.rolling else STEADY_SPEED


class Captions(Behaviour):
    """Shows one wheel's position both ways. S slows time, so that the eye can follow the wheels."""

    def __init__(self, roll: Roll, wheel: SceneNode) -> None:
        self.roll, self.wheel = roll, wheel

    def start(self) -> None:
        self.title = self.scene.hud.panel("top", padding=16).text(size=38)
        panel = self.scene.hud.panel("bottom", layout="free", offset=(0, 50), width=760, height=126, padding=18)
        panel.text(f"{self.wheel.name}.local_position\n{self.wheel.name}.position", "bottom-left", size=32)
        self.values = panel.text(anchor="bottom-right", size=32)

    def late_update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.S):
            self.scene.clock.time_scale = 0.15 if self.scene.clock.time_scale == 1 else 1
        steady = f"At a steady {STEADY_SPEED}° a second, the wheels skid"
        self.title.text = "The car moves, and its wheels go with it" if self.roll.rolling else steady
        self.values.text = f"{self.wheel.local_position:z.1f}\n{self.wheel.position:z.1f}"


def build() -> Scene:
    scene = Scene("car", fog=Fog(14, 45), ambient="#a3abba")
    scene.key_help = {"Space": "true rolling or a steady spin", "S": "slow motion"}
    scene.camera.field_of_view = 42
    scene.camera.position = (1.2, 2.2, -10.5)
    scene.camera.look_at((0, -0.4, 0))
    scene.add(
        SceneNode.plane("Ground", position=(0, -1, 0), scale=10, color="#93a88c", texture=asset_path("tiles.png"))
    )

    # Only the car moves. It is an empty node, so the body's uneven scale does not reach the wheels.
    car = SceneNode("SimpleCar")
    SceneNode.cube("Body", parent=car, scale=(3, 1, 2), color="#e5483b")

    wheels = []
    for number, position in enumerate(WHEELS, 1):
        # A capsule lies along its own Y. Turned this way, that is the axle.
        wheel = SceneNode.capsule(
            f"Wheel{number}",
            parent=car,
            position=position,
            rotation=Quaternion.euler(0, 90, 90),
            scale=(1, 0.5, 1),
            texture=asset_path("wheel.png"),
        )
        wheel.add_component(Spinner(axis=(0, 1, 0), speed=STEADY_SPEED))
        wheels.append(wheel)

    # These run in this order, and before the wheels' own scripts: move, measure the move, then spin by it.
    car.add_component(Bouncer(speed=5, distance=3, direction=(1, 0, 0)))
    roll = car.add_component(Roll())
    car.add_component(Captions(roll, wheels[0]))
    scene.add(car)
    return scene


if __name__ == "__main__":
    run(build())
