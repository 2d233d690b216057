"""What the physics tests build with."""

from engine import Behaviour, BoxCollider, PhysicsMaterial, Rigidbody, SceneNode, SphereCollider

G = 9.81


def solid(scene, collider, material=None, **options):
    node = SceneNode(**options)
    node.add_component(collider).material = material or PhysicsMaterial()
    return node if node.parent else scene.add(node)


def floor(scene, material=None, **options):
    return solid(scene, BoxCollider(), material, **{"position": (0, -0.5, 0), "scale": (200, 1, 200)} | options)


def ball(scene, position, material=None, mass=1, **options):
    node = solid(scene, SphereCollider(), material, position=position, **options)
    return node.add_component(Rigidbody(mass, angular_damping=0))


def box(scene, position, material=None, **options):
    return solid(scene, BoxCollider(), material, position=position, **options).add_component(Rigidbody())


def steps(scene, seconds):
    for _ in range(round(seconds * 50)):
        scene.step(0.02)


class Log(Behaviour):
    def __init__(self):
        self.events, self.collisions, self.stays = [], [], 0

    def on_collision_enter(self, collision):
        self.events.append(("enter", collision.node.name))
        self.collisions.append(collision)

    def on_collision_stay(self, collision):
        self.stays += 1

    def on_collision_exit(self, collision):
        self.events.append(("exit", collision.node.name))

    def on_trigger_enter(self, other):
        self.events.append(("in", other.node.name))

    def on_trigger_exit(self, other):
        self.events.append(("out", other.node.name))
