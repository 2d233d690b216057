"""A small whole game: cross the lava, collect every gem and shoot every sentry before time runs out."""

import math
import random
from collections.abc import Generator
from typing import Any

from engine import (
    Behaviour,
    BoxCollider,
    CharacterController,
    Collider,
    Fog,
    FollowCamera,
    KeyCode,
    Mathf,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Sky,
    Sound,
    SphereCollider,
    Spinner,
    Vector2,
    Vector3,
    asset_path,
    layer_mask,
    primitives,
    run,
    tween,
)

WORLD, PLAYER, ENEMY = 0, 1, 2  # layers
START = Vector3(0, 1, -14)
GEMS = [(0, -8), (-11, -11), (11, -3), (-11, 19), (11, 19), (0, 27)]
SENTRIES = [(-13, -1), (-12, 27), (12, 27)]
PILLARS = [(-6, -3), (7, -10), (-6, 23), (6, 23)]
TIME_LIMIT, ARMOUR = 120, 5

SHOT, PICKUP = Sound.tone(700, 0.1, slide_to=250), Sound.tone(700, 0.2, slide_to=1500)
BLAST = Sound.tone(160, 0.35, slide_to=40)


class Game(Behaviour):
    """Keeps the score, and decides when it is won or lost."""

    def __init__(self) -> None:
        self.score, self.armour, self.gems, self.sentries = 0, ARMOUR, len(GEMS), len(SENTRIES)
        self.state = "playing"
        self.dice = random.Random(1)

    def start(self) -> None:
        hud = self.scene.hud
        self.status, self.goals = hud.add(anchor="top-left"), hud.add(anchor="top-right")
        self.banner = hud.add(anchor="center", offset=(0, 110), color="#ffd24a", size=52)

    def late_update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.R) or self.input.get_key_down(KeyCode.GAMEPAD_START):
            self.scene.switch_to(build())
        if self.state != "playing":
            return
        clock, seconds_left = self.scene.clock, max(math.ceil(TIME_LIMIT - self.scene.time), 0)
        if self.input.get_key_down(KeyCode.P):
            clock.paused = not clock.paused
        self.banner.text = "Paused" if clock.paused else ""

        if self.gems == self.sentries == 0:
            self.state, self.score = "won", self.score + 10 * seconds_left + 100 * self.armour
            self.banner.text = f"You win! Score {self.score}\nR to play again"
        elif self.armour <= 0 or seconds_left == 0:
            self.state = "lost"
            self.banner.text = f"{'Wrecked' if self.armour <= 0 else 'Out of time'}\nR to try again"
        self.status.text = f"Score {self.score}\nArmour {max(self.armour, 0)}\nTime {seconds_left}"
        self.goals.text = f"Gems left {self.gems}\nSentries left {self.sentries}"

    def burst(self, position: Vector3, color: str, count: int = 14) -> None:
        """Sparks that fly out, shrink and are gone."""
        for _ in range(count):
            spark = self.scene.add(SceneNode.cube("Spark", position=position, scale=0.3, color=color, unlit=True))
            away = Vector3([self.dice.gauss(0, 1.1) for _ in range(3)])
            tween(spark, 0.5, position=position + away, scale=0, ease="out_quad", on_done=spark.destroy)


class Shell(Behaviour):
    """Casts a ray over each frame's flight, so that it cannot skip through anything."""

    def __init__(self, game: Game, speed: float, victims: int) -> None:
        self.game, self.speed, self.mask = game, speed, layer_mask(WORLD, victims)

    def update(self, dt: float) -> None:
        shell = self.transform
        hit = self.scene.raycast(shell.position, shell.forward, self.speed * dt, self.mask, triggers=False)
        shell.translate(0, 0, self.speed * dt)
        if hit:
            self.game.burst(hit.point, "#ffb238", 5)
            victim = hit.node.get_component(Fighter)
            if victim and self.game.state == "playing":
                victim.take_hit()
            shell.destroy()


