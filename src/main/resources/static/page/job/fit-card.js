/** The curves of a job, at whichever point the screen is showing. */
import { Curves, timeLabelOf } from "../chart/curves.js";
import { get, pause, persistently } from "../service/api.js";
import { oneAtATime } from "../service/latest.js";
import { card, el, fill, problemBox } from "../ui/dom.js";

/** The least time between two curves while they move, which leaves the service to the fit. */
const FRAME_MS = 80;

/**
 * @param {string} id
 * @param {Promise<import("../types.js").FitRequest>} request
 * @param {AbortSignal} signal
 * @param {() => number | "result" | undefined} wanted the step to show; undefined for none yet
 */
export function fitCard(id, request, signal, wanted) {
  const curves = new Curves(6);
  const waiting = el("p", { class: "placeholder" }, "The curve appears with the first step.");
  const problem = el("div");
  const until = el("input", { type: "number", step: "any", id: "until", class: "short" });
  const predict = el("label", { class: "check", hidden: true }, "Predict up to time", until);
  const element = card("Fit", waiting, curves.element, problem, predict);
  element.id = "curves";
  let shown = "";

  const refresh = oneAtATime(async () => {
    const point = wanted();
    if (point === undefined || signal.aborted) return;
    const query = new URLSearchParams(point === "result" ? { band: "true" } : { step: `${point}` });
    if (until.value) query.set("to", until.value);
    if (`${query}` === shown) return;
    const started = performance.now();
    try {
      curves.timeLabel = timeLabelOf(await request);
      const path = `jobs/${id}/trajectory?${query}`;
      curves.show(await persistently(() => get(path, signal), signal), point !== "result");
      problem.replaceChildren();
      shown = `${query}`;
      element.dataset.shows = `${point}`;
    } catch (error) {
      // The curve of another point must not pass for this one's.
      curves.dropCurves();
      fill(problem, problemBox(error));
      shown = "";
    }
    waiting.hidden = true;
    predict.hidden &&= point !== "result";
    if (point !== "result") await pause(Math.max(FRAME_MS, (performance.now() - started) / 2));
  });
  until.addEventListener("change", refresh);
  return { element, curves, refresh };
}
