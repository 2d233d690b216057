// Which frame is showing. It is always one that the engine worked out: nothing is blended between two.

import { clamp } from "./maths.js";
import { lastUpTo } from "./table.js";

/** @import { Mark, Recording } from "./recording.js" */

const LONGEST_TICK = 0.25; // seconds; so a page that was hidden goes on from where it was
const JUST_PASSED = 0.4; // while playing, a mark this close behind is skipped, or one could never get past it

export class Playback {
  frame = 0;
  playing = false;
  repeats = true;
  /** The one that the reader jumped to, until they move on. @type {Mark | null} */
  mark = null;
  #time = 0;
  /** @type {number | null} */
  #lastTick = null;
  #times;
  #changed;

  /** @param {Recording} recording @param {() => void} changed */
  constructor({ times, marks }, changed) {
    this.#times = times;
    this.#changed = changed;
    this.duration = times[times.length - 1];
    this.marks = marks;
  }

  get time() {
    return this.#times[this.frame];
  }

  /** Pauses at the nearest frame. @param {number} time */
  seek(time) {
    this.setPlaying(false);
    this.#moveTo(time);
  }

  /** @param {number} frames */
  step(frames) {
    this.seek(this.#times[clamp(this.frame + frames, 0, this.#times.length - 1)]);
  }

  /** With no mark that way, it goes to that end. @param {1 | -1} way */
  jumpToMark(way) {
    const behind = this.time - (this.playing ? JUST_PASSED : 0);
    const ahead = this.marks.filter(({ time }) => (way > 0 ? time > this.time : time < behind));
    const mark = way > 0 ? ahead[0] : ahead.pop();
    if (mark) this.seekMark(mark);
    else this.seek(way > 0 ? this.duration : 0);
  }

  /** @param {Mark} mark */
  seekMark(mark) {
    this.seek(mark.time);
    this.mark = mark;
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    if (playing && this.time === this.duration) this.#moveTo(0);
    this.playing = playing && this.duration > 0;
    this.#lastTick = null;
    this.#changed();
  }

  toggleRepeat() {
    this.repeats = !this.repeats;
    this.#changed();
  }

  /** Before each drawing. @param {number} now In seconds. */
  tick(now) {
    if (!this.playing) return;
    const time = this.#time + clamp(now - (this.#lastTick ?? now), 0, LONGEST_TICK);
    this.#lastTick = now;
    this.playing = time < this.duration || this.repeats;
    this.#moveTo(this.playing ? time % this.duration : this.duration);
  }

  /** @param {number} time */
  #moveTo(time) {
    const times = this.#times;
    this.mark = null;
    this.#time = clamp(time, 0, this.duration);
    const before = lastUpTo(times, this.#time, 0, times.length);
    this.frame = times[before + 1] - this.#time < this.#time - times[before] ? before + 1 : before;
    if (!this.playing) this.#time = this.time;
  }
}
