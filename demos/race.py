"""Race two cars round a hilly circuit, in split screen. A script drives the blue one until its player does."""

import math

import numpy as np

from engine import (
    Behaviour,
    BoxCollider,
    Camera,
    CapsuleCollider,
    Color,
    DirectionalLight,
    Fog,
    FollowCamera,
    KeyCode,
    Material,
    Mathf,
    Mesh,
    MeshCollider,
    MeshRenderer,
    PhysicsMaterial,
    Quaternion,
    RenderTexture,
    Rigidbody,
    Scene,
    SceneNode,
    Sky,
    Spline,
    Vector3,
    Wheel,
    layer_mask,
    perlin_noise,
    run,
)

LAPS, COUNTDOWN, MAP_LAYER = 2, 3, 8
HALF_WIDTH, STRAY_LIMIT = 5.0, 14.0  # in metres from the centre line
CORNERS = [(-62, -20), (-60, 25), (-42, 58), (-12, 56), (8, 30), (40, 42), (66, 20), (58, -22), (20, -34), (-8, -60)]
TRACK = Spline([(x, 0, z) for x, z in [*CORNERS, (-48, -56)]], closed=True)  # seen from above


def height(x: float, z: float) -> float:
    """Rolling hills, in a bowl."""
    rim = max(math.hypot(x, z) - 88, 0)
    return 3.5 * math.sin(x / 21 + 1) + 3 * math.cos(z / 17 - 1.6) + rim * (0.4 + 0.15 * math.sin(x / 13 + z / 19))


def on_track(distance: float, right: float = 0, up: float = 0) -> Vector3:
    """A point some way round the lap, to the right of the centre line, and above the ground."""
    x, _, z = TRACK.point_at(distance) + Vector3.cross(Vector3.up, TRACK.tangent_at(distance)) * right
    return Vector3(x, height(x, z) + up, z)


def locate(point: Vector3) -> tuple[float, float]:
    """How far round the lap a point is, and how far from the centre line."""
    distance = TRACK.distance_along(point.replace(y=0))
    return distance, Vector3.distance(point.replace(y=0), TRACK.point_at(distance))


class Car(Behaviour):
    """Turns a pedal and a steering wheel into torques and angles, and counts laps."""

    def __init__(self, race: "Race", player: int, wheels: list[Wheel], body: Rigidbody) -> None:
        self.race, self.player, self.wheels, self.body = race, player, wheels, body
        self.is_scripted, self.lane = player == 1, 4.0 * player - 2
        self.progress = -6.0  # in metres past the line, over all laps
        self.lap_ends: list[float] = []
        self.steering = self.stuck_for = 0.0

    @property
    def speed(self) -> float:
        return Vector3.dot(self.body.velocity, self.node.forward)

    @property
    def has_finished(self) -> bool:
        return len(self.lap_ends) == LAPS

    def start(self) -> None:
        self.put_on_track()

    def put_on_track(self) -> None:
        self.node.position = on_track(self.progress, self.lane, 1.1)
        self.node.look_at(on_track(self.progress + 2, self.lane, 1.1))
        self.body.velocity = self.body.angular_velocity = Vector3.zero
        self.stuck_for = 0

    def players_controls(self) -> tuple[float, float]:
        """The pedal and the steering, each from -1 to 1."""
        keys, pad = self.input, self.input.gamepads[self.player]
        pedal = keys.get_axis(f"Pedal {self.player}") + pad.get_axis("Right Trigger") - pad.get_axis("Left Trigger")
        pedal += pad.get_key("gamepad_a") - pad.get_key("gamepad_b")
        steer = keys.get_axis(f"Steer {self.player}") + pad.get_axis("Horizontal")
        return Mathf.clamp(pedal, -1, 1), Mathf.clamp(steer, -1, 1)

    def scripts_controls(self) -> tuple[float, float]:
        """Aims at a point further on, and slows for the bend ahead."""
        aim = self.node.inverse_transform_point(on_track(self.progress + 6 + self.speed * 0.4, self.lane))
        bend = Vector3.angle(TRACK.tangent_at(self.progress + 4), TRACK.tangent_at(self.progress + 28))
        return Mathf.clamp((max(24 - bend * 0.16, 12) - self.speed) / 2, -1, 1), Mathf.clamp(aim.x / 2, -1, 1)

    def fixed_update(self, dt: float) -> None:
        pedal, steer = self.players_controls()
        self.is_scripted = self.is_scripted and not (pedal or steer)
        if self.is_scripted or self.has_finished:
            pedal, steer = self.scripts_controls()
        speed = self.speed
        is_braking = self.race.time < 0 or pedal * speed < -0.5  # once it has stopped, the same pedal reverses
        self.steering = Mathf.move_towards(self.steering, steer, 6 * dt)
        for wheel in self.wheels:
            wheel.motor_torque = 0 if is_braking else pedal * 560
            wheel.brake_torque = 900 * (1 if self.race.time < 0 else abs(pedal)) if is_braking else 0
        for wheel in self.wheels[:2]:
            wheel.steer_angle = self.steering * 32 / (1 + (speed / 11) ** 2)  # gentler at speed

        distance, off_centre = locate(self.node.position)
        self.body.linear_damping = 0.2 if off_centre < HALF_WIDTH + 1 else 0.6  # grass is slow
        if off_centre < STRAY_LIMIT:
            self.progress += math.remainder(distance - self.progress, TRACK.length)
        if self.progress >= (len(self.lap_ends) + 1) * TRACK.length and not self.has_finished:
            self.lap_ends.append(self.race.time)
        self.stuck_for = self.stuck_for + dt if pedal and abs(speed) < 1 and self.race.time > 0 else 0
        if off_centre >= STRAY_LIMIT or self.stuck_for > 2:  # so there are no short cuts
            self.put_on_track()


