"""A name that is not there is offered nowhere, and using it says what to use instead."""

import importlib
import pickle

import pytest
from levels import ground

import engine
from engine import Animator, Camera, Material, SceneNode, Transform, UsageWarning, unity
from engine.internal.advice_table import ANY_OTHER, ATTRIBUTES, Unsupported
from engine.resources import primitives


def level():
    ground(scene := engine.Scene())
    return engine.NavMesh.bake(scene)


EXAMPLES = {
    "AnimatorStateInfo": lambda: Animator().GetCurrentAnimatorStateInfo(0),
    "Wheel": lambda: engine.Wheel(0.3),
    "NavAgent": lambda: engine.NavAgent(level()),
    "Entity": SceneNode,
    "Component": engine.BoxCollider,
    "Collider": engine.MeshCollider,
    "Joint": engine.FixedJoint,
    "Graphic": unity.Text,
    "EditableMesh": unity.Mesh,
    "MeshRenderer": lambda: engine.MeshRenderer(primitives.cube()),
}
ROWS = [(owner, name) for owner, names in ATTRIBUTES.items() for name in names if name != ANY_OTHER]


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
    can_be_read |= owner == "Scene" or (owner, name) == ("SceneNode", "material")  # advised only on setting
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


@pytest.mark.parametrize(
    "base, name", [(Camera, "rect"), (Animator, "SetBool"), (Animator, "StringToHash"), (Material, "SetFloat")]
)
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


@pytest.mark.parametrize(
    "make, name, advice",
    [
        (SceneNode, "health", "keep it in a Behaviour added with add_component, or in a subclass of SceneNode"),
        (engine.PointLight, "fuel", "keep it in a Behaviour"),
        (Camera, "shake", "keep it in a Behaviour"),
        (engine.Scene, "torches", "keep it in a System, a Behaviour or a subclass of Scene"),
        (SceneNode, "postion", "did you mean 'position'"),
        (engine.PointLight, "intensty", "did you mean 'intensity'"),
        (engine.Scene, "backgroud", "did you mean 'background'"),
    ],
)
def test_setting_a_name_that_is_not_there_says_what_to_do(make, name, advice):
    with pytest.raises(AttributeError, match=f"has no {name}; .*{advice}"):
        setattr(make(), name, 3)


@pytest.mark.parametrize("name, meant", [("kinematic", "is_kinematic"), ("gravity", "use_gravity")])
def test_a_flag_without_its_first_word_is_noticed(name, meant):
    with pytest.warns(UsageWarning, match=f"did you mean '{meant}'"):
        setattr(engine.Rigidbody(), name, True)


@pytest.mark.parametrize("base", [SceneNode, Camera, engine.Scene])
@pytest.mark.parametrize("first", [False, True])
def test_a_users_own_setattr_is_still_called(base, first):
    seen = []

    class Watching:
        def __setattr__(self, name, value):
            seen.append(name)
            object.__setattr__(self, name, value)

    own = type("Own", (Watching, base) if first else (base, Watching), {})()
    own.health = 3
    assert own.health == 3 and seen[-1] == "health"
