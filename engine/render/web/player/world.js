// Draws the world into a view, as _world.py does: shadow maps, opaque meshes, sky, what is transparent, and lines.

import { EffectPainter } from "./effects.js";
import { byCall, instancesOf } from "./instances.js";
import { scaled } from "./maths.js";
import { MeshPainter } from "./meshes.js";
import { fitShadows } from "./shadow_fit.js";
import { StrokePainter, segmentsOf } from "./strokes.js";
import { targetFor } from "./targets.js";

/** @import { Camera } from "./camera.js" */
/** @import { Gpu } from "./gpu.js" */
/** @import { Hierarchy } from "./hierarchy.js" */
/** @import { Instance } from "./instances.js" */
/** @import { Moment } from "./moment.js" */
/** @import { Recording } from "./recording.js" */
/** @import { ShadowView } from "./shadow_fit.js" */
/** @import { Target } from "./targets.js" */
/** @import { Textures } from "./textures.js" */

/**
 * @typedef {object} Sight One view, ready to draw.
 * @property {Camera} camera
 * @property {Hierarchy} nodes With their billboards facing the camera.
 * @property {number} mask
 * @property {number} scale That of lines and points.
 * @property {number} shadowResolution
 */

// The atlas of lamps' shadows, as lamp_faces.py lays it out.
const TILE = 512,
  ATLAS = [6, 4],
  TILE_FLOATS = 19;

/** @type {ShadowView} */
const NO_SHADOW = { matrix: new Array(16).fill(0), resolution: 0, texel: 0, distance: 0, fade: 0 };

/** @type {(rows: number[]) => number[]} */
const byColumns = (rows) => rows.map((_, i) => rows[4 * (i % 4) + (i >> 2)]);

export class WorldPainter {
  #gpu;
  #recording;
  #textures;
  #meshes;
  #effects;

  /** @param {Gpu} gpu @param {Recording} recording @param {Textures} textures */
  constructor(gpu, recording, textures) {
    this.#gpu = gpu;
    this.#recording = recording;
    this.#textures = textures;
    this.#meshes = new MeshPainter(gpu, recording, textures);
    this.#effects = new EffectPainter(gpu, recording, textures);
    this.strokes = new StrokePainter(gpu);
  }