class BlobShadow(Behaviour):
    """A dark patch under a car. True shadows for each view would halve the frame rate with no GPU."""

    def __init__(self, car: SceneNode) -> None:
        self.car = car

    def late_update(self, dt: float) -> None:
        if hit := self.scene.raycast(self.car.position, Vector3.down):
            self.node.position = hit.point + hit.normal * 0.08
            self.node.rotation = Quaternion.from_to_rotation(self.car.up, hit.normal) * self.car.rotation


class Dashboard(Behaviour):
    """A player's place, lap times and speed."""

    def __init__(self, car: Car) -> None:
        self.car = car

    def awake(self) -> None:
        panel = self.scene.hud.panel(anchor="top-right" if self.car.player else "top-left", spacing=2)
        self.lap, self.times, self.speed = panel.text(size=30), panel.text(size=22), panel.text(size=22)

    def late_update(self, dt: float) -> None:
        car, race = self.car, self.car.race
        ends = [0, *car.lap_ends] + ([] if car.has_finished else [max(race.time, 0)])
        self.lap.text = f"{'1st' if race.leader is car else '2nd'}   Lap {len(ends) - 1}/{LAPS}"
        self.times.text = "   ".join(f"{seconds:.1f} s" for seconds in np.diff(ends))
        self.speed.text = f"{abs(car.speed) * 3.6:.0f} km/h"


class Race(Behaviour):
    """The countdown, and the menu at the end."""

    def __init__(self) -> None:
        self.cars: list[Car] = []

    def awake(self) -> None:
        self.banner = self.scene.hud.text(anchor="center", offset=(0, 60), size=110, color="#ffe066")
        self.menu = self.scene.hud.panel(anchor="center", navigable=True)
        self.result = self.menu.text(size=36)
        self.menu.button("Race again", lambda: self.scene.switch_to(build()))
        self.menu.button("Quit", self.scene.quit, color="#454c61")
        self.menu.visible = False

    @property
    def time(self) -> float:
        return self.scene.time - COUNTDOWN

    @property
    def leader(self) -> Car:
        return min(self.cars, key=lambda car: (car.lap_ends[-1] if car.has_finished else math.inf, -car.progress))

    def update(self, dt: float) -> None:
        self.banner.text = str(math.ceil(-self.time)) if self.time < 0 else "Go!" if self.time < 1 else ""
        if self.input.get_key_down(KeyCode.R):
            self.scene.switch_to(build())
        if not self.menu.visible and all(car.has_finished or car.is_scripted for car in self.cars):
            self.result.text = f"{self.leader.node.name} wins in {self.leader.lap_ends[-1]:.2f} s"
            self.menu.visible = True


