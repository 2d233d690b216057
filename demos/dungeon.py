"""Fight past the guards, find the key and take the crown: an animator's states, path finding, torches and menus."""

import math
from collections.abc import Callable

import numpy as np

from engine import (
    AnimationClip,
    Animator,
    Behaviour,
    BlendSpace,
    BoxCollider,
    CharacterController,
    FollowCamera,
    KeyCode,
    Material,
    NavAgent,
    NavMesh,
    NavObstacle,
    ParticleSystem,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Sound,
    Spinner,
    Texture,
    Track,
    Vector3,
    asset_path,
    layer_mask,
    load_gltf,
    run,
    tween,
)

# Walls (#), pillars (o), braziers (B), torches (t), guards (G), the hero (H), the key (K), the door (D), the crown (C).
PLAN = """
#################
#.t.t.###.t...t.#
#..C..###.G...K.#
#.....Dt..o.B.o.#
#######.#.....G.#
#######.####.####
#t...##..t..G..t#
#H.o.##.###.....#
#.B..G....#.o.o.#
#...o.###...B...#
#################
"""
TILE, REACH = 2.0, 2.1
FIGHTERS = 1  # a layer
SWISH, CLANG = Sound.tone(500, 0.12, slide_to=180), Sound.tone(190, 0.2, slide_to=70)
CHIME = Sound.tone(700, 0.3, slide_to=1500)
ROCK = "#1c1a27"
GOLD = Material("#ffc93c", emission="#805000", shine=0.8)


def places(letters: str) -> list[Vector3]:
    rows = enumerate(PLAN.split())
    return [Vector3(x, 0, -z) * TILE for z, row in rows for x, letter in enumerate(row) if letter in letters]


# The robot's file has a walk. These clips give it the rest of what a fighter does.
HIPS, CHEST = "Robot/Hips", "Robot/Hips/Chest"
ARM, ELBOW = f"{CHEST}/RightArm", f"{CHEST}/RightArm/RightElbow"
BREATH, SWING = [0, 1, 2], [0, 0.22, 0.34, 0.6]
STAND = [
    Track(CHEST, "euler", BREATH, [(0, 0, 0), (5, 0, 0), (0, 0, 0)], "smooth"),
    Track(ELBOW, "euler", BREATH, [(-35, 0, 0), (-48, 0, 0), (-35, 0, 0)], "smooth"),
]
STRIKE = [
    Track(CHEST, "euler", SWING, [(0, 0, 0), (-10, 35, 0), (20, -30, 0), (5, -5, 0)]),
    Track(ARM, "euler", SWING, [(0, 0, 0), (-150, 0, -15), (-40, 0, 0), (-15, 0, 0)]),
    Track(ELBOW, "euler", SWING, [(-35, 0, 0), (-45, 0, 0), (0, 0, 0), (-25, 0, 0)]),
]
FALL = [
    Track(HIPS, "position", [0, 0.2, 0.5], [(0, 1.3, 0), (0, 1.3, -0.4), (0, 0.3, -0.9)]),
    Track(HIPS, "euler", [0, 0.2, 0.5], [(0, 0, 0), (-30, 0, 0), (-90, 0, 0)]),
]


def make_robot(color: str) -> SceneNode:
    """The model, with a sword and the states that choose its clips. Scripts only set its parameters."""
    robot = load_gltf(asset_path("robot.glb"))
    robot.local_scale = 0.62
    for node in robot.walk():
        if node.name in ("Shell", "Skull"):
            node.renderer.material = Material(color)
        elif node.name in ("Pivot", "Eye", "Badge", "Bobble", "Fist"):  # many triangles, and hardly any shadow
            node.renderer.cast_shadows = False
    hand = robot.find_descendant("RightHand")
    SceneNode.cube("Blade", parent=hand, position=(0, 0, 0.8), scale=(0.07, 0.2, 1.5), color="#e8f0ff")
    SceneNode.cube("Hilt", parent=hand, position=(0, 0, 0.2), scale=(0.14, 0.55, 0.1), material=GOLD)

    animator = robot.get_components(Animator)[0]
    animator.add_parameter("speed", 0)
    animator.add_parameter("beaten", False)
    animator.add_trigger("strike")
    animator.add_state("Stand", AnimationClip("Stand", STAND))
    animator.add_state("Walk", BlendSpace("speed", {"Stand": 0, "Walk": 2}), speed=2.2)
    animator.add_state("Strike", AnimationClip("Strike", STRIKE, wrap="once", events=[(0.3, "hit")]))
    animator.add_state("Fall", AnimationClip("Fall", FALL, wrap="once"))
    for state in ("Stand", "Walk"):
        animator.add_transition(state, "Strike", when="strike", fade=0.08)
    animator.add_transition("Stand", "Walk", when="speed > 0.3", fade=0.1)
    animator.add_transition("Walk", "Stand", when="speed < 0.2")
    animator.add_transition("Strike", "Stand", exit_time=0.8)
    animator.add_transition(None, "Fall", when="beaten", fade=0.1)
    return robot


