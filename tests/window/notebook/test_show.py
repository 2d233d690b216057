"""What `show` draws, read back from its pixels, and what it refuses."""

import functools
import shutil
import subprocess
import sys

import numpy as np
import pytest
from helpers import environment, need, needs_no_display, python
from PIL import Image
from scipy.spatial.transform import Rotation

import engine
from engine import (
    Behaviour,
    Bounds,
    LineRenderer,
    Matrix4x4,
    Plane,
    Quaternion,
    Ray,
    RotationSpline,
    Scene,
    SceneNode,
    Transform,
    TransformArray,
    UsageWarning,
    Vector2,
    Vector3,
    Vector4,
    run,
    show,
)
from engine.internal.display import picture_of
from engine.math.curve import AnimationCurve
from engine.math.path import Spline
from engine.math.pose import Pose
from engine.render.diagram._marks import AMBER, SERIES
from engine.render.diagram._pen import Pen

RED, GREEN, BLUE, PURPLE = (226, 58, 52), (52, 160, 56), (44, 112, 232), (124, 72, 214)
A, B = Quaternion.euler(90, 0, 0), Quaternion.euler(0, 90, 0)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "picture.png"


@pytest.fixture
def words(monkeypatch):
    """All the text that is drawn."""
    written, draw = [], Pen.text
    monkeypatch.setattr(Pen, "text", lambda pen, text, *a, **k: (written.append(text), draw(pen, text, *a, **k)))
    return written


def pixels(file):
    return np.asarray(Image.open(file), int)


def where(picture, color):
    """The pixels of a colour, as (right, up)."""
    rows, columns = np.nonzero(np.all([np.abs(picture[..., i] - level) < 6 for i, level in enumerate(color)], axis=0))
    return np.column_stack([columns, -rows])


def heading(points):
    """Of a bold arrow, up to its sign."""
    return np.linalg.eigh(np.cov(points.T))[1][:, 1]


@pytest.mark.parametrize("angles", [(20, 35, 50), (-30, 140, 10), (50, -60, 200)])
@pytest.mark.parametrize("kind", ["rotation", "matrix", "pose", "node"])
def test_each_axis_points_where_scipy_says(file, angles, kind):
    """Seen along +Z, right is X and up is Y. A frame far from the origin is not bent."""
    basis = Rotation.from_euler("zxy", np.roll(angles, 1), degrees=True).as_matrix()
    q, place = Quaternion.euler(*angles), (1, 2, 0.5)
    things = {"rotation": q, "matrix": Matrix4x4.trs(place, q, 1), "pose": Pose(place, q)}
    show(things.get(kind, Transform(position=place, rotation=q)), view=(0, 0), size=(700, 700), path=file)
    picture = pixels(file)
    arrows = [where(picture, color) for color in (RED, GREEN, BLUE)]
    for arrow, axis in zip(arrows, basis.T, strict=True):
        assert abs(heading(arrow) @ axis[:2]) / np.linalg.norm(axis[:2]) > 0.99
    for i, j in ((0, 1), (1, 2), (2, 0)):
        assert (arrows[i].mean(axis=0) - arrows[j].mean(axis=0)) @ (basis[:2, i] - basis[:2, j]) > 0


def test_an_arrow_starts_at_its_origin(file):
    show(engine.Arrow((0, 2, 0), (0, 1, 0)), Vector3(0, 3, 0), view=(0, 0), labels=["", ""], path=file)
    part, whole = (where(half, PURPLE)[:, 1] for half in np.array_split(pixels(file), 2, axis=1))
    assert np.ptp(part) / np.ptp(whole) == pytest.approx(1 / 3, rel=0.1)
    assert part.max() == pytest.approx(whole.max(), abs=3)


def test_a_frustum_has_its_proportions(file):
    frustum = engine.Frustum.from_matrix(Matrix4x4.perspective(60, 2, 1, 5))
    show(frustum, view=(0, 0), size=(600, 600), path=file)
    width, height = np.ptp(where(pixels(file), PURPLE), axis=0)
    assert width / height == pytest.approx(2, rel=0.03)


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_chain_shows_its_angles_and_the_sense_of_each_hinge(file, words, mirror):
    joint = Transform("hip", parent=Transform(scale=(mirror, 1, 1)))
    chain = engine.KinematicChain({joint: engine.Hinge((0, 1, 0), 0, 90)}, Transform(parent=joint, position=(0, 0, 1)))
    chain.angles = [90]
    show(chain, view=(0, 0), size=(600, 600), path=file)
    assert {"hip", "90°", f"tip at ({mirror}, 0, 0)"} <= set(words)
    rows, widths = np.unique(where(pixels(file), AMBER)[:, 1], return_counts=True)
    assert np.sign(rows[widths.argmax()] - rows.mean()) == mirror  # the arrow's head


