/** uPlot from its WebJar, with the types of the same version's npm package. */

// @ts-expect-error: the service serves this path, and the source tree does not hold it.
import untyped from "../../webjars/uplot/1.6.30/dist/uPlot.esm.js";

/** @type {typeof import("uplot")} */
export const UPlot = untyped;
