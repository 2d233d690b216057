"""Plugging into the frame, and components as ordinary Python objects."""

import copy
import gc
import pickle
import weakref
from abc import ABC
from dataclasses import dataclass

import pytest

from engine import Behaviour, BoxCollider, Material, Scene, SceneNode, Stage, System, Transform, UsageWarning, runs_at
from engine.collision.system import Collisions


def logging_class(base, who, log):
    methods = {
        f"at_{stage.name}": runs_at(stage)(lambda self, dt, s=stage: log.append((s.name, who, dt))) for stage in Stage
    }
    return type("Logger", (base,), methods)


def test_stages_run_in_order_with_scripts_before_systems(scene):
    log = []
    logging_class(System, "system", log).of(scene)
    scene.add(SceneNode()).add_component(logging_class(Behaviour, "script", log))
    scene.step(0.05)
    names = f"INPUT {'FIXED_UPDATE PHYSICS ' * 2} UPDATE COROUTINES ANIMATION CONSTRAINTS TRIGGERS LATE_UPDATE"
    assert log == [
        (name, who, 0.02 if name in ("FIXED_UPDATE", "PHYSICS") else 0.05)
        for name in (*names.split(), "PRESENTATION")
        for who in ("script", "system")
    ]


def test_a_system_is_made_once_for_each_scene_and_only_when_needed(scene):
    node = scene.add(SceneNode.cube())
    assert scene.raycast((0, 5, 0), (0, -1, 0)) is None and Collisions.existing(scene) is None
    node.add_component(BoxCollider())
    assert Collisions.existing(scene) is Collisions.of(scene) is not Collisions.of(Scene())
    assert Collisions.of(scene).scene is scene


def test_an_override_keeps_its_stage(scene):
    class Counter(System):
        total = 0

        @runs_at(Stage.UPDATE)
        def count(self, dt):
            self.total += 1

    class Double(Counter):
        def count(self, dt):
            self.total += 2

    double = Double.of(scene)
    scene.step(0.1)
    assert double.total == 2


def test_a_system_that_would_never_run_says_so(scene):
    class Lazy(System):
        def update(self, dt): ...

    with pytest.warns(UsageWarning, match="runs_at"):
        Lazy.of(scene)
    for attempt in (lambda: Lazy(scene), lambda: SceneNode().add_component(Lazy)):
        with pytest.raises(TypeError, match=r"Lazy.of\(scene\)"):
            attempt()
    with pytest.raises(TypeError, match="Stage"):
        runs_at("update")
    with pytest.raises(TypeError, match="yields"):
        runs_at(Stage.UPDATE)(lambda self, dt: (yield))


def test_a_system_may_spawn_its_members_run_at_two_stages_and_be_switched_off(scene):
    class Bird(Behaviour):
        def on_enable(self):
            Flock.of(self.scene).birds.append(self)

        def on_disable(self):
            Flock.of(self.scene).birds.remove(self)

    class Flock(System):
        def __init__(self, scene):
            self.birds, self.calls = [], 0
            scene.add(SceneNode()).add_component(Bird())

        @runs_at(Stage.UPDATE)
        @runs_at(Stage.LATE_UPDATE)
        def fly(self, dt):
            self.calls += 1 / len(self.birds)

    flock = Flock.of(scene)
    scene.step(0)
    scene.remove(flock.birds[0].node)
    flock.enabled = False
    scene.step(0)
    assert (flock.birds, flock.calls, flock.scene) == ([], 2, scene)
    flock.enabled = True
    with pytest.raises(ZeroDivisionError, match="in fly of the system Flock"):
        scene.step(0)


class Counted(Behaviour):
    def __getstate__(self):
        return self.__dict__.copy()


@pytest.mark.parametrize("protocol", range(6))
def test_components_are_ordinary_python_objects(protocol):
    class Slotted:
        __slots__ = ("health",)

    for bases in ((Slotted, Behaviour), (Behaviour, dict), (Slotted, BoxCollider)):
        assert SceneNode().add_component(type("Mixed", bases, {})()).enabled
    script = Counted()
    script.count, script.enabled = 3, False
    again = pickle.loads(pickle.dumps(script, protocol))
    assert (again.count, again.enabled) == (3, False)
    fields = vars(again)
    del again
    assert fields["count"] == 3


def test_scripts_may_use_mixins_slots_and_any_attribute_names(scene):
    class Health:
        def __init__(self, points):
            self.points = points

    class Enemy(Behaviour, Health, ABC):
        __slots__ = ("home",)

        def start(self):
            self._started = self._hooks = self._awoken = self._coroutines = False

        def update(self, dt):
            self.points -= 1

    enemy = scene.add(SceneNode()).add_component(Enemy(5))
    enemy.home = enemy.node
    scene.step(0.1)
    twin = enemy.node.clone().get_component(Enemy)
    scene.step(0.1)
    assert (enemy.points, twin.points) == (3, 3) and twin.home is twin.node and enemy.enabled
    with pytest.raises(TypeError):
        Behaviour(5)


def test_subclasses_of_nodes_and_materials_keep_what_they_add():
    @dataclass(slots=True)
    class Gun(Behaviour):
        shells: int

    class Paint(Material):
        pass

    class Tank(SceneNode):
        __slots__ = ("turret", "__dict__")

    tank, paint = Tank(), Paint("red")
    tank.turret, tank.crew, paint.brand = SceneNode.cube(parent=Transform(parent=tank), material=paint), ["a"], "x"
    tank.add_component(Gun(3)).enabled = False
    twin = tank.clone()
    assert type(twin) is Tank and twin.turret.root is twin and twin.crew == ["a"] and twin.crew is not tank.crew
    assert twin.turret.renderer.material.brand == copy.deepcopy(paint).brand == "x"
    assert twin.get_component(Gun).shells == 3 and not twin.get_component(Gun).enabled


def test_a_child_rescued_by_on_destroy_survives_and_one_added_does_not(scene):
    ended = []

    class Farewell(Behaviour):
        def on_destroy(self):
            ended.append(self.node.name)
            if self.node is ship:
                pilot.parent = None
                SceneNode("Spark", parent=ship).add_component(Farewell())

    ship = scene.add(SceneNode("Ship"))
    pilot = SceneNode("Pilot", parent=ship)
    for node in (ship, pilot):
        node.add_component(Farewell())
    ship.destroy()
    assert ended == ["Ship", "Spark"] and scene.find("Pilot") is pilot


def test_a_shared_material_does_not_keep_a_drawn_scene_alive(opengl):
    from engine import capture

    material, scene = Material("red"), Scene()
    for _ in range(3):
        scene.add(SceneNode.cube(material=material))
    capture(scene, (8, 8))
    scene = weakref.ref(scene)
    gc.collect()
    material.color = "blue"
    assert scene() is None


def test_a_system_made_during_a_stage_skips_none_and_runs_from_the_next_stage(scene):
    log = []
    late = logging_class(System, "late", log)

    class Founder(System):
        @runs_at(Stage.LATE_UPDATE)
        def found(self, dt):
            late.of(self.scene)

    Founder.of(scene)
    logging_class(System, "early", log).of(scene)
    scene.step(0)
    assert [each[:2] for each in log[-3:]] == [
        ("LATE_UPDATE", "early"),
        ("PRESENTATION", "early"),
        ("PRESENTATION", "late"),
    ]