def test_each_cloud_of_points_has_a_colour(file):
    near = np.random.default_rng(0).random((30, 3))
    show([near, np.add(near, (3, 0, 0))], view=(0, 0), path=file)
    assert where(pixels(file), PURPLE)[:, 0].mean() + 100 < where(pixels(file), SERIES[1])[:, 0].mean()


def test_panels_share_a_scale(file):
    show(Vector3(0, 1, 0), Vector3(0, 3, 0), view=(0, 0), path=file)
    short, long = (np.ptp(where(half, PURPLE)[:, 1]) for half in np.array_split(pixels(file), 2, axis=1))
    assert long / short == pytest.approx(3, rel=0.06)


def test_the_order_of_rotations_is_one_line(file, words):
    show(A * B, B * A, path=file)
    assert {"A * B", "B * A", "These rotations are 120° apart", "120° about (0.577, 0.577, -0.577)"} <= set(words)


@pytest.mark.parametrize(
    ("a", "b", "verdict"),
    [
        (A, -A, "These are the same rotation"),
        (A, A * Quaternion.euler(0, 1e-6, 0), "These rotations are 1e-06° apart"),
        ((1, 2, 3), Vector3(1, 5, 7), "These vectors are 5 apart"),
        ((1e-20, 0, 0), (2e-20, 0, 0), "These vectors are 1e-20 apart"),
        (np.identity(3), Matrix4x4.rotate(A) * Matrix4x4.rotate(A.inverse), "These are the same matrix"),
        (Matrix4x4.scale(3), Matrix4x4.identity, "These matrices differ by up to 2"),
        (Pose((0, 2, 0), A), Pose(), "These poses are 2 units and 90° apart"),
        (Pose((1, 2, 3), A * B) * Pose((1, 2, 3), A * B).inverse, Pose(), "These are the same pose"),
    ],
)
def test_two_of_a_kind_are_compared(file, words, a, b, verdict):
    show(a, b, path=file)
    assert words[-1] == verdict


def test_titles(file, words):
    é, v = Vector3(1, 2, 3), Vector3(3, 0, 1)
    # fmt: off
    assert "é" and engine.show([é, v], é
        + v, path=file) is None
    # fmt: on
    assert {"é, v", "é", "v", "é + v"} <= set(words)
    show({"before": A, "after": B}, path=file)
    show(A, B, labels=["one\ntwo", "$<b>"], path=file)
    assert {"before", "after", "one\\ntwo", "$<b>"} <= set(words)
    words.clear()
    show(*[A, v], path=file)
    functools.partial(show, path=file)(A)
    exec("show(A, path=file)", globals(), {"file": file})
    assert (words.count("Rotation"), words.count("Vector"), words.count("A")) == (3, 1, 0)


def chain(count, **options):
    nodes = [Transform("Root")]
    for _ in range(count - 1):
        nodes.append(Transform(parent=nodes[-1], **options))
    return nodes


THINGS = {
    "no turn": (lambda: Quaternion.identity, "no turn"),
    "a half turn": (lambda: (0, 2, 0, 0), "180° about (0, 1, 0)"),
    "the zero vector": (lambda: Vector3.zero, "length 0"),
    "a flat vector": (lambda: Vector2(3, 4), "length 5"),
    "a tiny vector": (lambda: (1e-200, 0, 0), "(1e-200, 0, 0)"),
    "a huge vector": (lambda: (1e20, 0, 0), "grid 2e+19"),
    "a zero matrix": (lambda: Matrix4x4.scale(0), "flat, so it has no inverse"),
    "a mirror": (lambda: Matrix4x4.scale((-1, 1, 1)), "euler (0, 0, 0), mirrored"),
    "shear": (lambda: Matrix4x4.scale((2, 1, 1)) * Matrix4x4.rotate(A**0.5 * B**0.5), "sheared, determinant 2"),
    "a projection": (lambda: Matrix4x4.perspective(60, 1, 0.3, 1000), "a projection: this is what it sees"),
    "a cloud": (lambda: np.random.default_rng(0).normal(size=(20_000, 3)), "5,000 of 20,000 points"),
    "one far point": (lambda: np.full((1, 3), 1e12), "1 point"),
    "many vectors": (lambda: [Vector3(i, 1, 0) for i in range(50)], "50 points"),
    "quaternion rows": (lambda: Rotation.random(5, random_state=0).as_quat(), "5 rotations, from faint to bold"),
    "a generator": (lambda: (B ** (i / 4) for i in range(5)), "90° in all"),
    "one rotation, often": (lambda: [A] * 5, "0° in all"),
    "poses": (lambda: [Pose((i, 0, 0), B**i) for i in range(6)], "6 poses; the last is lettered"),
    "a rotation spline": (lambda: RotationSpline([0, 2], [A, B]), "time 0 to 2"),
    "one key": (lambda: RotationSpline([1], [A]), "1 key, from faint to bold"),
    "a spline": (lambda: Spline([(0, 0, 0), (0, 3, 4)]), "2 points, length 5"),
    "a curve": (lambda: AnimationCurve.linear(0, 0, 2, 30), "30"),
    "a level curve": (lambda: AnimationCurve((1, 5)), "1 key"),
    "a box": (lambda: Bounds((1, 2, 3), (0, 0, 0)), "center (1, 2, 3)"),
    "a ray and a plane": (lambda: [{"shot": Ray((0, 2, 0), (0, -1, 0)), "ground": Plane((0, 1, 0), 0)}], "ground"),
    "a mixture": (lambda: [A, (1, 2, 3), Pose()], "thing"),
    "a deep chain": (lambda: chain(5000, position=(0, 1, 0))[0], "at (0, 0, 0), 5,000 nodes (2,000 drawn)"),
    "a node scaled away": (lambda: Transform("Gone", scale=0), "Gone"),
    "a crowd": (lambda: TransformArray(chain(300, position=(1, 0, 0))), "300 nodes"),
    "nodes": (lambda: TransformArray(chain(2)), "Root"),
}