class Fighter(Behaviour):
    """A robot with a health bar, whose sword hurts the foes in front of it."""

    def __init__(self, game: "Game", health: int, color: str) -> None:
        self.game, self.health, self.full_health, self.color = game, health, health, color
        self.foes: list[Fighter] = []

    def awake(self) -> None:
        self.animator = self.node.get_components_in_children(Animator)[0]
        self.body = self.node.get_components(CharacterController)[0]
        self.animator.on("hit", self.land_blow)
        self.bar = self.scene.hud.bar(1, width=64, height=9, color=self.color).follow(self.node, (0, 2.6, 0))
        sparks = ParticleSystem(rate=0, lifetime=0.4, speed=(3, 6), size=(0.2, 0), color="#ffe08a", shape="sphere")
        self.sparks = SceneNode("Sparks", parent=self.node, position=(0, 1.3, 0)).add_component(sparks)

    def face(self, way: Vector3, dt: float) -> None:
        wanted = Quaternion.look_rotation(way.replace(y=0))
        self.node.rotation = Quaternion.rotate_towards(self.node.rotation, wanted, 720 * dt)

    def land_blow(self) -> None:
        if self.health and self.game.is_playing:
            self.scene.play_sound(SWISH, 0.4)
            for foe in self.foes:
                way = foe.node.position - self.node.position
                if foe.health and way.magnitude < REACH and Vector3.angle(self.node.forward, way) < 70:
                    foe.take_blow()

    def take_blow(self) -> None:
        self.health -= 1
        self.sparks.emit(25)
        self.scene.play_sound(CLANG)
        tween(self.bar, 0.2, value=self.health / self.full_health)
        if not self.health:
            self.animator.parameters["beaten"] = True
            self.bar.visible = self.body.enabled = False


class Hero(Fighter):
    def update(self, dt: float) -> None:
        way = Vector3.zero
        if self.game.is_playing and self.health:
            way = Vector3(self.input.get_axis("Horizontal"), 0, self.input.get_axis("Vertical"))
            way = Vector3.clamp_magnitude(way, 1) * (1.5 if self.animator.state == "Strike" else 4.2)
            self.body.move(way * dt)
            if self.input.get_key_down(KeyCode.SPACE) or self.input.get_key_down(KeyCode.GAMEPAD_A):
                self.animator.trigger("strike")  # during a blow, the trigger waits and starts the next
        if way.magnitude > 0.1:
            self.face(way, dt)
        self.animator.parameters["speed"] = way.magnitude


class Guard(Fighter):
    """Waits until he sees the hero, or hears him through a wall, and then hunts him down."""

    def start(self) -> None:
        self.agent = self.node.get_components(NavAgent)[0]
        self.is_alert, self.patience = False, 0.5

    def notices(self, way: Vector3) -> bool:
        eye = self.node.position + Vector3.up * 1.6
        sees = way.magnitude < 8 and not self.scene.raycast(eye, way, way.magnitude, ~layer_mask(FIGHTERS))
        return sees or way.magnitude < 5

    def update(self, dt: float) -> None:
        hero = self.foes[0]
        way = hero.node.position - self.node.position
        self.animator.parameters["speed"] = self.agent.velocity.magnitude
        self.agent.enabled = self.health > 0
        self.is_alert = self.game.is_playing and hero.health > 0 and (self.is_alert or self.notices(way))
        if not (self.health and self.is_alert) or self.animator.state == "Strike":
            self.agent.stop()
            return
        self.agent.destination = hero.node.position
        if way.magnitude < REACH - 0.2:
            self.face(way, dt)
            self.patience -= dt
            if self.patience < 0:
                self.patience = 0.9
                self.animator.trigger("strike")


class Flicker(Behaviour):
    def __init__(self, light: PointLight) -> None:
        self.light, self.intensity = light, light.intensity

    def update(self, dt: float) -> None:
        time = self.scene.time + self.light.position.x
        self.light.intensity = self.intensity * (1 + 0.08 * math.sin(11 * time) + 0.06 * math.sin(4.3 * time))


