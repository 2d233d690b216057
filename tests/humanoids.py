"""One body, rigged in many ways, and one motion for it. It is worked out with SciPy, apart from the engine."""

from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.transform import Rotation

from engine import AnimationClip, Quaternion, SceneNode, Track

# A name for each of PARTS, with {n} for a place in a chain, and {s}, {Side} and so on for the side.
STYLES = {
    "mixamo": "mixamorig:Hips,mixamorig:Spine{n},mixamorig:Neck{n},mixamorig:Head,mixamorig:{Side}Shoulder,"
    "mixamorig:{Side}Arm,mixamorig:{Side}ForeArm,mixamorig:{Side}Hand,mixamorig:{Side}UpLeg,mixamorig:{Side}Leg,"
    "mixamorig:{Side}Foot,mixamorig:{Side}ToeBase",
    "sketchfab": "mixamorig1Hips_01,mixamorig1Spine{n}_02,mixamorig1Neck{n}_05,mixamorig1Head_06,"
    "mixamorig1{Side}Shoulder_08,mixamorig1{Side}Arm_09,mixamorig1{Side}ForeArm_010,mixamorig1{Side}Hand_011,"
    "mixamorig1{Side}UpLeg_055,mixamorig1{Side}Leg_056,mixamorig1{Side}Foot_057,mixamorig1{Side}ToeBase_058",
    "shouted": "X_HIPS,X_SPINE{n},X_NECK{n},X_HEAD,X_{SIDE}SHOULDER,X_{SIDE}ARM,X_{SIDE}FOREARM,X_{SIDE}HAND,"
    "X_{SIDE}UPLEG,X_{SIDE}LEG,X_{SIDE}FOOT,X_{SIDE}TOEBASE",
    "prefixed": "Target_hips,Target_spine{n},Target_neck{n},Target_head,Target_collar_{s},Target_upperarm_{s},"
    "Target_lowerarm_{s},Target_hand_{s},Target_upperleg_{s},Target_lowerleg_{s},Target_foot_{s},Target_toes_{s}",
    "asf": "root,lowerback{n},lowerneck{n},head,{s}clavicle,{s}humerus,{s}radius,{s}hand,"
    "{s}femur,{s}tibia,{s}foot,{s}toes",
    "biovision": "Hips,Chest{n},Neck{n},Head,{Side}Collar,{Side}Shoulder,{Side}Elbow,{Side}Wrist,{Side}Hip,{Side}Knee,"
    "{Side}Ankle,{Side}Toe",
    "rigify": "DEF-spine,DEF-spine.00{n}1,DEF-spine.01{n},DEF-spine.020,DEF-shoulder.{S},DEF-upper_arm.{S},"
    "DEF-forearm.{S},DEF-hand.{S},DEF-thigh.{S},DEF-shin.{S},DEF-foot.{S},DEF-toe.{S}",
    "unreal": "pelvis,spine_0{n},neck_0{n},head,clavicle_{s},upperarm_{s},lowerarm_{s},hand_{s},thigh_{s},calf_{s},"
    "foot_{s},ball_{s}",
    "vrm": "J_Bip_C_Hips,J_Bip_C_Spine{n},J_Bip_C_Neck{n},J_Bip_C_Head,J_Bip_{S}_Shoulder,J_Bip_{S}_UpperArm,"
    "J_Bip_{S}_LowerArm,J_Bip_{S}_Hand,J_Bip_{S}_UpperLeg,J_Bip_{S}_LowerLeg,J_Bip_{S}_Foot,J_Bip_{S}_ToeBase",
    "biped": "Bip01 Pelvis,Bip01 Spine{n},Bip01 Neck{n},Bip01 Head,Bip01 {S} Clavicle,Bip01 {S} UpperArm,"
    "Bip01 {S} Forearm,Bip01 {S} Hand,Bip01 {S} Thigh,Bip01 {S} Calf,Bip01 {S} Foot,Bip01 {S} Toe0",
    "daz": "hip,abdomenLower{n},neckLower{n},head,{s}Collar,{s}ShldrBend,{s}ForearmBend,{s}Hand,{s}ThighBend,{s}Shin,"
    "{s}Foot,{s}Toe",
    "creator": "CC_Base_Hip,CC_Base_Spine0{n},CC_Base_NeckTwist0{n},CC_Base_Head,CC_Base_{S}_Clavicle,"
    "CC_Base_{S}_Upperarm,CC_Base_{S}_Forearm,CC_Base_{S}_Hand,CC_Base_{S}_Thigh,CC_Base_{S}_Calf,CC_Base_{S}_Foot,"
    "CC_Base_{S}_ToeBase",
    "smpl": "pelvis,spine{n},neck{n},head,{side}_collar,{side}_shoulder,{side}_elbow,{side}_wrist,{side}_hip,"
    "{side}_knee,{side}_ankle,{side}_foot",
    "kinect": "SpineBase,SpineMid{n},Neck{n},Head,Clavicle{Side},Shoulder{Side},Elbow{Side},Wrist{Side},Hip{Side},"
    "Knee{Side},Ankle{Side},Foot{Side}",
    "numbered": "torso_joint_1,torso_joint_2{n},neck_joint_1{n},neck_joint_2,clav_{S},arm_joint_{S}_1,arm_joint_{S}_2,"
    "arm_joint_{S}_3,leg_joint_{S}_1,leg_joint_{S}_2,leg_joint_{S}_3,leg_joint_{S}_5",
}
PARTS = ("hips", "spine", "neck", "head", "clavicle", "arm", "forearm", "hand", "thigh", "shin", "foot", "toe")
LIMBS = [
    (f"{a} {side}", f"{b} {side}")
    for side in "lr"
    for a, b in (("arm", "forearm"), ("forearm", "hand"), ("thigh", "shin"), ("shin", "foot"))
]


