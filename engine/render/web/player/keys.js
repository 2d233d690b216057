// The keyboard. page.html lists these for the reader.

/** @import { Commands } from "./bar.js" */
/** @import { Orbit } from "./orbit.js" */
/** @import { Playback } from "./playback.js" */

const TURN = 5,
  PAN = 0.04,
  ZOOM = 1.15;

/** By where the keys are, whatever their letters. @type {Record<string, number[] | undefined>} */
const WAYS = { KeyW: [0, 1], KeyA: [-1, 0], KeyS: [0, -1], KeyD: [1, 0] };

/** Whether the control that has the keyboard has its own use for the key. @param {KeyboardEvent} event */
function isTaken({ target, key }) {
  return target instanceof HTMLButtonElement && key === " ";
}

/** @param {Playback} playback @param {Orbit} orbit @param {Commands} commands */
export function listenToKeys(playback, orbit, commands) {
  /** @type {(way: number, far: boolean) => void} */
  const step = (way, far) => (far ? playback.seek(playback.time + way) : playback.step(way));

  /** @type {Record<string, ((shift: boolean) => void) | undefined>} */
  const actions = {
    " ": commands.play,
    arrowleft: (shift) => step(-1, shift),
    arrowright: (shift) => step(1, shift),
    pageup: () => playback.jumpToMark(-1),
    pagedown: () => playback.jumpToMark(1),
    home: () => playback.seek(0),
    end: () => playback.seek(playback.duration),
    "+": () => orbit.zoom(1 / ZOOM),
    "=": () => orbit.zoom(1 / ZOOM),
    "-": () => orbit.zoom(ZOOM),
    r: commands.repeat,
    c: commands.camera,
    h: commands.hierarchy,
    "?": commands.keys,
  };

  window.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey || event.defaultPrevented || isTaken(event)) return;
    // On a keyboard with another alphabet, a letter goes by where it would be.
    const action =
      actions[event.key.toLowerCase()] ??
      (/^[ -~]+$/.test(event.key) ? undefined : actions[event.code.replace("Key", "").toLowerCase()]);
    const way = WAYS[event.code];
    if (action && event.repeat && Object.values(commands).some((command) => command === action)) return; // a switch is not flicked by a held key
    if (action) action(event.shiftKey);
    else if (way && event.shiftKey) orbit.pan(-way[0] * PAN, -way[1] * PAN);
    else if (way) orbit.turn(-way[0] * TURN, way[1] * TURN);
    else return;
    event.preventDefault();
  });
}
