"""Why order matters: the same steps in another order give another result."""

from collections.abc import Callable
from dataclasses import dataclass

from engine import (
    Behaviour,
    KeyCode,
    Label,
    Mathf,
    Matrix4x4,
    Quaternion,
    Scene,
    SceneNode,
    Vector3,
    asset_path,
    run,
)

# The lesson: six cubes, of three steps each.


@dataclass
class Step:
    name: str
    matrix: Callable[[float], Matrix4x4]  # for a share of the step, from 0 to 1


@dataclass
class Recipe:
    name: str
    color: str
    summary: str
    steps: list[Step]
    result: str
    start: Matrix4x4 = Matrix4x4.identity

    def product(self, progress: float) -> Matrix4x4:
        """The first so many steps as one matrix. A product acts from the right, so each step joins on the left."""
        product = Matrix4x4.identity
        for taken, step in enumerate(self.steps):
            product = step.matrix(Mathf.smooth_step(0, 1, progress - taken)) * product
        return product


def turn(angle: float, letter: str, axis: Vector3) -> Step:
    return Step(f"rotate {angle}° about {letter}", lambda t: Matrix4x4.rotate(Quaternion.angle_axis(angle * t, axis)))


T = Step("translate 1.5 along X", lambda t: Matrix4x4.translate((1.5 * t, 0, 0)))
S = Step("scale by 0.2", lambda t: Matrix4x4.scale(Mathf.lerp(1, 0.2, t)))
X, Y, Z = turn(30, "X", Vector3.right), turn(60, "Y", Vector3.up), turn(45, "Z", Vector3.forward)
R = Z  # the first pair's rotation

HALF_TURN = Quaternion.angle_axis(180, (0, 1, 0))
START = Matrix4x4.rotate(HALF_TURN)


def angles(t: float) -> Vector3:
    """Both ends are the same orientation, so all of the swing comes from blending the angles."""
    return Vector3.lerp((0, 180, 0), (180, 0, 180), t)


def slerp(t: float) -> Quaternion:
    return Quaternion.slerp(HALF_TURN, Quaternion.angle_axis(180, (1, 0, 1)), t)


def third(name: str, blend: Callable[[float], Quaternion], number: int) -> Step:
    """The turn that a blend makes in its first, second or last third."""
    undo = blend((number - 1) / 3).inverse
    return Step(name, lambda t: Matrix4x4.rotate(blend((number - 1 + t) / 3) * undo))


EULER = [third(f"on to {angles(n / 3):.0f}", lambda t: Quaternion.euler(angles(t)), n) for n in (1, 2, 3)]
SLERP = [third(f"slerp to t = {n}/3", slerp, n) for n in (1, 2, 3)]

PAIRS = {
    "The same steps, in two orders": (
        Recipe("Red", "#ff7a70", "translate, rotate, scale", [T, R, S], "S * R * T"),
        Recipe("Blue", "#74adff", "scale, rotate, translate", [S, R, T], "T * R * S"),
    ),
    "The same angles, in two orders": (
        Recipe("Green", "#6fdc72", "Z, then X, then Y", [Z, X, Y], "Y * X * Z"),
        Recipe("Cyan", "#5ee0e6", "Y, then X, then Z", [Y, X, Z], "Z * X * Y"),
    ),
    "Blending angles, and slerp": (
        Recipe("Yellow", "#ffe05c", "Euler, from (0, 180, 0)", EULER, "no turn at all", START),
        Recipe("Magenta", "#f78ff0", "slerp, at one speed", SLERP, "a half turn", START),
    ),
}

# The show: one pair at a time, with a card for each cube.

RESULT = 4  # step 0 is the start, 1 to 3 are the recipe's, and this one shows their product
SECONDS = (0.8, 3, 3, 3, 5)  # for which each is shown
VIEW, VIEW_HEIGHT = Quaternion.euler(14, -20, 0), 7.2  # the camera's rotation, and how much it sees
GREY = "#aab4c8"


class Card:
    """A cube's present step, and that step's matrix."""

    def __init__(self, scene: Scene, top: float) -> None:
        self.panel = scene.hud.panel(layout="free", offset=(0, -top), width=430, height=262, padding=12)
        self.heading = self.panel.text(anchor="top-left", size=25)
        self.step = self.panel.text(anchor="top-left", offset=(0, -34), size=30)
        self.columns = [self.panel.text(anchor="bottom-right", offset=(100 * i - 320, 0), size=28) for i in range(4)]

    def show(self, recipe: Recipe, step: int) -> None:
        if step == 0:
            name, matrix = "Start", recipe.start
        elif step == RESULT:
            name, matrix = f"Together: {recipe.result}", recipe.product(3)
        else:
            name, matrix = f"{step}. {recipe.steps[step - 1].name}", recipe.steps[step - 1].matrix(1)
        self.heading.text, self.heading.color = f"{recipe.name}: {recipe.summary}", recipe.color
        self.step.text = name
        for i, column in enumerate(self.columns):
            column.text = "\n".join(f"{round(number, 2):zg}" for number in matrix.get_column(i))
            column.color = recipe.color


class Axes(Behaviour):
    """Draws and names the axes that the steps are taken along. They stay put while the cube moves."""

    def __init__(self, **ends: tuple[float, float, float]) -> None:
        self.ends = ends

    def start(self) -> None:
        for letter, end in self.ends.items():
            tip = SceneNode(letter, parent=self.node, position=Vector3(end) + Vector3(end).normalized * 0.12)
            tip.add_component(Label(letter, color=GREY, size=28))

    def late_update(self, dt: float) -> None:
        for end in self.ends.values():
            self.scene.debug.line(self.transform.position, self.transform.transform_point(end), GREY, width=3)


