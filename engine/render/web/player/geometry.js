// A mesh's vertices on the GPU, with its morph targets added.

import { cross, subtract, unit, vectorAt } from "./maths.js";

/** @import { Gpu } from "./gpu.js" */
/** @import { Recording } from "./recording.js" */

/**
 * @typedef {object} Shape A mesh as it stood. Each number is an array's.
 * @property {"triangles" | "lines" | "points"} topology
 * @property {number} indices
 * @property {number} vertices
 * @property {number} normals 0 if they are those of its faces.
 * @property {number} uvs
 * @property {number} colors
 * @property {number} tangents
 * @property {number[]} skinning Joints and then weights, four at a time.
 * @property {{vertices: number, normals: number, reach: number}[]} targets
 * @property {number[]} sphere
 */

// The locations in mesh_vertex.glsl.
const POSITION = 0,
  NORMAL = 1,
  UV = 2,
  COLOR = 3,
  SKINNING = 4,
  TANGENT = 13;

export class Geometry {
  /** @type {WebGLBuffer[]} */
  #buffers = [];
  #gl;

  /** @param {Gpu} gpu @param {Recording} recording @param {Shape} shape @param {number[]} morphWeights */
  constructor(gpu, recording, shape, morphWeights) {
    const gl = (this.#gl = gpu.gl),
      indices = recording.words(shape.indices);
    this.mode = { triangles: gl.TRIANGLES, lines: gl.LINES, points: gl.POINTS }[shape.topology];
    this.count = indices.length;
    this.array = gl.createVertexArray();
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#newBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);

    /** @type {(location: number, size: number, floats: Float32Array) => void} */
    const feed = (location, size, floats) => {
      if (!floats.length) return;
      gl.bindBuffer(gl.ARRAY_BUFFER, this.#newBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, floats, gl.STATIC_DRAW);
      gpu.feed(location, size);
    };
    const { vertices, normals } = morphed(recording, shape, morphWeights);
    feed(POSITION, 3, vertices);
    feed(NORMAL, 3, normals);
    feed(UV, 2, recording.floats(shape.uvs));
    feed(COLOR, 4, recording.floats(shape.colors));
    feed(TANGENT, 4, recording.floats(shape.tangents));
    shape.skinning.forEach((array, i) => feed(SKINNING + i, 4, recording.floats(array)));
  }

  #newBuffer() {
    const buffer = this.#gl.createBuffer();
    this.#buffers.push(buffer);
    return buffer;
  }

  delete() {
    this.#gl.deleteVertexArray(this.array);
    this.#buffers.forEach((buffer) => this.#gl.deleteBuffer(buffer));
  }
}

/** @param {Recording} recording @param {Shape} shape @param {number[]} weights */
function morphed(recording, shape, weights) {
  /** @type {(base: Float32Array, part: "vertices" | "normals") => Float32Array} */
  const withTargets = (base, part) =>
    shape.targets.reduce((sum, target, i) => {
      if (!weights[i] || !target[part]) return sum;
      const offsets = recording.floats(target[part]);
      return sum.map((value, j) => value + weights[i] * offsets[j]);
    }, base);

  const rest = recording.floats(shape.vertices),
    vertices = withTargets(rest, "vertices");
  if (shape.normals) return { vertices, normals: withTargets(recording.floats(shape.normals), "normals") };
  const corners = shape.topology === "triangles" ? recording.words(shape.indices) : [];
  const targetsTurnNormals = shape.targets.some((target, i) => weights[i] && target.normals);
  return { vertices, normals: withTargets(faceNormals(targetsTurnNormals ? rest : vertices, corners), "normals") };
}

/** Each vertex's, averaged from its triangles by their areas. @param {Float32Array} vertices @param {ArrayLike<number>} corners */
function faceNormals(vertices, corners) {
  const sums = new Float64Array(vertices.length),
    normals = new Float32Array(vertices.length);
  for (let i = 0; i < corners.length; i += 3) {
    const starts = [3 * corners[i], 3 * corners[i + 1], 3 * corners[i + 2]];
    const [a, b, c] = starts.map((start) => vectorAt(vertices, start)),
      normal = cross(subtract(b, a), subtract(c, a));
    for (const start of starts) for (let axis = 0; axis < 3; axis++) sums[start + axis] += normal[axis];
  }
  for (let start = 0; start < sums.length; start += 3) normals.set(unit(vectorAt(sums, start)), start);
  return normals;
}
