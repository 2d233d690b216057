// Orbiting by mouse and by touch.

import { clamp } from "./maths.js";

/** @import { Orbit } from "./orbit.js" */

const DEGREES_A_SIDE = 200; // for a drag across the picture's shorter side
const WHEEL_PIXELS = [1, 33, 400]; // for each `deltaMode`: pixels, lines and pages

/** The middle of some fingers, and how far apart the first two are. @param {Map<number, number[]>} pointers */
function gripOf(pointers) {
  const [[ax, ay], [bx, by] = [ax, ay]] = pointers.values();
  return { x: (ax + bx) / 2, y: (ay + by) / 2, gap: Math.hypot(ax - bx, ay - by) };
}

/** @param {HTMLCanvasElement} canvas @param {Orbit} orbit */
export function listenToPointers(canvas, orbit) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();

  // Inside another page, the reader can scroll past it until they have clicked or tapped it.
  const scrollsPast = () => window.parent !== window && !document.hasFocus();
  const allowScrolling = () => canvas.classList.toggle("scrolls-past", scrollsPast());
  window.addEventListener("focus", allowScrolling);
  window.addEventListener("blur", allowScrolling);
  allowScrolling();

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = gripOf(pointers),
      after = gripOf(pointers.set(event.pointerId, [event.clientX, event.clientY]));
    const side = Math.min(canvas.clientWidth, canvas.clientHeight);
    const across = (after.x - before.x) / side,
      down = (after.y - before.y) / side;
    if (before.gap && after.gap) orbit.zoom(before.gap / after.gap);
    if (!across && !down) return;
    if (pointers.size > 1 || event.buttons > 1 || event.shiftKey) orbit.pan(across, -down);
    else orbit.turn(across * DEGREES_A_SIDE, down * DEGREES_A_SIDE);
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
    canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener(
    "wheel",
    (event) => {
      if (scrollsPast() && !event.ctrlKey) return;
      event.preventDefault();
      // A pinch on a touchpad comes as small steps, with Ctrl.
      const pixels = event.deltaY * WHEEL_PIXELS[event.deltaMode] * (event.ctrlKey ? 5 : 1);
      if (pixels) orbit.zoom(1.13 ** clamp(pixels / 100, -3, 3));
    },
    { passive: false },
  );
}
