/** A chart element that follows its width and the colour scheme, and frees itself when removed. */
import { el, fill } from "../ui/dom.js";
import { Scale } from "./scale.js";
import { UPlot } from "./uplot.js";

/**
 * @import {Column} from "../types.js"
 * @import uPlot from "uplot"
 *
 * @typedef {object} Mark
 * @property {"line" | "dashes" | "points" | "below" | "above" | "edge"} kind two edges in a row
 *   enclose a band; "below" and "above" are open triangles that point that way
 * @property {number} [colour] a place in the palette; grey without one
 * @property {Column} x
 * @property {Column} y
 * @property {boolean} [loose] whether it may run off the chart
 *
 * @typedef {object} Drawing
 * @property {string} description what a screen reader says
 * @property {string} xLabel
 * @property {string} [title]
 * @property {string} [yLabel]
 * @property {boolean} [logX]
 * @property {boolean} [logY]
 * @property {boolean} [countsX]
 * @property {Mark[]} marks
 */

export const COLOURS = 7;
const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export class Chart extends HTMLElement {
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {uPlot | undefined} */
  #plot;
  #canvas = el("div", { class: "canvas", role: "img" });
  #readout = el("span", { class: "readout", "aria-hidden": "true" });
  #resizes = new ResizeObserver(() => {
    if (this.#plot?.width !== this.#canvas.clientWidth) this.#paint();
  });

  /** @param {Drawing} drawing */
  draw(drawing) {
    this.#drawing = drawing;
    this.#canvas.ariaLabel = drawing.description;
    const title = drawing.title && el("h3", { title: drawing.title }, drawing.title);
    fill(this, title, this.#canvas, this.#readout);
    this.#paint();
    return this;
  }

  connectedCallback() {
    this.#resizes.observe(this.#canvas);
    darkScheme.addEventListener("change", this.#paint);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    darkScheme.removeEventListener("change", this.#paint);
    this.#plot?.destroy();
    this.#plot = undefined;
  }

  #paint = () => {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (!this.#drawing || width === 0) return;
    const { marks, logX = false, logY = false } = this.#drawing;
    /** @param {boolean} loose */
    const ys = (loose) => marks.filter((mark) => !!mark.loose === loose).map((mark) => mark.y);
    const xs = marks.map((mark) => mark.x);
    const x = new Scale(logX, xs, [], 0.02);
    const y = new Scale(logY, ys(false), ys(true), 0.06);
    const style = getComputedStyle(this);
    /** @param {string} name */
    const css = (name) => style.getPropertyValue(name).trim();
    /** @param {uPlot} plot */
    const showPlace = (plot) => {
      const { left = -1, top = -1 } = plot.cursor;
      const place = [x.label(plot.posToVal(left, "x"), 4), y.label(plot.posToVal(top, "y"), 4)];
      this.#readout.textContent = left < 0 ? "" : place.join(", ");
    };
    this.#plot?.destroy();
    this.#plot = new UPlot(
      {
        width,
        height,
        padding: [8, 14, 0, 0],
        legend: { show: false },
        cursor: { points: { show: false } },
        hooks: { setCursor: [showPlace] },
        scales: {
          // The whole data's span gets its margin; a span that the user dragged stays as it is.
          x: { time: false, range: (plot, low, high) => zoomed(plot, low, high) ?? x.range },
          y: { range: y.range },
        },
        axes: axes(this.#drawing, x, y, css),
        ...seriesOf(marks, css),
      },
      aligned(marks, x, y),
      this.#canvas,
    );
  };
}

customElements.define("costate-chart", Chart);

/**
 * @param {uPlot} plot
 * @param {number | null} low
 * @param {number | null} high
 * @returns {[number, number] | undefined}
 */
function zoomed({ data: [xs] }, low, high) {
  if (low === null || high === null || high - low < 1e-9) return undefined;
  return low > xs[0] || high < xs[xs.length - 1] ? [low, high] : undefined;
}

