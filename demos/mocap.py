"""A robot follows motion capture made for another skeleton, and waves on an upper-body layer."""

from collections.abc import Generator

from engine import (
    Animator,
    Behaviour,
    Fog,
    KeyCode,
    Mathf,
    Scene,
    SceneNode,
    SkeletonRenderer,
    asset_path,
    load_bvh,
    load_gltf,
    retarget,
    run,
)

# To use your own capture, put its path here, such as "captures/dance.bvh". Any unit of length will do.
CAPTURE = asset_path("stroll.bvh")
# Usual names are matched unaided. A warning lists any others: pair them here, as {"its name": "LeftElbow"}.
BONES: dict[str, str] = {}


class Wave(Behaviour):
    """Fades the waving layer in and out, by itself until Space takes over."""

    def __init__(self, animator: Animator) -> None:
        # The mask keeps the layer to the chest and all below it in the tree, so the legs go on with the capture.
        self.layer = animator.add_layer("Upper body", mask=["Chest"], weight=0)
        self.waving = True

    def start(self) -> Generator[float, None, None]:
        self.readout = self.scene.hud.add(size=22)
        self.layer.play("Wave")
        while True:
            yield 10 / 3
            self.waving = not self.waving

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.SPACE):
            self.stop_all_coroutines()
            self.waving = not self.waving
        self.layer.weight = Mathf.move_towards(self.layer.weight, float(self.waving), 2.5 * dt)
        self.readout.text = f"Wave layer {self.layer.weight:.0%}"


class KeepInView(Behaviour):
    """Moves the camera along when a capture wanders off."""

    def __init__(self, joint: SceneNode) -> None:
        self.joint = joint

    def late_update(self, dt: float) -> None:
        camera, (x, _, z) = self.scene.camera, self.joint.position
        across = Mathf.clamp(camera.position.x, x + 0.3, x + 2.3)
        camera.position = (across, 2.8, Mathf.clamp(camera.position.z, z + 9, z + 11))


def build() -> Scene:
    scene = Scene("mocap", fog=Fog(12, 30))
    scene.key_help["Space"] = "wave or stop"
    scene.add(SceneNode.plane("Ground", scale=5, color="#71869c", texture=asset_path("tiles.png")))
    scene.lights[0].euler_angles = (50, 155, 0)
    scene.camera.field_of_view = 21
    scene.camera.position = (0, 2.8, 10)  # rigs face +Z, so this is in front of them
    scene.camera.look_at((0, 0.9, 0))

    actor = scene.add(load_bvh(CAPTURE))
    actor.add_component(SkeletonRenderer())
    actor.local_scale *= 1.8 / max(actor.world_bounds().size)
    actor.position = (1.3, 0, 0)
    capture = actor.get_components(Animator)[0]
    (clip,) = capture.clips.values()
    capture.play(clip.name)

    robot = scene.add(load_gltf(asset_path("robot.glb")))
    robot.local_scale *= 0.66
    robot.position = (-1.3, 0, 0)
    animator = robot.get_components(Animator)[0]
    animator.add_clip(retarget(clip, actor, robot, BONES, name="Capture"))
    animator.play("Capture")
    robot.add_component(Wave(animator))
    robot.add_component(KeepInView(next(node for node in robot.walk() if node.name == "Hips")))
    return scene


if __name__ == "__main__":
    run(build())
