"""What every value type promises."""

import copy
import dataclasses
import math
import pickle

import numpy as np
import pytest
from helpers import directions, near, vectors
from hypothesis import given

import engine
from engine import Bounds, Mathf, Matrix4x4, Plane, Quaternion, Ray, Vector2, Vector3, Vector4

VALUES = [
    Vector2(0.1, -2),
    Vector3(1 / 3, 2, math.inf),
    Vector4(1, 2, 3, 4),
    Quaternion.euler(10, 20, 30),
    Matrix4x4.trs((1, 2, 3), Quaternion.euler(1, 2, 3), 2),
    Ray((1, 2, 3), (0, 3, 4)),
    Plane((0, 1, 0), 2),
    Bounds((1, 2, 3), (4, 5, 6)),
]


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_values_copy_pickle_print_and_serve_as_defaults(value):
    holder = dataclasses.make_dataclass("Holder", [("field", object, value)])
    twins = [copy.deepcopy(value), pickle.loads(pickle.dumps(value)), eval(repr(value), vars(engine)), holder().field]
    assert all(type(twin) is type(value) and twin == value for twin in twins)
    assert next(iter(value)) == value[0]
    with pytest.raises(TypeError, match=r"tuple\(v\)"):
        hash(value)
    with pytest.raises(AttributeError):
        value.anything = 1


def test_changing_a_component_names_the_fix():
    node = engine.Transform()
    with pytest.raises(AttributeError, match=r"\+= \(1, 0, 0\).*replace\(x=1\)"):
        node.position.x += 1
    node.position += (1, 0, 0)
    assert node.position.replace(z=3) == (1, 0, 3)
    assert Matrix4x4.identity.replace(m13=5).get_position() == (0, 5, 0)


def test_equality_is_tolerant_but_minds_sign_and_size():
    assert Vector3(1, 2, 3) == Vector3(1, 2, 3 + 9e-6) != Vector3(1, 2, 3 + 2e-5)
    assert Quaternion.identity != -Quaternion.identity
    assert Quaternion(1, 2, 3, 4) == Quaternion(1, 2, 3, 4)
    assert Vector3.zero != Vector2.zero and Vector3.zero != "abc" and Vector3.zero != None  # noqa: E711


def test_arithmetic_mixes_with_tuples_and_numpy():
    v = Vector3(1, 2, 3)
    for result in (
        (1, 1, 1) + v * 2 - v,
        np.float64(2) * v - (0, 1, 2),
        np.array([3, 5, 7]) - v,
        -(v + 1 * Vector3.one) / -1,
    ):
        assert type(result) is Vector3 and result == (2, 3, 4)
    near(np.ones((2, 3)) + v, [(2, 3, 4)] * 2)
    near(np.identity(3) @ v, v)
    assert f"{v:.1f}" == "(1.0, 2.0, 3.0)" and v[-1] == 3 and v[:2] == (1, 2)
    assert Vector3(np.float32(0.5), np.int64(1), True) == (0.5, 1, 1)
    assert Vector2(1, 2) * Vector2(3, 4) == (3, 8) and sum([v, v]) == (2, 4, 6)


@pytest.mark.parametrize(
    ("error", "words", "attempt"),
    [
        (ValueError, "3 numbers", lambda: Vector3((1, 2))),
        (ValueError, "3 numbers", lambda: Vector3.one + Vector2.one),
        (TypeError, "str", lambda: Vector3("123")),
        (TypeError, "str", lambda: Vector3(1, "2", 3)),
        (TypeError, "NoneType", lambda: Vector3.cross(None, Vector3.one)),
        (TypeError, "dot, cross or scale", lambda: Vector3.one * Vector3.one),
        (TypeError, "multiply_point", lambda: Matrix4x4.identity * Vector3.one),
        (ZeroDivisionError, "zero", lambda: Vector3.one / 0),
        (IndexError, "range", lambda: Vector3.one[3]),
        (IndexError, "outside", lambda: Matrix4x4.identity[4, 0]),
        (ValueError, "zero quaternion", lambda: Quaternion(0, 0, 0, 0) * Vector3.one),
        (ValueError, "finite", lambda: Quaternion.euler(math.nan, 0, 0)),
        (ValueError, "singular", lambda: Matrix4x4.scale((1, 0, 1)).inverse),
        (ValueError, "singular", lambda: Matrix4x4.zero.inverse),
        (ValueError, "not be zero", lambda: Ray((0, 0, 0), (0, 0, 0))),
        (OverflowError, "too large", lambda: Quaternion.slerp_unclamped((0, 0, 0, 1), (0, 1, 0, 0), 1.7e308)),
        (ValueError, "from_rows", lambda: Matrix4x4(np.identity(4))),
        (ValueError, "clamp", lambda: Mathf.acos(1.0000001)),
        (TypeError, "dt", lambda: Mathf.smooth_damp(0, 1, 0, 0.3)),
    ],
)
def test_bad_input_says_why(error, words, attempt):
    with pytest.raises(error, match=words):
        attempt()


