"""What Unity's scripts expect of every node and component. `engine.unity` has the rest of their names."""

from engine.scene.ported.lookups import Lookups, handed_over, is_untagged
from engine.scene.ported.messages import SendMessageOptions, arguments_taken

__all__ = ["Lookups", "SendMessageOptions", "arguments_taken", "handed_over", "is_untagged"]
