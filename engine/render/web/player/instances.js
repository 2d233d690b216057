// The meshes to draw in a frame, each placed in the world by its node or its bones.

import { add, boxAround, isMirrored, length, multiply, scaled, sphereBy, subtract, vectorAt } from "./maths.js";

/** @import { Shape } from "./geometry.js" */
/** @import { Hierarchy } from "./hierarchy.js" */
/** @import { Affine, Sphere } from "./maths.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Table } from "./table.js" */

/** @typedef {{defines: string[], textures: Record<string, number>, uniforms: Record<string, number[]>}} Shader */
/** @typedef {{seen: Shader, depth: Shader, twoSided: boolean, blends: boolean, additive: boolean, repeats: number}} Look */
/** @typedef {{bones: number[], bindPoses: number, spheres: number}} Skin */

/**
 * @typedef {object} Instance
 * @property {string} call The same for those that can be drawn together.
 * @property {number} shape
 * @property {number} morphWeights
 * @property {Look} look
 * @property {number} node
 * @property {boolean} casts
 * @property {Float32Array} paint Its tint and its finish.
 * @property {Affine} matrix
 * @property {Affine[]} bones
 * @property {Sphere} sphere
 * @property {boolean} mirrored
 */

// A row of the table, as _renderers.py writes it.
const SHAPE = 0,
  LOOK = 1,
  NODE = 2,
  SKIN = 3,
  MORPH_WEIGHTS = 4,
  CASTS = 5,
  PAINT = 6;

/** @type {(recording: Recording, table: Table, nodes: Hierarchy, mask: number) => Instance[]} */
export function instancesOf(recording, { cells, width }, nodes, mask) {
  const instances = [];
  for (let row = 0; row < cells.length; row += width) {
    const shape = cells[row + SHAPE],
      node = cells[row + NODE],
      morphWeights = cells[row + MORPH_WEIGHTS];
    if (!shape || !nodes.isOnLayers(node, mask)) continue;
    const { sphere, targets } = /** @type {Shape} */ (recording.value(shape)),
      { matrix } = nodes.world(node);
    const reach = targets.reduce((sum, each, i) => sum + each.reach * Math.abs(recording.value(morphWeights)[i]), 0);
    const placed = cells[row + SKIN]
      ? skinned(recording, recording.value(cells[row + SKIN]), nodes, reach)
      : {
          bones: [],
          sphere: sphereBy(matrix, { centre: sphere, radius: sphere[3] + reach }),
          mirrored: isMirrored(matrix),
        };
    instances.push({
      call: `${shape} ${cells[row + LOOK]} ${morphWeights} ${placed.bones.length} ${placed.mirrored}`,
      shape,
      morphWeights,
      look: recording.value(cells[row + LOOK]),
      node,
      casts: cells[row + CASTS] === 1,
      paint: cells.subarray(row + PAINT, row + width),
      matrix,
      bones: placed.bones,
      sphere: placed.sphere,
      mirrored: placed.mirrored,
    });
  }
  return instances;
}

/** @param {Recording} recording @param {Skin} skin @param {Hierarchy} nodes @param {number} reach */
function skinned(recording, skin, nodes, reach) {
  const bindPoses = recording.floats(skin.bindPoses),
    joints = recording.floats(skin.spheres);
  const bones = skin.bones.map((bone, i) => multiply(nodes.world(bone).matrix, bindPoses.subarray(12 * i)));
  const spheres = [];
  let main = 0; // the row of the joint that moves most of the mesh
  for (let row = 0; row < joints.length; row += 6) {
    spheres.push(sphereBy(bones[joints[row]], { centre: vectorAt(joints, row + 1), radius: joints[row + 4] + reach }));
    if (joints[row + 5] > joints[main + 5]) main = row;
  }
  if (!spheres.length) return { bones, sphere: { centre: [0, 0, 0], radius: 0 }, mirrored: false };
  const { low, high } = boxAround(spheres);
  const sphere = { centre: scaled(add(low, high), 0.5), radius: length(subtract(high, low)) / 2 };
  return { bones, sphere, mirrored: isMirrored(bones[joints[main]]) };
}

/** So that those that can be drawn together are next to each other. @param {Instance[]} instances */
export function byCall(instances) {
  /** @type {Map<string, Instance[]>} */
  const calls = new Map();
  for (const instance of instances) {
    const alike = calls.get(instance.call);
    if (alike) alike.push(instance);
    else calls.set(instance.call, [instance]);
  }
  return [...calls.values()].flat();
}