/**
 * @param {Drawing} drawing
 * @param {Scale} x
 * @param {Scale} y
 * @param {(name: string) => string} css
 * @returns {uPlot.Axis[]}
 */
function axes({ xLabel, yLabel, countsX }, x, y, css) {
  const font = `12px ${css("font-family")}`;
  const common = {
    stroke: css("--muted"),
    font,
    labelFont: font,
    labelSize: 18,
    gap: 6,
    grid: { stroke: css("--grid"), width: 1 },
    ticks: { show: false },
  };
  return [
    {
      ...common,
      label: xLabel,
      size: 24,
      splits: (plot, _, low, high) => x.ticks(low, high, Math.max(3, plot.width / 95), countsX),
      values: (_, places) => places.map((place) => x.label(place)),
    },
    {
      ...common,
      label: yLabel,
      size: (_, labels) => 12 + 7.5 * Math.max(3, ...(labels ?? []).map((text) => text.length)),
      splits: (plot, _, low, high) => y.ticks(low, high, Math.max(4, plot.height / 62)),
      values: (_, places) => places.map((place) => y.label(place)),
    },
  ];
}

/**
 * @param {Mark[]} marks
 * @param {(name: string) => string} css
 */
function seriesOf(marks, css) {
  /** @type {uPlot.Series[]} */
  const series = [{}];
  /** @type {uPlot.Band[]} */
  const bands = [];
  let edges = 0;
  for (const { kind, colour, x } of marks) {
    const stroke = css(colour === undefined ? "--muted" : `--series-${colour % COLOURS}`);
    if (kind === "points") {
      const dense = x.length > 300;
      const dot = { size: dense ? 3 : 7, width: 0, fill: dense ? `${stroke}66` : stroke };
      series.push({ paths: () => null, points: { show: true, ...dot } });
    } else if (kind === "below" || kind === "above") {
      const paths = triangles(kind === "below" ? 1 : -1);
      series.push({ stroke, width: 1.5, paths, points: { show: false } });
    } else {
      const width = { line: 2, dashes: 1, edge: 0 }[kind];
      const dash = kind === "dashes" ? [5, 5] : [];
      series.push({ stroke, width, dash, pxAlign: false, points: { show: false } });
    }
    if (kind === "edge" && ++edges % 2 === 0) {
      bands.push({ series: [series.length - 1, series.length - 2], fill: `${stroke}30` });
    }
  }
  return { series, bands };
}

/**
 * @param {number} down 1 for tips that point down, and −1 for up
 * @returns {uPlot.Series.PathBuilder}
 */
function triangles(down) {
  return (plot, index) => {
    const stroke = new Path2D();
    const half = 4 * devicePixelRatio;
    plot.data[index].forEach((value, row) => {
      if (typeof value !== "number") return;
      const x = plot.valToPos(plot.data[0][row], "x", true);
      const y = plot.valToPos(value, "y", true);
      stroke.moveTo(x - half, y);
      stroke.lineTo(x + half, y);
      stroke.lineTo(x, y + 1.75 * half * down);
      stroke.closePath();
    });
    return { stroke };
  };
}

/**
 * uPlot wants one sorted x column. Its own join merges equal x values, which would lose repeated
 * measurements and the jump at a dose. Undefined is a row of another mark, and null a real gap.
 *
 * @param {Mark[]} marks
 * @param {Scale} x
 * @param {Scale} y
 * @returns {uPlot.AlignedData}
 */
function aligned(marks, x, y) {
  const rows = [...new Set(marks.map((mark) => mark.x))]
    .flatMap((column) => column.map((value, i) => ({ column, i, place: x.place(value) ?? NaN })))
    .filter((row) => !Number.isNaN(row.place))
    .sort((a, b) => a.place - b.place);
  return [
    rows.map((row) => row.place),
    ...marks.map((mark) =>
      rows.map((row) => (row.column === mark.x ? y.place(mark.y[row.i]) : undefined)),
    ),
  ];
}
