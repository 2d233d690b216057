"""When a MonoBehaviour's hooks run, and what Instantiate, Destroy and LoadScene do to them."""
# ruff: noqa: F403, F405

import dataclasses
import threading

import pytest
from helpers import play, shared

from engine import DestroyedNodeError, UsageWarning
from engine.unity import *
from engine.unity.ported_script import load_field


def agrees(actual, expected, tolerance=1e-12):
    return tuple(actual) == pytest.approx(tuple(expected), abs=tolerance)


def script(**members):
    return type("Ported", (MonoBehaviour,), members)


def recorder(log, *hooks):
    def method(hook):
        return lambda self: log.append(f"{self.name}.{hook}")

    return script(**{hook: method(hook) for hook in hooks})


def test_awake_waits_for_the_scene_and_then_runs_at_once(scene):
    log = []
    kind = recorder(log, "Awake", "OnEnable", "Start", "FixedUpdate", "Update", "LateUpdate")
    GameObject("a", kind), GameObject("b", kind)
    GameObject("hidden", kind).SetActive(False)
    GameObject("off").AddComponent(kind).enabled = False
    Destroy(GameObject("gone", kind))
    assert log == []
    scene.step(0.02)
    early = ["a.Awake", "a.OnEnable", "b.Awake", "b.OnEnable", "off.Awake"]
    assert log == early + [
        f"{name}.{hook}" for hook in ("Start", "FixedUpdate", "Update", "LateUpdate") for name in "ab"
    ]
    log.clear()
    GameObject("c", kind)
    Instantiate(GameObject.Find("off"))
    assert log == ["c.Awake", "c.OnEnable", "off(Clone).Awake"]


def test_awake_finds_what_was_added_later_and_a_failure_leaves_the_rest_to_wake(scene):
    found = []
    GameObject("bad", script(Awake=lambda self: 1 / 0))
    GameObject("first", script(Awake=lambda self: found.append(GameObject.Find("last"))))
    last = GameObject("last")
    with pytest.raises(ZeroDivisionError) as caught:
        scene.step(0.02)
    assert caught.value.__notes__ == ["in Awake of Ported on the node 'bad'"]
    scene.step(0.02)
    assert found == [last]


def test_what_is_instantiated_in_awake_is_whole_and_placed_before_its_own_awake(scene):
    seen = []

    class Part(MonoBehaviour):
        def Awake(self):
            seen.append((self.transform.position, self.box.gameObject is self.gameObject, self.transform.parent))

    template = SceneNode()
    template.AddComponent(Part).box = template.AddComponent(BoxCollider)
    maker = GameObject("maker")
    maker.position = (5, 5, 5)
    spawn = lambda self: [Instantiate(template, (x, 0, 0), Quaternion.identity, maker) for x in (1, 2)]  # noqa: E731
    maker.AddComponent(script(Awake=spawn))
    scene.step(0.02)
    assert seen == [((1, 0, 0), True, maker), ((2, 0, 0), True, maker)]


@pytest.mark.parametrize("during_play", [False, True])
def test_what_destroys_itself_in_awake_never_starts(scene, during_play):
    log = []

    class Duplicate(recorder(log, "Start", "Update", "OnDestroy")):
        def Awake(self):
            Destroy(self.gameObject)

    if during_play:
        GameObject("maker", script(Start=lambda self: GameObject("twin", Duplicate)))
    else:
        GameObject("twin", Duplicate)
    play(scene, 0.1)
    assert log == ["twin.OnDestroy"]


