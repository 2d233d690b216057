// Ties the parts together. It draws only when something has changed, so a paused page costs nothing.

import { Bar } from "./bar.js";
import { showCaptions } from "./captions.js";
import { find } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { Moments } from "./moment.js";
import { Orbit } from "./orbit.js";
import { Playback } from "./playback.js";
import { listenToPointers } from "./pointers.js";
import { Readout } from "./readout.js";
import { Stage } from "./stage.js";
import { Tree } from "./tree.js";

/** @import { Moment } from "./moment.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Pictures } from "./textures.js" */

/** Shows or hides what a button controls, and says whether it now shows. @param {string} id The button's. */
function toggle(id) {
  const button = find(id, HTMLButtonElement);
  const part = find(button.getAttribute("aria-controls") ?? "", HTMLElement);
  part.hidden = !part.hidden;
  button.setAttribute("aria-expanded", `${!part.hidden}`);
  return !part.hidden;
}

/** The seconds in an address that ends in `#t=1.5`, or null. */
function timeInAddress() {
  const time = parseFloat(new URLSearchParams(location.hash.slice(1)).get("t") ?? "");
  return Number.isNaN(time) ? null : time;
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {Recording} recording
 * @param {Pictures} pictures
 * @param {(error: unknown) => void} failed
 */
export function play(gl, recording, pictures, failed) {
  let isDue = false;
  let hasFailed = false;
  let drawn = "";
  /** @type {Orbit["lens"]} */
  let drawnLens = null;
  const changed = () => {
    if (!isDue) requestAnimationFrame(update);
    isDue = true;
  };
  const panel = find("panel", HTMLElement);
  const moments = new Moments(recording);
  const playback = new Playback(recording, changed);
  const stage = new Stage(gl, recording, pictures, changed);
  const orbit = new Orbit(() => moments.at(playback.frame), changed);
  const tree = new Tree(changed);
  const readout = new Readout();
  const commands = {
    play: () => playback.setPlaying(!playback.playing && !moments.areAlike),
    back: () => playback.step(-1),
    forward: () => playback.step(1),
    repeat: () => playback.toggleRepeat(),
    camera: () => orbit.returnToAuthor(),
    hierarchy: () => {
      if (toggle("hierarchy")) tree.element.focus();
      changed();
    },
    keys: () => void toggle("keys"),
  };
  const bar = new Bar(playback, commands, moments.areAlike);

  /** @param {Moment} moment */
  function draw(moment) {
    const screen = stage.isInSight ? stage.screen : null;
    const picked = panel.hidden ? null : tree.picked;
    // At a mark, one caption has faded out and the next has not faded in, so the mark has its own.
    const ofMark = playback.mark?.captions;
    const wanted = screen ? `${moment.frame} ${ofMark} ${picked} ${screen.size} ${screen.density} ${stage.losses}` : "";
    if (screen && (wanted !== drawn || orbit.lens !== drawnLens)) {
      stage.draw(moments, moment.frame, screen, { lens: orbit.lens, picked });
      showCaptions(recording, ofMark ? recording.value(ofMark) : moment.captions, screen);
    }
    [drawn, drawnLens] = [wanted, orbit.lens];
  }

  /** @param {number} milliseconds */
  function update(milliseconds) {
    isDue = false;
    if (hasFailed) return;
    try {
      playback.tick(milliseconds / 1000);
      const moment = moments.at(playback.frame);
      bar.show(orbit.lens !== null);
      if (!panel.hidden) {
        readout.show(moment.nodes, tree.picked);
        tree.show(moment.nodes);
      }
      draw(moment);
      if (playback.playing && stage.isInSight) changed();
    } catch (error) {
      hasFailed = true;
      failed(error);
    }
  }

  const obeyAddress = () => {
    const time = timeInAddress();
    if (time !== null) playback.seek(time);
  };
  playback.setPlaying(!moments.areAlike && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  obeyAddress();
  window.addEventListener("hashchange", obeyAddress);
  listenToPointers(stage.element, orbit);
  listenToKeys(playback, orbit, commands);
}
