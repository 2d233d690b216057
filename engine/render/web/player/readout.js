// The picked node's local and world values.

import { find, make, setText } from "./dom.js";
import { TOP } from "./hierarchy.js";
import { toEuler } from "./maths.js";

/** @import { Hierarchy, Values } from "./hierarchy.js" */

const DIGITS = 7; // which is what a 32-bit float has

/** @type {(value: number, decimals: number) => string} */
function written(value, decimals) {
  const whole = Math.floor(Math.log10(Math.abs(value))) + 1;
  if (whole > DIGITS) return value.toExponential(3);
  return value.toFixed(Math.min(decimals, DIGITS - Math.max(whole, 0))).replace(/^-(?=[0.]*$)/, "");
}

/** @param {Values} values */
const textsOf = ({ position, rotation, scale }) => [
  ...position.map((value) => written(value, 3)),
  ...toEuler(rotation).map((angle) => `${written((Math.round(angle * 100) / 100) % 360, 2)}°`),
  ...scale.map((value) => written(value, 3)),
];

export class Readout {
  #table = find("values", HTMLTableElement);
  #name = make("b");
  #about = make("span");
  /** @type {HTMLElement[]} */
  #cells = [];

  constructor() {
    find("picked", HTMLParagraphElement).append(make("bdi", this.#name), this.#about);
    for (const space of ["Local", "World"]) {
      this.#table.appendChild(make("tr", ...[space, "X", "Y", "Z"].map((text) => make("th", text)))).className =
        "heading";
      for (const name of ["Position", "Rotation", "Scale"]) {
        const cells = [make("td"), make("td"), make("td")];
        this.#table.append(make("tr", make("th", name), ...cells));
        this.#cells.push(...cells);
      }
    }
  }

  /** @param {Hierarchy} nodes @param {number | null} node */
  show(nodes, node) {
    this.#table.hidden = node === null;
    if (node === null) {
      setText(this.#name, "");
      setText(this.#about, "Pick a node to see its axes and values.");
      return;
    }
    const isThere = nodes.isInScene(node),
      parent = nodes.parent(node);
    if (isThere) setText(this.#name, nodes.name(node));
    setText(
      this.#about,
      !isThere
        ? " is not in the scene now"
        : parent === TOP
          ? " has no parent"
          : ` is a child of ${nodes.name(parent)}`,
    );
    const texts = isThere ? [...textsOf(nodes.localValues(node)), ...textsOf(nodes.worldValues(node))] : [];
    this.#cells.forEach((cell, i) => setText(cell, texts[i] ?? "–"));
  }
}
