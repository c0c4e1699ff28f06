/** Has the service read a table, and turns the user's choice of columns into its options. */
import { ApiError, post } from "../service/api.js";
import { oneAtATime } from "../service/latest.js";
import { messageOf } from "../ui/dom.js";
import { draft } from "./draft.js";
import { measurable } from "./names.js";
import { statesOf } from "./notation.js";
import { isObject } from "./paths.js";

/**
 * @import {Measurements, ReadColumn} from "../types.js"
 * @import {Table} from "./draft.js"
 */

/**
 * The option that gives a column each role. A choice is a role, and for those in NAMED a dot and
 * the model's name.
 *
 * @type {Record<string, string>}
 */
const OPTIONS = {
  time: "timeColumn",
  group: "groupBy",
  weight: "weightColumn",
  name: "nameColumn",
  long: "valueColumn",
  unused: "ignore",
  value: "columns",
  sd: "sdColumns",
  parameter: "parameterColumns",
  initial: "initialColumns",
};
const NAMED = ["value", "sd", "parameter", "initial"];

/** What a request says of its measurements that no file does, and so outlasts a new reading. */
const SETTINGS = ["beforeEvents", "kind", "perGroup", "records"];

/**
 * @param {Measurements | undefined} measurements
 * @returns {Measurements}
 */
export function settingsOf(measurements = {}) {
  return Object.fromEntries(Object.entries(measurements).filter(([key]) => SETTINGS.includes(key)));
}

/** Whether measurements only say how to read a file that is still to come.
 * @param {Measurements} measurements */
export function awaitsFile({ times, groups, csv, functions, synthetic }) {
  return [times, groups, csv, functions, synthetic].every((data) => data === undefined);
}

/**
 * The reading options of a request, as /imports/table takes them.
 *
 * @param {Measurements} measurements
 * @returns {[string, string][]}
 */
export function optionsOf({ timeAxis, ...rest }) {
  /** @type {(option: string, value: unknown) => [string, string][]} */
  const pairs = (option, value) => {
    if (Array.isArray(value)) return value.flatMap((item) => pairs(option, item));
    if (!isObject(value)) return value === undefined ? [] : [[option, String(value)]];
    return Object.entries(value).flatMap(([name, item]) => pairs(`${option}.${name}`, item));
  };
  return Object.entries({ ...rest, ...timeAxis })
    .filter(([option]) => !SETTINGS.includes(option))
    .flatMap(([option, value]) => pairs(option, value));
}

/** Reads the draft's file if that is still to do. Measurements of an earlier reading never linger. */
export const readTable = oneAtATime(async () => {
  const { table } = draft.state;
  if (!table?.unread) return;
  let unread = false;
  /** @type {Measurements | undefined} */
  let measurements;
  /** @type {Table["faults"]} */
  let faults = [];
  try {
    measurements = await post(`imports/table?${new URLSearchParams(table.options)}`, table.file);
  } catch (error) {
    unread = error instanceof ApiError && error.passing;
    const given = error instanceof ApiError ? error.faults : [];
    faults = (given.length ? given : [{ detail: messageOf(error) }]).map((fault) => ({
      pointer: fault.pointer?.replace(/^\/measurements\/csv$/, "") || "/measurements",
      detail: fault.detail,
    }));
  }
  if (draft.state.table !== table) return;
  const reading = measurements?.reading ?? table.reading;
  const present = draft.request.measurements;
  const settings = present ? settingsOf(present) : table.settings;
  if (measurements) {
    const perGroup = measurements.groups && settings?.perGroup;
    measurements = { ...measurements, ...settings, perGroup };
  }
  const request = { ...draft.request, measurements };
  draft.update({ request, table: { ...table, reading, faults, unread, settings } }, "table");
});

/**
 * @param {(option: string) => boolean} replaces which of the present options to drop
 * @param {[string, string][]} options
 */
export function setOptions(replaces, options) {
  const { table } = draft.state;
  if (!table) return;
  const kept = table.options.filter(([option]) => !replaces(option));
  draft.update({ table: { ...table, options: [...kept, ...options], unread: true } });
  readTable();
}

/** @param {string} choice */
function optionOf(choice) {
  return choice.replace(/^[a-z]+/, (role) => OPTIONS[role]);
}

/**
 * What a column is used as; empty for measurements that match nothing in the model.
 *
 * @param {ReadColumn} column
 * @param {Table} table
 */
export function choiceOf({ header, role, name = header }, table) {
  const chosen = table.options.find(
    ([option, value]) => value === header && Object.values(OPTIONS).includes(option.split(".")[0]),
  );
  if (chosen) {
    const roles = Object.keys(OPTIONS);
    return chosen[0].replace(/^\w+/, (key) => roles.find((each) => OPTIONS[each] === key) ?? "");
  }
  if (role === "value" && table.reading?.columns.some((other) => other.role === "name")) {
    return "long";
  }
  if (role !== "value") return NAMED.includes(role) ? `${role}.${name}` : role;
  const match = measuredBy(name) ?? loneState(name, table);
  if (match) return `value.${match}`;
  return table.reading?.columns.some((other) => other.role === "group") ? parameterNamed(name) : "";
}

