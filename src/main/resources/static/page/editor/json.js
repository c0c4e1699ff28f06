/** A request as text. */
import { isObject } from "./paths.js";

/** @import {FitRequest} from "../types.js" */

const LONG = 2000;

/**
 * Reads a request. Throws an error whose message is for the user.
 *
 * @param {string} text
 * @param {Map<string, unknown>} [folded] what {@link toJson} left out, by its stand-in
 * @returns {FitRequest}
 */
export function fromJson(text, folded) {
  /** @type {(this: unknown, key: string, value: unknown, context?: {source?: string}) => unknown} */
  const revive = function (key, value, context) {
    if (typeof value === "string") return folded?.get(value) ?? value;
    // A 64-bit seed does not fit a JavaScript number.
    if (key === "seed" && Number.isInteger(value) && !Number.isSafeInteger(value)) {
      return exactNumber(context?.source ?? String(value));
    }
    // The service reads a null field as one left out. In a column it is a gap.
    return value === null && !Array.isArray(this) ? undefined : value;
  };
  const request = JSON.parse(text, revive);
  if (!isObject(request)) throw new Error("A request is a JSON object, in braces.");
  for (const part of ["model", "parameters", "initial", "measurements", "loss", "measure"]) {
    if (part in request && !isObject(request[part])) throw new Error(`"${part}" is not an object.`);
  }
  const { experiments = [] } = request;
  if (!Array.isArray(experiments) || !experiments.every(isObject)) {
    throw new Error('"experiments" is not a list of objects.');
  }
  return request;
}

/**
 * A value that JSON.stringify writes digit for digit, in browsers that can.
 *
 * @param {string} digits
 */
export function exactNumber(digits) {
  const { rawJSON = Number } = /** @type {{rawJSON?: (text: string) => unknown}} */ (JSON);
  return rawJSON(digits);
}

/**
 * Indented JSON, with each column and each small object on one line.
 *
 * @param {unknown} value
 * @param {Map<string, unknown>} [folded] if given, takes long columns and texts in exchange for a
 *   stand-in, because a text box with megabytes in it cannot be typed in
 * @returns {string}
 */
export function toJson(value, folded, indent = "") {
  const flat =
    !isObject(value) && !(Array.isArray(value) && value.some((item) => item instanceof Object));
  if (flat && folded && (Array.isArray(value) || typeof value === "string")) {
    if (value.length > LONG) {
      const unit = Array.isArray(value) ? "values" : "characters";
      const standIn = `… ${value.length} ${unit}, kept as they are (${folded.size + 1})`;
      folded.set(standIn, value);
      return JSON.stringify(standIn);
    }
  }
  if (flat || !(value instanceof Object)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const list = Array.isArray(value);
  const parts = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (list ? "" : `${JSON.stringify(key)}: `) + toJson(item, folded, inner));
  const [open, close] = list ? "[]" : "{}";
  const line = parts.join(", ");
  return line.length < 70 && !line.includes("\n")
    ? open + line + close
    : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}
