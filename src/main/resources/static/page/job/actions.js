/** What can be done with a job: edit it, download its results, delete it. */
import { draft } from "../editor/draft.js";
import { fromJson } from "../editor/json.js";
import { send } from "../service/api.js";
import { actionButton, card, el, openDialog } from "../ui/dom.js";
import { nameOf } from "./status.js";

/** @import {FitRequest, Job} from "../types.js" */

/**
 * @param {Job} job
 * @returns {Promise<FitRequest>}
 */
export async function requestOf(job) {
  return fromJson(await (await send(`jobs/${job.id}/request`)).text());
}

/** @param {Job} job */
export function editButton(job) {
  const edit = async () => {
    await draft.replace(await requestOf(job), `“${nameOf(job)}” replaced the draft.`);
    location.hash = "#/edit";
  };
  return actionButton("Edit and run again", edit, { id: "edit" });
}

/** @param {Job} job */
export function deleteButton(job) {
  return actionButton("Delete", async () => {
    const words = el("p", {}, `“${nameOf(job)}” and its results will be gone for good.`);
    if (!(await openDialog("Delete this job?", [words], "Delete"))) return;
    await send(`jobs/${job.id}`, { method: "DELETE" });
    location.hash = "#/jobs";
  });
}

/**
 * A plain link could not carry the API key, so the file is fetched first.
 *
 * @param {Job} job
 * @param {string} label
 * @param {string} path below the job's address
 * @param {string} ending of the file's name
 */
function downloadButton(job, label, path, ending) {
  return actionButton(label, async () => {
    // Saved as plain bytes, so that the browser never opens it as a document of this site.
    const bytes = await (await send(`jobs/${job.id}/${path}`)).arrayBuffer();
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    const stem = (nameOf(job).match(/[\p{L}\p{N}]+/gu) ?? ["fit"]).join("-").slice(0, 60);
    el("a", { href, download: `${stem.toLowerCase()}-${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/**
 * @param {Job} job
 * @param {FitRequest} request
 */
export function downloadCard(job, request) {
  const files = [
    ["Estimates (CSV)", "result?format=csv", "estimates.csv"],
    ["Curves (CSV)", "trajectory?format=csv&band=true", "curves.csv"],
    ["Residuals (CSV)", "residuals.csv", "residuals.csv"],
    ["Result (JSON)", "result", "result.json"],
    ["Request (JSON)", "request", "request.json"],
    ["Plot (SVG)", "plot.svg", "plot.svg"],
  ];
  if (request.petab) {
    files.push(
      ["PEtab parameters (TSV)", "petab/parameters.tsv", "parameters.tsv"],
      ["PEtab simulations (TSV)", "petab/simulations.tsv", "simulations.tsv"],
    );
  }
  const buttons = files.map(([label, path, ending]) => downloadButton(job, label, path, ending));
  const element = card("Download", el("div", { class: "buttons" }, buttons));
  element.classList.add("wide");
  return element;
}
