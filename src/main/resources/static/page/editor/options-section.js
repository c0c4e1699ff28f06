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
    checkInput(["uncertainty", "profiles"], "Also compute profile-likelihood intervals"),
  ];
}

export function optionsSection() {
  const body = el("div", { class: "stack" });
  draft.watch(["replace"], () => fill(body, fields()));
  return card("Options", body);
}
