/** Keeps one entry for each parameter and state that a request's formulas speak of. */
import { isObject, valueAt, withValue } from "./paths.js";

/** @import {CatalogueModel, Experiment, FitRequest} from "../types.js" */

export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
const TOKEN = new RegExp(String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|(${NAME})(\s*\()?`, "gu");
const KEYWORDS = ["and", "or", "not", "pi"];
const NOT_FORMULAS = ["name", "type", "scale", "prior"];

/**
 * The names in a formula, without those of functions.
 *
 * @param {string} formula
 */
function namesIn(formula) {
  return [...formula.replace(/\bdata\s*\([^)]*\)/g, "0").matchAll(TOKEN)]
    .filter(([, name, call]) => name && !call)
    .map(([, name]) => name);
}

/**
 * @param {unknown} part of a request, whose strings are formulas unless a field says otherwise
 * @returns {string[]}
 */
function formulasIn(part) {
  if (typeof part === "string") return [part];
  if (Array.isArray(part)) return part.flatMap(formulasIn);
  if (!isObject(part)) return [];
  return Object.entries(part).flatMap(([key, value]) =>
    NOT_FORMULAS.includes(key) ? [] : formulasIn(value),
  );
}

/** @param {Experiment} run the request itself, or one of its experiments */
function formulasOfRun({ parameters = {}, initial = {}, t0, events, steadyState }) {
  const values = [...Object.values(parameters), ...Object.values(initial), t0];
  return formulasIn([values.filter((value) => typeof value === "string"), events, steadyState]);
}

/**
 * The names that formulas use and that only a parameter could explain.
 *
 * @param {FitRequest} request
 */
export function freeNames(request) {
  const { equations, definitions, observables, inputs, events, timeName } = request.model ?? {};
  const experiments = request.experiments ?? [];
  const named = { ...equations, ...definitions, ...observables };
  const formulas = [
    ...formulasIn([Object.values(named), events, request.loss]),
    ...[request, ...experiments].flatMap(formulasOfRun),
  ];
  const explained = new Set([
    ...KEYWORDS,
    timeName ?? "t",
    ...Object.keys({ ...named, ...inputs }),
  ]);
  return new Set(formulas.flatMap(namesIn).filter((name) => !explained.has(name)));
}

/**
 * Adds entries for names that came into use, and takes out those that went out of use. What is
 * taken out goes on the shelf, so that retyping a name brings its value and bounds back.
 *
 * @param {FitRequest} request
 * @param {FitRequest} before the request when this was last done
 * @param {Map<string, unknown>} shelf
 */
export function reconciled(request, before, shelf) {
  /** @type {(part: string, was: Set<string>, now: Set<string>, fresh: unknown) => void} */
  const sync = (part, was, now, fresh) => {
    const entries = new Map(Object.entries(valueAt(request, [part]) ?? {}));
    for (const name of was) {
      if (now.has(name) || !entries.has(name)) continue;
      shelf.set(`${part}.${name}`, entries.get(name));
      entries.delete(name);
    }
    for (const name of now) {
      if (was.has(name) || entries.has(name)) continue;
      entries.set(name, shelf.get(`${part}.${name}`) ?? fresh);
    }
    request = withValue(request, [part], entries.size ? Object.fromEntries(entries) : undefined);
  };
  /** @param {FitRequest} of */
  const states = (of) => new Set(Object.keys(of.model?.equations ?? {}));
  sync("initial", states(before), states(request), { guess: 1 });
  sync("parameters", freeNames(before), freeNames(request), { guess: 1 });
  return request;
}

/**
 * The request with a catalogue model's equations and defaults written out, as the service does.
 *
 * @param {FitRequest} request
 * @param {CatalogueModel} entry
 * @returns {FitRequest}
 */
export function expanded(request, entry) {
  const { id, ...model } = request.model ?? {};
  const taken = { ...model.definitions, ...model.inputs, ...model.equations };
  const defaults = Object.entries(entry.parameters ?? {}).filter(
    ([name]) => !Object.hasOwn(taken, name),
  );
  const observables = { ...entry.observables, ...model.observables };
  return {
    ...request,
    model: {
      ...model,
      equations: { ...entry.equations, ...model.equations },
      observables: Object.keys(observables).length ? observables : undefined,
    },
    parameters: { ...Object.fromEntries(defaults), ...request.parameters },
    initial: { ...entry.initial, ...request.initial },
    t0: request.t0 ?? entry.t0,
    times: request.times ?? (request.measurements ? undefined : entry.times),
  };
}

/**
 * What a column of a table can be a measurement of.
 *
 * @param {FitRequest} request
 */
export function measurable({ model }) {
  return Object.keys({ ...model?.equations, ...model?.observables, ...model?.definitions });
}
