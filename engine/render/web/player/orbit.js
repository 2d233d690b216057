// The reader's own camera. It starts from the author's, and circles what that was looking at.

import { lensOf } from "./camera.js";
import { add, axesOf, clamp, dot, fromEuler, toEuler } from "./maths.js";
import { steeredView } from "./renderer.js";

/** @import { Lens } from "./camera.js" */
/** @import { Moment } from "./moment.js" */

const MOST_ZOOM = 1e4; // in or out, from where the author was

export class Orbit {
  /** Null while the author's camera is in use. @type {Lens | null} */
  lens = null;
  /** @type {Lens | null} */
  #start = null;
  #zoom = 1;
  #moment;
  #changed;

  /** @param {() => Moment} moment @param {() => void} changed */
  constructor(moment, changed) {
    this.#moment = moment;
    this.#changed = changed;
  }

  /** It stops short of straight up and down. @param {number} yaw In degrees. @param {number} pitch */
  turn(yaw, pitch) {
    this.#change((lens) => {
      const [oldPitch, oldYaw] = toEuler(lens.rotation);
      return { rotation: fromEuler(clamp(((oldPitch + 180) % 360) - 180 + pitch, -89, 89), oldYaw + yaw, 0) };
    });
  }

  /** Slides the scene, by shares of the view's height. @param {number} across @param {number} up */
  pan(across, up) {
    this.#change(({ position, rotation, orthographic, high, focus }) => {
      const [right, upward] = axesOf(rotation),
        height = 2 * high * (orthographic ? 1 : focus);
      return { position: add(add(position, right, -across * height), upward, -up * height) };
    });
  }

  /** The near and far planes give way, so that nothing is clipped by coming closer or backing off.
   * @param {number} factor Above 1 moves away. */
  zoom(factor) {
    this.#change((_, { orthographic, high, focus, near, far }) => {
      const zoom = (this.#zoom = clamp(this.#zoom * factor, 1 / MOST_ZOOM, MOST_ZOOM));
      if (orthographic) return { high: high * zoom };
      return {
        focus: focus * zoom,
        near: near * Math.min(zoom, Math.max(1, zoom / 10)),
        far: far + focus * Math.max(zoom - 1, 0),
      };
    });
  }

  returnToAuthor() {
    this.lens = this.#start = null;
    this.#changed();
  }

  /** The point that is circled stays put, unless the change has a position.
   * @param {(lens: Lens, start: Lens) => Partial<Lens>} change */
  #change(change) {
    if (!this.lens || !this.#start) {
      const moment = this.#moment(),
        view = steeredView(moment);
      if (!view) return;
      const author = lensOf(view, moment.nodes),
        toOrigin = -dot(author.position, axesOf(author.rotation)[2]);
      this.lens = this.#start = { ...author, focus: author.focus || Math.max(toOrigin, 1) };
      this.#zoom = 1;
    }
    const pivot = add(this.lens.position, axesOf(this.lens.rotation)[2], this.lens.focus);
    const changes = change(this.lens, this.#start),
      { rotation, focus } = { ...this.lens, ...changes };
    this.lens = { ...this.lens, position: add(pivot, axesOf(rotation)[2], -focus), ...changes };
    this.#changed();
  }
}
