"""The inputs in ../shared/faults, each of which went wrong in real use."""

import runpy

import pytest
from helpers import SHARED, shared

SOURCE = SHARED / "faults/cases.py"
CASES = runpy.run_path(str(SOURCE))["CASES"] if SOURCE.exists() else [None]


@pytest.mark.parametrize("case", CASES, ids=lambda case: getattr(case, "__name__", "absent"))
def test_it_holds(case, opengl):
    shared("faults/cases.py")
    case()  # each asserts for itself
