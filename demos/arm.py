"""A six-axis arm moves a box. A timeline says where the hand goes, and inverse kinematics finds the joints' angles."""

from engine import (
    Behaviour,
    Hinge,
    KinematicChain,
    Pose,
    Quaternion,
    Scene,
    SceneNode,
    Sky,
    Timeline,
    Vector3,
    run,
)

ORANGE, DARK, STEEL = "#ff8a1f", "#2b303b", "#c3c9d4"
# Each joint's name, its height above the last, and its hinge. With every angle at 0 the arm points straight up.
JOINTS = [
    ("Waist", 0.3, Hinge(Vector3.up, -150, 150)),
    ("Shoulder", 0.65, Hinge(Vector3.right, -60, 100)),
    ("Elbow", 1.7, Hinge(Vector3.right, 5, 155)),
    ("Forearm", 0.6, Hinge(Vector3.up, -170, 170)),
    ("Wrist", 1.0, Hinge(Vector3.right, -120, 120)),
    ("Flange", 0.3, Hinge(Vector3.up, -175, 175)),
]
READY = (0, 10, 90, 0, 80, 0)  # the hand points down
HAND_DOWN = Quaternion.euler(180, 0, 0)
OPEN, SHUT = 0.42, 0.29  # from the hand's middle to each finger's


class Arm(Behaviour):
    """Setting `goal` or `tilt` solves for the joints at once, so the arm is right wherever a timeline seeks to."""

    def __init__(self, chain: KinematicChain) -> None:
        self.chain = chain
        chain.angles = READY
        self.point, self.turn = chain.tip.position, Quaternion.identity

    @property
    def goal(self) -> Vector3:
        return self.point

    @goal.setter
    def goal(self, point: Vector3) -> None:
        self.point = point
        self.solve()

    @property
    def tilt(self) -> Quaternion:
        return self.turn

    @tilt.setter
    def tilt(self, rotation: Quaternion) -> None:
        self.turn = rotation
        self.solve()

    def solve(self) -> None:
        self.chain.angles = READY  # from one starting pose, one goal always gives the same angles
        self.chain.solve(Pose(self.point, self.turn * HAND_DOWN))

    def awake(self) -> None:
        panel = self.scene.hud.panel("top-right", padding=16, spacing=2)
        self.sliders = [
            panel.slider(limits=(hinge.min_angle, hinge.max_angle), width=190, size=17, color=ORANGE)
            for _, _, hinge in JOINTS
        ]
        for slider in self.sliders:
            slider.on_change = self.turn_by_hand
        self.late_update(0)

    def turn_by_hand(self, _: float) -> None:
        for film in self.scene.find_components(Timeline):
            film.pause()
        self.chain.angles = [slider.value for slider in self.sliders]

    def late_update(self, dt: float) -> None:
        for slider, joint, angle in zip(self.sliders, self.chain.hinges, self.chain.angles, strict=True):
            slider.value, slider.text = angle, f"{joint.name}  {angle:z.0f}°"


def drum(parent: SceneNode, width: float, length: float, color: str, y: float = 0, across: bool = False) -> None:
    """A cylinder that stands on the parent's Y axis, or lies along its X axis."""
    size, turn = (width, length / 2, width), (0, 0, 90 if across else 0)
    SceneNode.cylinder("Casing", parent=parent, position=(0, y, 0), rotation=turn, scale=size, color=color)


def build_arm(base: SceneNode) -> tuple[Arm, SceneNode, list[SceneNode]]:
    joints = [base]
    for name, height, _ in JOINTS:
        joints.append(SceneNode(name, parent=joints[-1], position=(0, height, 0)))
    _, waist, shoulder, elbow, forearm, wrist, flange = joints

    drum(base, 1.4, 0.3, DARK, 0.15)
    drum(waist, 0.95, 0.6, ORANGE, 0.3)
    for joint, width, link in ((shoulder, 0.72, 1.7), (elbow, 0.56, 0.6), (wrist, 0.38, 0.3)):
        drum(joint, width, width * 1.15, DARK, across=True)
        drum(joint, width / 2, width * 1.25, STEEL, across=True)
        drum(joint, width * 0.68, link, ORANGE, link / 2)
    drum(forearm, 0.42, 0.1, DARK)
    SceneNode.cube("Casing", parent=forearm, position=(0, 0.5, 0), scale=(0.27, 1, 0.27), color=ORANGE)
    drum(flange, 0.34, 0.1, STEEL, 0.03)
    SceneNode.cube("Palm", parent=flange, position=(0, 0.14, 0), scale=(0.96, 0.12, 0.26), color=DARK)

    hand = SceneNode("Hand", parent=flange, position=(0, 0.55, 0))
    fingers = [
        SceneNode.cube("Finger", parent=hand, position=(side * OPEN, -0.12, 0), scale=(0.08, 0.5, 0.22), color=STEEL)
        for side in (-1, 1)
    ]
    chain = KinematicChain({joint: hinge for joint, (_, _, hinge) in zip(joints[1:], JOINTS, strict=True)}, hand)
    return base.add_component(Arm(chain)), hand, fingers


