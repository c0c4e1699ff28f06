/** Step 2: a row for each parameter, each state and the initial time, known or unknown. */
import { arrange, card, el, fill, select } from "../ui/dom.js";
import { Pager } from "../ui/pager.js";
import { draft } from "./draft.js";
import { showFaults } from "./faults.js";
import { checkInput, valueInput } from "./inputs.js";
import { freeNames } from "./names.js";
import { statesOf } from "./notation.js";
import { isObject, pointerTo, valueAt } from "./paths.js";

/** @import {Path} from "./paths.js" */

const ROLES = [
  ["known", "Known"],
  ["unknown", "Unknown"],
];

/** @param {Path} path */
function labelOf([part, name]) {
  return { parameters: name, initial: `${name} at start` }[part] ?? "Start time";
}

/**
 * Switches a value between known and unknown. Bounds, a prior or a formula wait on the shelf.
 *
 * @param {Path} path
 */
function switchRole(path) {
  const value = draft.get(path);
  const key = pointerTo(path);
  const shelved = draft.shelf.get(key);
  draft.shelf.set(key, value);
  if (isObject(value)) {
    draft.set(path, typeof shelved === "string" ? shelved : value.guess);
  } else {
    const earlier = isObject(shelved) ? shelved : { guess: path[0] === "t0" ? 0 : 1 };
    draft.set(path, typeof value === "number" ? { ...earlier, guess: value } : earlier);
  }
  draft.reconcile();
}

/** @param {Path} path */
function cells(path) {
  const label = labelOf(path);
  if (!isObject(draft.get(path))) {
    const placeholder = path[0] === "t0" ? "the first measurement" : "number or formula";
    return [valueInput(path, { "aria-label": `Value of ${label}`, placeholder })];
  }
  /** @type {(key: string, words: string) => HTMLElement} */
  const input = (key, words) =>
    valueInput([...path, key], { "aria-label": `${words} of ${label}`, placeholder: key });
  const log = checkInput([...path, "scale"], "log", "log");
  log.title = "Search on a log scale";
  log.firstElementChild?.setAttribute("aria-label", `Search for ${label} on a log scale`);
  return [input("guess", "Guess"), input("min", "Minimum"), input("max", "Maximum"), log];
}

/** @param {Path} path */
function row(path) {
  const [part, name] = path;
  const inputs = el("div", { class: "value-inputs" }, cells(path));
  const onRole = () => {
    switchRole(path);
    fill(inputs, cells(path));
  };
  const role = select(ROLES, isObject(draft.get(path)) ? "unknown" : "known", onRole, {
    "aria-label": `Is ${labelOf(path)} known?`,
  });
  return el(
    "div",
    { class: "value-row", "data-faults": pointerTo(path) },
    el(
      "span",
      { class: "value-name" },
      name ? el("code", {}, name) : "Start time",
      part === "initial" && el("span", { class: "hint" }, " at start"),

      !!draft.get([...path, "prior"]) && el("span", { class: "tag" }, "prior"),
    ),
    role,
    inputs,
    el("p", { class: "hint override" }),
  );
}

/**
 * Says where experiments have values of their own, on which this row then has no effect.
 *
 * @param {HTMLElement} row
 * @param {Path} path
 */
function markOverrides(row, path) {
  const runs = draft.request.measurements?.groups ?? draft.request.experiments ?? [];
  const own = runs.filter((run) => valueAt(run, path) !== undefined).length;
  const note = /** @type {HTMLElement} */ (row.querySelector(".override"));
  const where = own === runs.length ? "every experiment" : `${own} of ${runs.length} experiments`;
  note.textContent = own ? `Set separately in ${where}, which overrides this row.` : "";
}

/** @returns {Path[]} */
function paths() {
  const { model, parameters = {}, initial, experiments = [] } = draft.request;
  const setByExperiments = new Set(experiments.flatMap((run) => Object.keys(run.parameters ?? {})));
  const needed = [...freeNames(draft.request)].filter((name) => !setByExperiments.has(name));
  const states = [...new Set([...statesOf(model), ...Object.keys(initial ?? {})])];

  const all = [
    ...[...new Set([...Object.keys(parameters), ...needed])].map((name) => ["parameters", name]),
    ...states.map((name) => ["initial", name]),
  ];
  return all.length ? [...all, ["t0"]] : [];
}

export function valuesSection() {
  /** Rows are kept, so that the one being typed in survives a change of names. */
  const rows = /** @type {Map<string, HTMLElement>} */ (new Map());
  const list = el("div", { class: "value-rows" });
  const head = el(
    "div",
    { class: "value-row head", "aria-hidden": "true" },
    el("span", {}, "Name"),
    el("span"),
    el(
      "div",
      { class: "value-inputs" },
      ["Value or guess", "Min", "Max", "Scale"].map((words) => el("span", {}, words)),
    ),
  );
  const hint = el("p", { class: "hint" });
  /** @type {Pager<Path>} */
  const pager = new Pager("values", 30, labelOf, (visible) => {
    // A line such as N(0) = 5 changes a value from outside its row.
    const kept = new Map(document.activeElement?.id === "equations" ? [] : rows);
    rows.clear();
    for (const path of visible) {
      const element = kept.get(pointerTo(path)) ?? row(path);
      markOverrides(element, path);
      rows.set(pointerTo(path), element);
    }
    arrange(list, visible.length ? [head, ...rows.values()] : []);
    hint.textContent = visible.length
      ? "Unknowns are fitted. A known value may be a formula, such as N - 1. The arrow keys nudge a number."
      : "Each parameter and state of the model gets a row here.";
    showFaults();
  });
  draft.watch(["replace"], () => rows.clear());
  draft.watch(["replace", "names", "table"], () => pager.update(paths()));
  return card(
    "Known and unknown",
    pager.element,
    list,
    el("div", { "data-faults": "/parameters" }),
    el("div", { "data-faults": "/initial" }),
    hint,
  );
}
