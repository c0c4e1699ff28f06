/**
 * Reads and writes a request by path. Keys are the user's names, so `constructor` and `__proto__`
 * must be ordinary ones.
 *
 * @typedef {string[]} Path
 */

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * @param {unknown} root
 * @param {Path} path
 * @returns {unknown}
 */
export function valueAt(root, path) {
  return path.reduce(
    (node, key) => (isObject(node) && Object.hasOwn(node, key) ? node[key] : undefined),
    root,
  );
}

/**
 * A copy with one value replaced. Undefined keeps its place in the order, and JSON leaves it out.
 *
 * @template {object} Root
 * @param {Root} root
 * @param {Path} path
 * @param {unknown} value
 * @returns {Root}
 */
export function withValue(root, path, value) {
  /** @type {(node: unknown, depth: number) => unknown} */
  const copy = (node, depth) => {
    if (depth === path.length) return value;
    const entries = new Map(isObject(node) ? Object.entries(node) : []);
    entries.set(path[depth], copy(entries.get(path[depth]), depth + 1));
    return Object.fromEntries(entries);
  };
  return /** @type {Root} */ (copy(root, 0));
}

/**
 * The JSON Pointer by which the service names a fault at this path.
 *
 * @param {Path} path
 */
export function pointerTo(path) {
  return path.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}
