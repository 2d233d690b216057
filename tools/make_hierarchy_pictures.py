"""Remakes the pictures in docs/hierarchy.md: `./run python tools/make_hierarchy_pictures.py`.

Each is a row of views of the demos' own nodes, moved by the calls that its captions name.
"""

import importlib
from pathlib import Path

import numpy as np
from PIL import Image

from engine import Label, Quaternion, Scene, SceneNode, Transform, Vector3, VectorLike, asset_path, capture, primitives

IMAGES = Path(__file__).resolve().parent.parent / "docs/images"
WIDTH, HEIGHT, GAP = 1200, 380, 6
GOLD, GREY, PINK = "#ffd75e", "#aab4c8", "#f78ff0"
AXES = {"X": (Vector3.right, "#ff7a70"), "Y": (Vector3.up, "#6fdc72"), "Z": (Vector3.forward, "#74adff")}


class View:
    """One panel: a caption over a scene, `height` units of which are in view."""

    def __init__(self, caption: str, middle: VectorLike, height: float, pitch: float = 25, yaw: float = -25) -> None:
        self.scene, self.height = Scene(background="#232c40", ambient="#a8aebb"), height
        self.scene.hud.add(caption, "top", size=36)
        camera = self.scene.camera
        camera.orthographic, camera.orthographic_size = True, height / 2
        camera.rotation = Quaternion.euler(pitch, yaw, 0)
        camera.position = Vector3(middle) - camera.forward * 30

    def label(self, text: str, point: VectorLike, color: str = "white") -> None:
        self.scene.add(SceneNode(position=point)).add_component(Label(text, color=color, size=34))

    def dot(self, point: VectorLike, color: str = "white") -> None:
        self.scene.add(SceneNode.sphere(position=point, scale=self.height / 28, color=color, unlit=True))

    def arrow(self, points: list[Vector3], color: str) -> None:
        """A line through the points, with a head at the last."""
        size, way = self.height / 20, (points[-1] - points[-2]).normalized
        neck = points[-1] - way * size
        shaft = [point for point in points[1:] if Vector3.distance(point, points[-1]) > size]
        self.scene.debug.polyline([points[0], *shaft, neck], color, width=6)
        head = SceneNode.from_mesh(primitives.cone(), scale=(0.7 * size, size, 0.7 * size), color=color, unlit=True)
        head.position, head.up = neck + way * size / 2, way
        self.scene.add(head)

    def arc(self, centre: VectorLike, start: VectorLike, axis: VectorLike, angle: float, color: str = GOLD) -> None:
        turns = (Quaternion.angle_axis(angle * i / 40, axis) for i in range(41))
        self.arrow([Vector3(centre) + turn * Vector3(start) for turn in turns], color)

    def axes(self, node: Transform, length: float, letters: str = "XYZ") -> None:
        for letter in letters:
            axis, color = AXES[letter]
            way = node.transform_vector(axis).normalized
            self.arrow([node.position, node.position + way * length], color)
            self.label(letter, node.position + way * (length + self.height / 18), color)

    def grid(self, xs: range, zs: range, y: float = 0) -> None:
        for x in xs:
            self.scene.debug.line((x, y, zs[0]), (x, y, zs[-1]), "#46536f")
        for z in zs:
            self.scene.debug.line((xs[0], y, z), (xs[-1], y, z), "#46536f")

    def borrow(self, demo: str, name: str) -> SceneNode:
        return self.scene.add(part(importlib.import_module(f"engine.demos.{demo}").build(), name))

    def car(self, position: VectorLike = (0, 0, 0), yaw: float = 0) -> SceneNode:
        node = self.borrow("car", "SimpleCar")
        node.set_position_and_rotation(position, Quaternion.euler(0, yaw, 0))
        return node

    def ball(self, name: str, parent: SceneNode | None = None, scale: float = 1, x: float = 0) -> SceneNode:
        texture = asset_path(f"{name}.png")
        ball = SceneNode.sphere(name, parent=parent, position=(x, 0, 0), scale=scale, texture=texture)
        return self.scene.add(ball) if parent is None else ball


def part(top: Scene | SceneNode, path: str) -> SceneNode:
    node = top.find(path)
    if node is None:
        raise LookupError(f"the demo has no node at {path!r}")
    return node


def fade(node: SceneNode) -> None:
    """Makes it a ghost, which shows where something was."""
    for each in node.walk():
        if each.child_count == 0:
            each.renderer.material.texture, each.renderer.material.unlit = None, True
            each.color = "#aab4c814"


