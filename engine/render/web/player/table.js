// Plays back what _table.py recorded: for each cell, the frames at which it changed, and what to.

/** @import { Recording } from "./recording.js" */

/** The last place, from `first` up to `end`, whose number is not above `limit`; or `first - 1`.
 * @type {(sorted: ArrayLike<number>, limit: number, first: number, end: number) => number} */
export function lastUpTo(sorted, limit, first, end) {
  while (first < end) {
    const middle = (first + end) >>> 1;
    if (sorted[middle] <= limit) first = middle + 1;
    else end = middle;
  }
  return first - 1;
}

/** @param {Uint32Array} differences */
function summed(differences) {
  const sums = differences.slice();
  for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  return sums;
}

export class Table {
  /** @type {{cell: number, first: number, end: number}[]} */
  #changing = [];
  #frames;
  #keys;
  #words;

  /** @param {Recording} recording @param {string} name */
  constructor(recording, name) {
    const stored = recording.tables[name],
      counts = recording.words(stored.counts);
    this.#frames = summed(recording.words(stored.frames));
    this.#keys = summed(recording.words(stored.words));
    this.#words = new Uint32Array(counts.length);
    this.width = stored.width;
    this.rows = counts.length / stored.width;
    /** Every cell, at the frame last sought. */
    this.cells = new Float32Array(this.#words.buffer);
    for (let cell = 0, first = 0; cell < counts.length; first += counts[cell++]) {
      if (counts[cell] === 1 && this.#frames[first] === 0) this.#words[cell] = this.#keys[first];
      else if (counts[cell]) this.#changing.push({ cell, first, end: first + counts[cell] });
    }
  }

  get isStill() {
    return this.#changing.length === 0;
  }

  /** @param {number} frame */
  seek(frame) {
    for (const { cell, first, end } of this.#changing) {
      const key = lastUpTo(this.#frames, frame, first, end);
      this.#words[cell] = key < first ? 0 : this.#keys[key];
    }
  }
}
