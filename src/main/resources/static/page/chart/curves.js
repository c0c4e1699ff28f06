/** A trajectory over its data: one panel for each experiment, and a choice of what to draw. */
import { arrange, el, fill, select } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { Chart, COLOURS } from "./chart.js";
import { LIMIT_HINT, readingMarks } from "./limits.js";

/**
 * @import {FitRequest, Trajectory} from "../types.js"
 * @import {Mark} from "./chart.js"
 */

const MOST_SHOWN = 24;
/** Beyond this many, names that are not on show move into a list. */
const MOST_CHIPS = 8;

/** @param {Trajectory} trajectory */
function panelsOf(trajectory) {
  return Object.entries(trajectory.experiments ?? { "": trajectory });
}

/** @param {FitRequest} request */
export function timeLabelOf({ measurements, experiments }) {
  const first = (measurements?.groups ?? experiments)?.[0]?.measurements;
  const { unit, origin } = measurements?.timeAxis ?? first?.timeAxis ?? {};
  const since = origin === "each-group" ? "its first row" : origin;
  return unit ? `Time (${unit}${since ? ` since ${since}` : ""})` : "Time";
}

export class Curves {
  timeLabel = "Time";
  /** @type {Trajectory} */
  #trajectory = {};
  /** Measured names come first, so that a name has one colour in every chart. @type {string[]} */
  #names = [];
  /** The names measured in the panels on show. @type {string[]} */
  #measured = [];
  #chipsDrawn = "";
  /** What the user switched on or off. @type {Map<string, boolean>} */
  #choices = new Map();
  #moving = false;
  #logX = el("input", { type: "checkbox", onchange: () => this.#redraw() });
  #logY = el("input", { type: "checkbox", onchange: () => this.#redraw() });
  /** @type {Chart[]} */
  #charts = [];
  #chips = el("div", { class: "chips", role: "group", "aria-label": "Curves to show" });
  #grid = el("div", { class: "panels" });
  #caption = el("p", { class: "hint" });
  #pager;

