"""Damaged, hostile and oversized files."""

import contextlib
import re

import pytest
from helpers import link, play
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from unity_text import (
    CUBE,
    HEADER,
    Folder,
    curve,
    drawn,
    instance,
    load,
    material,
    node,
    record,
    ref,
    rgba,
    script,
    stripped,
)

from engine import Behaviour, Rigidbody, Vector3
from engine.unity.files import UnityError, UnityPlaceholder, load_unity_prefab, load_unity_scene
from engine.unity.files._saved import limits


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "Game")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\0\0\x12\x9c\0\0\x80\0\0\0\0\x11" + b"2017.4\0" * 9, "line 1: .*binary.*Asset Serialization.*Force Text"),
        (b"version https://git-lfs.github.com/spec/v1\n", "line 1: .*git lfs pull"),
        (b"", "line 1: .*cut short"),
        (HEADER, "line 2: .*cut short"),
        (HEADER + node(1, "A\n<<<<<<< HEAD\n  x: 1\n=======\n>>>>>>> b"), "line 7: .*merge conflict"),
        (HEADER + node(1, "A") + node(1, "B"), "line 12: the id 1 is used on line 3"),
        (HEADER + node(1, "A")[:-43], r"line \d+: .*cut short"),
        (HEADER + node(1, "A", children=[50]), "line 11: .*cut short.*object 51"),
        (HEADER + node(1, "A", parent=3) + node(3, "B", parent=1), "line 7: .*cycle"),
        (HEADER + node(1, "!!python/object/apply:os.getcwd\n    []"), "line 6: .*(tag|damaged)"),
        (HEADER + node(1, "[&a [1], *a]"), "line 6: .*alias"),
        (HEADER + node(1, "[" * 100_000), "line 6: .*nest"),
        (HEADER.encode() + node(1, "caf\xe9").encode("latin-1"), "line 6: .*UTF-8"),
    ],
    ids=range(13),
)
def test_a_bad_file_is_refused_by_name_and_line(folder, data, message):
    path = folder.meta("Bad.unity")
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    with pytest.raises(UnityError, match=f"Assets/Bad.unity, {message}"):
        load_unity_scene(path)


def test_the_wrong_kind_of_file_or_script_is_refused(folder):
    scene, prefab = folder.write("A.unity", node(1, "A")), folder.write("A.prefab", node(1, "A"))
    with pytest.raises(UnityError, match="use load_unity_prefab"):
        load_unity_scene(prefab)
    with pytest.raises(UnityError, match="use load_unity_scene"):
        load_unity_prefab(scene)
    with pytest.raises(FileNotFoundError, match="B.unity"):
        load_unity_scene(scene.with_stem("B"))
    for wrong in (Behaviour, [Behaviour()], "Player"):
        with pytest.raises(TypeError, match="list of classes"):
            load_unity_scene(scene, scripts=wrong)


def test_a_cycle_of_prefabs_is_named(folder):
    folder.write("A.prefab", node(10, "A"), instance(1, "B.prefab", parent=10))
    folder.write("B.prefab", instance(1, "A.prefab"))
    with pytest.raises(UnityError, match="B.prefab, line 3: .*cycle.*A.prefab > Assets/B.prefab > Assets/A.prefab"):
        folder.scene(instance(1, "A.prefab"))


def test_limits_are_met_before_the_work_is_done(folder, monkeypatch):
    folder.write("0.prefab", node(10, "Leaf", script("Any", items=[])))
    for level in range(1, 61):
        folder.write(
            f"{level}.prefab",
            node(20, "Branch"),
            *(instance(n, f"{level - 1}.prefab", parent=20) for n in range(1, 11 if level < 13 else 2)),
        )
    with pytest.raises(UnityError, match=r"6.prefab, line \d+: .*200,000 nodes"):
        folder.scene(instance(1, "12.prefab"))
    with pytest.raises(UnityError, match="50 deep"):
        folder.scene(instance(1, "60.prefab"))
    with pytest.raises(UnityError, match="line 3: .*5,000,000"):
        folder.scene(instance(1, "0.prefab", (12, "items.Array.size", 2_000_000_000)))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    with pytest.raises(UnityError, match="Main.unity, line 1: .*limit of 100"):
        folder.scene(node(1, "A"))