def left_hand(parent: SceneNode) -> None:
    """Its palm faces +Z, with the thumb along X, the first finger along Y and the second along Z."""
    skin = "#e0b08a"
    SceneNode.sphere(parent=parent, position=(-0.25, -0.05, 0), scale=(0.85, 0.95, 0.36), color=skin)
    bones = [
        ((-0.27, -0.3, 0), (-0.27, -0.85, 0), 0.42, skin),
        ((0, 0, 0), (0.7, 0, 0), 0.21, AXES["X"][1]),
        ((0, 0.1, 0), (0, 1.05, 0), 0.19, AXES["Y"][1]),
        ((-0.2, 0.33, 0.1), (-0.2, 0.33, 0.9), 0.19, AXES["Z"][1]),
    ]
    for x, y in ((-0.39, 0.3), (-0.56, 0.2)):  # the two curled fingers
        bones += [((x, y, 0), (x, y, 0.3), 0.18, skin), ((x, y, 0.3), (x, y - 0.28, 0.25), 0.18, skin)]
    for start, end, width, color in bones:
        way = Vector3(end) - start
        bone = SceneNode.cylinder(parent=parent, position=way / 2 + start, color=color)
        bone.local_rotation = Quaternion.from_to_rotation(Vector3.up, way)
        bone.local_scale = (width, way.magnitude / 2, width)
        for joint in (start, end):
            SceneNode.sphere(parent=parent, position=joint, scale=width, color=color)


def axes() -> list[View]:
    views = []
    for caption, z in (("Left-handed: Z goes away", 1), ("Right-handed: Z comes at you", -1)):
        view = View(caption, (0.1, 0.55, 0), 3.6, 22, -38)
        hand = view.scene.add(SceneNode(scale=(1, 1, z)))
        left_hand(hand)
        view.axes(hand, 1.5, "XY")
        view.axes(Transform(position=(-0.2, 0.33, 0.8 * z), scale=(1, 1, z)), 0.9, "Z")
        views.append(view)
    view = View("Positive turns", (0.85, 0.85, 0), 3.5, 22, -38)
    view.axes(Transform(), 1.75, "XY")
    view.axes(Transform(), 2.4, "Z")
    for letter, start in (("X", Vector3.back), ("Y", Vector3.left), ("Z", Vector3.down)):
        axis, color = AXES[letter]
        view.arc(axis * (1.5 if letter == "Z" else 1.05), start * 0.27, axis, 290, color)
    return [*views, view]


def local_and_world() -> list[View]:
    views = []
    for caption, position, yaw in (("The car moved", (5, 0, 0), 0), ("The car moved and turned", (5, 0, 0), 90)):
        view = View(caption, (3.5, 0, 0), 6.2, 90, 0)
        view.grid(range(-1, 9), range(-2, 3), -1)
        node = view.car(position, yaw)
        wheel = part(node, "Wheel1")
        part(node, "Body").color = "#7d3a3a"
        view.axes(Transform(position=(0, 2, 0)), 1, "XZ")
        view.axes(Transform(position=node.position + Vector3.up * 2, rotation=node.rotation), 1.75, "XZ")
        spot = wheel.position + Vector3.up * 3
        view.arrow([Vector3.up * 2.5, spot], GOLD)
        view.arrow([node.position + Vector3.up * 2.5, spot], PINK)
        view.label("world", (-0.1, 0, -0.5), GREY)
        view.scene.hud.add(f"position {wheel.position:z.1f}".replace(".0", ""), "bottom-left", color=GOLD, size=32)
        local = f"local_position {wheel.local_position:z.1f}".replace(".0", "")
        view.scene.hud.add(local, "bottom-right", color=PINK, size=32)
        views.append(view)
    return views


def pivots() -> list[View]:
    views = []
    for caption, turned in (
        ("Turning the face", ["LeftPivotPoint/Left"]),
        ("Turning its pivot", ["LeftPivotPoint"]),
        ("A pivot on a face on a pivot", ["BackPivotPoint", "BackPivotPoint/Back/TopPivotPoint"]),
    ):
        view = View(caption, (0, 0.6, 0.35), 3.8, 28, -5 if len(turned) == 1 else -55)
        net = view.borrow("cube", "SimpleCube3D")
        for path in turned:
            node = part(net, path)
            node.local_euler_angles = (0, -60, 0) if len(turned) == 1 else (-55, 0, 0)
            hinge = node.up if len(turned) == 1 else node.right
            rod = SceneNode.cylinder(position=node.position, scale=(0.05, 0.7, 0.05), unlit=True)
            view.scene.add(rod).up = hinge
            view.dot(node.position)
        views.append(view)
    return views


def holders() -> list[View]:
    views = []
    for caption, changed, on_ball in (
        ("At the start", False, False),
        ("The Moon as the ball's child", True, True),
        ("The Moon as its sibling", True, False),
    ):
        view = View(caption, (0.5, 0, -0.9), 5.8, 32, 0)
        earth = view.scene.add(SceneNode("Earth"))
        ball = view.ball("earth", earth)
        moon = view.ball("moon", ball if on_ball else earth, 0.6, x=2)
        if changed:
            ball.rotate(0, 90, 0)
            ball.local_scale = 2
            view.arc((0, 0, 0), (1.35, 0, 0), Vector3.up, 80)
        view.scene.debug.line(earth.position, moon.position, GREY, width=3)
        view.label(f"Moon at {moon.position:z.1f}".replace(".0", ""), (0.5, 1.9, 0), GREY)
        views.append(view)
    return views


