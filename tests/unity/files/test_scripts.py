"""Saved scripts meet the user's classes."""

import ast
import enum
import sys
from dataclasses import dataclass
from typing import ClassVar

import pytest
from helpers import near, play, shared
from hypothesis import given, settings
from hypothesis import strategies as st
from unity_text import Folder, curve, drawn, load, material, node, record, ref, rgba, script

from engine import Behaviour
from engine.cli import _unity, main
from engine.unity import (
    Color,
    GameObject,
    Input,
    Instantiate,
    KeyCode,
    LayerMask,
    Material,
    MonoBehaviour,
    Quaternion,
    Rigidbody,
    SceneManager,
    Text,
    Time,
    Transform,
    Vector3,
)
from engine.unity.files import UnityPlaceholder
from engine.unity.files.survey import needed_scripts

MINI_GAME = "unity/projects/AbsoluteRich+unity-ball/Assets/Scenes/MiniGame.unity"


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


class Mood(enum.IntEnum):
    CALM = 0
    CROSS = 2


@dataclass
class Wave:
    count: int
    boss: bool = False


class Typed(MonoBehaviour):
    speed = 1.0
    lives = 3
    reach = 1
    armed = False
    title = ""
    move_speed = 0.0
    _hidden = 0.0
    untouched = 7
    turn = Quaternion.identity
    key = KeyCode.A
    mood = Mood.CALM
    mask: LayerMask
    flags: list[bool]
    waves: "list[Wave] | None" = None
    lost: "NoSuchClass"  # noqa: F821
    tints: ClassVar = [Color.red]

    def __init__(self):
        self.late = False

    def Start(self):
        pass


def test_fields_are_typed_by_defaults_and_annotations(folder):
    saved = {
        "speed": 10,
        "lives": 5,
        "reach": 2.5,
        "armed": 1,
        "title": "007",
        "moveSpeed": 4,
        "_hidden": 2,
        "late": 1,
        "key": 32,
        "mood": 2,
    }
    saved |= {
        "turn": (0, 1, 0, 0),
        "mask": {"m_Bits": 4294967295},
        "flags": "0100",
        "lost": 3,
        "tints": [rgba(0, 0, 1)],
    }
    saved |= {
        "waves": [{"count": 2, "boss": 1}],
        "extra": (1, 2, 3),
        "ease": curve((0, 0), (1, 2)),
        "<Level>k__BackingField": 4,
    }
    scene, summary = folder.scene(node(10, "A", script("Typed", m_Enabled=0, **saved)), scripts=[Typed])
    got = scene.find_component(Typed)
    expected = {
        "speed": 10.0,
        "lives": 5,
        "reach": 2.5,
        "armed": True,
        "title": "007",
        "move_speed": 4.0,
        "_hidden": 2.0,
        "late": True,
        "untouched": 7,
    }
    expected |= {
        "key": KeyCode.SPACE,
        "mood": Mood.CROSS,
        "turn": Quaternion(0, 1, 0, 0),
        "mask": LayerMask(-1),
        "flags": [True, False],
        "lost": 3,
    }
    expected |= {
        "tints": [Color.blue],
        "waves": [Wave(2, True)],
        "extra": Vector3(1, 2, 3),
        "Level": 4,
        "enabled": False,
    }
    assert {name: (getattr(got, name), type(getattr(got, name))) for name in expected} == {
        name: (value, type(value)) for name, value in expected.items()
    }
    assert got.ease(0.5) == 1 and not summary and Typed.tints == [Color.red]


def test_a_file_cannot_replace_what_a_script_is_made_of(folder):
    hostile = {
        "Start": 1,
        "_node": 1,
        "__class__": 1,
        "__dict__": {"a": 1},
        "transform": ref(11),
        "speed": "fast",
        "mood": 1,
    }
    calls = [{"m_Target": ref(12), "m_MethodName": name} for name in ("__init__", "set___class__", "start_coroutine")]
    scene, summary = folder.scene(
        node(10, "A", script("Typed", **hostile, done={"m_PersistentCalls": {"m_Calls": calls}})), scripts=[Typed]
    )
    got = scene.find_component(Typed)
    got.done.Invoke()
    play(scene, 0.1)
    assert callable(got.Start) and got.node is scene.find("A") and (got.speed, got.mood) == (1, Mood.CALM)
    assert all(f"Typed.{name}: " in summary for name in hostile) and summary.count("no such method") == 3


class Bullet(MonoBehaviour):
    _damage = 0

    def Awake(self):
        self.awake_as = self.gameObject.name


class Settings:
    rate = 0.0


