"""Titles for `show`, read from the code that called it."""

import ast
import inspect
import linecache
from types import FrameType
from typing import Any, NamedTuple


class Caption(NamedTuple):
    """An argument as it was written, and its items if it was a list."""

    title: str = ""
    items: tuple[str, ...] = ()


def _call_in(frame: FrameType) -> ast.expr | None:
    """The call that a frame is making. There is no source at a plain prompt, or in a frozen program."""
    where = inspect.getframeinfo(frame, 0).positions
    if where is None or None in where:
        return None
    first, last, start, end = (int(each or 0) for each in where)
    lines = [line.encode() for line in linecache.getlines(frame.f_code.co_filename, frame.f_globals)[first - 1 : last]]
    try:
        lines[-1] = lines[-1][:end]
        return ast.parse(f"({b''.join(lines)[start:].decode()})", mode="eval").body
    except (IndexError, SyntaxError, ValueError):
        return None


def _names(callee: ast.expr, frame: FrameType, function: Any) -> bool:
    """Through `map` or `partial`, the arguments written are not ours."""
    if isinstance(callee, ast.Name):
        return frame.f_locals.get(callee.id, frame.f_globals.get(callee.id)) is function
    return isinstance(callee, ast.Attribute) and callee.attr == function.__name__


def _written(arguments: list[ast.expr]) -> bool:
    return not any(isinstance(each, ast.Starred) for each in arguments)


def _caption(argument: ast.expr) -> Caption:
    if isinstance(argument, ast.List) and _written(argument.elts):
        items = tuple(map(ast.unparse, argument.elts))
        return Caption(", ".join(items), items)
    if isinstance(argument, ast.ListComp | ast.GeneratorExp):
        return Caption(ast.unparse(argument.elt))
    if isinstance(argument, ast.Dict):
        return Caption(", ".join(str(key.value) for key in argument.keys if isinstance(key, ast.Constant)))
    return Caption(ast.unparse(argument))


def captions(frame: FrameType, function: Any, count: int) -> list[Caption]:
    """One for each argument that the frame is passing to the function; blank where that cannot be told."""
    call = _call_in(frame)
    if isinstance(call, ast.Call) and _names(call.func, frame, function) and _written(call.args):
        found = [_caption(argument) for argument in call.args]
        if len(found) == count:
            return found
    return [Caption()] * count