def reparenting() -> list[View]:
    views = []
    for caption, stays in (("Before", None), ("set_parent(car)", True), ("set_parent(car, False)", False)):
        view = View(caption, (2.55, 0.2, 0), 7.6, 18, -14)
        view.grid(range(-1, 8), range(-2, 3), -1)
        view.dot((0, 0, 0))
        view.label("origin", (0, -0.55, 0), GREY)
        node = view.car((4, 0, 0))
        crate = view.scene.add(SceneNode.cube(position=(0, 1, 0), color="#e0a458"))
        if stays is not None:
            crate.set_parent(node, stays)
        view.label(f"parent: {'car' if crate.parent else None}", crate.position + Vector3(0.35, 1.15, 0), "#e0a458")
        view.scene.hud.add(f"position {crate.position:z.0f}", "bottom", offset=(0, 46), color=GOLD, size=34)
        view.scene.hud.add(f"local_position {crate.local_position:z.0f}", "bottom", color=PINK, size=34)
        views.append(view)
    return views


def order() -> list[View]:
    views = []
    for caption, turn_first in (("Drive, then turn", False), ("Turn, then drive", True)):
        view = View(caption, (2, 0, -1.4), 9.8, 90, 0)
        view.grid(range(-4, 9), range(-6, 3), -1.1)
        fade(view.car())
        node, above = view.car(), Vector3.up * 2
        for number, turning in enumerate((turn_first, not turn_first), 1):
            start = node.position + above
            if turning:
                node.rotate(0, 90, 0)
                view.arc(start, (2, 0, 0), Vector3.up, 90 if not turn_first else 70)
                view.label(str(number), start + Vector3(2, 0, -1.6), GOLD)
            else:
                node.translate(4, 0, 0)
                view.arrow([start, node.position + above], "white")
                view.label(str(number), start + node.right * 1.8 + node.forward * (-0.5 if turn_first else 0.5))
        view.dot(above)
        views.append(view)
    return views


def shear() -> list[View]:
    views = []
    for caption, parent, angle in (
        ("The car's child, turned 45°", "", 45),
        ("The body's child: stretched", "Body", 0),
        ("And turned 45°: sheared", "Body", 45),
    ):
        view = View(caption, (0, 0.95, 0), 5, 6, -8)
        node = view.car()
        holder = part(node, parent) if parent else node
        crate = SceneNode.cube(parent=holder, color="#e0a458", texture=asset_path("arrow.png"))
        crate.local_position, crate.local_euler_angles = (0, 1.21 if angle else 1, 0), (0, 0, angle)
        views.append(view)
    return views


def moon_with_axes(view: View) -> SceneNode:
    """The Earth, and a Moon that is a cube, so that its turning shows."""
    view.ball("earth")
    view.scene.debug.polyline([Quaternion.euler(0, 5 * i, 0) * Vector3(2, 0, 0) for i in range(73)], "#46536f", width=3)
    return view.scene.add(SceneNode.cube(position=(2, 0, 0), scale=0.6, texture=asset_path("moon.png")))


def look_at() -> list[View]:
    views = []
    for caption, looking in (("Before", False), ("moon.look_at(earth)", True)):
        view = View(caption, (0.45, 0.3, 0), 4, 36, -32)
        moon = moon_with_axes(view)
        if looking:
            moon.look_at((0, 0, 0))
        view.axes(moon, 1.1)
        views.append(view)
    return views


def rotate_around() -> list[View]:
    views = []
    for caption in ("rotate: turns", "rotate_around: goes and turns", "A new position: goes"):
        view = View(caption, (0.15, 0, 0.2), 5.7, 90, 0)
        moon = moon_with_axes(view)
        moon.look_at((0, 0, 0))
        view.arrow([moon.position, moon.position + moon.forward * 0.95], "#66728e")
        if caption.startswith("rotate:"):
            moon.rotate(0, 90, 0)
            view.arc(moon.position, (-0.62, 0, 0.1), Vector3.up, 75)
        else:
            fade(view.scene.add(moon.clone()))
            view.arc((0, 0, 0), Quaternion.euler(0, 14, 0) * moon.position, Vector3.up, 62)
            if caption.startswith("rotate_around"):
                moon.rotate_around((0, 0, 0), Vector3.up, 90)
            else:
                moon.position = Quaternion.euler(0, 90, 0) * moon.position
        view.axes(moon, 0.95, "Z")
        views.append(view)
    return views


def main() -> None:
    for draw in (axes, local_and_world, pivots, holders, reparenting, order, shear, look_at, rotate_around):
        views = draw()
        size = ((WIDTH + GAP) // len(views) - GAP, HEIGHT)
        panels = [np.pad(capture(view.scene, size, shadows=False), ((0, 0), (0, GAP), (0, 0))) for view in views]
        picture = Image.fromarray(np.hstack(panels)[:, :-GAP])
        small = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        small.save(IMAGES / f"hierarchy-{draw.__name__.replace('_', '-')}.png", optimize=True)


if __name__ == "__main__":
    main()
