/**
 * The request being written. The form edits this one object in place of keeping fields of its own,
 * so whatever it cannot show passes through untouched.
 */
import { get } from "../service/api.js";
import { oneAtATime } from "../service/latest.js";
import { toast } from "../ui/dom.js";
import { fromJson } from "./json.js";
import { expanded, measurable, reconciled } from "./names.js";
import { valueAt, withValue } from "./paths.js";
import { loadDraft, saveDraft } from "./storage.js";

/**
 * @import {Fault, FitRequest, Measurements, Reading} from "../types.js"
 * @import {Path} from "./paths.js"
 *
 * @typedef {{name: string, file: Blob, options: [string, string][], reading?: Reading,
 *   faults: Fault[], unread: boolean, settings?: Measurements}} Table a file, how to read it, what
 *   came of that, and what else the request says of its measurements
 * @typedef {{request: FitRequest, table?: Table, text?: string}} State with the equations as typed
 * @typedef {"replace" | "names" | "table" | "change"} Change
 */

class Draft {
  /** @type {State} */
  state = { request: {} };
  /** What the last replacement overwrote. @type {{state: State, cause: string} | undefined} */
  replaced;
  /** Values that were set aside, by a key of the part that did so. @type {Map<string, unknown>} */
  shelf = new Map();
  /** @type {FitRequest} */
  #reconciled = {};
  #listeners = new EventTarget();
  /** @type {Promise<void> | undefined} */
  #restoring;
  #warned = false;

  get request() {
    return this.state.request;
  }

  /** @param {Path} path */
  get(path) {
    return valueAt(this.request, path);
  }

  /**
   * @param {Path} path
   * @param {unknown} value
   */
  set(path, value) {
    this.update({ request: withValue(this.request, path, value) });
  }

  /**
   * @param {Partial<State>} parts
   * @param {Change} [change]
   */
  update(parts, change) {
    this.state = { ...this.state, ...parts };
    if (change) this.#listeners.dispatchEvent(new Event(change));
    this.#listeners.dispatchEvent(new Event("change"));
    this.#save();
  }

  /** Gives each new name in the formulas its entry, and sets aside those no longer used. */
  reconcile() {
    /** @param {FitRequest} request */
    const names = (request) =>
      [measurable(request), Object.keys(request.parameters ?? {})].join("/");
    const before = names(this.#reconciled);
    this.#reconciled = reconciled(this.request, this.#reconciled, this.shelf);
    this.update(
      { request: this.#reconciled },
      names(this.#reconciled) === before ? undefined : "names",
    );
  }

  /**
   * Starts anew from a request. The user can undo it.
   *
   * @param {FitRequest} request
   * @param {string} cause what happened, as a sentence
   * @param {Table} [table] the file that the request's measurements still come from
   */
  async replace(request, cause, table) {
    await this.restore();
    const id = request.model?.id;
    const entry = id && (await get(`models/${encodeURIComponent(id)}`));
    const hadContent = Object.keys(this.request).length > 0;
    this.replaced = hadContent ? { state: this.state, cause } : undefined;
    this.#adopt({ request: entry ? expanded(request, entry) : request, table });
  }

  undo() {
    const state = this.replaced?.state;
    this.replaced = undefined;
    if (state) this.#adopt(state);
  }

  /** @param {State} state */
  #adopt({ request, table, text }) {
    this.shelf.clear();
    this.#reconciled = request;
    this.update({ request, table, text }, "replace");
  }

  /**
   * Runs the listener now, and after each of these changes.
   *
   * @param {Change[]} changes
   * @param {() => void} listener
   */
  watch(changes, listener) {
    for (const change of changes) this.#listeners.addEventListener(change, listener);
    listener();
  }

  /** Brings back the draft of the last visit, once. */
  restore() {
    this.#restoring ??= loadDraft()
      .then((saved) => saved && this.#adopt({ ...saved, request: fromJson(saved.request) }))
      .catch(() => this.#warn());
    return this.#restoring;
  }

  #save = oneAtATime(() =>
    saveDraft({ ...this.state, request: JSON.stringify(this.request) }).catch(() => this.#warn()),
  );

  #warn() {
    if (!this.#warned) toast("This browser cannot keep the draft, so a reload will lose it.");
    this.#warned = true;
  }
}

export const draft = new Draft();
