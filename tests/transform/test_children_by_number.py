"""Numbering children while they change: right against a plain list, and without counting them all each time."""

import random
import sys

import pytest
from helpers import seeds
from hypothesis import given

import engine
from engine import Transform


@given(seeds)
def test_any_mix_of_changes_agrees_with_a_list(seed):
    dice, parent = random.Random(seed), Transform()
    model = [Transform(parent=parent) for _ in range(dice.choice([3, 12, 700]))]
    at = 0
    for _ in range(150):
        if not model or dice.random() < 0.15:
            model.append(Transform(parent=parent))
        at = (at + dice.randint(-2, 2) if dice.random() < 0.7 else dice.randrange(len(model))) % len(model)
        match dice.randrange(12):
            case 0 | 1:
                model.pop(at).set_parent(None)
            case 2 | 3 | 4:
                place = dice.choice([0, at, max(at - 1, 0), dice.randrange(len(model))])
                model.insert(place, model.pop(at))
                model[place].set_sibling_index(place)
            case 5 | 6 | 7:
                assert parent.get_child(at) is model[at]
            case 8 | 9 | 10:
                assert model[at].get_sibling_index() == at
            case 11 if dice.random() < 0.3:
                assert list(parent.children) == model
    assert [parent.get_child(index) for index in range(parent.child_count)] == model


def remove_every_other(parent, nodes):
    for index in range(len(nodes) - 1, -1, -2):
        parent.get_child(index).set_parent(None)


def remove_going_forward(parent, nodes):
    for index in range(len(nodes) // 2):
        parent.get_child(index).set_parent(None)


def remove_by_own_number(parent, nodes):
    for node in nodes:
        if node.get_sibling_index() % 2:
            node.set_parent(None)


def sort(parent, nodes):
    for index, node in enumerate(random.Random(1).sample(nodes, len(nodes))):
        node.set_sibling_index(index)


def number_each_as_it_is_added(parent, nodes):
    for _ in nodes:
        Transform(parent=parent).get_sibling_index()


@pytest.mark.skipif(engine.COMPILED, reason="it counts the lines that the interpreter runs")
@pytest.mark.parametrize(
    "job", [remove_every_other, remove_going_forward, remove_by_own_number, sort, number_each_as_it_is_added]
)
def test_a_loop_over_children_is_linear(job):
    def lines_run(size):
        parent, lines = Transform(), []
        nodes = [Transform(parent=parent) for _ in range(size)]

        def trace(frame, event, argument):
            lines.append(None)
            return trace

        sys.settrace(trace)
        try:
            job(parent, nodes)
        finally:
            sys.settrace(None)
        return len(lines)

    assert lines_run(1500) < 12 * lines_run(150)
