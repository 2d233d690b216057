// Starts the player, or else says why the still picture stays.

import { find } from "./dom.js";
import { loadFonts } from "./lettering.js";
import { play } from "./player.js";
import { unpack } from "./recording.js";
import { showStill } from "./stage.js";
import { decodePictures } from "./textures.js";

/** @param {string} reason */
function giveUp(reason) {
  find("bar", HTMLElement).hidden = find("panel", HTMLElement).hidden = true;
  showStill(
    `${document.querySelector("#still img") ? "This is a still picture" : "The scene cannot be shown"}, because ${reason}.`,
  );
}

/** @param {unknown} error */
function failed(error) {
  console.error(error);
  giveUp(`the player failed: ${error instanceof Error ? error.message : error}`);
}

async function start() {
  const canvas = find("picture", HTMLCanvasElement);
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault()); // which asks for it back
  const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
  if (!gl) return giveUp("this browser has no WebGL 2, or has it turned off");
  if (!("DecompressionStream" in window)) return giveUp("this browser is too old to unpack the recording");
  showStill("Loading…");
  const stored = find("recording", HTMLScriptElement),
    recording = await unpack(stored.text.replace(/\s+/g, ""));
  const [pictures] = await Promise.all([decodePictures(recording, gl), loadFonts(recording)]);
  play(gl, recording, pictures, failed);
}

start().catch(failed);
