// Draws lines whose width is in pixels: the debug lines and trails that _strokes.py recorded, and a picked node's axes.

/** @import { Gpu } from "./gpu.js" */
/** @import { Recording } from "./recording.js" */

/** @typedef {{segments: number} | {style: number, path: number[]}} Part */

const SEGMENT = 12; // floats, as line.glsl takes them: a start and a width, an end and a gap, a colour
const WIDTH = 3,
  END = 4,
  COLOR = 8,
  ALPHA = 11;

/** @type {(recording: Recording, part: Part) => Float32Array} */
export function segmentsOf(recording, part) {
  if ("segments" in part) return recording.floats(part.segments);
  const { color, width, fade } = recording.value(part.style),
    [array, first, end] = part.path;
  const points = recording.floats(array).subarray(3 * first, 3 * end),
    count = end - first - 1;
  const segments = new Float32Array(SEGMENT * count);
  for (let i = 0, row = 0; i < count; i++, row += SEGMENT) {
    for (let axis = 0; axis < 3; axis++) {
      segments[row + axis] = points[3 * i + axis];
      segments[row + END + axis] = points[3 * i + 3 + axis];
    }
    segments[row + WIDTH] = width;
    segments.set(color, row + COLOR);
    if (fade) segments[row + ALPHA] *= (i + 1) / count;
  }
  return segments;
}

export class StrokePainter {
  #gpu;
  #array;
  #buffer;

  /** @param {Gpu} gpu */
  constructor(gpu) {
    this.#gpu = gpu;
    this.#array = gpu.arrayWithCorners();
    this.#buffer = gpu.gl.createBuffer();
    gpu.gl.bindBuffer(gpu.gl.ARRAY_BUFFER, this.#buffer);
    for (let i = 0; i < SEGMENT / 4; i++) gpu.feed(1 + i, 4, { stride: SEGMENT, offset: 4 * i, divisor: 1 });
  }

  /** @param {ArrayLike<number>[]} parts Each is one or more segments. @param {number} scale */
  draw(parts, scale) {
    const gpu = this.#gpu,
      { gl } = gpu,
      segments = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
    if (!segments.length) return;
    let filled = 0;
    for (const part of parts) {
      segments.set(part, filled);
      filled += part.length;
    }
    for (let i = WIDTH; i < segments.length; i += SEGMENT) segments[i] = Math.max(segments[i] * scale, 1);
    gpu.use("line");
    gpu.upload(this.#buffer, segments);
    gl.bindVertexArray(this.#array);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, segments.length / SEGMENT);
  }
}