def add_car(scene: Scene, race: Race, name: str, color: str) -> None:
    player, node = len(race.cars), scene.add(SceneNode(name))
    node.add_component(BoxCollider(size=(2, 0.5, 3.8))).material = PhysicsMaterial(friction=0.1)
    body = node.add_component(Rigidbody(mass=900))
    body.center_of_mass = (0, -0.2, 0.1)
    for position, size, paint in [
        ((0, 0, 0), (1.4, 0.4, 3.7), color),
        ((0, 0.38, -0.2), (1.15, 0.36, 1.5), "#1d2a3a"),
        ((0, 0.58, -0.25), (1.2, 0.06, 1.3), color),
        ((0, 0.01, 0), (0.3, 0.4, 3.72), "white"),
        ((0, 0.5, -1.7), (1.8, 0.06, 0.4), "white"),
        *(((x, 0.33, -1.7), (0.06, 0.3, 0.25), "#22252b") for x in (-0.5, 0.5)),
        *(((x, 0.05, -1.85), (0.3, 0.12, 0.04), "#ffd9a0") for x in (-0.48, 0.48)),
    ]:
        SceneNode.cube(parent=node, position=position, scale=size, color=paint)

    wheels = []
    for x, z in (-0.92, 1.25), (0.92, 1.25), (-0.92, -1.2), (0.92, -1.2):
        hub = SceneNode("Wheel", parent=node, position=(x, -0.22, z))
        SceneNode.cylinder(parent=hub, rotation=(0, 0, 90), scale=(0.8, 0.17, 0.8), color="#22252b")
        for spoke in (0.36, 0.56, 0.12), (0.36, 0.12, 0.56):
            SceneNode.cube(parent=hub, scale=spoke, color="#e8e8e8")
        wheels.append(hub.add_component(Wheel(radius=0.4, grip=1.7 if z > 0 else 2)))  # so that the tail stays put
    car = node.add_component(Car(race, player, wheels, body))
    race.cars.append(car)
    SceneNode.sphere(parent=node, position=(0, 9 - player, 0), scale=13, color=color, unlit=True, layer=MAP_LAYER)

    fade = np.minimum(np.sin(np.linspace(0, math.pi, 16)) * 2, 1)
    blob = Material(texture=np.outer(fade, fade)[..., None] * (0, 0, 0, 0.6), alpha_mode="blend", unlit=True)
    scene.add(SceneNode.plane("Shadow", scale=(0.28, 1, 0.46), material=blob)).add_component(BlobShadow(node))

    camera = scene.add(Camera(f"{name} view", rect=(player * 0.501, 0, 0.499, 1), culling_mask=~layer_mask(MAP_LAYER)))
    camera.add_component(FollowCamera(node, (0, 3, -6.5), look_offset=(0, 0.9, 3), smoothing=9))
    node.add_component(Dashboard(car))


def sheet(
    scene: Scene, name: str, rows: list[list[Vector3]], material: Material, colors: list[Color] | None = None
) -> SceneNode:
    """A surface through rows of points. A texture repeats once for each row, and stretches once across them."""
    count, across = len(rows), len(rows[0])
    first = np.arange(count * across).reshape(count, across)[:-1, :-1].reshape(-1, 1)
    triangles = (first + np.array([0, across, 1, 1, across, across + 1])).reshape(-1, 3)
    uvs = [(column / (across - 1), row) for row in range(count) for column in range(across)]
    node = scene.add(SceneNode(name))
    mesh = Mesh([point for row in rows for point in row], triangles, uvs=uvs, colors=colors)
    node.add_component(MeshRenderer(mesh, material, cast_shadows=False))
    return node


