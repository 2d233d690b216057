"""Working the inspector as a window would, and finding its handles without asking it."""

import numpy as np
from scipy.spatial.transform import Rotation

from engine import KeyCode, Quaternion, Scene, SceneNode
from engine.window.inspector import Inspector

HANDLES = [
    *(("move", name, local) for name in ("x", "y", "z", "xy", "xz", "yz", "all") for local in (True, False)),
    *(("rotate", name, local) for name in ("x", "y", "z", "all") for local in (True, False)),
    *(("scale", name, True) for name in ("x", "y", "z", "all")),
]


def family(parent_scale=(2, 0.7, 1.3)):
    """A child of a turned, unevenly scaled parent, in the middle of the picture."""
    scene = Scene("family", background="black")
    parent = scene.add(SceneNode("Parent", position=(1, 2, -1), rotation=Quaternion.euler(10, 25, -8)))
    parent.local_scale = parent_scale
    child = SceneNode.cube("Child", parent=parent, position=(0.3, -0.2, 0.5), scale=(0.2, 0.3, 0.1), color="#222")
    child.local_rotation = Quaternion.euler(-7, -14, 12)
    scene.camera.position = child.position + np.array([5, 4.5, -5])
    scene.camera.look_at(child)
    return scene, child


def pose(node):
    return tuple(node.local_position), tuple(node.local_rotation), tuple(node.local_scale)


class Gesture:
    """A drag of one handle, planned with SciPy and the camera alone. `check` says how far off the outcome is."""

    def __init__(self, scene, node, tool, name, local):
        camera, self.tool, self.name = scene.camera, tool, name
        self.origin, self.turn = np.array(node.position), Rotation.from_quat(np.array(node.rotation))
        self.matrix, self.scale = np.array(node.local_to_world_matrix)[:3, :3], np.array(node.local_scale)
        axes = self.turn.as_matrix().T if local else np.identity(3)
        if tool == "scale":
            axes = self.matrix.T / np.linalg.norm(self.matrix, axis=0)[:, None] * np.sign(self.scale)[:, None]
        x, y, depth = camera.world_to_screen_point(node.position)
        self.pixel = abs(camera.screen_to_world_point((x + 1, y, depth)) - node.position)
        length = 100 * max(scene.screen_size[1] / 720, 0.6) * self.pixel
        right, up, forward = np.array(camera.rotation.to_basis())
        eye = -forward if camera.orthographic else np.array((camera.position - node.position).normalized)
        own = axes[["xyz".index(letter) for letter in name if letter in "xyz"]]
        self.color = None if name == "all" else "xyz".index(name if len(name) == 1 else (set("xyz") - set(name)).pop())

        def clearance(point):
            """From the arrows' heads, as seen."""
            return np.linalg.norm(np.cross(axes - point, eye), axis=1).min()

        if tool == "rotate":
            self.axis = own[0] if len(own) else -forward
            front = eye - self.axis * (eye @ self.axis) if len(own) else up
            arm = front / np.linalg.norm(front) * (0.95 if len(own) else 1.15)
            path = [Rotation.from_rotvec(self.axis * angle).apply(arm) for angle in np.radians([-12, 8, 28])]
        elif name == "all":
            self.free, path = np.array([right, up]), [0 * up, 0.2 * right, 0.4 * right + 0.3 * up]
        elif len(name) == 2:
            corner = max(((0.33, 0.39), (0.39, 0.33), (0.3, 0.3), (0.42, 0.42)), key=lambda at: clearance(at @ own))
            self.free, path = own, [np.array(each) @ own for each in (corner, (0.6, 0.4), (0.9, 0.7))]
        else:
            self.free, path = own, [own[0] * each for each in (0.7, 0.95, 1.2)]
        self.offset = (path[-1] - path[0]) * length
        self.pixels = [tuple(camera.world_to_screen_point(self.origin + each * length))[:2] for each in path]

    def check(self, position, rotation, matrix):
        """Asserts that the amount is about right, and returns how far the motion strays from the axis shown."""
        moved, turned = np.array(position) - self.origin, (Rotation.from_quat(rotation) * self.turn.inv()).as_rotvec()
        if self.tool == "move":
            assert np.linalg.norm(moved - self.offset) < 4 * self.pixel
            return max(np.linalg.norm(moved - self.free @ moved @ self.free), np.linalg.norm(turned))
        if self.tool == "rotate":
            assert abs(np.degrees(turned @ self.axis) - 40) < 4
            return max(np.linalg.norm(np.cross(turned, self.axis)), np.linalg.norm(moved))
        matrix = np.array(matrix)[:3, :3]
        factor = (np.linalg.norm(matrix, axis=0) / np.linalg.norm(self.matrix, axis=0)).max()
        assert abs(factor - (2**0.7 if self.name == "all" else 1.5)) < 0.08
        wanted = self.matrix * [factor if self.name in (letter, "all") else 1 for letter in "xyz"]
        return max(np.abs(matrix - wanted).max(), np.linalg.norm(moved), np.linalg.norm(turned))


class User:
    def __init__(self, scene, selected=None, **settings):
        self.scene, self.clipboard = scene, []
        self.inspector = Inspector(self.clipboard.append)
        self.key("F1")
        self.inspector.selected = selected
        vars(self.inspector.settings).update(settings)
        self.frame()

    @property
    def desk(self):
        return self.inspector.desk(self.scene)

    @property
    def notice(self):
        return self.desk.session.notice[0]

    @property
    def rows(self):
        return [row.node.name for row in self.desk.session.outline.rows]

    def frame(self, count=1):
        for _ in range(count):
            self.inspector.step(self.scene, 1 / 60)
            self.inspector.typed(self.scene)
            self.inspector.items(self.scene, 0), self.inspector.strokes(self.scene)

    def key(self, name, control=False, shift=False):
        return self.inspector.take_key(self.scene, KeyCode[name], control, shift)

    def undo(self):
        self.key("Z", control=True)

    def widget(self, *key):
        """By its name, or by a node or component and a word, in either order, and any index."""
        return self.desk.sheet.widgets[self._key(key)]

    def _key(self, key):
        return key[0] if len(key) == 1 else tuple(each if isinstance(each, str | int) else id(each) for each in key)

    def spot(self, *key):
        return self.desk.sheet.pixels(self.desk.sheet.box_of(self._key(key))).at(0.5, 0.5)

    def move(self, pixel):
        self.inspector.move(self.scene, *pixel)

    def press(self, pixel):
        self.move(pixel)
        return self.inspector.press(self.scene)

    def release(self):
        self.inspector.release(self.scene)

    def drag(self, first, *rest, release=True):
        self.press(first)
        for pixel in rest:
            self.move(pixel)
            self.frame()
        if release:
            self.release()

    def click(self, *key):
        self.drag(self.spot(*key))

    def type(self, text):
        self.inspector.typing_in(self.scene).type(text)
        self.inspector.typed(self.scene)

    def enter(self, text, *key):
        self.click(*key)
        self.type(text + "\n")

    def drop(self, node, parent):
        self.drag(self.spot("row", node), self.spot("keep") if parent is None else self.spot("row", parent))

    def scroll_to(self, owner, name):
        """Turns the wheel over the node's panel until a value's widgets show, and gives their keys."""
        self.move(self.spot("copy"))
        for clicks in (99, *[-1] * 40):
            self.inspector.scroll(self.scene, clicks)
            self.inspector.typed(self.scene)
            if found := [key for key in self.desk.sheet.widgets if key[:2] == (id(owner), name)]:
                return found
        return []
