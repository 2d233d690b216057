"""Makes everything in assets/: `./run python tools/make_assets.py [FOLDER]`."""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw

from engine import AnimationClip, Animator, Quaternion, SceneNode, Track, Vector3, batch, save_gltf

WIDTH, HEIGHT = 512, 256
THIGH, SHIN, RADIUS = 44, 43, 100  # centimetres
STRIDES, PLANTED = 6, 0.58  # in a lap, and the share of each for which a foot is down


def globe() -> NDArray[np.float64]:
    """The direction from a sphere's centre to each pixel, so that patterns have no seam."""
    longitude, latitude = np.meshgrid(np.linspace(0, 2 * np.pi, WIDTH), np.linspace(1, -1, HEIGHT) * np.pi / 2)
    ring = np.cos(latitude)
    return np.stack([ring * np.cos(longitude), np.sin(latitude), ring * np.sin(longitude)], axis=-1)


def noise(seed: int, frequency: float) -> NDArray[np.float64]:
    """Random waves through the globe, each octave finer and fainter, with a spread of 1."""
    dice, points = np.random.default_rng(seed), globe()
    total = sum(
        0.55**octave * np.sin(points @ dice.normal(size=3) * frequency * 2**octave + dice.uniform(0, 7))
        for octave in range(5)
        for _ in range(12)
    )
    return np.asarray((total - np.mean(total)) / np.std(total))


def ramp(values: NDArray[np.float64], stops: dict[float, str]) -> NDArray[np.float64]:
    colors = np.array([ImageColor.getrgb(color) for color in stops.values()])
    return np.stack([np.interp(values, list(stops), channel) for channel in colors.T], axis=-1)


def picture(colors: NDArray[np.float64]) -> Image.Image:
    return Image.fromarray(colors.round().astype(np.uint8)).quantize(96, dither=Image.Dither.NONE)


def earth() -> Image.Image:
    stops = {-2: "#123a7a", 0.1: "#1f66b8", 0.36: "#4aa3d8", 0.4: "#d8cc94", 0.6: "#4c9a48", 2.2: "#8a7350"}
    ice = (np.abs(globe()[..., 1]) + 0.03 * noise(2, 4) - 0.93) * 60
    white = np.maximum(ice.clip(0, 1), (noise(3, 3) - 0.9).clip(0, 0.7))[..., None]
    return picture(ramp(noise(1, 1.6), stops) * (1 - white) + 250 * white)


def moon() -> Image.Image:
    dice, points, height = np.random.default_rng(4), globe(), 0.5 * noise(5, 1.5)
    for centre, radius in zip(dice.normal(size=(60, 3)), dice.uniform(0.06, 0.25, 60), strict=True):
        away = np.linalg.norm(points - centre / np.linalg.norm(centre), axis=-1) / radius
        height += 0.8 * np.exp(-(((away - 1) * 6) ** 2)) - 0.8 * (away < 0.9)
    return picture(ramp(height, {-2: "#62646c", 0: "#b0b0b4", 1.5: "#ececec"}))


def sun() -> Image.Image:
    return picture(ramp(noise(6, 5), {-3: "#d9480f", -1: "#ff9d1c", 0.5: "#ffc93c", 2.5: "#fff4b8"}))


def wheel() -> Image.Image:
    """Wraps a capsule: a dark tyre, with spokes at both ends and one mark on the tread."""
    u, v = np.meshgrid(np.linspace(0, 1, 256, endpoint=False), np.abs(np.linspace(-1, 1, 256)))
    colors = np.full((256, 256, 3), 38.0)
    colors[(v > 0.8) & (u * 4 % 1 < 0.5)] = 235
    colors[u < 0.125] = (255, 200, 40)
    return picture(colors)


