"""Colour constants, and blending."""

import pickle

import pytest
from helpers import near

from engine import Color, Material


def test_the_constants_are_unitys_and_names_stay_csss():
    for name in ("black", "blue", "cyan", "magenta", "red", "white"):
        assert getattr(Color, name) == Material(name).color
    assert (Color.green, Color.clear, Color.grey) == ((0, 1, 0, 1), (0, 0, 0, 0), (0.5, 0.5, 0.5, 1))
    near(Color.yellow, (1, 0.92, 0.016, 1), 0.002)
    assert Material("green").color == (0, 128 / 255, 0, 1)


def test_a_colour_is_still_a_named_tuple():
    color = pickle.loads(pickle.dumps(Color.red._replace(a=0.5)))
    assert type(color) is Color and repr(color) == "Color(r=1.0, g=0.0, b=0.0, a=0.5)"
    with pytest.raises(AttributeError):
        color.red = 0


def test_lerp_takes_any_colour_and_clamps():
    assert Color.lerp("red", (0, 0, 1, 0), 0.25) == (0.75, 0, 0.25, 0.75)
    assert Color.lerp(Color.gray, "gold", 7) == Material("gold").color
    assert Color.lerp(Color.gray, "gold", -7) == Color.gray


@pytest.mark.parametrize(("b", "t", "message"), [("blue", float("nan"), "t.*NaN"), ("bleu", 0, "'bleu'")])
def test_bad_input(b, t, message):
    with pytest.raises(ValueError, match=message):
        Color.lerp("red", b, t)
