"""What a live view puts on the page: jupyter-rfb's picture, a Stop button and a line of help."""

import base64
from collections.abc import Callable
from typing import Any

import ipywidgets  # type: ignore[import-untyped]
import numpy as np
from IPython.utils.capture import capture_output
from jupyter_rfb import RemoteFrameBuffer  # type: ignore[import-untyped]
from numpy.typing import NDArray
from traitlets import Unicode

# jupyter-rfb says neither where a key is, nor when the view loses the keyboard, which would leave keys held for ever.
# It lets Tab take the keyboard back to Jupyter, where a game's next keys would delete cells.
# And it is grey until the kernel is free to send a frame. If its script changes, we do without these.
_MORE_EVENTS = """
if (typeof AnywidgetRenderView === 'function') {
  const view = AnywidgetRenderView.prototype, send = view.onEvent, register = view._registerEvents
  view._registerEvents = function () {
    register.call(this)
    const keyboard = this._focusElement
    this.focus_el ??= keyboard  // its own listener for text uses this name, and throws without it
    keyboard?.addEventListener('blur', () => send.call(this, { type: 'blur' }))
    keyboard?.addEventListener('keydown', event => {
      if (event.ctrlKey || event.metaKey || /^F[0-9]/.test(event.key)) return  // the browser's and Jupyter's
      event.preventDefault()
      if (event.repeat) send.call(this, { type: 'key_repeat', key: event.key, shift: event.shiftKey })
    })
  }
  view.onEvent = function (event) {
    if (event.type === 'key_down' || event.type === 'key_up') event.code = window.event?.code
    if (event.type === 'show' && this.model?._lastFrame?.index === 0) {
      this.viewElement.src = this.model.anymodel.get('poster')
    }
    send.call(this, event)
  }
}
"""
_IN_MOTION, _LOSSLESS = 85, 100


class Screen(RemoteFrameBuffer):  # type: ignore[misc]
    _esm = f"{RemoteFrameBuffer._esm}\n{_MORE_EVENTS}"
    poster = Unicode().tag(sync=True)

    def __init__(self, send: Callable[[dict[str, Any]], None], **options: Any) -> None:
        self._pass_on = send
        with capture_output(stdout=False, stderr=False):  # it would add an empty widget of its own to the cell
            super().__init__(**options)

    def get_frame(self) -> None:
        """Called after `request_draw`, once the picture is in sight and the browser has caught up."""
        self._pass_on({"type": "ready"})

    def handle_event(self, event: dict[str, Any]) -> None:
        self._pass_on(event)


class Page:
    """Everything that happens on it is given to `send`, from whichever thread the kernel chooses."""

    def __init__(self, send: Callable[[dict[str, Any]], None], size: tuple[int, int], title: str, png: bytes) -> None:
        width, height = (f"{side + 2}px" for side in size)  # with its border
        poster = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        self._screen = Screen(
            send, css_width=width, css_height=height, title=title, has_titlebar=bool(title), poster=poster
        )
        self._stop = ipywidgets.Button(description="Stop", layout={"width": "auto", "flex": "none"})
        self._stop.on_click(lambda _: send({"type": "close"}))
        self._help = ipywidgets.HTML()
        self._row = ipywidgets.HBox([self._stop, self._help])
        self._box = ipywidgets.VBox([self._screen, self._row])

    def bundle(self) -> dict[str, Any]:
        return dict(self._box._repr_mimebundle_())

    def set_help(self, markup: str) -> None:
        self._help.value = markup

    def draw(self, pixels: NDArray[np.uint8], lossless: bool) -> None:
        self._screen.quality = _LOSSLESS if lossless else _IN_MOTION
        self._screen.send_frame(pixels)

    def ask_when_ready(self) -> None:
        self._screen.request_draw()

    def close(self) -> None:
        for widget in (self._box, self._row, self._help, self._stop, self._screen):
            for part in (widget, widget.layout, getattr(widget, "style", None)):
                if part is not None:
                    part.close()
