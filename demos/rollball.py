"""Roll a ball past crates, through a gate and up a ramp, and collect every coin."""

from engine import (
    AudioSource,
    Behaviour,
    BoxCollider,
    Collider,
    Collision,
    FollowCamera,
    HingeJoint,
    KeyCode,
    ParticleSystem,
    PhysicsMaterial,
    Quaternion,
    Rigidbody,
    Scene,
    SceneNode,
    Sky,
    Sound,
    SphereCollider,
    Spinner,
    Vector3,
    VectorLike,
    asset_path,
    run,
)

START = Vector3(0, 0.5, -7)
COINS = [(-5, 0, -4), (5, 0, -4), (0, 0, 0), (0, 0, 7), (-5, 1, 12.5), (-5, 2, 18), (5, 2, 18), (5, 1, 12.5)]
CHIME, THUD, HUM = Sound.tone(800, 0.2, slide_to=1600), Sound.tone(110, 0.12, slide_to=60), Sound.tone(70, 1)


class Game(Behaviour):
    """The menu and the score. The scene is paused whenever the menu is up."""

    def __init__(self) -> None:
        self.collected, self.volume = 0, 0.6

    def awake(self) -> None:
        hud = self.scene.hud
        self.progress = hud.bar(0, text=f"0 of {len(COINS)}", anchor="top", color="#e0a526")
        self.menu = hud.panel(anchor="center")
        self.title = self.menu.text("Roll a Ball", size=36)
        self.play = self.menu.button("Play", self.resume)
        self.restart = self.menu.button("Restart", lambda: self.scene.switch_to(build(playing=True)))
        self.menu.slider(self.volume, lambda value: setattr(self, "volume", value), text="Volume")
        self.menu.toggle("Full screen", on_change=lambda on: setattr(self.scene, "fullscreen", on))
        self.quit = self.menu.button("Quit", self.scene.quit, color="#454c61")
        self.restart.visible, self.scene.clock.paused = False, True

    @property
    def won(self) -> bool:
        return self.collected == len(COINS)

    def show_menu(self, title: str) -> None:
        self.title.text, self.play.text, self.play.visible = title, "Resume", not self.won
        self.menu.visible = self.restart.visible = self.scene.clock.paused = True

    def resume(self) -> None:
        self.menu.visible = self.scene.clock.paused = False

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.R):
            self.scene.switch_to(build(playing=True))
        elif not self.won and any(map(self.input.get_key_down, (KeyCode.ESCAPE, KeyCode.P, KeyCode.GAMEPAD_START))):
            if self.menu.visible:
                self.resume()
            else:
                self.show_menu("Paused")

    def collect(self) -> None:
        self.collected += 1
        self.progress.value, self.progress.text = self.collected / len(COINS), f"{self.collected} of {len(COINS)}"
        if self.won:
            title = f"You win! {self.scene.time:.1f} s"
            self.invoke(lambda: self.show_menu(title), 0.7)


class Ball(Behaviour):
    def __init__(self, game: Game, sparks: ParticleSystem) -> None:
        self.game, self.sparks = game, sparks

    def start(self) -> None:
        self.body = self.node.add_component(Rigidbody(mass=2, linear_damping=0.3))
        self.hum = self.node.add_component(AudioSource(HUM, loop=True, volume=0, play_on_awake=True))

    def fixed_update(self, dt: float) -> None:
        wish = Vector3(self.input.get_axis("Horizontal"), 0, self.input.get_axis("Vertical"))
        self.body.add_force(Vector3.clamp_magnitude(wish, 1) * 24)
        if self.node.position.y < -8:
            self.node.position = START
            self.body.velocity = self.body.angular_velocity = Vector3.zero

    def update(self, dt: float) -> None:
        speed = self.body.velocity.magnitude if dt else 0
        self.hum.volume, self.hum.pitch = self.game.volume * min(speed / 40, 0.3), 1 + speed / 10

    def on_collision_enter(self, collision: Collision) -> None:
        blow = abs(Vector3.dot(collision.relative_velocity, collision.normal))
        if blow > 1:
            self.scene.play_sound(THUD, self.game.volume * min(blow / 6, 1))

    def on_trigger_enter(self, other: Collider) -> None:
        if other.node.tag == "coin":
            self.sparks.node.position = other.node.position
            self.sparks.emit(60)
            self.scene.play_sound(CHIME, self.game.volume, pitch=1 + self.game.collected / 12)
            other.node.active = False
            self.game.collect()


