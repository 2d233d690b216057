"""The scripts that a scene or prefab needs, and Python classes to start them from."""

import math
import os
import types
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from engine.math import Quaternion, Vector2, Vector3, Vector4
from engine.resources import Color
from engine.unity.files._assets import media, models
from engine.unity.files._assets.library import Library
from engine.unity.files._parts.declarations import Declared, declared_fields
from engine.unity.files._parts.script_names import class_name, identifier, own_fields
from engine.unity.files._parts.ui import package_class
from engine.unity.files._parts.values import guess
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved.fields import Fields, Reference, as_float, is_number, is_whole
from engine.unity.files._saved.hierarchy import arrange
from engine.unity.files._saved.prefabs import Prefabs
from engine.unity.files._saved.project import Project
from engine.unity.files._saved.things import Scope, Thing

_BY_SUFFIX = {".mat": "Material", ".physicmaterial": "PhysicMaterial", ".anim": "AnimationClip"}
_BY_SUFFIX |= dict.fromkeys(media.IMAGES, "Texture2D") | dict.fromkeys(media.SOUNDS, "AudioClip")
_RENAMED = {"RectTransform": "Transform", "TextMeshPro": "Text", "RawImage": "Image"}
_AXES = {Vector2: "xy", Vector3: "xyz", Vector4: "xyzw", Quaternion: "xyzw", Color: "rgba"}


@dataclass
class SavedField:
    """`kind` is the name of its likely class, or "" if that does not show. `default` is Python's text for a value."""

    kind: str = ""
    is_list: bool = False
    default: str | None = None


@dataclass
class NeededScript:
    """`name` and the keys of `fields` are names that Python allows, which the loader matches to the saved ones."""

    name: str
    users: list[str] = field(default_factory=list)
    fields: dict[str, SavedField] = field(default_factory=dict)
    methods: dict[str, bool] = field(default_factory=dict)  # those that events call, and whether with a value


def needed_scripts(path: str | os.PathLike[str], *, whole_game: bool = False) -> list[NeededScript]:
    """Those on its nodes, and on the prefabs that their fields refer to.

    With `whole_game`, a scene in the Build Settings also needs those of the others there, which it may load.
    """
    project, found = Project(Path(path)), dict[str, NeededScript]()
    _Survey(project, project.file).add_to(found)
    scenes: list[Path] = []
    with suppress(ValueError, OSError):  # as below: it is told when it is loaded
        scenes = project.built_scenes() if whole_game else []
    for scene in dict.fromkeys(scenes) if project.file in scenes else ():
        with suppress(ValueError, OSError):
            if scene != project.file:
                _Survey(project, scene).add_to(found)
    return sorted(found.values(), key=lambda script: script.name)