  /** @param {number} panelsPerPage */
  constructor(panelsPerPage) {
    /** @type {Pager<[string, Trajectory]>} */
    this.#pager = new Pager(
      "experiments",
      panelsPerPage,
      ([name]) => name,
      (panels) => this.#drawPanels(panels),
    );
    const logs = [
      el("label", { class: "check" }, this.#logY, "Log values"),
      el("label", { class: "check" }, this.#logX, "Log time"),
    ];
    this.element = el(
      "div",
      { class: "curves stack", hidden: true },
      el("div", { class: "spread" }, this.#chips, el("div", { class: "checks" }, logs)),
      this.#pager.element,
      this.#grid,
      this.#caption,
    );
  }

  /**
   * @param {Trajectory} trajectory
   * @param {boolean} [moving] holds the axes near the data, so that they do not jump with the curve
   */
  show(trajectory, moving = false) {
    const panels = panelsOf(trajectory).map(([, panel]) => panel);
    /** @param {"measured" | "values"} part */
    const namesIn = (part) => panels.flatMap((panel) => Object.keys(panel[part] ?? {}));

    this.#trajectory = trajectory;
    this.#moving = moving;
    this.#names = [...new Set([...namesIn("measured"), ...namesIn("values")])];
    this.element.hidden = this.#names.length === 0;

    this.#redraw();
  }

  /** Keeps the data in view when no curve can be drawn. */
  dropCurves() {
    const bare = panelsOf(this.#trajectory).map(([name, { measured }]) => [name, { measured }]);
    this.show({ experiments: Object.fromEntries(bare) });
  }

  /** @param {string} name */
  colourOf(name) {
    return Math.max(0, this.#names.indexOf(name)) % COLOURS;
  }

  #shown() {
    const usual = this.#measured.length ? this.#measured : this.#names.slice(0, COLOURS);
    const first = new Set(usual.slice(0, MOST_SHOWN));
    return this.#names.filter((name) => this.#choices.get(name) ?? first.has(name));
  }

  #redraw() {
    this.#pager.update(panelsOf(this.#trajectory));
  }

  #drawChips() {
    const shown = this.#shown();
    /** @param {string} name */
    const chip = (name) => {
      const button = el(
        "button",
        {
          class: "chip",
          "aria-pressed": String(shown.includes(name)),
          onclick: () => {
            this.#choices.set(name, button.ariaPressed !== "true");
            button.ariaPressed = String(this.#choices.get(name));
            this.#redraw();
          },
        },
        name,
      );
      button.style.setProperty("--series", `var(--series-${this.colourOf(name)})`);
      return button;
    };
    const near = this.#names.filter(
      (name) => this.#names.length <= MOST_CHIPS || shown.includes(name) || this.#choices.has(name),
    );
    const far = this.#names.filter((name) => !near.includes(name)).map((name) => [name, name]);
    /** @param {string} name */
    const add = (name) => {
      this.#choices.set(name, true);
      this.#drawChips();
      this.#redraw();
      this.#chips.querySelector("select")?.focus();
    };
    const more = [["", `${far.length} more…`], ...far];
    fill(
      this.#chips,
      near.map(chip),
      far.length > 0 && select(more, "", add, { "aria-label": "Show another curve" }),
    );
  }

  /** @param {[string, Trajectory][]} panels */
  #drawPanels(panels) {
    this.#measured = [...new Set(panels.flatMap(([, panel]) => Object.keys(panel.measured ?? {})))];
    const chips = JSON.stringify([this.#names, this.#measured]);
    if (chips !== this.#chipsDrawn) this.#drawChips();
    this.#chipsDrawn = chips;
    const shown = this.#shown();
    this.#charts = panels.map((_, i) => this.#charts[i] ?? new Chart());
    this.#grid.classList.toggle("many", panelsOf(this.#trajectory).length > 1);
    arrange(this.#grid, this.#charts);

    panels.forEach(([title, panel], i) => {
      const names = this.#namesFor(panel, shown);
      this.#charts[i].draw({
        title: /^\d+$/.test(title) ? `Experiment ${title}` : title,
        description: `${names.join(", ")} over time${title && ` in experiment ${title}`}`,
        xLabel: this.timeLabel,
        logX: this.#logX.checked,
        logY: this.#logY.checked,
        marks: names.flatMap((name) => this.#marks(panel, name)),
      });
    });
    this.#caption.textContent = caption(panels.map(([, panel]) => panel));
  }

  /**
   * A curve that only other experiments measure would crowd this one's panel.
   *
   * @param {Trajectory} panel
   * @param {string[]} shown
   */
  #namesFor({ measured = {} }, shown) {
    const own = shown.filter(
      (name) => Object.hasOwn(measured, name) || !this.#measured.includes(name),
    );
    return own.length ? own : shown;
  }

  /**
   * @param {Trajectory} panel
   * @param {string} name
   */
  #marks({ times = [], values = {}, measured = {}, band = {}, intervals = {} }, name) {
    const colour = this.colourOf(name);
    const hasData = Object.hasOwn(measured, name);
    /** @type {<T>(byName: Record<string, T>) => T | undefined} */
    const own = (byName) => (Object.hasOwn(byName, name) ? byName[name] : undefined);
    // Counts per interval are compared with the model's change, and not with its curve.
    const curve = own(intervals) ?? { to: times, values: own(values), band: own(band) };
    /** @type {Mark[]} */
    const marks = [];
    for (const y of curve.band ? [curve.band.lower, curve.band.upper] : []) {
      marks.push({ kind: "edge", colour, x: curve.to, y, loose: true });
    }
    if (curve.values) {
      const loose = hasData && this.#moving;
      marks.push({ kind: "line", colour, x: curve.to, y: curve.values, loose });
    }
    return hasData ? [...marks, ...readingMarks(measured[name], colour)] : marks;
  }
}

/** @param {Trajectory[]} panels */
function intervalNotes(panels) {
  const notes = panels
    .flatMap((panel) => Object.entries(panel.intervals ?? {}))
    .map(
      ([name, { kind }]) =>
        `${name} is drawn as its ${kind === "mean" ? "mean" : "change"} over the interval up to each time.`,
    );
  return [...new Set(notes)];
}

/** @param {Trajectory[]} panels */
function caption(panels) {
  const data = panels.flatMap((panel) => Object.values(panel.measured ?? {}));
  const thinned = data.find((series) => series.total > series.times.length);
  return [
    data.length > 0 && "Dots are measurements.",
    panels.some((panel) => panel.values) && "Lines are the model.",
    panels.some((panel) => panel.band) && "Shading is the 95 % confidence band.",
    data.some((series) => series.censored) && LIMIT_HINT,
    ...intervalNotes(panels),
    thinned &&
      `Of ${count(thinned.total, "row")}, ${thinned.times.length.toLocaleString("en")} are drawn; the fit uses all.`,
  ]
    .filter(Boolean)
    .join(" ");
}
