"""Building a timeline, playing it and seeking it."""

import copy
import pickle
import warnings

import numpy as np
import pytest
from helpers import near, play
from inspecting import User

from engine import (
    AnimationClip,
    Animator,
    Behaviour,
    Color,
    Material,
    Mesh,
    MorphTarget,
    PointLight,
    Quaternion,
    Scene,
    SceneNode,
    Spinner,
    Timeline,
    Track,
    Transform,
    UsageWarning,
    asset_path,
    bake,
    load_gltf,
    record,
    save_gltf,
    tween,
)
from engine.animation.timeline import timelines_in

RATES = [1, 7, 60, 144]


@pytest.fixture
def film(scene):
    return scene.add(SceneNode("Film")).add_component(Timeline())


@pytest.fixture
def box(scene):
    return scene.add(SceneNode.cube("Box"))


def slide(film, node, seconds=1, x=1, **options):
    return film.to(node, seconds, position=(x, 0, 0), ease="linear", **options)


# Laying steps out


def test_steps_follow_all_before_them_unless_placed(scene, film, box):
    slide(film, box, 2, 4).mark("there").wait(1)
    film.to(box, 5, scale=6, ease="linear", at=0)
    film.to(scene.camera, 1, field_of_view=30, ease="linear", at="there", delay=0.5)
    film.mark("end").mark("early", at=0.5)
    assert film.duration == 5 and list(film.marks.items()) == [("early", 0.5), ("there", 2), ("end", 5)]
    film.seek(3)
    assert (box.position, box.local_scale, scene.camera.field_of_view) == ((4, 0, 0), (4, 4, 4), 45)
    film.seek("early")
    assert (film.time, box.position, scene.camera.field_of_view) == (0.5, (1, 0, 0), 60)
    with pytest.raises(TypeError):
        film.marks["late"] = 9


def test_lengths_add_up_without_error(film, box):
    slide(film, box, 0.1), slide(film, box, 0.2), slide(film, box, 0.7, at=0.3)
    for _ in range(27):
        slide(film, box, 1 / 3)
    assert film.duration == 10


def test_ten_seconds_of_moves_last_ten_when_recorded(scene, film, box, tmp_path, opengl):
    for index in range(30):
        slide(film, box, 1 / 3, (index + 1) / 10)
    ended = []
    film.call(lambda: ended.append(scene.time))
    record(scene, tmp_path / "f.png", film.duration, (16, 9), fps=10, progress=False, shadows=False, samples=0)
    assert len(list(tmp_path.iterdir())) == 100 and film.done and box.position == (3, 0, 0)
    assert ended == [pytest.approx(10)]


def test_it_moves_settings_of_every_kind_and_puts_them_back(scene, film, box):
    lamp, bar, slider = scene.add(PointLight()), scene.hud.bar(0), scene.hud.slider(0.5)
    spinner, text, material = box.add_component(Spinner(speed=0)), scene.hud.text("One"), box.renderer.material
    film.to(lamp, 2, intensity=3, color="black", ease="linear", at=0).to(bar, 2, value=1, ease="linear", at=0)
    film.to(material, 2, emission="red", ease="linear", at=0).to(scene, 2, exposure=3, ease="linear", at=0)
    film.to(slider, 1, value=7, at=1).to(slider, 1, limits=(0, 10), at=0)
    film.to(spinner, 0, enabled=False, speed=5).to(text, 0, text="Two", visible=False).to(box, 0, active=False)
    film.to(bar, 0, width=50).to(scene, 0, tone_mapping="aces")

    def switches():
        return spinner.enabled, spinner.speed, text.text, text.visible, box.active, bar.width, scene.tone_mapping

    for _ in range(2):
        film.seek(2)
        assert switches() == (False, 5, "Two", False, False, 50, "aces") and slider.value == 7
        film.seek(1)
        assert (lamp.intensity, bar.value, material.emission, scene.exposure) == (2, 0.5, (0.5, 0, 0, 1), 2)
        assert switches() == (True, 0, "One", True, True, None, None)
        film.seek(0)
        assert (lamp.intensity, material.emission, slider.value, slider.limits) == (1, None, 0.5, (0, 1))


