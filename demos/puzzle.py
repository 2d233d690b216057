"""A twisty cube on a timeline. Each move hangs nine pieces on a pivot, turns the pivot, and lets them go."""

from itertools import product

from engine import Material, Quaternion, Scene, SceneNode, Sky, Timeline, Vector3, run

# Each face's letter, as solvers write moves, with the way that it looks and its colour.
FACES = {
    "U": (Vector3.up, "#f7f7f2"),
    "D": (Vector3.down, "#ffd21f"),
    "F": (Vector3.back, "#14b85a"),
    "B": (Vector3.forward, "#1f66f0"),
    "R": (Vector3.right, "#e8262f"),
    "L": (Vector3.left, "#ff8214"),
}
TURNS = {"": 90, "'": -90, "2": 180}  # clockwise, as seen from outside that face
SCRAMBLE = ["R", "U", "F'", "L2", "D", "B'", "U2", "R'"]


class Puzzle:
    """26 pieces round a core, and the timeline that turns them."""

    def __init__(self, scene: Scene) -> None:
        self.root = scene.add(SceneNode("Puzzle"))
        self.pivot = SceneNode("Pivot", parent=self.root)
        self.film = self.root.add_component(Timeline(wrap="loop", scrub_bar=True))
        plastic, stickers = Material("#15171c"), {letter: Material(color) for letter, (_, color) in FACES.items()}
        # Adding a step moves nothing yet, so this keeps track of where the steps so far will leave each piece.
        self.cells: dict[SceneNode, Vector3] = {}
        for cell in map(Vector3, product((-1, 0, 1), repeat=3)):
            if letters := [letter for letter, (normal, _) in FACES.items() if Vector3.dot(cell, normal) == 1]:
                piece = SceneNode.cube("".join(letters), parent=self.root, position=cell, scale=0.97, material=plastic)
                self.cells[piece] = cell
                for letter in letters:
                    normal = FACES[letter][0]
                    flat = Vector3([0.04 if along else 0.86 for along in normal])
                    SceneNode.cube("Sticker", parent=piece, position=normal / 2, scale=flat, material=stickers[letter])

    def turn(self, move: str, seconds: float) -> None:
        normal, degrees = FACES[move[0]][0], TURNS[move[1:]]
        layer = [piece for piece, cell in self.cells.items() if Vector3.dot(cell, normal) > 0.5]
        for piece in layer:
            self.film.reparent(piece, self.pivot)
        self.film.to(self.pivot, seconds, rotate_by=normal * degrees)
        for piece in layer:
            self.film.reparent(piece, self.root)
            self.cells[piece] = Quaternion.angle_axis(degrees, normal) * self.cells[piece]
        self.film.to(self.pivot, 0, rotation=(0, 0, 0))  # it is empty now, so this moves nothing else

    def chapter(self, mark: str, caption: str, moves: list[str], seconds: float) -> None:
        self.film.mark(mark)
        for move in moves:
            self.turn(move, seconds)
        self.film.wait(0.5)
        self.film.caption(caption, self.film.duration - self.film.marks[mark], at=mark)


def undone(moves: list[str]) -> list[str]:
    return [move[0] + {"": "'", "'": "", "2": "2"}[move[1:]] for move in reversed(moves)]


def build() -> Scene:
    scene = Scene("puzzle", background=Sky("#27324a", "#566685", "#27324a"), ambient="#b4b9c6")
    scene.camera.field_of_view = 34
    scene.camera.position = (6.3, 5.1, -8.7)
    scene.camera.look_at((0, -0.75, 0))
    scene.lights[0].rotation = Quaternion.euler(55, -15, 0)

    puzzle, back = Puzzle(scene), undone(SCRAMBLE)
    puzzle.chapter("One move", "Nine pieces become the children of a pivot, and it turns", SCRAMBLE[:1], 2.5)
    puzzle.chapter("Scramble", f"Each move picks another nine:  {' '.join(SCRAMBLE[1:])}", SCRAMBLE[1:], 0.5)
    puzzle.chapter("Solve", f"Undo them, the last one first:  {' '.join(back)}", back, 0.5)

    film = puzzle.film
    film.mark("Solved")
    film.to(puzzle.root, 3, rotate_by=(0, 360, 0))
    film.caption("Turn their parent, and all 26 pieces go with it", 3, at="Solved")
    return scene


if __name__ == "__main__":
    run(build())
