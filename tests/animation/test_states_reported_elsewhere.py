"""Faults that users have reported in other engines' state machines."""

import pytest
from animators import abc, height, held, listen, rig, run

from engine import AnimationClip, Animator, BlendSpace, Scene, SceneNode, Track


def test_an_event_at_the_end_of_a_state_that_is_fading_out_still_comes():
    animator = rig(held("Strike", 0, wrap="once", events=[(1, "done")]), held("Stand", 1))
    animator.add_transition("Strike", "Stand", exit_time=0.9, fade=0.2)
    heard = listen(animator, "done")
    run(animator, 3, 4)
    assert heard == ["done"]


def test_jumping_to_a_state_during_a_fade_clears_the_fade():
    animator = abc()
    animator.add_transition("A", "C", exit_time=0, fade=1, interruptible=False)
    run(animator, 0.5)
    animator.play("B")
    assert (animator.weights, animator.fading_from, height(animator)) == ({"B": 1}, None, 10)


def test_states_made_before_there_is_a_node_start_even_under_a_layer_that_hides_them():
    animator = Animator([held("A", 3), held("Over", 7, wrap="once")])
    animator.add_state("A", "A")
    animator.add_layer("Top").play("Over")
    node = Scene().add(SceneNode())
    SceneNode("Bone", parent=node)
    node.add_component(animator)
    run(animator, 0.5)
    animator.layers["Top"].stop()
    assert (height(animator), animator.time) == (3, 0.5)


def test_a_blend_whose_parameter_changes_as_it_is_entered_plays_in_full():
    animator = rig(held("A", 0), held("B", 10, wrap="once"), held("C", 100, 3, wrap="once"))
    animator.add_state("Turn", BlendSpace("side", {"B": 0, "C": 1}))
    animator.add_transition("A", "Turn", when="go", fade=0)
    animator.add_transition("Turn", "A", fade=0)
    animator.trigger("go")
    animator.parameters["side"] = 1
    run(animator, 2.9, 5)
    assert height(animator) == 100


def test_of_two_exits_at_one_time_only_the_first_is_taken():
    animator = abc()
    animator.add_transition("A", "C", fade=0)
    animator.add_transition("A", "B", fade=0)
    run(animator, 1.5)
    assert animator.weights == {"C": 1}


@pytest.mark.parametrize("flag, expected", [(True, 25), (False, 100)])
def test_two_transitions_may_join_the_same_states(flag, expected):
    animator = abc()
    animator.add_transition("A", "C", when="go and dead", fade=1)
    animator.add_transition("A", "C", when="go", fade=0)
    animator.parameters["dead"] = flag
    animator.trigger("go")
    run(animator, 0.25)
    assert height(animator) == expected


def test_no_frame_shows_the_rest_pose_between_states():
    animator = rig(held("A", 5, 0.3, wrap="once"), held("B", 5, 0.1, wrap="once"), held("C", 5, 0.2))
    for source, goal, fade in (("A", "B", 0), ("B", "C", 0.25), ("C", "A", 0.5)):
        animator.add_transition(source, goal, fade=fade)
    for _ in range(60):
        run(animator, 0.035)
        assert height(animator) == 5


def test_a_looping_state_in_the_middle_of_a_chain_plays_once():
    animator = rig(held("A", 0), held("B", 1, events=[(0.5, "lap")]), held("C", 2))
    animator.add_transition("A", "B")
    animator.add_transition("B", "C")
    heard = listen(animator, "lap")
    run(animator, 10, 33)
    assert (animator.state, heard) == ("C", ["lap"])


def test_a_trigger_for_the_state_that_it_is_in_is_not_left_to_undo_the_next():
    animator = abc()
    animator.add_trigger("jump")
    animator.add_transition(None, "A", when="go")
    animator.add_transition(None, "C", when="jump")
    for trigger in ("go", "jump"):
        animator.trigger(trigger)
        run(animator, 0.5, 3)
    assert animator.state == "C"


def test_a_short_fall_turns_back_without_reaching_the_falling_pose():
    animator = abc()
    animator.add_transition("A", "C", when="dead", fade=2)
    animator.add_transition("C", "A", when="not dead", fade=0.2)
    for falls, expected in ((True, 5), (False, 2.5), (False, 0)):
        animator.parameters["dead"] = falls
        run(animator, 0.1)
        assert height(animator) == expected


def test_a_blend_goes_from_the_rest_pose_by_a_clip_with_no_tracks(scene):
    node = scene.add(SceneNode(position=(1, 0, 0)))
    slide = AnimationClip("Slide", [Track("", "position", [0, 1], [(5, 0, 0), (5, 0, 0)])])
    animator = node.add_component(Animator([AnimationClip("Rest", []), slide]))
    animator.add_parameter("speed", 0.25)
    animator.add_state("Move", BlendSpace("speed", {"Rest": 0, "Slide": 1}))
    scene.step(0.1)
    assert node.position == (2, 0, 0)
    with pytest.raises(ValueError, match="write 'and'"):
        animator.add_transition("Move", "Move", when="speed > 0 && speed < 1")