class Gun(MonoBehaviour):
    bullet: Bullet
    shell: GameObject
    muzzle: Transform
    body: Rigidbody
    paint: Material
    settings: Settings


def test_references_reach_nodes_components_prefabs_and_assets(folder):
    folder.meta("Lost.cs")
    folder.write("M.mat", material("M", colors={"_Color": rgba(1, 0, 0)}))
    folder.write(
        "S.asset", record(114, 11400000, "MonoBehaviour", m_Name="Fast", m_Script=ref(11500000, "Settings.cs"), rate=9)
    )
    folder.write("Bullet.prefab", node(10, "Bullet", script("Bullet", _damage=5, splits_into=ref(10, "Bullet.prefab"))))
    fields = {
        "bullet": ref(12, "Bullet.prefab"),
        "shell": ref(10, "Bullet.prefab"),
        "muzzle": ref(21),
        "body": ref(22),
        "nothing": ref(0),
    }
    fields |= {"paint": ref(2100000, "M.mat"), "settings": ref(11400000, "S.asset"), "friend": ref(25)}
    tip = node(
        20,
        "Tip",
        (54, "Rigidbody", {}),
        *drawn("{fileID: 10207, guid: 0000000000000000e000000000000000}", ref(2100000, "M.mat")),
        script("Lost"),
    )
    scene, summary = folder.scene(node(10, "Gun", script("Gun", **fields)), tip, scripts=[Gun, Bullet, Settings])
    gun, tip = scene.find_component(Gun), scene.find("Tip")
    assert (gun.muzzle, gun.body, gun.paint, gun.nothing) == (
        tip,
        tip.get_component(Rigidbody),
        tip.renderer.shared_material,
        None,
    )
    assert gun.bullet.node is gun.shell is gun.bullet.splits_into and gun.shell.scene is None
    assert (type(gun.settings), gun.settings.rate, gun.settings.name) == (Settings, 9.0, "Fast")
    assert isinstance(gun.friend, UnityPlaceholder) and "scripts that were not given: Lost" in summary
    with pytest.raises(AttributeError, match="'Lost' was not loaded"):
        gun.friend.Hurt()
    SceneManager.SetActiveScene(scene)
    scene.step(0.01)
    shot = Instantiate(gun.bullet)
    SceneManager.SetActiveScene(None)
    assert shot._damage == 5 and shot.node.scene is scene and not hasattr(gun.bullet, "awake_as")


def test_a_plain_behaviour_has_its_fields_when_it_awakes(folder):
    class Early(Behaviour):
        def awake(self):
            self.seen = self.target.name

    assert (
        folder.scene(node(10, "A", script("Early", target=ref(20))), node(20, "B"), scripts=[Early])[0]
        .find_component(Early)
        .seen
        == "B"
    )


class PlayerController(MonoBehaviour):
    speed = 0.0
    countText: Text
    winTextObject: GameObject

    def Start(self):
        self.rb = self.GetComponent(Rigidbody)
        self.count, self.goal = 0, len(GameObject.FindGameObjectsWithTag("PickUp"))
        self.winTextObject.SetActive(False)
        self.countText.text = "Count: 0"

    def FixedUpdate(self):
        self.rb.AddForce(Vector3(Input.GetAxis("Horizontal"), 0, Input.GetAxis("Vertical")) * self.speed)

    def OnTriggerEnter(self, other):
        if other.CompareTag("PickUp"):
            other.gameObject.SetActive(False)
            self.count += 1
            self.countText.text = f"Count: {self.count}"
            self.winTextObject.SetActive(self.count == self.goal)


class CameraController(MonoBehaviour):
    player: GameObject

    def Start(self):
        self.offset = self.transform.position - self.player.transform.position

    def LateUpdate(self):
        self.transform.position = self.player.transform.position + self.offset


class Rotator(MonoBehaviour):
    def Update(self):
        self.transform.Rotate(Vector3(15, 30, 45) * Time.deltaTime)


def test_the_mini_game_is_won_with_the_keys():
    scene, summary = load(shared(MINI_GAME), [PlayerController, CameraController, Rotator])
    player, offset = scene.find_component(PlayerController), scene.camera.position - scene.find("Player").position
    assert "PlayerController" not in summary and player.speed > 0
    scene.step(1 / 60)
    while (left := scene.find_all_with_tag("PickUp")) and scene.time < 90:
        way = min((each.position - player.transform.position for each in left), key=abs)
        lack = way.normalized * 3 - player.rb.velocity
        for key, push in (("d", lack.x), ("a", -lack.x), ("w", lack.z), ("s", -lack.z)):
            (scene.input.press if push > 0.3 else scene.input.release)(key)
        scene.step(1 / 60)
    shown = [item.text for item in scene.hud if getattr(item, "text", "") and item.visible]
    assert player.count == player.goal >= 12 and player.winTextObject.active
    assert shown == [f"Count: {player.goal}", player.winTextObject.GetComponent(Text).text]
    near(scene.camera.position - player.transform.position, offset, 1e-9)