def test_links_out_of_the_project_are_not_followed(folder, tmp_path):
    outside = Folder(tmp_path / "Elsewhere")
    secret = outside.write("Secret.prefab", node(10, "Secret"))
    Image.new("RGB", (2, 2)).save(outside.meta("Secret.png"))
    link(folder.meta("Link.prefab"), secret)
    folder.meta("Link.png").symlink_to(secret.with_suffix(".png"))
    (folder.root / "Assets/Door").symlink_to(secret.parent)
    folder.write("M.mat", material("M", textures={"_MainTex": {"m_Texture": ref(2800000, "Link.png")}}))
    scene, summary = folder.scene(
        instance(1, "Link.prefab"), instance(2, "Secret.prefab"), node(10, "Box", *drawn(CUBE, ref(2100000, "M.mat")))
    )
    assert scene.find("Secret") is None and scene.find("Box").renderer.material.texture is None
    assert summary.count("leads out of the project") == 2


def test_a_bad_value_or_asset_costs_only_itself(folder):
    folder.meta("M.mat").write_text(HEADER + "<<<<<<< ours\n")
    body = (54, "Rigidbody", {"m_Mass": "heavy"})
    scene, summary = folder.scene(
        node(
            10,
            '"A\\e[2J"',
            body,
            *drawn(CUBE, ref(2100000, "M.mat")),
            m_LocalPosition=("NaN", 0, 0),
            m_LocalScale=(2, 2, 2),
        )
    )
    box = scene.roots[0]
    assert (box.position, box.local_scale, box.get_component(Rigidbody)) == ((0, 0, 0), (2, 2, 2), None)
    assert box.get_component(UnityPlaceholder).missing == "Rigidbody" and box.renderer.material.name == "Assets/M.mat"
    assert all(words in summary for words in ("m_LocalPosition.x is 'NaN'", "m_Mass is 'heavy'", "M.mat, line 3"))
    assert "\x1b" not in summary


class Fuzzed(Behaviour):
    speed = 1.0
    way = Vector3.zero
    counts: list[int]
    body: Rigidbody


def everything():
    """A project with some of each thing that is read, by file."""
    key = curve((0, (0, 0, 0)), (1, (1, 2, 3), (0, "Infinity", 0)))
    calls = {
        "m_PersistentCalls": {
            "m_Calls": [
                {"m_Target": ref(10), "m_MethodName": "SetActive", "m_Mode": 6, "m_Arguments": {"m_BoolArgument": 1}}
            ]
        }
    }
    channel = {"stream": 0, "offset": 0, "format": 0, "dimension": 3}
    vertices = {
        "m_VertexCount": 3,
        "m_Channels": [channel],
        "_typelessdata": "0000803f" + "00000000" * 3 + "0000803f" + "00000000" * 4,
    }
    parts = [
        *drawn(ref(90), ref(2100000, "M.mat")),
        (64, "MeshCollider", {"m_Mesh": ref(90), "m_Convex": 1}),
        (54, "Rigidbody", {"m_Mass": 2, "m_Drag": 1, "m_Constraints": 4}),
        (136, "CapsuleCollider", {"m_Radius": 1, "m_Height": 3, "m_Direction": 2, "m_Center": (0, 1, 0)}),
        (59, "HingeJoint", {"m_Axis": (0, 1, 0), "m_UseLimits": 1, "m_Limits": {"min": -9, "max": 9}}),
        (95, "Animator", {"m_Controller": ref(9100000, "C.controller")}),
        (120, "LineRenderer", {"m_Positions": [(0, 0, 0), (1, 1, 1)], "m_Parameters": {"widthCurve": curve((0, 1))}}),
        (
            198,
            "ParticleSystem",
            {
                "lengthInSec": 2,
                "EmissionModule": {"rateOverTime": {"scalar": 4}, "m_Bursts": [{"time": 0, "maxCount": 3}]},
            },
        ),
        script(
            "Fuzzed",
            speed=2,
            way=(1, 2, 3),
            counts="01000000",
            body=ref(15),
            more={"m_Bits": 3},
            prefab=ref(10, "P.prefab"),
            done=calls,
            ease=curve((0, 1)),
        ),
    ]
    text = script("Text", m_Text="Hi", m_FontData={"m_FontSize": 9, "m_Alignment": 4})
    clip = {
        "m_EulerCurves": [{"curve": key, "path": "''"}],
        "m_FloatCurves": [{"curve": curve((0, 1)), "attribute": "material._Color.r", "classID": 23}],
    }
    return {
        "Main.unity": record(
            104, 1, "RenderSettings", m_Fog=1, m_FogDensity=0.1, m_AmbientMode=3, m_SkyboxMaterial=ref(2100000, "M.mat")
        )
        + node(10, "All", *parts, m_LocalRotation=(0, 1, 0, 1), m_RootOrder=1)
        + node(
            30, "Eye", (20, "Camera", {"field of view": 50, "m_Depth": 1}), (108, "Light", {"m_Type": 0, "m_Range": 4})
        )
        + node(
            40,
            "UI",
            (223, "Canvas", {}),
            text,
            script("Button", m_OnClick=calls, m_Interactable=1),
            rect=True,
            m_SizeDelta=(9, 9),
        )
        + instance(
            50,
            "P.prefab",
            (11, "m_LocalScale.x", 2),
            (13, "m_Materials.Array.size", 2),
            m_RemovedComponents=[ref(12, "P.prefab")],
        )
        + stripped(4, 61, "P.prefab", 11, 50)
        + node(70, "Added", parent=60)
        + record(
            43,
            90,
            "Mesh",
            m_SubMeshes=[{"firstByte": 0, "indexCount": 3}],
            m_IndexBuffer="000001000200",
            m_VertexData=vertices,
        ),
        "P.prefab": node(10, "P", *drawn(), about={"m_Layer": 3, "m_IsActive": 1}),
        "M.mat": material("M", colors={"_Color": rgba(1, 0, 0)}, floats={"_Mode": 3, "_Glossiness": 1}),
        "A.anim": record(
            74, 7400000, "AnimationClip", m_Name="A", **clip, m_AnimationClipSettings={"m_StopTime": 2, "m_LoopTime": 1}
        ),
        "C.controller": record(91, 9100000, "AnimatorController", m_AnimatorLayers=[{"m_StateMachine": ref(2)}])
        + record(1107, 2, "AnimatorStateMachine", m_ChildStates=[{"m_State": ref(3)}], m_DefaultState=ref(3))
        + record(1102, 3, "AnimatorState", m_Name="A", m_Speed=1, m_Motion=ref(7400000, "A.anim")),
    }


