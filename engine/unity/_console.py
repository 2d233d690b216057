"""`Debug`."""

import sys

from engine.internal import running
from engine.math import VectorLike
from engine.resources import Color, ColorLike


class Debug:
    """Messages go to standard output; warnings and errors, which stop nothing, to standard error."""

    @staticmethod
    def Log(message: object, context: object = None) -> None:
        print(message)

    @staticmethod
    def LogWarning(message: object, context: object = None) -> None:
        print(f"Warning: {message}", file=sys.stderr)

    @staticmethod
    def LogError(message: object, context: object = None) -> None:
        print(f"Error: {message}", file=sys.stderr)

    @staticmethod
    def LogException(exception: BaseException, context: object = None) -> None:
        Debug.LogError(f"{type(exception).__name__}: {exception}")

    @staticmethod
    def LogFormat(format: str, *args: object) -> None:
        """The format is Python's, which agrees with C#'s on `{0}`."""
        Debug.Log(format.format(*args))

    @staticmethod
    def LogWarningFormat(format: str, *args: object) -> None:
        Debug.LogWarning(format.format(*args))

    @staticmethod
    def LogErrorFormat(format: str, *args: object) -> None:
        Debug.LogError(format.format(*args))

    @staticmethod
    def Assert(condition: object, message: object = "Assertion failed", context: object = None) -> None:
        if not condition:
            Debug.LogError(message)

    @staticmethod
    def DrawLine(start: VectorLike, end: VectorLike, color: ColorLike = Color.white, duration: float = 0) -> None:
        running.scene("Debug.DrawLine").debug.line(start, end, color, duration)

    @staticmethod
    def DrawRay(start: VectorLike, dir: VectorLike, color: ColorLike = Color.white, duration: float = 0) -> None:
        running.scene("Debug.DrawRay").debug.ray(start, dir, color, duration)
