"""Makes everything in assets/: `./run python tools/make_assets.py [FOLDER]`."""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw

from engine import AnimationClip, Animator, SceneNode, Track, save_gltf

WIDTH, HEIGHT = 512, 256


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


def main(folder: Path) -> None:
    for make in (earth, moon, sun, wheel, tiles, arrow):
        make().save(folder / f"{make.__name__}.png", optimize=True)
    save_gltf(robot(), folder / "robot.glb")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent / "assets")
