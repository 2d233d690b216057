import pytest

from engine import Scene
from engine.unity import PlayerPrefs, SceneManager


@pytest.fixture(autouse=True)
def scene(tmp_path, monkeypatch):
    """An active scene, with no registered scenes and a data folder of its own."""
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, appauthor: tmp_path / name)
    monkeypatch.setattr(SceneManager, "_registered", {})
    PlayerPrefs.__init__()
    scene = Scene()
    SceneManager.SetActiveScene(scene)
    yield scene
    SceneManager.SetActiveScene(None)
    PlayerPrefs.__init__()
