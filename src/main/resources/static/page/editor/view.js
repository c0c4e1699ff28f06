/** The first screen: examples, the form and the preview. */
import { get } from "../service/api.js";
import { actionButton, el, fill } from "../ui/dom.js";
import { acceptPastes, dataSection } from "./data-section.js";
import { draft } from "./draft.js";
import { examplesSection } from "./examples.js";
import { acceptDrops, fileInput, fileStatus } from "./files.js";
import { measureSection } from "./measure-section.js";
import { modelSection } from "./model-section.js";
import { optionsSection } from "./options-section.js";
import { previewPanel } from "./preview.js";
import { valuesSection } from "./values-section.js";

/** Built once, so that it is as the user left it after a look at a job. @type {HTMLElement} */
let view;

export async function editorView() {
  if (view) return view;
  const [models, examples] = await Promise.all([get("models"), get("examples"), draft.restore()]);
  view ??= build(models.items, examples.items);
  return view;
}

function undoNotice() {
  const notice = el("p", { class: "notice", role: "status" });
  draft.watch(["replace"], () => {
    const undo = el("button", { class: "link", onclick: () => draft.undo() }, "Undo");
    fill(notice, draft.replaced && [`${draft.replaced.cause} `, undo]);
  });
  return notice;
}

/**
 * @param {import("../types.js").CatalogueModel[]} catalogue
 * @param {import("./examples.js").Example[]} examples
 */
function build(catalogue, examples) {
  const steps = [
    modelSection(catalogue),
    valuesSection(),
    dataSection(),
    measureSection(),
    optionsSection(),
  ];
  const clear = actionButton("Clear the form", () => draft.replace({}, "The form was cleared."), {
    class: "link",
  });
  const editor = el(
    "div",
    { class: "editor" },
    el(
      "header",
      {},
      el("h1", {}, "Fit differential equations to measurements"),
      el(
        "p",
        { class: "lead" },
        "Give a model and a table. Get the parameters, and how far to trust them.",
      ),
    ),
    examplesSection(examples),
    el(
      "div",
      { class: "stack", id: "form" },
      el("div", { class: "spread" }, el("h2", { class: "overline" }, "Or set up your own"), clear),
      undoNotice(),
      fileStatus,
      el("div", { class: "workbench" }, el("div", { class: "steps" }, steps), previewPanel()),
    ),
    fileInput,
  );
  acceptDrops(editor);
  acceptPastes(editor);
  return editor;
}