FILES = everything()
TOKEN = re.compile(r"\{[^{}]*\}|[\w.]+|\n")
PLACES = [(name, *match.span()) for name, text in FILES.items() for match in TOKEN.finditer(text)]
ODD = [
    "",
    "0",
    "-1",
    "3",
    "10",
    "11",
    "15",
    "1e30",
    "1e308",
    "-1e308",
    "1e-320",
    "NaN",
    "Infinity",
    "9" * 5000,
    "x",
    "[]",
    "{}",
    "[[1]]",
    "{a: 1}",
]
ODD += [
    ref(0),
    ref(10),
    ref(11),
    ref(50),
    ref(3),
    ref(10, "P.prefab"),
    ref(2100000, "M.mat"),
    "\n",
    "'",
    "\0",
    "٣",
    "*a",
    "\n--- ",
]


def load_edited(folder, edits):
    texts = dict(FILES)
    for (name, start, end), odd in sorted(edits, reverse=True):
        texts[name] = texts[name][:start] + odd + texts[name][end:]
    for name, text in texts.items():
        folder.write(name, text)
    folder.meta("Fuzzed.cs")
    return load(folder.root / "Assets/Main.unity", [Fuzzed])


def test_the_fuzzed_project_is_sound_to_begin_with(folder):
    scene, summary = load_edited(folder, [])
    play(scene, 0.1)
    assert not scene.find_components(UnityPlaceholder) and "not used" not in summary and "not read" not in summary


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return Folder(tmp_path_factory.mktemp("fuzz"))


@settings(max_examples=300)
@given(st.lists(st.tuples(st.sampled_from(PLACES), st.sampled_from(ODD)), min_size=1, max_size=3))
def test_any_damage_gives_a_scene_or_our_error(scratch, edits):
    with contextlib.suppress(UnityError):
        scene, _ = load_edited(scratch, edits)
        assert "nan" not in scene.tree()


def test_a_link_that_a_merge_broke_is_no_cut(folder):
    roots = record(1660057539, 2**63 - 1, "SceneRoots", m_Roots=[ref(51)])
    scene, summary = folder.scene(node(50, "A", children=[70]), node(10, "Orphan", parent=90), roots)
    assert [each.name for each in scene.roots[:2]] == ["A", "Orphan"] and "'Orphan' is at the top" in summary
