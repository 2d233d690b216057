"""Drive a cube with translate, rotate, look_at and rotate_around."""

from engine import Behaviour, Bouncer, Fog, Label, Mover, Scene, SceneNode, Spinner, Trail, asset_path, run


class ShowAxes(Behaviour):
    """Red is the node's right, green its up, and blue its forward: the way W drives it."""

    def late_update(self, dt: float) -> None:
        self.scene.debug.axes(self.transform, 2)


def build() -> Scene:
    scene = Scene("mover", fog=Fog(20, 60))
    scene.key_help = {"W/S": "drive", "A/D": "turn", "L": "look at the camera", "R": "circle the camera"}
    scene.camera.position = (2, 5, -12)
    scene.camera.look_at((-1.5, 1, 0))
    scene.add(
        SceneNode.plane("Ground", position=(0, -1.5, 0), scale=10, color="#93a88c", texture=asset_path("tiles.png"))
    )

    cube = scene.add(SceneNode.cube("Cube", color="#ff9f43", texture=asset_path("arrow.png")))
    cube.add_component(Mover())
    cube.add_component(ShowAxes())
    cube.add_component(Trail(seconds=3, color="#ff9f43", width=3))
    cube.add_component(Label("Mover", (0, 2.6, 0)))

    capsule = scene.add(SceneNode.capsule("Capsule", position=(-6, 1, -3), color="#7c6cf0"))
    capsule.add_component(Spinner())
    capsule.add_component(Bouncer())
    capsule.add_component(Label("Spinner and Bouncer", (0, 1.6, 0)))
    return scene


if __name__ == "__main__":
    run(build())
