"""Matching saved scripts to the user's classes, and following their references."""

import inspect
import types
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from engine.internal.usage import letters, meant
from engine.resources import Material
from engine.scene import Component
from engine.transform import Transform
from engine.unity.canvas import Event
from engine.unity.editable_mesh import EditableMesh
from engine.unity.files._assets import clips, materials, media, meshes, models
from engine.unity.files._assets.library import BUILT_IN, Library
from engine.unity.files._parts import layout_groups, ui
from engine.unity.files._parts.physics import physics_material
from engine.unity.files._parts.script_names import class_name, identifier
from engine.unity.files._parts.values import Values, blank
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.document import read_text
from engine.unity.files._saved.fields import Fields, Reference
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.prefabs import top_of
from engine.unity.files._saved.things import Scope, Thing
from engine.unity.files.placeholder import UnityPlaceholder

_TEXTS = (".txt", ".json", ".csv", ".xml", ".html", ".yaml", ".md")
_DYNAMIC, _OBJECT, _INT, _FLOAT, _STRING, _BOOL = 0, 2, 3, 4, 5, 6
_ENGINE_CALLS = ("setactive", "play", "stop", "pause", "playoneshot")  # all that a file may ask of our own classes
_ENGINE_SETTINGS = ("enabled", "text", "interactable", "volume", "pitch", "value", "isOn", "intensity", "isKinematic")


def by_name(scripts: Iterable[type]) -> dict[str, type]:
    if isinstance(scripts, type | str) or not isinstance(scripts, Iterable):
        raise TypeError(f"scripts must be a list of classes, not {scripts!r}")
    classes: dict[str, type] = {}
    for script in scripts:
        if not isinstance(script, type):
            raise TypeError(f"scripts must be a list of classes, and {script!r} is not one")
        if classes.setdefault(script.__name__, script) is not script:
            raise ValueError(f"two of the scripts are called {script.__name__}")
    return classes


