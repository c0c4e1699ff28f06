/** Step 4: the measure, in plain words. */
import { card, el, fill } from "../ui/dom.js";
import { draft } from "./draft.js";
import { boundField, checkInput, choiceInput, valueInput } from "./inputs.js";
import { isObject } from "./paths.js";

const KINDS = [
  ["points", "Readings at exact times", "The curve is compared with each row, at that row's time."],
  [
    "continuous",
    "Samples of a continuous signal",
    "The rows are joined up, and the curves are compared over the whole span.",
  ],
  [
    "uncertain",
    "Readings at uncertain times",
    "Each row was taken at about its time, give or take.",
  ],
];
const MIXTURE = ["mixture", "A mixture", "As set in the JSON view."];

function currentKind() {
  const { measure, measurements } = draft.request;
  const formulasOnly = measurements?.functions && !measurements.times;
  return String(measure?.type ?? (formulasOnly ? "continuous" : "points"));
}

/**
 * Each kind's own settings wait on the shelf while another is chosen.
 *
 * @param {string} type
 */
function choose(type) {
  const { normalize, random, ...own } = draft.request.measure ?? {};
  draft.shelf.set(`measure.${currentKind()}`, own);
  const shelved = draft.shelf.get(`measure.${type}`);
  draft.set(["measure"], { ...(isObject(shelved) ? shelved : {}), type, normalize, random });
}

function settings() {
  switch (currentKind()) {
    case "continuous": {
      const joins = [
        ["linear", "Straight lines"],
        ["spline", "A smooth curve"],
        ["previous", "Steps: each value holds until the next"],
      ];
      return [boundField("Join the rows with", choiceInput(["measure", "interpolation"], joins))];
    }
    case "uncertain":
      return [
        boundField(
          "How far off is a time, typically?",
          valueInput(["measure", "timeSd"]),
          "A standard deviation, in the unit of the times.",
        ),
        checkInput(
          ["measure", "marginal"],
          "Use the marginal likelihood, which does not flatten the curve (give the noise level below)",
        ),
      ];
    default:
      return [];
  }
}

export function measureSection() {
  const options = el("div", { class: "options", role: "radiogroup", "aria-label": "The rows are" });
  const extra = el("div", { class: "stack" });
  draft.watch(["replace"], () => {
    const now = currentKind();
    const kinds = now === "mixture" ? [...KINDS, MIXTURE] : KINDS;
    const radios = kinds.map(([type, title, words]) => {
      const onchange = () => {
        choose(type);
        fill(extra, settings());
      };
      return el(
        "label",
        { class: "option" },
        el("input", {
          type: "radio",
          name: "measure",
          value: type,
          checked: type === now,
          onchange,
        }),
        el("span", {}, el("strong", {}, title), el("span", { class: "hint" }, words)),
      );
    });
    fill(options, radios);
    fill(extra, settings());
  });
  return card("What the rows are", options, extra, el("div", { "data-faults": "/measure" }));
}
