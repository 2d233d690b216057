"""Writing small Unity projects for the tests."""

import hashlib
import warnings

from engine.unity.files import UnityWarning, load_unity_prefab, load_unity_scene

HEADER = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n"
CUBE = "{fileID: 10202, guid: 0000000000000000e000000000000000, type: 0}"
STANDARD = "{fileID: 46, guid: 0000000000000000f000000000000000, type: 0}"
URP_LIT = "{fileID: 4800000, guid: 933532a4fcc9baf4fa0491de14d08ed7, type: 3}"


def guid(name):
    return hashlib.md5(name.encode()).hexdigest()


def ref(file_id, name=None):
    return f"{{fileID: {file_id}}}" if name is None else f"{{fileID: {file_id}, guid: {guid(name)}, type: 3}}"


def flow(value):
    """Text is taken as YAML already. A tuple is a vector."""
    if isinstance(value, tuple):
        value = dict(zip("xyzw", value, strict=False))
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {flow(each)}" for key, each in value.items()) + "}"
    return "[" + ", ".join(map(flow, value)) + "]" if isinstance(value, list) else str(value)


def rgba(*channels):
    return dict(zip("rgba", (*channels, 1), strict=False))


def record(class_id, file_id, kind, /, **fields):
    return f"--- !u!{class_id} &{file_id}\n{kind}:\n" + "".join(f"  {k}: {flow(v)}\n" for k, v in fields.items())


def node(file_id, name, *components, parent=0, children=(), about=None, rect=False, **pose):
    """The GameObject has `file_id`, its Transform the next id, and its components those after."""
    own = [ref(file_id + 1 + index) for index in range(len(components) + 1)]
    text = record(
        1, file_id, "GameObject", m_Component=[{"component": each} for each in own], m_Name=name, **about or {}
    )
    links = {"m_GameObject": ref(file_id), "m_Father": ref(parent and parent + 1)}
    class_id, kind = (224, "RectTransform") if rect else (4, "Transform")
    text += record(class_id, file_id + 1, kind, **links, m_Children=[ref(each + 1) for each in children], **pose)
    for index, (class_id, kind, fields) in enumerate(components):
        text += record(class_id, file_id + 2 + index, kind, m_GameObject=ref(file_id), **fields)
    return text


def script(name, /, **fields):
    return 114, "MonoBehaviour", {"m_Script": ref(11500000, f"{name}.cs"), **fields}


def drawn(mesh=CUBE, *materials):
    return (33, "MeshFilter", {"m_Mesh": mesh}), (23, "MeshRenderer", {"m_Materials": list(materials)})


def instance(file_id, source, *overrides, parent=0, **more):
    """Overrides are (target, path, value); a value that starts with a brace is a reference."""
    rows = [
        {"target": ref(target, source), "propertyPath": f"'{path}'"}
        | (
            {"value": "''", "objectReference": value}
            if str(value)[:1] == "{"
            else {"value": value, "objectReference": ref(0)}
        )
        for target, path, value in overrides
    ]
    changes = {"m_TransformParent": ref(parent and parent + 1), "m_Modifications": rows, **more}
    return record(1001, file_id, "PrefabInstance", m_Modification=changes, m_SourcePrefab=ref(100100000, source))


def stripped(class_id, file_id, source, source_id, instance_id):
    links = {"m_CorrespondingSourceObject": ref(source_id, source), "m_PrefabInstance": ref(instance_id)}
    return record(class_id, f"{file_id} stripped", "Transform" if class_id == 4 else "GameObject", **links)


def material(name, shader=STANDARD, colors=None, floats=None, textures=None, **more):
    groups = {"m_TexEnvs": textures, "m_Floats": floats, "m_Colors": colors}
    saved = {key: [{name: value} for name, value in (group or {}).items()] for key, group in groups.items()}
    return record(21, 2100000, "Material", m_Name=name, m_Shader=shader, m_SavedProperties=saved, **more)


def curve(*keys):
    """Keys are (time, value), with flat tangents, or (time, value, slope in, slope out)."""
    return {"m_Curve": [dict(zip(("time", "value", "inSlope", "outSlope"), key, strict=False)) for key in keys]}


class Folder:
    def __init__(self, root):
        self.root = root
        (root / "Assets").mkdir(parents=True)
        (root / "ProjectSettings").mkdir()

    def meta(self, name, importer=""):
        path = self.root / "Assets" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_name(path.name + ".meta").write_text(f"fileFormatVersion: 2\nguid: {guid(name)}\n{importer}", "utf-8")
        return path

    def write(self, name, *records):
        path = self.meta(name)
        path.write_text(HEADER + "".join(records), encoding="utf-8")
        return path

    def setting(self, name, /, **fields):
        (self.root / "ProjectSettings" / f"{name}.asset").write_text(HEADER + record(55, 1, name, **fields), "utf-8")

    def scene(self, *records, scripts=()):
        for each in scripts:
            self.meta(f"{each.__name__}.cs")
        return load(self.write("Main.unity", *records), scripts)


def load(path, scripts=()):
    """What was loaded, and the text of its one warning or else ""."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        loaded = (load_unity_prefab if path.suffix == ".prefab" else load_unity_scene)(path, scripts=scripts)
    assert [warning.category for warning in caught] in ([], [UnityWarning]), [str(each.message) for each in caught]
    return loaded, "".join(str(warning.message) for warning in caught)
