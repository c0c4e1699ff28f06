/** The curve at the guesses over the data, and the button that starts the fit. */
import { Curves, timeLabelOf } from "../chart/curves.js";
import { ApiError, pause, post } from "../service/api.js";
import { oneAtATime } from "../service/latest.js";
import { actionButton, card, el, fill, messageOf, warningBox } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { draft } from "./draft.js";
import { showFaults } from "./faults.js";
import { equationFaults } from "./model-section.js";
import { measurable } from "./names.js";
import { isObject } from "./paths.js";
import { copyCurl, copyJson, editJson, hiddenParts } from "./request-text.js";
import { nothingMatched, readTable } from "./table.js";

/** @import {Fault, FitRequest, Trajectory} from "../types.js" */

const TYPING_PAUSE_MS = 200;

function localFaults() {
  return [...equationFaults(), ...(draft.state.table?.faults ?? [])];
}

/**
 * @param {unknown} error
 * @returns {Fault[]}
 */
function faultsOf(error) {
  const given = error instanceof ApiError ? error.faults : [];
  return given.length ? given.map(inFormWords) : [{ detail: messageOf(error) }];
}

/**
 * The service's remedy for the two most common faults is to write JSON, where the form has a control.
 *
 * @param {Fault} fault
 * @returns {Fault}
 */
function inFormWords(fault) {
  if (fault.pointer === "/model" && measurable(draft.request).length === 0) {
    return { pointer: "/model", detail: "Choose a model, or type its equations." };
  }
  if (
    fault.pointer === "/measurements/columns" &&
    draft.state.table &&
    nothingMatched(draft.state.table)
  ) {
    const detail = "No column is named after a state. Choose “Measurements of …” for one above.";
    return { pointer: "/measurements", detail };
  }
  return fault;
}

/**
 * @param {FitRequest} request
 * @returns {Promise<Trajectory>}
 */
function trajectoryAtGuess(request) {
  if (request.measurements || request.experiments?.length) return post("trajectory", request);
  const t0 = isObject(request.t0) ? request.t0.guess : request.t0;
  const from = typeof t0 === "number" && request.clock !== "relative" ? t0 : 0;
  const last = request.times?.findLast(Number.isFinite) ?? from;
  const span = last > from ? last - from : 10;
  const times = Array.from({ length: 201 }, (_, i) => from + (span * i) / 200);
  return post("simulate", { ...request, measure: undefined, times });
}

/**
 * The data alone, for a request that the service cannot draw yet.
 *
 * @param {FitRequest} request
 * @returns {Trajectory | undefined}
 */
function dataOnly({ measurements }) {
  const { times, values = {} } = measurements ?? {};
  if (!Array.isArray(times)) return undefined;
  const stride = Math.ceil(times.length / 2000);
  /** @param {unknown[]} column */
  const thin = (column) => column.filter((_, i) => i % stride === 0);
  /** A reading beyond a limit has no place until the service draws it. @param {unknown} value */
  const point = (value) => (typeof value === "string" ? null : value);
  const measured = Object.entries(values)
    .filter(([, column]) => Array.isArray(column))
    .map(([name, column]) => [
      name,
      { times: thin(times), values: thin(column).map(point), total: times.length },
    ]);
  return { measured: Object.fromEntries(measured) };
}

export function previewPanel() {
  const curves = new Curves(4);
  const empty = el("p", { class: "placeholder" }, "Choose a model or add data to see them here.");
  const warnings = el("div");
  const tally = el("p", { class: "tally", role: "status" });
  const kept = el("p", { class: "hint" });
  /** Whether the curves on show belong to this draft's data. */
  let drawn = false;

  /** @param {Fault[]} faults */
  function report(faults) {
    const places = showFaults(faults);
    const goThere = () => showFaults()[0]?.focus();
    const words = `${count(faults.length, "thing")} to put right`;
    fill(tally, places.length > 0 && el("button", { class: "link", onclick: goThere }, words));
    return places;
  }

  const refresh = oneAtATime(async () => {
    const { request } = draft;
    await pause(TYPING_PAUSE_MS);
    if (request !== draft.request) return;
    let faults = localFaults();
    /** @type {Trajectory | undefined} */
    let trajectory;
    if (faults.length === 0 && measurable(request).length > 0) {
      trajectory = await trajectoryAtGuess(request).catch((error) => {
        faults = faultsOf(error);
        return undefined;
      });
    }
    if (request !== draft.request) return;
    curves.timeLabel = timeLabelOf(request);
    if (trajectory) curves.show(trajectory);
    else if (drawn) curves.dropCurves();
    else curves.show(dataOnly(request) ?? {});
    drawn ||= !!trajectory;
    empty.hidden = !curves.element.hidden;
    fill(warnings, warningBox(trajectory?.warnings ?? []));
    report(faults);
    panel.ariaBusy = null;
  });

  async function fit() {
    // An option of the table may have changed a moment ago.
    await readTable();
    let faults = localFaults();
    if (faults.length === 0) {
      try {
        location.hash = `#/jobs/${(await post("jobs", draft.request)).id}`;
        return;
      } catch (error) {
        faults = faultsOf(error);
      }
    }
    // A preview that is still on its way must not wipe these out.
    await refresh();
    report(faults)[0]?.focus();
  }

  const panel = card(
    "At the current guess",
    empty,
    curves.element,
    warnings,
    el("div", { "data-faults": "" }),
    kept,
    el(
      "div",
      { class: "run" },
      actionButton("Fit", fit, { id: "fit", class: "primary large" }),
      tally,
      el(
        "div",
        { class: "buttons" },
        actionButton("Edit JSON", editJson),
        actionButton("Copy JSON", copyJson),
        actionButton("Copy curl", copyCurl),
      ),
    ),
  );
  panel.id = "preview";
  draft.watch(["replace", "table"], () => (drawn = false));
  draft.watch(["change"], () => {
    const parts = hiddenParts().join(", ");
    kept.textContent = parts && `Also in this request, and kept as they are: ${parts}.`;
    panel.ariaBusy = "true";
    refresh();
  });
  return panel;
}
