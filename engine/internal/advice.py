"""Saying what to use instead, when a name is not there. The words are in `advice_table.py`."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Never, NoReturn

from engine.internal.advice_table import ANY_OTHER, ATTRIBUTES, Unsupported
from engine.internal.signatures import ErrorSignature
from engine.internal.text import with_article
from engine.internal.usage import letters, meant, warn


class UnsupportedError(NotImplementedError, AttributeError):
    """Raised on using a part of Unity's API that Pivot3D does not have."""

    __signature__ = ErrorSignature()


def refuse(name: str, advice: str) -> NoReturn:
    raise UnsupportedError(f"{name} is unsupported; {advice}")


class Advice(NamedTuple):
    owner: str
    name: str  # as the table spells it
    text: str

    def raise_if_unsupported(self, name: str) -> None:
        if isinstance(self.text, Unsupported) and name == self.name:
            refuse(f"{self.owner.lstrip('_')}.{name}", self.text)


def advice_for(kind: type, name: str, table: Mapping[str, Mapping[str, str]] = ATTRIBUTES) -> Advice | None:
    """From the nearest of the engine's classes among those that `kind` derives from."""
    if name.startswith("_"):
        return None
    wanted = letters(name)
    for base in kind.__mro__:
        for known, text in table.get(base.__name__, {}).items() if is_ours(base) else ():
            if letters(known) == wanted:
                return Advice(base.__name__, known, text)
    return None


def is_ours(kind: type) -> bool:
    return kind.__module__.startswith("engine.") and not kind.__module__.startswith("engine.demos.")


def has_no(instance: object, name: str, advice: str) -> AttributeError:
    return AttributeError(f"{with_article(type(instance).__name__)} has no {name}; {advice}")


def advise_on_reading(instance: object, name: str, after: type) -> Any:
    """The body of a `__getattr__` in the class `after`."""
    if not hasattr(type(instance), name):  # or else a property has raised, and should say why itself
        if (later := getattr(super(after, instance), "__getattr__", None)) is not None:
            return later(name)
        if (advice := advice_for(type(instance), name)) is not None:
            advice.raise_if_unsupported(name)
            raise has_no(instance, name, advice.text)
    return object.__getattribute__(instance, name)


def advise_on_setting(instance: object, name: str) -> None:
    """For a name that an object with no `__dict__` has just refused. It returns if a property raised for itself."""
    kind = type(instance)
    if hasattr(kind, name):
        return
    if (advice := advice_for(kind, name)) is not None:
        advice.raise_if_unsupported(name)
        raise has_no(instance, name, advice.text) from None
    known = [each for each in object.__dir__(instance) if each[0] != "_" and each.islower()]
    if (close := meant(name, known)) is not None:
        raise has_no(instance, name, f"did you mean {close!r}?") from None
    if (own := advice_for(kind, ANY_OTHER)) is not None:
        raise has_no(instance, name, f"it takes no attributes of yours, so {own.text}") from None


def refuse_setting(instance: object, name: str) -> NoReturn:
    """For the setter of a property that can only be read."""
    raise AttributeError(f"{with_article(type(instance).__name__)}'s {name} cannot be set; {_text(instance, name)}")


def refuse_name(instance: object, name: str) -> NoReturn:
    """For an argument that asks for what the table has under another name."""
    refuse(f"{type(instance).__name__}.{name}", _text(instance, name))


def _text(instance: object, name: str) -> str:
    advice = advice_for(type(instance), name)
    assert advice is not None, f"the table has nothing for {name}"
    return advice.text


class Misnomer:
    """Gives the table's advice for one name on a node. A subclass may still keep a value of its own under it.

    Nodes have no `__getattr__` to do that, since it would slow every use of them.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: object) -> object:
        if instance is None:
            return self
        if self._name not in getattr(instance, "__dict__", ()):
            raise has_no(instance, self._name, _text(instance, self._name))
        return vars(instance)[self._name]

    def __set__(self, instance: object, value: Never) -> None:
        advice = _text(instance, self._name)
        if not hasattr(instance, "__dict__"):
            raise has_no(instance, self._name, advice)
        if self._name not in vars(instance):
            warn(f"{self._name} is kept as your own attribute, and has no effect on the node; {advice}")
        vars(instance)[self._name] = value


def keep_as_own(instance: object, name: str, value: object, kind: type) -> bool:
    """For a property that is newer than some subclasses, which may keep something else under its name.

    It says whether the value has been kept as theirs. If not, it is of the `kind` that the property takes.
    """
    own = getattr(instance, "__dict__", None)
    if isinstance(value, kind) and (own is None or name not in own):
        return False
    fault = f"{name} must be {with_article(kind.__name__)}, not {type(value).__name__}"
    if own is None:
        raise TypeError(fault)
    if name not in own:
        warn(f"{fault}, to move the node; this is kept as your own attribute")
    own[name] = value
    return True


def names_in_use(instance: object) -> list[str]:
    """For `__dir__`, so that a prompt offers no misnomer."""
    kind, own = type(instance), getattr(instance, "__dict__", ())
    misnomers = {name for base in kind.__mro__ for name, each in vars(base).items() if isinstance(each, Misnomer)}
    overridden = {name for name in misnomers if not isinstance(getattr(kind, name), Misnomer)}
    return [name for name in object.__dir__(instance) if name not in misnomers or name in own or name in overridden]
