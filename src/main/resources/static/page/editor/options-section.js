/** Step 5: the job's name, and settings that most fits leave alone. */
import { card, el, fill } from "../ui/dom.js";
import { draft } from "./draft.js";
import { boundField, checkInput, choiceInput, valueInput } from "./inputs.js";

const LOSSES = [
  ["squared", "Least squares"],
  ["huber", "Robust to outliers (Huber)"],
  ["gaussian", "Normal likelihood"],
  ["lognormal", "Log-normal likelihood"],
  ["laplace", "Laplace likelihood"],
  ["log-laplace", "Log-Laplace likelihood"],
  ["poisson", "Counts (Poisson)"],
  ["negative-binomial", "Counts (negative binomial)"],
];
const KINDS = [
  ["value", "Values at their times"],
  ["increment", "Changes since the row before"],
  ["cumulative", "Running totals"],
  ["mean", "Means since the row before"],
];
/** More measured names would bury the other options, and are set in JSON. */
const MOST_KINDS = 12;
const METHODS = [
  ["auto", "Automatic"],
  ["gauss-newton", "Gauss–Newton"],
  ["lbfgs", "L-BFGS"],
  ["adam", "Adam"],
  ["gradient-descent", "Gradient descent"],
];

function fields() {
  const name = el("input", {
    id: "name",
    value: draft.request.name,
    placeholder: "optional",
    "data-field": "/name",
  });
  name.addEventListener("input", () => draft.set(["name"], name.value || undefined));
  /** @type {(path: string[], placeholder: string) => HTMLElement} */
  const whole = (path, placeholder) => valueInput(path, { placeholder, inputmode: "numeric" });
  const ownLoss = draft.get(["loss", "expression"]) !== undefined;
  const loss = choiceInput(["loss", "type"], ownLoss ? [["", "A formula, set in JSON"]] : LOSSES);
  const sd = valueInput(["loss", "sd"], { placeholder: "1" });
  return [
    boundField("Name of the job", name),
    el(
      "div",
      { class: "fields" },
      boundField("Loss", loss),
      boundField("Noise level", sd, "A number, or a name to fit."),
      boundField("Starts", whole(["optimizer", "starts"], "1"), "Spread over the bounds."),
      boundField("Method", choiceInput(["optimizer", "method"], METHODS)),
      boundField("Most steps", whole(["optimizer", "steps"], "automatic")),
      boundField("Seed", whole(["seed"], "random")),
    ),
    checkInput(["loss", "fitNoise"], "Fit a noise level for each measured name"),
    checkInput(["uncertainty", "profiles"], "Also compute profile-likelihood intervals"),
  ];
}

/** The names whose kind the form can set: those of one table, whole or in groups. */
function measuredNames() {
  const { measurements } = draft.request;
  const groups = Array.isArray(measurements?.groups) ? measurements.groups : [];
  const tables = [measurements, ...groups.map((group) => group?.measurements)];
  const columns = [measurements?.kind, ...tables.map((table) => table?.values)];
  return [...new Set(columns.flatMap((byName) => Object.keys(byName ?? {})))].slice(0, MOST_KINDS);
}

export function optionsSection() {
  const body = el("div", { class: "stack" });
  const kinds = el("div", { class: "fields" });
  let drawn = "";
  const drawKinds = () => {
    const names = measuredNames();
    drawn = JSON.stringify(names);
    kinds.hidden = names.length === 0;
    /** @param {string} name */
    const choice = (name) => choiceInput(["measurements", "kind", name], KINDS);
    fill(
      kinds,
      names.map((name) => boundField(`The data of ${name} are`, choice(name))),
    );
  };
  draft.watch(["replace"], () => {
    drawKinds();
    fill(body, kinds, fields());
  });
  draft.watch(["change"], () => {
    if (JSON.stringify(measuredNames()) !== drawn) drawKinds();
  });
  return card("Options", body);
}
