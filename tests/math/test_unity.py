"""Unity's names and numbers, from ../shared/unity."""

import math
import re

import numpy as np
import pytest
from helpers import near, shared, shared_cases, shared_json

import engine
from engine import Matrix4x4, Quaternion, Transform, Vector3


def chain(links):
    node = None
    for link in links:
        pose = [argument(link[key]) for key in ("localPosition", "localRotation", "localScale")]
        node = Transform(parent=node, position=pose[0], rotation=pose[1], scale=pose[2])
    return node


def argument(value):
    return evaluate(value["op"], value["args"]) if isinstance(value, dict) else value


def evaluate(op, args):
    if op == "Transform.position":
        return chain(args[0]).position
    if op == "Transform.SetParent":
        node = chain(args[0])
        node.SetParent(chain(args[1]), args[2])
        return node
    args = [argument(each) for each in args]
    if op == "Quaternion.op_Multiply":
        return Quaternion(args[0]) * (Quaternion if len(args[1]) == 4 else Vector3)(args[1])
    if op == "Quaternion.eulerAngles":
        return Quaternion(args[0]).eulerAngles
    if op.startswith("Quaternion.ToAngleAxis"):
        return Quaternion(args[0]).ToAngleAxis()[op.endswith("axis")]
    if op == "Matrix4x4.Inverse":
        args = [Matrix4x4.from_rows(args[0])]
    owner, name = op.split(".")
    return getattr(getattr(engine, owner), name)(*args)


def either_sign(actual, expected):
    return np.asarray(actual) * (1 if np.dot(actual, expected) >= 0 else -1)


@pytest.mark.parametrize("case", shared_cases("unity/cases.json"), ids=lambda case: case and case["op"])
def test_case(case):
    shared("unity/cases.json")
    actual, expected, tolerance = evaluate(case["op"], case["args"]), case["expect"], case["tol"]
    if case["op"] == "Transform.SetParent":
        near(either_sign(actual.localRotation, expected["localRotation"]), expected["localRotation"], tolerance)
        for key in ("localPosition", "localScale"):
            size = np.maximum(np.abs(expected[key]), 1)
            near(np.asarray(getattr(actual, key)) / size, expected[key] / size, tolerance)
        return
    actual, in_radians = np.asarray(actual, dtype=float), case.get("expect_unit") == "rad"
    if in_radians:
        actual = np.radians(actual)
    if case.get("compare") == "up_to_sign":
        actual = either_sign(actual, expected)
    elif case.get("compare") == "modulo_full_turn":
        turn = math.tau if in_radians else 360
        actual = actual - turn * np.round((actual - expected) / turn)
    near(actual, np.asarray(expected, dtype=float), tolerance)


def test_euler_angles_saved_by_unity():
    pairs = shared_json("unity/euler_pairs.json")
    assert max(Quaternion.angle(Quaternion.euler(pair["euler"]), pair["quaternion"]) for pair in pairs) < 0.01


def test_every_name_resolves_in_both_spellings():
    irregular = {"TRS": "trs", "ValidTRS": "valid_trs", "PI": "pi", "Deg2Rad": "deg2rad", "Rad2Deg": "rad2deg"}
    irregular |= {"Inverse3DAffine": "inverse_3d_affine", "MultiplyPoint3x4": "multiply_point_3x4"}
    for owner, names in shared_json("unity/api_names.json").items():
        for name in names:
            for spelling in (name, irregular.get(name) or re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()):
                assert hasattr(getattr(engine, owner), spelling), f"{owner}.{spelling}"


def test_mutating_statements_fail_loudly():
    for value, name in ((Vector3.one, "Set"), (engine.Plane((0, 1, 0), 0), "Flip"), (engine.Bounds(), "Expand")):
        assert not hasattr(value, name)
    for value in (Vector3.one, Quaternion.identity):
        with pytest.raises(TypeError):
            value.Normalize()
