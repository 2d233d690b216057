"""Values as LaTeX, which notebooks display. Five digits are shown; `repr` has them all."""

import math
from collections.abc import Iterable
from typing import Any

_NOISE = 1e-13  # beside a number this much larger, what is left of a rounding error reads 0


def _number(value: float) -> str:
    if math.isnan(value):
        return r"\mathrm{NaN}"
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    digits, _, power = format(value, ".0f" if 1e4 <= abs(value) < 1e9 else "z.5g").partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits


def _numbers(values: Iterable[float]) -> list[str]:
    listed = list(values)
    floor = _NOISE * min(1e3, max((abs(value) for value in listed if math.isfinite(value)), default=0.0))
    return [_number(0.0 if abs(value) < floor else value) for value in listed]


def _degrees(value: float) -> str:
    text = _number(value)
    return rf"({text})^\circ" if "^" in text else rf"{text}^\circ"


def _bracketed(parts: Iterable[str]) -> str:
    """After a space, a bare minus sign would be set as a subtraction."""
    return "(" + r",\ ".join(part.replace("-", "{-}", 1) if part[0] == "-" else part for part in parts) + ")"


def _grid(alignment: str, rows: Iterable[Iterable[str]]) -> str:
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{alignment}}} {body} \end{{array}}"


def _table(rows: dict[str, str]) -> str:
    labelled = [(rf"\text{{{name}}}", value) for name, value in rows.items()]
    return rf"$\displaystyle {_grid('ll', labelled)}$"


def _rotation_rows(q: Any) -> dict[str, str]:
    rows = {"quaternion (x, y, z, w)": _bracketed(_numbers(q))}
    length = q.magnitude
    if not 0.0 < length < math.inf:
        return rows | {"rotation": r"\text{none: it is zero}" if length == 0.0 else r"\text{none: it is not finite}"}
    if abs(length - 1.0) > 1e-5:
        rows["length"] = _number(length)
    angle, axis = q.to_angle_axis()
    has_axis = 1e-11 < angle < 360.0 - 1e-11
    return rows | {
        "axis": _bracketed(_numbers(axis)) if has_axis else r"\text{any}",
        "angle": _degrees(angle if angle > 1e-11 else 0.0),
        "Euler angles (x, y, z)": _bracketed(_degrees(_signed_near_zero(part)) for part in q.euler_angles),
    }


def _signed_near_zero(angle: float) -> float:
    """Five digits of 359.9999 would read 360."""
    return angle - 360.0 if angle >= 359.995 else angle


def matrix(columns: Iterable[Iterable[float]]) -> str:
    rows = zip(*map(_numbers, columns), strict=True)
    return rf"$\displaystyle \left[{_grid('rrrr', rows)}\right]$"


def quaternion(q: Any) -> str:
    return _table(_rotation_rows(q))


def pose(position: Iterable[float], rotation: Any) -> str:
    x, y, z, _ = _numbers([*position, 1.0])  # as in its matrix, where the 1 shows what is only noise
    return _table({"position": _bracketed((x, y, z))} | _rotation_rows(rotation))
