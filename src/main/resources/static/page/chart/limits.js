/** Readings that are known only to lie beyond a limit, such as "<0.5", or within "1..4". */

/**
 * @import {Column} from "../types.js"
 * @import {Mark} from "./chart.js"
 * @typedef {(string | null)[]} Ranges null for an exact reading
 */

export const LIMIT_HINT =
  "An open triangle is a detection limit, and points to the side on which the reading lies.";

/**
 * @param {string | null} range
 * @returns {[number | null, number | null]} null for an open end
 */
function endsOf(range) {
  if (!range) return [null, null];
  const [, side, limit] = /^\s*([<>≤≥])=?(.*)$/.exec(range) ?? [];
  if (side) return "<≤".includes(side) ? [null, Number(limit)] : [Number(limit), null];
  const [lower, upper] = range.split("..").map(Number);
  return upper === undefined ? [null, null] : [lower, upper];
}

/**
 * Dots for the exact readings, and a triangle at each limit.
 *
 * @param {{times: Column, values: Column, censored?: Ranges}} data
 * @param {number} colour
 * @returns {Mark[]}
 */
export function readingMarks({ times: x, values, censored }, colour) {
  if (!censored) return [{ kind: "points", colour, x, y: values }];
  const ends = censored.map(endsOf);
  return [
    { kind: "points", colour, x, y: values.map((value, i) => (censored[i] ? null : value)) },
    { kind: "above", colour, x, y: ends.map(([lower]) => lower) },
    { kind: "below", colour, x, y: ends.map(([, upper]) => upper) },
  ];
}

/**
 * The same marks, each at its reading's residual.
 *
 * @param {{times: Column, values: Column, censored?: Ranges}} residuals
 * @param {number} colour
 * @returns {Mark[]}
 */
export function residualMarks(residuals, colour) {
  return readingMarks(residuals, colour).map((mark) => ({
    ...mark,
    y: mark.y.map((height, i) => (height === null ? null : residuals.values[i])),
  }));
}
