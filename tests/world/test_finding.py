"""Searching a scene for nodes and components."""

import pytest

from engine import BoxCollider, Camera, Collider, Label, SceneNode, SphereCollider, Transform


def test_components_come_depth_first_from_active_nodes(scene):
    hidden = SceneNode(parent=scene.add(SceneNode(active=False))).add_component(BoxCollider())
    deep = SceneNode(parent=scene.add(SceneNode())).add_component(SphereCollider())
    disabled = scene.add(SceneNode()).add_component(BoxCollider())
    disabled.enabled = False
    assert scene.find_components(Collider) == [deep, disabled] and scene.find_component(Collider) is deep
    assert scene.find_component(Collider, include_inactive=True) is hidden
    assert scene.find_component(Label) is None and scene.find_components(Label) == []
    with pytest.raises(TypeError, match="component class"):
        scene.find_component("Collider")


def test_a_class_of_node_finds_nodes_but_never_the_hidden_root(scene):
    assert scene.find_components(Transform) == list(scene.walk())
    assert scene.find_component(Transform) is scene.find_component(Camera) is scene.camera


def test_a_descendant_at_any_depth():
    top = node = SceneNode("Tip")
    for _ in range(3000):
        node = SceneNode("Link", parent=node)
    tip = SceneNode("Tip", parent=node, active=False)
    assert top.find_descendant("Tip") is top.find_descendant("Link/Tip") is tip
    assert tip.find_descendant("Tip") is None
    with pytest.raises(TypeError, match="text"):
        top.find_descendant(3)
