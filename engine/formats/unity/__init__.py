"""Unity's scenes and prefabs, as saved in text."""

from engine.formats.unity.errors import UnityError, UnityWarning
from engine.formats.unity.load import load_unity_prefab, load_unity_scene
from engine.formats.unity.placeholder import UnityPlaceholder

__all__ = ["UnityError", "UnityPlaceholder", "UnityWarning", "load_unity_prefab", "load_unity_scene"]
