/** A model as lines of text: derivatives, reactions, initial values and `name = ...`. */
import { ARROW, NAME, PRIME, readLeft } from "./notation.js";

/**
 * @import {Fault, Model} from "../types.js"
 * @import {Left} from "./notation.js"
 * @typedef {{state: string, value: number | string, time?: number, line: number}} InitialValue
 * @typedef {{key: string, left: Left, formula: string}} Statement
 */

const EQUATION = /^((?:[^=(]|\([^()]*\))*)=(.*)$/s;
const REACTION = /^([^,;]*)[,;](.*)$/s;
/** Books give the initial value on the equation's own line. */
const BEFORE_INITIAL = new RegExp(String.raw`[,;](?=\s*${NAME}${PRIME}*\([\d.]+\)\s*=(?!=))`, "u");
const USAGE = "write x' = formula for a state, name = formula, x(0) = 1, or A + B -> C, k.";

/** @param {[string, string]} entry */
function equationLine([key, formula]) {
  const kind = readLeft(key)?.kind;
  if (kind === "reaction") return `${key}, ${formula}`;
  return `${key}${kind === "name" ? "'" : ""} = ${formula}`;
}

/** @param {Model} [model] */
export function toText({ equations = {}, definitions, observables } = {}) {
  return [
    ...Object.entries(equations).map(equationLine),
    ...Object.entries({ ...definitions, ...observables }).map((entry) => entry.join(" = ")),
  ]
    .map((line) => line.replace(/\s*[\r\n]\s*/g, " "))
    .join("\n");
}

/**
 * A reaction keeps its words as its key, so that the service's faults name it as it was typed.
 *
 * @param {string} text
 * @returns {Statement | string} or what is wrong with it
 */
function statement(text) {
  const arrow = text.search(ARROW);
  const reacts = arrow >= 0 && !text.slice(0, arrow).includes("=");
  const [, written, formula] = (reacts ? REACTION : EQUATION).exec(text) ?? [];
  const left = written === undefined ? undefined : readLeft(written);
  if (!left) return reacts ? "give the rate after a comma, as in A + B -> C, k." : USAGE;
  let key = written.trim();
  if (left.kind === "name") key = left.name;
  if (left.kind === "initial") key = `${left.state}(0)`;
  if (left.kind === "derivative") key = left.state + (left.order > 1 ? "'".repeat(left.order) : "");
  return { key, left, formula: formula.trim() };
}

/** @param {string} formula */
function numberOrFormula(formula) {
  const number = Number(formula.replace(/[−–]/g, "-"));
  return /^[-−–+\d.eE]+$/.test(formula) && Number.isFinite(number) ? number : formula;
}

/**
 * @param {string} text
 * @param {Model} original whose definitions stay definitions; any other name is an observable
 * @returns {{model: Model, initial: InitialValue[], faults: Fault[]}}
 */
export function fromText(text, original) {
  /** @type {Map<string, Statement>} */
  const statements = new Map();
  /** @type {InitialValue[]} */
  const initial = [];
  /** @type {Fault[]} */
  const faults = [];
  let timeName = original.timeName;
  /** @type {(read: Statement | string, line: number) => string | undefined} */
  const take = (read, line) => {
    if (typeof read === "string") return read;
    const { key, left, formula } = read;
    if (statements.has(key)) return `${key} already has a line.`;
    statements.set(key, read);
    if (left.kind === "derivative" && left.variable && left.variable !== "t") {
      timeName = left.variable;
    }
    if (left.kind !== "initial") return undefined;
    if (!formula) return `give ${left.state} a value.`;
    const times = new Set([...initial, left].flatMap(({ time }) => time ?? []));
    if (times.size > 1) return "all initial values must be at one time.";
    initial.push({ state: left.state, value: numberOrFormula(formula), time: left.time, line });
    return undefined;
  };
  text.split("\n").forEach((raw, line) => {
    const parts = raw.replace(/#.*/, "").split(BEFORE_INITIAL);
    for (const part of parts.filter((one) => one.trim())) {
      const cause = take(statement(part.trim()), line);
      if (cause) faults.push({ pointer: "/model", detail: `Line ${line + 1}: ${cause}` });
    }
  });
  /** @param {Statement} one */
  const placeOf = ({ key, left }) => {
    if (left.kind !== "name") return left.kind === "initial" ? "initial" : "equations";
    return Object.hasOwn(original.definitions ?? {}, key) ? "definitions" : "observables";
  };
  /** @param {string} wanted */
  const part = (wanted) => {
    const chosen = [...statements.values()].filter((one) => placeOf(one) === wanted);
    return chosen.length
      ? Object.fromEntries(chosen.map(({ key, formula }) => [key, formula]))
      : undefined;
  };
  const model = {
    equations: part("equations") ?? {},
    definitions: part("definitions"),
    observables: part("observables"),
    timeName,
  };
  return { model, initial, faults };
}

/**
 * The text without some initial values, each of which is left as a comment.
 *
 * @param {string} text
 * @param {InitialValue[]} outdated
 */
export function withoutInitial(text, outdated) {
  /** @param {string} part */
  const isOutdated = (part) => {
    const read = statement(part.trim());
    return typeof read !== "string" && outdated.some(({ state }) => read.key === `${state}(0)`);
  };
  const lines = text.split("\n");
  for (const line of new Set(outdated.map((one) => one.line))) {
    const [, code, comment] = /^([^#]*)(.*)$/s.exec(lines[line]) ?? [];
    const parts = code.split(BEFORE_INITIAL);
    const kept = parts.filter((part) => !isOutdated(part)).join(",");
    const gone = parts.filter(isOutdated).join(",");
    lines[line] = `${kept} # was ${gone.trim()} ${comment}`.trim();
  }
  return lines.join("\n");
}
