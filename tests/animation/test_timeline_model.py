"""Random timelines and seeks, against a model that shares no code with the engine."""

import math
from collections import namedtuple
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine import Scene, SceneNode, Timeline

COUNT = 4
EASES = {"linear": lambda t: t, "in_quad": lambda t: t * t, "in_out_sine": lambda t: (1 - math.cos(math.pi * t)) / 2}
Step = namedtuple("Step", "kind node start end goal ease")

nodes = st.integers(0, COUNT - 1)
tenths = st.integers(0, 30).map(lambda n: Fraction(n, 10))
lengths = st.sampled_from([Fraction(n, 10) for n in (0, 1, 2, 3, 7, 10)])
points = st.tuples(*[st.integers(-3, 3)] * 3)
angles = st.tuples(*[st.sampled_from([0, 17, -41, 73, 131])] * 3)
sizes = st.sampled_from([0.5, 1.0, 2.0])
goals = st.one_of(
    st.tuples(st.just("position"), points),
    st.tuples(st.just("rotation"), angles),
    st.tuples(st.just("rotate_by"), st.tuples(*[st.sampled_from([0, 33, 187, -365, 725])] * 3)),
    st.tuples(st.just("scale"), sizes),
    st.tuples(st.just("parent"), st.none() | nodes),
    st.tuples(st.just("parent"), nodes),
    st.tuples(st.just("call"), st.none()),
)
scripts = st.lists(
    st.tuples(goals, nodes, st.none() | tenths, lengths, st.sampled_from(list(EASES))), min_size=4, max_size=16
)
trees = st.tuples(*[st.tuples(st.sampled_from([None, *range(n)]), points, angles, sizes) for n in range(COUNT)])
seeks = st.lists(st.integers(0, 80).map(lambda n: Fraction(n, 20)), min_size=1, max_size=6)


def turn(degrees):
    x, y, z = degrees
    return Rotation.from_euler("zxy", (z, x, y), degrees=True)


def field_of(step):
    return "rotation" if step.kind == "rotate_by" else step.kind


def in_order(steps):
    """By start. At one moment, those that take no time come first, as they were added."""
    return sorted(steps, key=lambda step: (step.start, step.end > step.start))


def is_allowed(tree, steps):
    for index, a in enumerate(steps):
        for b in steps[:index]:
            fields = {field_of(a), field_of(b)}
            share_a_value = a.node == b.node and "call" not in fields and (len(fields) == 1 or "parent" in fields)
            if share_a_value and a.start < b.end and b.start < a.end:
                return False
    parents = [parent for parent, *_ in tree]
    for step in (step for step in in_order(steps) if step.kind == "parent"):
        above = step.goal
        while above is not None:
            if above == step.node:
                return False
            above = parents[above]
        parents[step.node] = step.goal
    return True


def world_of(state, index):
    """Position, rotation and one scale."""
    if index is None:
        return np.zeros(3), Rotation.identity(), 1.0
    own, (position, rotation, scale) = state[index], world_of(state, state[index]["parent"])
    return position + rotation.apply(own["position"] * scale), rotation * own["rotation"], scale * own["scale"]


def model(tree, steps, time):
    """Works every moment out from the very start."""
    state = [{"parent": a, "position": np.array(b, float), "rotation": turn(c), "scale": d} for a, b, c, d in tree]
    begun = {}

    def catch_up(now):
        for (node, field), (step, start) in list(begun.items()):
            t = 1 if now >= step.end else EASES[step.ease](float((now - step.start) / (step.end - step.start)))
            if step.kind == "rotate_by":
                state[node][field] = start * turn(np.array(step.goal) * t)
            elif step.kind == "rotation":
                state[node][field] = start * Rotation.from_rotvec((start.inv() * turn(step.goal)).as_rotvec() * t)
            else:
                state[node][field] = start + (np.array(step.goal) - start) * t
            if now >= step.end:
                del begun[node, field]

    for step in (step for step in in_order(steps) if step.start <= time and step.kind != "call"):
        catch_up(step.start)
        if step.kind == "parent":
            (p, r, s), (above_p, above_r, above_s) = world_of(state, step.node), world_of(state, step.goal)
            position = above_r.inv().apply(p - above_p) / above_s
            state[step.node] = {"parent": step.goal, "position": position, "rotation": above_r.inv() * r}
            state[step.node]["scale"] = s / above_s
        else:
            begun[step.node, field_of(step)] = step, state[step.node][field_of(step)]
    catch_up(time)
    return state


