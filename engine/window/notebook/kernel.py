"""Whether we are in a notebook, and putting things in its cell."""

import contextvars
import os
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")
_IN_PAGE = ("nbagg", "notebook", "widget", "ipympl")  # Matplotlib backends that have no loop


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
    """Spyder and the Jupyter consoles have kernels too, but no widgets; and their users expect a window.

    So does one who has chosen a desktop toolkit with `%gui` or `%matplotlib`, whose loop leaves no turns for ours.
    """
    if shell() is None or getattr(shell(), "active_eventloop", None) not in (None, "inline", "asyncio", *_IN_PAGE):
        return False
    if _request().get("msg_type") == "comm_msg":  # a widget's callback
        return True
    unattended = not _request().get("content", {}).get("allow_stdin", True)  # as under nbconvert
    return bool(cell_id()) or unattended or "google.colab" in sys.modules or "JPY_SESSION_NAME" in os.environ


def on_main_thread(function: Callable[[], Result]) -> Result:
    """A kernel may run widgets' callbacks on a thread of their own, and OpenGL belongs to the one that runs cells."""
    if shell() is None or type(threading.current_thread()).__name__ != "SubshellThread":
        return function()
    from concurrent.futures import Future

    outcome: Future[Result] = Future()

    def call() -> None:
        try:
            outcome.set_result(function())
        except BaseException as error:
            outcome.set_exception(error)

    shell().kernel.io_loop.add_callback(contextvars.copy_context().run, call)  # the context says where output goes
    return outcome.result()


def publish(bundle: dict[str, Any], metadata: dict[str, Any] | None = None, **options: Any) -> Any:
    """Shows data, by its MIME types, under the running cell."""
    display: Any = sys.modules["IPython.display"].display
    return display(bundle, metadata=metadata, raw=True, **options)
