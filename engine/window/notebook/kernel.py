"""Whether we are in a notebook, and putting things in its cell."""

import os
import sys
from typing import Any


def shell() -> Any:
    """The IPython shell of a Jupyter kernel, which can show pictures; None anywhere else, IPython's terminal too."""
    current = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return current if getattr(current, "kernel", None) is not None else None


def _request() -> dict[str, Any]:
    """The message that asked for the running cell."""
    return getattr(shell(), "parent_header", None) or {}


def cell_id() -> str | None:
    found: str | None = _request().get("metadata", {}).get("cellId")
    return found


def in_notebook() -> bool:
    """Spyder and the Jupyter consoles have kernels too, but no widgets; and their users expect a window."""
    if shell() is None:
        return False
    unattended = not _request().get("content", {}).get("allow_stdin", True)  # as under nbconvert
    return bool(cell_id()) or unattended or "google.colab" in sys.modules or "JPY_SESSION_NAME" in os.environ


def publish(bundle: dict[str, Any], metadata: dict[str, Any] | None = None, **options: Any) -> Any:
    """Shows data, by its MIME types, under the running cell."""
    display: Any = sys.modules["IPython.display"].display
    return display(bundle, metadata=metadata, raw=True, **options)