def tiles() -> Image.Image:
    rows, columns = np.indices((1000, 1000))
    return picture(np.where((rows // 20 + columns // 20) % 2, 255.0, 232.0)[..., None].repeat(3, axis=-1))


def arrow() -> Image.Image:
    """A face that looks different at every turn and in a mirror."""
    image = Image.new("L", (512, 512), 150)
    pen = ImageDraw.Draw(image)
    pen.rectangle((20, 20, 491, 491), 255)
    pen.polygon([(216, 430), (216, 80), (390, 260), (286, 260), (286, 430)], 90)
    return image.resize((128, 128), Image.Resampling.LANCZOS)


def robot() -> SceneNode:
    """Each joint is an empty node at its pivot, and its shapes hang below it."""
    shell, trim, dark = "#e9edf2", "#ff8a3d", "#343b48"
    model = SceneNode("Robot")
    hips = SceneNode("Hips", parent=model, position=(0, 1.3, 0))
    SceneNode.cube("Belt", parent=hips, position=(0, 0.08, 0), scale=(0.66, 0.24, 0.4), color=dark)
    chest = SceneNode("Chest", parent=hips, position=(0, 0.2, 0))
    SceneNode.cube("Shell", parent=chest, position=(0, 0.42, 0), scale=(0.86, 0.8, 0.54), color=shell)
    SceneNode.sphere("Badge", parent=chest, position=(0, 0.5, 0.26), scale=(0.3, 0.3, 0.12), color=trim)
    head = SceneNode("Head", parent=chest, position=(0, 0.86, 0))
    SceneNode.cube("Skull", parent=head, position=(0, 0.27, 0), scale=(0.62, 0.48, 0.5), color=shell)
    SceneNode.cube("Visor", parent=head, position=(0, 0.29, 0.24), scale=(0.5, 0.24, 0.06), color=dark)
    SceneNode.cylinder("Aerial", parent=head, position=(0, 0.6, 0), scale=(0.04, 0.1, 0.04), color=dark)
    SceneNode.sphere("Bobble", parent=head, position=(0, 0.73, 0), scale=0.13, color=trim)

    def limb(parent: SceneNode, names: list[str], start: tuple[float, float, float], length: float) -> SceneNode:
        for name in names[:2]:
            parent, start = SceneNode(name, parent=parent, position=start), (0, -length, 0)
            SceneNode.sphere("Pivot", parent=parent, scale=0.27, color=trim)
            size = (0.19, length / 2, 0.19)
            SceneNode.cylinder("Bone", parent=parent, position=(0, -length / 2, 0), scale=size, color=shell)
        return SceneNode(names[2], parent=parent, position=start)

    times = np.linspace(0, 1.2, 13)
    phase, still = 2 * np.pi * times / times[-1], np.zeros_like(times)

    def turn(path: str, x: NDArray[np.float64] = still, z: NDArray[np.float64] = still) -> Track:
        return Track(path, "rotation", times, np.column_stack([x, still, z]), "cubic")

    walk = [Track("Hips", "position", times, np.column_stack([still, 1.26 + 0.04 * np.cos(2 * phase), still]))]
    for side, sign in (("Left", -1), ("Right", 1)):
        SceneNode.sphere("Eye", parent=head, position=(0.12 * sign, 0.29, 0.26), scale=0.11, color="aqua", unlit=True)
        hand = limb(chest, [f"{side}Arm", f"{side}Elbow", f"{side}Hand"], (0.56 * sign, 0.68, 0), 0.5)
        SceneNode.sphere("Fist", parent=hand, scale=0.28, color=dark)
        foot = limb(hips, [f"{side}Leg", f"{side}Knee", f"{side}Foot"], (0.2 * sign, -0.05, 0), 0.56)
        SceneNode.cube("Shoe", parent=foot, position=(0, -0.04, 0.08), scale=(0.27, 0.16, 0.44), color=dark)
        swing = sign * np.sin(phase)
        walk += [
            turn(f"Hips/{side}Leg", -30 * swing - 6),
            turn(f"Hips/{side}Leg/{side}Knee", 6 + 45 * np.maximum(sign * np.cos(phase), 0)),
            turn(f"Hips/Chest/{side}Arm", 28 * swing),
            turn(f"Hips/Chest/{side}Arm/{side}Elbow", 10 * swing - 25),
        ]
    wave = [
        turn("Hips/Chest/RightArm", z=still + 115),
        turn("Hips/Chest/RightArm/RightElbow", z=40 + 30 * np.sin(2 * phase)),
        turn("Hips/Chest", z=3 * np.sin(phase)),
    ]
    model.add_component(Animator([AnimationClip("Walk", walk), AnimationClip("Wave", wave)]))
    return model


def actor() -> SceneNode:
    """Built unlike the robot: in centimetres and a T, with other names, a longer spine, a neck and collar bones."""

    def chain(parent: SceneNode | None, offsets: dict[str, tuple[float, float, float]]) -> list[SceneNode]:
        joints = []
        for name, offset in offsets.items():
            parent = SceneNode(name, parent=parent, position=offset)
            joints.append(parent)
        return joints

    trunk = {"pelvis": (0, 0, 0), "spine_01": (0, 10, 0), "spine_02": (0, 14, 0), "spine_03": (0, 14, 0)}
    hips, _, _, chest, *_ = chain(None, trunk | {"neck_01": (0, 17, 0), "head": (0, 9, 1), "": (0, 20, 0)})
    for side, x in (("l", -1), ("r", 1)):
        arm = {
            "clavicle": (3 * x, 12, 0),
            "upperarm": (16 * x, 0, 0),
            "lowerarm": (29 * x, 0, 0),
            "hand": (26 * x, 0, 0),
        }
        leg = {"thigh": (10 * x, -5, 0), "calf": (0, -THIGH, 0), "foot": (0, -SHIN, 0)}
        for parent, limb, tip in ((chest, arm, (14 * x, 0, 0)), (hips, leg, (0, -6, 16))):
            chain(parent, {f"{name}_{side}": offset for name, offset in limb.items()} | {"": tip})
    return hips


def take_step(joints: dict[str, SceneNode], lap: float) -> None:
    """Poses the actor some way round a circle. Each foot is planted for part of its stride, and the leg reaches it."""

    def on_circle(share: float, x: float, y: float) -> tuple[Vector3, Quaternion]:
        heading = Quaternion.euler(0, 360 * share - 90, 0)
        return heading * Vector3(x - RADIUS, y, 0), heading

    phase = 2 * np.pi * STRIDES * lap
    sway, swing = np.sin(phase), np.cos(phase)
    hips = joints["pelvis"]
    hips.position, heading = on_circle(lap, -2 * sway, 93.5 - 2 * np.cos(2 * phase - 0.5))
    hips.rotation = heading * Quaternion.euler(2, 7 * swing, -3 * sway)
    for name in ("spine_01", "spine_02", "spine_03"):
        joints[name].local_euler_angles = (1, -5 * swing, 1.3 * sway)
    joints["head"].local_euler_angles = (-3, 8 * swing + 22 * np.sin(4 * np.pi * lap), 0)
    for side, x in (("l", -1), ("r", 1)):
        joints[f"upperarm_{side}"].local_rotation = Quaternion.euler(4 + 26 * x * swing, 0, -78 * x)
        joints[f"lowerarm_{side}"].local_euler_angles = (0, -x * (30 - 16 * x * swing), 0)

        stride, part = divmod(STRIDES * lap - (x + 1) / 4, 1)
        lifted = max(part - PLANTED, 0) / (1 - PLANTED)
        ahead = stride + (x + 1) / 4 + PLANTED / 2 + lifted**2 * (3 - 2 * lifted)
        ankle, facing = on_circle(ahead / STRIDES, 9 * x, 7 + 11 * np.sin(np.pi * lifted**0.8))
        thigh, calf, foot = (joints[f"{name}_{side}"] for name in ("thigh", "calf", "foot"))
        way = ankle - thigh.position
        along = (THIGH**2 - SHIN**2 + way.sqr_magnitude) / (2 * way.magnitude)
        out = Vector3.cross(heading * Vector3.left, way).normalized * max(THIGH**2 - along**2, 0) ** 0.5
        for bone, end in ((thigh, thigh.position + way.normalized * along + out), (calf, ankle)):
            up = bone.position - end
            bone.rotation = Quaternion.look_rotation(Vector3.cross(heading * Vector3.right, up), up)
        foot.rotation = facing * Quaternion.euler(32 * np.sin(np.pi * lifted) * (1 - 1.4 * lifted), 0, 0)


def stroll(frames: int = 200, fps: int = 30) -> str:
    """The text of a BVH file, which is right-handed: one lap of a circle, ending as it began."""
    hips = actor()

    def described(joint: SceneNode) -> list[str]:
        inside = ["OFFSET {:g} {:g} {:g}".format(*(np.array(joint.local_position) * (-1, 1, 1) + 0))]
        if joint.name:
            moves = "6 Xposition Yposition Zposition" if joint is hips else "3"
            inside.append(f"CHANNELS {moves} Yrotation Xrotation Zrotation")
        inside += [line for child in joint.children for line in described(child)]
        title = f"{'ROOT' if joint is hips else 'JOINT'} {joint.name}" if joint.name else "End Site"
        return [title, "{", *(f"\t{line}" for line in inside), "}"]

    lines = ["HIERARCHY", *described(hips), "MOTION", f"Frames: {frames + 1}", f"Frame Time: {1 / fps:.7f}"]
    joints = {joint.name: joint for joint in hips.walk() if joint.name}
    for frame in range(frames + 1):
        take_step(joints, frame / frames)
        turns = np.array([joint.local_rotation for joint in joints.values()]) * (1, -1, -1, 1)
        numbers = np.append(np.array(hips.position) * (-1, 1, 1), batch.to_euler(turns, "yxz", intrinsic=True))
        lines.append(" ".join(f"{number:g}" for number in numbers.round(2) + 0))
    return "\n".join(lines) + "\n"


def main(folder: Path) -> None:
    for make in (earth, moon, sun, wheel, tiles, arrow):
        make().save(folder / f"{make.__name__}.png", optimize=True)
    save_gltf(robot(), folder / "robot.glb")
    (folder / "stroll.bvh").write_text(stroll(), encoding="ascii", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent / "assets")
