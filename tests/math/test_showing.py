"""Values at the prompt and in a notebook: rounding, matching, typesetting and help."""

import inspect
import math
import pydoc
from collections.abc import Sequence
from types import ModuleType

import pytest
from helpers import need

import engine
from engine import Bounds, Mathf, Matrix4x4, Plane, Pose, Quaternion, Ray, Vector2, Vector3, Vector4

QUARTER = Quaternion.euler(0, 90, 0)


def test_round_keeps_the_type():
    assert repr(round(Vector3(1.234, -1e-17, 2.675), 2)) == "Vector3(1.23, 0.0, 2.67)"
    assert repr(round(Vector2(0.5, 1.5))) == "Vector2(0.0, 2.0)"
    assert tuple(round(Vector4(1234, math.inf, 0, 55), -1)) == (1230, math.inf, 0, 60)
    assert tuple(round(Vector3.positive_infinity)) == (math.inf,) * 3
    assert repr(round(QUARTER, 2)) == "Quaternion(0.0, 0.71, 0.0, 0.71)"
    assert tuple(round(Matrix4x4.rotate(QUARTER), 6).get_row(0)) == (0, 0, 1, 0)
    assert repr(round(Bounds((1.26, 0, 0)), 1).center) == "Vector3(1.3, 0.0, 0.0)"
    assert round(Plane((0, 1, 0), 1.26), 1).distance == 1.3
    pose = round(Pose((1.234, 0, 0), QUARTER), 2)
    assert repr(pose) == "Pose(Vector3(1.23, 0.0, 0.0), Quaternion(0.0, 0.71, 0.0, 0.71))"
    assert pose * (0, 0, 1) == (2.23, 0, 0) and pose.inverse * pose == Pose.identity
    assert pose == Pose((1.23, 0, 0), QUARTER)
    with pytest.raises(TypeError):
        round(Vector3.one, 1.5)


def matched(value):
    match value:
        case Vector3(0, y, 0):
            return "upright", y
        case Quaternion(_, _, _, w) | Vector4(_, _, _, w):
            return "w", w
        case Pose(Vector3(x=x), _) | Ray((x, _, _), _) | Bounds(_, (x, _, _)) | Plane(_, x) | Matrix4x4(m03=x):
            return "x", x
        case (x, y):
            return "two", x, y
        case (first, *rest):
            return first, rest


def test_values_match_class_and_sequence_patterns():
    assert matched(Vector3(0, 2, 0)) == ("upright", 2)
    assert matched(Quaternion.identity) == matched(Vector4.one) == ("w", 1)
    fives = [Pose((5, 0, 0)), Ray((5, 0, 0), (0, 1, 0)), Bounds(size=(5, 1, 1)), Plane((0, 1, 0), 5)]
    assert [matched(value) for value in [*fives, Matrix4x4.translate((5, 0, 0))]] == [("x", 5)] * 5
    assert matched(Vector2(1, 2)) == ("two", 1, 2)
    assert matched(Vector3(1, 2, 3)) == (1, [2, 3])
    assert Vector3(1, 2, 3)[-2:] == (2, 3) and not isinstance(Vector3.one, Sequence)


def test_text():
    assert f"{Pose((1, 2, 3)):.0f}" == "Pose((1, 2, 3), (0, 0, 0, 1))"
    assert f"{Matrix4x4.scale(2):.0f}" == "2 0 0 0\n0 2 0 0\n0 0 2 0\n0 0 0 1"
    assert f"{Matrix4x4.identity}" == str(Matrix4x4.identity)
    assert Vector3(1, -1e-9, 2.5).ToString() == "(1.00, 0.00, 2.50)"
    assert Vector2(1, 2).ToString("F1") == Vector2(1, 2).ToString("0.0") == "(1.0, 2.0)"
    assert QUARTER.ToString() == "(0.00000, 0.70711, 0.00000, 0.70711)"
    with pytest.raises(ValueError, match="'F2'"):
        QUARTER.ToString("X")


def test_a_matrix_is_typeset_by_rows_without_rounding_noise():
    text = Matrix4x4.trs((123456, 2.5, 3e-7), QUARTER, 1)._repr_latex_()
    assert r"0 & 0 & 1 & 123456 \\ 0 & 1 & 0 & 2.5 \\ -1 & 0 & 0 & 3 \times 10^{-7} \\ 0 & 0 & 0 & 1" in text
    assert r"1 \times 10^{-20}" in Matrix4x4.scale(1e-20)._repr_latex_()
    assert r"-\infty" in Matrix4x4.identity.replace(m00=-math.inf, m11=math.nan)._repr_latex_()


