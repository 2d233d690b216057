import itertools
import math
import re

import numpy as np
import pytest
from helpers import ROOT
from pyglm import glm

from engine import Matrix4x4, Pose, Quaternion, Vector2, Vector3, Vector4, interop
from engine.math.interop import Frame

SLANTED = interop.axes(right=(1, 1, 0), up=(0, 0, 1), forward=(-1, 1, 0))
PAIRS = list(itertools.permutations([*Frame, SLANTED], 2))
POSE = Pose((1, 2, 3), Quaternion.euler(10, 50, -70))
MANUAL = (ROOT / "docs/engine-math.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("frame", "point", "yaw_axis"),
    [  # 1 to the right, 2 up and 3 ahead; and the axis about which a positive angle turns to the right
        (Frame.ROS, (3, -1, 2), (0, 0, -1)),
        (Frame.UNREAL, (3, 1, 2), (0, 0, 1)),
        (Frame.OPENCV, (1, -2, 3), (0, 1, 0)),
        (interop.axes(forward=(1, 0, 0), right=(0, 1, 0), up=(0, 0, -1)), (3, 1, -2), (0, 0, 1)),
    ],
)
def test_values_worked_by_hand(frame, point, yaw_axis):
    expected = Pose(point, Quaternion.angle_axis(30, yaw_axis))
    assert interop.convert_pose(Pose((1, 2, 3), Quaternion.euler(0, 30, 0)), Frame.UNITY, frame) == expected


def test_moving_then_converting_is_converting_then_moving():
    for pair in PAIRS:
        pose, point = interop.convert_pose(POSE, *pair), Vector3(4, -5, 6)
        assert pose * interop.convert_point(point, *pair) == interop.convert_point(POSE * point, *pair)
        assert np.allclose(interop.convert_matrix(POSE.to_matrix(), *pair), pose.to_matrix())
        assert interop.convert_camera(interop.convert_camera(POSE, *pair), *pair[::-1]) == POSE


def test_many_are_converted_as_each_is():
    poses, pair = [POSE, POSE.inverse, POSE * POSE, Pose.identity], (Frame.ROS, Frame.UNITY)
    each = [interop.convert_pose(pose, *pair) for pose in poses]
    assert interop.convert_pose(poses, *pair) == each
    assert interop.convert_camera(poses, *pair) == [interop.convert_camera(pose, *pair) for pose in poses]
    for convert, part in (
        (interop.convert_point, lambda pose: pose.position),
        (interop.convert_rotation, lambda pose: pose.rotation),
        (interop.convert_matrix, Pose.to_matrix),
    ):
        for gather in (list, np.array):
            assert np.allclose(convert(gather(list(map(part, poses))), *pair), list(map(part, each)))


def test_the_manuals_table_is_what_the_code_does():
    rows = re.findall(r"^\| `(\w+)`.*?\| (Left|Right)((?: \| [+-][XYZ]){5})", MANUAL, re.M)
    assert {name for name, *_ in rows} == set(Frame.__members__)
    for name, hand, cells in rows:
        signed = re.findall(r"([+-])([XYZ])", cells)
        up, forward, right, ahead, top = (Vector3(np.identity(3)["XYZ".index(a)] * int(s + "1")) for s, a in signed)
        assert interop.convert_point((1, 2, 3), Frame.UNITY, Frame[name]) == right + 2 * up + 3 * forward
        assert Vector3.cross(right, up) == (forward if hand == "Left" else -forward)
        camera = interop.convert_camera(Pose.identity, Frame.UNITY, Frame[name]).rotation
        assert (camera * ahead, camera * top) == (forward, up)


def test_blenders_first_camera_looks_at_its_cube():
    turn = Quaternion.euler(0, 0, 46.6919) * Quaternion.euler(63.5593, 0, 0)
    camera = interop.convert_camera(Pose((7.3589, -6.9258, 4.9583), turn), Frame.BLENDER, Frame.UNITY)
    assert Vector3.angle(camera.forward, -camera.position) < 1
    assert abs(camera.right.y) < 1e-12 < camera.up.y


def test_a_converted_camera_sees_each_point_in_the_same_place():
    point = Vector3(4, -5, 6)
    x, y, z = POSE.inverse * point  # as OpenCV has it: right, down and ahead
    ours = interop.convert_camera(POSE, Frame.OPENCV, Frame.UNITY)
    assert ours.inverse * interop.convert_point(point, Frame.OPENCV, Frame.UNITY) == (x, -y, z)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: interop.axes(right=(1, 0, 0), up=(1, 1, 0), forward=(0, 0, 1)), "right and up must be perp.* 45 "),
        (lambda: interop.axes(right=(0, 0, 0), up=(0, 1, 0), forward=(0, 0, 1)), "right"),
        (lambda: interop.axes(right=(1, 0, 0), up=(0, math.nan, 0), forward=(0, 0, 1)), "up"),
        (lambda: interop.convert_point((1, 2, 3), "ros", Frame.UNITY), "must each be a Frame"),
        (lambda: interop.convert_pose((0, 0, 0), Quaternion.identity, (1, 2, 3), Frame.UNITY, SLANTED), "shear"),
        (lambda: interop.convert_rotation(np.zeros((2, 4)), Frame.UNITY, Frame.ROS), "row 0 is zero"),
        (lambda: interop.convert_camera(Matrix4x4.identity, Frame.UNITY, Frame.ROS), "Pose"),
    ],
)
def test_bad_input_names_its_cause(slip, words):
    with pytest.raises((TypeError, ValueError), match=words):
        slip()


def test_pyglm_does_the_same_with_what_it_is_given():
    point = Vector3(4, -5, 6)
    assert Vector3(interop.to_glm(POSE.rotation, double=True) * glm.dvec3(*point)) == POSE.rotation * point
    assert np.allclose(interop.to_glm(POSE) * interop.to_glm(Vector4(*point, 1)), (*POSE * point, 1), atol=1e-5)
    assert interop.to_glm(Vector2(1, 2)) == glm.vec2(1, 2)
