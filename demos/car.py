"""A car whose wheels spin as it drives: children follow their parent."""

from engine import Bouncer, Fog, Quaternion, Scene, SceneNode, Spinner, asset_path, run

WHEELS = [(-1, -0.5, -1), (1, -0.5, -1), (-1, -0.5, 1), (1, -0.5, 1)]


def build() -> Scene:
    scene = Scene("car", fog=Fog(15, 48))
    scene.camera.position = (3, 2, -7)
    scene.camera.look_at((0, -0.4, 0))
    scene.add(
        SceneNode.plane("Ground", position=(0, -1.5, 0), scale=10, color="#93a88c", texture=asset_path("tiles.png"))
    )

    # Only the car moves. It is an empty node, so the body's uneven scale does not reach the wheels.
    car = SceneNode("SimpleCar")
    car.add_component(Bouncer(speed=5, distance=3, direction=(1, 0, 0)))
    SceneNode.cube("Body", parent=car, scale=(3, 1, 2), color="#e5483b")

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
        wheel.add_component(Spinner(axis=(0, 1, 0), speed=100))

    scene.add(car)
    return scene


if __name__ == "__main__":
    run(build())