def test_a_colour_stays_with_the_renderers_that_were_below_and_spares_a_shared_material(scene, film):
    shared, group = Material("black"), scene.add(SceneNode("Group"))
    leaver, stayer = (SceneNode.cube(parent=group, material=shared) for _ in range(2))
    film.wait(1).to(group, 2, color="white", ease="linear").reparent(leaver, None, at=1.5)
    film.to(shared, 1, emission="red")
    with pytest.raises(ValueError, match="color"):
        film.to(stayer, 1, color="red", at=2)
    film.seek(2)
    assert leaver.color == stayer.color == (0.5, 0.5, 0.5, 1) and shared.color == Color.black
    film.seek(4)
    assert leaver.color == Color.white and leaver.renderer.material.emission == Color.red
    film.seek(0)
    assert leaver.renderer.material is shared and shared.emission is None


def test_an_ease_that_overshoots_waits_at_a_settings_limit(scene, film):
    film.to(lamp := scene.add(PointLight()), 1, intensity=0, ease="out_back").seek(0.7)
    assert 0 <= lamp.intensity < 1e-4


def test_a_cameras_planes_are_checked_as_earlier_steps_leave_them(scene, film):
    camera = scene.camera
    film.to(camera, 1, far=5000).to(camera, 1, near=2000, ease="linear")
    with pytest.raises(ValueError, match="far"):
        film.to(camera, 1, far=1500)
    film.seek(1.75)
    assert camera.near == pytest.approx(1500, abs=1) and camera.far == 5000


def test_half_turns_and_more(film, box):
    film.to(box, 1, rotate_by=(0, -180, 0), ease="linear").to(box, 1, rotate_by=(0, 900, 0), ease="linear")
    film.to(box, 1, rotation=(180, 0, 0), ease="linear")
    for time, expected in ((0.5, (0, -90, 0)), (1.5, (0, 270, 0)), (1.1, (0, -90, 0)), (3, (180, 0, 0))):
        film.seek(time)
        assert Quaternion.angle(box.rotation, Quaternion.euler(expected)) < 1e-5
    film.seek(2.5)
    assert Quaternion.angle(box.rotation, Quaternion.identity) == pytest.approx(90)
    with pytest.warns(UsageWarning, match="rotate_by"):
        film.to(box, 1, rotation=(0, 360, 0))


def test_a_value_is_left_alone_until_its_first_step_and_between_steps(scene, film, box):
    slide(film, box, x=6), film.to(box, 1, scale=4, ease="linear"), film.wait(2)
    box.position = (2, 0, 0)
    scene.step(0.5)
    box.local_scale = 2
    assert box.position == (4, 0, 0)
    scene.step(1)
    assert box.local_scale == (3, 3, 3)
    box.position = (9, 9, 9)
    scene.step(1)
    assert box.position == (9, 9, 9)
    film.seek(film.time)
    assert box.position == (6, 0, 0)


def test_what_is_set_at_time_0_shows_before_the_first_frame(scene, box):
    scene.add(SceneNode()).add_component(Timeline().to(box, 0, active=False).wait())
    assert not box.active


# Refusals


def gone():
    (node := SceneNode("Gone")).destroy()
    return node


