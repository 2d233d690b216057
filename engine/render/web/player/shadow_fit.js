// Chooses the part of the world that the sun's shadow map covers, as shadow_fit.py does, for wherever the reader looks.

import { axesOf, boxAround, clamp, dot, scaled } from "./maths.js";

/** @import { Camera } from "./camera.js" */
/** @import { Quaternion, Sphere } from "./maths.js" */

/** @typedef {{matrix: number[], resolution: number, texel: number, distance: number, fade: number}} ShadowView */

const MAP_SIZE = 2048;

/** As many texels for each pixel as a whole screen has, near enough. @type {(view: number[], screen: number[]) => number} */
export function resolutionFor(view, screen) {
  const halvings = Math.round(Math.log2((screen[0] * screen[1]) / (view[0] * view[1])));
  return Math.round(MAP_SIZE / Math.SQRT2 ** clamp(halvings, 0, 4));
}

/** The depths between which shadows fall. @type {(camera: Camera, given: number | null, casters: Sphere[]) => number[]} */
function rangeOf(camera, given, casters) {
  const { near, far, focus, orthographic } = camera.lens;
  if (given !== null) return [near, Math.min(far, given)];
  let nearestSeen = Infinity,
    nearestOfAll = Infinity;
  for (const { centre, radius } of casters) {
    const [across, up, depth] = camera.toLocal(centre),
      spread = camera.spreadAt(depth);
    const isWithin = Math.abs(across) <= camera.wide * spread + radius && Math.abs(up) <= camera.high * spread + radius;
    if (isWithin && depth + radius > near) nearestSeen = Math.min(nearestSeen, depth);
    nearestOfAll = Math.min(nearestOfAll, Math.abs(depth));
  }
  const nearest = nearestSeen < Infinity ? nearestSeen : nearestOfAll;
  if (!orthographic) return [near, Math.min(far, Math.max(60, 3 * focus, 3 * nearest))];
  const depth = Math.max(60, 8 * camera.high);
  return [Math.max(near, nearest - depth), Math.min(far, Math.max(nearest + depth, 3 * focus))];
}

/**
 * A square, seen from the sun. It grows in steps and moves by whole texels, so that edges do not crawl.
 * @param {Camera} camera
 * @param {{rotation: Quaternion, distance: number | null}} sun
 * @param {Sphere[]} casters
 * @param {number} resolution
 * @returns {ShadowView | null}
 */
export function fitShadows(camera, sun, casters, resolution) {
  if (!casters.length) return null;
  const [begin, distance] = rangeOf(camera, sun.distance, casters),
    axes = axesOf(sun.rotation);
  /** @type {(point: number[], radius: number) => Sphere} */
  const fromSun = (point, radius) => ({ centre: axes.map((axis) => dot(axis, point)), radius });
  const seen = boxAround(
    [...camera.cornersAt(begin), ...camera.cornersAt(distance)].map((corner) => fromSun(corner, 0)),
  );
  const cast = boxAround(casters.map(({ centre, radius }) => fromSun(centre, radius)));
  const low = cast.low.map((value, axis) => (axis < 2 ? Math.max(value, seen.low[axis]) : value));
  const high = cast.high.map((value, axis) => Math.min(value, seen.high[axis]));
  if (low.some((value, axis) => !(value < high[axis]))) return null;

  const side = Math.max(high[0] - low[0], high[1] - low[1]);
  const size = 1.25 ** Math.ceil(Math.log(1.02 * side) / Math.log(1.25)),
    texel = size / resolution;
  const rows = axes.flatMap((axis, i) => {
    const middle = (low[i] + high[i]) / 2;
    const [centre, half] = i < 2 ? [Math.round(middle / texel) * texel, size / 2] : [middle, 0.52 * (high[i] - low[i])];
    return [...scaled(axis, 1 / half), -centre / half];
  });
  return { matrix: [...rows, 0, 0, 0, 1], resolution, texel, distance, fade: 0.15 * (distance - begin) };
}
