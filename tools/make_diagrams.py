"""Remakes the pictures in docs/notebooks.md: `./run python tools/make_diagrams.py`."""

from pathlib import Path

from engine import Matrix4x4, Quaternion, Transform, Vector3, show
from engine.math.path import Spline
from engine.math.pose import Pose

IMAGES = Path(__file__).resolve().parent.parent / "docs/images"


def main() -> None:
    pitch, yaw = Quaternion.euler(60, 0, 0), Quaternion.euler(0, 90, 0)
    show(pitch * yaw, yaw * pitch, path=IMAGES / "show-order.png")

    turn, a, b = Quaternion.euler(30, 120, 20), Vector3(2.5, 0.5, 0), Vector3(-1.5, 1.5, 1)
    slerp = [Quaternion.slerp(Quaternion.identity, turn, i / 8) for i in range(9)]
    matrix = Matrix4x4.trs((2, 0, 0.5), Quaternion.euler(0, -10, 20), (1, 1.5, 1))
    screw = [Pose.sclerp(Pose(), Pose((2.5, 1.8, 1), turn), i / 6) for i in range(7)]
    spline = Spline([(-1.5, 0, 0), (0.5, 0.3, -0.5), (2.5, 1, 0.5), (1, 1.8, 2), (-1, 2, 1)])
    arm = Transform("Shoulder", position=(-1, 0.6, 0), rotation=Quaternion.euler(0, 0, 35))
    elbow = Transform("Elbow", parent=arm, position=(2, 0, 0), rotation=Quaternion.euler(0, 10, -60))
    Transform("Hand", parent=elbow, position=(1.6, 0, 0))
    show(slerp, [a, b, a + b], matrix, screw, spline, arm, path=IMAGES / "show-kinds.png")


if __name__ == "__main__":
    main()
