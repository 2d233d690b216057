// The lines that show a picked node: its axes, and where it is from its parent.

import { TOP } from "./hierarchy.js";
import { add, axesOf, columnOf } from "./maths.js";

/** @import { Vector } from "./maths.js" */
/** @import { Sight } from "./world.js" */

// Linear light. The axes have the colours of `debug.axes`.
const AXIS_COLORS = [
  [0.871, 0.058, 0.045, 1],
  [0.114, 0.631, 0.045, 1],
  [0.045, 0.223, 0.922, 1],
];
const OUTLINE = [0, 0, 0, 0.8],
  LINK = [1, 1, 1, 1];
const AXIS_LENGTH = 130; // pixels, in a picture 720 high
const DASHES = 12;

/** Segments, as strokes.js draws them. @type {(node: number, sight: Sight) => number[][]} */
export function handlesOf(node, { camera, nodes, scale }) {
  /** @type {{start: Vector, end: Vector, width: number, color: number[]}[]} */
  const lines = [];
  const { position, rotation } = nodes.worldValues(node);
  if (nodes.parent(node) !== TOP) {
    const way = add(columnOf(nodes.world(nodes.parent(node)).matrix, 3), position, -1);
    for (let dash = 0; dash < DASHES; dash++) {
      lines.push({
        start: add(position, way, (dash + 0.4) / DASHES),
        end: add(position, way, (dash + 1) / DASHES),
        width: 2,
        color: LINK,
      });
    }
  }
  const depth = Math.max(camera.toLocal(position)[2], 0);
  const reach = (AXIS_LENGTH * scale * 2 * camera.high * camera.spreadAt(depth)) / camera.size[1];
  axesOf(rotation).forEach((axis, i) =>
    lines.push({ start: position, end: add(position, axis, reach), width: 5, color: AXIS_COLORS[i] }),
  );
  return [
    ...lines.map(({ start, end, width }) => [...start, width + 3, ...end, 0, ...OUTLINE]),
    ...lines.map(({ start, end, width, color }) => [...start, width, ...end, 0, ...color]),
  ];
}