class Game(Behaviour):
    """The menus, the key, the door and the crown."""

    hero: Hero

    def __init__(self, key: SceneNode, door: SceneNode, crown: SceneNode, state: str) -> None:
        self.key, self.door, self.crown, self.state = key, door, crown, state

    @property
    def is_playing(self) -> bool:
        return self.state == "playing"

    def start(self) -> None:
        self.goal = self.scene.hud.add(anchor="top", color="#ffd98a")
        self.menu = self.scene.hud.panel(anchor="left", offset=(50, 0), width=340, navigable=True)
        if self.state == "title":
            self.show_menu("title", "Dungeon", {"Play": self.play})
        else:
            self.play()

    def show_menu(self, state: str, title: str, choices: dict[str, Callable[[], object]]) -> None:
        self.state, self.menu.visible = state, True
        self.scene.clock.paused = state == "paused"
        self.menu.clear()
        self.menu.text(title, size=40, color="#ffd98a")
        for text, action in choices.items():
            self.menu.button(text, action, color="#a8551e")
        self.menu.button("Quit", self.scene.quit, color="#454c61")

    def play(self) -> None:
        self.state, self.menu.visible, self.scene.clock.paused = "playing", False, False
        self.goal.text = "Find the key" if self.key else "The door is open: take the crown"

    def restart(self) -> None:
        self.scene.switch_to(build(state="playing"))

    def takes(self, prize: SceneNode) -> bool:
        if not prize or Vector3.distance(prize.position, self.hero.node.position + Vector3.up) > 1.1:
            return False
        self.scene.play_sound(CHIME)
        prize.destroy()
        return True

    def late_update(self, dt: float) -> None:
        pauses = self.input.get_button_down("Cancel") or self.input.get_key_down(KeyCode.GAMEPAD_START)
        if self.state == "paused" and pauses:
            self.play()
        elif not self.is_playing:
            return
        elif pauses:
            self.show_menu("paused", "Paused", {"Resume": self.play, "Start again": self.restart})
        elif self.hero.animator.state == "Fall" and self.hero.animator.state_progress > 2:
            self.show_menu("lost", "You fell", {"Try again": self.restart})
        elif self.takes(self.key):
            self.goal.text = "The door is open: take the crown"
            tween(self.door, 1.5, position=self.door.position + Vector3.down * 2.5, on_done=self.door.destroy)
        elif self.takes(self.crown):
            self.goal.text = ""
            self.show_menu("won", "You win!", {"Play again": self.restart})


