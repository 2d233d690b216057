"""`Debug`."""

import re
import string
import sys
from typing import Any

from engine.internal import running
from engine.math import VectorLike
from engine.resources import Color, ColorLike


class _CSharpFormatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec and hasattr(value, "ToString"):
            return str(value.ToString(format_spec))
        if standard := re.fullmatch(r"([FND])(\d*)", format_spec.upper()):
            kind, digits = standard.groups()
            format_spec = f"0{digits or 1}d" if kind == "D" else f"{',' * (kind == 'N')}.{digits or 2}f"
        elif zeros := re.fullmatch(r"0+(?:\.(0+))?", format_spec):
            format_spec = f"0{len(format_spec) + (value < 0)}.{len(zeros[1] or '')}f"
        return format(value, format_spec)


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
        """It takes C#'s `{0}`, `{0:F2}`, `{0:N0}`, `{0:D3}` and `{0:0.00}`, and Python's formats."""
        Debug.Log(_CSharpFormatter().format(format, *args))

    @staticmethod
    def LogWarningFormat(format: str, *args: object) -> None:
        Debug.LogWarning(_CSharpFormatter().format(format, *args))

    @staticmethod
    def LogErrorFormat(format: str, *args: object) -> None:
        Debug.LogError(_CSharpFormatter().format(format, *args))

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