def test_delta_time_is_right_everywhere(scene):
    seen = {}

    def note(name):
        return lambda self: seen.setdefault(name, set()).add(round(Time.deltaTime, 9))

    class Timed(script(**{name: note(name) for name in ("FixedUpdate", "Update", "LateUpdate", "OnTriggerStay")})):
        def Start(self):
            self.InvokeRepeating(lambda: note("invoked")(self), 0, 0.1)
            for wait in (WaitForFixedUpdate(), None, WaitForEndOfFrame(), WaitForFixedUpdate(), WaitForSeconds(0.1)):
                yield wait
                note(type(wait).__name__)(self)

    GameObject("timed", BoxCollider, Timed).GetComponent(Collider).isTrigger = True
    GameObject("other", BoxCollider)
    Time.timeScale = 0.5
    play(scene, 1, 10)
    fixed = ("FixedUpdate", "WaitForFixedUpdate", "OnTriggerStay")
    each_frame = ("Update", "LateUpdate", "invoked", "NoneType", "WaitForEndOfFrame", "WaitForSeconds")
    assert seen == {**{name: {0.02} for name in fixed}, **{name: {0.05} for name in each_frame}}
    assert (Time.unscaledDeltaTime, Time.frameCount) == (0.1, 10) and agrees([Time.time, Time.fixedTime], [0.5, 0.5])


def test_waits_resume_at_their_place_in_the_frame(scene):
    log = []

    class Waiter(recorder(log, "FixedUpdate", "Update", "LateUpdate")):
        def Start(self):
            for wait in (WaitForFixedUpdate(), WaitForEndOfFrame(), WaitUntil(lambda: Time.frameCount == 2)):
                yield wait
                log.append(type(wait).__name__)
            Time.timeScale = 0
            yield WaitForSecondsRealtime(0.1)
            log.append(Time.frameCount)
            yield WaitForSeconds(0.001)
            log.append("never")

    GameObject("", Waiter)
    play(scene, 0.04, 50)
    first = [".FixedUpdate", "WaitForFixedUpdate", ".Update", ".LateUpdate", "WaitForEndOfFrame"]
    assert log == [*first, ".FixedUpdate", ".Update", "WaitUntil", ".LateUpdate"]
    play(scene, 1, 50)
    assert 7 in log and "never" not in log


def test_coroutines_stop_by_handle_name_or_generator_and_can_go_on(scene):
    class Counter(MonoBehaviour):
        counts: list

        def Count(self, label):
            for n in range(100):
                self.counts.append(f"{label}{n}")
                yield

    counter = GameObject().AddComponent(Counter)
    scene.step(0.02)
    routine = counter.Count("g")
    handle = counter.StartCoroutine(counter.Count("h"))
    counter.StartCoroutine(routine)
    counter.StopCoroutine(handle), counter.StopCoroutine(routine), counter.StopCoroutine(None)
    counter.StartCoroutine("Count", "n")
    counter.StopCoroutine("Count")
    scene.step(0.02)
    counter.StartCoroutine(routine)
    assert counter.counts == ["h0", "g0", "n0", "g1"]
    with pytest.warns(UsageWarning, match="never started"):
        counter.StopCoroutine(counter.Count("x"))
    with pytest.raises(ValueError, match="no method 'Cuont'"):
        counter.StartCoroutine("Cuont")


@pytest.mark.parametrize("fps", [25, 200])
def test_a_wind_zone_pushes_alike_at_any_frame_rate(scene, fps):
    wind = script(OnTriggerStay=lambda self, other: other.attachedRigidbody.AddForce(1, 0, 0))
    zone = GameObject("zone", BoxCollider, wind)
    zone.localScale, zone.GetComponent(Collider).isTrigger = 100, True
    body = GameObject("leaf", SphereCollider).AddComponent(Rigidbody)
    play(scene, 1, fps)
    assert body.velocity.x == pytest.approx(1, abs=0.025)


def test_event_hooks_may_yield_or_drop_their_argument_and_unitys_trigger_rule_can_be_had(scene):
    log = []

    class Trap(MonoBehaviour):
        def OnTriggerEnter(self):
            yield WaitForSeconds(0.1)
            log.append("sprung")

    Physics.triggersNeedRigidbody = True
    GameObject("trap", BoxCollider, Trap).GetComponent(Collider).isTrigger = True
    crate = GameObject("crate", BoxCollider)
    play(scene, 0.3)
    assert log == []
    crate.AddComponent(Rigidbody).isKinematic = True
    play(scene, 0.3)
    assert log == ["sprung"]


