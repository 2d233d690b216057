// How the picture that the author laid out is fitted to a screen of another size and shape.

/**
 * @typedef {object} Screen
 * @property {number[]} size In its own pixels.
 * @property {number[]} laidOutFor The author's size.
 * @property {number} widening How much more height is in view than the author had, so that no width is lost.
 * @property {number} scale That of lines: 1 in a picture 720 high.
 * @property {number} labelZoom Pixels for each of the author's.
 * @property {number} hudZoom
 * @property {number} density Its pixels for each CSS pixel.
 */

const LEAST_SCALE = 0.6; // as in the window, where things stop shrinking so as to stay legible
const CRAMPED = [540, 300]; // CSS pixels; a screen narrower or lower than this has no room for them at that size

/**
 * @param {number[]} size
 * @param {number} density Its pixels for each CSS pixel.
 * @param {number[]} laidOutFor
 * @param {number} leastHudScale
 * @returns {Screen}
 */
export function fitted(size, density, laidOutFor, leastHudScale) {
  const widening = Math.max(laidOutFor[0] / laidOutFor[1] / (size[0] / size[1]), 1);
  const room = Math.min(...size.map((side, i) => side / density / Math.min(CRAMPED[i], laidOutFor[i])), 1);
  /** @type {(least: number) => number} */
  const scaleFor = (least) => Math.max(size[1] / widening / 720, least * room * density);
  /** @type {(least: number) => number} */
  const zoomFor = (least) => scaleFor(least) / Math.max(laidOutFor[1] / 720, least);
  return {
    size,
    density,
    laidOutFor,
    widening,
    scale: scaleFor(LEAST_SCALE),
    labelZoom: zoomFor(LEAST_SCALE),
    hudZoom: zoomFor(leastHudScale),
  };
}

/** The scale of lines and labels in a window of this size. @param {number[]} size */
export function scaleOf(size) {
  return Math.max(size[1] / 720, LEAST_SCALE);
}