class DoorCloser(Behaviour):
    def fixed_update(self, dt: float) -> None:
        if hinge := self.get_component(HingeJoint):
            hinge.motor_speed = -2 * hinge.angle


def block(scene: Scene, name: str, position: VectorLike, size: VectorLike | float, color: str) -> SceneNode:
    node = scene.add(SceneNode.cube(name, position=position, scale=size, color=color))
    node.add_component(BoxCollider())
    return node


def build_course(scene: Scene) -> None:
    floor = block(scene, "Floor", (0, -0.5, 6), (16, 1, 30), "#8fb0c4")
    floor.renderer.material.texture = asset_path("tiles.png")
    block(scene, "Terrace", (0, 1, 18), (16, 2, 6), "#7fb58a")
    for x in (-5, 5):  # each rises 2 in 5
        ramp = block(scene, "Ramp", (x, 1, 12.5), (4, 0.4, 29**0.5), "#a7d3a0")
        ramp.look_at((x, 2, 15))
        ramp.translate(0, -0.2, 0)
    walls: list[tuple[VectorLike, VectorLike]] = [((0, 0.4, -9.25), (17, 0.8, 0.5)), ((0, 1.4, 21.25), (17, 2.8, 0.5))]
    for side in (-1, 1):
        walls += [((side * 8.25, 0.4, 3), (0.5, 0.8, 24)), ((side * 8.25, 1.4, 18), (0.5, 2.8, 6))]
        walls += [((side * 4.85, 0.6, 4), (6.3, 1.2, 0.5))]
    for position, size in walls:
        block(scene, "Wall", position, size, "#566074")

    for side in (-1, 1):  # swinging doors, which a weak motor shuts again
        door = block(scene, "Gate", (side * 0.8, 0.65, 4), (1.5, 1.1, 0.15), "#e2574c")
        door.add_component(Rigidbody(0.6, angular_damping=1))
        door.add_component(HingeJoint(anchor=(side * 0.5, 0, 0), axis=(0, 1, 0), limits=(-100, 100), motor_force=0.6))
        door.add_component(DoorCloser())
    for row in range(3):
        for column in range(3 - row):
            place = (column * 0.85 + row * 0.425 + 2.5, row * 0.8 + 0.4, -1)
            block(scene, "Crate", place, 0.8, "#c98f55").add_component(Rigidbody(0.3))


def build(playing: bool = False) -> Scene:
    scene = Scene("rollball", background=Sky("#3d6fb6", "#cfe3f3", "#5f8fc4"))
    scene.key_help, scene.escape_quits = {"WASD": "roll", "Esc": "menu", "R": "restart"}, False
    game = scene.add(SceneNode("Game")).add_component(Game())
    build_course(scene)

    sparks = ParticleSystem(rate=0, lifetime=0.7, speed=(2, 5), size=(0.3, 0), color=("#fff6c8", "#ff9d1c"))
    sparks.shape, sparks.gravity = "sphere", (0, -6, 0)
    scene.add(SceneNode("Sparks")).add_component(sparks)

    ball = scene.add(SceneNode.sphere("Ball", position=START, color="#ffffff"))
    ball.renderer.material.texture = asset_path("earth.png")
    ball.add_component(SphereCollider()).material = PhysicsMaterial(friction=1, bounciness=0.4)
    ball.add_component(Ball(game, sparks))
    scene.camera.add_component(FollowCamera(ball, (0, 7, -8), look_offset=(0, 0, 4), world_offset=True))

    coin = SceneNode("Coin", tag="coin")
    coin.add_component(SphereCollider(0.5, is_trigger=True))
    coin.add_component(Spinner(axis=(0, 1, 0), speed=150))
    disc = SceneNode.cylinder(parent=coin, rotation=Quaternion.euler(90, 0, 0), scale=(0.8, 0.06, 0.8), color="gold")
    disc.renderer.material.emission = "#6b4a00"
    for place in COINS:
        scene.add(coin.clone(position=Vector3(place) + Vector3.up * 0.6))
    if playing:
        game.resume()
    return scene


if __name__ == "__main__":
    run(build())
