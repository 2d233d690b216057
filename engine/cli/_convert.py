"""`pivot3d convert`: one rotation, in every form."""

import argparse
import re
from collections.abc import Iterable

import numpy as np

from engine.internal.checks import finite
from engine.math import Quaternion, euler, matrices
from engine.math.read import direction, rotation

_PASTED_TOLERANCE = 0.03  # lets through a matrix printed to two places


def add_arguments(parser: argparse.ArgumentParser) -> None:
    forms = parser.add_mutually_exclusive_group(required=True)
    for flag, meaning in (
        ("--euler", "three angles in degrees: Unity's x y z, or as applied in --order"),
        ("--quaternion", "x y z w"),
        ("--axis-angle", "the axis's x y z, then degrees"),
        ("--rotation-vector", "the axis times the angle in radians"),
        ("--matrix", "9 or 16 numbers, row by row"),
    ):
        forms.add_argument(flag, nargs="+", metavar="N", help=meaning)
    parser.add_argument("--order", help="an Euler order, such as zxz, to read --euler in and to print")
    frames = parser.add_mutually_exclusive_group()
    frames.add_argument("--intrinsic", action="store_true", help="--order turns about the body's axes")
    frames.add_argument("--extrinsic", action="store_true", help="--order turns about the world's axes (default)")


def shield_numbers(words: list[str]) -> list[str]:
    """argparse takes "-1e-3" and "-1,2,3" for flags, unless they start with a space."""
    return [f" {word}" if re.match(r"-([\d.]|inf|nan)", word, re.IGNORECASE) else word for word in words]


_NAMES = r"(?:new\s+)?(?:(?:np|numpy|engine)\.)?(?:Vector[34]|Quaternion|Matrix4x4|float(?:32|64)?|array)(?:\.\w+)?"


def _split(text: str, flag: str, counts: tuple[int, ...]) -> list[str]:
    """Commas part numbers, unless spaces or semicolons already do: then one between digits is a decimal point."""
    tight = re.findall(r"[^\s,;()\[\]{}]+", text)
    spaced = [word.strip(",") for word in re.findall(r"[^\s;()\[\]{}]+", text) if word.strip(",")]
    could_be_decimal = len(spaced) > 1 and all(word.count(",") + word.count(".") <= 1 for word in spaced)
    if spaced == tight or not could_be_decimal:
        return tight
    if len(spaced) in counts:
        return [word.replace(",", ".") for word in spaced]
    if re.search(r",\s", text) or "." in text:  # commas are separators elsewhere in it
        return tight
    wanted = " or ".join(map(str, counts))
    raise ValueError(f"{flag} takes {wanted} numbers, not {len(spaced)}, taking its commas as decimal points")


def _numbers(words: list[str], flag: str, *counts: int) -> list[float]:
    text = re.sub(r",\s*dtype=[\w.]+", "", " ".join(word.strip() for word in words)).replace("\N{MINUS SIGN}", "-")
    text = re.sub(_NAMES, "", text)
    label = r"""["']?\b([xyzw])["']?\s*[:=]"""
    labels, tokens = re.findall(label, text), _split(re.sub(label, " ", text), flag, counts)
    if labels:
        if sorted(labels) != sorted("xyzw"[: len(tokens)]) or len(labels) != len(tokens):
            raise ValueError(f"{flag}: name each of {', '.join('xyzw'[: max(len(tokens), 3)])} once, or none of them")
        tokens = [tokens[labels.index(name)] for name in "xyzw"[: len(tokens)]]
    values = []
    for token in tokens:
        try:
            values.append(float(re.sub(r"(?<=[\d.])[fF\N{DEGREE SIGN}]$", "", token)))
        except ValueError:
            raise ValueError(f"{flag}: {token!r} is not a number") from None
    if len(values) not in counts:
        raise ValueError(f"{flag} takes {' or '.join(map(str, counts))} numbers, not {len(values)}")
    return [finite(value, f"each number of {flag}") for value in values]


def _read(arguments: argparse.Namespace) -> tuple[Quaternion, str]:
    """The rotation, and a remark if it had to be mended."""
    if arguments.euler:
        angles = _numbers(arguments.euler, "--euler", 3)
        if arguments.order is None:
            return Quaternion.euler(angles), ""
        return Quaternion.from_euler(angles, arguments.order, intrinsic=arguments.intrinsic), ""
    if arguments.quaternion:
        given = Quaternion(_numbers(arguments.quaternion, "--quaternion", 4))
        remark = f"normalised from length {given.magnitude:.6g}" if abs(given.magnitude - 1) > 1e-6 else ""
        return Quaternion(rotation(given, "--quaternion")), remark
    if arguments.axis_angle:
        *axis, angle = _numbers(arguments.axis_angle, "--axis-angle", 4)
        return Quaternion.angle_axis(angle, direction(axis, "the axis")), ""
    if arguments.rotation_vector:
        return Quaternion.from_rotation_vector(_numbers(arguments.rotation_vector, "--rotation-vector", 3)), ""
    values = _numbers(arguments.matrix, "--matrix", 9, 16)
    m = np.reshape(values, (3, 3) if len(values) == 9 else (4, 4))
    if "Matrix4x4(" in " ".join(arguments.matrix):  # our repr gives columns
        m = m.T
    if matrices.is_rotation(m, _PASTED_TOLERANCE) and not matrices.is_rotation(m):
        return Quaternion.from_matrix(matrices.nearest_rotation(m)), "taken as the nearest true rotation"
    return Quaternion.from_matrix(m), ""


def _number(value: float) -> str:
    return f"{value:z.6f}".rstrip("0").rstrip(".")


def _tuple(values: Iterable[float]) -> str:
    return f"({', '.join(map(_number, values))})"


def report(arguments: argparse.Namespace) -> str:
    if arguments.order is None and (arguments.intrinsic or arguments.extrinsic):
        raise ValueError("--intrinsic and --extrinsic need an --order")
    q, remark = _read(arguments)
    angle, axis = (-q if q.w < 0 else q).to_angle_axis()
    rows = [
        ("Unity Euler (x, y, z)", _tuple(q.euler_angles)),
        ("Quaternion (x, y, z, w)", _tuple(q)),
        ("Axis and angle", f"{_tuple(axis)}, {_number(angle)} degrees"),
        ("Rotation vector (rad)", _tuple(q.to_rotation_vector())),
        *zip(("Matrix", "", ""), (" ".join(f"{n: z.6f}" for n in row) for row in q.to_matrix()), strict=True),
        ("From gimbal lock", f"{_number(euler.gimbal_lock_distance(q.euler_angles))} degrees, in Unity's order"),
        *([("Note", remark)] if remark else []),
    ]
    lines = [f"{name:<25}{value}" for name, value in rows]
    lines += ["", f"{'Order':<7}{'Extrinsic (world axes)':<42}Intrinsic (body axes)"]
    for order in euler.ORDERS if arguments.order is None else [arguments.order]:
        world, body = (_tuple(q.to_euler(order, intrinsic=intrinsic)) for intrinsic in (False, True))
        lines.append(f"{order:<7}{world:<42}{body}")
    return "\n".join(lines)
