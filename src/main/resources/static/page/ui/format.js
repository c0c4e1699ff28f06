/** Numbers and words. Numbers have a decimal point in every locale, as the form expects. */

/**
 * @param {number | null | undefined} value
 * @param {number} [digits] significant digits
 */
export function number(value, digits = 5) {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const exponent = size !== 0 && (size < 1e-4 || size >= 1e7);
  return (exponent ? rounded.toExponential().replace("+", "") : `${rounded}`).replaceAll("-", "−");
}

/**
 * @param {number} amount
 * @param {string} noun in the singular
 */
export function count(amount, noun) {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {number} milliseconds */
export function duration(milliseconds) {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 120_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${Math.round(milliseconds / 60_000)} min`;
}

/** @param {string} instant */
export function moment(instant) {
  return new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