BAD = [
    (lambda f, a, b: f.to(a, 1, scale=2, position=(0, 0, 0), at=1.5), r"position of 'A' at once.*from 1 to 2 s"),
    (lambda f, a, b: f.to(a, 0, position=(0, 0, 0), at=1.5), "at once"),
    (lambda f, a, b: f.to(a, 9, position=(0, 0, 0), at=0), "at once"),
    (lambda f, a, b: f.to(a, 1, rotation=(0, 0, 1), rotate_by=(0, 0, 1)), "not both"),
    (lambda f, a, b: f.reparent(a, None, at=1.5), "'A' cannot be reparented at 1.5 s, while a step moves the position"),
    (lambda f, a, b: f.to(b, 2, scale=2, at=1), "'B' cannot be reparented at 2 s"),
    (lambda f, a, b: f.reparent(a, b), "'A' cannot be a child of 'B' at 3 s.*cycle"),
    (lambda f, a, b: f.reparent(a, b, at=0), "with 'A' reparented at 0 s, 'B' cannot be a child of 'A' at 2 s"),
    (lambda f, a, b: f.reparent(a, a), "cycle"),
    (lambda f, a, b: f.reparent(a, gone()), "'Gone' has been destroyed"),
    (lambda f, a, b: f.reparent("A", b), "node must be a Transform"),
    (lambda f, a, b: f.to(a, 1, scale=2, at="strat"), "no mark named 'strat'; did you mean 'start'"),
    (lambda f, a, b: f.caption("Hi", at="other"), r"the marks are \['start'\]"),
    (lambda f, a, b: f.seek("other"), "no mark named"),
    (lambda f, a, b: f.seek(float("nan")), "finite"),
    (lambda f, a, b: f.mark("start"), "already a mark named 'start', at 1 s"),
    (lambda f, a, b: f.mark(" "), "needs a name"),
    (lambda f, a, b: f.to(a, 1, scale=2, at=-1), "at must not be negative"),
    (lambda f, a, b: f.to(a, 1, scale=2, at=[1]), "seconds or a mark's name"),
    (lambda f, a, b: f.to(a, -1, scale=2), "duration must not be negative"),
    (lambda f, a, b: f.to(a, 1, scale=2, ease="wobble"), "unknown easing"),
    (lambda f, a, b: f.to(a, 1, scale=2, postion=(0, 0, 0)), "did you mean 'position'"),
    (lambda f, a, b: f.to(a, 1, active=False), "duration of 0"),
    (lambda f, a, b: f.to(a.scene, 1, bounce_threshold=1), "a value to start from"),
    (lambda f, a, b: f.to(a, 0, active="no"), "True or False"),
    (lambda f, a, b: f.to(a.scene, 0, tone_mapping="warm"), "must be one of"),
    (lambda f, a, b: f.to(gone(), 1, scale=2), "destroyed"),
    (lambda f, a, b: f.to(Transform(), 1, scale=2), "must be a SceneNode"),
    (lambda f, a, b: f.to(f, 1, speed=2), "its own settings"),
    (lambda f, a, b: f.caption(""), "needs some text"),
    (lambda f, a, b: f.caption("Hi", 0), "must be positive"),
    (lambda f, a, b: f.call(None), "must be a function"),
    (lambda f, a, b: f.wait(float("inf")), "finite"),
    (lambda f, a, b: f.play(a, "Wave"), "must be an Animator"),
    (lambda f, a, b: setattr(f, "wrap", "forever"), "must be one of"),
]


@pytest.mark.parametrize("attempt, message", BAD, ids=[message[:30] for _, message in BAD])
def test_a_bad_step_raises_as_it_is_added_and_changes_nothing(scene, film, attempt, message):
    a, b = scene.add(SceneNode("A")), scene.add(SceneNode("B"))
    slide(film.wait().mark("start"), a).reparent(b, a).wait()

    def story():
        return film.duration, dict(film.marks), [film.seek(time / 2) or scene.tree() for time in (*range(9), 5)]

    before, tree = story(), scene.tree()
    with pytest.raises((ValueError, TypeError), match=message):
        attempt(film, a, b)
    assert (film.time, scene.tree()) == (2.5, tree) and story() == before


def test_what_would_have_no_effect_warns(scene, film, box):
    with pytest.warns(UsageWarning, match="only waits"):
        film.to(box, 1)
    with pytest.warns(UsageWarning, match="scene has no effect"):
        film.to(box.renderer.material, 1, color="red", scene=scene)
    with pytest.warns(UsageWarning, match="did you mean 'speed'"):
        film.sped = 2
    film.to(film.node, 0, active=False).wait()
    with pytest.warns(UsageWarning, match="its own node inactive"):
        scene.step(2.5)


