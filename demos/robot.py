"""A glTF robot that cross-fades between two clips, and reaches for a ball by inverse kinematics."""

import math
from collections.abc import Generator

from engine import (
    Animator,
    Behaviour,
    Fog,
    KeyCode,
    LookAtConstraint,
    Scene,
    SceneNode,
    Trail,
    TwoBoneIK,
    asset_path,
    load_gltf,
    run,
)


class Perform(Behaviour):
    """Swaps clips every three seconds, until Space takes over."""

    def __init__(self, animator: Animator) -> None:
        self.animator = animator

    def start(self) -> Generator[float, None, None]:
        self.readout = self.scene.hud.add(size=22)
        self.animator.play("Walk")
        while True:
            yield 3
            self.swap()

    def swap(self) -> None:
        self.animator.cross_fade("Wave" if self.animator.current == "Walk" else "Walk", 0.6)

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.SPACE):
            self.stop_all_coroutines()
            self.swap()
        self.readout.text = "\n".join(
            f"{name} {self.animator.weights.get(name, 0):.0%}" for name in self.animator.clips
        )


class Wander(Behaviour):
    def update(self, dt: float) -> None:
        time = self.scene.time
        self.transform.local_position = (-0.85 + 0.35 * math.sin(1.3 * time), 2.2 + 0.45 * math.sin(2 * time), 0.55)


def part(scene: Scene, name: str) -> SceneNode:
    node = scene.find(name)
    assert node is not None, name
    return node


def build() -> Scene:
    scene = Scene("robot", fog=Fog(8, 30))
    scene.key_help["Space"] = "walk or wave"
    scene.camera.field_of_view = 40
    scene.camera.position = (0, 2.6, -6)
    scene.camera.look_at((0, 1.55, 0))
    scene.add(SceneNode.plane("Ground", scale=5, color="#8fa3b8", texture=asset_path("tiles.png")))

    robot = scene.add(load_gltf(asset_path("robot.glb")))
    robot.rotate(0, 200, 0)  # a model faces +Z, so this turns it toward the camera
    robot.add_component(Perform(robot.get_components(Animator)[0]))

    ball = SceneNode.sphere("Ball", parent=robot, scale=0.44, color=(1, 0.25, 0.45, 0.55))
    ball.add_component(Wander())
    ball.add_component(Trail(2, "#ff3d6e", width=3))

    # These run after the clips each frame, and override the joints that they turn.
    arm, elbow, hand = (part(scene, f"Left{joint}") for joint in ("Arm", "Elbow", "Hand"))
    pole = SceneNode("ElbowHint", parent=robot, position=(-1.5, 0.5, -1))
    robot.add_component(TwoBoneIK(arm, elbow, hand, target=ball, pole=pole))
    part(scene, "Head").add_component(LookAtConstraint(ball, weight=0.5))
    return scene


if __name__ == "__main__":
    run(build())