def test_a_click_and_quitting_have_their_hooks(scene):
    log = []
    GameObject("", BoxCollider, recorder(log, "OnMouseUp", "OnMouseUpAsButton", "OnApplicationQuit"))
    for end in ((640, 360), (5, 5)):
        scene.input.move_mouse((640, 360))
        scene.input.press("mouse0")
        scene.step(0.02)
        scene.input.move_mouse(end)
        scene.input.release("mouse0")
        scene.step(0.02)
    Application.Quit()
    play(scene, 0.1)
    assert log == [".OnMouseUpAsButton", ".OnMouseUp", ".OnMouseUp", ".OnApplicationQuit"]


def routine(self):
    yield


@pytest.mark.parametrize(
    ("members", "fault"),
    [
        ({"Update": lambda self, dt: 0}, "Time.deltaTime"),
        ({"Update": routine}, "StartCoroutine"),
        ({"Update": lambda self: 0, "update": lambda self, dt: 0}, "one hook"),
        ({"fixedUpdate": lambda self: 0}, "name it FixedUpdate"),
        ({"OnTriggerEnter": lambda self, a, b: 0}, "self, other"),
        ({"scene": "Level"}, "rename"),
    ],
)
def test_a_hook_that_could_not_work_is_refused(members, fault):
    with pytest.raises(TypeError, match=fault):
        script(**members)


def test_a_misspelt_hook_is_warned_of_in_unitys_spelling():
    with pytest.warns(UsageWarning, match="name it OnCollisionEnter"):
        script(OnColisionEnter=lambda self, collision: 0)


def test_fields_start_as_in_csharp_and_may_take_the_engines_names(scene):
    class Fields(MonoBehaviour):
        count: int
        way: "Vector3"
        items: list[Transform]
        target: Transform
        maybe: float | None
        name: str

        def Start(self):
            self.began = True

    @dataclasses.dataclass(eq=False)
    class Record(MonoBehaviour):
        speed: float
        label: str = "x"

    a, b = GameObject("a").AddComponent(Fields), Fields()
    a.items.append(1)
    a.start, a.input, a.name = Vector3.one, 5, "own"
    scene.step(0.02)
    assert (b.count, b.way, b.items, b.target, b.maybe, b.name) == (0, Vector3.zero, [], None, None, "")
    assert (a.began, a.start, a.input, a.gameObject.name) == (True, Vector3.one, 5, "a")
    assert Instantiate(GameObject().add_component(Record(2))).speed == 2


def test_both_styles_mix_and_statics_follow_the_running_script(scene):
    seen, other = [], Scene()

    class Native(Behaviour):
        def awake(self):
            seen.append(SceneManager.GetActiveScene())

    other.add(SceneNode()).AddComponent(Native)
    nested = script(Update=lambda self: (other.step(0.5), seen.append(Time.deltaTime)))
    other.add(SceneNode()).AddComponent(script(update=lambda self, dt: seen.append((dt, Time.deltaTime))))
    GameObject("", nested)
    scene.step(0.25)
    assert seen == [other, (0.5, 0.5), 0.25] and SceneManager.GetActiveScene() is scene
    thread = threading.Thread(target=lambda: seen.append(hasattr(Time, "time")))
    thread.start(), thread.join()
    assert seen[-1] is False


@pytest.mark.parametrize(
    "use", [lambda: Time.deltaTime, GameObject, lambda: Camera.main, lambda: Random.value, lambda: Input.GetKey("a")]
)
def test_with_no_scene_the_statics_say_what_to_do(use):
    SceneManager.SetActiveScene(None)
    with pytest.raises(RuntimeError, match="SetActiveScene"):
        use()


