// A timeline's captions, as the page's own text, so that they wrap on any screen and can be read aloud.

import { find, make, setText } from "./dom.js";
import { cssFont } from "./lettering.js";

/** @import { Recording } from "./recording.js" */
/** @import { Screen } from "./screen.js" */

/** @typedef {{showing: [text: number, opacity: number][], lift: number, font: number}} Captions */

const SIZE = 28; // in a picture 720 high, as in captions.py
const LEGIBLE = 15,
  SMALLEST = 8; // CSS pixels
const LOW = 240; // a picture lower than this gives them as little room as it can

/** @type {(recording: Recording, captions: Captions | null, screen: Screen) => void} */
export function showCaptions(recording, captions, screen) {
  const holder = find("captions", HTMLDivElement),
    showing = captions?.showing ?? [];
  while (holder.children.length > showing.length) holder.lastElementChild?.remove();
  if (!captions) return;
  showing.forEach(([text, opacity], i) => {
    const line = /** @type {HTMLElement} */ (holder.children[i] ?? holder.appendChild(make("p")));
    setText(line, recording.value(text).trim());
    line.dir = "auto";
    line.style.opacity = `${opacity}`;
  });
  const scale = screen.scale / screen.density,
    height = screen.size[1] / screen.density;
  const lift = height < LOW ? SMALLEST : Math.min(captions.lift * scale, height / 4);
  holder.style.bottom = `${lift}px`;
  // Letters shrink until all of it fits.
  for (let size = Math.max(Math.round(SIZE * scale), height < LOW ? 12 : LEGIBLE); size >= SMALLEST; size *= 0.85) {
    holder.style.font = cssFont(recording, captions.font, size);
    if (holder.offsetHeight <= height - lift) break;
  }
}