class Stage:
    """The same script, given to the engine. With `seeking`, it is moved about between one step and the next."""

    def __init__(self, tree, script, stretch=(1, 1, 1), seeking=()):
        self.scene, self.nodes, self.steps, self.calls = Scene(), [], [], []
        for parent, position, rotation, size in tree:
            node = SceneNode(
                str(len(self.nodes)), position=position, rotation=rotation, scale=np.multiply(stretch, size)
            )
            self.nodes.append(self.scene.add(node))
            if parent is not None:
                node.set_parent(self.nodes[parent], False)
        self.film = self.scene.add(SceneNode("Film")).add_component(Timeline())
        for index, ((kind, goal), node, at, length, ease) in enumerate(script):
            start = max((step.end for step in self.steps), default=0) if at is None else at
            step = Step(kind, node, start, start if kind in ("parent", "call") else start + length, goal, ease)
            if is_allowed(tree, [*self.steps, step]):
                self.add(step, at)
                self.steps.append(step)
            else:
                with pytest.raises(ValueError, match=r"cycle|at once|while a step moves"):
                    self.add(step, at)
            if seeking:
                self.film.seek(float(seeking[index % len(seeking)]))
        assert self.film.duration == float(max((step.end for step in self.steps), default=0))

    def add(self, step, at):
        node, at = self.nodes[step.node], None if at is None else float(at)
        if step.kind == "call":
            self.film.call(lambda: self.calls.append(self.film.time), at=at)
        elif step.kind == "parent":
            self.film.reparent(node, None if step.goal is None else self.nodes[step.goal], at=at)
        else:
            self.film.to(node, float(step.end - step.start), at=at, ease=step.ease, **{step.kind: step.goal})

    def numbers(self):
        return [(*node.local_position, *node.local_rotation, *node.local_scale) for node in self.nodes]

    def agrees_with(self, state):
        for index, node in enumerate(self.nodes):
            position, rotation, scale = world_of(state, index)
            assert node.parent is (None if state[index]["parent"] is None else self.nodes[state[index]["parent"]])
            assert np.allclose(node.position, position, atol=1e-7)
            assert (Rotation.from_quat(node.rotation) * rotation.inv()).magnitude() < 1e-7
            assert np.allclose(node.lossy_scale, scale, atol=1e-7)


@given(trees, scripts, seeks, st.booleans())
@settings(max_examples=150)
def test_any_seeks_in_any_order_give_what_the_model_does(tree, script, times, seeks_while_adding):
    stage = Stage(tree, script, seeking=times if seeks_while_adding else ())
    for time in times:
        stage.film.seek(float(time))
        stage.agrees_with(model(tree, stage.steps, time))
    assert stage.calls == []


@given(trees, scripts, st.lists(st.sampled_from([0, 1, 2, 5, 12, 60, 250]), min_size=1, max_size=5).filter(any))
@settings(max_examples=60)
def test_playing_at_any_frame_rate_gives_what_the_model_does_and_makes_each_call_once(tree, script, frames):
    stage, time = Stage(tree, script), Fraction(0)
    for lap in range(1, 10_000):
        for frame in frames:
            stage.scene.step(frame / 120)
            time += Fraction(frame, 120)
        if lap.bit_count() == 1 or stage.film.done:
            stage.agrees_with(model(tree, stage.steps, time))
        if stage.film.done:
            break
    assert stage.calls == sorted(float(step.start) for step in stage.steps if step.kind == "call")


@given(trees, scripts, seeks, st.sampled_from([(1, 1, 1), (1, 3, 0.5), (-1, 1, 2), (1, 0, 1)]))
def test_a_moment_is_the_same_to_the_last_bit_by_any_route_even_under_shear_and_mirrors(tree, script, times, stretch):
    wanderer = Stage(tree, script, stretch)
    for time in times:
        direct = Stage(tree, script, stretch)
        direct.film.seek(float(time))
        wanderer.scene.step(0.37)
        wanderer.film.seek(float(time))
        assert wanderer.numbers() == direct.numbers()
        assert wanderer.scene.tree() == direct.scene.tree()