# Playing


@pytest.mark.parametrize("fps", RATES)
@pytest.mark.parametrize(
    "wrap, speed, x, heard",
    [
        ("once", 1, 2, "abc"),
        ("once", -1, 0, "cba"),
        ("loop", 1, 1, "abcabcab"),
        ("loop", -0.5, 1.5, "cbac"),
        ("ping_pong", 1, 1, "abcbab"),
        ("ping_pong", -1.5, 1.5, "cbabcbab"),
        ("loop", 0, 0, ""),
    ],
)
def test_wraps_and_speeds(scene, film, box, fps, wrap, speed, x, heard):
    calls = []
    slide(film, box, 2, 2)
    for time, name in enumerate("abc"):
        film.call(lambda name=name: calls.append(name), at=time)
    film.wrap, film.speed = wrap, speed
    play(scene, 5, fps)
    near([film.time, box.position.x], x, 1e-9)
    assert "".join(calls) == heard and film.done == (wrap == "once")


@pytest.mark.parametrize("wrap", ["once", "loop", "ping_pong"])
@pytest.mark.parametrize("time", [2, 2.5, 4, 5.5, 2e9])
def test_a_seek_past_the_end_is_where_playing_gets_to_and_goes_on_the_same_way(wrap, time):
    scene = Scene()
    played, sought = (scene.add(SceneNode()).add_component(Timeline(wrap=wrap).wait(2)) for _ in range(2))
    scene.step(time)
    sought.seek(time)
    assert sought.time == played.time
    scene.step(0.25)
    assert sought.time == played.time


def test_pausing_disabling_and_the_scenes_clock(scene, film, box):
    slide(film, box, 10, 10)
    for stop, go in (
        (film.pause, film.resume),
        (lambda: setattr(film, "enabled", False), lambda: setattr(film, "enabled", True)),
        (lambda: setattr(scene.clock, "paused", True), lambda: setattr(scene.clock, "paused", False)),
    ):
        stop(), scene.step(1), go(), scene.step(1)
    scene.clock.time_scale = 0.5
    scene.step(1)
    assert film.time == box.position.x == 3.5 and timelines_in(scene) == [film]
    film.enabled = False
    assert timelines_in(scene) == []


def test_a_call_sees_its_own_moment_however_long_the_frame(scene, film, box):
    seen = []
    slide(film, box, 4, 4, on_done=lambda: seen.append("done")).call(lambda: seen.append(box.position.x), at=1)
    scene.step(9)
    assert seen == [1, "done"]


def test_steps_may_be_added_while_it_plays_or_after_it_ends(scene, film, box):
    calls = []
    slide(film, box).call(lambda: slide(film, box, 1, 3))
    scene.step(1.5)
    assert box.position == (2, 0, 0)
    film.to(box, 2, scale=5, ease="linear", at=0).call(lambda: calls.append("missed"), at=1)
    assert box.local_scale == (4, 4, 4)
    scene.step(9)
    assert film.done and not slide(film.call(lambda: calls.append("next")), box, 1, 5).done
    scene.step(0.5)
    assert box.position == (4, 0, 0) and calls == ["next"]


def test_one_timeline_can_drive_another(scene, film, box):
    inner = slide(Timeline(), box, 4, 4)
    film.to(inner, 1, time=4, ease="linear").to(inner, 1, time=2, ease="linear").seek(1.5)
    assert box.position == (3, 0, 0)


def test_a_setter_that_raises_pauses_it_but_a_call_that_raises_does_not(scene, film, box):
    class Fuse(Behaviour):
        heat = property(lambda self: 0.0, lambda self, value: 1 / (value < 1))

    film.call(lambda: [][0], at=0.25).to(box.add_component(Fuse()), 2, heat=2, ease="linear", at=0)
    with pytest.raises(IndexError):
        scene.step(0.5)
    scene.step(0.25)
    assert film.time == 0.5 and not film.paused
    with pytest.raises(ZeroDivisionError) as caught:
        scene.step(1)
    assert "the heat of the Fuse on 'Box'" in caught.value.__notes__[0]
    scene.step(1)
    assert film.paused


