/** Ready requests, each of which runs with one click and leaves the draft alone. */
import { get, post } from "../service/api.js";
import { actionButton, el } from "../ui/dom.js";

/** @typedef {{id: string, name: string, description?: string, url: string}} Example */

const FEATURED = ["influenza", "lynx", "theophylline"];

/** @param {Example} example */
function exampleButton({ id, name, description, url }) {
  const run = async () => {
    const job = await post("jobs", await get(url.replace(/^\//, "")));
    location.hash = `#/jobs/${job.id}`;
  };
  const words = [el("strong", {}, name), el("span", { class: "hint" }, description)];
  return actionButton(words, run, { class: "example", "data-example": id });
}

/** @param {Example[]} examples */
export function examplesSection(examples) {
  const featured = FEATURED.flatMap((word) => examples.find(({ id }) => id.includes(word)) ?? []);
  const rest = examples.filter((example) => !featured.includes(example));
  return el(
    "section",
    { class: "stack", "aria-label": "Examples" },
    el("h2", { class: "overline" }, "Run an example"),
    el("div", { class: "examples" }, featured.map(exampleButton)),
    rest.length > 0 &&
      el(
        "details",
        {},
        el("summary", {}, `${rest.length} more examples`),
        el("div", { class: "examples" }, rest.map(exampleButton)),
      ),
  );
}
