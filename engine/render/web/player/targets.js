// The off-screen images that a frame is drawn into.

/** @import { Gpu } from "./gpu.js" */

const SAMPLES = 4;

export class Target {
  /** Null if it is multisampled. @type {WebGLTexture | null} */
  texture = null;
  /** What was last drawn into it, for those who can then spare drawing it again. */
  holds = "";
  /** @type {WebGLRenderbuffer[]} */
  #storage = [];
  #gl;

  /**
   * @param {Gpu} gpu
   * @param {number[]} size
   * @param {number} format
   * @param {boolean} forWorld Whether it is multisampled, and has depth.
   */
  constructor(gpu, size, format, forWorld) {
    const gl = (this.#gl = gpu.gl),
      [width, height] = size;
    this.size = size;
    this.framebuffer = gl.createFramebuffer();
    this.bind();
    if (forWorld) {
      const offered = gl.getInternalformatParameter(gl.RENDERBUFFER, format, gl.SAMPLES);
      const samples = Math.min(offered?.[0] ?? 0, SAMPLES);
      for (const [attachment, kind] of [
        [gl.COLOR_ATTACHMENT0, format],
        [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24],
      ]) {
        const storage = gl.createRenderbuffer();
        gl.bindRenderbuffer(gl.RENDERBUFFER, storage);
        gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, kind, width, height);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, storage);
        this.#storage.push(storage);
      }
    } else {
      const isDepth = format === gl.DEPTH_COMPONENT24;
      this.texture = gpu.newTexture(gl.LINEAR);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
      if (isDepth) gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
      gl.framebufferTexture2D(
        gl.FRAMEBUFFER,
        isDepth ? gl.DEPTH_ATTACHMENT : gl.COLOR_ATTACHMENT0,
        gl.TEXTURE_2D,
        this.texture,
        0,
      );
    }
    if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) {
      throw new Error(`this GPU cannot draw ${width} by ${height} pixels`);
    }
  }

  bind() {
    this.#gl.bindFramebuffer(this.#gl.FRAMEBUFFER, this.framebuffer);
    this.#gl.viewport(0, 0, this.size[0], this.size[1]);
  }

  /** @param {Target} other */
  resolveInto(other) {
    const gl = this.#gl,
      [width, height] = this.size;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.framebuffer);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, other.framebuffer);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }

  delete() {
    this.#gl.deleteFramebuffer(this.framebuffer);
    this.#gl.deleteTexture(this.texture);
    this.#storage.forEach((storage) => this.#gl.deleteRenderbuffer(storage));
  }
}

/** From the pool. `use` tells apart those that are alike and needed at once.
 * @type {(gpu: Gpu, use: string, size: number[], format: number, forWorld?: boolean) => Target} */
export const targetFor = (gpu, use, size, format, forWorld = false) =>
  gpu.pool.get(`${use} ${size} ${format}`, () => new Target(gpu, size, format, forWorld));
