// The WebGL context, with the engine's shaders and the few objects that every pass uses.

/** @import { Shaders } from "./recording.js" */

// WebGL cannot stop an sRGB texture from encoding what is drawn into it, so a finished picture is decoded on its way in.
const TO_LIGHT = `
#ifdef VERTEX
layout(location = 0) in vec2 corner;
void main() { gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0); }
#else
uniform sampler2D image;
out vec4 result;
void main() {
    vec3 color = texelFetch(image, ivec2(gl_FragCoord.xy), 0).rgb;
    result = vec4(mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), step(0.04045, color)), 1.0);
}
#endif`;

/** Things on the GPU that a frame asks for by name. One that a whole frame does without is deleted. */
export class Pool {
  /** @type {Map<string, {delete(): void}>} */
  #held = new Map();
  /** @type {Set<string>} */
  #inUse = new Set();

  /** @template {{delete(): void}} Thing @param {string} name @param {() => Thing} make @returns {Thing} */
  get(name, make) {
    if (!this.#held.has(name)) this.#held.set(name, make());
    this.#inUse.add(name);
    return /** @type {Thing} */ (this.#held.get(name));
  }

  endFrame() {
    for (const [name, thing] of this.#held) {
      if (this.#inUse.has(name)) continue;
      thing.delete();
      this.#held.delete(name);
    }
    this.#inUse.clear();
  }
}

export class Program {
  /** @type {Map<string, WebGLUniformLocation | null>} */
  #locations = new Map();
  #gl;

  /** @param {WebGL2RenderingContext} gl @param {Shaders} shaders @param {string} name @param {string[]} defines */
  constructor(gl, shaders, name, defines) {
    this.#gl = gl;
    this.id = gl.createProgram();
    const body = name === "to light" ? TO_LIGHT : shaders.bodies[name];
    const stages = Object.entries({ VERTEX: gl.VERTEX_SHADER, FRAGMENT: gl.FRAGMENT_SHADER }).map(([stage, kind]) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, shaders.header + [stage, ...defines].map((each) => `#define ${each}\n`).join("") + body);
      gl.compileShader(shader);
      gl.attachShader(this.id, shader);
      return shader;
    });
    gl.linkProgram(this.id);
    if (!gl.getProgramParameter(this.id, gl.LINK_STATUS)) {
      const logs = [...stages.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(this.id)];
      throw new Error(`the ${name} shader does not build here: ${logs.join(" ").trim()}`);
    }
    gl.useProgram(this.id);
    shaders.samplers.forEach((sampler, unit) => gl.uniform1i(this.at(sampler), unit));
    shaders.blocks.forEach((block, binding) => {
      const index = gl.getUniformBlockIndex(this.id, block);
      if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(this.id, index, binding);
    });
  }

  /** @param {string} uniform */
  at(uniform) {
    if (!this.#locations.has(uniform)) this.#locations.set(uniform, this.#gl.getUniformLocation(this.id, uniform));
    return this.#locations.get(uniform) ?? null;
  }

  /** @param {Record<string, number[]>} uniforms Each is one vec4, or an array of them. */
  set(uniforms) {
    for (const [name, values] of Object.entries(uniforms)) this.#gl.uniform4fv(this.at(name), values);
  }
}

export class Gpu {
  /** @type {Map<string, Program>} */
  #programs = new Map();
  #shaders;
  #blocks;
  #corners;
  #square;

  /** @param {WebGL2RenderingContext} gl @param {Shaders} shaders */
  constructor(gl, shaders) {
    this.gl = gl;
    this.pool = new Pool();
    this.#shaders = shaders;
    this.#blocks = shaders.blocks.map(() => gl.createBuffer());
    this.drawsFloats = Boolean(
      gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float"),
    );
    // Software filters are slow, so there the shader's own is used, as it is in the window.
    const driver = gl.getParameter(
      gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
    );
    this.anisotropy = /swiftshader|llvmpipe/i.test(driver) ? null : gl.getExtension("EXT_texture_filter_anisotropic");
    /** @type {number} */
    this.largest = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), gl.getParameter(gl.MAX_RENDERBUFFER_SIZE));
    this.#corners = gl.createBuffer();
    this.upload(this.#corners, new Float32Array([0, 0, 1, 0, 0, 1, 1, 1]));
    this.#square = this.arrayWithCorners();
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.depthFunc(gl.LEQUAL);
  }

  /** Compiles it on first use. @param {string} name @param {string[]} defines */
  use(name, defines = []) {
    const key = [name, ...defines].join();
    const program = this.#programs.get(key) ?? new Program(this.gl, this.#shaders, name, defines);
    this.#programs.set(key, program);
    this.gl.useProgram(program.id);
    return program;
  }

  /** @param {number} feature @param {boolean} on */
  switch(feature, on) {
    if (on) this.gl.enable(feature);
    else this.gl.disable(feature);
  }

  /** The picture's own alpha is left alone. @param {number} source @param {number} destination */
  blend(source = this.gl.SRC_ALPHA, destination = this.gl.ONE_MINUS_SRC_ALPHA) {
    this.gl.blendFuncSeparate(source, destination, this.gl.ZERO, this.gl.ONE);
  }

  /** It is left bound. @param {WebGLBuffer} buffer @param {Float32Array} floats */
  upload(buffer, floats) {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, floats, this.gl.DYNAMIC_DRAW);
  }

  /** @param {string} name @param {Float32Array} floats */
  fillBlock(name, floats) {
    const { gl } = this,
      binding = this.#shaders.blocks.indexOf(name);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, this.#blocks[binding]);
    gl.bufferData(gl.UNIFORM_BUFFER, floats, gl.DYNAMIC_DRAW);
  }

  /** @param {string} sampler @param {WebGLTexture | null} texture @param {number} target */
  bindTexture(sampler, texture, target = this.gl.TEXTURE_2D) {
    const { samplers } = this.#shaders;
    this.gl.activeTexture(this.gl.TEXTURE0 + (sampler === "scratch" ? samplers.length : samplers.indexOf(sampler)));
    this.gl.bindTexture(target, texture);
  }

  /** A clamped one with no mipmaps. It is left bound where it displaces nothing that is being drawn with.
   * @param {number} filter @param {number} target */
  newTexture(filter, target = this.gl.TEXTURE_2D) {
    const { gl } = this,
      texture = gl.createTexture();
    this.bindTexture("scratch", texture, target);
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, name, filter);
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(target, name, gl.CLAMP_TO_EDGE);
    return texture;
  }

  /** Feeds an attribute from the buffer that is bound. Offsets and strides count floats.
   * @param {number} location @param {number} size @param {{stride?: number, offset?: number, divisor?: number}} layout */
  feed(location, size, { stride = 0, offset = 0, divisor = 0 } = {}) {
    this.gl.enableVertexAttribArray(location);
    this.gl.vertexAttribPointer(location, size, this.gl.FLOAT, false, 4 * stride, 4 * offset);
    this.gl.vertexAttribDivisor(location, divisor);
  }

  /** A vertex array whose first attribute is the unit square's corners. It is left bound. */
  arrayWithCorners() {
    const array = this.gl.createVertexArray();
    this.gl.bindVertexArray(array);
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, this.#corners);
    this.feed(0, 2);
    return array;
  }

  drawSquare() {
    this.gl.bindVertexArray(this.#square);
    this.gl.drawArrays(this.gl.TRIANGLE_STRIP, 0, 4);
  }
}
