"""Timing, checking and reporting."""

import gc
import time
from statistics import median

import numpy as np


def race(*contenders, rounds=7):
    """Each one's median time. They take turns, so that a busy spell of the machine falls on all."""
    return race_afresh(*(lambda contender=contender: contender for contender in contenders), rounds=rounds)


def race_afresh(*makers, rounds=7):
    """`race` for work that uses something up. Each round, `maker()` gives what is to be timed."""
    laps = [[] for _ in makers]
    gc.collect()
    gc.disable()
    try:
        for _ in range(rounds):
            for times, maker in zip(laps, makers, strict=True):
                contender = maker()
                began = time.perf_counter()
                result = contender()
                times.append(time.perf_counter() - began)
                del contender, result  # freed off the clock
    finally:
        gc.enable()
    return [median(times) for times in laps]


def agree(ours, theirs, tolerance=1e-12):
    np.testing.assert_allclose(np.asarray(ours), np.asarray(theirs), rtol=0, atol=tolerance, equal_nan=False)


def same_rotations(ours, theirs, tolerance=1e-12):
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    agree(ours * np.sign((ours * theirs).sum(axis=-1, keepdims=True)), theirs, tolerance)


def duration(seconds):
    unit, size = ("ns", 1e-9) if seconds < 1e-6 else ("µs", 1e-6) if seconds < 1e-3 else ("ms", 1e-3)
    return f"{seconds / size:.{0 if seconds >= 100 * size else 1}f} {unit}"


def row(*cells):
    return f"| {' | '.join(cells)} |"


def verdict(text, met):
    return f"{text}: {'met' if met else '**missed**'}"


def faster(work, ours, peer, theirs, at_least=None):
    target = "" if at_least is None else verdict(f"≥ {at_least}", theirs / ours >= at_least)
    return row(work, duration(ours), f"{peer} {duration(theirs)}", f"{theirs / ours:.1f} times as fast", target)


def costs(work, ours, peer, theirs, at_most=None):
    target = "" if at_most is None else verdict(f"≤ {at_most}", ours / theirs <= at_most)
    return row(work, duration(ours), f"{peer} {duration(theirs)}", f"{ours / theirs:.2f} of its time", target)


def tree(count, make):
    """A 4-ary tree, made level by level. `make(parent)` gives a node."""
    nodes = [make(None)]
    for index in range(1, count):
        nodes.append(make(nodes[(index - 1) // 4]))
    return nodes


def random_rotations(count, seed=0):
    values = np.random.default_rng(seed).normal(size=(count, 4))
    return values / np.linalg.norm(values, axis=1, keepdims=True)
