/** Past and running jobs, newest first. */
import { get, pause, persistently } from "../service/api.js";
import { el, fill, problemBox, select, table } from "../ui/dom.js";
import { capitalised, count, moment, number } from "../ui/format.js";
import { badge, hasEnded, nameOf } from "./status.js";

/**
 * @import {Job} from "../types.js"
 * @typedef {{items: Job[], page: number, size: number, total: number}} JobPage
 */

const PAGE_SIZE = 25;
const REFRESH_MS = 2000;
const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

/**
 * @param {string} status
 * @param {number} page
 */
function queryFor(status, page) {
  return new URLSearchParams({ ...(status && { status }), page: `${page}` });
}

/**
 * @param {JobPage} jobs
 * @param {string} status
 */
function content({ items, page, size, total }, status) {
  if (total === 0) {
    const none = status ? "No job has this status. " : "No jobs yet. ";
    return [el("p", { class: "placeholder" }, none, el("a", { href: "#/" }, "Start a fit"))];
  }
  const rows = items.map((job) => [
    el("a", { href: `#/jobs/${job.id}`, id: `job-${job.id}` }, nameOf(job)),
    badge(job),
    number(job.progress?.loss),
    job.progress?.step?.toLocaleString("en") ?? "–",
    moment(job.createdAt),
  ]);
  /** @type {(words: string, to: number) => HTMLElement} */
  const link = (words, to) => el("a", { href: `#/jobs?${queryFor(status, to)}`, id: words }, words);
  return [
    table("Jobs", ["Name", "Status", "#Loss", "#Steps", "#Posted"], rows),
    el(
      "div",
      { class: "spread" },
      el("span", { class: "hint" }, count(total, "job")),
      el(
        "div",
        { class: "buttons" },
        page > 0 && link("Newer", page - 1),
        (page + 1) * size < total && link("Older", page + 1),
      ),
    ),
  ];
}

/**
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal
 */
export async function listView(query, signal) {
  const status = query.get("status") ?? "";
  const path = `jobs?${queryFor(status, Number(query.get("page")) || 0)}&size=${PAGE_SIZE}`;
  /** @type {JobPage} */
  let jobs = await get(path, signal);
  const body = el("div", { class: "card", id: "jobs" }, content(jobs, status));

  async function keepFresh() {
    while (!jobs.items.every(hasEnded)) {
      await pause(REFRESH_MS);
      jobs = await persistently(() => get(path, signal), signal);
      const focused = body.contains(document.activeElement) && document.activeElement?.id;
      fill(body, content(jobs, status));
      if (focused) document.getElementById(focused)?.focus();
    }
  }
  keepFresh().catch((error) => fill(body, problemBox(error)));

  const filter = select(
    [["", "All jobs"], ...STATUSES.map((each) => [each, capitalised(each)])],
    status,
    (chosen) => (location.hash = `#/jobs?${queryFor(chosen, 0)}`),
    { "aria-label": "Status of the jobs to show" },
  );
  const header = el("header", { class: "spread" }, el("h1", {}, "Jobs"), filter);
  return el("div", { class: "job" }, header, body);
}