def test_a_rotation_is_typeset_with_its_axis_and_angles():
    for text in (QUARTER._repr_latex_(), Pose((1, 2, 3), QUARTER)._repr_latex_()):
        assert r"\text{axis} & (0,\ 1,\ 0)" in text and r"\text{angle} & 90^\circ" in text
        assert r"(0^\circ,\ 90^\circ,\ 0^\circ)" in text and "length" not in text
    assert r"\text{position} & (1,\ 2,\ 3)" in text
    assert r"\text{position} & (0,\ 0,\ 0)" in Pose((1e-16, 0, 0))._repr_latex_()
    assert r"\text{length} & 2 " in (QUARTER * 2)._repr_latex_()
    assert r"\text{axis} & \text{any}" in Quaternion.identity._repr_latex_()
    assert "zero" in Quaternion(0, 0, 0, 0)._repr_latex_()
    assert "not finite" in Quaternion(math.nan, 0, 0, 1)._repr_latex_()


def test_smooth_damp_takes_the_frames_length_inside_a_script(scene):
    results = []

    class Follower(engine.Behaviour):
        def update(self, dt):
            results.append((Mathf.SmoothDamp(0, 1, 0, 0.3), Mathf.smooth_damp(0, 1, 0, 0.3, dt=dt)))

    scene.add(engine.SceneNode()).add_component(Follower())
    scene.step(0.05)
    assert results[0][0] == results[0][1] != (0, 0)
    assert Mathf.PerlinNoise(0.3, 0.4) == engine.perlin_noise(0.3, 0.4)


def public_callables(owner=engine, prefix="engine"):
    """Functions, classes, and the methods that we wrote. The *Like names are for annotations, and cannot be called."""
    for name in owner.__all__:
        thing = getattr(owner, name)
        if isinstance(thing, ModuleType):
            yield from public_callables(thing, f"{prefix}.{name}")
        elif callable(thing) and not name.endswith("Like"):
            yield f"{prefix}.{name}", thing
            ours = [base for base in getattr(thing, "__mro__", ()) if base.__module__.startswith("engine")]
            for member in sorted({member for base in ours for member in vars(base) if member[0] != "_"}):
                if inspect.isroutine(method := getattr(thing, member, None)) and callable(method):
                    yield f"{prefix}.{name}.{member}", method


def test_everything_public_shows_its_signature_in_help():
    everything = dict(public_callables())
    assert len(everything) > 1000
    for name, thing in everything.items():
        signature = inspect.signature(thing)
        assert "(*args, **kwargs)" not in str(signature), name
        heading = pydoc.plaintext.document(thing).split("Method resolution order")[0]
        assert not signature.parameters or next(iter(signature.parameters)) in heading, name
        assert "(...)" not in heading.splitlines()[0], name


def test_compiled_methods_show_the_parameters_that_they_take():
    assert list(inspect.signature(Vector3.cross).parameters) == ["a", "b"]
    assert list(inspect.signature(QUARTER.to_euler).parameters) == ["order", "intrinsic"]
    assert inspect.signature(Quaternion.look_rotation).parameters["up"].default == (0, 1, 0)
    assert inspect.signature(Quaternion.smooth_damp).parameters["max_speed"].default == math.inf
    assert Vector3.cross.__doc__.startswith("The cross product")


def test_ipython_shows_tooltips_and_typeset_values():
    try:
        from IPython.core import formatters, oinspect
    except ImportError:
        need(False, "IPython is not installed")
    inspector = oinspect.Inspector(theme_name="nocolor")
    for name, thing in public_callables():
        info = inspector.info(thing, name, detail_level=0) if name.count(".") == 1 or "Quaternion" in name else None
        assert info is None or info["definition"] or info["init_definition"], name
    for value in (QUARTER, Matrix4x4.identity, Pose.identity):
        shown, _ = formatters.DisplayFormatter().format(value)
        assert shown["text/plain"] == repr(value) and shown["text/latex"].startswith("$")
        assert "text/latex" not in formatters.DisplayFormatter().format(type(value))[0]


def test_a_minus_sign_in_a_list_is_not_set_as_a_subtraction():
    assert r"(1,\ {-}2,\ 3)" in Pose((1, -2, 3))._repr_latex_()