/** The name that a header is, or is the display name of. @param {string} header */
function measuredBy(header) {
  const names = measurable(draft.request);
  const labels = Object.entries(draft.request.model?.labels ?? {});
  const shown = labels.flatMap(([, label]) => [label, `[${label}]`]);
  const label = meantBy(header, shown);
  const named = labels.filter(([, own]) => label === own || label === `[${own}]`);
  return meantBy(header, names) || (named.length === 1 ? named[0][0] : undefined);
}

/**
 * The model's only state, if this is the table's only column of data.
 *
 * @param {string} header
 * @param {Table} table
 */
function loneState(header, table) {
  const { model = {}, parameters = {} } = draft.request;
  const names = measurable({ model: { ...model, definitions: undefined } });
  const states = names.filter((name) => !name.endsWith("'"));
  if (states.length !== 1) return undefined;
  const others = Object.keys({ ...parameters, ...model.definitions, ...model.inputs });
  const data = (table.reading?.columns ?? [])
    .filter(({ role }) => role === "value")
    .map((column) => column.name ?? column.header)
    .filter((name) => !others.includes(name) && !meantBy(name, others));
  return data.length === 1 && data[0] === header ? states[0] : undefined;
}

/** In a table of several experiments, a column named after a known parameter sets it.
 * @param {string} header */
function parameterNamed(header) {
  const known = Object.entries(draft.request.parameters ?? {})
    .filter(([, value]) => !isObject(value))
    .map(([name]) => name);
  const match = meantBy(header, known);
  return match ? `parameter.${match}` : "";
}

/** A header without its unit. @param {string} header */
export function nameIn(header) {
  return header.replace(/(?<=.) ?(\([^()]+\)|\[[^[\]]+\]| \/ .+)$/, "");
}

/**
 * The name that the service takes a header for: the exact spelling, then any letter case, then
 * without separators, then without a unit.
 *
 * @param {string} header
 * @param {string[]} names
 */
function meantBy(header, names) {
  /** @param {string} text */
  const lower = (text) => text.normalize("NFKC").toLowerCase();
  /** @param {string} text */
  const joined = (text) => lower(text).replace(/[\s_]|(?<=\p{L})[.-]/gu, "");
  if (names.includes(header)) return header;
  // A column "k" is not the state K when k is a name of the model too.
  const { parameters = {} } = draft.request;
  if (Object.hasOwn(parameters, header) || measurable(draft.request).includes(header)) return "";
  return (
    names.find((name) => lower(name) === lower(header)) ??
    names.find((name) => joined(name) === joined(header)) ??
    names.find((name) => joined(name) === joined(nameIn(header)))
  );
}

/** Whether a table in wide form has no column of measurements yet.
 * @param {Table} table */
export function nothingMatched(table) {
  return !table.reading?.columns.some((column) => /^(value\.|long)/.test(choiceOf(column, table)));
}

/**
 * Gives one column a role, which any other column that had it loses. Columns of one measured name
 * all keep it, as replicates.
 *
 * @param {string} header
 * @param {string} choice
 */
export function chooseColumn(header, choice) {
  const { table } = draft.state;
  if (!table?.reading) return;
  const choices = table.reading.columns.map((column) => {
    if (column.header === header) return choice;
    const own = choiceOf(column, table);
    if (own === choice && own !== "unused" && !own.startsWith("value.")) return "";
    const idle = own === "" || own === "unused";
    return (idle && choice === "group" && parameterNamed(column.header)) || own;
  });
  // Once the user has said what was measured, only a column named after a parameter needs a warning.
  const settled = choices.some((own) => own.startsWith("value."));
  /** @type {[string, string][]} */
  const options = [];
  table.reading.columns.forEach((column, i) => {
    const own = choices[i] || "unused";
    const quiet = column.header === header || (settled && !parameterNamed(column.header));
    // A date and a clock time can share the time; the service finds the second from the first.
    const first = own.startsWith("value.") || choices.indexOf(own) === i;
    const wanted = own === "unused" ? quiet : first && own !== "limit";
    if (wanted) options.push([optionOf(own), column.header]);
  });
  setOptions((option) => Object.values(OPTIONS).includes(option.split(".")[0]), options);
}

/** The choices for a column, as headings with their values and words. */
export function columnChoices() {
  const { model, parameters = {} } = draft.request;
  const names = measurable(draft.request);
  /** @type {(role: string, names: string[], words: string) => string[][]} */
  const each = (role, list, words) => list.map((name) => [`${role}.${name}`, words + name]);
  return Object.entries({
    Measurements: each("value", names, "Measurements of "),
    Layout: [
      ["time", "Time"],
      ["group", "One experiment for each value"],
      ["weight", "Row weights"],
      ["name", "Measured names (long form)"],
      ["long", "Their values (long form)"],
      ["unused", "Not used"],
    ],
    "Standard deviations": each("sd", names, "Standard deviations of "),
    "For each experiment": [
      ...each("parameter", Object.keys(parameters), "The value of "),
      ...each("initial", statesOf(model), "The starting value of "),
    ],
  }).filter(([, choices]) => choices.length > 0);
}
