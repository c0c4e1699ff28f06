/** Controls that are bound to one place in the draft. */
import { el, field, select } from "../ui/dom.js";
import { draft } from "./draft.js";
import { exactNumber } from "./json.js";
import { isObject, pointerTo } from "./paths.js";

/** @import {Path} from "./paths.js" */

/**
 * A number if the text is one. Other text goes to the service as it is, to be read as a formula or
 * refused with a reason.
 *
 * @param {string} text
 */
function parse(text) {
  const plain = text.trim().replaceAll("−", "-");
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return text.trim() || undefined;
  if (/^-?[1-9]\d{15,18}$/.test(plain)) return exactNumber(plain);
  return Number.isFinite(Number(plain)) ? Number(plain) : plain;
}

/** @param {unknown} value */
function textOf(value) {
  // A round number with many zeros would not fit its box.
  if (typeof value === "number" && /[1-9]0{6,}$/.test(`${value}`))
    return value.toExponential().replace("+", "");
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/**
 * A box for a number or a formula. The arrow keys move a number by 5 %.
 *
 * @param {Path} path
 * @param {Record<string, string>} [attributes]
 */
export function valueInput(path, attributes = {}) {
  const value = draft.get(path);
  const structured = isObject(value) && textOf(value).startsWith("{");
  const input = el("input", {
    type: "text",
    class: "code",
    value: structured ? "set in JSON" : textOf(value),
    disabled: structured,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "data-field": pointerTo(path),
    ...attributes,
  });
  input.addEventListener("input", () => draft.set(path, parse(input.value)));
  input.addEventListener("change", () => draft.reconcile());
  input.addEventListener("keydown", (event) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const now = parse(input.value);
    if (!direction || typeof now !== "number" || attributes.inputmode === "numeric") return;
    event.preventDefault();
    const moved = now ? now * 1.05 ** (direction * Math.sign(now)) : direction / 10;
    input.value = String(Number(moved.toPrecision(4)));
    draft.set(path, Number(input.value));
  });
  return input;
}

/**
 * @param {Path} path
 * @param {string[][]} choices the first is the service's default, which leaves the field out
 */
export function choiceInput(path, choices) {
  const usual = choices[0][0];
  const value = textOf(draft.get(path) ?? usual);
  const known = choices.some(([choice]) => choice === value);
  return select(
    known ? choices : [...choices, [value, value]],
    value,
    (choice) => draft.set(path, choice === usual ? undefined : choice),
    { "data-field": pointerTo(path) },
  );
}

/**
 * @param {Path} path
 * @param {string} label
 * @param {unknown} [on] the value when ticked, unless the draft already holds another
 */
export function checkInput(path, label, on = true) {
  const value = draft.get(path);
  const ticked = !!value && value !== "linear";
  const box = el("input", { type: "checkbox", checked: ticked, "data-field": pointerTo(path) });
  const chosen = ticked ? value : on;
  box.addEventListener("change", () => draft.set(path, box.checked ? chosen : undefined));
  return el("label", { class: "check" }, box, label);
}

/**
 * A labelled control with room for its faults.
 *
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function boundField(label, control, hint) {
  const box = field(label, control, hint);
  box.dataset.faults = control.dataset.field;
  return box;
}
