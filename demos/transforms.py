"""Why order matters: the same steps in another order give another result."""

from collections.abc import Callable

from engine import Behaviour, Label, Mathf, Matrix4x4, Quaternion, Scene, SceneNode, Sky, Vector3, asset_path, run

T = Matrix4x4.translate((1.5, 0, 0))
R = Matrix4x4.rotate(Quaternion.angle_axis(45, Vector3.forward))
S = Matrix4x4.scale(0.2)

X = Quaternion.angle_axis(30, Vector3.right)
Y = Quaternion.angle_axis(60, Vector3.up)
Z = Quaternion.angle_axis(45, Vector3.forward)


def blend_euler(t: float) -> Quaternion:
    """Both ends are the same orientation, so all of the swing comes from blending the angles."""
    return Quaternion.euler(Vector3.lerp((0, 180, 0), (180, 0, 180), t))


def blend_slerp(t: float) -> Quaternion:
    return Quaternion.slerp(Quaternion.angle_axis(180, (0, 1, 0)), Quaternion.angle_axis(180, (1, 0, 1)), t)


class Blend(Behaviour):
    def __init__(self, rotation_at: Callable[[float], Quaternion]) -> None:
        self.rotation_at = rotation_at

    def update(self, dt: float) -> None:
        self.transform.local_rotation = self.rotation_at(Mathf.ping_pong(self.scene.time / 3, 1))


class ShowAxes(Behaviour):
    def late_update(self, dt: float) -> None:
        self.scene.debug.axes(self.transform, 1.1)


def build() -> Scene:
    scene = Scene("transforms", background=Sky("#1b2333", "#39465e", "#1b2333"), ambient="#a0a6b4")
    scene.camera.field_of_view = 25
    scene.camera.position = (3, 4, -18)
    scene.camera.look_at((0, -0.2, 0))

    def exhibit(
        name: str, color: str, x: float, y: float, caption: str, m: Matrix4x4 = Matrix4x4.identity
    ) -> SceneNode:
        """A cube posed by a matrix, on a stand whose axes show where it started."""
        stand = scene.add(SceneNode(f"{name}Stand", position=(x, y, 0)))
        stand.add_component(Label(caption, (0, -1.3, 0), color=color, size=19))
        stand.add_component(ShowAxes())
        position, rotation, scale = m.decompose()
        texture = asset_path("arrow.png")
        return SceneNode.cube(
            name, parent=stand, position=position, rotation=rotation, scale=scale, color=color, texture=texture
        )

    # A product acts from the right: the step written last is taken first.
    exhibit("White", "white", -4.5, 1.9, "untouched")
    exhibit("Red", "#ff6b61", -0.6, 1.9, "translate, rotate, scale\nS * R * T", S * R * T)
    exhibit("Blue", "#6ba6ff", 3.3, 1.9, "scale, rotate, translate\nT * R * S", T * R * S)
    exhibit("Green", "#6fdc72", -4.8, -1.7, "Z, then X, then Y", Matrix4x4.rotate(Y * X * Z))
    exhibit("Cyan", "#5ee0e6", -1.6, -1.7, "Y, then X, then Z", Matrix4x4.rotate(Z * X * Y))
    exhibit("Yellow", "#ffe05c", 1.6, -1.7, "Euler blend from a\npose to the same pose").add_component(
        Blend(blend_euler)
    )
    exhibit("Magenta", "#f77ff0", 4.8, -1.7, "slerp between\ntwo half turns").add_component(Blend(blend_slerp))
    return scene


if __name__ == "__main__":
    run(build())
