/** The reasons to doubt a result, worst first. None is folded away. */
import { el } from "../ui/dom.js";
import { capitalised } from "../ui/format.js";

/** @import {Finding} from "../types.js" */

/** The detail names them too, and a thousand subjects' unknowns would bury it. */
const MOST_NAMES = 6;

/** @param {Finding} finding */
function item({ code, names = [], detail }) {
  const more = names.length - MOST_NAMES;
  const about = names.slice(0, MOST_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
  const title = capitalised(code.replaceAll("-", " "));
  return el("li", {}, el("strong", {}, about ? `${title}: ${about}` : title), el("p", {}, detail));
}

/** @param {Finding[]} findings */
export function findingBox(findings) {
  return (
    findings.length > 0 &&
    el(
      "section",
      { class: "notice warning", id: "findings", "aria-label": "Findings" },
      el("h2", {}, "Before you use these estimates"),
      el("ul", {}, findings.map(item)),
    )
  );
}
