"""What stands where something could not be read."""

from typing import TYPE_CHECKING, Any

from engine.scene import Component


class UnityPlaceholder(Component):
    """Stands for a script, component, mesh or prefab of a Unity file that was not loaded. It does nothing.

    `missing` names the thing, and `reason` says why. A script's field that refers to the thing gets this instead.
    """

    missing = reason = ""

    def __init__(self, missing: str, reason: str) -> None:
        self.missing, self.reason = missing, reason

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            raise AttributeError(f"{self.missing!r} was not loaded ({self.reason}), so it has no {name!r}")

    @property
    def _shown_as(self) -> str:
        return f"missing {self.missing}"

    @property
    def _is_file(self) -> bool:
        """Whether it stands for a model, mesh or prefab, rather than for a component or a script."""
        return self.missing.startswith("guid ") or ("/" in self.missing and not self.missing.startswith("the script"))

    def __repr__(self) -> str:
        return f"<UnityPlaceholder for {self.missing!r}: {self.reason}>"
