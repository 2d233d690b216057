// All that the scene held in one frame.

import { Hierarchy } from "./hierarchy.js";
import { Table } from "./table.js";

/** @import { Recording } from "./recording.js" */

/**
 * @typedef {object} View
 * @property {number} node Its camera's.
 * @property {boolean} orthographic
 * @property {number} opening The field of view, or else half the height that is seen.
 * @property {number} near
 * @property {number} far
 * @property {number} focus How far ahead the camera last looked, or 0.
 * @property {number[]} rect In fractions, from the bottom left.
 * @property {number} mask
 * @property {boolean} main
 * @property {number} target A texture, or 0 for the screen.
 * @property {number} hud
 * @property {number} followers
 */

/**
 * @typedef {object} Lights
 * @property {string[]} defines
 * @property {number} surroundings The end of the `Frame` block.
 * @property {{node: number, distance: number | null} | null} sun The one that casts shadows.
 * @property {number[]} lampTiles
 * @property {{exposure: number, bloom: number, defines: string[]} | null} grading
 * @property {{color: number[]} | {defines: string[], textures: Record<string, number>}} background
 * @property {Record<string, number>} reflections
 */

/**
 * @typedef {object} Moment It holds until another is asked for.
 * @property {number} frame
 * @property {Hierarchy} nodes
 * @property {Table} renderers
 * @property {Float32Array} lamps The `Lamps` block.
 * @property {View[]} views
 * @property {Lights} lights
 * @property {number[]} effects
 * @property {import("./strokes.js").Part[]} strokes
 * @property {number[]} labels
 * @property {number[]} hud
 * @property {import("./captions.js").Captions | null} captions
 * @property {[target: number, frame: number][]} stopped Textures that a camera drew into, and when it last did.
 */

export class Moments {
  /** @type {Moment | null} */
  #latest = null;
  #recording;
  #tables;

  /** @param {Recording} recording */
  constructor(recording) {
    this.#recording = recording;
    this.#tables = ["nodes", "renderers", "lamps", "moments"].map((name) => new Table(recording, name));
  }

  /** Whether every frame is like the first. */
  get areAlike() {
    return this.#tables.every((table) => table.isStill);
  }

  /** @param {number} frame */
  at(frame) {
    if (this.#latest?.frame !== frame) this.#latest = this.#read(frame);
    return this.#latest;
  }

  /** @param {number} frame @returns {Moment} */
  #read(frame) {
    this.#tables.forEach((table) => table.seek(frame));
    const [nodes, renderers, lamps, moments] = this.#tables;
    const [views, lights, effects, strokes, labels, hud, captions, stopped] = Array.from(moments.cells, (number) =>
      this.#recording.value(number),
    );
    return {
      frame,
      nodes: new Hierarchy(this.#recording, nodes),
      renderers,
      lamps: lamps.cells,
      views,
      lights,
      effects,
      strokes,
      labels,
      hud,
      captions,
      stopped,
    };
  }
}
