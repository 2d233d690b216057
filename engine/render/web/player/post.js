// Exposure, bloom and tone mapping, as in _post.py: from a view's light to its picture.

import { targetFor } from "./targets.js";

/** @import { Gpu } from "./gpu.js" */
/** @import { Target } from "./targets.js" */

const SMALLEST = 8,
  MOST_LEVELS = 8;

/** Half floats, where the GPU can draw into them. @param {Gpu} gpu */
export const lightFormat = ({ gl, drawsFloats }) => (drawsFloats ? gl.RGBA16F : gl.SRGB8_ALPHA8);

/** It leaves the picture bound, and blending on.
 * @type {(gpu: Gpu, light: Target, grading: {exposure: number, bloom: number, defines: string[]}) => Target} */
export function develop(gpu, light, { exposure, bloom, defines }) {
  const { gl } = gpu,
    picture = targetFor(gpu, "developed", light.size, gl.SRGB8_ALPHA8);
  gl.disable(gl.BLEND);
  if (bloom) {
    const levels = bloomOf(gpu, light, exposure);
    gpu.bindTexture("glow_map", levels[0].texture);
    pass(gpu, light, picture, [...defines, "BLOOM"], exposure, bloom / levels.length);
  } else {
    pass(gpu, light, picture, defines, exposure);
  }
  gl.enable(gl.BLEND);
  return picture;
}

/** Ever smaller pictures of what is bright. The first ends up holding the sum of them all.
 * @type {(gpu: Gpu, light: Target, exposure: number) => Target[]} */
function bloomOf(gpu, light, exposure) {
  const { gl } = gpu;
  /** @type {Target[]} */
  const levels = [];
  let source = light;
  do {
    const smaller = targetFor(
      gpu,
      "bloom",
      source.size.map((side) => Math.ceil(side / 2)),
      lightFormat(gpu),
    );
    pass(gpu, source, smaller, levels.length ? ["SHRINK"] : ["SHRINK", "BRIGHT_ONLY"], exposure);
    levels.push((source = smaller));
  } while (source.size[1] >= 2 * SMALLEST && levels.length < MOST_LEVELS);
  gl.enable(gl.BLEND);
  gpu.blend(gl.ONE, gl.ONE);
  for (let level = levels.length - 1; level > 0; level--)
    pass(gpu, levels[level], levels[level - 1], ["GROW"], exposure);
  gl.disable(gl.BLEND);
  gpu.blend();
  return levels;
}

/** @type {(gpu: Gpu, source: Target, result: Target, defines: string[], exposure: number, bloom?: number) => void} */
function pass(gpu, source, result, defines, exposure, bloom = 0) {
  result.bind();
  gpu.bindTexture("image", source.texture);
  gpu.use("post", defines).set({ grading: [Math.min(exposure, 1e9), Math.min(bloom, 1e9), 0, 0] });
  gpu.drawSquare();
}
