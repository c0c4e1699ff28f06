/** For a table of several experiments: which unknowns each of them gets its own copy of. */
import { el, fill } from "../ui/dom.js";
import { draft } from "./draft.js";
import { isObject } from "./paths.js";

const PATH = ["measurements", "perGroup"];

/** Each unknown as `perGroup` names it, with its words. */
function unknowns() {
  const { parameters = {}, initial = {}, t0 } = draft.request;
  /** @param {object} values */
  const among = (values) =>
    Object.entries(values).flatMap(([name, value]) => (isObject(value) ? [name] : []));
  return [
    ...among(parameters).map((name) => [name, name]),
    ...among(initial).map((name) => [`initial.${name}`, `${name} at start`]),
    ...(isObject(t0) ? [["t0", "Start time"]] : []),
  ];
}

function chosen() {
  return draft.request.measurements?.perGroup ?? [];
}

/** @param {string[]} unknown */
function tickBox([name, words]) {
  const box = el("input", { type: "checkbox", value: name, checked: chosen().includes(name) });
  box.addEventListener("change", () => {
    const others = chosen().filter((other) => other !== name);
    draft.set(PATH, box.checked ? [...others, name] : others);
  });
  return el("label", { class: "check" }, box, words);
}

export function perGroupChoice() {
  const boxes = el("div", { class: "checks" });
  const words = "Fit separately for each experiment";
  const element = el(
    "div",
    { class: "field", role: "group", "aria-label": words },
    el("strong", { class: "label" }, words),
    boxes,
    el("p", { class: "hint" }, "The other unknowns are shared by all."),
  );
  let drawn = "";
  draft.watch(["replace", "table"], () => (drawn = ""));
  draft.watch(["change"], () => {
    const offered = draft.request.measurements?.groups ? unknowns() : [];
    // A name that is no longer unknown stays until it is unticked, as the service refuses it.
    const stale = chosen().filter((name) => !offered.some(([other]) => other === name));
    offered.push(...stale.map((name) => [name, name]));
    element.hidden = offered.length === 0;
    if (offered.join() !== drawn) fill(boxes, offered.map(tickBox));
    drawn = offered.join();
  });
  return element;
}
