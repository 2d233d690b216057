// Draws a frame, as renderer.py does: each view into a picture, those into their targets and the screen, and the HUD.

import { Camera, lensOf, pixelsOf } from "./camera.js";
import { Gpu } from "./gpu.js";
import { handlesOf } from "./handles.js";
import { Overlay } from "./overlay.js";
import { develop, lightFormat } from "./post.js";
import { fitted, scaleOf } from "./screen.js";
import { resolutionFor } from "./shadow_fit.js";
import { targetFor } from "./targets.js";
import { Textures } from "./textures.js";
import { WorldPainter } from "./world.js";

/** @import { Lens } from "./camera.js" */
/** @import { Moment, Moments, View } from "./moment.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Screen } from "./screen.js" */
/** @import { Pictures } from "./textures.js" */
/** @import { Sight } from "./world.js" */

/** @typedef {{lens: Lens | null, picked: number | null}} Reader The reader's own camera, and the node they picked. */

export class Renderer {
  /** For each texture that a camera draws into, the frame that it holds. @type {Map<number, number>} */
  #lastDrawn = new Map();
  #gpu;
  #recording;
  #textures;
  #world;
  #overlay;

  /**
   * It lasts until the context is lost.
   * @param {WebGL2RenderingContext} gl
   * @param {Recording} recording
   * @param {Pictures} pictures
   */
  constructor(gl, recording, pictures) {
    this.#recording = recording;
    this.#gpu = new Gpu(gl, recording.shaders);
    this.#textures = new Textures(this.#gpu, recording, pictures);
    this.#world = new WorldPainter(this.#gpu, recording, this.#textures);
    this.#overlay = new Overlay(this.#gpu, recording, this.#textures);
  }

  /** @param {Moments} moments @param {number} frame @param {Screen} screen @param {Reader} reader */
  draw(moments, frame, screen, reader) {
    const { views, stopped } = moments.at(frame);
    const wanted = new Map(stopped);
    for (const { target } of views) if (target) wanted.set(target, frame);
    for (const target of this.#lastDrawn.keys()) if (!wanted.has(target)) this.#textures.reset(target);
    for (const [target, when] of wanted) {
      if (this.#lastDrawn.get(target) !== when) this.#drawTexture(moments.at(when), target, screen);
    }
    this.#lastDrawn = wanted;

    const moment = moments.at(frame);
    this.#compose(moment, 0, null, screen, screen, reader);
    this.#overlay.begin(null, [0, 0, ...screen.size]);
    this.#overlay.drawHud(moment.hud, screen.laidOutFor, screen.hudZoom);
    this.#gpu.pool.endFrame();
  }

  /** @param {Moment} moment @param {number} target @param {Screen} screen */
  #drawTexture(moment, target, screen) {
    const size = this.#textures.sizeOfTarget(target);
    const picture = targetFor(this.#gpu, "texture", size, this.#gpu.gl.RGBA8);
    this.#compose(moment, target, picture.framebuffer, fitted(size, 1, size, 0), screen, { lens: null, picked: null });
    this.#textures.take(target, picture);
  }

  /**
   * All the views of one target, or of the screen. What none covers is black.
   * @param {Moment} moment
   * @param {number} target
   * @param {WebGLFramebuffer | null} framebuffer
   * @param {Screen} own The target, as a screen of its own.
   * @param {Screen} screen
   * @param {Reader} reader
   */
  #compose(moment, target, framebuffer, own, screen, reader) {
    const { gl } = this.#gpu;
    const overlay = this.#overlay;
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.clearColor(0, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const view of moment.views.filter((each) => each.target === target)) {
      const rect = pixelsOf(view.rect, own.size);
      const size = rect.slice(2);
      const isSteered = view === steeredView(moment);
      const lens = (isSteered && reader.lens) || lensOf(view, moment.nodes);
      // A view into a texture is a screen of its own, and is just as the author had it.
      const scale = target ? scaleOf(size) : own.scale;
      const labelZoom = target ? scale / scaleOf(screen.laidOutFor) : own.labelZoom;
      const sight = {
        camera: new Camera(lens, size, own.widening),
        nodes: view.main && !reader.lens ? moment.nodes : moment.nodes.facing(lens.rotation),
        mask: view.mask,
        scale,
        shadowResolution: resolutionFor(size, target ? screen.laidOutFor : screen.size),
      };
      const picture = this.#pictureOf(moment, sight, isSteered ? reader.picked : null);
      overlay.begin(framebuffer, rect);
      overlay.drawView(picture.texture);
      overlay.drawLabels(moment.labels, sight, labelZoom);
      if (view.followers) overlay.drawFollowers(this.#recording.value(view.followers), sight, target ? 1 : own.hudZoom);
      if (view.hud) overlay.drawHud(this.#recording.value(view.hud), size, 1);
    }
  }

  /** @param {Moment} moment @param {Sight} sight @param {number | null} picked */
  #pictureOf(moment, sight, picked) {
    const gpu = this.#gpu;
    const { grading } = moment.lights;
    const { size } = sight.camera;
    const format = grading ? lightFormat(gpu) : gpu.gl.SRGB8_ALPHA8;
    const canvas = targetFor(gpu, "world", size, format, true);
    const light = targetFor(gpu, "light", size, format);
    const handles = picked !== null && sight.nodes.isInScene(picked) ? handlesOf(picked, sight) : [];
    this.#world.draw(moment, sight, canvas);
    if (!grading) this.#world.strokes.draw(handles, sight.scale);
    canvas.resolveInto(light);
    if (!grading) return light;
    const picture = develop(gpu, light, grading);
    this.#world.strokes.draw(handles, sight.scale);
    return picture;
  }
}

/**
 * The one that the reader can orbit: the main camera's, unless others hide it.
 * @type {(moment: Moment) => View | undefined}
 */
export function steeredView({ views }) {
  const onScreen = views.filter((view) => !view.target);
  return onScreen.find((view) => view.main) ?? onScreen[0];
}
