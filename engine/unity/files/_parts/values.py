"""A script's saved fields as Python values. The file has no types, so they come from the class, or are guessed."""

import collections.abc
import dataclasses
import inspect
import types
import typing
from collections.abc import Callable
from enum import Enum
from typing import Any

from engine.input import KeyCode
from engine.input.key_code import from_unity_number
from engine.internal.advice import is_ours
from engine.internal.setting_info import all_attributes, plain_type
from engine.math import Bounds, Quaternion, Vector2, Vector3, Vector4
from engine.math.curve import AnimationCurve
from engine.resources import Color
from engine.scene import Script
from engine.unity.files._assets import curves
from engine.unity.files._parts.script_names import identifier, loosely, own_fields
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Fields, Reference, brief, is_number, is_whole, unpacked
from engine.unity.files._saved.things import Thing
from engine.unity.files.errors import UnityError
from engine.unity.ported_script import load_field

_VECTORS: dict[str, type] = {"xy": Vector2, "xyz": Vector3, "wxyz": Vector4}
_COLLECTIONS = (list, tuple, set, frozenset, collections.deque)
_ABSENT: Any = object()


def guess(raw: Any) -> Any:
    """The type that a saved value looks like. A flag looks like an integer."""
    if isinstance(raw, str):
        if (
            len(raw) >= 8
            and (raw[0] == "0" or len(raw) > 20 or not is_number(raw))
            and raw[6:8] in ("00", "ff")
            and unpacked(raw)
        ):
            return list[int]
        return int if is_whole(raw) else float if is_number(raw) else str
    if isinstance(raw, Reference):
        return Reference
    if isinstance(raw, list):
        return list
    keys = "".join(sorted(raw))
    if keys in _VECTORS and len(keys) == len(raw):
        return _VECTORS[keys]
    if raw.keys() == set("rgba") or ("rgba" in raw and len(raw) <= 2):
        return Color
    for sign, kind in (
        ("m_Curve", AnimationCurve),
        ("m_Bits", int),
        ("m_Extent", Bounds),
        ("m_PersistentCalls", Callable),
    ):
        if sign in raw:
            return kind
    return types.SimpleNamespace


def _hint_from(default: Any) -> Any:
    if type(default) in (list, tuple) and default:
        return types.GenericAlias(type(default), (_hint_from(default[0]),))
    return None if default is None or default is _ABSENT else type(default)


