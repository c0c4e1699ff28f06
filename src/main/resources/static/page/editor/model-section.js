/** Step 1: a catalogue model, or typed equations. */
import { actionButton, card, el, field, select } from "../ui/dom.js";
import { draft } from "./draft.js";
import { fromText, toText } from "./equations.js";
import { chooseFile } from "./files.js";
import { expanded } from "./names.js";

/** @import {CatalogueModel} from "../types.js" */

/** Faults in the lines themselves, which the service never sees. */
export function equationFaults() {
  return fromText(draft.state.text ?? "", {}).faults;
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

  box.addEventListener("input", () => {
    const model = { ...draft.request.model, ...fromText(box.value, original).model };
    draft.update({ request: { ...draft.request, model }, text: box.value });
    draft.reconcile();
    describe();
  });
  draft.watch(["replace"], () => {
    original = draft.request.model ?? {};
    box.value = draft.state.text ?? toText(original);
    describe();
  });

  const equations = field(
    "Equations",
    box,
    "One on each line: x' = … for a state, or name = … for anything computed from the states.",
  );
  equations.dataset.faults = "/model";
  const open = actionButton("Open SBML, PEtab or JSON…", async () => chooseFile());
  return card(
    "Model",
    el("div", { class: "spread bottom" }, field("Start from", picker), open),
    about,
    equations,
  );
}