@pytest.mark.parametrize("name", THINGS)
def test_awkward_things_are_drawn(file, words, name):
    make, expected = THINGS[name]
    thing = make()
    show(thing, path=file)
    assert expected in words
    assert pixels(file).shape == (760, 880, 3)


@pytest.mark.parametrize("view", [(90, 0), (0, 90), (-90, 0), (400, -1e6)])
def test_any_view_and_the_smallest_panel(file, view):
    show(A, Vector3.up, Pose(), view=view, size=(120, 120), columns=2, path=file)
    assert pixels(file).shape == (482, 482, 3)


LOOP = []
LOOP.append(LOOP)


@pytest.mark.parametrize(
    ("things", "options", "error", "message"),
    [
        ((), {}, TypeError, "needs something"),
        ((A, "text"), {}, TypeError, "argument 2: it must be a rotation.*not str"),
        ((None,), {}, TypeError, "not NoneType"),
        ((3.0,), {}, TypeError, "not float"),
        (([],), {}, ValueError, "empty"),
        ((LOOP,), {}, ValueError, "holds itself"),
        ((Vector3(0, np.nan, 0),), {}, ValueError, "not finite"),
        ((Matrix4x4.identity.replace(m00=np.inf),), {}, ValueError, "not finite"),
        (((0, 0, 0, 0),), {}, ValueError, "rotation"),
        ((Vector4(1, 2, 3, 4),), {}, TypeError, "Vector4"),
        ((np.zeros((5, 7)),), {}, ValueError, r"shape \(5, 7\)"),
        (((1e300, 1e300, 0),), {}, ValueError, "further away"),
        ((Matrix4x4.translate((1, 2, 3)).transpose,), {}, ValueError, "transposed"),
        (([A, Scene()],), {}, TypeError, "panel of its own"),
        (([A, AnimationCurve((0, 0))],), {}, TypeError, "AnimationCurve"),
        ((A, B), {"labels": ["one"]}, ValueError, "2 panels but 1 label"),
        ((A,), {"labels": [1]}, TypeError, "a label"),
        ((A,), {"view": (1, 2, 3)}, TypeError, "pitch, yaw"),
        ((A,), {"view": (np.nan, 2)}, ValueError, "view"),
        ((A,), {"size": (10, 10)}, ValueError, "size"),
        ((A,), {"columns": 0}, ValueError, "columns"),
        ((A,) * 100, {}, ValueError, "at most"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(file, things, options, error, message):
    with pytest.raises(error, match=message):
        show(*things, path=file, **options)
    assert not file.exists()


def test_options_that_can_do_nothing_say_so(file, opengl, tmp_path, monkeypatch):
    with pytest.warns(UsageWarning, match="through its camera"):
        show(Scene(), view=(0, 0), path=file)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("engine.window.app.has_display", lambda: False)
    with pytest.warns(UsageWarning, match="outside Jupyter"):
        run(Scene(), inline=True, seconds=0.04, size=(8, 8))


def test_looking_changes_nothing(file, opengl):
    calls = []

    class Spy(Behaviour):
        def awake(self): calls.append("awake")  # fmt: skip

        def start(self): calls.append("start")  # fmt: skip

        def on_disable(self): calls.append("off")  # fmt: skip

    scene = Scene()
    cube = scene.add(SceneNode.cube(color="red", position=(1, 0, 0)))
    cube.add_component(Spy())
    cube.add_component(LineRenderer([(0, 0, 0), (0, 2, 0)]))
    scene.screen_size = (123, 45)

    def state():
        return scene.tree(), scene.clock.frame, scene.screen_size, cube.scene, cube.parent, list(calls)

    before = state()
    show(scene, cube, path=file)
    assert [picture_of(each)[0][:4] for each in (scene, cube)] == [b"\x89PNG"] * 2
    assert state() == before


def test_a_node_is_drawn_with_its_ancestors_shear_and_without_its_inactive_parts(file, opengl):
    parent = SceneNode(scale=(3, 1, 1))
    child = SceneNode.quad(parent=parent, rotation=Quaternion.euler(0, 0, 45), color="#ff00ff", unlit=True)
    SceneNode.cube(parent=child, color="#00ffff", unlit=True, scale=5).active = False
    show(child, view=(0, 0), path=file)
    across, high = np.ptp(where(pixels(file), (255, 0, 255)), axis=0)
    assert across / high == pytest.approx(3, rel=0.05)
    assert len(where(pixels(file), (0, 255, 255))) == 0


@pytest.mark.parametrize(("distance", "size"), [(1e6, 0.01), (0, 1e-12), (0, 1e12)])
def test_a_mesh_is_drawn_however_far_small_or_large(file, opengl, distance, size):
    show(SceneNode.cube(position=(distance, 0, distance), scale=size, color="#ff00ff", unlit=True), path=file)
    assert len(where(pixels(file), (255, 0, 255))) > 50_000


def test_a_huge_tree_is_not_drawn_unasked():
    assert picture_of(chain(5001)[0]) is None


def test_with_no_opengl_values_and_nodes_are_still_drawn(file, monkeypatch):
    def fail(*arguments, **options):
        raise engine.OpenGLError("none")

    monkeypatch.setattr("engine.render.diagram._meshes.capture", fail)
    monkeypatch.setattr("engine.window.notebook._show.capture", fail)
    show(A, Transform(), path=file)
    assert picture_of(SceneNode.cube()) is not None
    assert picture_of(Scene()) is None
    with pytest.raises(engine.OpenGLError):
        show(SceneNode.cube(), path=file)


@needs_no_display
def test_with_no_display_it_saves_a_new_file_and_says_where(tmp_path):
    result = python("-c", "from engine import *; show(Vector3.one); show(Vector3.up)", cwd=tmp_path)
    assert [line.split()[-1] for line in result.stdout.splitlines()] == [
        str(tmp_path / name) for name in ("show.png", "show-2.png")
    ]


IN_A_WINDOW = """
import subprocess
from engine import *
from engine.window.notebook._viewer import Turntable

def xdotool(words):
    subprocess.run(["xdotool", *words.split()], check=True)

def act(self):
    yield
    before = self._image.texture.pixels
    xdotool("mousemove 200 200")
    while self.input.mouse_position.x != 200: yield
    xdotool("mousedown 1")
    while not self.input.get_mouse_button(0): yield
    xdotool("mousemove 280 200")
    while self._image.texture.pixels is before: yield
    xdotool("mouseup 1")
    print(self._yaw, (self._image.texture.pixels != before).any())
    self.scene.quit()

Turntable.start = lambda self: self.start_coroutine(act(self))
show(SceneNode.cube(), view=(20, 0))
"""


def test_in_a_window_a_drag_turns_it(tmp_path):
    need(shutil.which("xvfb-run") and shutil.which("xdotool"), "Xvfb and xdotool are not installed")
    command = ["xvfb-run", "-a", sys.executable, "-c", IN_A_WINDOW]
    result = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=300)
    assert result.stdout == "40.0 True\n", result.stderr
    assert list(tmp_path.iterdir()) == []


def test_other_libraries_values_are_drawn_as_ours_are(file):
    turns = [Quaternion.euler(20 * i + 10, 35, 50) for i in range(5)]
    poses = [Pose((i, 1, 2), turn) for i, turn in enumerate(turns)]
    pairs = [(ours, engine.interop.to_scipy(ours)) for ours in (turns[0], turns, poses[0], poses)]
    pairs += [(ours, engine.to_pyglet(ours)) for ours in (turns[0], poses[1].to_matrix())]  # w first; columns first
    pairs += [(turns, [engine.to_pyglet(turn) for turn in turns])]
    for ours, theirs in pairs:
        show(ours, labels=["it"], path=file)
        expected = pixels(file)
        show(theirs, labels=["it"], path=file)
        assert (np.abs(pixels(file) - expected) > 30).mean() < 1e-4


@pytest.mark.parametrize(("shape", "advice"), [(6, "Pose.exp"), (8, "from_dual_quaternion"), ((3, 9), "transpose")])
def test_numbers_with_no_picture_say_what_would_have_one(file, shape, advice):
    with pytest.raises(ValueError, match=advice):
        show(np.ones(shape), path=file)
