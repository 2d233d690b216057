"""Hierarchy, instances, variants and overrides."""

import pytest
from unity_text import Folder, drawn, instance, load, material, node, record, ref, rgba, script, stripped

from engine import Behaviour, BoxCollider, Rigidbody, SceneNode
from engine.unity.files import UnityPlaceholder

BOX = (65, "BoxCollider", {})


@pytest.fixture
def folder(tmp_path):
    folder = Folder(tmp_path)
    folder.write(
        "Car.prefab",
        node(10, "Car", BOX, children=[20, 30]),
        node(20, "Left", *drawn(), parent=10),
        node(30, "Right", parent=10),
    )
    return folder


def names(nodes):
    return [each.name for each in nodes]


def nested(instance_id, source_id):
    return (instance_id ^ source_id) & 0x7FFFFFFFFFFFFFFF


class Holder(Behaviour):
    target: SceneNode | None = None
    points: list[float]
    counts: list[int]


def test_roots_follow_their_numbers_or_the_list_of_unity_6(folder):
    old, _ = folder.scene(
        node(10, "B", m_RootOrder=2), instance(50, "Car.prefab", (11, "m_RootOrder", 1)), node(20, "A", m_RootOrder=0)
    )
    new, _ = folder.scene(
        node(10, "B"),
        instance(50, "Car.prefab"),
        node(20, "A"),
        record(1660057539, 99, "SceneRoots", m_Roots=[ref(21), ref(50), ref(11)]),
    )
    assert names(old.roots)[:3] == names(new.roots)[:3] == ["A", "Car", "B"]


def test_overrides_touch_one_instance_and_outer_ones_win(folder):
    folder.write("Red.mat", material("Red", colors={"_Color": rgba(1, 0, 0)}))
    folder.write(
        "Variant.prefab",
        instance(-77, "Car.prefab", (10, "m_Name", "Van"), (21, "m_LocalPosition.x", 1), (21, "m_LocalPosition.y", 2)),
    )
    paint = [
        (nested(-77, 23), "m_Materials.Array.data[0]", ref(2100000, "Red.mat")),
        (nested(-77, 23), "m_Materials.Array.size", 1),
    ]
    changes = (nested(-77, 21), "m_LocalPosition.x", 5), (12345, "m_Name", "deleted since"), *paint
    scene, summary = folder.scene(
        instance(1, "Variant.prefab", *changes), instance(2, "Variant.prefab"), instance(3, "Car.prefab")
    )
    lefts = [root.find("Left") for root in scene.roots[:3]]
    assert names(scene.roots)[:3] == ["Van", "Van", "Car"] and not summary
    assert [each.local_position for each in lefts] == [(5, 2, 0), (1, 2, 0), (0, 0, 0)]
    assert [each.color[:3] for each in lefts] == [(1, 0, 0), (1, 1, 1), (1, 1, 1)]


def test_an_instance_gains_and_loses_nodes_and_components(folder):
    changes = {"m_RemovedComponents": [ref(12, "Car.prefab")], "m_RemovedGameObjects": [ref(30, "Car.prefab")]}
    changes["m_AddedGameObjects"] = [
        {"insertIndex": -1, "addedObject": ref(71)},
        {"insertIndex": 0, "addedObject": ref(81)},
    ]
    scene, _ = folder.scene(
        instance(1, "Car.prefab", **changes),
        stripped(1, 60, "Car.prefab", 10, 1),
        stripped(4, 61, "Car.prefab", 11, 1),
        record(54, 62, "Rigidbody", m_GameObject=ref(60), m_Mass=7),
        node(70, "Last", parent=60),
        node(80, "First", parent=60),
    )
    car = scene.find("Car")
    assert names(car.children) == ["First", "Left", "Last"]
    assert car.get_component(BoxCollider) is None and car.get_component(Rigidbody).mass == 7


def test_references_stay_within_their_instance_unless_overridden(folder):
    folder.write(
        "Gun.prefab", node(10, "Gun", script("Holder", target=ref(21)), children=[20]), node(20, "Tip", parent=10)
    )
    scene, _ = folder.scene(
        instance(1, "Gun.prefab"),
        instance(2, "Gun.prefab", (12, "target", ref(21))),
        instance(3, "Gun.prefab", (12, "target", ref(0))),
        node(20, "Enemy"),
        scripts=[Holder],
    )
    assert [each.target for each in scene.find_components(Holder)] == [
        scene.roots[0].find("Tip"),
        scene.find("Enemy"),
        None,
    ]


def test_overrides_resize_lists_and_reach_into_packed_ones(folder):
    folder.write("Path.prefab", node(10, "Path", script("Holder", points=[1, 2], counts="01000000ffffffff")))
    grow = (12, "points.Array.data[3]", 9), (12, "points.Array.size", 4), (12, "counts.Array.data[0]", 300)
    shrink = (12, "points.Array.size", 1), (12, "points.Array.data[5]", 9)
    scene, _ = folder.scene(instance(1, "Path.prefab", *grow), instance(2, "Path.prefab", *shrink), scripts=[Holder])
    assert [(each.points, each.counts) for each in scene.find_components(Holder)] == [
        ([1, 2, 2, 9], [300, -1]),
        ([1], [1, -1]),
    ]


def test_a_missing_or_binary_prefab_leaves_a_node_with_its_name_and_place(folder):
    folder.meta("Old.prefab").write_bytes(b"\0\0\0\x9c\0\0\x10\0" * 9)
    changes = (5, "m_Name", "Tree"), (6, "m_LocalPosition.x", 3), (6, "m_LocalRotation.w", 1)
    scene, summary = folder.scene(instance(1, "Gone.prefab", *changes), instance(2, "Old.prefab"))
    assert scene.find("Tree").position == (3, 0, 0) and scene.find("Tree").get_component(UnityPlaceholder)
    assert scene.find("Old").get_component(UnityPlaceholder).missing == "Assets/Old.prefab"
    assert "Force Text" in summary and "not in the project" in summary


def test_an_old_instance_that_is_written_out_is_not_doubled(folder):
    old = record(1001, 5, "Prefab", m_Modification={}, m_ParentPrefab=ref(100100000, "Car.prefab"))
    scene, _ = folder.scene(old, node(10, "Car", about={"m_PrefabInternal": ref(5)}))
    assert names(scene.walk()).count("Car") == 1


def test_a_deep_hierarchy_loads(folder):
    depth = 3000
    top, _ = load(
        folder.write(
            "Deep.prefab",
            *(node(10 * n, "Link", parent=10 * (n - 1), m_LocalPosition=(1, 0, 0)) for n in range(1, depth + 1)),
        )
    )
    assert list(top.walk())[-1].position == (depth, 0, 0)


@pytest.mark.parametrize(
    ("saved", "name"),
    [
        *[(same, same) for same in ("00010304", "null", "No", "1e3", "@home", "-", "*star", "Score:", "Part 2: Caves")],
        ("end\x03", "end\ufffd"),
        ("'say\n\n    \"hi\" {x}\n\n\n\n    ~'", 'say\n"hi" {x}\n\n\n~'),
        ("Odd\n  table:\n    : 3", "Odd"),
        ('"J\\xFApiter "', "Júpiter "),
        ('"\\uD83D\\uDE00 \\\\uD83D"', "\N{GRINNING FACE} \\uD83D"),
        ("'two\n\n    lines\n\n'", "two\nlines\n"),
        ("", ""),
    ],
)
def test_names_are_kept_as_text(folder, saved, name):
    assert folder.scene(node(10, saved))[0].roots[0].name == name
