"""A declared setting is filled from Unity's field of the same name, with no code of its own in the reader."""

import pytest
from unity_text import Folder, node, rgba, script

from engine import AudioSource, BoxCollider, Color, PointLight, Spinner, Vector3
from engine.internal import checks
from engine.internal.settings import Setting
from engine.math.checks import vector
from engine.resources.color import read_color
from engine.unity.files._parts import fixtures, physics


class Newer:
    contact_offset = Setting(checks.positive, 0.01)
    provides_contacts = Setting(checks.flag, False)
    lean = Setting(vector, Vector3.zero)
    gizmo_color = Setting(read_color, Color.white)
    mode = Setting(checks.one_of("a", "b"), "a")


@pytest.fixture(params=[(65, "BoxCollider"), (108, "Light")])
def loaded(request, tmp_path, monkeypatch):
    """Loads a collider or a light that has gained settings."""
    monkeypatch.setattr(physics, "BoxCollider", type("BoxCollider", (Newer, BoxCollider), {}))
    monkeypatch.setattr(fixtures, "PointLight", type("PointLight", (Newer, PointLight), {}))

    def loaded(**fields):
        scene, warning = Folder(tmp_path).scene(
            node(1, "Top", children=[10]), node(10, "A", (*request.param, fields), parent=1)
        )
        (made,) = scene.find("Top").children
        return made if isinstance(made, Newer) else made.get_component(Newer), warning

    return loaded


def test_new_settings_are_read(loaded):
    made, warning = loaded(
        m_ContactOffset=2, providesContacts=1, m_Lean=(1, 2, 3), m_GizmoColor=rgba(1, 0, 0), m_Mode=1
    )
    assert (made.contact_offset, made.provides_contacts, made.lean, made.gizmo_color) == (2, True, (1, 2, 3), Color.red)
    assert (made.mode, warning) == ("a", "")


@pytest.mark.parametrize("value, message", [("soft", "m_ContactOffset is 'soft'"), (-1, "must be positive")])
def test_a_bad_one_is_reported(loaded, value, message):
    made, warning = loaded(m_ContactOffset=value)
    assert made is None and message in warning


def test_a_muted_source_keeps_its_volume(tmp_path):
    scene, _ = Folder(tmp_path).scene(node(1, "A", (82, "AudioSource", {"Mute": 1, "m_Volume": 0.5, "Loop": 1})))
    source = scene.find_component(AudioSource)
    assert (source.mute, source.volume, source.loop) == (True, 0.5, True)


def test_a_script_gets_the_settings_that_it_declares_or_inherits(tmp_path):
    class Fan(Spinner):
        swings = Setting(checks.flag, False)

    scene, warning = Folder(tmp_path).scene(node(1, "A", script("Fan", m_Speed=5, swings=1)), scripts=[Fan])
    fan = scene.find_component(Fan)
    assert (fan.speed, fan.swings, warning) == (5, True, "")