def test_a_cycle_that_a_script_brings_about_raises_once(scene, film, box):
    other = scene.add(SceneNode("Other"))
    film.wait().reparent(box, other).wait()
    other.parent = box
    with pytest.raises(ValueError, match="cycle"):
        scene.step(1.5)
    scene.step(1)
    other.parent = None
    film.resume(), scene.step(0.1)
    assert box.parent is other


def test_a_coroutine_waits_for_a_timeline_and_several_tweens_at_once(scene, film, box):
    times = []

    class Director(Behaviour):
        def start(self):
            yield [tween(box, 1, scale=2), tween(box, 3, position=(1, 0, 0)), tween(scene.camera, 2, field_of_view=9)]
            times.append(scene.time)
            yield film, 0.5, lambda: scene.time < 3.6, []
            times.append(scene.time)

    film.wait(5).node.add_component(Director())
    play(scene, 6, 4)
    assert times == [3.25, 5.25]


@pytest.mark.parametrize(
    "bad, message", [([1, "soon"], "cannot wait for 'soon'"), ([(x for x in ())], "start_coroutine")]
)
def test_a_coroutine_refuses_a_bad_list(box, bad, message):
    with pytest.raises(TypeError, match=message):
        box.add_component(Behaviour()).start_coroutine(each for each in [bad])


# Reparenting


def test_the_world_pose_is_kept_under_a_scaled_parent_that_is_moving(scene, film, box):
    hand = scene.add(SceneNode("Hand", scale=2))
    film.to(hand, 4, position=(4, 0, 0), scale=6, ease="linear").reparent(box, hand, at=1).reparent(box, None, at=3)
    for time, parent, x, size in ((4, None, 4 / 3, 5 / 3), (0.9, None, 0, 1), (2, hand, 2 / 3, 4 / 3), (1, hand, 0, 1)):
        film.seek(time)
        assert box.parent is parent and box.position == (x, 0, 0) and box.lossy_scale == (size, size, size)


def test_under_a_parent_that_a_script_moves_it_never_jumps(scene, film, box):
    box.position, table = (1, 0, 0), scene.add(SceneNode("Table"))
    table.add_component(Spinner(axis=(0, 1, 0), speed=50))
    film.wait().reparent(box, table).wait().wrap = "loop"
    for seconds in (1, 2, 2):
        play(scene, seconds, 10)
        assert box.parent is table and box.position == (1, 0, 0)


def test_going_back_restores_the_order_of_siblings_and_the_scene(scene, film, box):
    store, names = SceneNode("In no scene"), [node.name for node in scene.roots]
    scene.add(SceneNode("Last"))
    with pytest.warns(UsageWarning, match="would vanish"):
        film.wait().reparent(box, store).seek(1)
    assert box.scene is None
    film.seek(0)
    assert [node.name for node in scene.roots] == [*names, "Last"]


@pytest.mark.parametrize("victim", ["Box", "Old", "New"])
@pytest.mark.parametrize("when", [0.5, 1.5, 2.5])
def test_steps_on_what_has_gone_are_passed_over(scene, film, box, victim, when):
    box.parent, new, survivor = scene.add(SceneNode("Old")), scene.add(SceneNode("New")), scene.add(SceneNode())
    spinner, text = box.add_component(Spinner(speed=0)), scene.hud.text()
    film.to(box, 1, rotate_by=(0, 9, 0), color="red").reparent(box, new).to(box, 2, rotate_by=(0, 9, 0))
    film.to(spinner, 3, speed=1, at=0).to(text, 3, size=9, at=0)
    slide(film, survivor, 3, 3, at=0).seek(when)
    scene.find(victim).destroy(), scene.hud.remove(text)
    size = text.size
    for time in (3, 0, 2, 0.25):
        film.seek(time)
        assert survivor.position == (time, 0, 0) and text.size == size


