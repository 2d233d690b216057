// Draws a text with the browser's fonts, in the room that it took in the window.

import { clamp } from "./maths.js";

/** @import { Recording } from "./recording.js" */

/**
 * @typedef {object} Lettering Its lengths are in the author's pixels.
 * @property {string[]} lines
 * @property {number} size
 * @property {number[]} room
 * @property {number} baseline Of the first line, from the top.
 * @property {number} pitch From one line to the next.
 * @property {number} edge The width of the dark outline, for which there is room even if it has none.
 * @property {boolean} edged
 * @property {number} font
 */

const USUAL = '"DejaVu Sans", Verdana, "Segoe UI", Helvetica, sans-serif';
const NARROWEST = 0.8,
  WIDEST = 1.04; // how far letters are squeezed or stretched, to fit

/** Those that came as files. If the browser refuses one, the usual font stands in. @param {Recording} recording */
export async function loadFonts(recording) {
  const loading = recording.assets.fonts.map(async (font) => {
    document.fonts.add(await new FontFace(`font${font}`, recording.buffer(recording.value(font).file)).load());
  });
  await Promise.allSettled(loading);
}

/** @type {(recording: Recording, font: number, size: number) => string} */
export function cssFont(recording, font, size) {
  if (!font) return `${size}px ${USUAL}`;
  const { family = `font${font}`, style = "" } = recording.value(font);
  const manner = `${/italic|oblique/i.test(style) ? "italic" : ""} ${/bold/i.test(style) ? "bold" : ""}`;
  return `${manner} ${size}px ${JSON.stringify(family)}, ${USUAL}`;
}

/**
 * White letters, on a canvas of their own.
 * @param {Recording} recording
 * @param {Lettering} lettering
 * @param {{align: number, zoom: number, largest: number}} how `align` is 0 for the left, up to 1 for the right.
 */
export function rasterize(
  recording,
  { lines, size, room, baseline, pitch, edge, edged, font },
  { align, zoom, largest },
) {
  const canvas = document.createElement("canvas");
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  pen.font = cssFont(recording, font, size * zoom);
  const widths = lines.map((line) => pen.measureText(line).width),
    widest = Math.max(...widths, 1);
  const margins = (2 * edge + 1) * zoom,
    stretch = clamp((room[0] * zoom - margins) / widest, NARROWEST, WIDEST);
  canvas.width = clamp(Math.round(widest * stretch + margins), 1, largest);
  canvas.height = clamp(Math.round(room[1] * zoom), 1, largest);

  pen.font = cssFont(recording, font, size * zoom); // a resized canvas forgets it
  pen.setTransform(stretch, 0, 0, 1, edge * zoom, 0);
  Object.assign(pen, {
    fillStyle: "white",
    strokeStyle: "rgb(10 12 20 / 86%)",
    lineWidth: 2 * edge * zoom,
    lineJoin: "round",
  });
  lines.forEach((line, i) => {
    const x = (widest - widths[i]) * align,
      y = Math.round((baseline + i * pitch) * zoom);
    if (edged) pen.strokeText(line, x, y);
    pen.fillText(line, x, y);
  });
  return canvas;
}
