"""Getting an OpenGL context, with or without a display. pyglet must be set up before `pyglet.gl` loads."""

import ctypes
import ctypes.util
import os
import sys
import warnings
from functools import cache
from typing import Any


class OpenGLError(RuntimeError):
    """Raised when there is no way to draw with OpenGL 3.3 on this machine."""


@cache
def has_display() -> bool:
    """Whether a window can open. On Linux, DISPLAY may name a server that is long gone."""
    if sys.platform in ("win32", "darwin"):
        return True
    library = ctypes.util.find_library("X11") if os.environ.get("DISPLAY") else None
    if library is None:
        return False
    x11 = ctypes.CDLL(library)
    x11.XOpenDisplay.restype = ctypes.c_void_p
    # Left open: an X server may reset when its last client leaves.
    return x11.XOpenDisplay(None) is not None


def open_window(width: int, height: int, **options: Any) -> Any:
    """A pyglet window with a 3.3 core context; an off-screen stand-in if there is no display."""
    try:
        import pyglet

        if "pyglet.gl" not in sys.modules:
            pyglet.options.headless = pyglet.options.headless or not has_display()
            pyglet.options.shadow_window = False
            pyglet.options.debug_gl = False
            pyglet.options.dpi_scaling = "scaled"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # EGL's probing for devices
            config = pyglet.gl.Config(major_version=3, minor_version=3, double_buffer=True, forward_compatible=True)  # type: ignore[abstract]
            return pyglet.window.Window(width, height, config=config, **options)
    except Exception as error:  # each platform and missing library fails in its own way
        advice = "update your graphics driver"
        if sys.platform == "linux":
            advice = "on Debian or Ubuntu run: sudo apt install libegl1 libgl1 libgl1-mesa-dri"
        cause = " ".join(str(error).split()) or type(error).__name__
        raise OpenGLError(f"OpenGL 3.3 is not available ({cause}); {advice}") from error