# Clips


@pytest.fixture
def animator(scene):
    body = scene.add(SceneNode("Body"))
    SceneNode.cube("Arm", parent=body, color="black")
    PointLight("Lamp", parent=body)
    tracks = [
        Track("Arm", "euler", [0, 2], [(0, 0, 20), (0, 0, 80)]),
        Track("Arm", "position.x", [0, 2], [0, 2]),
        Track("Arm", "position.y", [0, 2], [0, 4]),
        Track("Arm", "color.r", [0, 2], [0, 1]),
        Track("Lamp", "intensity", [0, 1, 1.1, 2], [0, 0, 5, 5], "cubic"),
        Track("Lamp", "active", [0, 1.5], [True, False]),
    ]
    return body.add_component(Animator([AnimationClip("Wave", tracks, events=[(0.5, "up")])]))


def test_a_clip_is_a_step_like_any_other(film, animator):
    arm, lamp = animator.node.children
    slide(film.wait().play(animator, "Wave"), arm, x=0)
    with pytest.raises(ValueError, match="rotation of 'Arm' at once"):
        film.to(arm, 1, rotation=(0, 0, 0), at=2)
    film.seek(3.5)
    assert (arm.local_euler_angles, arm.local_position, lamp.active) == ((0, 0, 80), (1, 2, 0), False)
    film.seek(1.5)
    assert (arm.local_euler_angles, arm.local_position, arm.color) == ((0, 0, 35), (0.5, 1, 0), (0.25, 0, 0, 1))
    assert (lamp.intensity, lamp.active) == (0, True)
    film.seek(0.5)
    assert (arm.local_euler_angles, arm.color, lamp.intensity) == ((0, 0, 0), Color.black, 1)


def test_a_clip_loops_fades_and_runs_backwards_and_its_events_come_as_calls_do(scene, film, animator):
    arm, heard = animator.node.children[0], []
    for event in ("up", "finished"):
        animator.on(event, lambda event=event: heard.append((event, film.time)))
    film.play(animator, "Wave", 5, fade=1).play(animator, animator.clips["Wave"].replace(wrap="once"), speed=-2)
    for time, angle in ((0.5, 17.5), (3, 50), (5.25, 65), (6, 20), (0, 0)):
        film.seek(time)
        assert arm.local_euler_angles == (0, 0, angle)
    animator.play("Wave"), film.seek(0)
    animator.stop(), scene.step(9)
    assert heard == [("up", 0.5), ("up", 2.5), ("up", 4.5), ("up", 5.75), ("finished", 6)]


def test_it_takes_over_from_the_animator_and_poses_a_loaded_rig_as_that_would(scene, film):
    ours, theirs = (scene.add(load_gltf(asset_path("robot.glb"))) for _ in range(2))
    animator, name = ours.get_component(Animator), list(ours.get_component(Animator).clips)[-1]
    animator.play(name)
    film.wait(0.5).play(animator, name)
    play(scene, 0.8)
    theirs.get_component(Animator).sample(name, 0.3)
    near([node.position for node in ours.walk()], [node.position for node in theirs.walk()], 1e-9)
    assert not animator.is_playing


def test_morph_weights_pass_from_a_clip_to_a_move(scene, film):
    face = scene.add(SceneNode.from_mesh(Mesh(np.identity(3), morph_targets=[MorphTarget(np.identity(3))] * 5)))
    smile = AnimationClip("Smile", [Track("", "weights", [0, 2], [(0,) * 5, (1, 0, 0, 0, 0.5)])])
    film.play(face.add_component(Animator()), smile).to(face.renderer, 1, morph_weights=(0,) * 5, ease="linear")
    for time, share in ((2.75, 0.25), (1, 0.5), (3, 0)):
        film.seek(time)
        near(face.renderer.morph_weights, (share, 0, 0, 0, share / 2))