def test_instantiate_places_its_copy(scene):
    turn = Quaternion.Euler(0, 90, 0)
    holder = scene.add(SceneNode(position=(10, 0, 0), rotation=turn, scale=2))
    original = SceneNode("Rock", parent=holder, position=(0, 0, 1), scale=3)
    home = scene.add(SceneNode(position=(0, 5, 0), scale=0.5))
    top, placed = Instantiate(original), Instantiate(original, (1, 2, 3), Quaternion.identity)
    assert (top.name, top.parent, top.scene, top.position, top.rotation) == (
        "Rock(Clone)",
        None,
        scene,
        (12, 0, 0),
        turn,
    )
    assert (placed.position, placed.localScale) == ((1, 2, 3), (3, 3, 3))
    local, kept = Instantiate(original, home), Instantiate(original, home, True)
    assert (local.parent, local.localPosition, local.localScale) == (home, (0, 0, 1), (3, 3, 3))
    assert (kept.parent, kept.position, kept.rotation, kept.lossyScale) == (home, (12, 0, 0), turn, (6, 6, 6))
    both = Instantiate(original, position=(1, 2, 3), rotation=turn, parent=home)
    assert (both.position, both.rotation, both.localScale) == ((1, 2, 3), turn, (3, 3, 3))
    before = scene.tree()
    for wrong in ((None,), (original, (1, 2), turn), (original, (0, 0, 0), turn, "home"), (original, home, True, 1)):
        with pytest.raises((TypeError, ValueError)):
            Instantiate(*wrong)
    assert scene.tree() == before


def test_instantiate_copies_public_fields_and_shares_materials(scene):
    @SerializeField("_speed")
    class Thing(MonoBehaviour):
        _hits, _speed = 0, 1

        def __init__(self):
            self.items, self._seen, self._who = [], [], lambda: self

    node = GameObject.CreatePrimitive(PrimitiveType.Cube)
    thing, shared = node.AddComponent(Thing), node.GetComponent(Renderer).sharedMaterial
    thing.items, thing.paint, thing.enabled = [node, shared], shared, False
    thing._hits, thing._speed, thing._seen, thing._late = 5, 9, [1], 1
    load_field(thing, "_saved", 4)
    twin = Instantiate(Instantiate(thing))
    assert type(twin) is Thing and twin.items == [twin.gameObject, shared] and twin.paint is shared and not twin.enabled
    assert (twin._hits, twin._speed, twin._seen, twin._saved, twin._who(), hasattr(twin, "_late")) == (
        0,
        9,
        [],
        4,
        twin,
        False,
    )
    assert twin.GetComponent(Renderer).sharedMaterial is shared
    twin.GetComponent(Renderer).material.color = Color.green
    assert shared.color == Color.white and twin.gameObject.color == (0, 1, 0, 1)


def test_destroy_waits_for_the_frames_end(scene):
    node, seen = GameObject("", BoxCollider, SphereCollider), []
    box, ball = node.GetComponents(Collider)

    def update(self):
        Destroy(box), Destroy(box), Destroy(ball, 0.05), Destroy(None), Destroy(self)
        seen.append(bool(box and self))

    doer = node.AddComponent(script(Update=update))
    scene.step(0.02)
    assert seen == [True] and not box and not doer and node.GetComponents(Collider) == [ball]
    play(scene, 0.06, 50)
    assert not ball and node
    DestroyImmediate(node)
    with pytest.raises(DestroyedNodeError):
        node.SetActive(True)


