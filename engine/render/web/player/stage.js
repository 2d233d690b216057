// The canvas: its size, its context, which may be lost and come back, and the still picture that stands in for it.

import { find, setText } from "./dom.js";
import { Renderer } from "./renderer.js";
import { fitted } from "./screen.js";

/** @import { Moments } from "./moment.js" */
/** @import { Screen } from "./screen.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Reader } from "./renderer.js" */
/** @import { Pictures } from "./textures.js" */

const MOST_PIXELS = 3840 * 2160;
const MOST_DENSITY = 2; // a phone's third pixel costs more than it shows

/** Shows the still picture, and says why. @param {string} why */
export function showStill(why) {
  setText(find("notice", HTMLParagraphElement), why);
  find("still", HTMLDivElement).hidden = false;
}

export class Stage {
  /** @type {Renderer | null} */
  #renderer = null;
  #gl;
  #canvas;
  #recording;
  #pictures;
  #largest;

  /** @param {WebGL2RenderingContext} gl @param {Recording} recording @param {Pictures} pictures @param {() => void} changed */
  constructor(gl, recording, pictures, changed) {
    this.#gl = gl;
    this.#recording = recording;
    this.#pictures = pictures;
    this.#canvas = /** @type {HTMLCanvasElement} */ (gl.canvas);
    this.#largest = gl.getParameter(gl.MAX_RENDERBUFFER_SIZE) ?? 2048;
    this.#canvas.addEventListener("webglcontextlost", () => {
      this.#renderer = null;
      showStill(
        "This is a still picture, because the browser has taken back the graphics card. If it stays, reload the page.",
      );
    });
    this.#canvas.addEventListener("webglcontextrestored", changed);
    new ResizeObserver(changed).observe(this.#canvas);
    // Moving to another monitor changes the density, and not the size.
    const watchDensity = () => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, { once: true });
      changed();
    };
    watchDensity();
  }

  /** Null while there is nothing to draw on, as in a hidden frame. */
  get screen() {
    const { clientWidth: width, clientHeight: height } = this.#canvas,
      { size, minScale } = this.#recording;
    if (!width || !height || this.#gl.isContextLost()) return null;
    const density = Math.min(
      devicePixelRatio,
      MOST_DENSITY,
      Math.sqrt(MOST_PIXELS / (width * height)),
      this.#largest / Math.max(width, height),
    );
    return fitted(
      [width, height].map((side) => Math.max(Math.round(side * density), 1)),
      density,
      size,
      minScale,
    );
  }

  /** @param {Moments} moments @param {number} frame @param {Screen} screen @param {Reader} reader */
  draw(moments, frame, screen, reader) {
    const canvas = this.#canvas,
      [width, height] = screen.size;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    try {
      this.#renderer ??= new Renderer(this.#gl, this.#recording, this.#pictures);
      this.#renderer.draw(moments, frame, screen, reader);
    } catch (error) {
      if (!this.#gl.isContextLost()) throw error;
      return; // the loss is about to be announced
    }
    find("still", HTMLDivElement).hidden = true;
  }
}
