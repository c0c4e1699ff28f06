/** Step 1: a catalogue model, or typed equations. */
import { actionButton, card, el, field, select } from "../ui/dom.js";
import { derivedField } from "./derived-field.js";
import { draft } from "./draft.js";
import { fromText, toText, withoutInitial } from "./equations.js";
import { chooseFile } from "./files.js";
import { expanded, meaningOfE, withoutEntry } from "./names.js";
import { statesOf } from "./notation.js";
import { withValue } from "./paths.js";

/**
 * @import {CatalogueModel, FitRequest} from "../types.js"
 * @import {InitialValue} from "./equations.js"
 */

/** Faults in the lines themselves, which the service never sees. */
export function equationFaults() {
  return fromText(draft.state.text ?? "", {}).faults;
}

/**
 * @param {FitRequest} request
 * @param {InitialValue[]} before the lines as they last stood
 * @param {InitialValue[]} now
 */
function withInitialValues(request, before, now) {
  const states = statesOf(request.model);
  for (const { state } of before.filter((one) => !states.includes(one.state))) {
    request = withoutEntry(request, "initial", state);
  }
  for (const { state, value, time } of now) {
    request = withValue({ ...request, t0: time ?? request.t0 }, ["initial", state], value);
  }
  return request;
}

/** Says what `e` stands for while a formula uses it, and offers the other meaning. */
function eulerNote() {
  const words = el("span");
  const button = el("button");
  const note = el("p", { class: "hint", id: "euler" }, words, " ", button);
  button.addEventListener("click", () => {
    draft.shelf.delete("parameters.e");
    if (meaningOfE(draft.request) === "euler") draft.set(["parameters", "e"], { guess: 1 });
    else draft.update({ request: withoutEntry(draft.request, "parameters", "e") });
    draft.reconcile();
  });
  draft.watch(["change"], () => {
    const meaning = meaningOfE(draft.request);
    const euler = meaning === "euler";
    note.hidden = !meaning;
    words.textContent = euler ? "e is Euler’s number, 2.718." : "e is a parameter.";
    button.textContent = euler ? "Make e a parameter" : "Make e Euler’s number";
  });
  return note;
}

/** @param {CatalogueModel[]} catalogue */
export function modelSection(catalogue) {
  const box = el("textarea", {
    id: "equations",
    class: "code",
    placeholder: "S' = -beta*S*I/N\nI' = beta*S*I/N - gamma*I",
    spellcheck: "false",
    autocapitalize: "off",
    "data-field": "/model",
  });
  const about = el("p", { class: "hint" });
  const choices = [["", "Your own equations"], ...catalogue.map(({ id, name }) => [id, name])];
  const picker = select(choices, "", choose, { id: "catalogue" });
  let original = draft.request.model ?? {};

  /** @param {string} id */
  function choose(id) {
    const entry = catalogue.find((model) => model.id === id);
    if (!entry) return box.focus();
    const { model, parameters, initial, t0, times, steadyState, ...rest } = draft.request;
    const request = expanded(rest, entry);
    draft.replace(request, `The model is now “${entry.name}”.`, draft.state.table);
  }

  function describe() {
    const equations = JSON.stringify(draft.request.model?.equations);
    const entry = catalogue.find((model) => JSON.stringify(model.equations) === equations);
    picker.value = entry?.id ?? "";
    about.textContent = entry?.description ?? "";
    box.rows = Math.min(14, Math.max(3, box.value.split("\n").length + 1));
  }

  /** @type {InitialValue[]} */
  let typedValues = [];

  box.addEventListener("input", () => {
    const { model, initial } = fromText(box.value, original);
    const request = { ...draft.request, model: { ...draft.request.model, ...model } };
    const before = typedValues;
    typedValues = [];
    draft.update({ request: withInitialValues(request, before, initial), text: box.value });
    draft.reconcile();
    if (JSON.stringify(initial) !== JSON.stringify(before)) draft.update({}, "names");
    typedValues = initial;
    describe();
  });
  draft.watch(["replace"], () => {
    original = draft.request.model ?? {};
    box.value = draft.state.text ?? toText(original);
    typedValues = draft.state.text ? fromText(box.value, original).initial : [];
    describe();
  });
  // The text must never show a value that the table has since replaced.
  draft.watch(["change"], () => {
    const outdated = typedValues.filter(
      ({ state, value, time }) =>
        draft.get(["initial", state]) !== value || (time ?? draft.request.t0) !== draft.request.t0,
    );
    if (outdated.length === 0 || document.activeElement === box) return;
    box.value = withoutInitial(box.value, outdated);
    typedValues = fromText(box.value, original).initial;
    draft.update({ text: box.value });
  });

  const equations = field(
    "Equations",
    box,
    "One on each line: x' = … or x'' = … for a state, x(0) = … for its start, A + B -> C, k for a reaction, or name = … for anything computed from the states.",
  );
  equations.dataset.faults = "/model";
  const open = actionButton("Open SBML, PEtab or JSON…", async () => chooseFile());
  return card(
    "Model",
    el("div", { class: "spread bottom" }, field("Start from", picker), open),
    about,
    equations,
    eulerNote(),
    derivedField(),
  );
}