class Fighter(Behaviour):
    """Something with a turret."""

    def __init__(self, game: Game, turret: SceneNode) -> None:
        self.game, self.turret = game, turret

    def fire(self, speed: float, victims: int, color: str) -> None:
        muzzle = self.turret.transform_point(0, 0, 0.6)
        shell = SceneNode.sphere(
            "Shell", position=muzzle, rotation=self.turret.rotation, scale=0.35, color=color, unlit=True
        )
        shell.add_component(Shell(self.game, speed, victims))
        self.scene.add(shell).destroy(delay=3)
        self.scene.play_sound(SHOT, 0.4)

    def turn_turret(self, point: Vector3, max_degrees: float) -> None:
        wanted = Quaternion.look_rotation((point - self.turret.position).replace(y=0))
        self.turret.rotation = Quaternion.rotate_towards(self.turret.rotation, wanted, max_degrees)

    def take_hit(self) -> None:
        self.scene.play_sound(BLAST)
        self.turret.local_scale = 1.4
        tween(self.turret, 0.25, scale=1, ease="out_back")


class Player(Fighter):
    def start(self) -> None:
        self.body = self.node.add_component(CharacterController(radius=0.9, height=1.8))
        self.fall_speed = self.loaded_at = 0.0
        self.aims_by_mouse = False

    def update(self, dt: float) -> None:
        if self.game.state == "playing" and dt > 0:
            self.drive(dt)
            self.aim(dt)

    def drive(self, dt: float) -> None:
        self.transform.rotate(0, self.input.get_axis("Horizontal") * 130 * dt, 0)
        self.fall_speed = (0 if self.body.is_grounded else self.fall_speed) + 25 * dt
        ahead = self.transform.forward * self.input.get_axis("Vertical") * 8
        self.body.move((ahead + Vector3.down * self.fall_speed) * dt)

    def aim(self, dt: float) -> None:
        input = self.input
        turn = input.get_key(KeyCode.E) - input.get_key(KeyCode.Q) + input.get_axis("Look X")
        self.aims_by_mouse = not turn and (self.aims_by_mouse or input.mouse_delta != Vector2.zero)
        self.turret.rotate(0, turn * 150 * dt, 0)
        if self.aims_by_mouse:
            ray = self.scene.camera.screen_point_to_ray(input.mouse_position)
            hit = self.scene.raycast(ray, layer_mask=~layer_mask(PLAYER))
            self.turn_turret(hit.point if hit else ray.get_point(100), 400 * dt)

        firing = any(input.get_key(key) for key in (KeyCode.SPACE, KeyCode.MOUSE0, KeyCode.GAMEPAD_A))
        if firing and self.scene.time >= self.loaded_at:
            self.loaded_at = self.scene.time + 0.3
            self.fire(35, ENEMY, "#fff3a0")

    def take_hit(self) -> None:
        super().take_hit()
        self.game.armour -= 1

    def on_trigger_enter(self, other: Collider) -> None:
        if other.node.tag == "gem":
            self.game.gems -= 1
            self.game.score += 100
            self.game.burst(other.node.position, "#5ff2d0")
            self.scene.play_sound(PICKUP)
            other.node.destroy()
        elif other.node.tag == "lava":
            self.game.burst(self.transform.position, "#ff7a2f", 24)
            self.transform.set_position_and_rotation(START, Quaternion.identity)
            self.take_hit()


class Sentry(Fighter):
    """Tracks the player, and fires when it has a clear view."""

    def __init__(self, game: Game, turret: SceneNode, player: SceneNode) -> None:
        super().__init__(game, turret)
        self.player, self.health = player, 3

    def sees_player(self) -> bool:
        eye = self.turret.position
        hit = self.scene.raycast(eye, self.player.position - eye, 15, layer_mask(WORLD, PLAYER), triggers=False)
        return hit is not None and hit.node is self.player

    def start(self) -> Generator[Any, None, None]:
        while True:
            yield self.sees_player
            yield 1.6
            if self.game.state == "playing" and self.sees_player():
                self.fire(11, PLAYER, "#ff5a4d")

    def update(self, dt: float) -> None:
        self.turn_turret(self.player.position, 90 * dt)

    def take_hit(self) -> None:
        super().take_hit()
        self.health -= 1
        if self.health == 0:
            self.game.sentries -= 1
            self.game.score += 250
            self.game.burst(self.turret.position, "#ff5a4d", 24)
            self.node.destroy()


class Ferry(Behaviour):
    """Crosses the lava, and waits at each bank. Whatever stands on it is carried along."""

    def __init__(self, head_start: float) -> None:
        self.head_start = head_start

    def update(self, dt: float) -> None:
        progress = Mathf.ping_pong(self.scene.time + self.head_start, 4) / 2.4 - 1 / 3
        self.transform.position = self.transform.position.replace(z=Mathf.smooth_step(5.5, 12.5, progress))


