"""The package's types, and the ways it is installed."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from fnmatch import fnmatch

import pytest
from helpers import ROOT, need, python
from packaging.requirements import Requirement

import engine
from engine.internal import rapier

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("system", "processor", "expected"),
    [
        ("linux", "x86_64", {"rapier3d", "DracoPy"}),
        ("linux", "aarch64", {"rapier3d", "DracoPy"}),
        ("linux", "armv7l", set()),
        ("darwin", "arm64", {"rapier3d", "DracoPy"}),
        ("darwin", "x86_64", {"DracoPy"}),
        ("win32", "AMD64", {"rapier3d", "DracoPy"}),
        ("win32", "ARM64", set()),  # ARM64 Python has no wheel of either, and x64 Python there looks the same
    ],
)
def test_a_machine_is_asked_only_for_packages_that_have_wheels_for_it(system, processor, expected):
    machine = {"sys_platform": system, "platform_machine": processor}
    needs = map(Requirement, SETTINGS["project"]["dependencies"])
    assert {each.name for each in needs if each.marker and each.marker.evaluate(machine)} == expected


def test_the_physics_extra_gives_any_machine_the_same_rapier():
    (usual,) = (line for line in SETTINGS["project"]["dependencies"] if line.startswith("rapier3d"))
    assert SETTINGS["project"]["optional-dependencies"]["physics"] == [usual.split(";")[0]]


@pytest.mark.parametrize(
    ("built_for", "ending"),
    [
        ("win-amd64", "; install Pivot3D with its [physics] extra"),
        ("win-arm64", "; use x64 Python, and install Pivot3D with its [physics] extra"),
        ("win32", "; use x64 Python, and install Pivot3D with its [physics] extra"),
        ("macosx-11.0-x86_64", "None in sys.modules"),
    ],
)
def test_a_python_without_rapier_is_told_how_to_get_it(monkeypatch, built_for, ending):
    monkeypatch.setitem(sys.modules, "rapier3d", None)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: built_for)
    with pytest.raises(RuntimeError, match=f"this {built_for} Python") as caught:
        rapier.load.__wrapped__()
    assert str(caught.value).endswith(ending)


def test_wheels_are_built_for_each_python_but_the_free_threaded():
    patterns = SETTINGS["tool"]["cibuildwheel"]["build"].split()
    pythons = [f"cp3{minor}{threads}" for minor in range(10, 16) for threads in ("", "t")]
    built = [name for name in pythons if any(fnmatch(f"{name}-win_amd64", pattern) for pattern in patterns)]
    assert built == ["cp311", "cp312", "cp313", "cp314", "cp315"]


def test_unitys_spelling_is_typed(tmp_path):
    need(python("-c", "import mypy").returncode == 0, "mypy is not installed")
    (tmp_path / "port.py").write_text("""
from typing import assert_type
from engine import Behaviour, Camera, Color, Matrix4x4, Quaternion, Scene, SceneNode, Space, Vector3
node = SceneNode()
node.localPosition = (1, 2, 3)
node.position += Vector3.up * 2
node.Rotate(Vector3.up, 30, Space.World)
assert_type(node.localRotation * Vector3.Lerp(node.lossyScale, Vector3.one, 0.5), Vector3)
assert_type(Quaternion.Euler(0, 1, 0) * Quaternion.identity, Quaternion)
assert_type(Matrix4x4.TRS(Vector3.zero, node.rotation, 1).inverse.m03, float)
assert_type(node.children[0].GetChild(0), SceneNode)
assert_type(Scene().find("x"), SceneNode | None)
class Script(Behaviour):
    def update(self, dt: float) -> None:
        assert_type(self.scene.camera, Camera)
        assert_type(self.node.color, Color)
        if hit := self.scene.raycast(self.node.position, Vector3.down):
            assert_type(hit.node.position, Vector3)
            hit.node.color = "red"
            self.scene.add(hit.collider.node.clone()).destroy(1)
node.localPostion = (1, 2, 3)  # type: ignore[attr-defined]
node.position.x = 1  # type: ignore[assignment]
""")
    result = python("-m", "mypy", "--strict", "--follow-imports=silent", "port.py", cwd=tmp_path, MYPYPATH=str(ROOT))
    assert result.returncode == 0, result.stdout


def run(*command, **options):
    env = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "PIVOT3D_PURE", "DISPLAY")}
    return subprocess.run(command, env=env | options.pop("env", {}), capture_output=True, text=True, **options)


@pytest.fixture
def checkout(tmp_path):
    if os.environ.get("CI") != "true" and not os.environ.get("PIVOT3D_TEST_INSTALLS"):
        pytest.skip("takes a minute or more; set PIVOT3D_TEST_INSTALLS=1")
    if sys.platform == "win32":
        pytest.skip("the installs use Unix's layout of an environment, and its CC")
    need(shutil.which("git") and (ROOT / ".git").exists(), "needs a git checkout")
    run("git", "clone", ROOT, tmp_path / "checkout", check=True)
    return tmp_path / "checkout"


@pytest.mark.parametrize("route", ["wheel from the sdist", "git", "no compiler"])
def test_an_install_runs_the_demos_from_elsewhere(checkout, tmp_path, route):
    source = f"git+file://{checkout}" if route == "git" else checkout
    if route == "wheel from the sdist":
        run(sys.executable, "-m", "build", checkout, cwd=tmp_path, check=True)
        (source,) = (checkout / "dist").glob("*.whl")
        names = zipfile.ZipFile(source).namelist()
        assert {name.split("/")[0] for name in names} == {"engine", f"pivot3d-{engine.__version__}.dist-info"}
        assert "engine/py.typed" in names
        player = (checkout / "engine/render/web/player").iterdir()
        assert {f"engine/render/web/player/{file.name}" for file in player} <= set(names)
    run(sys.executable, "-m", "venv", tmp_path / "venv", check=True)
    scripts, env = tmp_path / "venv/bin", {"CC": "/absent"} if route == "no compiler" else {}
    if route == "git" and (ROOT / "build/core/cache").exists():  # the wheel's route is the one that compiles afresh
        env["PIVOT3D_BUILD_CACHE"] = shutil.copytree(ROOT / "build/core/cache", tmp_path / "cache")
    installed = run(scripts / "pip", "install", source, env=env)
    assert installed.returncode == 0, installed.stderr
    shutil.rmtree(checkout)
    assert ("interpreted" if route == "no compiler" else "compiled") in run(scripts / "pivot3d", "--version").stdout
    for demo in ("solar", "robot"):
        result = run(scripts / "pivot3d", "demo", demo, "--screenshot", "a.png", "--size", "64x64", cwd=tmp_path)
        assert result.stdout == "Saved a.png\n", result.stderr


def test_an_error_in_our_own_code_fails_the_build(checkout):
    with (checkout / "engine/math/kernels/affine.pxd").open("a") as header:
        header.write("cdef double declared_but_missing()\n")
    result = run(sys.executable, "tools/build_core.py", cwd=checkout)
    assert result.returncode == 1 and "declared_but_missing" in result.stderr
