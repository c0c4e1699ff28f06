/** What stands left of an equation's "=", or before a reaction's rates: as `LeftSides` reads it. */

/**
 * @import {Model} from "../types.js"
 * @typedef {{kind: "derivative", state: string, order: number, variable?: string}
 *   | {kind: "initial", state: string, time?: number}
 *   | {kind: "reaction", species: string[]}
 *   | {kind: "name", name: string}} Left
 */

export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
export const PRIME = "['′’″]";
export const ARROW = /<[-−–—=]{1,3}>|[-−–—=]{1,3}>|<[-−–—]{1,3}|[⇌⇋⇄⇆↔⟷→⟶←⟵]/;

const STATE = String.raw`(?<state>${NAME}|\[ ?${NAME} ?\]|\( ?${NAME} ?\))`;
const PRIMES = ` ?(?<primes>${PRIME}*)`;
const OF_TIME = String.raw`(?: ?\( ?(?<of>${NAME}) ?\))?`;
const ORDER = String.raw`(?<order>\^?[1-9]|[²³⁴])?`;
const BY = String.raw` ?/ ?d ?(?<by>${NAME})(?![\p{L}\p{Nd}_])(?<again>\^[1-9]|[²³⁴])?`;
const START = String.raw`t_?[0₀]|(?:t ?= ?)?(?<time>[-+]?(?:\d+\.?\d*|\.\d+))`;

/** @param {string} pattern */
const whole = (pattern) => new RegExp(`^${pattern}$`, "u");
const INITIAL = whole(String.raw`${STATE}${PRIMES} ?\( ?(?:${START}) ?\)`);
const PRIMED = whole(STATE + PRIMES + OF_TIME);
const LEIBNIZ = [`d${ORDER} ?${STATE}${OF_TIME}${BY}`, `d${ORDER}${BY} ?${STATE}${OF_TIME}`].map(
  whole,
);
const TERM = whole(String.raw`(?:\d+(?:\.\d+)? ?[*×·]? ?)?${STATE}`);

/** @param {Record<string, string>} groups */
const stateOf = ({ state }) => state.replace(/[[\]() ]/g, "");
/** @param {Record<string, string>} groups */
const primesOf = ({ primes }) => primes.replaceAll("″", "''").length;
/** @param {string | undefined} written */
const orderOf = (written) => Number(written?.normalize("NFKC").replace("^", "") ?? 1);

/**
 * @param {Record<string, string>} groups
 * @returns {Left | undefined}
 */
function leibniz(groups) {
  const order = orderOf(groups.order);
  // In d2x/dt2 the second 2 has been read as part of the name.
  const joined = !groups.again && order > 1 && groups.by.endsWith(String(order));
  if (!joined && orderOf(groups.again) !== order) return undefined;
  const variable = joined ? groups.by.slice(0, -1) : groups.by;
  return { kind: "derivative", state: stateOf(groups), order, variable };
}

/**
 * @param {string} written
 * @returns {Left | undefined}
 */
export function readLeft(written) {
  const text = written
    .replace(/\s+/g, " ")
    .replace(/[−–—‐‑‒]/g, "-")
    .trim();
  if (ARROW.test(text)) {
    const terms = text.split(ARROW).flatMap((side) => side.split("+"));
    const found = terms.map((term) => TERM.exec(term.trim())?.groups);
    return { kind: "reaction", species: found.flatMap((term) => (term ? stateOf(term) : [])) };
  }
  const initial = INITIAL.exec(text)?.groups;
  if (initial) {
    const state = stateOf(initial) + "'".repeat(primesOf(initial));
    return { kind: "initial", state, time: initial.time ? Number(initial.time) : undefined };
  }
  const primed = PRIMED.exec(text)?.groups;
  if (primed) {
    const [state, order] = [stateOf(primed), primesOf(primed)];
    return order
      ? { kind: "derivative", state, order, variable: primed.of }
      : { kind: "name", name: state };
  }
  const groups = LEIBNIZ.map((pattern) => pattern.exec(text)?.groups).find(Boolean);
  return groups && leibniz(groups);
}

/**
 * A model's states, with the lower derivatives of each equation and the species of each reaction.
 *
 * @param {Model} [model]
 * @returns {string[]}
 */
export function statesOf({ equations = {} } = {}) {
  const states = Object.keys(equations).flatMap((key) => {
    const left = readLeft(key);
    if (left?.kind === "derivative") {
      return Array.from({ length: left.order }, (_, primes) => left.state + "'".repeat(primes));
    }
    if (left?.kind === "reaction") return left.species;
    return left?.kind === "name" ? [left.name] : [];
  });
  return [...new Set(states)];
}
