/** The loss by step, and the slider that replays the descent. */
import { Chart } from "../chart/chart.js";
import { card, el } from "../ui/dom.js";
import { number } from "../ui/format.js";

/**
 * @import {Column, Snapshot} from "../types.js"
 * @import {Drawing} from "../chart/chart.js"
 */

/** Gives the lowest loss itself a place on the log axis. */
const FLOOR = 0.001;
const REPLAY_FRAME_MS = 250;
/** Most of the movement is in the first steps, so a replay takes those singly and then speeds up. */
const REPLAY_GROWTH = 1.2;

/**
 * Losses for a log axis. A likelihood can be negative, and is then shown above its lowest value.
 *
 * @param {Column} losses
 * @returns {{y: Column, yLabel: string}}
 */
function forLogAxis(losses) {
  const lowest = losses.reduce((/** @type {number} */ low, loss) => Math.min(low, loss ?? low), 0);
  if (lowest >= 0) return { y: losses, yLabel: "Loss" };
  const y = losses.map((loss) => (loss === null ? null : loss - lowest + FLOOR));
  return { y, yLabel: `Loss − lowest + ${FLOOR}` };
}

export class Descent {
  /** @type {Snapshot[]} */
  #snapshots = [];
  /** The place in the snapshots, or undefined to follow the newest. @type {number | undefined} */
  #place;
  #chart = new Chart();
  #slider = el("input", { type: "range", id: "replay", min: 0, max: 0, "aria-label": "Step" });
  #button = el("button", { class: "replay", onclick: () => this.#toggleReplay() }, "Replay");
  #words = el("p", { class: "hint", id: "replay-place" }, "No step yet.");
  #frame = 0;
  #timer = 0;
  #onMove;

  /** @param {() => void} onMove called when another point is to be shown */
  constructor(onMove) {
    this.#onMove = onMove;
    this.#slider.addEventListener("input", () => {
      this.#stopReplay();
      this.#moveTo(this.#slider.valueAsNumber);
    });
    const controls = el("div", { class: "slider" }, this.#button, this.#slider);
    this.element = card("Descent", this.#chart, controls, this.#words);
    this.element.classList.add("descent");
  }

  /** The snapshot that the user went back to, if any. */
  get earlier() {
    return this.#place === undefined ? undefined : this.#snapshots[this.#place];
  }

  get shown() {
    return this.earlier ?? this.#snapshots.at(-1);
  }

  /** Snapshots can come by the thousand, so they are drawn once a frame. @param {Snapshot} snapshot */
  add(snapshot) {
    this.#snapshots.push(snapshot);
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
      if (this.#place === undefined) this.#onMove();
    });
  }

  /** @param {number} place */
  #moveTo(place) {
    this.#place = place < this.#snapshots.length - 1 ? place : undefined;
    this.#draw();
    this.#onMove();
  }

  #toggleReplay() {
    if (this.#timer) return this.#stopReplay();

    this.#button.textContent = "Pause";
    this.#moveTo(this.#place ?? 0);
    const advance = () => {
      this.#moveTo(Math.floor((this.#place ?? Infinity) * REPLAY_GROWTH) + 1);
      if (this.#place === undefined || !this.element.isConnected) this.#stopReplay();
    };
    this.#timer = window.setInterval(advance, REPLAY_FRAME_MS);
  }

  #stopReplay() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#button.textContent = "Replay";
  }

  #draw() {
    const { shown } = this;
    if (!shown) return;
    const last = this.#snapshots.length - 1;
    const place = this.#place ?? last;
    const x = this.#snapshots.map((snapshot) => snapshot.step);
    const { y, yLabel } = forLogAxis(this.#snapshots.map((snapshot) => snapshot.loss));
    this.#chart.draw({
      description: `The loss by step, on a log axis, from ${number(this.#snapshots[0].loss)} to ${number(this.#snapshots[last].loss)}`,
      xLabel: "Step",
      yLabel: `${yLabel} (log axis)`,
      logY: true,
      countsX: true,
      marks: [
        { kind: "line", x, y },
        { kind: "points", colour: 0, x: [x[place]], y: [y[place]] },
      ],
    });
    const words = `Step ${shown.step} of ${x[last]}, loss ${number(shown.loss, 6)}`;
    this.#slider.max = String(last);
    this.#slider.valueAsNumber = place;
    this.#slider.ariaValueText = words;
    this.#words.textContent = words;
  }
}
