/** A model's formulas as lines of text: `x' = ...` or `dx/dt = ...`, and `name = ...`. */
import { NAME } from "./names.js";

/** @import {Fault, Model} from "../types.js" */

const LEFT = String.raw`d\s*(${NAME})\s*/\s*d${NAME}|(${NAME})\s*['′’]|(${NAME})`;
const LINE = new RegExp(String.raw`^(?:${LEFT})\s*=(.*)$`, "su");

/** @param {Model} [model] */
export function toText({ equations = {}, definitions, observables } = {}) {
  return [
    ...Object.entries(equations).map(([name, formula]) => `${name}' = ${formula}`),
    ...Object.entries({ ...definitions, ...observables }).map((entry) => entry.join(" = ")),
  ]
    .map((line) => line.replace(/\s*[\r\n]\s*/g, " "))
    .join("\n");
}

/**
 * @param {string} text
 * @param {Model} original whose definitions stay definitions; any other name is an observable
 * @returns {{model: Model, faults: Fault[]}}
 */
export function fromText(text, original) {
  /** @type {Map<string, {state: boolean, formula: string}>} */
  const lines = new Map();
  /** @type {Fault[]} */
  const faults = [];
  text.split("\n").forEach((raw, i) => {
    const line = raw.replace(/#.*/, "").trim();
    const [, leibniz, primed, plain, formula] = LINE.exec(line) ?? [];
    const name = leibniz ?? primed ?? plain;
    if (name && !lines.has(name)) {
      lines.set(name, { state: !plain, formula: formula.trim() });
    } else if (line) {
      const cause = name
        ? `${name} already has a line.`
        : "write x' = formula for a state, or name = formula.";
      faults.push({ pointer: "/model", detail: `Line ${i + 1}: ${cause}` });
    }
  });
  /** @param {string} name */
  const isDefinition = (name) => Object.hasOwn(original.definitions ?? {}, name);
  /** @param {string} wanted */
  const part = (wanted) => {
    const entries = [...lines]
      .filter(([name, { state }]) => {
        const named = isDefinition(name) ? "definitions" : "observables";
        return (state ? "equations" : named) === wanted;
      })
      .map(([name, { formula }]) => [name, formula]);
    return entries.length ? Object.fromEntries(entries) : undefined;
  };
  const model = {
    equations: part("equations") ?? {},
    definitions: part("definitions"),
    observables: part("observables"),
  };
  return { model, faults };
}