def test_a_bad_clip_step_adds_nothing(film, animator):
    lost = AnimationClip("Lost", [Track("Leg", "scale", [0, 1], [1, 2])])
    for options, message in (({"clip": "Wav"}, "no clip named"), ({"clip": lost}, "no such node")):
        with pytest.raises((KeyError, ValueError), match=message):
            film.play(animator, **options)
    for options, message in (({"speed": 0}, "never move"), ({"fade": 3}, "longer"), ({"duration": 1e9}, "events")):
        with pytest.raises(ValueError, match=message):
            film.play(animator, "Wave", **options)
    assert film.duration == 0
    animator.root_motion = True
    with pytest.warns(UsageWarning, match="root motion"):
        film.play(animator, "Wave")


# Clones, files and the inspector


@pytest.mark.parametrize("when", [0, 0.5, 1.5, 4])
def test_a_clone_carries_on_with_its_own_nodes(scene, animator, when):
    body, calls = animator.node, []
    arm = body.children[0]
    gem = SceneNode.cube("Gem", parent=body, color="black")
    film = body.add_component(slide(Timeline(), gem, color="red").reparent(gem, arm).play(animator, "Wave"))
    film.call(lambda: calls.append(gem)).seek(when)
    twin = body.clone("Twin")
    copied, its_gem = twin.get_component(Timeline), twin.find_descendant("Gem")
    film.pause(), slide(copied, its_gem, 1, 7)
    with pytest.raises(ValueError, match="at once"):
        slide(copied, its_gem, at=0.5)
    before = body.tree()
    scene.step(9)
    assert its_gem.parent is twin.children[0] and its_gem.local_position == (7, 0, 0) and calls == [its_gem]
    copied.seek(0)
    assert its_gem.parent is twin and its_gem.position == (0, 0, 0) and its_gem.color == Color.black
    assert (body.tree(), film.duration, copied.duration) == (before, 3, 4)


@pytest.mark.parametrize("again", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_it_pickles_if_its_targets_do(again, box):
    material, child, parent = Material("black"), Transform("Child"), Transform("Parent", position=(1, 0, 0))
    film = Timeline(wrap="loop").to(material, 2, color="white").mark("lit").reparent(child, parent).caption("Hi")
    film.seek(3)
    film, material, child = again((film, material, child))
    assert child.parent.name == "Parent" and (film.time, film.wrap, film.marks) == (3, "loop", {"lit": 2})
    film.seek(1)
    assert material.color == (0.5, 0.5, 0.5, 1) and child.parent is None and child.position == (0, 0, 0)
    with pytest.raises(ValueError, match="at once"):
        film.to(material, 1, color="red", at=0)
    with pytest.raises(TypeError, match="clone"):
        again(slide(Timeline(), box))


def test_gltf_says_what_it_leaves_out_and_holds_the_baked_poses(scene, film, box, tmp_path):
    def complaint(**options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            save_gltf(scene, tmp_path / "a.glb", **options)
        return [str(each.message) for each in caught]

    slide(film, box, 2, 2)
    (message,) = complaint()
    assert "the Timeline on 'Film' is not saved" in message and "bake" in message
    clip = bake(scene, film.duration)
    assert complaint(clips=[clip]) == []
    film.caption("Hi", at=0).to(box, 1, color="red").mark("red").seek(1)
    (message,) = complaint(clips=[clip])
    assert "without its captions, marks, color" in message and "HUD" not in message
    (loaded := load_gltf(tmp_path / "a.glb")).get_component(Animator).sample("Baked", 0.5)
    near(loaded.find_descendant("Box").position, (0.5, 0, 0), 1e-6)


def test_the_inspector_pauses_and_seeks_it(scene, film, box):
    slide(film, box, 4, 4).pause()
    user = User(scene, film.node)
    user.enter("3", film, "time", False)
    assert box.position == (3, 0, 0)
