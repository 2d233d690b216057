// Draws the particles and wide lines that _effects.py recorded, in one call each.

import { add, cross, dot, length, pointBy, scaled, subtract, unit, vectorAt } from "./maths.js";

/** @import { Camera } from "./camera.js" */
/** @import { Gpu } from "./gpu.js" */
/** @import { Hierarchy } from "./hierarchy.js" */
/** @import { Vector } from "./maths.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Textures } from "./textures.js" */

/**
 * @typedef {object} Style
 * @property {number} node
 * @property {number[]} colors
 * @property {number[]} sizes
 * @property {boolean} additive
 * @property {number} [texture]
 * @property {boolean} [local] Whether particles move with their node.
 * @property {boolean} [loop]
 */

/** @typedef {{style: number, launches: number[], clock: number, gravity: Vector}} Particles */
/** @typedef {{style: number, pieces: number[]}} Line */
/** @typedef {{kind: "QUADS" | "RIBBON", style: Style, rows: number[][], depth: number, opaque: boolean}} Batch */

const LAUNCH = 8; // floats: a position, a velocity, a birth and a lifetime
const LAST_SHARE = 1 - 2e-5; // of a life; 32-bit floats must not keep a particle a frame too long

export class EffectPainter {
  #gpu;
  #recording;
  #textures;
  #buffer;
  #arrays;

  /** @param {Gpu} gpu @param {Recording} recording @param {Textures} textures */
  constructor(gpu, recording, textures) {
    const { gl } = gpu;
    this.#gpu = gpu;
    this.#recording = recording;
    this.#textures = textures;
    this.#buffer = gl.createBuffer();
    this.#arrays = { QUADS: gpu.arrayWithCorners(), RIBBON: gl.createVertexArray() };
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffer);
    gpu.feed(1, 4, { divisor: 1 });
    gl.bindVertexArray(this.#arrays.RIBBON);
    gpu.feed(0, 4);
  }

  /** From far to near. @param {number[]} effects @param {Hierarchy} nodes @param {Camera} camera @param {number} mask */
  batches(effects, nodes, camera, mask) {
    const recording = this.#recording,
      batches = [];
    for (const number of effects) {
      const effect = /** @type {Particles | Line} */ (recording.value(number));
      const style = /** @type {Style} */ (recording.value(effect.style));
      if (!nodes.isOnLayers(style.node, mask)) continue;
      if ("pieces" in effect)
        batches.push(
          ribbon(
            effect.pieces.map((piece) => recording.floats(piece)),
            style,
            camera,
          ),
        );
      else batches.push(sprites(recording, effect, style, nodes, camera));
    }
    return batches.filter((batch) => batch.rows.length).sort((a, b) => b.depth - a.depth);
  }

  /** @param {Batch} batch @param {Camera} camera @param {boolean} foggy */
  draw({ kind, style, rows }, camera, foggy) {
    const gpu = this.#gpu,
      { gl } = gpu;
    const features = Object.entries({ TEXTURED: style.texture, ADDITIVE: style.additive, FOGGY: foggy });
    const program = gpu.use("effect", [kind, ...features.filter(([, used]) => used).map(([name]) => name)]);
    program.set({ colors: style.colors });
    gl.uniform1i(program.at("last_color"), style.colors.length / 4 - 1);
    gl.uniform1fv(program.at("sizes"), style.sizes);
    gl.uniform1i(program.at("last_size"), style.sizes.length - 1);
    gl.uniform1f(program.at("pixels_per_unit"), camera.size[1] / (2 * camera.high));
    if (style.texture) this.#textures.bind({ image: style.texture });
    const floats = new Float32Array(4 * rows.length);
    rows.forEach((row, i) => floats.set(row, 4 * i));
    gpu.upload(this.#buffer, floats);
    gpu.blend(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.bindVertexArray(this.#arrays[kind]);
    if (kind === "QUADS") gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, rows.length);
    else gl.drawArrays(gl.TRIANGLE_STRIP, 0, rows.length);
    gpu.blend();
  }
}

/** Each particle is flown from its launch.
 * @type {(recording: Recording, particles: Particles, style: Style, nodes: Hierarchy, camera: Camera) => Batch} */
function sprites(recording, { launches: [array, first, end], clock, gravity }, style, nodes, camera) {
  const launches = recording.floats(array),
    { matrix } = nodes.world(style.node),
    alive = [];
  let nearest = Infinity,
    furthest = -Infinity;
  for (let row = LAUNCH * first; row < LAUNCH * end; row += LAUNCH) {
    const age = Math.max(clock - launches[row + 6], 0),
      share = age / launches[row + 7];
    if (share > LAST_SHARE) continue;
    const own = add(add(vectorAt(launches, row), vectorAt(launches, row + 3), age), gravity, (age * age) / 2);
    const place = style.local ? pointBy(matrix, own) : own,
      depth = camera.toLocal(place)[2];
    alive.push({ row: [place[0], place[1], place[2], share], depth });
    nearest = Math.min(nearest, depth);
    furthest = Math.max(furthest, depth);
  }
  if (!style.additive) alive.sort((a, b) => b.depth - a.depth);
  return { kind: "QUADS", style, rows: alive.map(({ row }) => row), depth: (nearest + furthest) / 2, opaque: false };
}

/** A strip that faces the camera, as line_renderer.py makes it. @type {(pieces: Float32Array[], style: Style, camera: Camera) => Batch} */
function ribbon(pieces, style, camera) {
  let whole = 0;
  const paths = pieces.map((floats) => {
    const points = Array.from({ length: floats.length / 3 }, (_, i) => vectorAt(floats, 3 * i));
    return { points, distances: points.map((point, i) => (whole += i && length(subtract(point, points[i - 1])))) };
  });
  const rows = paths.flatMap(({ points, distances }) => {
    const corners = strip(
      points,
      distances.map((distance) => distance / (whole || 1)),
      style,
      camera,
    );
    return [corners[0], ...corners, corners[corners.length - 1]]; // pieces are joined by triangles that have no area
  });
  const middle = scaled(
    rows.reduce((sum, row) => add(sum, row)),
    1 / rows.length,
  );
  const opaque = !style.additive && style.colors.every((value, i) => i % 4 < 3 || value === 1);
  return { kind: "RIBBON", style, rows, depth: camera.toLocal(middle)[2], opaque };
}

/** @type {(points: Vector[], shares: number[], style: Style, camera: Camera) => number[][]} */
function strip(points, shares, { sizes, loop }, camera) {
  const steps = points.slice(1).map((point, i) => subtract(point, points[i])),
    last = steps.length - 1;
  const corners = points.flatMap((point, i) => {
    const view = camera.lens.orthographic ? camera.forward : subtract(point, camera.lens.position);
    let arriving = unit(cross(steps[i - 1] ?? steps[loop ? last : 0], view));
    let leaving = unit(cross(steps[i] ?? steps[loop ? 0 : last], view));
    // A gentle corner is mitred. A sharp one's mitre would be a spike, so each side keeps its own edge.
    const closeness = 1 + dot(arriving, leaving);
    if (closeness > 0.9) arriving = leaving = scaled(add(arriving, leaving), 1 / closeness);
    const place = shares[i] * (sizes.length - 1),
      before = Math.floor(place);
    const half = (sizes[before] + ((sizes[before + 1] ?? 0) - sizes[before]) * (place - before)) / 2;
    return [arriving, leaving].flatMap((side) => [half, -half].map((reach) => [...add(point, side, reach), shares[i]]));
  });
  return corners.slice(2);
}
