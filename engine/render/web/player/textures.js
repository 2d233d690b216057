// The textures that _images.py stored: decoded once, and uploaded on first use.

/** @import { Gpu } from "./gpu.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Target } from "./targets.js" */

/** @typedef {{file: number} | {pixels: number, size: number[]} | {light: number, size: number[]}} Image */

/**
 * @typedef {object} Description
 * @property {Image[]} images One picture, a cube's six faces, or one for each level of detail.
 * @property {boolean} srgb
 * @property {boolean} smooth
 * @property {("repeat" | "clamp" | "mirror")[]} wrap
 * @property {number} minify
 * @property {boolean} [cube]
 * @property {{size: number[]}} [target] For one that a camera draws into.
 */

/** @typedef {Map<string, ImageBitmap>} Pictures */

/** @type {(file: number, cube?: boolean) => string} */
const pictureName = (file, cube) => (cube ? `face ${file}` : `${file}`);

/** They outlast a lost context. Any that is past this GPU's limit is shrunk to fit.
 * @type {(recording: Recording, gl: WebGL2RenderingContext) => Promise<Pictures>} */
export async function decodePictures(recording, gl) {
  /** @type {Pictures} */
  const pictures = new Map();
  for (const number of recording.assets.textures) {
    const { images, cube } = /** @type {Description} */ (recording.value(number));
    const largest = gl.getParameter(cube ? gl.MAX_CUBE_MAP_TEXTURE_SIZE : gl.MAX_TEXTURE_SIZE) ?? Infinity;
    for (const image of images) {
      if (!("file" in image) || pictures.has(pictureName(image.file, cube))) continue;
      const file = new Blob([recording.buffer(image.file)]);
      /** A cube's faces have their top rows first. @type {ImageBitmapOptions} */
      const options = {
        premultiplyAlpha: "none",
        colorSpaceConversion: "none",
        ...(!cube && { imageOrientation: "flipY" }),
      };
      let picture = await createImageBitmap(file, options);
      if (Math.max(picture.width, picture.height) > largest) {
        const [resizeWidth, resizeHeight] = [picture.width, picture.height].map((side) => Math.min(side, largest));
        picture.close();
        picture = await createImageBitmap(file, { ...options, resizeWidth, resizeHeight, resizeQuality: "high" });
      }
      pictures.set(pictureName(image.file, cube), picture);
    }
  }
  return pictures;
}

export class Textures {
  /** @type {Map<number, WebGLTexture>} */
  #uploaded = new Map();
  #gpu;
  #recording;
  #pictures;
  #framebuffer;

  /** @param {Gpu} gpu @param {Recording} recording @param {Pictures} pictures */
  constructor(gpu, recording, pictures) {
    this.#gpu = gpu;
    this.#recording = recording;
    this.#pictures = pictures;
    this.#framebuffer = gpu.gl.createFramebuffer();
  }

  /** @param {number} number @returns {Description} */
  describe(number) {
    return this.#recording.value(number);
  }

  /** @param {Record<string, number>} textures By the samplers that are to read them. */
  bind(textures) {
    const { gl } = this.#gpu;
    for (const [sampler, number] of Object.entries(textures)) {
      this.#gpu.bindTexture(
        sampler,
        this.#texture(number),
        this.describe(number).cube ? gl.TEXTURE_CUBE_MAP : gl.TEXTURE_2D,
      );
    }
  }

  /** That of a texture that a camera draws into. @param {number} number */
  sizeOfTarget(number) {
    return (this.describe(number).target?.size ?? []).map((side) => Math.min(side, this.#gpu.largest));
  }

  /** Copies a finished picture into such a texture. @param {number} number @param {Target} picture */
  take(number, picture) {
    const gpu = this.#gpu,
      { gl } = gpu,
      texture = this.#texture(number);
    picture.bind();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.disable(gl.BLEND);
    gpu.bindTexture("image", picture.texture);
    gpu.use("to light");
    gpu.drawSquare();
    gpu.bindTexture("scratch", texture);
    gl.generateMipmap(gl.TEXTURE_2D);
  }

  /** To how it was before any camera drew into it. @param {number} number */
  reset(number) {
    this.#gpu.gl.deleteTexture(this.#uploaded.get(number) ?? null);
    this.#uploaded.delete(number);
  }

  /** @param {number} number */
  #texture(number) {
    const texture = this.#uploaded.get(number) ?? this.#upload(this.describe(number));
    this.#uploaded.set(number, texture);
    return texture;
  }

  /** @param {Description} description */
  #upload(description) {
    const { images, cube, smooth, wrap } = description,
      { gl, anisotropy, drawsFloats } = this.#gpu;
    const target = cube ? gl.TEXTURE_CUBE_MAP : gl.TEXTURE_2D;
    const texture = this.#gpu.newTexture(smooth ? gl.LINEAR : gl.NEAREST, target);
    images.forEach((image, i) =>
      this.#fill(cube ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + i : target, cube ? 0 : i, image, description),
    );
    let { minify } = description;
    if (!cube && images.length > 1) {
      gl.texParameteri(target, gl.TEXTURE_MAX_LEVEL, images.length - 1);
    } else if ("light" in images[0] && !drawsFloats) {
      minify = gl.LINEAR; // making mipmaps counts as drawing
    } else if (minify !== gl.LINEAR && minify !== gl.NEAREST) {
      gl.generateMipmap(target);
      if (smooth && anisotropy) {
        const most = gl.getParameter(anisotropy.MAX_TEXTURE_MAX_ANISOTROPY_EXT);
        gl.texParameterf(target, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, Math.min(most, 16));
      }
    }
    const wraps = { repeat: gl.REPEAT, clamp: gl.CLAMP_TO_EDGE, mirror: gl.MIRRORED_REPEAT };
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, minify);
    gl.texParameteri(target, gl.TEXTURE_WRAP_S, wraps[wrap[0]]);
    gl.texParameteri(target, gl.TEXTURE_WRAP_T, wraps[wrap[1]]);
    return texture;
  }

  /** @param {number} target @param {number} level @param {Image} image @param {Description} description */
  #fill(target, level, image, { srgb, cube }) {
    const { gl, largest } = this.#gpu,
      format = srgb ? gl.SRGB8_ALPHA8 : gl.RGBA8;
    if ("file" in image) {
      const picture = /** @type {ImageBitmap} */ (this.#pictures.get(pictureName(image.file, cube)));
      gl.texImage2D(target, level, format, gl.RGBA, gl.UNSIGNED_BYTE, picture);
    } else if ("pixels" in image) {
      const pixels = new Uint8Array(this.#recording.buffer(image.pixels));
      gl.texImage2D(target, level, format, image.size[0], image.size[1], 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    } else {
      const { width, height, halves } = withAlpha(
        new Uint16Array(this.#recording.buffer(image.light)),
        image.size,
        largest,
      );
      gl.texImage2D(target, level, gl.RGBA16F, width, height, 0, gl.RGBA, gl.HALF_FLOAT, halves);
    }
  }
}

/** Half floats in fours, from threes. Past the GPU's limit, pixels are skipped.
 * @param {Uint16Array} light @param {number[]} size @param {number} largest */
function withAlpha(light, size, largest) {
  const step = Math.ceil(Math.max(...size) / largest),
    [width, height] = size.map((side) => Math.ceil(side / step));
  const halfFloatOne = 0x3c00,
    halves = new Uint16Array(4 * width * height).fill(halfFloatOne);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let i = 0; i < 3; i++) halves[4 * (y * width + x) + i] = light[3 * step * (y * size[0] + x) + i];
    }
  }
  return { width, height, halves };
}