class Exhibit(Behaviour):
    """Poses a cube by its recipe, and draws the way that its centre has come."""

    def __init__(self, recipe: Recipe, label_side: Vector3) -> None:
        self.recipe, self.label_side = recipe, label_side
        self.route = [recipe.product(i / 20).get_position() for i in range(61)]

    def awake(self) -> None:
        self.label = self.node.add_component(Label(self.recipe.name, color=self.recipe.color, size=32))

    def show(self, progress: float) -> None:
        cube = self.transform
        cube.local_matrix = self.recipe.product(progress) * self.recipe.start
        self.label.offset = self.label_side * (0.85 * cube.lossy_scale.x + 0.4)
        if cube.parent is not None:
            route = [*self.route[: int(progress * 20) + 1], cube.local_position]
            self.scene.debug.polyline(cube.parent.transform_points(route), self.recipe.color, width=6)


class Show(Behaviour):
    """Plays each pair's steps in turn, until the arrow keys take over."""

    def __init__(self, stages: list[SceneNode], white: SceneNode) -> None:
        self.stages, self.white = stages, white
        self.playing = True
        self.go_to(0, 0)

    def start(self) -> None:
        self.title = self.scene.hud.add(size=36)
        self.cards = [Card(self.scene, 50), Card(self.scene, 320)]

    def go_to(self, pair: int, step: int) -> None:
        self.pair, self.step, self.progress, self.waited = pair % len(self.stages), step, float(step), 0.0
        for stage in self.stages:
            stage.active = stage is self.stages[self.pair]

    def advance(self, by: int) -> None:
        if 0 <= self.step + by <= RESULT:
            self.step, self.waited = self.step + by, 0.0
        else:
            self.go_to(self.pair + by, 0 if by > 0 else RESULT)

    def update(self, dt: float) -> None:
        if self.input.get_key_down(KeyCode.SPACE):
            self.playing = not self.playing
        for key, by in ((KeyCode.RIGHT_ARROW, 1), (KeyCode.LEFT_ARROW, -1)):
            if self.input.get_key_down(key):
                self.playing = False
                self.advance(by)
        for pair, digit in enumerate("123"):
            if self.input.get_key_down(digit):
                self.go_to(pair, 0)

        if self.playing:
            self.waited += dt
            if self.waited >= SECONDS[self.step]:
                self.advance(1)
        self.progress = Mathf.move_towards(self.progress, self.step, dt / 1.8)

        self.fit()
        self.title.text = self.stages[self.pair].name
        for card, exhibit in zip(self.cards, self.stages[self.pair].get_components_in_children(Exhibit), strict=True):
            exhibit.show(self.progress)
            card.show(exhibit.recipe, self.step)

    def fit(self) -> None:
        """Fills the room beside the cards. Scaling the stage, a parent, leaves the cubes' own numbers alone."""
        width, height = (pixels * VIEW_HEIGHT / self.scene.screen_size[1] for pixels in self.scene.screen_size)
        cards = 2 * self.cards[0].panel.center.x * VIEW_HEIGHT / self.scene.screen_size[1]
        room = max(width - cards, 1)

        # What must be in view, as its middle and size. The first pair ends small, so its result gets a close-up.
        middle, size = Vector3(0, 0, 0), Vector3(4.7, 3.6, 0)
        if self.pair == 0:
            close_up = Mathf.smooth_step(0, 1, self.progress - 3)
            middle = Vector3.lerp((0.8, 0.58, 0), (0.82, 0.33, 0), close_up)
            size = Vector3.lerp((3.15, 2.7, 0), (2.05, 1.8, 0), close_up)

        stage, zoom = self.stages[self.pair], min(room / size.x, height / size.y)
        stage.local_scale = zoom
        stage.position = self.scene.camera.rotation * Vector3(cards / 2, 0, 0) - middle * zoom
        self.white.position = self.scene.camera.rotation * Vector3(width / 2 - 1, height / 2 - 0.8, 0)


def build() -> Scene:
    scene = Scene("transforms", background="#2b364e", ambient="#a0a6b4")
    scene.key_help = {"Right, Left": "one step", "Space": "play or wait", "1, 2, 3": "choose a pair"}
    scene.camera.orthographic, scene.camera.orthographic_size = True, VIEW_HEIGHT / 2
    scene.camera.position = VIEW * Vector3(0, 0, -20)
    scene.camera.look_at((0, 0, 0))
    texture = asset_path("arrow.png")

    corner = scene.add(SceneNode("WhiteStand", scale=0.8))
    SceneNode.cube("White", parent=corner, texture=texture).add_component(Label("untouched", (0, -0.8, 0), size=26))

    stages = [SceneNode(title) for title in PAIRS]
    for stage, pair in zip(stages, PAIRS.values(), strict=True):
        if stage is stages[0]:  # these two share their axes, to show how far apart they end
            stage.add_component(Axes(X=(2.15, 0, 0), Y=(0, 0.72, 0)))
            stands, label_sides = [stage, stage], [Vector3(-0.32, 0.75, 0), Vector3(0.45, -0.68, 0)]
        else:
            stands = [SceneNode("Stand", parent=stage, position=VIEW * Vector3(x, -0.15, 0)) for x in (-1.3, 1)]
            label_sides = [Vector3.down] * 2
            for stand in stands:
                stand.add_component(Axes(X=(1.05, 0, 0), Y=(0, 1.05, 0), Z=(0, 0, 2.7)))
        for recipe, stand, side in zip(pair, stands, label_sides, strict=True):
            cube = SceneNode.cube(recipe.name, parent=stand, color=recipe.color, texture=texture)
            cube.add_component(Exhibit(recipe, side))
        scene.add(stage)

    scene.add(SceneNode("Show")).add_component(Show(stages, corner))
    return scene


if __name__ == "__main__":
    run(build())
