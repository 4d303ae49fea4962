// @ts-check
"use strict";

/**
 * @typedef {{label: string, logarithmic: boolean}} Axis
 * @typedef {{label: string, style: string, colour: number, values: (number | null)[]}} Series
 * @typedef {{xAxis: Axis, yAxis: Axis, x: number[], labels: string[], series: Series[]}} Chart
 */

// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5c00"];
const HEIGHT = 240;

/** @type {(series: Series) => string} */
const colourOf = (series) => PALETTE[series.colour % PALETTE.length];

/** @type {(series: Series) => boolean} */
const isBand = (series) => series.style === "UPPER" || series.style === "LOWER";

/** @type {(value: number | null, digits: number) => string} */
function numeral(value, digits) {
  if (value == null) return "";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** @type {(series: Series) => object} */
function drawing(series) {
  const colour = colourOf(series);
  const line = { label: series.label, stroke: colour, width: 1.4, spanGaps: true, points: { show: false } };
  /** @type {(size: number, fill: string) => object} */
  const dots = (size, fill) => ({ ...line, stroke: fill, paths: () => null, points: { show: true, size, width: 0, fill } });
  switch (series.style) {
    case "REFERENCE": return { ...line, stroke: "#222", width: 1, dash: [5, 4] };
    case "DOTS": return dots(3, colour + "aa");
    case "MARKS": return dots(7, "#c62828");
    case "POINT": return dots(12, colour);
    case "UPPER": return { ...line, stroke: colour + "55", width: 0.6 };
    case "LOWER": return { ...line, stroke: colour + "55", width: 0.6, class: "hidden" };
    default: return line;
  }
}

/**
 * The range that shows every value in view. A band may leave it in the first twentieth of the whole chart, since a
 * vague prior would flatten everything else.
 * @type {(chart: Chart, from: number, to: number) => number[]}
 */
function rangeOfY(chart, from, to) {
  const logarithmic = chart.yAxis.logarithmic;
  const settled = chart.x[0] + (Math.min(to, chart.x[chart.x.length - 1]) - chart.x[0]) / 20;
  let low = Infinity;
  let high = -Infinity;
  chart.series.forEach((series) => {
    const start = isBand(series) ? Math.max(from, settled) : from;
    const shown = chart.x.map((_, i) => i).filter((i) => chart.x[i] >= start && chart.x[i] <= to && series.values[i] != null);
    for (const value of shown.map((i) => Number(series.values[i])).filter((v) => v > 0 || !logarithmic)) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  });
  if (low > high) return [0.1, 1];
  const margin = 0.07 * (high - low || Math.abs(high) || 1);
  return logarithmic ? [low / 1.3, high * 1.3] : [low - margin, high + margin];
}

/** @type {(axis: Axis) => object} */
function axisOf(axis) {
  return {
    label: axis.label,
    labelFont: "12px system-ui, sans-serif",
    labelSize: 20,
    grid: { stroke: "#edf0f3", width: 1 },
    ticks: { stroke: "#dde2e8", width: 1 },
    values: (/** @type {object} */ _, /** @type {number[]} */ ticks) => ticks.map((tick) => numeral(tick, 11)),
  };
}

/** Ticks at 1, 2 and 5 times a power of ten, or at the powers alone if there are many. @type {(low: number, high: number) => number[]} */
function logarithmicTicks(low, high) {
  const decades = Math.log10(high / low);
  const steps = decades > 2.5 ? [1] : decades > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / 7)) {
    ticks.push(...steps.map((step) => step * 10 ** power));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** @type {(figure: HTMLElement, chart: Chart) => void} */
function draw(figure, chart) {
  /** @type {any[]} */
  const axes = [chart.xAxis, chart.yAxis].map((axis) => ({
    ...axisOf(axis),
    ...(axis.logarithmic && {
      splits: (/** @type {object} */ _, /** @type {number} */ __, /** @type {number} */ low, /** @type {number} */ high) => logarithmicTicks(low, high),
      filter: (/** @type {object} */ _, /** @type {number[]} */ ticks) => ticks,
    }),
  }));
  axes[0].size = 30;
  axes[1].size = (/** @type {object} */ _, /** @type {string[] | null} */ texts) => 22 + 7.5 * Math.max(3, ...(texts ?? []).map((text) => text.length));
  // Passes and trials are counted, so no tick lies between two of them.
  if (chart.x.every((x, i) => x === i + 1)) axes[0].incrs = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
  if (chart.labels.length > 0) Object.assign(axes[0], { splits: () => chart.x, values: () => chart.labels });
  const padded = chart.xAxis.logarithmic && { distr: 3, range: [chart.x[0] / 1.5, chart.x[chart.x.length - 1] * 1.5] };
  const options = {
    width: figure.clientWidth,
    height: HEIGHT,
    legend: { live: false, markers: { width: 0, fill: (/** @type {any} */ plot, /** @type {number} */ i) => plot.series[i].stroke(plot, i) } },
    scales: {
      x: { time: false, ...padded },
      y: { distr: chart.yAxis.logarithmic ? 3 : 1, range: (/** @type {any} */ plot) => rangeOfY(chart, plot.scales.x.min ?? -Infinity, plot.scales.x.max ?? Infinity) },
    },
    axes,
    series: [{}, ...chart.series.map(drawing)],
    bands: chart.series.flatMap((series, i) => (series.style === "UPPER" ? [{ series: [i + 1, i + 2], fill: colourOf(series) + "26" }] : [])),
  };
  // @ts-ignore: the script before this one defines uPlot.
  const plot = new uPlot(options, [chart.x, ...chart.series.map((series) => series.values)], figure);
  addEventListener("resize", () => plot.setSize({ width: figure.clientWidth, height: HEIGHT }));
}

/** @type {Chart[]} */
const charts = JSON.parse(document.getElementById("charts")?.textContent ?? "[]");
document.querySelectorAll("figure").forEach((figure, i) => draw(figure, charts[i]));
document.body.dataset.drawn = String(charts.length);