class _Survey:
    def __init__(self, project: Project, file: Path) -> None:
        self._library = Library(project)
        self._prefabs = Prefabs(partial(models.prefab_source, self._library))
        self._waiting = deque([self._prefabs.expand(project.document(file))])

    def add_to(self, found: dict[str, NeededScript]) -> None:
        while self._waiting:
            scope = self._waiting.popleft()
            users = [(thing, item.name) for item in arrange(scope, self._library.notes) for thing in item.components]
            users += [(thing, "(unknown part)") for thing in scope.things if thing.record.owner in thing.scope.lost]
            for thing, user in users:
                if thing.class_id == ids.SCRIPT and not package_class(thing.fields) and (name := self._class_of(thing)):
                    script = found.setdefault(name, NeededScript(name))
                    script.users.append(user)
                    declared = declared_fields(self._library, thing.fields.reference("m_Script"))
                    for key, raw in own_fields(thing.fields).items():
                        known = script.fields.setdefault(identifier(key), SavedField())
                        self._learn(known, raw, thing)
                        if identifier(key) in declared:
                            _correct(known, declared[identifier(key)], raw)
            for thing, _ in users:
                if thing.class_id == ids.SCRIPT:
                    self._learn_calls(found, thing)

    def _learn_calls(self, found: dict[str, NeededScript], caller: Thing) -> None:
        for key in caller.fields.raw:
            for call in caller.fields[key]["m_PersistentCalls"].records("m_Calls"):
                target, name = caller.follow(call.reference("m_Target")), call.text("m_MethodName")
                script = found.get(self._class_of(target)) if target and target.class_id == ids.SCRIPT else None
                if script is not None and name and not name.startswith("set_"):
                    mode = call.text("m_Mode")
                    script.methods[identifier(name)] = mode != "1" and (mode != "0" or key != "m_OnClick")

    def _class_of(self, thing: Thing) -> str:
        name = package_class(thing.fields) or class_name(self._library, thing.fields)
        return identifier(_RENAMED.get(name, name) if package_class(thing.fields) else name) if name else ""

    def _learn(self, known: SavedField, raw: Any, origin: Thing) -> None:
        """One more of its values. Kinds widen: a field that is 1 here and 1.5 there is a float."""
        if guess(raw) == list[int]:
            known.is_list, known.kind, known.default = True, "int", None
            return
        if isinstance(raw, list) and not known.is_list:
            known.is_list, known.kind, known.default = True, "", None
        for value in raw if isinstance(raw, list) else [raw]:
            kind = self._kind(value, origin)
            if kind and (not known.kind or kind == "str" or (known.kind, kind) == ("int", "float")):
                known.kind, known.default = kind, None
            if known.default is None and not known.is_list and kind:
                known.default = _literal(value, known.kind)

    def _kind(self, raw: Any, origin: Thing) -> str:
        looks = guess(raw)
        if looks is Reference:
            return self._target(raw, origin)
        if looks in (types.SimpleNamespace, list):
            for inner in raw if looks is list else raw.values():  # for the prefabs that it leads to
                self._kind(inner, origin)
            return ""
        if isinstance(raw, dict) and looks in (int, Callable):
            return "LayerMask" if looks is int else "UnityEvent"
        return "" if raw == "" or looks == list[int] else str(looks.__name__)

    def _target(self, reference: Reference, origin: Thing) -> str:
        path, thing = self._library.project.path_of(reference.guid), origin.follow(reference)
        if path is not None and path.suffix.lower() == ".prefab":
            scope = self._library.once(("surveyed", reference.guid), lambda: self._visit(reference.guid))
            thing = scope.by_id.get(reference.file_id)
        if thing is None:
            return "" if path is None else _BY_SUFFIX.get(path.suffix.lower(), "")
        kind = thing.record.kind
        return self._class_of(thing) if thing.class_id == ids.SCRIPT else identifier(_RENAMED.get(kind, kind))

    def _visit(self, guid: str) -> Scope:
        self._waiting.append(self._prefabs.expand(models.prefab_source(self._library, guid)))
        return self._waiting[-1]


def _correct(known: SavedField, declared: Declared, raw: Any) -> None:
    """Takes the type in the source where the saved value could be of it, and the guess says less."""
    kind = _RENAMED.get(declared.kind, declared.kind)
    if declared.is_list:
        plain = kind in ("bool", "int", "float", "str")
        only_links = isinstance(raw, list) and not known.kind and all(isinstance(each, Reference) for each in raw)
        fits = (isinstance(raw, list | str) and plain) or only_links
    elif isinstance(raw, str):
        whole = is_whole(raw) and kind in ("bool", "KeyCode")
        fits = kind == "str" or whole or (kind == "float" and is_number(raw))
    else:
        fits = (isinstance(raw, Reference) and not known.kind) or (kind == "Quaternion" and guess(raw) is Vector4)
    if fits and (known.kind, known.is_list) != (kind, declared.is_list):
        known.kind, known.is_list = kind, declared.is_list
        known.default = None if declared.is_list else _literal(raw, kind)


def _literal(raw: Any, kind: str) -> str | None:
    try:
        if isinstance(raw, str):
            if kind == "bool":
                return repr(as_float(raw) != 0)
            if kind == "str":
                return repr(raw)
            number = int(raw) if kind == "int" else as_float(raw)
            return repr(number) if kind in ("int", "float") and math.isfinite(number) else None
        looks = Quaternion if kind == "Quaternion" and guess(raw) is Vector4 else guess(raw)
        if looks in _AXES and kind == looks.__name__:
            saved = Fields({"it": raw})
            numbers = saved.channels("it") if looks is Color else saved.numbers("it", _AXES[looks], (0,) * len(raw))
            return f"{kind}({', '.join(f'{number:z.7g}' for number in numbers)})"
    except ValueError:
        pass
    return None
