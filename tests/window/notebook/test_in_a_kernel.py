"""Real kernels and shells with no browser: the example notebook, and what `run` does in each kind."""

import base64
import importlib.util
import io

import numpy as np
import pytest
from helpers import ROOT, environment, need, python
from PIL import Image
from scipy.spatial.transform import Rotation

WIDGET = "application/vnd.jupyter.widget-view+json"
SCENE = """
from engine import *
scene = Scene()
cube = scene.add(SceneNode.cube(color="red"))
cube.add_component(Spinner())
"""


@pytest.fixture(autouse=True)
def tools(opengl, monkeypatch, tmp_path):
    for package in ("nbclient", "ipykernel", "jupyter_rfb"):
        need(importlib.util.find_spec(package), f"{package} is not installed")
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
    for folder in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(folder, str(tmp_path / ".jupyter"))


def execute(folder, *sources, notebook=None):
    """Each code cell's outputs."""
    import nbclient
    import nbformat.v4

    notebook = notebook or nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(each) for each in sources])
    client = nbclient.NotebookClient(notebook, timeout=600, startup_timeout=300, kernel_name="python3")
    client.execute(cwd=str(folder), env=environment())
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def shown(outputs, kind):
    return [output["data"][kind] for output in outputs if kind in output.get("data", ())]


def printed(outputs):
    return "".join(output.get("text", "") for output in outputs)


def opened(data):
    return Image.open(io.BytesIO(base64.b64decode(data)))


def test_the_example_notebook_runs(tmp_path):
    import nbformat

    notebook = nbformat.read(ROOT / "examples/rotations.ipynb", 4)
    nbformat.validate(notebook)
    sources = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    cells = execute(tmp_path, notebook=notebook)
    for source, outputs in zip(sources, cells, strict=True):
        if "show(" in source or source.endswith(("\nscene", "run(scene)")):
            (picture,) = shown(outputs, "image/png")
            assert np.asarray(opened(picture)).std() > 10, source
        assert bool(shown(outputs, WIDGET)) == ("run(scene)" in source)
        assert "Warning" not in printed(outputs)
    whole = np.degrees(Rotation.from_euler("zxy", (70, 70, 150), degrees=True).magnitude())
    assert f"by slerp: {whole:.0f}° in all, in steps of {whole / 12:.1f}° to {whole / 12:.1f}°" in "".join(
        map(printed, cells)
    )


def test_a_cells_value_is_a_picture(tmp_path):
    cells = execute(tmp_path, SCENE, "scene", "cube", "Transform('Plain')", "cube.destroy(); cube", "print(scene.time)")
    assert [len(shown(outputs, "image/png")) for outputs in cells[1:5]] == [1, 1, 1, 0]
    assert all(shown(outputs, "text/plain") and len(outputs) == 1 for outputs in cells[1:5])
    assert printed(cells[5]) == "0.0\n"


def test_a_timed_run_returns_at_once_and_plays_out_unwatched(tmp_path):
    wait = "import asyncio\nwhile scene.time < 0.2499: await asyncio.sleep(0.05)\nawait asyncio.sleep(0.3)"
    cells = execute(
        tmp_path, SCENE, "run(scene, seconds=0.25, size=(96, 64)); print(scene.time)", wait, "print(f'{scene.time:g}')"
    )
    assert printed(cells[1]).endswith("0.0\n")
    assert printed(cells[3]) == "0.25\n"
    assert opened(*shown(cells[1], "image/png")).size == (96, 64)


def test_without_the_extra_it_is_a_recording_in_the_cell(tmp_path):
    hide = "import sys; sys.modules['jupyter_rfb'] = None"
    outputs = execute(tmp_path, hide, SCENE, "run(scene, seconds=0.4, size=(96, 64), title='Spin')")[2]
    film = opened(*shown(outputs, "image/gif"))
    assert (film.size, film.n_frames) == ((96, 64), 10)
    assert "Spin: This is a 0.4-second recording" in printed(outputs)
    assert "pip install -U jupyter-rfb" in printed(outputs)
    assert list(tmp_path.glob("*.gif")) == []


def test_what_a_cell_cannot_do_is_said_and_a_window_can_be_asked_for(tmp_path):
    cells = execute(
        tmp_path,
        SCENE,
        "run(scene, fullscreen=True, size=(64, 64))",
        "run(scene, inline=False, seconds=0.08, size=(64, 64)); print(round(scene.time, 3))",
        "get_ipython().active_eventloop = 'qt'; run(scene, seconds=0.04, size=(64, 64))",
    )
    assert "UsageWarning: fullscreen=True has no effect" in printed(cells[1])
    assert shown(cells[1], WIDGET) == []  # the next cell took its scene
    assert "pivot3d.gif" in printed(cells[2])
    assert "0.08\n" in printed(cells[2])
    assert "There is no display" in printed(cells[3])


def test_a_console_with_a_kernel_runs_scenes_as_a_script_does_and_shows_pictures(tmp_path):
    """Spyder's, for one."""
    from jupyter_client.manager import start_new_kernel

    manager, client = start_new_kernel(startup_timeout=300, cwd=str(tmp_path), env=environment())
    messages = []
    try:
        code = f"{SCENE}\nrun(scene, seconds=0.04, size=(32, 32)); show(cube.rotation)"
        reply = client.execute_interactive(code, allow_stdin=True, output_hook=messages.append, timeout=600)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok"
    assert (tmp_path / "pivot3d.gif").exists()
    outputs = [message["content"] for message in messages]
    assert (len(shown(outputs, WIDGET)), len(shown(outputs, "image/png"))) == (0, 1)


def test_ipythons_terminal_runs_scenes_as_a_script_does(tmp_path):
    code = f"{SCENE}\nrun(scene, seconds=0.04, size=(32, 32)); show(cube.rotation)"
    assert python("-m", "IPython", "-c", code, cwd=tmp_path).returncode == 0
    assert sorted(path.name for path in tmp_path.glob("[!.]*")) == ["pivot3d.gif", "show.png"]


def test_importing_loads_no_notebook_library_and_no_diagrams():
    heavy = "{'IPython', 'ipywidgets', 'jupyter_rfb', 'asyncio', 'engine.render.diagram'}"
    assert python("-c", f"import sys, engine; print({heavy} & set(sys.modules))").stdout == "set()\n"
