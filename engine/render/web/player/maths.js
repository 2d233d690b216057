// The little of the engine's math that the player needs, in its conventions: left-handed, with +Z forward.

/** @typedef {number[]} Vector x, y and z. */
/** @typedef {number[]} Quaternion x, y, z and w. */
/** @typedef {number[]} Affine The top three rows of a matrix, one after another. */
/** @typedef {{centre: Vector, radius: number}} Sphere */

export const DEGREE = Math.PI / 180;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const add = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];

/** @type {(a: Vector, b: Vector) => Vector} */
export const subtract = (a, b) => add(a, b, -1);

/** @type {(a: Vector, factor: number) => Vector} */
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const length = (a) => Math.sqrt(dot(a, a));

/** Zero stays zero. @type {(a: Vector) => Vector} */
export const unit = (a) => scaled(a, 1 / (length(a) || 1));

/** One row of a flat array of vectors. @type {(numbers: ArrayLike<number>, start: number) => Vector} */
export const vectorAt = (numbers, start) => [numbers[start], numbers[start + 1], numbers[start + 2]];

/** The rotation `b`, and then `a`. @type {(a: Quaternion, b: Quaternion) => Quaternion} */
export const turned = ([ax, ay, az, aw], [bx, by, bz, bw]) => [
  aw * bx + ax * bw + ay * bz - az * by,
  aw * by + ay * bw + az * bx - ax * bz,
  aw * bz + az * bw + ax * by - ay * bx,
  aw * bw - ax * bx - ay * by - az * bz,
];

/** @type {(q: Quaternion) => Quaternion} */
export const inverse = ([x, y, z, w]) => [-x, -y, -z, w];

/** @type {(q: Quaternion) => Quaternion} */
export const normalized = (q) => {
  const size = Math.sqrt(dot(q, q) + q[3] * q[3]);
  return [q[0] / size, q[1] / size, q[2] / size, q[3] / size];
};

/** A rotation's right, up and forward. @type {(q: Quaternion) => Vector[]} */
export const axesOf = ([x, y, z, w]) => [
  [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
  [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
  [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
];

/** Degrees about Z, then X, then Y. @type {(x: number, y: number, z: number) => Quaternion} */
export function fromEuler(x, y, z) {
  const [aboutX, aboutY, aboutZ] = [x, y, z].map((angle, axis) => {
    const turn = [0, 0, 0, Math.cos((angle * DEGREE) / 2)];
    turn[axis] = Math.sin((angle * DEGREE) / 2);
    return turn;
  });
  return turned(aboutY, turned(aboutX, aboutZ));
}

/** As the engine's `euler_angles`: from 0 up to 360, with no Z at gimbal lock. @type {(q: Quaternion) => Vector} */
export function toEuler(q) {
  const [right, up, forward] = axesOf(q);
  const pitch = Math.atan2(-forward[1], Math.hypot(forward[0], forward[2])) / DEGREE;
  const angles =
    Math.abs(pitch) > 90 - 1e-4
      ? [Math.sign(pitch) * 90, Math.atan2(-right[2], right[0]) / DEGREE, 0]
      : [pitch, Math.atan2(forward[0], forward[2]) / DEGREE, Math.atan2(right[1], up[1]) / DEGREE];
  return angles.map((angle) => (angle + 360) % 360);
}

/** @type {(position: Vector, rotation: Quaternion, scale: Vector) => Affine} */
export function trs(position, rotation, [sx, sy, sz]) {
  const [x, y, z] = axesOf(rotation);
  // prettier-ignore
  return [
    x[0] * sx, y[0] * sy, z[0] * sz, position[0],
    x[1] * sx, y[1] * sy, z[1] * sz, position[1],
    x[2] * sx, y[2] * sy, z[2] * sz, position[2],
  ];
}

/** The matrix `b`, and then `a`. @type {(a: Affine, b: ArrayLike<number>) => Affine} */
export function multiply(a, b) {
  const product = [];
  for (let row = 0; row < 12; row += 4) {
    for (let column = 0; column < 4; column++) {
      product.push(a[row] * b[column] + a[row + 1] * b[4 + column] + a[row + 2] * b[8 + column]);
    }
    product[row + 3] += a[row + 3];
  }
  return product;
}

/** Columns 0 to 2 are the axes, and 3 is the position. @type {(m: Affine, column: number) => Vector} */
export const columnOf = (m, column) => [m[column], m[4 + column], m[8 + column]];

/** @type {(m: Affine, point: Vector) => Vector} */
export const pointBy = (m, [x, y, z]) => [
  m[0] * x + m[1] * y + m[2] * z + m[3],
  m[4] * x + m[5] * y + m[6] * z + m[7],
  m[8] * x + m[9] * y + m[10] * z + m[11],
];

/** @type {(m: Affine) => boolean} */
export const isMirrored = (m) => dot(columnOf(m, 0), cross(columnOf(m, 1), columnOf(m, 2))) < 0;

/** One that holds all of a sphere once a matrix has moved it. @type {(m: Affine, sphere: Sphere) => Sphere} */
export function sphereBy(m, { centre, radius }) {
  const x = columnOf(m, 0),
    y = columnOf(m, 1),
    z = columnOf(m, 2);
  const skew = Math.max(Math.abs(dot(x, y)), Math.abs(dot(x, z)), Math.abs(dot(y, z)));
  const stretch = Math.sqrt(Math.max(dot(x, x), dot(y, y), dot(z, z)) + 2 * skew);
  return { centre: pointBy(m, centre), radius: radius * stretch };
}

/** The corners of the box around some spheres. @type {(spheres: Sphere[]) => {low: Vector, high: Vector}} */
export function boxAround(spheres) {
  const low = [Infinity, Infinity, Infinity],
    high = [-Infinity, -Infinity, -Infinity];
  for (const { centre, radius } of spheres) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], centre[axis] - radius);
      high[axis] = Math.max(high[axis], centre[axis] + radius);
    }
  }
  return { low, high };
}
