"""A cube that folds from a flat net: an empty node on each edge makes a hinge."""

from engine import Behaviour, Fog, KeyCode, Quaternion, RotateFromTo, Scene, SceneNode, asset_path, run

# The face, what it hangs on, the way out from there, its folded angles, and its colour.
FACES = [
    ("Left", "SimpleCube3D", (-0.5, 0, 0), (0, -90, 0), "#ff6b66"),
    ("Right", "SimpleCube3D", (0.5, 0, 0), (0, 90, 0), "#42a5f5"),
    ("Front", "SimpleCube3D", (0, -0.5, 0), (90, 0, 0), "#66bb6a"),
    ("Back", "SimpleCube3D", (0, 0.5, 0), (-90, 0, 0), "#ffa726"),
    ("Top", "Back", (0, 0.5, 0), (-90, 0, 0), "#c08cf0"),
]


class FoldUntilSpace(Behaviour):
    """Folds and unfolds the cube by itself. The first Space folds it, and leaves it to the hinges' own key."""

    def late_update(self, dt: float) -> None:
        taken_over = self.input.get_key_down(KeyCode.SPACE)
        for hinge in self.node.get_components_in_children(RotateFromTo):
            hinge.on = taken_over or 0.5 < self.scene.time % 6 < 3.5
        self.enabled = not taken_over


def list_nodes(scene: Scene, top: SceneNode) -> None:
    """Writes the hierarchy beside the cube, with each face in its own colour."""
    panel = scene.hud.panel("left", padding=16, spacing=6)
    for node in top.walk():
        color = "white" if node is top or node.name.endswith("PivotPoint") else node.color
        panel.text("   " * node.path.count("/") + node.name, "left", color=color, size=28)


def build() -> Scene:
    scene = Scene("cube", fog=Fog(6, 22), ambient="#a3abba")
    scene.key_help["Space"] = "fold or unfold"
    scene.camera.field_of_view = 38
    scene.camera.position = (1.8, 3.4, -4.2)
    scene.camera.look_at((-0.75, 0.22, 0))
    scene.add(
        SceneNode.plane("Ground", position=(0, -0.02, 0), scale=5, color="#6f7a8e", texture=asset_path("tiles.png"))
    )

    # Quads stand upright, so the whole net is laid on its back.
    cube = SceneNode("SimpleCube3D", rotation=Quaternion.euler(90, 0, 0))
    SceneNode.quad("Bottom", parent=cube, color="#ffee58", two_sided=True)
    nodes = {cube.name: cube}
    for name, parent, outward, folded, color in FACES:
        pivot = SceneNode(f"{name}PivotPoint", parent=nodes[parent], position=outward)
        pivot.add_component(RotateFromTo((0, 0, 0), folded))
        nodes[name] = SceneNode.quad(name, parent=pivot, position=outward, color=color, two_sided=True)

    cube.add_component(FoldUntilSpace())
    scene.add(cube)
    list_nodes(scene, cube)
    return scene


if __name__ == "__main__":
    run(build())
