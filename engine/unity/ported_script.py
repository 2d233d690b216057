"""The part of `MonoBehaviour` that copying, destroying and loading need to know of."""

from typing import Any, Self

from engine.scene import Script
from engine.world import Behaviour


class PortedScript(Behaviour):
    _saved_fields: frozenset[str] = frozenset()  # the private ones that its copies keep
    _has_started = False
    _made_with: tuple[tuple[Any, ...], dict[str, Any]] = ((), {})

    def __new__(cls, /, *arguments: Any, **keywords: Any) -> Self:
        script = super().__new__(cls, *arguments, **keywords)
        if arguments or keywords:
            script._made_with = arguments, keywords
        return script

    def _forget_private_fields(self) -> None:
        """For a copy: gives them the values that a new script has, as Unity does for what it does not serialise."""
        (arguments, keywords), fields, enabled = self._made_with, vars(self), self.enabled
        copied = {name: value for name, value in fields.items() if name[0] != "_" or name in self._saved_fields}
        for name in fields.keys() - {"_node", "_link", "_made_with", "_saved_fields"}:
            del fields[name]
        type(self).__init__(self, *arguments, **keywords)
        fields.update(copied)
        self.enabled = enabled


def load_field(script: Script, name: str, value: object) -> None:
    """Sets a field from a file. It belongs to the script's copies too, even if its name is private."""
    setattr(script, name, value)
    if name.startswith("_") and isinstance(script, PortedScript):
        script._saved_fields |= {name}
