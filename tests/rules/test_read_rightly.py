"""What is accepted is read rightly, and what is shown is true."""

import errno
import os
import sys

import numpy as np
import pytest
from helpers import near, python
from PIL import Image
from scipy.spatial.transform import Rotation

import engine
from engine import Camera, PointLight, Quaternion, Scene, SceneNode, Texture, Transform, Vector3, asset_path
from engine.cli import _viewer
from engine.internal.files import write_atomically


@pytest.mark.parametrize(
    "values, levels", [([0, 0.5, 1], [0, 128, 255]), ([np.nan, -1, 1.5], [0, 0, 255]), ([0, 100, 255], [0, 100, 255])]
)
def test_a_float_tiff_is_in_shares_of_white_unless_it_is_plainly_in_levels(tmp_path, values, levels):
    Image.fromarray(np.array([values], np.float32)).save(tmp_path / "a.tiff")
    assert Texture(tmp_path / "a.tiff").pixels[0, :, 0].tolist() == levels


@pytest.mark.parametrize("make", [Transform, SceneNode, SceneNode.cube, Camera, PointLight, SceneNode().clone])
@pytest.mark.parametrize("form", [tuple, list, np.array, Vector3])
def test_a_constructors_rotation_may_be_euler_angles(make, form):
    expected = Rotation.from_euler("zxy", (30, 10, 20), degrees=True)
    near(make(rotation=form((10, 20, 30))).rotation, expected.as_quat())
    near(make(rotation=expected).rotation, expected.as_quat())
    with pytest.raises(ValueError, match="rotation must be finite"):
        make(rotation=(0, np.nan, 0))


def test_one_line_tints_a_whole_model_and_no_other_copy_of_it():
    robot = engine.load_model(asset_path("robot.glb"))
    other = robot.clone()
    Transform(parent=robot)
    SceneNode.cube(parent=robot, active=False)
    with pytest.raises(AttributeError, match="draws nothing"):
        robot.color  # noqa: B018
    robot.color = "red"
    for model, is_red in ((robot, True), (other, False)):
        parts = model.get_components_in_children(engine.MeshRenderer, True)
        assert {each.material.color == (1, 0, 0, 1) for each in parts} == {is_red}
    assert robot.color == (1, 0, 0, 1)
    with pytest.raises(AttributeError, match="draws nothing"):
        SceneNode().color = "red"


def test_a_node_that_draws_is_tinted_alone():
    body = SceneNode.cube()
    wheel = SceneNode.sphere(parent=body, color="black")
    body.color = "red"
    assert wheel.color == (0, 0, 0, 1)


@pytest.mark.parametrize("orthographic", [False, True])
def test_the_viewer_starts_from_a_files_camera(tmp_path, orthographic):
    scene = Scene()
    scene.add(SceneNode.cube())
    own = scene.add(Camera(position=(3, 4, 5), field_of_view=25, orthographic=orthographic, orthographic_size=2))
    own.look_at((0, 0, 0))
    engine.save_gltf(scene, tmp_path / "a.glb")
    model = engine.load_model(tmp_path / "a.glb")
    camera = _viewer.stage(model, None, 16 / 9).camera
    for corner in [(0.5, 0.5, 0.5), (-0.5, 0.5, -0.5)]:
        near(camera.world_to_screen_point(corner), own.world_to_screen_point(corner), 1e-3)
    assert not camera.is_child_of(model)


def test_clouds_of_equal_size_are_shown_as_those_of_unequal_size_are(tmp_path):
    points = np.random.default_rng(0).normal(size=(30, 3))
    turned = Quaternion.euler(0, 40, 0) * points
    for name, clouds in (("a.png", [points, turned]), ("b.png", [points, np.r_[turned, turned[:1]]])):
        engine.show(clouds, path=tmp_path / name)
    a, b = (np.asarray(Image.open(tmp_path / name), int) for name in ("a.png", "b.png"))
    assert a.shape == b.shape and np.abs(a - b).mean() < 1


@pytest.mark.skipif(sys.platform == "darwin", reason="only the main thread draws on macOS")
def test_threads_may_capture_at_once_and_in_turn(opengl):
    code = """
from concurrent.futures import ThreadPoolExecutor
from engine import Scene, capture
def corner(color): return capture(Scene(background=color), (8, 8))[0, 0].tolist()
with ThreadPoolExecutor(3) as pool:
    print(*pool.map(corner, ["red", "lime", "blue"]), corner("white"), pool.submit(corner, "black").result())
"""
    assert python("-c", code).stdout == "[255, 0, 0] [0, 255, 0] [0, 0, 255] [255, 255, 255] [0, 0, 0]\n"


@pytest.mark.skipif(sys.platform == "win32", reason="it changes user, as only Unix can")
def test_a_read_only_file_is_not_replaced(tmp_path):
    code = """
import os, pathlib
from engine.internal.files import check_destination, write_atomically
file = pathlib.Path("master.glb")
file.write_text("old"), file.chmod(0o444), os.chmod(".", 0o777)
if os.geteuid() == 0:  # who may write anything
    os.seteuid(65534)
for write in (lambda: check_destination(file, ".glb"), lambda: write_atomically(file, b"new")):
    try: write()
    except PermissionError as error: print(error.strerror)
print(file.read_text())
"""
    assert python("-c", code, cwd=tmp_path).stdout == "cannot write 'master.glb': it is read-only\n" * 2 + "old\n"


@pytest.mark.parametrize("name", ["a.png", "a.gif"])
def test_a_full_disks_error_names_the_file(tmp_path, monkeypatch, opengl, name):
    def full(*arguments, **keywords):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(Image.Image, "save", full)
    with pytest.raises(OSError, match=f"cannot write .*{name}.: No space left"):
        engine.record(Scene(), tmp_path / name, 0.1, (16, 16), progress=False)
    with pytest.raises(OSError, match=f"cannot write .*{name}.: No space left"):
        write_atomically(tmp_path / name, b"")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "use",
    [
        Texture,
        engine.Sound,
        engine.load_model,
        engine.load_gltf,
        engine.load_bvh,
        engine.load_unity_scene,
        lambda path: engine.Label("", font=path + ".ttf"),
        lambda path: engine.save_gltf(SceneNode(), path),
        lambda path: engine.screenshot(Scene(), path),
    ],
)
def test_a_windows_path_in_a_message_has_single_backslashes(use):
    with pytest.raises((OSError, ValueError)) as caught:
        use(r"C:\no\such\thing")
    assert r"'C:\no\such\thing" in str(caught.value)
