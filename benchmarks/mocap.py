"""Loading a long motion capture and reading every joint's world position in every frame, beside bvhio."""

import tempfile
from pathlib import Path

import bvhio
import numpy as np

from benchmarks.harness import agree, faster, race
from engine import Animator, TransformArray, asset_path, load_bvh

FRAMES = 2700


def write_capture(path):
    """The demo's capture, repeated."""
    skeleton, _, motion = asset_path("stroll.bvh").read_text().partition("MOTION\n")
    _, frame_time, *frames = motion.splitlines()
    repeated = [frames[frame % len(frames)] for frame in range(FRAMES)]
    path.write_text("\n".join([f"{skeleton}MOTION", f"Frames: {FRAMES}", frame_time, *repeated, ""]))


def ours(path):
    root = load_bvh(path)
    animator, joints = root.get_component(Animator), TransformArray(node for node in root.walk() if node.child_count)
    animator.play(path.stem, wrap="once")
    positions = []
    for time in animator.clips[path.stem].tracks[0].times.tolist():
        animator.seek(time)
        positions.append(joints.get_positions())
    return positions


def theirs(path):
    root = bvhio.readAsHierarchy(str(path))
    joints, positions = [joint for joint, _, _ in root.layout()], []
    for frame in range(FRAMES):
        root.loadPose(frame)
        positions.append([joint.PositionWorld for joint in joints])
    return positions


def rows():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "capture.bvh"
        write_capture(path)
        agree(np.array(ours(path))[:, 1:] * (-1, 1, 1), theirs(path), 0.01)  # bvhio has single precision
        own, peer = race(lambda: ours(path), lambda: theirs(path), rounds=3)
    yield faster(f"Load a {FRAMES:,}-frame BVH and pose every frame", own, "bvhio", peer, 20)
