/** The whole request as text: to copy, to run with curl, or to edit. */
import { storedKey } from "../service/key.js";
import { el, field, messageOf, openDialog, toast } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { draft } from "./draft.js";
import { fromJson, toJson } from "./json.js";
import { isObject } from "./paths.js";

/**
 * @param {string} text
 * @param {string} confirmation
 */
async function copy(text, confirmation) {
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text);
  } else {
    // Browsers offer navigator.clipboard only over HTTPS and on localhost.
    /** @param {ClipboardEvent} event */
    const supply = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    if (!copied) throw new Error("The browser refused to copy. Use the JSON view.");
  }
  toast(confirmation);
}

export function copyJson() {
  return copy(`${toJson(draft.request)}\n`, "Copied the request as JSON.");
}

/** The shell leaves a quoted here-document alone, and no line of JSON can read REQUEST. */
export function copyCurl() {
  const address = new URL("jobs?wait=60", document.baseURI).href.replaceAll("'", "%27");
  const keyed = storedKey() !== null;
  const command = [
    `curl -sS '${address}' \\`,
    ...(keyed ? ['  -H "Authorization: Bearer $COSTATE_KEY" \\'] : []),
    "  -H 'Content-Type: application/json' --data-binary @- <<'REQUEST'",
    toJson(draft.request),
    "REQUEST\n",
  ];
  const reminder = keyed ? " Set COSTATE_KEY to your key." : "";
  return copy(command.join("\n"), `Copied a curl command.${reminder}`);
}

export function editJson() {
  /** @type {Map<string, unknown>} */
  const folded = new Map();
  const text = toJson(draft.request, folded);
  const box = el("textarea", { id: "json", class: "code json", spellcheck: "false" }, text);
  const fault = el("p", { class: "fault", role: "alert" });
  const hint = "Everything the service accepts can be written here.";
  return openDialog(
    "The request as JSON",
    [field("Request", box, hint), fault],
    "Apply",
    async () => {
      if (box.value === text) return true;
      try {
        const request = fromJson(box.value, folded);
        const sameData = toJson(request.measurements) === toJson(draft.request.measurements);
        await draft.replace(
          request,
          "The JSON was applied.",
          sameData ? draft.state.table : undefined,
        );
        return true;
      } catch (error) {
        fault.textContent = messageOf(error);
        return false;
      }
    },
  );
}

/** The parts of the request that the form has no field for, in words. */
export function hiddenParts() {
  const { model = {}, experiments = [], parameters, initial, t0, ...rest } = draft.request;
  const values = [...Object.values(parameters ?? {}), ...Object.values(initial ?? {}), t0];
  const counts = Object.entries({
    event: model.events?.length ?? 0,
    "recorded input": Object.keys(model.inputs ?? {}).length,
    dose: rest.doses?.length ?? 0,
    "derived value": Object.keys(rest.derived ?? {}).length,
    experiment: experiments.length,
    prior: values.filter((value) => isObject(value) && "prior" in value).length,
  });
  /** @type {(part: object | undefined, shown: string[]) => boolean} */
  const beyond = (part, shown) =>
    Object.entries(part ?? {}).some(([key, value]) => value !== undefined && !shown.includes(key));
  return [
    ...counts.map(([noun, amount]) => amount > 0 && count(amount, noun)),
    beyond(model.dosing, []) && "dosing settings",
    rest.measurements?.records && "dose records",
    rest.measurements?.beforeEvents && "samples taken before events",
    rest.steadyState && "a steady-state start",
    rest.clock === "relative" && "a relative clock",
    beyond(rest.loss, ["type", "sd", "fitNoise"]) && "loss settings",
    beyond(rest.measure, ["type", "interpolation", "timeSd", "marginal"]) && "measure settings",
    beyond(rest.optimizer, ["method", "steps", "starts"]) && "optimiser settings",
    beyond(rest.solver, []) && "solver settings",
    rest.petab && "PEtab tables",
  ].filter(Boolean);
}