class Values:
    """`resolve` gives what a reference leads to, and `listen` adds an event's saved listeners to it."""

    def __init__(
        self,
        report: notes.Notes,
        resolve: Callable[[Thing, Reference, Any], Any],
        listen: Callable[[Thing, Fields, Any], Any],
    ) -> None:
        self._notes, self._resolve, self._listen = report, resolve, listen

    def fill(self, target: Any, saved: Fields, origin: Thing) -> None:
        """Sets an object's attributes. Those that its class does not declare are set too, where that is safe."""
        cls = type(target)
        hints = {name: setting.type for name, setting in all_attributes(target).items()}
        fields = own_fields(saved)
        spare = {loosely(name): name for name in hints if name not in fields}
        for key, raw in fields.items():
            name = key if key in hints else spare.get(loosely(key), identifier(key))
            try:
                if name not in hints and hasattr(cls, name):
                    raise ValueError("that name is taken")
                if name not in hints and name[0] == "_" and isinstance(target, Script):
                    raise ValueError("the class does not declare it")
                default = inspect.getattr_static(target, name, _ABSENT)
                hint = hints.get(name) or _hint_from(_ABSENT if hasattr(default, "__get__") else default)
                value = self._convert(raw, hint, origin, cls)
                if isinstance(target, Script):
                    load_field(target, name, value)
                else:
                    (object.__setattr__ if dataclasses.is_dataclass(cls) else setattr)(target, name, value)
            except (ValueError, AttributeError) as error:
                self._notes.add(notes.VALUES, f"{cls.__name__}.{key}: {error}")

    def _convert(self, raw: Any, hint: Any, origin: Thing, owner: type) -> Any:
        kind = typing.get_origin(hint) or hint
        if kind in (collections.abc.Sequence, collections.abc.Iterable):
            kind = list
        if (
            not isinstance(kind, type)
            or (kind is tuple and isinstance(raw, dict))
            or (kind is str and guess(raw) is Color)
        ):
            hint = guess(raw)
            kind = typing.get_origin(hint) or hint
        if kind in _COLLECTIONS:
            return kind(self._items(raw, plain_type(next(iter(typing.get_args(hint)), None), owner), origin, owner))
        if isinstance(raw, Reference) or (raw == "" and kind is not str):
            if raw == "" and kind in (bool, int, float):
                return kind()
            if kind not in (bool, int, float, str):
                return self._resolve(origin, raw, None if kind is Reference else kind) if raw else None
        elif isinstance(raw, str):
            return _scalar(raw, kind)
        elif isinstance(raw, dict):
            return self._record(Fields(raw), kind, origin)
        raise ValueError(
            f"{'a reference' if isinstance(raw, Reference) else 'a list'} was saved, not a {kind.__name__}"
        )

    def _items(self, raw: Any, hint: Any, origin: Thing, owner: type) -> list[Any]:
        items = unpacked(raw, 1 if hint is bool else 4) if isinstance(raw, str) else raw
        if not isinstance(items, list):
            raise ValueError(f"{brief(raw)} was saved, not a list")
        if hint is None and any(guess(item) is str and item for item in items):
            hint = str
        return [self._item(item, hint, origin, owner) for item in items]

    def _item(self, raw: Any, hint: Any, origin: Thing, owner: type) -> Any:
        """A reference that cannot be followed leaves a gap, and spares the rest of its list."""
        try:
            return self._convert(raw, hint, origin, owner)
        except ValueError as error:
            if not isinstance(raw, Reference) or hint in (bool, int, float, str) or isinstance(error, UnityError):
                raise
            self._notes.add(notes.VALUES, f"an item in a list of {owner.__name__}'s: {error}")
            return None

    def _record(self, saved: Fields, kind: type, origin: Thing) -> Any:
        looks, whole = guess(saved.raw), Fields({"value": saved.raw})
        if saved.raw.keys() == {"rid"}:
            raise ValueError("[SerializeReference] is not supported")
        if looks is Callable:
            return self._listen(origin, saved, kind)
        if looks is int and issubclass(kind, int):
            bits = saved.whole("m_Bits")
            return kind(bits - 2**32 if bits >= 2**31 else bits)  # a mask is signed, so that everything is -1
        if looks is Color and kind.__name__ == "Color32":
            return kind(*(round(255 * channel) for channel in whole.color("value")))
        if looks is Color and issubclass(kind, Color):
            return Color(*whole.channels("value"))
        if looks in _VECTORS.values() and kind in (Vector2, Vector3, Vector4, Quaternion):
            axes = "xy" if kind is Vector2 else "xyz" if kind is Vector3 else "xyzw"
            return kind(*(saved.number(axis, infinite=True) for axis in axes))
        if looks is kind is AnimationCurve:
            return curves.animation_curve(saved)
        if looks is kind is Bounds:
            return Bounds(saved.vector("m_Center"), saved.vector("m_Extent") * 2)
        if kind is dict:
            return vars(self._record(saved, types.SimpleNamespace, origin))
        if kind is not types.SimpleNamespace and (
            is_ours(kind) or kind.__module__ == "builtins" or issubclass(kind, Enum | tuple)
        ):
            raise ValueError(
                f"a {'record' if looks is types.SimpleNamespace else looks.__name__} was saved, not a {kind.__name__}"
            )
        record = blank(kind)
        self.fill(record, saved, origin)
        return record


def blank(kind: type) -> Any:
    """As in Unity, a class whose constructor needs arguments is made without calling it."""
    try:
        inspect.signature(kind).bind()
    except TypeError:
        return object.__new__(kind)
    except ValueError:  # a built-in, with no signature
        pass
    return kind()


def _scalar(raw: str, kind: type) -> Any:
    if kind is str:
        return raw
    if kind is bool and (is_number(raw) or raw.lower() in ("true", "false")):
        return Fields({"it": raw}).flag("it")
    if kind is KeyCode and is_whole(raw):
        if (key := from_unity_number(int(raw))) is None and int(raw):
            raise ValueError(f"there is no key here for Unity's number {raw}")
        return key
    if issubclass(kind, Enum) and is_whole(raw):
        by_value = all(isinstance(member.value, int) for member in kind) or not 0 <= int(raw) < len(kind)
        return kind(int(raw)) if by_value else list(kind)[int(raw)]
    if issubclass(kind, int) and is_whole(raw):
        return kind(int(raw))
    if (kind is int or issubclass(kind, float)) and is_number(raw) and raw != "NaN":  # `speed = 10` may well be a float
        return float(raw)
    raise ValueError(f"{brief(raw)} was saved, not a {kind.__name__}")