@given(vectors, directions)
def test_vector_functions_match_numpy(a, b):
    near(Vector3.cross(a, b), np.cross(a, b))
    near(Vector3.distance(a, b), np.linalg.norm(np.subtract(a, b)))
    near(Vector3.project(a, b) + Vector3.project_on_plane(a, b), a)
    near(Vector3.dot(Vector3.project_on_plane(a, b), b), 0, 1e-11)
    basis = np.array(Vector3.ortho_normalize(b, a, (1, 2, 3)))
    near(basis @ basis.T, np.identity(3))


def test_vectors_worked_by_hand():
    assert Vector3(1e-5, 0, 0).normalized == Vector3.zero
    assert Vector3.signed_angle(Vector3.forward, Vector3.left, Vector3.up) == pytest.approx(-90)
    assert Vector2.signed_angle((1, 0), (0, 1)) == pytest.approx(90) and Vector2.perpendicular((1, 0)) == (0, 1)
    assert Vector3.angle((1, 0, 0), (1, 1e-12, 0)) == pytest.approx(math.degrees(1e-12), rel=1e-9, abs=0)
    assert Vector3.slerp((2, 0, 0), (0, 4, 0), 0.5) == Vector3(1, 1, 0) * (3 / math.sqrt(2))
    assert Vector4.move_towards((0, 0, 0, 0), (0, 0, 3, 4), 2.5) == (0, 0, 1.5, 2)
    assert Vector2(3, 4).SqrMagnitude() == Vector2.SqrMagnitude((3, 4)) == 25


def test_smooth_damp_follows_the_critically_damped_spring():
    value, velocity = Vector3.zero, Vector3.zero
    for _ in range(100):
        value, velocity = Vector3.smooth_damp(value, (1, 0, 0), velocity, 0.5, dt=0.01)
    assert value.x == pytest.approx(1 - 5 * math.exp(-4), abs=1e-3)


def test_planes_rays_and_bounds_worked_by_hand():
    floor = Plane((0, 2, 0), (0, 2, 1), (1, 2, 0))
    assert floor == Plane((0, 5, 0), (7, 2, 7)) == Plane((0, 1, 0), -2)
    assert floor.raycast(Ray((0, 5, 0), (0, -2, 0))) == (True, 3)
    assert not floor.raycast(Ray((0, 5, 0), (0, 1, 0)))
    assert floor.closest_point_on_plane((1, 9, 1)) == (1, 2, 1) and not floor.flipped.get_side((0, 3, 0))
    assert Matrix4x4.trs((0, 1, 0), Quaternion.identity, 2).transform_plane(floor) == Plane((0, 1, 0), -5)

    box = Bounds((0, 0, 5), (2, 2, 2))
    assert box.intersect_ray(Ray((0, 0, 0), (0, 0, 1))) == (True, 4)
    assert not box.intersect_ray(Ray((2, 0, 0), (0, 0, 1))) and not box.intersect_ray(Ray((0, 0, 7), (0, 0, 1)))
    assert box.contains((1, 1, 6)) and box.sqr_distance((4, 5, 5)) == 25
    assert box.intersects(Bounds((2, 0, 5), (2, 2, 2))) and not box.intersects(Bounds())
    assert box.encapsulated((0, 0, 0)).size == (2, 2, 6) and box.expanded(2).min == (-2, -2, 3)
