/** Keeps one entry for each parameter and state that a request's formulas speak of. */
import { NAME, PRIME, statesOf } from "./notation.js";
import { isObject, valueAt, withValue } from "./paths.js";

/** @import {CatalogueModel, Experiment, FitRequest} from "../types.js" */

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?`;
const TOKEN = new RegExp(String.raw`${NUMBER}|(${NAME})(\s*\(|${PRIME})?`, "gu");
const LEIBNIZ = new RegExp(String.raw`(?<![\p{L}\p{Nd}_])d(${NAME})\s*/\s*d${NAME}`, "gu");
const KEYWORDS = ["and", "or", "not", "pi"];
const NOT_FORMULAS = ["name", "type", "scale", "prior", "into", "modelled", "sampled"];
const EULER = "e";

/**
 * The names in a formula, without those of functions and derivatives.
 *
 * @param {string} formula
 * @param {Set<string>} states
 */
function namesIn(formula, states) {
  const plain = formula
    .replace(/\bdata\s*\([^)]*\)/g, "0")
    .replace(LEIBNIZ, (text, state) => (states.has(`${state}'`) ? "0" : text));
  return [...plain.matchAll(TOKEN)]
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
function formulasOfRun(run) {
  const { parameters = {}, initial = {}, t0, events, steadyState } = run;
  const values = [...Object.values(parameters), ...Object.values(initial), t0];
  const texts = values.filter((value) => typeof value === "string");
  return formulasIn([texts, events, steadyState, valueAt(run, ["doses"])]);
}

/**
 * The names that formulas use and the model does not explain. A derived quantity only keeps a
 * parameter in use, since one that the fit never sees should not become an unknown.
 *
 * @param {FitRequest} request
 */
function unexplainedNames(request) {
  const { equations, definitions, observables, inputs, events, timeName } = request.model ?? {};
  const runs = [request, ...(request.experiments ?? [])];
  const states = new Set(statesOf(request.model));
  const named = [equations, definitions, observables, valueAt(request, ["model", "dosing"])];
  const formulas = [
    ...formulasIn([named.map((part) => Object.values(part ?? {})), events, request.loss]),
    ...runs.flatMap(formulasOfRun),
  ];
  const derived = formulasIn(runs.map((run) => Object.values(valueAt(run, ["derived"]) ?? {})))
    .flatMap((formula) => namesIn(formula, states))
    .filter((name) => Object.hasOwn(request.parameters ?? {}, name));
  const explained = new Set([
    ...KEYWORDS,
    timeName ?? "t",
    ...states,
    ...Object.keys({ ...definitions, ...observables, ...inputs }),
  ]);
  const used = [...formulas.flatMap((formula) => namesIn(formula, states)), ...derived];
  return new Set(used.filter((name) => !explained.has(name)));
}

/**
 * The request without one parameter or initial value.
 *
 * @param {FitRequest} request
 * @param {"parameters" | "initial"} part
 * @param {string} name
 */
export function withoutEntry(request, part, name) {
  const left = Object.entries(request[part] ?? {}).filter(([key]) => key !== name);
  return withValue(request, [part], left.length ? Object.fromEntries(left) : undefined);
}

/** @param {FitRequest} request */
function declaresE(request) {
  const runs = [request, ...(request.experiments ?? [])];
  return runs.some((run) => Object.hasOwn(run.parameters ?? {}, EULER));
}

/**
 * What `e` stands for, if a formula uses it and the model does not explain it.
 *
 * @param {FitRequest} request
 */
export function meaningOfE(request) {
  if (!unexplainedNames(request).has(EULER)) return undefined;
  return declaresE(request) ? "parameter" : "euler";
}

/**
 * The names that formulas use and that only a parameter could explain.
 *
 * @param {FitRequest} request
 */
export function freeNames(request) {
  const names = unexplainedNames(request);
  if (!declaresE(request)) names.delete(EULER);
  return names;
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
  const states = (of) => new Set(statesOf(of.model));
  sync("initial", states(before), states(request), { guess: 1 });
  const shelved = shelf.get(`parameters.${EULER}`);
  if (shelved !== undefined && !meaningOfE(before) && meaningOfE(request) === "euler") {
    request = withValue(request, ["parameters", EULER], shelved);
  }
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
  return [...statesOf(model), ...Object.keys({ ...model?.observables, ...model?.definitions })];
}
