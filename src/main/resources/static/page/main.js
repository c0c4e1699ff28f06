/** Shows the screen that the address names. */
import { editorView } from "./editor/view.js";
import { listView } from "./job/list.js";
import { jobView } from "./job/view.js";
import { offerToForgetKey } from "./service/key.js";
import { el, problemBox } from "./ui/dom.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let current = new AbortController();

/**
 * @param {string} route
 * @param {AbortSignal} signal aborts when the user leaves the screen
 * @returns {Promise<HTMLElement>}
 */
function screen(route, signal) {
  const job = /^#\/jobs\/([\w-]+)$/.exec(route);
  if (job) return jobView(job[1], signal);
  if (/^#\/jobs(\?|$)/.test(route)) {
    return listView(new URLSearchParams(route.split("?")[1]), signal);
  }
  return editorView();
}

/** @param {Event} [navigation] */
async function show(navigation) {
  current.abort();
  const { signal } = (current = new AbortController());
  const route = location.hash || "#/";
  for (const link of document.querySelectorAll("nav a")) {
    const section = route.startsWith("#/jobs") ? "#/jobs" : "#/";
    link.ariaCurrent = link.getAttribute("href") === section ? "page" : null;
  }
  const view = await screen(route, signal).catch((error) =>
    el(
      "div",
      { class: "stack" },
      el("h1", {}, "This page could not be opened"),
      problemBox(error),
      el("p", {}, el("button", { onclick: show }, "Try again")),
    ),
  );
  if (signal.aborted) return;
  main.replaceChildren(view);
  document.title = `${view.querySelector("h1")?.textContent} · Costate`;
  if (navigation) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
    if (route === "#/edit") document.getElementById("form")?.scrollIntoView();
  }
}

addEventListener("hashchange", show);
offerToForgetKey();
show();
