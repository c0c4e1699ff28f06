/**
 * The API's documents, as far as the page reads them. Only the type checker loads this file.
 *
 * @typedef {{guess?: number | string, min?: number | string, max?: number | string,
 *   scale?: string, prior?: object}} Unknown
 * @typedef {number | string | Unknown} Value
 * @typedef {Record<string, Value>} Values
 * @typedef {(number | null)[]} Column
 * @typedef {{unit?: string, origin?: string}} TimeAxis
 *
 * @typedef {{header: string, role: string, name?: string, unit?: string}} ReadColumn
 * @typedef {{format: string, encoding?: string, delimiter?: string, sheet?: string,
 *   decimal?: string, headerRow?: number, timeRow?: number, rows: number, columns: ReadColumn[],
 *   warnings?: string[]}} Reading
 * @typedef {{name?: string, measurements?: Measurements, parameters?: Values, initial?: Values,
 *   t0?: Value, events?: object[], steadyState?: object}} Experiment
 * @typedef {{times?: (number | string)[], values?: Record<string, (number | string | null)[]>,
 *   sd?: Record<string, Column>, kind?: Record<string, string>, records?: object, timeAxis?: TimeAxis,
 *   groups?: Experiment[], reading?: Reading, csv?: string, functions?: Record<string, string>,
 *   synthetic?: object, perGroup?: string[], beforeEvents?: boolean}} Measurements
 *
 * @typedef {{id?: string, equations?: Record<string, string>, definitions?: Record<string, string>,
 *   observables?: Record<string, string>, inputs?: Record<string, object>, events?: object[],
 *   timeName?: string, labels?: Record<string, string>, dosing?: Record<string, object>}} Model
 * @typedef {{name?: string, description?: string, model?: Model, parameters?: Values,
 *   initial?: Values, t0?: Value, clock?: string, steadyState?: object,
 *   measurements?: Measurements, experiments?: Experiment[], loss?: Record<string, unknown>,
 *   measure?: Record<string, unknown>, optimizer?: Record<string, unknown>, solver?: object,
 *   uncertainty?: {profiles?: boolean | string[]}, seed?: unknown, times?: number[],
 *   doses?: object[], derived?: Record<string, string>, petab?: object}} FitRequest
 * @typedef {{id: string, name: string, description: string, equations: Record<string, string>,
 *   observables?: Record<string, string>, parameters?: Values, initial?: Values, t0?: Value,
 *   times?: number[]}} CatalogueModel
 *
 * @typedef {{pointer?: string, detail: string}} Fault
 * @typedef {{title?: string, detail?: string, errors?: Fault[]}} Problem
 *
 * @typedef {{t0?: number | null, initial?: Record<string, number | null>,
 *   parameters?: Record<string, number | null>, noise?: Record<string, number | null>,
 *   experiments?: Record<string, Estimates>}} Estimates
 * @typedef {{step: number, loss: number | null, estimates: Estimates}} Snapshot
 * @typedef {{lower?: number | null, upper?: number | null}} Interval
 * @typedef {Interval & {threshold?: number, values: number[], deviances: Column,
 *   note?: string}} Profile
 * @typedef {{experiment?: string, name: string, count: number, times: Column,
 *   values: Column, censored?: (string | null)[]}} Residuals
 * @typedef {{code: string, names?: string[], detail: string}} Finding
 * @typedef {{loss: number, estimates: Estimates}} Alternative
 * @typedef {{standardErrors?: Estimates, intervals?: Record<string, Interval>}} RobustErrors
 * @typedef {{converged: boolean, stopReason: string, steps: number, loss?: number,
 *   estimates: Estimates, standardErrors?: Estimates, intervals?: Record<string, Interval>,
 *   unidentifiable?: string[], noUncertaintyReason?: string, sumOfSquares?: number,
 *   negLogLikelihood?: number, residualSd?: number, degreesOfFreedom?: number, aic?: number,
 *   bic?: number, correlations?: {names: string[], matrix: Column[]},
 *   goodnessOfFit?: Record<string, {count: number, rmse?: number, rSquared?: number}>,
 *   residuals?: Residuals[], profiles?: Record<string, Profile>, methods?: string[],
 *   starts?: {count: number, failed: number, losses: number[]}, warnings?: string[],
 *   findings?: Finding[], alternatives?: Alternative[], robust?: RobustErrors}} Result
 * @typedef {{done: number, total: number}} Count
 * @typedef {{id: string, name?: string, status: string, warnings?: string[], seed?: number,
 *   createdAt: string, startedAt?: string, finishedAt?: string, result?: Result, error?: Problem,
 *   progress?: {step?: number, loss?: number, phase?: string, fraction?: number, starts?: Count,
 *   profiles?: Count}}} Job
 *
 * @typedef {{times?: Column, values?: Record<string, Column>,
 *   measured?: Record<string, {times: Column, values: Column, total: number,
 *     censored?: (string | null)[]}>,
 *   intervals?: Record<string, {kind: string, to: Column, values: Column,
 *     band?: {lower: Column, upper: Column}}>,
 *   band?: Record<string, {lower: Column, upper: Column}>,
 *   experiments?: Record<string, Trajectory>, warnings?: string[]}} Trajectory
 */
export {};
