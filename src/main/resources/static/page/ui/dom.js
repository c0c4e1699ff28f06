/** Builds elements. Strings always become text nodes: nothing on the page is parsed as HTML. */

/** @typedef {Node | string | false | null | undefined} Child */

let lastId = 0;

export function newId() {
  return `id-${++lastId}`;
}

/**
 * An attribute that is a function is a listener (`onclick`), and a false one is left out.
 *
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} [attributes]
 * @param {(Child | Child[])[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  if (tag === "button") element.setAttribute("type", "button");
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} parent
 * @param {(Child | Child[])[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (children.flat().filter(Boolean)));
}

/**
 * Like {@link fill}, but children that stay are not moved, so they keep the focus.
 *
 * @param {Element} parent
 * @param {Element[]} children
 */
export function arrange(parent, children) {
  for (const child of [...parent.children]) {
    if (!children.includes(child)) child.remove();
  }
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  control.id ||= newId();
  const note = hint && el("p", { class: "hint", id: newId() }, hint);
  if (note) control.setAttribute("aria-describedby", note.id);
  return el("div", { class: "field" }, el("label", { for: control.id }, label), control, note);
}

/**
 * @param {string[][]} choices each a value and its words
 * @param {string} value
 * @param {(value: string) => void} onChange
 * @param {Record<string, string>} [attributes]
 */
export function select(choices, value, onChange, attributes = {}) {
  const options = choices.map(([choice, words]) => el("option", { value: choice }, words));
  const control = el("select", attributes, options);
  control.value = value;
  control.addEventListener("change", () => onChange(control.value));
  return control;
}

/**
 * @param {string} title
 * @param {(Child | Child[])[]} children
 */
export function card(title, ...children) {
  const heading = el("h2", { id: newId() }, title);
  return el("section", { class: "card", "aria-labelledby": heading.id }, heading, ...children);
}

/**
 * A table that scrolls sideways on a narrow screen. A heading that starts with "#" marks a column
 * of numbers.
 *
 * @param {string} label
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(label, headings, rows) {
  /** @param {number} column */
  const kind = (column) => (headings[column].startsWith("#") ? "number" : undefined);
  const head = headings.map((words, i) =>
    el("th", { scope: "col", class: kind(i) }, words.replace(/^#/, "")),
  );
  const body = rows.map((cells) =>
    el(
      "tr",
      {},
      cells.map((cell, i) =>
        el(i ? "td" : "th", { class: kind(i), scope: i ? undefined : "row" }, cell),
      ),
    ),
  );
  return el(
    "div",
    { class: "scroll", role: "group", "aria-label": label, tabindex: 0 },
    el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, body)),
  );
}

/** @param {unknown} error */
export function messageOf(error) {
  if (!(error instanceof Error)) return String(error);
  const faults = "faults" in error && Array.isArray(error.faults) ? error.faults : [];
  return faults.map((fault) => fault.detail).join("\n") || error.message;
}

/** @param {unknown} error */
export function problemBox(error) {
  return el("p", { class: "notice bad", role: "alert" }, messageOf(error));
}

/**
 * The first few warnings, and the rest behind a fold.
 *
 * @param {string[]} warnings
 */
export function warningBox(warnings) {
  const items = [...new Set(warnings)].map((warning) => el("li", {}, warning));
  const rest = items.splice(5);
  return (
    items.length > 0 &&
    el(
      "div",
      { class: "notice warning", role: "note", "aria-label": "Warnings" },
      el("ul", {}, items),
      rest.length > 0 &&
        el("details", {}, el("summary", {}, `${rest.length} more`), el("ul", {}, rest)),
    )
  );
}

let toastTimer = 0;

/** @param {string} message */
export function toast(message) {
  const box = /** @type {HTMLElement} */ (document.getElementById("toast"));
  box.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => box.replaceChildren(), 2500 + 50 * message.length);
}

/**
 * A button for a task that takes a moment. It ignores clicks meanwhile, and reports a failure.
 *
 * @param {Child | Child[]} label
 * @param {() => Promise<unknown>} task
 * @param {Record<string, string>} [attributes]
 */
export function actionButton(label, task, attributes = {}) {
  const button = el("button", attributes, label);
  button.addEventListener("click", async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    await task().catch((error) => toast(messageOf(error)));
    button.ariaBusy = null;
  });
  return button;
}

/**
 * @param {string} title
 * @param {Child[]} content
 * @param {string} confirm the words on the confirming button
 * @param {() => Promise<boolean>} [accept] false keeps the dialog open
 * @returns {Promise<boolean>} whether the user confirmed
 */
export function openDialog(title, content, confirm, accept = async () => true) {
  const heading = el("h2", { id: newId() }, title);
  const buttons = el(
    "div",
    { class: "buttons end" },
    el("button", { onclick: () => dialog.close() }, "Close"),
    el("button", { type: "submit", class: "primary" }, confirm),
  );
  const form = el("form", { class: "stack" }, heading, content, buttons);
  /** @type {HTMLDialogElement} */
  const dialog = el("dialog", { "aria-labelledby": heading.id }, form);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await accept()) dialog.close("confirmed");
  });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "confirmed");
    }),
  );
}
