/**
 * Shows each fault beside its field. A control says which pointer it edits with `data-field`, and
 * a container says which pointers it has room for with `data-faults`; the longest match wins.
 */
import { el, newId } from "../ui/dom.js";

/** @import {Fault} from "../types.js" */

const MOST_SHOWN = 30;

/** @type {Fault[]} */
let current = [];

/**
 * @param {string} pointer
 * @param {"data-field" | "data-faults"} attribute
 */
function nearest(pointer, attribute) {
  for (const parts = pointer.split("/"); parts.length > 0; parts.pop()) {
    const prefix = parts.join("/");
    const element = document.querySelector(`[${attribute}="${CSS.escape(prefix)}"]`);
    if (element) return { element, rest: pointer.slice(prefix.length + 1) };
  }
  return undefined;
}

/**
 * @param {Fault[]} [faults] by default the last ones, for fields that were drawn anew
 * @returns {HTMLElement[]} for each fault shown, its control, or else its message
 */
export function showFaults(faults = current) {
  current = faults;
  for (const message of document.querySelectorAll(".editor .fault")) message.remove();
  for (const control of document.querySelectorAll(".editor [aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    const hints = (control.getAttribute("aria-describedby") ?? "").split(" ");
    const left = hints.filter((id) => document.getElementById(id));
    control.setAttribute("aria-describedby", left.join(" "));
  }
  return faults.slice(0, MOST_SHOWN).flatMap(({ pointer = "", detail }) => {
    const home = nearest(pointer, "data-faults");
    if (!home) return [];
    const field = nearest(pointer, "data-field");
    const control = field && home.element.contains(field.element) ? field.element : undefined;
    const exact = control && field?.rest === "";
    const place = (exact ? "" : home.rest).replace(/^(equations|definitions|observables)\//, "");
    const message = el(
      "p",
      { class: "fault", id: newId(), tabindex: -1 },
      place && el("strong", {}, `${place}: `),
      detail,
    );
    home.element.append(message);
    home.element.closest("details")?.setAttribute("open", "");
    control?.setAttribute("aria-invalid", "true");
    const hints = control?.getAttribute("aria-describedby") ?? "";
    control?.setAttribute("aria-describedby", `${message.id} ${hints}`.trim());
    return [control instanceof HTMLElement ? control : message];
  });
}
