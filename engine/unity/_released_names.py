"""Helpers that a release exported from `engine.scene.ported`, under the names that they had there."""

from engine.unity.defaults import use_unity_settings as handed_over
from engine.unity.members import lookups
from engine.unity.members.lookups import is_untagged
from engine.unity.messages import SendMessageOptions, arguments_taken

_METHODS = {
    name: member for name, member in vars(lookups).items() if name.startswith(("Get", "Compare")) or "Message" in name
}
del _METHODS["SendMessageOptions"]
Lookups = type("Lookups", (), {"__slots__": (), "TryGetComponent": lookups.GetComponent, **_METHODS})

__all__ = ["Lookups", "SendMessageOptions", "arguments_taken", "handed_over", "is_untagged"]
