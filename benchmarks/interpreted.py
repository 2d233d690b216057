"""What it costs to have no C compiler: our own side of three suites, with the core interpreted."""

import json
import os
import subprocess
import sys
from statistics import geometric_mean

import engine
from benchmarks import hierarchy, scalar
from benchmarks.harness import agree, duration, race, random_rotations, row

COUNT = 10_000


def measure():
    """Seconds for each operation, node or row; and a result to compare."""
    timers = [scalar.timer(ours, scalar.namespaces()[0]) for ours, _ in scalar.OPERATIONS.values()]
    (loop, positions), (arrays, _), q = hierarchy.our_loop(COUNT), hierarchy.our_arrays(COUNT), random_rotations(COUNT)
    bulk = race(loop, arrays, lambda: engine.batch.multiply(q, q))
    return [geometric_mean(race(*timers, rounds=30)) / scalar.REPEATS, *(t / COUNT for t in bulk)], positions()


def rows():
    command = [sys.executable, "-m", "benchmarks.interpreted"]
    slow, slow_positions = json.loads(subprocess.check_output(command, env=os.environ | {"PIVOT3D_PURE": "1"}))
    fast, fast_positions = measure()
    agree(slow_positions, fast_positions)
    works = ("scalar mean", "Python loop, each node", "`TransformArray`, each node", "`batch.multiply`, each row")
    for work, interpreted, compiled in zip(works, slow, fast, strict=True):
        ratio = f"{interpreted / compiled:.0f} times as slow"
        yield row(f"Interpreted: {work}", duration(interpreted), f"compiled {duration(compiled)}", ratio, "")


if __name__ == "__main__":
    assert not engine.COMPILED
    print(json.dumps(measure()))
