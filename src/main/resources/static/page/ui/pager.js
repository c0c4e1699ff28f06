import { el } from "./dom.js";

/**
 * Shows a long list a page at a time, with a search box, so that thousands of unknowns or
 * experiments cost no more to draw than a few. Its controls are hidden while one page holds all.
 *
 * @template Item
 */
export class Pager {
  /** @type {Item[]} */
  #items = [];
  #page = 0;
  #show;

  /**
   * @param {string} noun in the plural
   * @param {number} size
   * @param {(item: Item) => string} nameOf
   * @param {(visible: Item[]) => void} render
   */
  constructor(noun, size, nameOf, render) {
    /** @param {number} page */
    const turnTo = (page) => {
      this.#page = page;
      this.#show();
    };
    const search = el("input", {
      type: "search",
      placeholder: "Find by name",
      "aria-label": `Find ${noun} by name`,
      oninput: () => turnTo(0),
    });
    const place = el("span", { class: "hint", "aria-live": "polite" });
    const back = el("button", { onclick: () => turnTo(this.#page - 1) }, "Previous");
    const next = el("button", { onclick: () => turnTo(this.#page + 1) }, "Next");
    this.element = el(
      "div",
      { class: "pager", role: "group", "aria-label": `Pages of ${noun}`, hidden: true },
      search,
      place,
      el("div", { class: "buttons" }, back, next),
    );
    this.#show = () => {
      this.element.hidden = this.#items.length <= size;
      const wanted = this.element.hidden ? "" : search.value.trim().toLowerCase();
      const found = this.#items.filter((item) => nameOf(item).toLowerCase().includes(wanted));
      this.#page = Math.max(0, Math.min(this.#page, Math.ceil(found.length / size) - 1));
      const from = this.#page * size;
      const to = Math.min(from + size, found.length);
      const words = to ? `${from + 1}–${to} of ${found.length} ${noun}` : `No ${noun} match`;
      if (place.textContent !== words) place.textContent = words;
      back.disabled = from === 0;
      next.disabled = to === found.length;
      render(found.slice(from, to));
    };
  }

  /** @param {Item[]} items */
  update(items) {
    this.#items = items;
    this.#show();
  }
}
