// The nodes at one frame. As in the engine, local values are the truth and world values follow from them.

import {
  axesOf,
  columnOf,
  dot,
  fromEuler,
  inverse,
  multiply,
  normalized,
  pointBy,
  subtract,
  toEuler,
  trs,
  turned,
  vectorAt,
} from "./maths.js";

/** @import { Affine, Quaternion, Vector } from "./maths.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Table } from "./table.js" */

/** @typedef {{position: Vector, rotation: Quaternion, scale: Vector}} Values */
/** @typedef {{matrix: Affine, rotation: Quaternion, mirror: Vector}} World `mirror` has the signs of all the scales. */

// A row of the table, as _nodes.py writes it.
const STATE = 0,
  PARENT = 1,
  RANK = 2,
  NAME = 3,
  LAYER = 4,
  FACING = 5,
  POSITION = 6,
  ROTATION = 9,
  SCALE = 13;
const ACTIVE = 1,
  INACTIVE = 2;
const STANDS_FACING_CAMERA = 2;

/** The parent of a node that has none. */
export const TOP = -1;

/** @type {World} */
const ORIGIN = { matrix: trs([0, 0, 0], [0, 0, 0, 1], [1, 1, 1]), rotation: [0, 0, 0, 1], mirror: [1, 1, 1] };

export class Hierarchy {
  #recording;
  #table;
  #viewer;
  /** @type {(World | undefined)[]} */
  #worlds;

  /**
   * @param {Recording} recording
   * @param {Table} table
   * @param {Quaternion | null} viewer The rotation of a camera, other than the author's, for billboards to face.
   */
  constructor(recording, table, viewer = null) {
    this.#recording = recording;
    this.#table = table;
    this.#viewer = viewer;
    this.#worlds = new Array(table.rows);
  }

  /** @param {number} node @param {number} column */
  #cell(node, column) {
    return this.#table.cells[node * this.#table.width + column];
  }

  /** The same nodes, with their billboards turned to another camera. @param {Quaternion} viewer */
  facing(viewer) {
    for (let node = 0; node < this.#table.rows; node++) {
      if (this.#cell(node, FACING)) return new Hierarchy(this.#recording, this.#table, viewer);
    }
    return this;
  }

  /** @param {number} node */
  isInScene(node) {
    return this.#cell(node, STATE) === ACTIVE || this.#cell(node, STATE) === INACTIVE;
  }

  /** Its own switch, whatever its parents' are. @param {number} node */
  isActive(node) {
    return this.#cell(node, STATE) === ACTIVE;
  }

  /** @param {number} node @param {number} mask */
  isOnLayers(node, mask) {
    return ((mask >>> this.#cell(node, LAYER)) & 1) === 1;
  }

  /** @param {number} node */
  parent(node) {
    return this.#cell(node, PARENT);
  }

  /** @param {number} node @returns {string} */
  name(node) {
    return this.#recording.value(this.#cell(node, NAME));
  }

  /** The nodes in the scene, in order, by their parents. */
  families() {
    /** @type {Map<number, number[]>} */
    const families = new Map();
    for (let node = 0; node < this.#table.rows; node++) {
      if (!this.isInScene(node)) continue;
      const siblings = families.get(this.parent(node));
      if (siblings) siblings.push(node);
      else families.set(this.parent(node), [node]);
    }
    families.forEach((siblings) => siblings.sort((a, b) => this.#cell(a, RANK) - this.#cell(b, RANK)));
    return families;
  }

  /** @param {number} node @returns {Values} */
  localValues(node) {
    const { cells, width } = this.#table,
      row = node * width;
    return {
      position: vectorAt(cells, row + POSITION),
      rotation: normalized([...vectorAt(cells, row + ROTATION), cells[row + ROTATION + 3]]),
      scale: vectorAt(cells, row + SCALE),
    };
  }

  /** The scale is the engine's `lossy_scale`. @param {number} node @returns {Values} */
  worldValues(node) {
    const { matrix, rotation } = this.world(node);
    const scale = axesOf(rotation).map((axis, column) => dot(axis, columnOf(matrix, column)));
    return { position: columnOf(matrix, 3), rotation, scale };
  }

  /** It does not recurse, so a chain may be of any depth. @param {number} node */
  world(node) {
    const chain = [];
    while (node !== TOP && !this.#worlds[node]) {
      chain.push(node);
      node = this.parent(node);
    }
    let world = this.#worlds[node] ?? ORIGIN;
    for (const below of chain.reverse()) this.#worlds[below] = world = this.#under(world, below);
    return world;
  }

  /** @param {World} parent @param {number} node @returns {World} */
  #under(parent, node) {
    const { position, rotation: q, scale } = this.localValues(node),
      [x, y, z] = parent.mirror;
    const world = {
      matrix: multiply(parent.matrix, trs(position, q, scale)),
      rotation: turned(parent.rotation, [q[0] * y * z, q[1] * x * z, q[2] * x * y, q[3]]),
      mirror: parent.mirror.map((sign, axis) => (scale[axis] < 0 ? -sign : sign)),
    };
    const facing = this.#cell(node, FACING);
    if (!facing || !this.#viewer) return world;
    return turnedTo(world, facing === STANDS_FACING_CAMERA ? fromEuler(0, toEuler(this.#viewer)[1], 0) : this.#viewer);
  }
}

/** About its own position. @type {(world: World, rotation: Quaternion) => World} */
function turnedTo(world, rotation) {
  const turn = turned(rotation, inverse(world.rotation)),
    place = columnOf(world.matrix, 3);
  const shift = subtract(place, pointBy(trs([0, 0, 0], turn, [1, 1, 1]), place));
  return { ...world, matrix: multiply(trs(shift, turn, [1, 1, 1]), world.matrix), rotation };
}