def test_a_load_keeps_what_it_is_told_to_and_sends_its_event_between_awake_and_start(scene):
    log = []
    kind = recorder(log, "Awake", "Start", "OnDisable", "OnDestroy")

    class Keeper(recorder(log, "OnDisable")):
        ticks = 0

        def OnEnable(self):
            DontDestroyOnLoad(self)
            SceneManager.sceneLoaded += lambda scene, mode: log.append(f"loaded {scene.name}")

        def Start(self):
            SceneManager.LoadScene("One")
            SceneManager.LoadScene(1)
            while True:
                self.ticks += 1
                yield

    def two():
        made = Scene(background="red")
        SceneManager.SetActiveScene(made)
        GameObject("new", kind)
        made.camera.position = (1, 2, 3)
        made.hud.text("two")
        return made

    assert [SceneManager.RegisterScene(*each) for each in (("One", print), ("Two", two))] == [0, 1]
    keeper = GameObject("keeper").AddComponent(Keeper)
    GameObject("old", kind)
    scene.hud.text("old")
    scene.input.press("w")
    scene.step(0.25)
    assert log == ["old.Awake", "loaded Pivot3D", "old.Start"]
    scene.step(0.25)
    assert log[3:] == ["old.OnDisable", "old.OnDestroy", "new.Awake", "loaded Two", "new.Start"]
    assert [root.name for root in scene.roots] == ["keeper", "Main Camera", "Directional Light", "new"]
    assert (keeper.ticks, Time.time, Time.timeSinceLevelLoad, Input.GetAxis("Vertical")) == (2, 0.5, 0.25, 1)
    assert (scene.name, scene.buildIndex, scene.background, Camera.main.position) == ("Two", 1, Color.red, (1, 2, 3))
    assert [text.text for text in scene.hud] == ["two"] and SceneManager.GetActiveScene() is scene
    SceneManager.LoadScene("two", LoadSceneMode.Additive)
    assert [root.name for root in scene.roots].count("new") == 2 and len(scene.lights) == 1


def test_reloading_again_and_again_leaves_nothing_behind(scene):
    def level(scene):
        GameObject.CreatePrimitive(PrimitiveType.Plane)
        GameObject.CreatePrimitive(PrimitiveType.Sphere).AddComponent(Rigidbody).transform.position = (0, 3, 0)
        GameObject("ui", Text)
        scene.play_sound(AudioClip.tone(440, 1), loop=True)

    SceneManager.RegisterScene("Level", level)
    heights = set()
    for _ in range(12):
        SceneManager.LoadScene(0)
        play(scene, 0.2, 50)
        heights.add(round(FindObjectOfType(Rigidbody).position.y, 5))
    assert len(heights) == 1 and len(scene.roots) == 5 and len(scene.hud.items) == 1
    assert len(Physics.OverlapSphere((0, 0, 0), 100)) == 2


@pytest.mark.filterwarnings("ignore:.*not loaded in full")
def test_a_scene_from_unity_reloads_as_it_was():
    starts = []

    class PlayerController(MonoBehaviour):
        speed: float

        def Start(self):
            starts.append((self.speed, self.transform.position, len(GameObject.FindGameObjectsWithTag("PickUp"))))
            self.speed = 0
            self.GetComponent(Rigidbody).velocity = (5, 0, 0)
            Destroy(GameObject.FindWithTag("PickUp"))
            yield WaitForSeconds(0.2)
            SceneManager.LoadScene(SceneManager.GetActiveScene().name)

    file = shared("unity/projects/AbsoluteRich+unity-ball/Assets/Scenes/MiniGame.unity")
    scene = load_unity_scene(file, scripts=[PlayerController])
    nodes, texts = len(list(scene.walk())), len(scene.hud.items)
    while len(starts) < 3 and scene.time < 2:
        scene.step(0.02)
    assert starts == [starts[0]] * 3 and starts[0][0] == 10 and starts[0][2] > 0
    assert (len(list(scene.walk())), len(scene.hud.items)) == (nodes - 1, texts)


def test_a_load_that_cannot_be_done_says_so_and_changes_nothing(scene):
    SceneManager.RegisterScene("Level", print)
    child = SceneNode(parent=GameObject("top"))
    for wanted in ("Levl", 1, -1, ""):
        with pytest.raises(ValueError, match=r"known: 'Level' \(0\)"):
            SceneManager.LoadScene(wanted)
    with pytest.warns(UsageWarning, match="not a top node"):
        DontDestroyOnLoad(child)
    assert child
