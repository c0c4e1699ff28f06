/** The quantities to report beside the estimates, one `name = formula` on each line. */
import { el, field } from "../ui/dom.js";
import { draft } from "./draft.js";

/**
 * A formula without a name is its own name.
 *
 * @param {string} text
 */
function fromLines(text) {
  const entries = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => {
      const [, name = line, formula = line] = /^([^=<>!]+?)\s*=(?!=)\s*(.*)$/.exec(line) ?? [];
      return [name, formula];
    });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

export function derivedField() {
  const box = el("textarea", {
    id: "derived",
    class: "code",
    rows: 3,
    placeholder: "R0 = beta/gamma\nhighest = peak(I, 0, 30)",
    spellcheck: "false",
    autocapitalize: "off",
    "data-field": "/derived",
  });
  const quantities = field(
    "Quantities to report with their errors",
    box,
    "Formulas of the parameters, with at(X, time), integral(X, from, to), peak(X, from, to) and peakTime(X, from, to).",
  );
  quantities.dataset.faults = "/derived";
  const details = el("details", {}, el("summary", {}, "Derived quantities"), quantities);
  box.addEventListener("input", () => {
    draft.set(["derived"], fromLines(box.value));
    draft.reconcile();
  });
  draft.watch(["replace"], () => {
    const entries = Object.entries(draft.request.derived ?? {});
    box.value = entries.map(([name, formula]) => `${name} = ${formula}`).join("\n");
    details.open = entries.length > 0;
  });
  return details;
}
