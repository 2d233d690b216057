"""The package's types, and the ways it is installed."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from helpers import ROOT, need, python

import engine


def test_unitys_spelling_is_typed(tmp_path):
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
