"""Evens out the differences between a class that is compiled and the same class interpreted."""

import ast
import inspect
import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

_core_classes: set[type] = set()


def start_with(cls: Any, **fields: object) -> None:
    """A compiled class's fields are None, 0 or False before `__init__`. This gives an interpreted one the same.

    It also marks the class as one that copies its own fields.
    """
    _core_classes.add(cls)
    if not str(sys.modules[cls.__module__].__dict__.get("__file__")).endswith((".py", ".pyc")):
        return
    inherited = cls.__new__

    def new(kind: type, /, *arguments: object, **keywords: object) -> Any:
        instance = inherited(kind)
        for name, value in fields.items():
            object.__setattr__(instance, name, value)
        return instance

    cls.__new__ = staticmethod(new)


@cache
def added_slots(cls: type) -> tuple[str, ...]:
    """The slots that a class has beyond those of the engine's compiled classes."""
    added = [base for base in cls.__mro__ if "__slots__" in vars(base) and base not in _core_classes]
    return tuple(name for base in added for name, member in vars(base).items() if inspect.ismemberdescriptor(member))


def slot_values(instance: object, own: Iterable[str] = ()) -> dict[str, Any]:
    """For pickling, which cannot see into a compiled class: its `own` fields, and those that subclasses add."""
    names = (*own, *added_slots(type(instance)))  # type: ignore[arg-type]
    return {name: getattr(instance, name) for name in names if hasattr(instance, name)}


def show_as(base: type, public: type | None) -> None:
    """Has errors in calling an inner class's methods name the class that users know; if there are several, none."""
    for name, member in vars(base).items():
        member = member.__func__ if isinstance(member, classmethod) else member
        if inspect.isfunction(member):
            member.__qualname__ = name if public is None else f"{public.__name__}.{name}"


def restore(instance: object, state: Any, **added_since: object) -> None:
    """The usual `__setstate__`, with values for the fields that an earlier release did not save."""
    for part in (added_since, *(state if isinstance(state, tuple) else (state,))):
        for name, value in (part or {}).items():
            object.__setattr__(instance, name, value)


@cache
def _written_init(cls: type) -> Any:
    """A function with the parameters that the source gives a compiled class's `__init__`."""
    module = sys.modules[cls.__module__]
    source = Path(__file__).parents[2].joinpath(*cls.__module__.split(".")).with_suffix(".py")
    body: Any = ast.parse(source.read_text("utf-8")).body
    for name in (cls.__name__, "__init__"):
        (found,) = (statement for statement in body if getattr(statement, "name", None) == name)
        body = found.body
    for argument in ast.walk(found.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    return eval(f"lambda {ast.unparse(found.args)}: None", dict(vars(module)))


class ConstructorSignature:
    """`__signature__ = ConstructorSignature()` keeps `help` and `inspect.signature` working once compiled."""

    def __get__(self, instance: object, owner: type) -> inspect.Signature | None:
        if instance is not None:
            return None
        definer = next(base for base in owner.__mro__ if "__init__" in vars(base))
        init = vars(definer)["__init__"]
        if not inspect.isfunction(init) and definer.__module__.startswith("engine."):
            init = _written_init(definer)
        return inspect.signature(init.__get__(owner)) if inspect.isfunction(init) else None


def is_compiled() -> bool:
    return not str(import_module("engine.internal.checks").__file__).endswith((".py", ".pyc"))


def wants_a_compiler() -> bool:
    """Whether the core is interpreted, and `./run` has not already given another reason for it."""
    return not is_compiled() and not os.environ.get("PIVOT3D_NOTICE")
