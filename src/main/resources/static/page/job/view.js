/** A job's screen: watched while it runs, read when it has ended. All of it comes from the service. */
import { get, pause, persistently, post } from "../service/api.js";
import { follow } from "../service/events.js";
import { actionButton, el, fill, problemBox, warningBox } from "../ui/dom.js";
import { deleteButton, downloadCard, editButton, requestOf } from "./actions.js";
import { Descent } from "./descent.js";
import { profileCard, residualCard, startsCard } from "./diagnostics.js";
import { derivedCard } from "./derived.js";
import { estimatesCard } from "./estimates.js";
import { findingBox } from "./findings.js";
import { fitCard } from "./fit-card.js";
import { correlationCard, qualityCard } from "./quality.js";
import { badge, facts, hasEnded, nameOf, progressWords } from "./status.js";

/** @import {Job} from "../types.js" */

/** The stream carries steps. The share done, and the count of starts and profiles, are polled. */
const POLL_MS = 700;

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function jobView(id, signal) {
  return new JobScreen(await get(`jobs/${id}`, signal), signal).element;
}

class JobScreen {
  #job;
  #signal;
  #request;
  #fit;
  #descent = new Descent(() => this.#showPoint());
  #estimates = estimatesCard();
  #derived = derivedCard();
  #status = el("span", { id: "status", role: "status" });
  #facts = el("p", { class: "hint" });
  #bar = el("progress", { "aria-label": "Progress of the fit" });
  #words = el("p", { class: "hint" });
  #offline = el("p", { class: "notice warning", id: "offline", role: "status" });
  #notices = el("div", { class: "stack" });
  #progress;
  #grid;
  /** @type {unknown} */
  #tabled;

  /**
   * @param {Job} job
   * @param {AbortSignal} signal
   */
  constructor(job, signal) {
    this.#job = job;
    this.#signal = signal;
    this.#request = persistently(() => requestOf(job), signal);
    this.#request.catch(this.#fail);
    this.#fit = fitCard(job.id, this.#request, signal, () => this.#point());
    const cancel = async () => this.#update(await post(`jobs/${job.id}/cancel`));
    this.#progress = el(
      "div",
      { class: "card progress" },
      el("div", {}, this.#bar, this.#words),
      actionButton("Cancel", cancel, { id: "cancel" }),
    );
    this.#grid = el(
      "div",
      { class: "results" },
      el("div", { class: "watch wide" }, this.#fit.element, this.#descent.element),
      this.#estimates.element,
      this.#derived.element,
    );
    const title = el("div", { class: "title" }, el("h1", {}, nameOf(job)), this.#status);
    const header = el(
      "header",
      { class: "spread" },
      el("div", {}, title, this.#facts),
      el("div", { class: "buttons" }, editButton(job), deleteButton(job)),
    );
    const parts = [header, this.#offline, this.#progress, this.#notices, this.#grid];
    this.element = el("div", { class: "job" }, parts);
    this.#render();
    this.#follow().catch(this.#fail);
    this.#poll().catch(this.#fail);
  }

  /** @param {unknown} error */
  #fail = (error) => {
    if (this.#signal.aborted) return;
    this.#progress.hidden = true;
    fill(this.#notices, problemBox(error));
  };

  async #follow() {
    const lost = "The connection was lost. The job goes on, and this page will catch up.";
    const ended = await follow(
      this.#job.id,
      this.#signal,
      (snapshot) => this.#descent.add(snapshot),
      (connected) => fill(this.#offline, !connected && lost),
    );
    this.#update(ended);
  }

  async #poll() {
    const fetchJob = () => get(`jobs/${this.#job.id}`, this.#signal);
    for (await pause(POLL_MS); !hasEnded(this.#job); await pause(POLL_MS)) {
      this.#update(await persistently(fetchJob, this.#signal));
    }
  }

  /** An answer that arrives late never undoes the end. @param {Job} job */
  #update(job) {
    if (hasEnded(this.#job) && (this.#job.result || !job.result)) return;
    this.#job = job;
    this.#render();
  }

  #render() {
    const job = this.#job;
    const { result, error, warnings = [], progress } = job;
    const mark = badge(job);
    if (mark.textContent !== this.#status.textContent) fill(this.#status, mark);
    this.#facts.textContent = facts(job);
    this.#progress.hidden = hasEnded(job);
    this.#words.textContent = progressWords(job);
    if (progress?.fraction) this.#bar.value = progress.fraction;
    const findings = result?.findings ?? [];
    const told = new Set(findings.map(({ detail }) => detail));
    const notices = [
      error && problemBox(error.detail ?? error.title),
      job.status === "cancelled" &&
        result &&
        el("p", { class: "notice" }, "The fit was cancelled. This is the best point it reached."),
      findingBox(findings),
      warningBox([...warnings, ...(result?.warnings ?? [])].filter((text) => !told.has(text))),
    ];
    const words = notices.map((notice) => (notice ? notice.textContent : "")).join("");
    if (words !== this.#notices.textContent) fill(this.#notices, notices);
    this.#grid.hidden = hasEnded(job) && !result && !this.#descent.shown;
    this.#showPoint();
    if (result) this.#showResult(job, result).catch(this.#fail);
  }

  #point() {
    const earlier = this.#descent.earlier;
    return earlier?.step ?? (this.#job.result ? "result" : this.#descent.shown?.step);
  }

  #showPoint() {
    const result = this.#point() === "result" ? this.#job.result : undefined;
    const snapshot = this.#descent.shown;
    if (snapshot) this.#grid.hidden = false;
    if ((result ?? snapshot) === this.#tabled) return;
    this.#tabled = result ?? snapshot;
    this.#derived.show(result);
    if (result) this.#estimates.showResult(result);
    else if (snapshot) this.#estimates.showStep(snapshot);
    this.#fit.refresh();
  }

  /**
   * @param {Job} job
   * @param {NonNullable<Job["result"]>} result
   */
  async #showResult(job, result) {
    const add = (/** @type {(HTMLElement | false | undefined)[]} */ ...cards) =>
      this.#grid.append(...cards.filter((card) => card instanceof HTMLElement));
    add(qualityCard(result));
    // Residuals take their colours and their time axis from the curves.
    const [request] = await Promise.all([this.#request, this.#fit.refresh()]);
    add(
      residualCard(result, this.#fit.curves),
      correlationCard(result),
      startsCard(result),
      profileCard(result),
      downloadCard(job, request),
      request.description ? el("p", { class: "hint wide" }, request.description) : undefined,
    );
  }
}
