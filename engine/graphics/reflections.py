"""What a rough surface reflects of the sky, worked out ahead so that shaders/pbr.glsl only looks it up.

The reflection is split in two, as Karis proposed in 2013: the sky blurred by the surface's lobe, seen head on, times
the share of light that such a surface sends back at that angle.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from engine.graphics.panoramas import Light, latitudes, resized
from engine.math.types import Floats

ROUGHNESS = (0.0, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0)  # of each mipmap level of a blurred sky
TABLE_SIZE = (128, 32)
_SKY_FALLOFF = 5  # as in shaders/sky.glsl


def _lobe(cosines: Floats, roughness: float) -> Floats:
    """How much a surface reflects of light that is at an angle from its mirror direction. It is not normalised."""
    alpha = roughness**2
    weights: Floats = np.maximum(cosines, 0) / ((1 + cosines) / 2 * (alpha**2 - 1) + 1) ** 2
    return weights


def _blurred(light: Light, roughness: float) -> Light:
    """Along a row the blur is the same everywhere, so it is a product of Fourier transforms."""
    height, width = light.shape[:2]
    up, turns = latitudes(height), np.cos(2 * np.pi * np.arange(width) / width)
    spectra, result = np.fft.rfft(light, axis=1), np.empty_like(light)
    for row, latitude in enumerate(up):
        cosines = np.sin(latitude) * np.sin(up)[:, None] + np.cos(latitude) * np.cos(up)[:, None] * turns
        weights = _lobe(cosines, roughness) * np.cos(up)[:, None]
        total = np.einsum("hf,hfc->fc", np.fft.rfft(weights).real, spectra)
        result[row] = np.fft.irfft(total, width, axis=0) / weights.sum()
    return result.clip(0)


def blurred_skies(panorama: Light) -> list[Light]:
    """One for each of `ROUGHNESS`, each half the size of the last."""
    levels, (height, width) = [panorama], panorama.shape[:2]
    for level, roughness in enumerate(ROUGHNESS[1:], 1):
        size = width >> level, height >> level
        if level == 1:  # its lobe is narrower than a pixel
            levels.append(resized(panorama, *size))
        else:  # from a finer sky than it is kept at, so that a small sun stays in its place
            finer = resized(panorama, max(size[0], 128), max(size[1], 64))
            levels.append(resized(_blurred(finer, roughness), *size))
    return levels


def _half_vectors(roughness: float) -> Floats:
    """Normals of tiny facets, (3, N), spread evenly by GGX's distribution about +Z."""
    share = (np.arange(256) + 0.5) / 256
    around = 2 * np.pi * (np.arange(256) * (np.sqrt(5) - 1) / 2)
    z = np.sqrt((1 - share) / (1 + (roughness**4 - 1) * share))
    return np.array([np.sqrt(1 - z * z) * np.cos(around), np.sqrt(1 - z * z) * np.sin(around), z])


def _shares_reflected(cosines: Floats, roughness: float) -> Floats:
    """For each angle of view, a scale for the reflectance head on, and what is added to that."""
    x, _, z = _half_vectors(roughness)
    view = cosines[:, None]
    facing = np.maximum(np.sqrt(1 - view**2) * x + view * z, 0)
    lit = np.maximum(2 * facing * z - view, 0)
    to_light, to_eye = (np.sqrt(roughness**4 + (1 - roughness**4) * each**2) for each in (lit, view))
    weights = 2 * lit * facing / z / np.maximum(view * to_light + lit * to_eye, 1e-12)
    fresnel = (1 - facing) ** 5
    return np.column_stack([(weights * (1 - fresnel)).mean(axis=1), (weights * fresnel).mean(axis=1)])


def _shares_of_gradient(heights: Floats, roughness: float) -> Floats:
    """For each height of the mirror direction, how much is seen of a gradient sky's top, and of its ground."""
    x, _, z = _half_vectors(roughness)
    weights = np.maximum(2 * z * z - 1, 0)
    seen = heights[:, None] * (2 * z * z - 1) + np.sqrt(1 - heights[:, None] ** 2) * 2 * z * x
    away = (1 - np.exp(-_SKY_FALLOFF * abs(seen))) * weights / weights.sum()
    return np.column_stack([(away * (seen > 0)).sum(axis=1), (away * (seen < 0)).sum(axis=1)])


@cache
def reflection_table() -> NDArray[np.uint8]:
    """Rows go by roughness, from 0. Red and green go by the view's cosine; blue and alpha by height, from -1."""
    across = np.linspace(0, 1, TABLE_SIZE[0])
    rows = [
        np.hstack([_shares_reflected(np.maximum(across, 0.004), each), _shares_of_gradient(2 * across - 1, each)])
        for each in np.linspace(0, 1, TABLE_SIZE[1])
    ]
    table: NDArray[np.uint8] = (np.clip(rows, 0, 1) * 255).round().astype(np.uint8)
    return table
