/** The table of derived quantities, with their errors and intervals. */
import { card, el, fill, table } from "../ui/dom.js";
import { number } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { digitsFor, intervalWords } from "./estimates.js";

/**
 * @import {Interval, Result} from "../types.js"
 * @typedef {Interval & {standardError?: number}} Spread
 * @typedef {Spread & {value?: number, robust?: Spread, note?: string}} Quantity
 * @typedef {Quantity & {label: string}} Row
 */

/**
 * @param {Record<string, object>} derived
 * @param {string} [suffix]
 * @returns {Row[]}
 */
function rowsOf({ experiments = {}, ...shared }, suffix = "") {
  return [
    ...Object.entries(shared).map(([name, one]) => ({ ...one, label: name + suffix })),
    ...Object.entries(experiments).flatMap(([name, own]) => rowsOf(own, ` (${name})`)),
  ];
}

/** @param {Row[]} rows */
function derivedTable(rows) {
  const withRobust = rows.some((row) => row.robust);
  const cells = rows.map((row) => {
    const digits = digitsFor(row.value ?? null, row.standardError);
    /** @param {Spread | undefined} spread */
    const error = (spread) => [
      number(spread?.standardError, 3),
      intervalWords(spread?.standardError === undefined ? undefined : spread, digits),
    ];
    return [
      el("span", {}, row.label, row.note && el("span", { class: "tag warning" }, "see note")),
      el("strong", {}, number(row.value, digits)),
      ...error(row),
      ...(withRobust ? error(row.robust) : []),
    ];
  });
  const robust = withRobust ? ["#Robust error", "#Robust 95 % interval"] : [];
  const headings = ["Quantity", "#Value", "#Std. error", "#95 % interval", ...robust];
  return [
    table("Derived quantities", headings, cells),
    ...rows.map(({ label, note }) => note && el("p", { class: "hint" }, `${label}: ${note}`)),
  ];
}

export function derivedCard() {
  const body = el("div");
  /** @type {Pager<Row>} */
  const pager = new Pager(
    "quantities",
    12,
    (row) => row.label,
    (rows) => fill(body, derivedTable(rows)),
  );
  const element = card("Derived quantities", pager.element, body);
  element.id = "derived-quantities";
  element.hidden = true;
  return {
    element,
    /** @param {Result & {derived?: Record<string, object>}} [result] none while an earlier step is shown */
    show(result) {
      const rows = rowsOf(result?.derived ?? {});
      element.hidden = rows.length === 0;
      element.classList.toggle(
        "wide",
        rows.some((row) => row.robust),
      );
      pager.update(rows);
    },
  };
}
