/** A job's status, in a badge and in words. */
import { el } from "../ui/dom.js";
import { capitalised, count, duration, moment, number } from "../ui/format.js";

/** @import {Job} from "../types.js" */

/** @param {Job} job */
export function hasEnded({ status }) {
  return status !== "queued" && status !== "running";
}

/** @param {Job} job */
export function nameOf(job) {
  return job.name || "Untitled fit";
}

/** A job that succeeded without converging must not look like a finished fit. @param {Job} job */
export function badge({ status, result }) {
  if (status === "succeeded" && result?.converged === false) {
    return el("span", { class: "badge unconverged" }, "Not converged");
  }
  // A list's jobs come without their results, so it cannot tell.
  if (status === "succeeded" && !result) return el("span", { class: "badge" }, "Finished");
  const words = status === "succeeded" ? "Converged" : capitalised(status);
  return el("span", { class: `badge ${status}` }, words);
}

/** @param {Job} job */
export function facts({ createdAt, startedAt, finishedAt, result }) {
  const starts = result?.starts?.count ?? 1;
  return [
    moment(createdAt),
    result && (starts > 1 ? count(starts, "start") : count(result.steps, "step")),
    startedAt && finishedAt && duration(Date.parse(finishedAt) - Date.parse(startedAt)),
    result?.methods?.join(", "),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {Job} job */
export function progressWords({ status, progress = {} }) {
  if (status === "queued") return "Waiting for a worker";
  const { step = 0, loss, phase, starts, profiles } = progress;
  return [
    `Step ${step.toLocaleString("en")}`,
    loss !== undefined && `loss ${number(loss)}`,
    phase,
    starts && starts.total > 1 && `${starts.done} of ${starts.total} starts done`,
    profiles && profiles.total > 0 && `${profiles.done} of ${profiles.total} profiles done`,
  ]
    .filter(Boolean)
    .join(" · ");
}
