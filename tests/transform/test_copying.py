"""Trees of plain Transforms copy and pickle."""

import copy
import io
import itertools
import multiprocessing
import operator
import pickle
import struct
from concurrent.futures import ProcessPoolExecutor

import pytest

from engine import Camera, Quaternion, SceneNode, Transform, TransformArray
from engine.transform import stored


def pickled(thing, protocol=None):
    return pickle.loads(pickle.dumps(thing, protocol))


DEEP_WAYS = [copy.deepcopy, pickled, lambda thing: pickled(thing, 0), lambda thing: pickled(thing, 2)]


class Bone(Transform):
    def __init__(self, length, **options):
        super().__init__("Bone", position=(0, length, 0), **options)
        self.limits = [0, length]


class Marker(Transform):
    __slots__ = ("target", "unset")


class Logger(Transform):
    def __getstate__(self):
        return {name: value for name, value in super().__getstate__().items() if name != "write"}

    def __setstate__(self, state):
        vars(self).update(state, write=print)


class Shortcut(Transform):
    def __getattr__(self, name):
        return getattr(self.target, name)


class ByName(Transform):
    def __reduce__(self):
        return ByName, (self.name + " again",)


def arm():
    top = Transform("Body", position=(1, 2, 3), rotation=Quaternion.euler(10, 20, 30), scale=(1, -2, 0.1))
    Transform("Hand", parent=Transform("Arm", parent=top, rotation=Quaternion.euler(0, 0, 45)), position=(0.1, 0, 0))
    Transform("Arm", parent=top, scale=0).set_as_first_sibling()
    return top


def chain(depth):
    nodes = [Transform("Top")]
    for _ in range(depth):
        nodes.append(Transform(parent=nodes[-1], position=(1, 0, 0)))
    return nodes


def facts(top):
    return [(type(n), n.path, *n.local_position, *n.local_rotation, *n.local_scale, *n.position) for n in top.walk()]


@pytest.mark.parametrize("again", [copy.copy, *DEEP_WAYS])
def test_any_node_takes_its_whole_tree_along_bit_for_bit(again):
    top = arm()
    before, hand = facts(top), again(top.find("Arm/Hand"))
    assert hand.name == "Hand" and facts(hand.root) == before
    hand.root.translate(5, 0, 0)
    hand.parent = None
    assert facts(top) == before


@pytest.mark.parametrize("again", DEEP_WAYS[:2])
def test_depth_does_not_matter_nor_how_many_nodes_are_named(again):
    nodes = chain(30_000)
    twins = again(nodes[::-1])
    assert twins[0].position == (30_000, 0, 0)
    assert all(child.parent is parent for child, parent in itertools.pairwise(twins))


@pytest.mark.parametrize("again", DEEP_WAYS)
def test_attributes_come_too_and_point_into_the_copy(again):
    bones = [Bone(1)]
    for _ in range(2000):
        bones.append(Bone(2, parent=bones[-1]))
        bones[-2].next = bones[-1]
    marker = Marker(parent=bones[5])
    marker.target, bones[0].marker, bones[0].stranger = bones[-1], marker, arm().find("Arm")
    twin = again(marker)
    top = twin.root
    assert top.marker is twin and twin.target.is_child_of(top) and not hasattr(twin, "unset")
    assert top.next is top.get_child(0) and top.stranger.path == "Body/Arm"
    assert top.limits == [0, 1] and top.limits is not bones[0].limits


@pytest.mark.parametrize("again", DEEP_WAYS)
def test_a_node_that_forwards_attributes_to_another(again):
    link = Shortcut(parent=Bone(3))
    link.target = link.parent
    assert again(link).limits == [0, 3]


def test_a_shallow_copy_shares_attributes():
    bone = Bone(1)
    assert copy.copy(bone).limits is bone.limits


@pytest.mark.parametrize("again", [copy.copy, *DEEP_WAYS])
def test_a_subclass_may_choose_what_is_stored(again):
    logger = Logger(parent=arm())
    logger.lines, logger.write = 3, lambda text: None
    assert vars(again(logger.root).children[-1]) == {"lines": 3, "write": print}
    assert again(ByName("Once")).name == "Once again"


@pytest.mark.parametrize("again", DEEP_WAYS)
def test_an_array_comes_with_its_nodes(again):
    top = arm()
    twin, array = again((top, TransformArray(top.walk())))
    array.set_local_positions((0, 0, 7))
    assert twin.local_position == (0, 0, 7) != top.local_position


def test_a_pickler_left_open_does_not_fix_the_trees_old_shape():
    top = arm()
    hand, lingering = top.find("Arm/Hand"), pickle.Pickler(io.BytesIO())
    lingering.dump(hand)
    Transform("Hat", parent=top).set_as_first_sibling()
    assert pickled(hand).path == "Body/Arm/Hand"


def test_trees_go_to_worker_processes_and_back():
    top, tip = arm(), chain(20_000)[-1]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(operator.attrgetter("position"), tip).result() == (20_000, 0, 0)
        assert facts(pool.submit(operator.attrgetter("root"), top.find("Arm/Hand")).result()) == facts(top)


def test_format_1_is_still_read_and_written():
    numbers = struct.pack("<20d", 1, 2, 3, 0, 1, 0, 0, 2, 2, 2, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1)
    saved = (  # Written out by its opcodes, so that it pins the names that a pickle refers to.
        b"\x80\x03c_operator\ngetitem\n(cengine.transform.stored\nnodes_of\n(cengine.transform.stored\nrebuild\n"
        b"(K\x01(cengine.transform.transform\nTransform\n2l(VTop\nVTip\nl(I-1\nK\x00lC\xa0" + numbers + b"tRtRK\x01tR."
    )
    tip = pickle.loads(saved)
    assert (tip.path, tip.position) == ("Top/Tip", (1, 2, 1))
    columns = (1, [Transform, Transform], ["Top", "Tip"], [-1, 0], numbers)
    assert tip.root.__reduce__() == (stored.rebuild, columns, None, None, None, stored.restore_attributes)
    with pytest.raises(ValueError, match="format 2"):
        stored.rebuild(2, "whatever it may hold")


@pytest.mark.parametrize("again", [copy.copy, *DEEP_WAYS])
def test_scene_nodes_refuse_and_say_what_to_use(again):
    for node in (SceneNode(), Camera(), SceneNode(parent=Transform())):
        with pytest.raises(TypeError, match=rf"^a {type(node).__name__} cannot be copied or pickled.*clone\(\)"):
            again(node)
    for mixed in (SceneNode("Lamp", parent=arm()).root, Transform(parent=SceneNode("Lamp"))):
        with pytest.raises(TypeError, match="holds 'Lamp'"):
            again(mixed)
