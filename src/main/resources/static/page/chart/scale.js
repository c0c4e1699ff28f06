/**
 * Maps values to plot coordinates. uPlot finds no ticks for very large or very small numbers, so it
 * only ever sees moderate ones: powers of ten on a log axis, and multiples of a unit otherwise.
 */
import { number } from "../ui/format.js";

/** @import {Column} from "../types.js" */

export class Scale {
  #log;
  #unit = 1;

  /**
   * @param {boolean} log
   * @param {Column[]} firm columns that are shown in full
   * @param {Column[]} loose columns that widen the range by at most the firm ones' span
   * @param {number} margin as a share of the span
   */
  constructor(log, firm, loose, margin) {
    this.#log = log;
    const wide = this.#extent(loose);
    let [low, high] = this.#extent(firm) ?? wide ?? [0, 1];
    if (wide) {
      const reach = high > low ? high - low : Infinity;
      low = Math.min(low, Math.max(wide[0], low - reach));
      high = Math.max(high, Math.min(wide[1], high + reach));
    }
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (!log && size > 1e-300) this.#unit = 10 ** Math.floor(Math.log10(size));
    low /= this.#unit;
    high /= this.#unit;
    const pad = high - low > 1e-9 ? margin * (high - low) : 0.5;
    /** @type {[number, number]} */
    this.range = [low - pad, high + pad];
  }

  /** @param {Column[]} columns */
  #extent(columns) {
    let [low, high] = [Infinity, -Infinity];
    for (const column of columns) {
      for (const value of column) {
        const place = this.#unbounded(value);
        if (place !== null) [low, high] = [Math.min(low, place), Math.max(high, place)];
      }
    }
    return low <= high ? [low, high] : undefined;
  }

  /** @param {number | null} value */
  #unbounded(value) {
    if (typeof value !== "number") return null;
    const place = this.#log ? Math.log10(value) : value / this.#unit;
    return Number.isFinite(place) ? place : null;
  }

  /**
   * Null for a gap. A value far outside is brought nearer, because a canvas drops huge coordinates.
   *
   * @param {number | null} value
   */
  place(value) {
    const place = this.#unbounded(value);
    const [low, high] = this.range;
    const reach = 100 * (high - low);
    return place === null ? null : Math.max(low - reach, Math.min(high + reach, place));
  }

  /**
   * @param {number} place
   * @param {number} [digits]
   */
  label(place, digits = 12) {
    return number(this.#log ? 10 ** place : place * this.#unit, digits);
  }

  /**
   * The places of about `wanted` round values.
   *
   * @param {number} low
   * @param {number} high
   * @param {number} wanted
   * @param {boolean} [whole] for counts, which have no fractions
   */
  ticks(low, high, wanted, whole = false) {
    if (!this.#log) return evenly(low, high, wanted, whole ? 1 / this.#unit : 0);
    if (high - low < 1) return evenly(10 ** low, 10 ** high, wanted, 0).map(Math.log10);
    if (high - low > 2.5) return evenly(low, high, wanted, 1);
    return [0, 1, 2, 3]
      .flatMap((decade) => [1, 2, 5].map((lead) => Math.floor(low) + decade + Math.log10(lead)))
      .filter((place) => place >= low && place <= high);
  }
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} wanted
 * @param {number} finest
 */
function evenly(low, high, wanted, finest) {
  const rough = (high - low) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const lead = rough / power;
  const step = Math.max(finest, power * (lead < 1.5 ? 1 : lead < 3.3 ? 2 : lead < 7.5 ? 5 : 10));
  const first = Math.ceil(low / step);
  const length = Math.min(50, Math.floor(high / step) - first + 1);
  return Array.from({ length }, (_, i) => (first + i) * step);
}
