"""Our keys and the user's, side by side in one `extras`."""

import json
from typing import Any

import numpy as np

from engine.formats.extras import Extras
from engine.formats.gltf._conventions import FINISH, LENS, RECORD, VERSION
from engine.formats.gltf._source import Source
from engine.transform import Transform
from engine.world import SceneNode

_OUR_KEYS = (RECORD, LENS, FINISH)
_USUAL_STATE = {"tag": "", "layer": 0, "active": True}


def _as_list(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) or hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    raise TypeError(f"JSON has no {type(value).__name__}")


def pack(users: Any, ours: dict[str, Any], owner: str, record: dict[str, Any] | None = None) -> Any:
    """What to save. `record` goes under one key, with the format's version."""
    record = dict(record or {})
    if users is not None:
        try:
            users = json.loads(json.dumps(users, allow_nan=False, default=_as_list))
        except (TypeError, ValueError, RecursionError) as error:
            raise ValueError(f"the extras of {owner} cannot be saved: {error}") from None
        if not isinstance(users, dict):
            if not ours and not record:
                return users
            record["extras"], users = users, None
        elif taken := [key for key in _OUR_KEYS if key in users]:
            raise ValueError(f"the extras of {owner} cannot be saved: the key {taken[0]!r} is Pivot3D's own")
    return (users or {}) | ours | ({RECORD: {"version": VERSION, **record}} if record else {}) or None


def record_in(extras: Any, source: Source) -> dict[str, Any]:
    record = extras.get(RECORD) if isinstance(extras, dict) else None
    if not isinstance(record, dict):
        return {}
    if record.get("version") != VERSION:
        source.mended["what a newer Pivot3D saved of components and settings is left out; upgrade to read it"] = None
        return {}
    return record


def pack_settings(settings: dict[str, Any], users: Any, ours: dict[str, Any], owner: str) -> Any:
    """With the settings that glTF's own form of something cannot hold."""
    return pack(users, ours, owner, {"settings": settings} if settings else None)


def settings_in(extras: Any, source: Source) -> Any:
    return record_in(extras, source).get("settings", {})


def unpack(extras: Any, source: Source, *ours: str) -> Any:
    """The user's part, or None."""
    if not isinstance(extras, dict):
        return extras
    users = {key: value for key, value in extras.items() if key not in _OUR_KEYS and key not in ours}
    displaced = record_in(extras, source).get("extras", {})
    return (users | displaced or None) if isinstance(displaced, dict) else displaced


def of_node(node: Transform) -> Extras | None:
    return node.get_component(Extras) if isinstance(node, SceneNode) else None


def carried(node: Transform, kind: str) -> Any:
    extras = of_node(node)
    return None if extras is None or extras._carried is None else extras._carried.get(kind)


def attach(node: SceneNode, data: Any, **others: Any) -> None:
    others = {kind: value for kind, value in others.items() if value is not None}
    if data is not None or others:
        extras = of_node(node) or node.add_component(Extras())
        extras.data = extras.data if data is None else data
        extras._carried = (extras._carried or {}) | others or None


def state_of(node: Transform) -> dict[str, Any]:
    """Its tag, layer and active, where they are not the usual."""
    usual = _USUAL_STATE if isinstance(node, SceneNode) else {}
    return {key: getattr(node, key) for key, value in usual.items() if getattr(node, key) != value}


def state_in(extras: Any) -> dict[str, Any]:
    given = extras if isinstance(extras, dict) else {}
    state = {key: given[key] for key, usual in _USUAL_STATE.items() if type(given.get(key)) is type(usual)}
    return {key: value for key, value in state.items() if key != "layer" or value in range(32)}


def pack_node(node: Transform, record: dict[str, Any]) -> Any:
    """A user's key that would be taken for the node's state, or that the state needs, moves into our record."""
    extras, state = of_node(node), state_of(node)
    if extras is None and not record:
        return state or None
    owner = f"the node {node.name!r}"
    if isinstance(node, SceneNode) and extras is not None and len(node.get_components(Extras)) > 1:
        raise ValueError(f"{owner} has several Extras, and can be saved with only one")
    users = None if extras is None else extras.data
    if isinstance(users, dict) and (clashes := [key for key in state_in(users) | state if key in users]):
        record = record | {"extras": pack({key: users[key] for key in clashes}, {}, owner)}
        state |= {key: getattr(node, key) for key in clashes}
    return pack(users, state, owner, record)


def unpack_node(extras: Any, source: Source) -> Any:
    """In another program's file even a tag, a layer and active are the user's, though we heed them."""
    return unpack(extras, source, *(state_in(extras) if source.is_ours else ()))
