// The canvas: its size, its context, which may be lost and come back, and the still picture that stands in for it.

import { find, setText } from "./dom.js";
import { Renderer } from "./renderer.js";
import { fitted } from "./screen.js";

/** @import { Moments } from "./moment.js" */
/** @import { Screen } from "./screen.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Reader } from "./renderer.js" */
/** @import { Pictures } from "./textures.js" */

const PATIENCE = 1000; // milliseconds, for a lost context to come back
const TRIES = 3; // for a new one, so that too many pages in sight do not take each other's for ever
const MOST_PIXELS = 3840 * 2160;
const MOST_DENSITY = 2; // a phone's third pixel costs more than it shows

/** Shows the still picture, and says why. @param {string} why */
export function showStill(why) {
  setText(find("notice", HTMLParagraphElement), why);
  find("still", HTMLDivElement).hidden = false;
}

/** On a new canvas, which is not yet in the page. */
export function newContext() {
  const canvas = document.createElement("canvas");
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault()); // which asks for it back
  return canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
}

export class Stage {
  element = find("picture", HTMLDivElement);
  isInSight = true;
  /** It goes up when what was drawn is lost. */
  losses = 0;
  /** @type {Renderer | null} */
  #renderer = null;
  #triesLeft = TRIES;
  #largest = 0;
  #gl;
  #recording;
  #pictures;
  #changed;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Recording} recording
   * @param {Pictures} pictures
   * @param {() => void} changed
   */
  constructor(gl, recording, pictures, changed) {
    this.#recording = recording;
    this.#pictures = pictures;
    this.#changed = changed;
    this.#gl = gl;
    this.#adopt(gl);
    new ResizeObserver(changed).observe(this.element);
    new IntersectionObserver((entries) => {
      this.isInSight = entries[entries.length - 1].isIntersecting;
      this.#triesLeft = TRIES;
      this.#replaceLostContext();
      changed();
    }).observe(this.element);
    find("still", HTMLDivElement).addEventListener("click", () => {
      this.#triesLeft = TRIES;
      this.#replaceLostContext();
    });
    // Moving to another monitor changes the density, and not the size.
    const watchDensity = () => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, { once: true });
      changed();
    };
    watchDensity();
  }

  /** @param {WebGL2RenderingContext} gl */
  #adopt(gl) {
    const lost = () => {
      if (gl !== this.#gl) return;
      this.#renderer = null;
      this.losses++;
      showStill("This is a still picture, because the browser has taken back the graphics card. Click to try again.");
      setTimeout(() => this.#replaceLostContext(), PATIENCE);
    };
    this.#gl = gl;
    this.#renderer = null;
    this.losses++;
    this.#largest = gl.getParameter(gl.MAX_RENDERBUFFER_SIZE) ?? 2048; // the least that WebGL 2 allows
    this.element.replaceChildren(/** @type {HTMLCanvasElement} */ (gl.canvas));
    gl.canvas.addEventListener("webglcontextlost", lost);
    gl.canvas.addEventListener("webglcontextrestored", this.#changed);
    if (gl.isContextLost()) lost();
    this.#changed();
  }

  /** A browser allows only so many contexts, and takes the oldest for good. Those in sight ask for another. */
  #replaceLostContext() {
    if (!this.#gl.isContextLost() || !this.isInSight || this.#triesLeft-- <= 0) return;
    const gl = newContext();
    if (gl) this.#adopt(gl);
  }

  /** Null while there is nothing to draw on, as in a hidden frame. */
  get screen() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const { size, minScale } = this.#recording;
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
    const { canvas } = this.#gl;
    const [width, height] = screen.size;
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
