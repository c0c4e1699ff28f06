/** Charts that say how far to trust a result: residuals, profiles and the losses of many starts. */
import { Chart } from "../chart/chart.js";
import { residualMarks } from "../chart/limits.js";
import { card, el, fill } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { Pager } from "../ui/pager.js";

import { entriesOf, profileWords } from "./estimates.js";

/**
 * @import {Column, Result} from "../types.js"
 * @import {Drawing, Mark} from "../chart/chart.js"
 * @import {Curves} from "../chart/curves.js"
 */

/** Starts that end within this share of the best loss count as having found it. */
const SAME_LOSS = 1e-4;

/**
 * @param {string} title
 * @param {string} noun
 * @param {(Drawing & {note?: string})[]} drawings
 * @param {string} hint
 */
function chartCard(title, noun, drawings, hint) {
  if (drawings.length === 0) return undefined;
  const grid = el("div", { class: "panels many" });
  /** @param {Drawing & {note?: string}} drawing */
  const panel = (drawing) =>
    el("div", {}, new Chart().draw(drawing), el("p", { class: "hint" }, drawing.note));
  /** @type {Pager<Drawing>} */
  const pager = new Pager(
    noun,
    6,
    (drawing) => drawing.title ?? "",
    (visible) => fill(grid, visible.map(panel)),
  );
  pager.update(drawings);
  const element = card(title, pager.element, grid, el("p", { class: "hint" }, hint));
  element.classList.toggle("wide", drawings.length > 1);
  return element;
}

/**
 * @param {Column} across
 * @param {number} height
 * @returns {Mark}
 */
function level(across, height) {
  const sorted = Float64Array.from(across.filter((value) => value !== null)).sort();
  return { kind: "dashes", x: [sorted[0], sorted[sorted.length - 1]], y: [height, height] };
}

/**
 * One chart for each measured name, with all its experiments together.
 *
 * @param {Result} result
 * @param {Curves} curves
 */
export function residualCard({ residuals = [] }, curves) {
  const drawings = [...new Set(residuals.map(({ name }) => name))].map((name) => {
    const parts = residuals.filter((part) => part.name === name);
    const x = parts.flatMap((part) => part.times);
    const y = parts.flatMap((part) => part.values);
    const total = parts.reduce((sum, part) => sum + part.count, 0);
    const censored = parts.some((part) => part.censored)
      ? parts.flatMap((part) => part.censored ?? part.times.map(() => null))
      : undefined;
    const points = residualMarks({ times: x, values: y, censored }, curves.colourOf(name));
    return {
      title: `Data − model for ${name}${parts.length > 1 ? `, in ${count(parts.length, "experiment")}` : ""}`,
      description: `The residuals of ${name} over time`,
      xLabel: curves.timeLabel,

      marks: [level(x, 0), ...points],
      note: total > x.length ? `${x.length.toLocaleString("en")} of ${count(total, "row")}.` : "",
    };
  });
  const hint =
    "A good model leaves residuals that scatter about zero, with no pattern." +
    (residuals.some((part) => part.censored)
      ? " An open triangle is a censored reading, which lies at zero if the curve is on its side of the limit."
      : "");
  return chartCard("Residuals", "measured names", drawings, hint);
}

/** @param {Result} result */
export function profileCard({ profiles = {}, estimates }) {
  const drawings = entriesOf(estimates)
    .filter(({ key }) => Object.hasOwn(profiles, key))
    .map(({ key, label }) => {
      const { values: x, deviances: y, threshold = 0, note } = profiles[key];
      /** @type {Mark[]} */
      const marks = [
        level(x, threshold),
        { kind: "line", x: [x[0]], y: [0] },
        { kind: "line", colour: 0, x, y, loose: true },
        { kind: "points", colour: 0, x, y, loose: true },
      ];
      const title = `${label}: ${profileWords(profiles[key], 5)}`;
      const description = `The profile likelihood of ${title}`;
      return { title, description, xLabel: label, yLabel: "Deviance", marks, note };
    });
  const hint = "The 95 % interval is where the profile lies below the dashed line.";
  return chartCard("Profiles", "profiles", drawings, hint);
}

/** @param {Result} result */
export function startsCard({ starts }) {
  if (!starts || starts.count < 2 || starts.losses.length === 0) return undefined;
  const { losses, failed } = starts;
  const best = losses.filter((loss) => loss - losses[0] <= SAME_LOSS * Math.abs(losses[0])).length;
  const logY = losses[0] > 0;
  const x = losses.map((_, i) => i + 1);

  const hint =
    `${best} of ${count(starts.count, "start")} ended within 0.01 % of the best loss` +
    (failed ? `, and ${failed} failed.` : ".") +
    (best === 1 ? " More starts may find a better fit." : "");
  /** @type {Drawing} */
  const drawing = {
    description: "The final loss of each start, from best to worst",
    xLabel: "Starts, from best to worst",
    yLabel: logY ? "Loss (log axis)" : "Loss",
    logY,
    countsX: true,
    marks: [{ kind: "points", colour: 0, x, y: losses }],
  };
  return chartCard("Starts", "starts", [drawing], hint);
}
