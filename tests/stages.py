"""Scenes whose pixels can be worked out by hand."""

import numpy as np

from engine import Camera, Material, Scene, SceneNode

RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)


def dark(**options):
    """No light at all, and no camera but the default."""
    scene = Scene(**{"background": "black", "ambient": "black"} | options)
    scene.lights[0].destroy()
    scene.step(0)
    return scene


def flat_camera(size=4, position=(0, 0, -10), **options):
    return Camera(position=position, orthographic=True, orthographic_size=size, **options)


def card(color, position=(0, 0, 0), scale=1, texture=None, **options):
    return SceneNode.quad(position=position, scale=scale, material=Material(color, texture, unlit=True), **options)


def at(picture, x, y):
    """The pixel at a screen point, which counts from the bottom left."""
    return tuple(picture[len(picture) - 1 - int(y), int(x)].tolist())


def levels(light):
    """sRGB's own formula."""
    light = np.clip(light, 0, 1)
    return 255 * np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def light_of(srgb):
    srgb = np.asarray(srgb, float)
    return np.where(srgb < 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def apart(first, second):
    return abs(np.asarray(first, float) - np.asarray(second, float))


def grid(pixels, half):
    """The world's x and y at each pixel of a square, orthographic picture."""
    steps = ((np.arange(pixels) + 0.5) / pixels * 2 - 1) * half
    return np.meshgrid(steps, -steps)


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
