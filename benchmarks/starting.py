"""What importing the transforms costs, beside importing NumPy, each in a new process."""

import os
import subprocess
import sys
from statistics import median

from benchmarks.harness import costs, row

OURS, THEIRS = "from engine import Transform, Quaternion", "import numpy"
SCRIPT = """
import sys, time
before, began = set(sys.modules), time.perf_counter()
{}
print(time.perf_counter() - began, *(set(sys.modules) - before))
"""


def load(statement):
    """The seconds that it takes, and the modules that it loads."""
    # Bytecode is kept, as it is for an installed package.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    seconds, *modules = subprocess.check_output([sys.executable, "-c", SCRIPT.format(statement)], env=env).split()
    return float(seconds), modules


def rows():
    _, *rounds = [(load(OURS), load(THEIRS)) for _ in range(22)]
    ours, theirs = (median(seconds for seconds, _ in side) for side in zip(*rounds, strict=True))
    yield costs(f"`{OURS}`", ours, f"`{THEIRS}`", theirs, 1.3)
    (_, our_modules), (_, their_modules) = rounds[0]
    pillow = "with" if b"PIL" in our_modules else "without"
    yield row("Modules that it loads", f"{len(our_modules)}, {pillow} Pillow", f"NumPy {len(their_modules)}", "", "")
