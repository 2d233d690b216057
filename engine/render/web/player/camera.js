// A camera, and its place in a picture of any shape.

import { DEGREE, add, axesOf, dot, scaled, subtract } from "./maths.js";

/** @import { Hierarchy } from "./hierarchy.js" */
/** @import { Quaternion, Vector } from "./maths.js" */
/** @import { View } from "./moment.js" */

/**
 * @typedef {object} Lens
 * @property {Vector} position
 * @property {Quaternion} rotation
 * @property {boolean} orthographic
 * @property {number} high Half the height that is seen: at a depth of 1, unless it is orthographic.
 * @property {number} near
 * @property {number} far
 * @property {number} focus How far ahead it looks, or 0.
 */

/** @type {(view: View, nodes: Hierarchy) => Lens} */
export function lensOf({ node, orthographic, opening, near, far, focus }, nodes) {
  const { position, rotation } = nodes.worldValues(node);
  const high = orthographic ? opening : Math.tan((opening * DEGREE) / 2);
  return { position, rotation, orthographic, high, near, far, focus };
}

/** Left, bottom, width and height. Each edge is rounded by itself, so that views that touch leave no gap.
 * @type {(rect: number[], size: number[]) => number[]} */
export function pixelsOf(rect, size) {
  const [left, bottom] = size.map((side, i) => Math.min(Math.floor(rect[i] * side + 0.500001), side - 1));
  const [right, top] = size.map((side, i) => Math.min(Math.floor((rect[i] + rect[i + 2]) * side + 0.500001), side));
  return [left, bottom, Math.max(right - left, 1), Math.max(top - bottom, 1)];
}

export class Camera {
  /**
   * @param {Lens} lens
   * @param {number[]} size In pixels.
   * @param {number} widening How much more it takes in, so that a narrow screen loses nothing at the sides.
   */
  constructor(lens, size, widening = 1) {
    this.lens = lens;
    this.size = size;
    const [right, up, forward] = axesOf(lens.rotation);
    this.right = right;
    this.up = up;
    this.forward = forward;
    this.high = lens.high * widening;
    this.wide = (this.high * size[0]) / size[1];
  }

  /** From the world to clip space, row by row. */
  get matrix() {
    const { position, near, far, orthographic } = this.lens,
      span = far - near;
    /** @type {(axis: Vector, factor: number, offset?: number) => number[]} */
    const row = (axis, factor, offset = 0) => [...scaled(axis, factor), offset - dot(axis, position) * factor];
    const sides = [...row(this.right, 1 / this.wide), ...row(this.up, 1 / this.high)];
    return orthographic
      ? [...sides, ...row(this.forward, 2 / span, -(far + near) / span), 0, 0, 0, 1]
      : [...sides, ...row(this.forward, (far + near) / span, (-2 * far * near) / span), ...row(this.forward, 1)];
  }

  /** How much larger than `wide` and `high` the view is at a depth. @param {number} depth */
  spreadAt(depth) {
    return this.lens.orthographic ? 1 : depth;
  }

  /** Along its right, up and forward. @param {Vector} point */
  toLocal(point) {
    const offset = subtract(point, this.lens.position);
    return [dot(offset, this.right), dot(offset, this.up), dot(offset, this.forward)];
  }

  /** Pixels from the bottom left, and the depth. @param {Vector} point */
  toScreen(point) {
    const [x, y, depth] = this.toLocal(point),
      spread = this.spreadAt(depth);
    return [
      ((x / (this.wide * spread) + 1) * this.size[0]) / 2,
      ((y / (this.high * spread) + 1) * this.size[1]) / 2,
      depth,
    ];
  }

  /** Those of the view at a depth, in the world. @param {number} depth */
  cornersAt(depth) {
    const middle = add(this.lens.position, this.forward, depth),
      spread = this.spreadAt(depth);
    return [-spread, spread].flatMap((x) =>
      [-spread, spread].map((y) => add(add(middle, this.right, x * this.wide), this.up, y * this.high)),
    );
  }
}