class Scripts:
    """`template` builds the prefab with a guid. Fields are filled last, when all they can refer to exists."""

    def __init__(self, library: Library, classes: dict[str, type], template: Callable[[str], Scope]) -> None:
        self._library, self._classes, self._template = library, classes, template
        self._values = Values(library.notes, self._resolve, self._listen)
        self._waiting: deque[Callable[[], object]] = deque()

    def finish(self) -> None:
        while self._waiting:
            self._waiting.popleft()()

    def _class_for(self, name: str | None) -> type | None:
        return None if name is None else self._classes.get(name) or self._classes.get(identifier(name))

    def own(self, thing: Thing) -> type | None:
        """The user's class for it, if one was given."""
        saved = thing.fields
        if not self._classes or (ui.package_class(saved) and saved.text("m_EditorClassIdentifier").startswith("Unity")):
            return None  # Unity's Button is not the user's class of that name
        return self._class_for(class_name(self._library, saved))

    def attach(self, thing: Thing, item: Item, cls: type) -> Any:
        if not issubclass(cls, Component):
            raise TypeError(
                f"the script {cls.__name__} is on {item.name!r}, so it must be a MonoBehaviour or a Behaviour"
            )
        script = cls()
        script.enabled = thing.fields.text("m_Enabled") != "0"
        self._waiting.append(lambda: self._values.fill(script, thing.fields, thing))
        return item.transform.made.add_component(script)

    def other(self, library: Library, thing: Thing, item: Item) -> Any:
        """One of Unity's own scripts, or one that was not given."""
        saved = thing.fields
        kind, name = ui.package_class(saved), class_name(library, saved)
        if kind in ui.NEEDLESS or (kind == "LayoutGroup" and layout_groups.arrange(saved, item)):
            return None
        if kind is not None and (made := ui.element(library, thing, item, kind)) is not None:
            if kind in ui.EVENTS:
                key, event = ui.EVENTS[kind]
                self._waiting.append(
                    lambda: self._add_listeners(thing, saved[key], getattr(made, event), kind != "Button")
                )
            return made
        if kind is not None or name is None:
            name = f"{kind} on a canvas in the world" if kind in ui.ONLY_ON_SCREEN else name or kind
            name = name or f"the script of {library.name_of(saved.reference('m_Script'))}"
            library.notes.add(notes.COMPONENTS, name)
            return item.transform.made.add_component(UnityPlaceholder(name, "it is not supported"))
        close = library.once(("meant", name), lambda: meant(name, self._classes))
        library.notes.add(notes.SCRIPTS, name if close is None else f"{name} (is it your {close}?)")
        return item.transform.made.add_component(UnityPlaceholder(name, "it was not among the scripts given"))

    # References

    def _resolve(self, origin: Thing, reference: Reference, kind: Any) -> Any:
        if not reference.guid:
            return self._as_kind(origin, reference, origin.follow(reference), kind)
        library, path = self._library, self._library.project.path_of(reference.guid)
        suffix = "" if path is None else path.suffix.lower()
        if models.is_model(library, reference):
            model = models.model(library, reference.guid)
            if found := model.materials.get(reference.file_id) or model.clips.get(reference.file_id):
                return found
            if reference.file_id in model.meshes or (kind is not None and kind.__name__.endswith("Mesh")):
                return self._mesh(origin, reference, kind)
        if suffix == ".prefab" or models.is_model(library, reference):
            scope = self._template(reference.guid)
            return self._as_kind(origin, reference, scope.by_id.get(reference.file_id) or top_of(scope), kind)
        if suffix == ".mat" or kind is Material or (reference.guid in BUILT_IN and reference.file_id == 10303):
            return materials.material(library, origin, reference)
        if reference.guid == BUILT_IN[0] and 10200 <= reference.file_id < 10300:
            return self._mesh(origin, reference, kind)
        if suffix in media.IMAGES:
            return media.texture(library, origin, reference)
        if suffix in media.SOUNDS:
            return media.sound(library, origin, reference)
        if suffix in _TEXTS:
            return library.read("text", origin, reference, lambda: _text_asset(library, reference))
        thing = library.read("asset", origin, reference, lambda: library.thing(origin, reference))
        return self._as_kind(origin, reference, thing, kind)

    def _mesh(self, origin: Thing, reference: Reference, kind: Any) -> Any:
        mesh = meshes.whole(self._library, origin, reference)
        return EditableMesh.from_mesh(mesh) if mesh is not None and kind is EditableMesh else mesh

    def _as_kind(self, origin: Thing, reference: Reference, thing: Thing | None, kind: Any) -> Any:
        if thing is None:
            if not reference.guid and reference.file_id in (reference.scope or origin.scope).lost:
                raise ValueError("it refers to an unknown part of a prefab or model")
            return None
        readers: dict[int, Any] = {
            ids.MATERIAL: materials.material,
            ids.CLIP: clips.clip,
            ids.PHYSICS_MATERIAL: physics_material,
        }
        if thing.class_id in readers:
            return readers[thing.class_id](self._library, origin, reference)
        if thing.class_id == ids.MESH:
            return self._mesh(origin, reference, kind)
        if thing.class_id == ids.SCRIPT and not thing.fields.reference("m_GameObject"):
            return self._library.once(("data", thing), lambda: self._data_asset(thing))
        if (made := thing.made) is None:
            if thing.scope.by_id.get(thing.record.owner) is None:
                raise ValueError(f"it refers to a {thing.record.kind}, which is not supported")
            return None
        if kind is None or isinstance(made, kind):
            return made
        node: Any = made if isinstance(made, Transform) else made.node
        if issubclass(kind, Transform):
            return node
        found = (
            node.GetComponent(kind) if issubclass(kind, Component) and not isinstance(made, UnityPlaceholder) else None
        )
        return made if found is None else found

    def _data_asset(self, thing: Thing) -> Any:
        """A ScriptableObject, shared by all who refer to it."""
        cls = self.own(thing)
        asset = _Data() if cls is None else blank(cls)
        if not hasattr(asset, "name") and hasattr(asset, "__dict__"):
            vars(asset)["name"] = thing.fields.text("m_Name")
        self._waiting.append(lambda: self._values.fill(asset, thing.fields, thing))
        return asset

    # Events

    def _listen(self, origin: Thing, saved: Fields, kind: Any) -> Any:
        event: Any = kind() if issubclass(kind, Event) else Event()
        self._add_listeners(origin, saved, event, True)
        return event

    def _add_listeners(self, origin: Thing, saved: Fields, event: Any, has_value: bool) -> None:
        for call in saved["m_PersistentCalls"].records("m_Calls"):
            name, given = call.text("m_MethodName"), call["m_Arguments"]
            try:
                target = self._resolve(origin, call.reference("m_Target"), None)
                if (
                    target is None
                    or isinstance(target, UnityPlaceholder)
                    or not name
                    or call.whole("m_CallState", 2) == 0
                ):
                    continue
                arguments: dict[int, Callable[[], Any]] = {
                    _OBJECT: partial(self._resolve, origin, given.reference("m_ObjectArgument"), None),
                    _INT: partial(given.whole, "m_IntArgument"),
                    _FLOAT: partial(given.number, "m_FloatArgument"),
                    _STRING: partial(given.text, "m_StringArgument"),
                    _BOOL: partial(given.flag, "m_BoolArgument"),
                }
                mode, method = call.whole("m_Mode", 1), _method(target, name)
                listener = partial(method, arguments[mode]()) if mode in arguments else method
                event.add_saved_listener(listener, takes_value=has_value and mode == _DYNAMIC)
            except ValueError as error:
                self._library.notes.add(notes.VALUES, f"an event's call of {name!r}: {error}")


class _Data:
    """A ScriptableObject whose class was not given. Unlike a namespace, it stays shared when a script is cloned."""


def _text_asset(library: Library, reference: Reference) -> Any:
    path = library.path(reference)
    return types.SimpleNamespace(name=path.stem, text=read_text(path, library.name_of(reference)))


def _method(target: Any, name: str) -> Callable[..., object]:
    """A file may name the user's own public methods and fields, and a harmless few of ours."""
    wanted = name.removeprefix("set_")
    own = [key for base in type(target).__mro__[:-1] if not base.__module__.startswith("engine.") for key in vars(base)]
    ours = _ENGINE_SETTINGS if wanted != name else [key for key in dir(type(target)) if letters(key) in _ENGINE_CALLS]
    fits = [key for key in (*own, *ours) if key[0] != "_" and letters(key) == letters(wanted) and hasattr(target, key)]
    found = wanted if wanted in fits else next(iter(fits), None)
    if found is not None and wanted != name:
        return partial(setattr, target, found)
    if found is None or not callable(method := getattr(target, found)) or inspect.isclass(method):
        raise ValueError(f"a {type(target).__name__} has no such method")
    return method  # type: ignore[no-any-return]
