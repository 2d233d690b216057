"""Inverse kinematics to 1,000 random poses that an arm can reach, each from its resting pose."""

import importlib.util
import time

import numpy as np
from ikpy.chain import Chain
from ikpy.link import OriginLink, URDFLink

from benchmarks.harness import agree, costs, row, verdict
from engine import Quaternion, Vector3
from tests import arms

COUNT = 1000


def ours(name):
    chain = arms.build(name)

    def solve(pose, _):
        chain.angles = arms.RESTS[name]
        chain.solve(pose)
        return chain.angles

    return solve


def with_ikpy(name):
    links = [OriginLink()]
    for a, alpha, d, *limits in arms.ARMS[name]:
        tilt = np.radians(alpha)
        place = (a, -d * np.sin(tilt), d * np.cos(tilt))
        links.append(URDFLink("joint", place, (tilt, 0, 0), rotation=(0, 0, 1), bounds=tuple(np.radians(limits))))
    chain, rest = Chain(links, [False] + [True] * (len(links) - 1)), np.radians([0, *arms.RESTS[name]])
    agree(chain.forward_kinematics(rest), arms.build(name).tip.local_to_world_matrix)
    return lambda _, matrix: np.degrees(chain.inverse_kinematics_frame(matrix, rest, orientation_mode="all")[1:])


def with_robotics_toolbox(name):
    from roboticstoolbox import ET, ETS

    steps, rest = [], np.radians(arms.RESTS[name])
    for a, alpha, d, *limits in arms.ARMS[name]:
        steps += [ET.tx(a), ET.Rx(np.radians(alpha)), ET.tz(d), ET.Rz(qlim=np.radians(limits))]
    robot = ETS(steps)
    agree(robot.eval(rest), arms.build(name).tip.local_to_world_matrix)
    return lambda _, matrix: np.degrees(robot.ik_LM(matrix, q0=rest, tol=1e-9)[0])  # half the squared error


def has_reached(chain, angles, pose):
    try:
        chain.angles = angles
    except ValueError:  # beyond a limit
        return False
    near = Vector3.distance(chain.tip.position, pose.position) < 1e-4
    return near and Quaternion.angle(chain.tip.rotation, pose.rotation) < 0.01


def rows():
    solvers = {"ours": ours, "ikpy": with_ikpy}
    if importlib.util.find_spec("roboticstoolbox"):
        solvers["Robotics Toolbox"] = with_robotics_toolbox
    for name in arms.ARMS:
        judge, made = arms.build(name), {peer: make(name) for peer, make in solvers.items()}
        seconds, reached = dict.fromkeys(made, 0.0), dict.fromkeys(made, 0)
        poses = [(pose, np.array(pose.to_matrix())) for pose in arms.reachable_poses(name, COUNT)]
        for start in range(0, COUNT, 50):
            for peer, solve in made.items():
                began = time.thread_time()
                answers = [solve(*each) for each in poses[start : start + 50]]
                seconds[peer] += time.thread_time() - began
                reached[peer] += sum(map(has_reached, [judge] * 50, answers, [pose for pose, _ in poses[start:]]))
        for peer in list(made)[1:]:
            limit = 0.1 if peer == "ikpy" else None
            yield costs(f"IK to a pose, {name}", seconds["ours"] / COUNT, peer, seconds[peer] / COUNT, limit)
        others = ", ".join(f"{peer} {reached[peer]:,}" for peer in list(made)[1:])
        met = verdict("≥ 990", reached["ours"] >= 990)
        yield row(f"Of {COUNT:,} poses, those that it reached", f"{reached['ours']:,}", others, "", met)