def test_info_lists_scripts_and_writes_stubs_that_the_scene_accepts(tmp_path, capsys, opengl):
    scene, stubs = str(shared(MINI_GAME)), str(tmp_path / "mini_game_scripts.py")
    assert main(["info", scene]) == 0
    said = capsys.readouterr()
    assert "  PlayerController  on Player\n    speed: int = " in said.out and "    countText: Text\n" in said.out
    assert said.err.count("pivot3d: warning") == 1 and "Rotator" in said.err
    assert main(["info", scene, "--stubs", stubs]) == 0
    assert (
        main(
            [
                "view",
                scene,
                "--scripts",
                stubs,
                "--screenshot",
                str(tmp_path / "a.png"),
                "--size",
                "64x36",
                "--seconds",
                "0.1",
            ]
        )
        == 0
    )
    assert "not given" not in capsys.readouterr().err
    assert main(["info", scene, "--stubs", stubs]) == 1 and "exists already" in capsys.readouterr().err


ODD_NAMES = [
    "class",
    "None",
    "3D Thing",
    "MonoBehaviour",
    "Vector3",
    "int",
    "Any",
    "node",
    "Start",
    "Awake",
    "OnEnable",
    "transform",
    "__x",
    "_link",
    "a-b",
    "ﬁn",
    "x²",
    "update",
    "enabled",
]
NOT_IN_FILE_NAMES = "/\0" if sys.platform != "win32" else '/\\:*?"<>|' + "".join(map(chr, range(32)))
odd_names = st.sampled_from(ODD_NAMES) | st.text(
    st.characters(exclude_characters=NOT_IN_FILE_NAMES, exclude_categories=["Cs"]), min_size=1, max_size=6
).map("x".__add__)


def quoted(text):
    return '"' + "".join(f"\\U{ord(letter):08X}" for letter in text) + '"'


@settings(max_examples=60)
@given(st.lists(odd_names, min_size=1, max_size=3), st.lists(odd_names, max_size=4), st.text(max_size=8))
def test_stubs_run_whatever_the_names(tmp_path_factory, classes, fields, words):
    folder = Folder(tmp_path_factory.mktemp("stubs"))
    values = dict(zip(map(quoted, fields), [(1, 2, 3), quoted(f"'''\n{words}"), 5, ref(12)], strict=False))
    for name in classes:
        folder.meta(f"{name}.cs")
    path = folder.write(
        "Main.unity", node(10, quoted(f"{words}\nimport os"), *(script(name, **values) for name in classes))
    )
    text, names = _unity.stubs(needed_scripts(path)), {"__name__": "stubs"}
    assert not any(isinstance(each, ast.Import) and each.names[0].name == "os" for each in ast.walk(ast.parse(text)))
    exec(text, names)
    scene, summary = load(path, [each for each in names.values() if getattr(each, "__module__", "") == "stubs"])
    scene.step(0.02)
    assert not scene.find_components(UnityPlaceholder) and "not given" not in summary


def test_stubs_have_the_methods_that_buttons_call():
    path = shared("unity/projects/JunShimura+Roll-a-Ball-Custom-1stDev-2018/Assets/Roll-a-Ball-Base/stage01.unity")
    names = {"__name__": "stubs"}
    exec(_unity.stubs(needed_scripts(path)), names)
    _, summary = load(path, [each for each in names.values() if getattr(each, "__module__", "") == "stubs"])
    assert "ResetScene" in vars(names["GameController"]) and "not used" not in summary and "not given" not in summary


def test_a_scene_reloads_with_its_scripts():
    scene, _ = load(shared(MINI_GAME), [PlayerController, CameraController, Rotator])
    play(scene, 0.1)
    first = scene.find_component(PlayerController)
    first.transform.position = (3, 0.5, 3)
    SceneManager.SetActiveScene(scene)
    SceneManager.LoadScene("MiniGame")
    play(scene, 0.1)
    SceneManager.SetActiveScene(None)
    again = scene.find_component(PlayerController)
    assert not first and again.countText.text == "Count: 0" and abs(again.transform.position.x) < 0.01
