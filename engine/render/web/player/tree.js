// The hierarchy as a list, in which the reader picks a node. Only the rows in sight are made, so it may be of any size.

import { find, make, setText } from "./dom.js";
import { TOP } from "./hierarchy.js";
import { clamp } from "./maths.js";

/** @import { Hierarchy } from "./hierarchy.js" */

/** @typedef {{node: number, depth: number, hasChildren: boolean, active: boolean}} Row */

const ROW_HEIGHT = 28; // as in page.css
const INDENT = 14,
  DEEPEST_INDENT = 12;

export class Tree {
  /** @type {number | null} */
  picked = null;
  element = find("tree", HTMLDivElement);
  #holder = find("rows", HTMLDivElement);
  /** @type {Set<number>} */
  #closed = new Set();
  /** @type {Row[]} */
  #rows = [];
  /** Where the picked node's row last was. */
  #place = -1;

  /** @param {() => void} changed */
  constructor(changed) {
    this.element.addEventListener("scroll", changed);
    new ResizeObserver(changed).observe(this.element);
    this.#holder.addEventListener("click", ({ target }) => {
      const node = target instanceof Element && target.closest("[role=treeitem]")?.getAttribute("data-node");
      if (!node) return;
      if (!target.matches("[aria-expanded] > .twisty")) this.picked = this.picked === +node ? null : +node;
      else if (!this.#closed.delete(+node)) this.#closed.add(+node);
      changed();
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey || !this.#obey(event.key)) return;
      event.preventDefault();
      changed();
    });
  }

  /** Up and Down pick, Enter folds, and Escape picks nothing. Left and Right are left to step through time.
   * @param {string} key */
  #obey(key) {
    if (key === "ArrowUp" || key === "ArrowDown") {
      const place = this.#rows.findIndex(({ node }) => node === this.picked) + (key === "ArrowUp" ? -1 : 1);
      this.picked = this.#rows[clamp(place, 0, this.#rows.length - 1)]?.node ?? null;
      this.#place = -1;
    } else if (key === "Enter" && this.picked !== null) {
      if (!this.#closed.delete(this.picked)) this.#closed.add(this.picked);
    } else if (key === "Escape" && this.picked !== null) {
      this.picked = null;
    } else {
      return false;
    }
    return true;
  }

  /** @param {Hierarchy} nodes */
  show(nodes) {
    const rows = (this.#rows = this.#rowsOf(nodes));
    this.#holder.style.height = `${rows.length * ROW_HEIGHT}px`;
    this.#keepInSight(rows.findIndex(({ node }) => node === this.picked));
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const inSight = rows.slice(first, first + Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 1);
    while (this.#holder.children.length > inSight.length) this.#holder.lastElementChild?.remove();
    inSight.forEach((row, i) => {
      const item = /** @type {HTMLElement} */ (this.#holder.children[i] ?? this.#holder.appendChild(newItem()));
      item.style.top = `${(first + i) * ROW_HEIGHT}px`;
      this.#fill(item, row, nodes.name(row.node));
    });
    this.element.setAttribute("aria-activedescendant", this.picked === null ? "" : `node-${this.picked}`);
  }

  /** The list follows a picked node that is reparented, unless the reader has scrolled away from it. @param {number} place */
  #keepInSight(place) {
    const { scrollTop, clientHeight } = this.element,
      was = this.#place * ROW_HEIGHT;
    const wasInSight = this.#place < 0 || (was + ROW_HEIGHT > scrollTop && was < scrollTop + clientHeight);
    if (place >= 0 && place !== this.#place && wasInSight) {
      this.element.scrollTop = clamp(scrollTop, (place + 1) * ROW_HEIGHT - clientHeight, place * ROW_HEIGHT);
    }
    this.#place = place;
  }

  /** @param {HTMLElement} item @param {Row} row @param {string} name */
  #fill(item, { node, depth, hasChildren, active }, name) {
    item.id = `node-${node}`;
    item.dataset.node = `${node}`;
    item.style.paddingLeft = `${Math.min(depth, DEEPEST_INDENT) * INDENT}px`;
    item.classList.toggle("inactive", !active);
    item.setAttribute("aria-level", `${depth + 1}`);
    item.setAttribute("aria-selected", `${node === this.picked}`);
    if (hasChildren) item.setAttribute("aria-expanded", `${!this.#closed.has(node)}`);
    else item.removeAttribute("aria-expanded");
    setText(item.children[1], name);
  }

  /** @param {Hierarchy} nodes */
  #rowsOf(nodes) {
    const families = nodes.families();
    /** @type {Row[]} */
    const rows = [],
      waiting = [{ node: TOP, depth: -1, hasChildren: true, active: true }];
    for (let row = waiting.pop(); row; row = waiting.pop()) {
      if (row.node !== TOP) rows.push(row);
      for (const node of this.#closed.has(row.node) ? [] : (families.get(row.node) ?? []).reverse()) {
        waiting.push({
          node,
          depth: row.depth + 1,
          hasChildren: families.has(node),
          active: row.active && nodes.isActive(node),
        });
      }
    }
    return rows;
  }
}

function newItem() {
  const twisty = make("span"),
    item = make("div", twisty, make("bdi"));
  twisty.className = "twisty";
  twisty.setAttribute("aria-hidden", "true");
  item.setAttribute("role", "treeitem");
  return item;
}
