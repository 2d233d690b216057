import copy
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

from engine import AnimationCurve, Behaviour, Keyframe, SceneNode, Track, WrapMode

numbers = st.floats(-10, 10)
slopes = st.one_of(numbers, st.just(math.inf))
moments = st.lists(st.integers(0, 40).map(lambda n: n / 8), min_size=1, max_size=5, unique=True)


@st.composite
def curves(draw, tangents=slopes):
    return AnimationCurve([(time, draw(numbers), draw(tangents), draw(tangents)) for time in draw(moments)])


@given(curves(numbers), st.floats(0, 1))
def test_each_segment_is_a_hermite_cubic(curve, share):
    for a, b in zip(curve.keys, curve.keys[1:], strict=False):
        theirs = CubicHermiteSpline([a.time, b.time], [a.value, b.value], [a.out_tangent, b.in_tangent])
        time = a.time + share * (b.time - a.time)
        assert curve(time) == pytest.approx(theirs(time), abs=1e-9)


@pytest.mark.parametrize("tangents", [(math.inf, 0), (0, math.inf), (-math.inf, 3)])
def test_an_infinite_tangent_holds_the_earlier_value(tangents):
    curve = AnimationCurve(Keyframe(0, 1, 0, tangents[0]), Keyframe(2, 5, tangents[1], 0))
    assert [curve(t) for t in (0, 1, 1.999, 2, 3)] == [1, 1, 1, 5, 5]


def test_weights_move_the_handles_in_time():
    curve = AnimationCurve(Keyframe(1, 0, 0, 2, out_weight=0.8), Keyframe(3, 1, -1, 0, in_weight=0.1))

    def bezier(points, u):
        return sum(math.comb(3, i) * u**i * (1 - u) ** (3 - i) * p for i, p in enumerate(points))

    for time in (1.1, 1.7, 2.5, 2.99):
        u = brentq(lambda u, time=time: bezier((1, 2.6, 2.8, 3), u) - time, 0, 1, xtol=1e-14)
        assert curve(time) == pytest.approx(bezier((0, 3.2, 1.2, 1), u), abs=1e-9)
    track = Track.from_curves("", "intensity", curve)
    assert max(abs(track.sample(t) - curve(t)) for t in np.linspace(1, 3, 301)) < 1e-4


def test_wrap_modes_work_on_both_sides_of_keys_that_do_not_start_at_zero():
    curve = AnimationCurve.linear(2, 0, 4, 10)
    assert [curve(t) for t in (-math.inf, 1, 3, 5, math.inf)] == [0, 0, 5, 10, 10]
    curve.preWrapMode, curve.postWrapMode = WrapMode.PingPong, WrapMode.Loop
    assert [curve.Evaluate(t) for t in (-0.5, 1.5, 4, 4.5, 103)] == pytest.approx([7.5, 2.5, 0, 2.5, 5])
    assert AnimationCurve((1, 7), post_wrap_mode="loop")(9) == 7 and AnimationCurve()(3) == 0


def test_keys_are_added_moved_and_removed():
    curve = AnimationCurve()
    assert [curve.add_key(*key) for key in ((0, 0), (3, 0), (1, 2), (1, 9))] == [0, 1, 1, -1]
    assert [key.outTangent for key in curve] == [2, 0.5, -1]
    assert curve.move_key(0, Keyframe(5, 4)) == 2 and curve.move_key(0, (3, 8)) == 0
    assert [(key.time, key.value) for key in curve] == [(1, 8), (3, 0), (5, 4)]
    curve.remove_key(1)
    assert curve.length == 2 and curve(3) == 6
    assert AnimationCurve.EaseInOut(0, 0, 1, 1)(0.25) == 0.15625 and AnimationCurve.constant(1, 1, 3)(0) == 3


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda c: c.add_key(math.nan, 1), "time"),
        (lambda c: c.add_key(5), "a key is"),
        (lambda c: c.move_key(0, (1, "a")), "value must be a number"),
        (lambda c: c.remove_key(2), "no key 2"),
        (lambda c: setattr(c, "keys", [(0, 1), (0, 2)]), "two keys"),
        (lambda c: setattr(c, "post_wrap_mode", "bounce"), "post_wrap_mode"),
        (lambda c: setattr(c, "wrap", "loop"), "wrap"),
        (lambda c: c(math.nan), "NaN"),
        (lambda c: Keyframe(0, 0, in_weight=2), "in_weight"),
    ],
)
def test_bad_input_changes_nothing(act, message):
    curve = AnimationCurve.linear(0, 0, 1, 1)
    with pytest.raises((TypeError, ValueError, IndexError, AttributeError), match=message):
        act(curve)
    assert curve == AnimationCurve.linear(0, 0, 1, 1)


def test_copies_and_clones_are_separate():
    script = SceneNode().add_component(Behaviour())
    script.curve = AnimationCurve((0, 1, 2, math.inf), (1, 3), post_wrap_mode="loop")
    cloned = script.node.clone().get_component(Behaviour).curve
    for twin in (copy.copy(script.curve), pickle.loads(pickle.dumps(script.curve)), cloned):
        assert twin == script.curve
        twin.add_key(4, 4)
        assert script.curve.length == 2


@given(st.lists(curves(), min_size=3, max_size=3), st.one_of(st.floats(0, 6), st.integers(0, 40).map(lambda n: n / 8)))
def test_a_track_of_curves_with_their_own_keys_and_steps_follows_each(three, time):
    track = Track.from_curves("", "position", three)
    assert tuple(track.sample(time)) == pytest.approx([curve(time) for curve in three], abs=1e-9)
