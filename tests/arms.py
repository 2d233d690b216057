"""Two robot arms, from the Denavit-Hartenberg tables that their makers publish. The benchmarks use them too."""

import random

from engine import Hinge, KinematicChain, Transform

# Each joint is (a, alpha, d, lowest, highest), in metres and degrees. It lies `a` along the last one's X, tilted by
# `alpha` about that, and then `d` along its own Z, about which it turns.
ARMS = {
    "UR5": [
        (0, 0, 0.089159, -360, 360),
        (0, 90, 0, -360, 360),
        (-0.425, 0, 0, -360, 360),
        (-0.39225, 0, 0.10915, -360, 360),
        (0, 90, 0.09465, -360, 360),
        (0, -90, 0.0823, -360, 360),
    ],
    "Panda": [
        (0, 0, 0.333, -166, 166),
        (0, -90, 0, -101, 101),
        (0, 90, 0.316, -166, 166),
        (0.0825, 90, 0, -176, -4),
        (-0.0825, -90, 0.384, -166, 166),
        (0, 90, 0, -1, 215),
        (0.088, 90, 0.107, -166, 166),
    ],
}
RESTS = {"UR5": (0, 0, 0, 0, 0, 0), "Panda": (0, -45, 0, -135, 0, 90, 45)}


def build(name, parent=None):
    hinges = {}
    for a, alpha, d, lowest, highest in ARMS[name]:
        parent = Transform(name=f"joint {len(hinges) + 1}", parent=parent, position=(a, 0, 0), rotation=(alpha, 0, 0))
        parent.local_position += parent.local_rotation * (0, 0, d)
        hinges[parent] = Hinge((0, 0, 1), lowest, highest)
    chain = KinematicChain(hinges, Transform(name="tool", parent=parent))
    chain.angles = RESTS[name]
    return chain


def reachable_poses(name, count):
    chain, dice, poses = build(name), random.Random(0), []
    for _ in range(count):
        chain.angles = [dice.uniform(lowest, highest) for *_, lowest, highest in ARMS[name]]
        poses.append(chain.tip.pose)
    return poses