def masonry(courses: int, across: int) -> Texture:
    """Stones of uneven shade, in rows that are staggered, with dark joints."""
    dice, (y, x) = np.random.default_rng(courses), np.indices((64, 64))
    row, up = np.divmod(y, 64 // courses)
    column, along = np.divmod((x + row % 2 * 32 // across) % 64, 64 // across)
    shade = dice.uniform(0.7, 0.95, (courses, across))[row, column] + dice.uniform(-0.04, 0.04, x.shape)
    return Texture(np.dstack([np.where((up == 0) | (along == 0), 0.4, shade)] * 3))


def add_fire(scene: Scene, position: Vector3, size: float, reach: float, shadows: bool) -> None:
    bowl = scene.add(SceneNode.cone("Bowl", position=position, rotation=(180, 0, 0), scale=size, color="#4a3830"))
    bowl.renderer.cast_shadows = False
    flames = ParticleSystem(rate=30, lifetime=0.6, speed=1.4 * size, size=(size, 0.1), radius=size / 4, angle=10)
    flames.color, flames.additive = ("#ffd070", "#ff6010", "#ff200000"), True
    fire = scene.add(SceneNode("Fire", position=position + Vector3.up * size * 0.6))
    fire.add_component(flames)
    light = PointLight(parent=fire, position=(0, 1.2 * size, 0), color="#ffb060", intensity=3, range=reach)
    light.shadows = shadows
    fire.add_component(Flicker(light))


def add_block(scene: Scene, name: str, place: Vector3, width: float, height: float, material: Material) -> None:
    block = SceneNode.cube(name, position=place.replace(y=height / 2), scale=(width, height, width), material=material)
    scene.add(block).add_component(BoxCollider())


def build_rooms(scene: Scene) -> None:
    stone = Material("#a39c94", texture=masonry(4, 2), shine=0)
    paving = Material("#9a9694", texture=masonry(2, 2), shine=0)
    rooms, corner = scene.add(SceneNode("Rooms")), places("#")[-1]
    rooms.add_component(BoxCollider(size=(corner.x, 1, -corner.z), center=corner / 2 + Vector3.down / 2))  # the ground

    # Only the faces that can be seen are made, since each lit pixel is costly without a graphics card.
    floor, flat, dark = places(".oBtGHKDC"), (90, 0, 0), Material(ROCK, unlit=True)
    for place in floor:
        tile = SceneNode.quad("Floor", parent=rooms, position=place, rotation=flat, scale=TILE, material=paving)
        tile.renderer.cast_shadows = False
    for place in places("#"):
        wall = SceneNode("Wall", parent=rooms, position=place.replace(y=TILE / 2), scale=TILE)
        wall.add_component(BoxCollider(size=(1, 1, 1)))
        SceneNode.quad("Top", parent=wall, position=(0, 0.5, 0), rotation=flat, material=dark)
        for side in (Vector3.left, Vector3.right, Vector3.forward, Vector3.back):
            if place + side * TILE in floor:
                facing = Quaternion.look_rotation(-side)
                SceneNode.quad("Face", parent=wall, position=side / 2, rotation=facing, material=stone)

    for place in places("o"):
        add_block(scene, "Pillar", place, 0.8, TILE, stone)
    for place in places("B"):
        add_block(scene, "Brazier", place, 0.7, 0.6, stone)
        add_fire(scene, place.replace(y=0.75), 0.9, 9, shadows=True)
    for place in places("t"):  # on the wall to the north
        add_fire(scene, place + Vector3(0, 1.3, 0.8), 0.4, 6, shadows=False)


def add_prize(scene: Scene, name: str) -> SceneNode:
    prize = scene.add(SceneNode(name, position=places(name[0])[0] + Vector3.up))
    prize.add_component(Spinner(axis=(0, 1, 0), speed=90))
    return prize


def add_game(scene: Scene, state: str) -> Game:
    key = add_prize(scene, "Key")
    SceneNode.torus(parent=key, position=(-0.4, 0, 0), radius=0.22, thickness=0.12, material=GOLD)
    for x, z, size in ((0.2, 0, (0.8, 0.1, 0.1)), (0.35, 0.12, (0.1, 0.1, 0.3)), (0.55, 0.12, (0.1, 0.1, 0.3))):
        SceneNode.cube(parent=key, position=(x, 0, z), scale=size, material=GOLD)

    crown = add_prize(scene, "Crown")
    SceneNode.torus(parent=crown, radius=0.42, thickness=0.2, material=GOLD)
    for angle in range(0, 360, 60):
        point = Quaternion.euler(0, angle, 0) * Vector3(0, 0.25, 0.42)
        SceneNode.cone(parent=crown, position=point, scale=(0.25, 0.5, 0.25), material=GOLD)

    door = SceneNode.cube("Door", position=places("D")[0] + Vector3.up * 0.9, scale=(0.5, 1.8, TILE), color="#9a5a28")
    scene.add(door).add_component(BoxCollider())
    door.add_component(NavObstacle())  # it is left out of the bake, and blocks paths for as long as it is there
    return scene.add(SceneNode("Game")).add_component(Game(key, door, crown, state))


def add_body(scene: Scene, name: str, position: Vector3, model: SceneNode) -> SceneNode:
    body = scene.add(SceneNode(name, position=position, rotation=(0, 180, 0), layer=FIGHTERS))
    body.add_component(CharacterController(radius=0.45, height=1.8, center=(0, 0.92, 0)))
    model.clone().set_parent(body, False)
    return body


def build(state: str = "title") -> Scene:
    scene = Scene("dungeon", background=ROCK, ambient="#484e70")
    scene.lights[0].enabled = False  # the default sun
    scene.key_help = {"WASD or arrows": "walk", "Space": "strike", "Esc": "pause"}
    scene.escape_quits = False
    build_rooms(scene)
    game = add_game(scene, state)
    mesh = NavMesh.bake(scene)

    game.hero = add_body(scene, "Hero", places("H")[0], make_robot("#5aa9ff")).add_component(Hero(game, 8, "#5fe08a"))
    red_robot = make_robot("#d8402f")  # each clone of it has states and parameters of its own
    for place in places("G"):
        body = add_body(scene, "Guard", place, red_robot)
        body.add_component(NavAgent(mesh, speed=2.8, stopping_distance=1.5))
        guard = body.add_component(Guard(game, 3, "#ff5a4d"))
        guard.foes.append(game.hero)
        game.hero.foes.append(guard)
    scene.camera.field_of_view = 42
    scene.camera.add_component(FollowCamera(game.hero.node, (0, 11.5, -7), world_offset=True))
    return scene


if __name__ == "__main__":
    run(build())
