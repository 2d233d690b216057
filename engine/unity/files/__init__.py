"""Unity's scenes and prefabs, as saved in text."""

from engine.unity.files.errors import UnityError, UnityWarning
from engine.unity.files.load import load_unity_prefab, load_unity_scene
from engine.unity.files.placeholder import UnityPlaceholder

__all__ = ["UnityError", "UnityPlaceholder", "UnityWarning", "load_unity_prefab", "load_unity_scene"]
