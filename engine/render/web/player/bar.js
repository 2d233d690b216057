// The buttons and the scrub bar below the picture.

import { find, make, setText } from "./dom.js";

/** @import { Playback } from "./playback.js" */

/** @typedef {Record<"play" | "back" | "forward" | "repeat" | "camera" | "hierarchy" | "keys", () => void>} Commands */

export class Bar {
  #playback;
  #scrub = find("scrub", HTMLInputElement);
  #marks = find("marks", HTMLSelectElement);

  /** @param {Playback} playback @param {Commands} commands By the ids of their buttons. @param {boolean} isStill */
  constructor(playback, commands, isStill) {
    const { marks, duration } = (this.#playback = playback);
    const bar = find("bar", HTMLElement);
    for (const [id, command] of Object.entries(commands)) {
      const button = find(id, HTMLButtonElement);
      button.addEventListener("click", (event) => {
        command();
        // After a click with the mouse, Space should play, and not press this again.
        if (event.detail && document.activeElement === button) button.blur();
      });
    }
    this.#scrub.max = `${duration}`;
    this.#scrub.addEventListener("input", () => playback.seek(this.#scrub.valueAsNumber));

    const heading = Object.assign(new Option("Marks"), { disabled: true, selected: true });
    this.#marks.append(heading);
    for (const { name, time } of marks) {
      this.#marks.append(new Option(name));
      find("ticks", HTMLDivElement).appendChild(make("span")).style.left = `${(100 * time) / duration}%`;
    }
    this.#marks.hidden = !marks.length;
    this.#marks.addEventListener("change", () => playback.seekMark(marks[this.#marks.selectedIndex - 1]));
    this.#marks.addEventListener("pointerdown", () => playback.setPlaying(false));
    bar.classList.toggle("still", isStill);
    bar.hidden = false;
  }

  /** @param {boolean} hasOwnCamera */
  show(hasOwnCamera) {
    const { time, duration, playing, repeats, marks } = this.#playback;
    const end = duration.toFixed(2);
    find("play", HTMLButtonElement).setAttribute("aria-label", playing ? "Pause" : "Play");
    find("repeat", HTMLButtonElement).setAttribute("aria-pressed", `${repeats}`);
    find("camera", HTMLButtonElement).disabled = !hasOwnCamera;
    this.#scrub.valueAsNumber = time;
    this.#scrub.setAttribute("aria-valuetext", `${time.toFixed(2)} seconds`);
    setText(find("clock", HTMLSpanElement), `${time.toFixed(2).padStart(end.length, "\u2007")} / ${end} s`);
    // Of two marks at one time, the one that the reader chose stays.
    const passed = marks.filter((mark) => mark.time <= time).length;
    const chosen = marks[this.#marks.selectedIndex - 1];
    if (chosen?.time !== marks[passed - 1]?.time) {
      this.#marks.selectedIndex = passed;
    }
  }
}