def build_circuit(scene: Scene) -> None:
    grid = [-140, -125, -110, *range(-96, 97, 6), 110, 125, 140]
    hills = [[Vector3(x, height(x, z), z) for x in grid] for z in grid]
    greens = [Color.lerp("#082a06", "#408420", perlin_noise(x / 11, z / 11)) for z in grid for x in grid]
    sheet(scene, "Grass", hills, Material("white", shine=0), greens).add_component(MeshCollider())

    paint = np.full((32, 128, 3), (0.31, 0.33, 0.37))  # one stretch of road, with its lines and kerbs
    paint[:16, 63:65] = paint[:, :9] = paint[:, -9:] = 0.94
    paint[:16, :7] = paint[:16, -7:] = (0.85, 0.25, 0.18)
    stations = np.linspace(0, TRACK.length, 161)
    road = [[on_track(at, side * HALF_WIDTH, 0.14) for side in (-1, 0, 1)] for at in stations]
    sheet(scene, "Road", road, Material(texture=paint, shine=0)).add_component(MeshCollider())
    sheet(scene, "Map", road, Material("white", unlit=True)).layer = MAP_LAYER

    chequers = np.indices((4, 20)).sum(axis=0).repeat(8, axis=0).repeat(8, axis=1) % 2 * 0.9 + 0.05
    flag = Material(texture=np.dstack([chequers] * 3), shine=0)
    sheet(scene, "Line", [[on_track(at, side * HALF_WIDTH, 0.17) for side in (-1, 0, 1)] for at in (-1, 1)], flag)
    gantry = scene.add(
        SceneNode("Gantry", position=on_track(0), rotation=Quaternion.look_rotation(TRACK.tangent_at(0)))
    )
    SceneNode.cube(parent=gantry, position=(0, 6, 0), scale=(13, 1.8, 0.3), material=flag)
    for x in (-6.7, 6.7):
        SceneNode.cube(parent=gantry, position=(x, 3, 0), scale=(0.4, 8, 0.4)).add_component(BoxCollider())

    for _ in range(150):
        x, z = scene.random.inside_unit_circle() * 105
        if locate(Vector3(x, 0, z))[1] > 10:
            size, green = scene.random.uniform(0.8, 1.5), scene.random.choice(["#2c6b3c", "#387a3e", "#245a3a"])
            tree = scene.add(SceneNode("Tree", position=(x, height(x, z), z), scale=size))
            tree.add_component(CapsuleCollider(radius=0.4, height=6))
            SceneNode.cube(parent=tree, scale=(0.5, 3.2, 0.5), color="#6b4a32")
            SceneNode.cone(parent=tree, position=(0, 4.2, 0), scale=(3.6, 5.5, 3.6), color=green)


def add_minimap(scene: Scene) -> None:
    """Its camera sees one layer: a plain copy of the road, a dot over each car, and a backdrop."""
    scene.add(SceneNode.plane(position=(0, -15, 0), scale=17, color="#1c2f26", unlit=True, layer=MAP_LAYER))
    picture = RenderTexture(160, 160)
    above = scene.add(Camera("Map view", position=(0, 30, 0), rotation=(90, 0, 0), target=picture))
    above.orthographic, above.orthographic_size, above.culling_mask = True, 82, layer_mask(MAP_LAYER)
    scene.hud.image(picture, anchor="top", width=150)


def build() -> Scene:
    scene = Scene("race", background=Sky("#3f7fd0", "#d5e6f2", "#62a04a"), fog=Fog(120, 260))
    scene.key_help = {"WASD": "red car", "Arrows": "blue car", "R": "restart"}
    for player, (back, on, left, right) in enumerate(["swad", ("down", "up", "left", "right")]):
        scene.input.define_axis(f"Pedal {player}", back, on)
        scene.input.define_axis(f"Steer {player}", left, right)
    scene.add(DirectionalLight(rotation=(50, 40, 0), shadows=False))
    build_circuit(scene)

    race = scene.add(SceneNode("Race")).add_component(Race())
    add_car(scene, race, "Red", "#e8412f")
    add_car(scene, race, "Blue", "#2f86e8")
    add_minimap(scene)
    return scene


if __name__ == "__main__":
    run(build())
