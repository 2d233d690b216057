"""A name that is not there is offered nowhere, and using it says what to use instead."""

import importlib
import pickle

import pytest

import engine
from engine import Animator, Camera, Material, SceneNode, Transform, UsageWarning, unity
from engine.internal.advice_table import ATTRIBUTES, Unsupported
from engine.resources import primitives

EXAMPLES = {
    "Entity": SceneNode,
    "Component": engine.BoxCollider,
    "Collider": engine.MeshCollider,
    "Joint": engine.FixedJoint,
    "Graphic": unity.Text,
    "EditableMesh": unity.Mesh,
    "MeshRenderer": lambda: engine.MeshRenderer(primitives.cube()),
}
ROWS = [(owner, name) for owner, names in ATTRIBUTES.items() for name in names]


def example(owner):
    if owner.startswith("_"):
        return getattr(unity, owner[1:])
    return (EXAMPLES.get(owner) or getattr(engine, owner, None) or getattr(unity, owner))()


@pytest.mark.parametrize("owner, name", ROWS)
def test_each_piece_of_advice_is_given(owner, name):
    thing, advice = example(owner), ATTRIBUTES[owner][name]
    can_be_read = name in dir(thing)
    if (owner, name) == ("Component", "gameObject"):
        name, can_be_read = "game_object", False
    with pytest.raises(unity.UnsupportedError if isinstance(advice, Unsupported) else AttributeError) as caught:
        setattr(thing, name, None) if can_be_read else getattr(thing, name)
    assert str(caught.value).endswith(advice)
    assert not (can_be_read and isinstance(advice, Unsupported))


@pytest.mark.parametrize("owner, name", [row for row in ROWS if isinstance(ATTRIBUTES[row[0]][row[1]], Unsupported)])
def test_what_is_unsupported_is_on_no_class_and_cannot_be_set(owner, name):
    thing = example(owner)
    assert name not in dir(type(thing)) and not hasattr(thing, name)
    with pytest.raises(AttributeError if owner == "Material" else unity.UnsupportedError, match=name):
        setattr(thing, name, 1)


@pytest.mark.parametrize("base, name", [(Camera, "rect"), (Animator, "SetBool"), (Material, "SetFloat")])
def test_a_subclass_may_use_such_a_name_for_itself(base, name):
    own = type("Own", (base,), {})()
    setattr(own, name, 5)
    assert getattr(own, name) == 5


def test_a_subclasss_misnomer_is_kept_and_listed():
    ship = type("Ship", (SceneNode,), {"euler": lambda self: 1})()
    assert {"pos", "scale", "visible"}.isdisjoint(dir(ship)) and "scale" not in dir(Transform())
    with pytest.warns(UsageWarning, match="use position"):
        ship.pos = 3
    assert {"pos", "euler", "position"} <= set(dir(ship)) and ship.pos == 3


@pytest.mark.parametrize("base", [Camera, Material, engine.BoxCollider])
def test_a_later_bases_getattr_is_still_asked(base):
    class Anything:
        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            return name.upper()

    assert type("Own", (base, Anything), {})().colour_scheme == "COLOUR_SCHEME"


def test_a_propertys_own_error_is_not_hidden():
    class Broken(Camera):
        @property
        def zoom(self):
            return self.lens

    with pytest.raises(AttributeError, match="'lens'"):
        Broken().zoom  # noqa: B018


def test_a_released_error_still_unpickles():
    assert importlib.import_module("engine.internal.unsupported").UnsupportedError is unity.UnsupportedError
    assert type(pickle.loads(pickle.dumps(unity.UnsupportedError("x")))) is unity.UnsupportedError
