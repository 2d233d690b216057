"""A block world in the first person: hills from Perlin noise, which you can dig into and build on."""

import itertools

from engine import (
    Behaviour,
    BoxCollider,
    CharacterController,
    Color,
    FirstPersonWalker,
    Fog,
    ParticleSystem,
    Scene,
    SceneNode,
    Sky,
    Sound,
    Vector3,
    layer_mask,
    perlin_noise,
    run,
)

Cell = tuple[int, ...]
WIDTH, REACH, GROUND, PLAYER = 40, 6, 0, 1  # the last two are layers
COLORS = {"grass": "#6fb24f", "earth": "#96683f", "stone": "#8d929b", "sand": "#e2d19a", "leaves": "#3d8a47"}
SIDES = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]
CRUNCH, KNOCK = Sound.tone(180, 0.1, slide_to=70), Sound.tone(320, 0.06)


def neighbours(cell: Cell) -> list[Cell]:
    return [(cell[0] + x, cell[1] + y, cell[2] + z) for x, y, z in SIDES]


def height_at(x: int, z: int) -> int:
    return max(round(14 * perlin_noise(x / 17, z / 17) + 3 * perlin_noise(x / 6, z / 6)) - 4, 1)


class Land:
    """Every block is in `kinds`, and only those that touch the air have a node."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.kinds: dict[Cell, str] = {}
        self.nodes: dict[Cell, SceneNode] = {}
        for x, z in itertools.product(range(WIDTH), repeat=2):
            top = height_at(x, z)
            self.kinds |= {(x, y, z): "earth" if y > top - 3 else "stone" for y in range(top)}
            self.kinds[x, top, z] = "grass" if top > 2 else "sand"
        for _ in range(9):
            self.plant_tree(scene.random.randrange(2, WIDTH - 2), scene.random.randrange(WIDTH // 3, WIDTH - 2))
        for cell in self.kinds:
            self.refresh(cell)

    def plant_tree(self, x: int, z: int) -> None:
        top = height_at(x, z)
        crown = [*itertools.product((-1, 0, 1), (4, 5), (-1, 0, 1)), (0, 6, 0)]
        self.kinds |= {(x + i, top + j, z + k): "leaves" for i, j, k in crown}
        self.kinds |= {(x, top + j, z): "earth" for j in (1, 2, 3)}

    def refresh(self, cell: Cell) -> None:
        shows = cell in self.kinds and any(each not in self.kinds and each[1] >= 0 for each in neighbours(cell))
        if shows and cell not in self.nodes:
            color = Color.lerp(COLORS[self.kinds[cell]], "black", self.scene.random.uniform(0, 0.1))
            self.nodes[cell] = self.scene.add(SceneNode.cube("Block", position=cell, color=color))
            self.nodes[cell].add_component(BoxCollider())
        elif not shows and cell in self.nodes:
            self.nodes.pop(cell).destroy()

    def put(self, cell: Cell, kind: str | None) -> None:
        if kind is None:
            del self.kinds[cell]
        else:
            self.kinds[cell] = kind
        for each in (cell, *neighbours(cell)):
            self.refresh(each)


class Builder(Behaviour):
    def __init__(self, land: Land) -> None:
        self.land, self.kind = land, "stone"

    def start(self) -> None:
        scene, self.home = self.scene, self.node.position
        scene.hud.text("+", anchor="center", size=28)
        self.caption = scene.hud.text("", anchor="top-left")
        self.marker = scene.add(SceneNode.cube("Marker", scale=1.02, color=(1, 1, 1, 0.25), unlit=True))
        chips = ParticleSystem(rate=0, lifetime=0.5, speed=3, size=(0.2, 0), gravity=(0, -9, 0), shape="sphere")
        self.chips = scene.add(SceneNode("Chips")).add_component(chips)

    def late_update(self, dt: float) -> None:
        if self.node.position.y < -20:
            self.node.position = self.home
        for number, kind in enumerate(COLORS, 1):
            if self.input.get_key_down(str(number)):
                self.kind = kind
        self.caption.text = f"Building with {self.kind}"

        eye = self.scene.camera
        hit = self.scene.raycast(eye.position, eye.forward, REACH, layer_mask(GROUND))
        self.marker.active = hit is not None
        if hit:
            self.marker.position = hit.node.position
            if self.input.get_mouse_button_down(0):
                self.dig(tuple(map(round, hit.node.position)))
            elif self.input.get_mouse_button_down(1):
                self.place(tuple(map(round, hit.node.position + hit.normal)))

    def dig(self, cell: Cell) -> None:
        if cell[1] > 0:  # the lowest layer stays
            self.chips.node.position, self.chips.color = cell, COLORS[self.land.kinds[cell]]
            self.chips.emit(25)
            self.scene.play_sound(CRUNCH)
            self.land.put(cell, None)

    def place(self, cell: Cell) -> None:
        if not self.scene.overlap_box(cell, 0.49, layer_mask=layer_mask(PLAYER)):
            self.scene.play_sound(KNOCK)
            self.land.put(cell, self.kind)


def build() -> Scene:
    scene = Scene("blocks", background=Sky("#3f7fd0", "#d6e8f7", "#9db7cc"), fog=Fog(22, 60))
    scene.key_help = {"WASD": "walk", "Space": "jump", "Click": "break", "Right click": "place", "1-5": "choose"}
    x, z = max(itertools.product(range(12, WIDTH - 12), range(10)), key=lambda spot: height_at(*spot))  # for the view
    player = scene.add(SceneNode("Player", position=Vector3(x, height_at(x, z) + 3, z), layer=PLAYER))
    player.add_component(CharacterController(0.3, 1.8))
    player.add_component(FirstPersonWalker(jump_height=1.3))
    player.add_component(Builder(Land(scene)))
    return scene


if __name__ == "__main__":
    run(build())