def block(scene: Scene, name: str, position: tuple[float, ...], size: tuple[float, ...], color: str) -> SceneNode:
    node = scene.add(SceneNode.cube(name, position=position, scale=size, color=color))
    node.add_component(BoxCollider())
    return node


def add_turret(owner: SceneNode, color: str) -> SceneNode:
    turret = SceneNode("Turret", parent=owner, position=(0, 0.3, 0))
    SceneNode.sphere("Dome", parent=turret, scale=(1.1, 0.9, 1.1), color=color)
    lengthwise = Quaternion.euler(90, 0, 0)
    SceneNode.cylinder(
        "Barrel", parent=turret, position=(0, 0.05, 0.9), rotation=lengthwise, scale=(0.22, 0.6, 0.22), color="#2f3542"
    )
    return turret


def build_arena(scene: Scene) -> None:
    for z, depth in ((-7.5, 21), (23, 16)):
        bank = block(scene, "Bank", (0, -1.5, z), (32, 3, depth), "#7d93a8")
        bank.renderer.material.texture, bank.renderer.cast_shadows = asset_path("tiles.png"), False
    for x in (-16.5, 16.5):
        block(scene, "Wall", (x, -0.7, 6.5), (1, 4.6, 51), "#566074")
    for z in (-18.5, 31.5):
        block(scene, "Wall", (0, -0.7, z), (32, 4.6, 1), "#566074")
    for x, z in PILLARS:
        block(scene, "Pillar", (x, 1.5, z), (2, 3, 2), "#b4bccb")
    for x, head_start in ((-8, 4), (0, 0), (8, 2)):
        ferry = block(scene, "Ferry", (x, -0.3, 5.5), (4.5, 0.6, 5), "#f2c14e")
        ferry.renderer.material.texture = asset_path("arrow.png")
        ferry.add_component(Ferry(head_start))

    lava = SceneNode.cube("Lava", position=(0, -2.2, 9), scale=(32, 1, 12), tag="lava", unlit=True)
    lava.renderer.material = lava.renderer.material.replace(color="#ff9a6b", texture=asset_path("sun.png"))
    scene.add(lava).add_component(BoxCollider(is_trigger=True))
    for x in (-9, 9):
        scene.add(PointLight("Glow", position=(x, 0.8, 9), color="#ff6a2b", intensity=2.5, range=14))


def build() -> Scene:
    scene = Scene("game", background=Sky("#27335c", "#e0b398", "#4a4458"), fog=Fog(35, 110))
    scene.key_help = {"WASD": "drive", "Mouse or Q/E": "aim", "Click or Space": "fire", "P": "pause", "R": "restart"}
    game = scene.add(SceneNode("Game")).add_component(Game())
    build_arena(scene)

    player = scene.add(SceneNode("Player", position=START, layer=PLAYER))
    SceneNode.cube("Hull", parent=player, position=(0, -0.3, 0), scale=(1.3, 0.6, 1.9), color="#3f8efc")
    for x in (-0.75, 0.75):
        SceneNode.cube("Track", parent=player, position=(x, -0.62, 0), scale=(0.4, 0.56, 2.05), color="#2f3542")
    player.add_component(Player(game, add_turret(player, "#9cc7ff")))
    scene.camera.add_component(FollowCamera(player, (0, 7, -9), look_offset=(0, 0, 5)))

    gem = SceneNode("Gem", tag="gem")  # a prefab: it is in no scene, and only its clones are
    gem.add_component(SphereCollider(0.7, is_trigger=True))
    gem.add_component(Spinner(axis=(0, 1, 0), speed=120))
    SceneNode.cube("Crystal", parent=gem, rotation=Quaternion.euler(35, 0, 45), scale=0.7, color="#2fe6b8")
    for x, z in GEMS:
        scene.add(gem.clone(position=(x, 1, z)))

    for x, z in SENTRIES:
        sentry = scene.add(SceneNode("Sentry", position=(x, 0.9, z), layer=ENEMY))
        SceneNode.from_mesh(
            primitives.cone(), "Base", parent=sentry, position=(0, -0.2, 0), scale=(2, 1.4, 2), color="#7a2e3a"
        )
        sentry.add_component(SphereCollider(1.1))
        sentry.add_component(Sentry(game, add_turret(sentry, "#ff5a4d"), player))
    return scene


if __name__ == "__main__":
    run(build())
