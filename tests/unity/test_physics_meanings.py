"""Unity's spellings in physics have Unity's meanings, and ours keep theirs."""

import math

import pytest
from bodies import steps
from helpers import near

from engine import PhysicsMaterial, Ray, Scene, UsageWarning, Vector3, load_unity_scene
from engine.unity import (
    BoxCollider,
    CharacterController,
    Collider,
    CollisionFlags,
    FixedJoint,
    ForceMode,
    GameObject,
    Physics,
    PrimitiveType,
    Quaternion,
    Rigidbody,
    SceneManager,
)

HEAD = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n"


@pytest.fixture
def scene():
    scene = Scene()
    scene.gravity = (0, 0, 0)
    SceneManager.SetActiveScene(scene)
    return scene


@pytest.fixture
def body(scene):
    return GameObject.CreatePrimitive(PrimitiveType.Cube).AddComponent(Rigidbody)


def test_a_force_on_an_inactive_body_is_dropped_with_a_warning(scene, body):
    body.gameObject.SetActive(False)
    with pytest.warns(UsageWarning, match="not active"):
        body.AddForce(10, 0, 0)
        body.AddForce(10, 0, 0, ForceMode(1))
        body.AddTorque(0, 10, 0)
    body.gameObject.SetActive(True)
    steps(scene, 0.1)
    near([body.velocity, body.angularVelocity], 0)


def test_drag_is_physxs_only_on_a_body_from_add_component(scene, body):
    ours = GameObject("Ours").add_component(Rigidbody())
    for each in (body, ours.GetComponent(Rigidbody)):
        each.drag, each.velocity = 10, Vector3(10, 0, 0)
    steps(scene, 2)
    near([body.position.x, ours.position.x], [0.2 * 0.8 / (1 - 0.8), 0.2 / (1 - 1 / 1.2)], 0.01)


def test_infinite_drag_holds_a_body_against_everything(scene, body):
    scene.gravity = (0, -10, 0)
    body.drag = body.angularDrag = math.inf
    for _ in range(50):
        body.AddForceAtPosition(Vector3(100, 0, 0), Vector3.up)
        body.AddTorque(5, 0, 0, ForceMode.Impulse)
        scene.step(0.02)
    near([body.position, body.transform.up], [(0, 0, 0), (0, 1, 0)], 1e-6)


def test_an_explosion_acts_at_the_nearest_point(scene, body):
    body.transform.localScale = Vector3(1, 4, 1)
    body.AddExplosionForce(10, Vector3(-2, -1.8, 0), 10, 0, ForceMode.Impulse)
    near([body.velocity, body.angularVelocity], [(8.5, 0, 0), (0, 0, 8.5 * 1.8 / (17 / 12))], 1e-4)


def test_an_explosion_inside_or_without_limit(scene, body):
    body.AddExplosionForce(3, Vector3(0, 0, -0.2), 10, mode=ForceMode.Impulse)
    body.AddExplosionForce(2, Vector3(-500, 0, 0), math.inf, mode=ForceMode.Impulse)
    near([body.velocity, body.angularVelocity], [(2, 0, 3), (0, 0, 0)], 1e-4)


def test_the_sleep_threshold_is_an_energy(scene, body):
    near([body.sleepThreshold, body.sleep_threshold], [0.005, 0.1], 1e-9)
    Physics.sleepThreshold = 0.5
    later = GameObject("Later").AddComponent(Rigidbody)
    near([later.sleep_threshold, body.sleep_threshold], [1, 0.1], 1e-9)


def test_keywords_infinities_and_destroyed_arguments(scene, body):
    collider = body.GetComponent(Collider)
    body.MoveRotation(rotation=Quaternion.Euler(0, 90, 0))
    body.angularVelocity = Vector3.up
    near(body.GetRelativePointVelocity(Vector3.forward), (0, 0, -1), 1e-5)
    assert Physics.OverlapSphere(Vector3(1e6, 0, 0), math.inf) == [collider]
    assert Physics.OverlapBox(Vector3(1e6, 0, 0), Vector3(math.inf, 1, -1)) == [collider]
    assert not Physics.CheckBox(Vector3.zero, Vector3.one, layermask=2)
    assert collider.Raycast(Ray((0, 0, -2), (0, 0, 1)), -1) is None
    gone = GameObject("Gone", BoxCollider, Rigidbody)
    other, solid = gone.GetComponent(Rigidbody), gone.GetComponent(Collider)
    gone.destroy()
    joint = body.gameObject.AddComponent(FixedJoint)
    joint.connectedBody = other
    assert joint.connectedBody is None
    with pytest.raises(ValueError, match="collider2 has been destroyed"):
        Physics.IgnoreCollision(collider, solid)


def test_a_colliders_hit_has_its_bodys_transform(scene, body):
    part = GameObject.CreatePrimitive(PrimitiveType.Cube)
    part.SetParent(body.transform)
    assert part.GetComponent(Collider).Raycast(Ray((0, 0, -2), (0, 0, 1)), math.inf).transform is body.transform


def test_a_controller_takes_unitys_ranges_and_does_not_move_while_off(scene):
    controller = GameObject("Walker").AddComponent(CharacterController)
    controller.slopeLimit, controller.skinWidth, controller.enabled = 180, 0, False
    assert 89 < controller.slope_limit < 90 and controller.skin > 0
    with pytest.warns(UsageWarning, match="not active"):
        assert controller.Move(Vector3.one) is CollisionFlags.None_
    assert controller.transform.position == Vector3.zero


def test_a_projects_physics_settings_are_read(tmp_path):
    guid = "a" * 32
    files = {
        "ProjectSettings/DynamicsManager.asset": "--- !u!55 &1\nPhysicsManager:\n  m_BounceThreshold: 0.5\n"
        "  m_SleepThreshold: 0.02\n  m_QueriesHitTriggers: 0\n"
        f"  m_DefaultMaterial: {{fileID: 13400000, guid: {guid}, type: 2}}\n",
        "Assets/Ice.physicMaterial": "--- !u!134 &13400000\nPhysicMaterial:\n  dynamicFriction: 0.1\n  bounciness: 1\n",
        "Assets/a.unity": "--- !u!1 &1\nGameObject:\n  m_Name: A\n  m_IsActive: 1\n  m_Component:\n"
        "  - component: {fileID: 2}\n  - component: {fileID: 3}\n"
        "--- !u!4 &2\nTransform:\n  m_GameObject: {fileID: 1}\n  m_Father: {fileID: 0}\n  m_Children: []\n"
        "--- !u!54 &3\nRigidbody:\n  m_GameObject: {fileID: 1}\n  m_Drag: Infinity\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(HEAD + text)
    (tmp_path / "Assets/Ice.physicMaterial.meta").write_text(f"fileFormatVersion: 2\nguid: {guid}\n")
    scene = load_unity_scene(tmp_path / "Assets/a.unity")
    SceneManager.SetActiveScene(scene)
    assert (Physics.bounceThreshold, Physics.sleepThreshold, Physics.queriesHitTriggers) == (0.5, 0.02, False)
    assert scene.default_physics_material == PhysicsMaterial(0.1, 1)
    body = GameObject.Find("A").GetComponent(Rigidbody)
    steps(scene, 0.3)
    near([body.sleep_threshold, body.position.y], [0.2, 0], 1e-9)
