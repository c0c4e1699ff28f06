/** The table of estimates, with their errors and intervals. */
import { card, el, fill, table } from "../ui/dom.js";
import { number } from "../ui/format.js";
import { Pager } from "../ui/pager.js";

/**
 * @import {Estimates, Interval, Profile, Result} from "../types.js"
 * @typedef {{key: string, label: string, value: number | null}} Entry by its dotted name
 */

/**
 * @param {Estimates} estimates
 * @returns {Entry[]}
 */
export function entriesOf({ parameters = {}, initial = {}, t0, noise = {}, experiments = {} }) {
  /** @type {(key: string, label: string, value: number | null) => Entry} */
  const entry = (key, label, value) => ({ key, label, value });
  return [
    ...Object.entries(parameters).map(([name, value]) => entry(`parameters.${name}`, name, value)),
    ...Object.entries(initial).map(([name, value]) =>
      entry(`initial.${name}`, `${name} at start`, value),
    ),
    ...(t0 === undefined ? [] : [entry("t0", "Start time", t0)]),
    ...Object.entries(noise).map(([name, value]) =>
      entry(`noise.${name}`, `Noise of ${name}`, value),
    ),
    ...Object.entries(experiments).flatMap(([name, own]) =>
      entriesOf(own).map(({ key, label, value }) =>
        entry(`experiments.${name}.${key}`, `${label} (${name})`, value),
      ),
    ),
  ];
}

/**
 * Enough digits to tell an interval's ends from the estimate.
 *
 * @param {number | null} value
 * @param {number | null | undefined} error
 */
export function digitsFor(value, error) {
  if (!value || !error) return 6;
  return Math.max(4, Math.min(12, Math.ceil(Math.log10(Math.abs(value) / error)) + 3));
}

/**
 * @param {Interval | undefined} interval
 * @param {number} digits
 */
export function intervalWords(interval, digits) {
  if (!interval) return "–";
  const [lower, upper] = [interval.lower, interval.upper].map((end) =>
    typeof end === "number" ? number(end, digits) : "open",
  );
  return `${lower} to ${upper}`;
}

/**
 * A profile that could not be made has no ends, but is not open.
 *
 * @param {Profile | undefined} profile
 * @param {number} digits
 */
export function profileWords(profile, digits) {
  return intervalWords(profile?.values.length ? profile : undefined, digits);
}

/** @param {Estimates | undefined} shaped */
function byKey(shaped) {
  return new Map(entriesOf(shaped ?? {}).map(({ key, value }) => [key, value]));
}

/** What the columns of robust errors and of alternatives mean. @param {Result} result */
function furtherColumnWords({ robust, alternatives = [], loss }) {
  const losses = alternatives.map((other) => number(other.loss, 6)).join(", ");
  return [
    robust && "Robust errors allow for the size and the correlation of the residuals.",
    losses &&
      `The data cannot tell an alternative from the estimates: a loss of ${losses} against ${number(loss, 6)}.`,
  ].filter(Boolean);
}

/**
 * @param {Entry[]} entries
 * @param {Result | undefined} result
 */
function estimateTable(entries, result) {
  const errors = byKey(result?.standardErrors);
  const robust = result?.robust;
  const robustErrors = byKey(robust?.standardErrors);
  const alternatives = (result?.alternatives ?? []).map(({ estimates }) => byKey(estimates));
  const undetermined = new Set(result?.unidentifiable);
  const { intervals = {}, profiles = {} } = result ?? {};
  const withErrors = errors.size > 0;
  const withProfiles = Object.keys(profiles).length > 0;
  const rows = entries.map(({ key, label, value }) => {
    const digits = digitsFor(value, errors.get(key));
    const tag = undetermined.has(key) && el("span", { class: "tag warning" }, "not determined");
    return [
      el("span", {}, label, tag),
      el("strong", {}, number(value, digits)),
      ...alternatives.map((other) => number(other.get(key), digits)),
      ...(withErrors ? [number(errors.get(key), 3), intervalWords(intervals[key], digits)] : []),
      ...(robust
        ? [number(robustErrors.get(key), 3), intervalWords(robust.intervals?.[key], digits)]
        : []),
      ...(withProfiles ? [profileWords(profiles[key], Math.min(digits, 6))] : []),
    ];
  });
  const headings = [
    "Unknown",
    result ? "#Estimate" : "#Value",
    ...alternatives.map((_, i) =>
      alternatives.length > 1 ? `#Alternative ${i + 1}` : "#Alternative",
    ),
    ...(withErrors ? ["#Std. error", "#95 % interval"] : []),
    ...(robust ? ["#Robust error", "#Robust 95 % interval"] : []),
    ...(withProfiles ? ["#95 % by profile"] : []),
  ];
  return table("Estimates", headings, rows);
}

export function estimatesCard() {
  /** @type {Result | undefined} */
  let result;
  const body = el("div");
  const note = el("p", { class: "hint" });
  /** @type {Pager<Entry>} */
  const pager = new Pager(
    "unknowns",
    12,
    (entry) => entry.label,
    (entries) => fill(body, estimateTable(entries, result)),
  );
  const element = card("Estimates", pager.element, body, note);
  element.id = "estimates";
  element.hidden = true;
  return {
    element,
    /** @param {Result} final */
    showResult(final) {
      result = final;
      const further = furtherColumnWords(final);
      note.textContent = [final.stopReason, final.noUncertaintyReason, ...further]
        .filter(Boolean)
        .join(" ");
      element.classList.toggle("wide", further.length > 0);
      element.hidden = false;
      pager.update(entriesOf(final.estimates));
    },
    /** @param {{step: number, estimates: Estimates}} snapshot */
    showStep({ step, estimates }) {
      result = undefined;
      note.textContent = `These are the values at step ${step}, not the result.`;
      element.hidden = false;
      pager.update(entriesOf(estimates));
    },
  };
}
