// Draws what _overlay.py recorded over the world: labels, and the HUD's texts, plates and pictures.

import { rasterize } from "./lettering.js";
import { add, columnOf } from "./maths.js";

/** @import { Gpu } from "./gpu.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Textures } from "./textures.js" */
/** @import { Sight } from "./world.js" */

/** @typedef {{plate: number[]} | {picture: number} | {text: number, anchor: number[]}} Content */
/** @typedef {{box: number[], color: number[]} & Content} HudShape */

const WHITE = [1, 1, 1, 1];

export class Overlay {
  #gpu;
  #recording;
  #textures;
  #size = [1, 1];

  /** @param {Gpu} gpu @param {Recording} recording @param {Textures} textures */
  constructor(gpu, recording, textures) {
    this.#gpu = gpu;
    this.#recording = recording;
    this.#textures = textures;
  }

  /**
   * What follows is drawn in this part of a picture.
   * @param {WebGLFramebuffer | null} framebuffer
   * @param {number[]} rect
   */
  begin(framebuffer, [left, bottom, width, height]) {
    const { gl } = this.#gpu;
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.viewport(left, bottom, width, height);
    gl.enable(gl.BLEND);
    this.#gpu.blend();
    this.#size = [width, height];
  }

  /** Fills it with a view's picture. @param {WebGLTexture | null} texture */
  drawView(texture) {
    this.#gpu.bindTexture("image", texture);
    this.#draw("DECODED", [0, 0, ...this.#size], WHITE);
  }

  /** @param {number[]} labels @param {Sight} sight @param {number} zoom Pixels for each of the author's. */
  drawLabels(labels, sight, zoom) {
    for (const { point, color, text } of this.#inSight(labels, sight)) {
      this.#drawText(text, point, [0.5, 0.5], color, zoom);
    }
  }

  /**
   * The HUD's items that follow nodes, from far to near.
   * @param {number[]} followers
   * @param {Sight} sight
   * @param {number} zoom
   */
  drawFollowers(followers, sight, zoom) {
    for (const { point, shapes } of this.#inSight(followers, sight).sort((a, b) => b.depth - a.depth)) {
      for (const shape of shapes.map((/** @type {number} */ number) => this.#recording.value(number))) {
        this.#drawShape(shape, [point[0] + shape.box[0] * zoom, point[1] + shape.box[1] * zoom], zoom);
      }
    }
  }

  /** Those in view, each with its point and depth. @param {number[]} things @param {Sight} sight */
  #inSight(things, { camera, nodes, mask }) {
    const { near, far } = camera.lens;
    const [width, height] = camera.size;
    return things.flatMap((number) => {
      const thing = this.#recording.value(number);
      if (!nodes.isOnLayers(thing.node, mask)) return [];
      const [x, y, depth] = camera.toScreen(add(columnOf(nodes.world(thing.node).matrix, 3), thing.offset));
      const isNear = Math.abs(x - width / 2) < width && Math.abs(y - height / 2) < height;
      return isNear && near < depth && depth < far ? [{ ...thing, point: [x, y], depth }] : [];
    });
  }

  /**
   * Each cluster keeps to its anchor, and shrinks if it is too wide.
   * @param {number[]} clusters
   * @param {number[]} laidOutFor The author's size.
   * @param {number} usualZoom
   */
  drawHud(clusters, laidOutFor, usualZoom) {
    for (const cluster of clusters.map((number) => this.#recording.value(number))) {
      /** @type {HudShape[]} */
      const shapes = cluster.shapes.map((/** @type {number} */ shape) => this.#recording.value(shape));
      const zoom = Math.min(usualZoom, this.#size[0] / Math.min(this.#widthOf(shapes), laidOutFor[0]));
      for (const shape of shapes) {
        const corner = [0, 1].map(
          (i) => (shape.box[i] - cluster.anchor[i] * laidOutFor[i]) * zoom + cluster.anchor[i] * this.#size[i],
        );
        this.#drawShape(shape, corner, zoom);
      }
    }
  }

  /** With a little room at each side. @param {HudShape[]} shapes */
  #widthOf(shapes) {
    let left = Infinity;
    let right = -Infinity;
    for (const shape of shapes) {
      const width = "text" in shape ? this.#recording.value(shape.text).room[0] : shape.box[2];
      const start = shape.box[0] - ("text" in shape ? shape.anchor[0] * width : 0);
      [left, right] = [Math.min(left, start), Math.max(right, start + width)];
    }
    return 1.05 * (right - left);
  }

  /** @param {HudShape} shape @param {number[]} corner @param {number} zoom */
  #drawShape(shape, corner, zoom) {
    if ("text" in shape) return this.#drawText(shape.text, corner, shape.anchor, shape.color, zoom);
    // On whole pixels, so that edges are sharp.
    const size = corner.map((start, i) => Math.max(Math.round(start + shape.box[2 + i] * zoom) - Math.round(start), 1));
    const rectangle = [...corner.map(Math.round), ...size];
    if ("plate" in shape) {
      const [radius, rim, blur] = shape.plate;
      const plate = [
        Math.min(radius * zoom, Math.min(...size) / 2),
        rim,
        blur > 1 ? Math.max(blur * zoom, 1) : blur,
        0,
      ];
      return this.#draw("ROUNDED", rectangle, shape.color, { plate });
    }
    this.#textures.bind({ image: shape.picture });
    this.#draw(this.#textures.describe(shape.picture).target ? "DECODED" : "PREMULTIPLIED", rectangle, shape.color);
  }

  /**
   * @param {number} text
   * @param {number[]} point
   * @param {number[]} anchor
   * @param {number[]} color
   * @param {number} zoom
   */
  #drawText(text, point, anchor, color, zoom) {
    const gpu = this.#gpu;
    const { gl } = gpu;
    const { texture, size } = gpu.pool.get(`text ${text} ${anchor[0]} ${zoom}`, () => {
      const canvas = rasterize(this.#recording, this.#recording.value(text), {
        align: anchor[0],
        zoom,
        largest: gpu.largest,
      });
      const made = gpu.newTexture(gl.NEAREST);
      gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, canvas);
      gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
      return { texture: made, size: [canvas.width, canvas.height], delete: () => gl.deleteTexture(made) };
    });
    gpu.bindTexture("image", texture);
    this.#draw("TEXTURED", [...point.map((at, i) => roundedToEven(at - anchor[i] * size[i])), ...size], color);
  }

  /** @param {string} kind @param {number[]} rectangle @param {number[]} tint @param {Record<string, number[]>} more */
  #draw(kind, rectangle, tint, more = {}) {
    this.#gpu.use("overlay", [kind]).set({ rectangle, tint, picture: [...this.#size, 0, 0], ...more });
    this.#gpu.drawSquare();
  }
}

/** As Python rounds, so that a centred text lands on the pixel that it has in the window. @param {number} value */
function roundedToEven(value) {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