def build() -> Scene:
    scene = Scene("arm", background=Sky("#27324a", "#8794ad", "#566078"), ambient="#a3a9b8")
    scene.camera.field_of_view = 36
    scene.camera.position = (-1.5, 3.7, 7.9)
    scene.camera.look_at((-0.45, 0.95, 0.6))
    scene.lights[0].rotation = Quaternion.euler(55, 205, 0)
    cell = scene.add(SceneNode("Cell"))
    SceneNode.cube("Floor", parent=cell, position=(0, -0.1, 0.7), scale=(5.8, 0.2, 3.6), color="#7b869c")
    arm, hand, fingers = build_arm(SceneNode("Arm", parent=cell))

    # The box starts on a slope, so the hand must match a whole pose, and not only a point.
    slope = Quaternion.euler(0, 35, 0) * Quaternion.euler(0, 0, 22)
    ramp = SceneNode("Ramp", parent=cell, position=(1.75, 0.42, 1.5), rotation=slope)
    SceneNode.cube("Top", parent=ramp, position=(0, -0.05, 0), scale=(1.1, 0.1, 1), color="#3d6fd6")
    SceneNode.cube("Lip", parent=ramp, position=(-0.51, 0.04, 0), scale=(0.08, 0.1, 1), color="#3d6fd6")
    SceneNode.cube("Leg", parent=cell, position=(1.75, 0.16, 1.5), scale=(0.3, 0.32, 0.3), color=DARK)
    box = SceneNode.cube("Box", parent=ramp, position=(0, 0.25, 0), scale=0.5, color="#f2d04b")
    table = SceneNode("Table", parent=cell, position=(-1.9, 0.7, 1.3))
    drum(table, 1.2, 0.1, "#2fae75", -0.05)
    drum(table, 0.3, 0.6, DARK, -0.4)

    film = cell.add_component(Timeline(scrub_bar=True))
    home, pick, place = arm.goal, box.position, table.position + Vector3.up * 0.25

    def grip(gap: float) -> None:
        start = film.duration
        for finger, side in zip(fingers, (-1, 1), strict=True):
            film.to(finger, 0.5, position=(side * gap, -0.12, 0), at=start)

    def say(mark: str, text: str) -> None:
        film.caption(text, film.duration - film.marks[mark], at=mark)

    film.mark("Reach")
    film.to(arm, 2, goal=pick + ramp.up * 0.7, tilt=slope)
    film.to(arm, 1, goal=pick)
    say("Reach", "Six joints can give the hand any position and any rotation")

    film.mark("Grip")
    grip(SHUT)
    film.reparent(box, hand)
    film.to(arm, 1.5, goal=pick + ramp.up * 0.9)
    say("Grip", "The box becomes a child of the hand")

    film.mark("Carry")
    film.to(arm, 1.5, goal=(0, 1.7, 2.2), tilt=(0, 0, 0), ease="in_sine")
    film.to(arm, 1.5, goal=place + Vector3.up * 0.6, ease="out_sine")
    film.to(arm, 1, goal=place)
    say("Carry", "Every joint turns, so that the box comes down level")

    film.mark("Let go")
    film.reparent(box, table)
    grip(OPEN)
    film.to(arm, 1, goal=place + Vector3.up * 0.8)
    film.to(arm, 1.5, goal=home)
    say("Let go", "Now it is the table's child, and stays behind")
    return scene


if __name__ == "__main__":
    run(build())