  /** It leaves blending on, and depth off. @param {Moment} moment @param {Sight} sight @param {Target} canvas */
  draw(moment, sight, canvas) {
    const { gl } = this.#gpu,
      { lights } = moment,
      { camera, nodes, mask } = sight;
    const instances = byCall(instancesOf(this.#recording, moment.renderers, nodes, mask));
    const casters = instances.filter((instance) => instance.casts);
    const sun = lights.sun && { rotation: nodes.world(lights.sun.node).rotation, distance: lights.sun.distance };
    const shadow =
      sun &&
      fitShadows(
        camera,
        sun,
        casters.map((caster) => caster.sphere),
        sight.shadowResolution,
      );
    this.#fillBlocks(moment, camera, shadow ?? NO_SHADOW);

    gl.enable(gl.DEPTH_TEST);
    gl.depthMask(true);
    gl.disable(gl.BLEND);
    if (shadow) this.#drawSunMap(casters, shadow);
    if (lights.defines.includes("LAMP_SHADOWS")) this.#drawLampMaps(moment, casters, mask);
    const defines = [
      ...lights.defines,
      ...(camera.lens.orthographic ? ["ORTHOGRAPHIC"] : []),
      ...(shadow ? ["SHADOWED"] : []),
    ];
    canvas.bind();
    this.#drawSeen(moment, sight, instances, defines);
    this.strokes.draw(
      moment.strokes.map((part) => segmentsOf(this.#recording, part)),
      sight.scale,
    );
    gl.disable(gl.DEPTH_TEST);
  }

  /** In the order of frame.glsl. @param {Moment} moment @param {Camera} camera @param {ShadowView} shadow */
  #fillBlocks({ lights, lamps }, camera, shadow) {
    const [across, high] = camera.lens.orthographic
      ? [(0.6 * camera.wide) / camera.high, 0.6]
      : [camera.wide, camera.high];
    // prettier-ignore
    const frame = [
      ...byColumns(camera.matrix),
      ...byColumns(shadow.matrix),
      ...camera.lens.position, shadow.fade,
      ...scaled(camera.right, across), 0,
      ...scaled(camera.up, high), 0,
      ...camera.forward, 0,
      ...camera.size, shadow.texel, shadow.distance,
      ...this.#recording.floats(lights.surroundings),
    ];
    this.#gpu.fillBlock("Frame", new Float32Array(frame));
    if (lamps.length) this.#gpu.fillBlock("Lamps", lamps);
  }

  /** @param {Instance[]} casters @param {ShadowView} shadow */
  #drawSunMap(casters, { matrix, resolution }) {
    const gpu = this.#gpu,
      map = targetFor(gpu, "sun", [resolution, resolution], gpu.gl.DEPTH_COMPONENT24);
    map.bind();
    gpu.gl.clear(gpu.gl.DEPTH_BUFFER_BIT);
    this.#meshes.drawDepth(casters, matrix);
    gpu.bindTexture("shadow_map", map.texture);
  }

  /** They do not depend on the camera, so orbiting a paused scene draws none.
   * @param {Moment} moment @param {Instance[]} casters @param {number} mask */
  #drawLampMaps({ frame, lights }, casters, mask) {
    const gpu = this.#gpu,
      { gl } = gpu,
      tile = Math.min(TILE, Math.floor(gpu.largest / ATLAS[0]));
    const atlas = targetFor(
      gpu,
      "lamps",
      ATLAS.map((tiles) => tiles * tile),
      gl.DEPTH_COMPONENT24,
    );
    if (atlas.holds !== `${frame} ${mask}`) {
      atlas.holds = `${frame} ${mask}`;
      atlas.bind();
      gl.clear(gl.DEPTH_BUFFER_BIT);
      for (const faces of lights.lampTiles.map((array) => this.#recording.floats(array))) {
        for (let start = 0; start < faces.length; start += TILE_FLOATS) {
          const matrix = faces.subarray(start, start + 16),
            [column, row, tiles] = faces.subarray(start + 16);
          gl.viewport(column * tile, row * tile, tiles * tile, tiles * tile);
          this.#meshes.drawDepth(within(matrix, casters), matrix);
        }
      }
    }
    gpu.bindTexture("lamp_shadow_map", atlas.texture);
  }

  /** @param {Moment} moment @param {Sight} sight @param {Instance[]} instances @param {string[]} defines */
  #drawSeen({ lights, effects }, { camera, nodes, mask, scale }, instances, defines) {
    const gpu = this.#gpu,
      { gl } = gpu,
      { background } = lights,
      foggy = defines.includes("FOGGY");
    const batches = this.#effects.batches(effects, nodes, camera, mask);
    const [red, green, blue] = "color" in background ? background.color : [0, 0, 0];
    gl.clearColor(red, green, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.#textures.bind(lights.reflections);
    this.#meshes.draw(
      instances.filter(({ look }) => !look.blends),
      defines,
      scale,
    );
    batches.filter(({ opaque }) => opaque).forEach((batch) => this.#effects.draw(batch, camera, foggy));

    gl.depthMask(false);
    if ("defines" in background) {
      this.#textures.bind(background.textures);
      gpu.use("sky", background.defines);
      gpu.drawSquare();
    }

    gl.enable(gl.BLEND);
    const clear = instances
      .filter(({ look }) => look.blends)
      .map((instance) => ({ instance, depth: camera.toLocal(instance.sphere.centre)[2] }))
      .sort((a, b) => b.depth - a.depth);
    /** @type {(depth: number) => void} */
    const drawBehind = (depth) => {
      const nearer = clear.findIndex((each) => each.depth < depth);
      this.#meshes.draw(
        clear.splice(0, nearer < 0 ? clear.length : nearer).map(({ instance }) => instance),
        defines,
        scale,
      );
    };
    for (const batch of batches.filter(({ opaque }) => !opaque)) {
      drawBehind(batch.depth);
      this.#effects.draw(batch, camera, foggy);
    }
    drawBehind(-Infinity);
  }
}

/** Those whose spheres reach into the volume that a matrix sees. @param {Float32Array} matrix @param {Instance[]} instances */
function within(matrix, instances) {
  const planes = [0, 4, 8].flatMap((row) =>
    [1, -1].map((side) => {
      const plane = [0, 1, 2, 3].map((i) => matrix[12 + i] + side * matrix[row + i]);
      return plane.map((value) => value / Math.hypot(plane[0], plane[1], plane[2]));
    }),
  );
  return instances.filter(
    ({
      sphere: {
        centre: [x, y, z],
        radius,
      },
    }) => planes.every(([a, b, c, d]) => !(a * x + b * y + c * z + d < -radius)),
  );
}
