"""Hull, turret and barrel: aiming through a hierarchy, and finding the muzzle in the world."""

import math

from engine import Behaviour, Fog, KeyCode, Label, Orbit, Quaternion, Scene, SceneNode, Trail, Vector3, asset_path, run

MUZZLE = Vector3(0, 0, 3)  # in the barrel's space


class Drive(Behaviour):
    def update(self, dt: float) -> None:
        self.transform.rotate(0, self.input.get_axis("Horizontal") * 70 * dt, 0)
        self.transform.translate(0, 0, self.input.get_axis("Vertical") * 5 * dt)


class Aim(Behaviour):
    """The turret turns only about its Y, and the barrel only about its X, each at a limited speed."""

    def __init__(self, turret: SceneNode, barrel: SceneNode, target: SceneNode) -> None:
        self.turret, self.barrel, self.target = turret, barrel, target

    def update(self, dt: float) -> None:
        # In the hull's space the turret's problem is flat, wherever the hull is heading.
        seen = self.transform.inverse_transform_point(self.target.position) - self.turret.local_position
        heading = Quaternion.look_rotation(seen.replace(y=0))
        self.turret.local_rotation = Quaternion.rotate_towards(self.turret.local_rotation, heading, 80 * dt)

        seen = self.turret.inverse_transform_point(self.target.position) - self.barrel.local_position
        rise = math.degrees(math.atan2(seen.y, math.hypot(seen.x, seen.z)))
        elevation = Quaternion.euler(-rise, 0, 0)
        self.barrel.local_rotation = Quaternion.rotate_towards(self.barrel.local_rotation, elevation, 40 * dt)


class Fly(Behaviour):
    def update(self, dt: float) -> None:
        self.transform.translate(0, 0, 16 * dt)


class Gun(Behaviour):
    """Fires on Space, and once a second by itself."""

    due = 0.8

    def late_update(self, dt: float) -> None:
        self.scene.debug.axes(self.transform, 1.6)
        if self.input.get_key_down(KeyCode.SPACE) or self.scene.time >= self.due:
            self.due = self.scene.time + 1
            muzzle, aim = self.transform.transform_point(MUZZLE), self.transform.rotation
            # The shell has no parent, so it does not swing when the tank does.
            shell = SceneNode.sphere("Shell", position=muzzle, rotation=aim, scale=0.35, color="#ffb238", unlit=True)
            shell.add_component(Fly())
            shell.add_component(Trail(0.3, "#ffb238", width=4))
            self.scene.add(shell).destroy(delay=1.5)


def build() -> Scene:
    scene = Scene("tank", fog=Fog(20, 60))
    scene.key_help = {"W/S": "drive", "A/D": "turn", "Space": "fire"}
    scene.camera.field_of_view = 50
    scene.camera.position = (5, 7, -13)
    scene.camera.look_at((0, 1.2, 0))
    scene.add(SceneNode.plane("Ground", scale=10, color="#cdbb92", texture=asset_path("tiles.png")))

    target = scene.add(SceneNode.sphere("Target", position=(-5, 3.5, 5), color="#e5483b"))
    target.add_component(Orbit(scene.add(SceneNode("Circuit", position=(0, 3.5, 0))), speed=20))
    target.add_component(Label("target", (0, 1.1, 0)))

    # The three joints are empty and unscaled. The shapes hang on them.
    hull = SceneNode("Hull", position=(0, 0.7, 0), rotation=Quaternion.euler(0, 35, 0))
    turret = SceneNode("Turret", parent=hull, position=(0, 0.7, -0.2))
    barrel = SceneNode("Barrel", parent=turret, position=(0, 0.1, 0.4))
    SceneNode.cube("Armour", parent=hull, scale=(2.2, 0.8, 3.6), color="#5f8248")
    for x in (-1.3, 1.3):
        SceneNode.cube("Track", parent=hull, position=(x, -0.3, 0), scale=(0.6, 0.8, 3.9), color="#33383a")
    SceneNode.cylinder("Dome", parent=turret, scale=(1.7, 0.35, 1.7), color="#7da35f")
    lengthwise = Quaternion.euler(90, 0, 0)
    SceneNode.cylinder(
        "Tube", parent=barrel, position=MUZZLE / 2, rotation=lengthwise, scale=(0.28, 1.5, 0.28), color="#46603a"
    )
    SceneNode("Muzzle", parent=barrel, position=MUZZLE).add_component(Label("muzzle", (0, 0.6, 0)))

    hull.add_component(Drive())
    hull.add_component(Aim(turret, barrel, target))
    barrel.add_component(Gun())
    scene.add(hull)
    return scene


if __name__ == "__main__":
    run(build())
