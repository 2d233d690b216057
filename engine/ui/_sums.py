"""Reading a typed number, or a sum of them such as `360/7`. Nothing in it is run."""

import ast
import contextlib
import math
import operator
import re
from collections.abc import Callable

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def _work_out(part: ast.expr) -> float:
    match part:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_work_out(operand))
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_work_out(left), _work_out(right))
    return math.nan


def number_in(text: str) -> float:
    """NaN if it is neither."""
    with contextlib.suppress(ValueError):
        return float(text)
    if re.fullmatch(r"[-+*/(). 0-9eE]{1,200}", text):
        with contextlib.suppress(SyntaxError, KeyError, ZeroDivisionError, MemoryError):
            return _work_out(ast.parse(text, mode="eval").body)
    return math.nan
