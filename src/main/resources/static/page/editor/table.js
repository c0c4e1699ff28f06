/** Has the service read a table, and turns the user's choice of columns into its options. */
import { ApiError, post } from "../service/api.js";
import { oneAtATime } from "../service/latest.js";
import { messageOf } from "../ui/dom.js";
import { draft } from "./draft.js";
import { measurable } from "./names.js";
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
  if (measurements?.groups) measurements.perGroup = draft.request.measurements?.perGroup;
  const beforeEvents = draft.request.measurements?.beforeEvents;
  if (measurements && beforeEvents !== undefined) measurements.beforeEvents = beforeEvents;
  const request = { ...draft.request, measurements };
  draft.update({ request, table: { ...table, reading, faults, unread } }, "table");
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
  const match = meantBy(name, measurable(draft.request));
  if (match) return `value.${match}`;
  return table.reading?.columns.some((other) => other.role === "group") ? parameterNamed(name) : "";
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
 * Gives one column a role, which any other column that had it loses.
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
    if (own === choice && own !== "unused") return "";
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
    const wanted = own === "unused" ? quiet : choices.indexOf(own) === i;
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
      ...each("initial", Object.keys(model?.equations ?? {}), "The starting value of "),
    ],
  }).filter(([, choices]) => choices.length > 0);
}