def turn(axis, degrees):
    return Rotation.from_euler(axis, degrees, degrees=True)


@dataclass
class Build:
    style: str = "mixamo"
    seed: int = 0  # for proportions and the bones' own axes
    spines: int = 3
    necks: int = 1
    clavicles: bool = True
    toes: bool = True
    twists: bool = False  # a twist bone in the middle of each limb bone, and IK handles
    loose_feet: bool = False  # parented to the armature
    flat: bool = False  # every bone is
    droop: float = 0  # of the arms at rest: 0 for a T, 45 for an A
    elbow: float = 0
    size: float = 1
    unit: float = 1  # the armature's scale
    facing: tuple = (0, 0, 0)  # of the body in its root, in degrees


@dataclass
class Humanoid:
    build: Build
    root: SceneNode = None
    bones: dict = field(default_factory=dict)

    def __post_init__(self):
        build, dice = self.build, np.random.default_rng(self.build.seed)
        self.stage = turn("zxy", build.facing)
        self._joints = self._lay_out(dice)  # each part's (holder, offset in the T)
        self._axes = {part: Rotation.random(random_state=dice) for part in self._joints}
        self.root = SceneNode("Model")
        armature = SceneNode("Armature", parent=self.root, rotation=Quaternion.euler(-90, 0, 0), scale=build.unit)
        self._armature = Rotation.from_quat(np.array(armature.rotation))
        self._parents = {
            part: None if build.flat or (build.loose_feet and part.startswith("foot")) else holder
            for part, (holder, _) in self._joints.items()
        }
        rest = {}
        for side, sign in (("l", -1), ("r", 1)):
            rest |= {f"arm {side}": turn("z", -sign * build.droop), f"forearm {side}": turn("y", -sign * build.elbow)}
        for part, (position, rotation) in self._locals(rest, np.zeros(3)).items():
            parent = self.bones.get(self._parents[part], armature)
            self.bones[part] = SceneNode(self._name(part), parent=parent, position=position, rotation=rotation)
        for name in ("ik_foot_l", "hand_ik.R", "PoleTarget.L") if build.twists else ():
            SceneNode(name, parent=armature, position=dice.normal(size=3) / build.unit)

    def _lay_out(self, dice):
        build = self.build
        thigh, shin, arm, forearm, back = dice.uniform(0.7, 1.3, 5) * (0.45, 0.42, 0.3, 0.27, 0.5)
        self.leg, self.ankle = (thigh + shin) * build.size, 0.08 * build.size
        joints, last = {"hips": (None, (0, thigh + shin + 0.13, 0))}, "hips"
        for part, count, rise in (("spine", build.spines, back), ("neck", build.necks, 0.15)):
            for n in range(count):
                joints[f"{part} {n}"], last = (last, (0, rise / count, 0)), f"{part} {n}"
        joints["head"], chest = (last, (0, 0.1, 0)), f"spine {build.spines - 1}"
        for side, sign in (("l", -1), ("r", 1)):
            arms = [("clavicle", (0.04 * sign, 0.05, 0))] * build.clavicles + [("arm", (0.15 * sign, 0.02, 0))]
            arms += [("forearm", (arm * sign, 0, 0)), ("hand", (forearm * sign, 0, 0))]
            legs = [("thigh", (0.1 * sign, -0.05, 0)), ("shin", (0, -thigh, 0)), ("foot", (0, -shin, 0))]
            for last, limb in ((chest, arms), ("hips", legs + [("toe", (0, -0.06, 0.14))] * build.toes)):
                for part, offset in limb:
                    if build.twists and part in ("forearm", "hand", "shin"):
                        offset = np.array(offset) / 2
                        joints[f"twist-{last}"], last = (last, offset), f"twist-{last}"
                    joints[f"{part} {side}"], last = (last, offset), f"{part} {side}"
        return {part: (holder, np.array(offset) * build.size) for part, (holder, offset) in joints.items()}

    def _name(self, part):
        if part.startswith("twist-"):
            return self._name(part[6:]) + (".001" if self.build.style == "rigify" else "_Twist")
        kind, _, which = part.partition(" ")
        side = {"l": "left", "r": "right"}.get(which, "")
        pattern = STYLES[self.build.style].split(",")[PARTS.index(kind)]
        return pattern.format(n=which, s=which, S=which.upper(), side=side, Side=side.title(), SIDE=side.upper())

    def _locals(self, bends, travel):
        """Each bone's local position and rotation, for joints bent from the T about the body's axes; or rows."""
        turns, points, found = {None: self.stage}, {None: self.stage.apply(travel)}, {}
        for part, (holder, offset) in self._joints.items():
            points[part] = points[holder] + turns[holder].apply(offset)
            turns[part] = turns[holder] * bends.get(part, Rotation.identity())
            parent = self._parents[part]
            axes = self._armature if parent is None else turns[parent] * self._axes[parent]
            position = axes.inv().apply(points[part] - (0 if parent is None else points[parent])) / self.build.unit
            found[part] = position, (axes.inv() * turns[part] * self._axes[part]).as_quat()
        return found

    def dance(self, seed=0):
        """It starts by standing, then bends every joint, turns about and walks off."""
        dice, times = np.random.default_rng(seed), np.linspace(0, 1, 13)
        goals = {part: dice.normal(size=3) * (0.15 if part[:4] in ("spin", "neck") else 0.5) for part in self._joints}
        goals = {part: goal for part, goal in goals.items() if not part.startswith("twist")}
        goals["hips"] = np.array([0.1, 2, 0.1])
        bends = {part: Rotation.from_rotvec(np.outer(times, goal)) for part, goal in goals.items()}
        poses = self._locals(bends, np.outer(times, np.array([0.5, -0.1, 2]) * self.leg))
        tracks = []
        for part, bone in self.bones.items():
            path = [bone.name]
            while (bone := bone.parent) is not self.root:
                path.insert(0, bone.name)
            for column, property in enumerate(("position", "rotation")):
                tracks.append(Track(path, property, times, poses[part][column]))
        return AnimationClip("Dance", tracks, events=[(0.5, "clap")], wrap="ping_pong")

    def point(self, part):
        """Where a joint is, about the body's axes."""
        return self.stage.inv().apply(np.array(self.root.inverse_transform_point(self.bones[part].position)))

    def clearance(self, with_toes):
        """How far the lower foot is off the floor."""
        levels = {"foot": self.ankle} | ({"toe": self.ankle / 4} if with_toes else {})
        return min(self.point(f"{part} {side}")[1] - level for part, level in levels.items() for side in "lr")

    def turned(self, part):
        """How a bone has turned from the T, about the body's axes."""
        root, bone = (Rotation.from_quat(np.array(node.rotation)) for node in (self.root, self.bones[part]))
        return self.stage.inv() * root.inv() * bone * self._axes[part].inv()


def degrees_apart(a, b):
    a, b = np.asarray(a), np.asarray(b)
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(a, b)), a @ b))
