// Draws meshes, many to a call, with the shader that each material chose.

import { Geometry } from "./geometry.js";

/** @import { Gpu, Program } from "./gpu.js" */
/** @import { Instance, Shader } from "./instances.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Textures } from "./textures.js" */

// As in mesh_vertex.glsl.
const ROW = 20,
  FIRST_ROW_ATTRIBUTE = 8,
  BONES_A_ROW = 256;

export class MeshPainter {
  #gpu;
  #recording;
  #textures;
  #rows;
  #bones;

  /** @param {Gpu} gpu @param {Recording} recording @param {Textures} textures */
  constructor(gpu, recording, textures) {
    this.#gpu = gpu;
    this.#recording = recording;
    this.#textures = textures;
    this.#rows = gpu.gl.createBuffer();
    this.#bones = gpu.newTexture(gpu.gl.NEAREST);
  }

  /** In the order given. @param {Instance[]} instances @param {string[]} lighting @param {number} scale That of points. */
  draw(instances, lighting, scale) {
    const gpu = this.#gpu,
      { gl } = gpu;
    for (const run of this.#runs(instances)) {
      const { look } = run[0],
        program = this.#use(look.seen, lighting);
      gl.uniform1f(program.at("point_size"), 3 * scale);
      gpu.blend(gl.SRC_ALPHA, look.additive ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA);
      this.#drawRun(program, run);
    }
    gpu.blend();
    gl.disable(gl.CULL_FACE);
  }

  /** @param {Instance[]} instances @param {Float32List} matrix From the world to a light's clip space, row by row. */
  drawDepth(instances, matrix) {
    for (const run of this.#runs(instances)) {
      const program = this.#use(run[0].look.depth, []);
      this.#gpu.gl.uniformMatrix4fv(program.at("light_matrix"), true, matrix);
      this.#drawRun(program, run);
    }
  }

  /** Stretches that one call can draw, with bones that fit in one texture. @param {Instance[]} instances */
  *#runs(instances) {
    for (let first = 0, end = 1; first < instances.length; first = end++) {
      const { call, bones } = instances[first],
        most = (BONES_A_ROW * this.#gpu.largest) / bones.length;
      while (instances[end]?.call === call && end - first + 1 <= most) end++;
      yield instances.slice(first, end);
    }
  }

  /** @param {Shader} shader @param {string[]} lighting */
  #use({ defines, textures, uniforms }, lighting) {
    const own = this.#gpu.anisotropy ? defines.filter((define) => define !== "OWN_FILTER") : defines;
    const program = this.#gpu.use("mesh", [...lighting, ...own]);
    this.#textures.bind(textures);
    program.set(uniforms);
    return program;
  }

  /** @param {Program} program @param {Instance[]} run */
  #drawRun(program, run) {
    const gpu = this.#gpu,
      { gl } = gpu,
      recording = this.#recording;
    const { shape, morphWeights, look, mirrored, bones } = run[0];
    const geometry = gpu.pool.get(
      `shape ${shape} ${morphWeights}`,
      () => new Geometry(gpu, recording, recording.value(shape), recording.value(morphWeights) ?? []),
    );
    if (!geometry.count) return;
    if (bones.length) {
      this.#uploadBones(run.flatMap((instance) => instance.bones));
      gl.uniform1i(program.at("bone_count"), bones.length);
    }
    const rows = new Float32Array(ROW * run.length);
    run.forEach(({ matrix, paint }, i) => {
      rows.set(matrix, ROW * i);
      rows.set(paint, ROW * i + matrix.length);
    });
    gl.bindVertexArray(geometry.array);
    gpu.upload(this.#rows, rows);
    for (let i = 0; i < ROW / 4; i++)
      gpu.feed(FIRST_ROW_ATTRIBUTE + i, 4, { stride: ROW, offset: 4 * i, divisor: look.repeats });
    gpu.switch(gl.CULL_FACE, !look.twoSided);
    gl.frontFace(mirrored ? gl.CCW : gl.CW);
    gl.drawElementsInstanced(geometry.mode, geometry.count, gl.UNSIGNED_INT, 0, run.length * look.repeats);
  }

  /** @param {number[][]} bones */
  #uploadBones(bones) {
    const { gl } = this.#gpu,
      across = Math.min(bones.length, BONES_A_ROW),
      rows = Math.ceil(bones.length / BONES_A_ROW);
    const texels = new Float32Array(12 * across * rows);
    bones.forEach((bone, i) => texels.set(bone, 12 * i));
    this.#gpu.bindTexture("bones", this.#bones);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 3 * across, rows, 0, gl.RGBA, gl.FLOAT, texels);
  }
}
