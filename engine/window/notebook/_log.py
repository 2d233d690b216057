"""What a live view's scripts print."""

import html
import io
import time
from typing import Any

from engine.window.notebook import kernel

_KEPT_LINES, _KEPT_LETTERS, _SECONDS_BETWEEN = 40, 20_000, 0.25


class Log(io.StringIO):
    """The last lines, under the view. Left alone they would go to whichever cell ran last, and without end."""

    def __init__(self) -> None:
        super().__init__()
        self._output: Any = kernel.publish({"text/plain": ""}, display_id=True)
        self._shown, self._shown_at = "", 0.0

    def catch_up(self, now: bool = False, ending: str = "") -> None:
        if not now and time.monotonic() < self._shown_at + _SECONDS_BETWEEN:
            return
        kept = "".join(self.getvalue()[-_KEPT_LETTERS:].splitlines(keepends=True)[-_KEPT_LINES:])
        self.seek(self.truncate(0))
        self.write(kept)
        text = "\n".join(part.rstrip("\n") for part in (kept, ending) if part)
        if text != self._shown:
            self._shown, self._shown_at = text, time.monotonic()
            # JupyterLab draws plain text when it has time to spare, which beside a playing view may be never.
            self._output.update({"text/plain": text, "text/html": f"<pre>{html.escape(text)}</pre>"}, raw=True)
