/** How well the model fits, and how the estimates move together, as tables. */
import { card, el, fill, table } from "../ui/dom.js";
import { number } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { entriesOf } from "./estimates.js";

/** @import {Result} from "../types.js" */

const LARGEST_MATRIX = 8;
const STRONG = 0.95;

/** @param {Result} result */
export function qualityCard(result) {
  const figures = Object.entries({
    Loss: result.loss,
    "Sum of squares": result.sumOfSquares,
    "−log likelihood": result.negLogLikelihood,
    "Residual SD": result.residualSd,
    "Degrees of freedom": result.degreesOfFreedom,
    AIC: result.aic,
    BIC: result.bic,
  })
    .filter(([, value]) => typeof value === "number")
    .map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, number(value, 6))));
  const body = el("div");
  /** @type {Pager<string[]>} */
  const pager = new Pager(
    "measured names",
    10,
    ([name]) => name,
    (rows) => {
      const headings = ["Measured", "#Rows", "#RMSE", "#R²"];
      fill(body, rows.length > 0 && table("Fit of each measured name", headings, rows));
    },
  );
  pager.update(
    Object.entries(result.goodnessOfFit ?? {}).map(([name, { count, rmse, rSquared }]) => [
      name,
      count.toLocaleString("en"),
      number(rmse, 4),
      number(rSquared, 4),
    ]),
  );
  return (
    figures.length > 0 &&
    card("Quality of the fit", el("dl", { class: "figures" }, figures), pager.element, body)
  );
}

/** A matrix where it is small enough to read and has more than a few pairs. @param {Result} result */
export function correlationCard({ correlations, estimates }) {
  if (!correlations || correlations.names.length < 2) return undefined;
  const labelOf = new Map(entriesOf(estimates).map(({ key, label }) => [key, label]));
  const labels = correlations.names.map((key) => labelOf.get(key) ?? key);
  /** @param {number | null} value */
  const cell = (value) =>
    el(Math.abs(value ?? 0) >= STRONG ? "mark" : "span", {}, value?.toFixed(2).replace("-", "−"));
  const hint = el("p", { class: "hint" }, "Near ±1, the data hardly tell two unknowns apart.");
  if (labels.length > 3 && labels.length <= LARGEST_MATRIX) {
    const rows = correlations.matrix
      .map((row, i) => [labels[i], ...row.slice(0, -1).map((value, j) => j < i && cell(value))])
      .slice(1);
    const headings = ["Unknown", ...labels.slice(0, -1).map((label) => `#${label}`)];
    return card("Correlations", table("Correlations", headings, rows), hint);
  }
  const strongest = correlations.matrix
    .flatMap((row, i) => row.slice(0, i).map((value, j) => ({ i, j, value: value ?? 0 })))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, LARGEST_MATRIX)
    .map(({ i, j, value }) => [labels[j], labels[i], cell(value)]);
  const pairs = table("Correlations", ["Unknown", "With", "#Correlation"], strongest);
  const title =
    labels.length > 3 ? `Strongest correlations of ${labels.length} unknowns` : "Correlations";
  return card(title, pairs, hint);
}
