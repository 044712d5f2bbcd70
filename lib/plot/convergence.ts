import { Study } from "../study/study";
import type { Canvas } from "./canvas";
import type { Axis, Figure, FigureOptions, MarkerShape, Trace } from "./figure";
import { frame } from "./frame";
import { CHART_WIDTH, chart, curveTrace, type LinesOptions, legendCorner, spanOf } from "./lines";
import { panels, panelWidth } from "./panels";
import { placeSlope, roundOrder, slopeLabel, type Tail, tailOf } from "./slopes";
import { FAINT_INK, FONT_SIZE, markerSize, seriesStyle } from "./style";
import { escapeText, sizeLabel, textWidth } from "./text";

/** The numbers that a paper prints for some series of a study. */
export interface PrintedSeries {
  /** The paper's sizes; by default, those of the study. */
  sizes?: readonly number[];
  series: Readonly<Record<string, readonly (number | null)[]>>;
}

/** The settings of `plotConvergence`. */
export interface ConvergencePlotOptions extends FigureOptions {
  /** The series to draw; by default, all. */
  series?: readonly string[];
  /**
   * The orders to draw triangles for, each beside the curve nearest to it in slope; `[]` for none. By default, those
   * measured on the finest levels. Against unknowns, the order p is the slope of N^-p.
   */
  slopes?: readonly number[];
  /** Printed values, drawn as open markers round ours. */
  printed?: PrintedSeries;
  /**
   * A panel for each title, with the series whose names fit its pattern, as in `{ "k = 3": "k3-*", "k = 4": "k4-*" }`.
   * The legend gives the part of a name that `*` stands for, and `width` is a panel's.
   */
  groups?: Readonly<Record<string, string>>;
  /** By default, "mesh size h" or "unknowns N". */
  xLabel?: string;
  /** By default, "error". */
  yLabel?: string;
}

/** Below this order a curve is not converging, and gets no triangle unless one is asked for. */
const LEAST_ORDER = 0.1;
/** An error this small is rounding, and its slope says nothing. */
const ROUNDING = 1e-14;
/** Room to add under the curves, as a part of their height, until all triangles fit. */
const EXTRA_ROOM = [0, 0.08, 0.2, 0.3];
/** Farther from its curve than this, in pixels, a triangle could be taken for another curve's. */
const NEAR = 16;

/** The orders to mark, each with the tails that its triangle may lie beside. */
function ordersToMark(tails: Tail[], wanted: readonly number[] | undefined): [number, Tail[]][] {
  if (wanted) {
    return [...new Set(wanted)].map((order) => {
      if (!Number.isFinite(order) || order === 0)
        throw new RangeError(`a slope must be a number other than 0, not ${order}`);
      const misfit = (tail: Tail): number => Math.abs(tail.order - order);
      const least = Math.min(...tails.map(misfit));
      return [order, tails.filter((tail) => misfit(tail) <= least + 0.03 * Math.abs(order))];
    });
  }
  const falling = tails.filter(({ order, to }) => order >= LEAST_ORDER && to[1] >= ROUNDING);
  const orders = new Set(falling.map(({ order }) => roundOrder(order)));
  return [...orders].map((order) => [order, falling.filter((tail) => roundOrder(tail.order) === order)]);
}

/** Ticks at the study's own values of h, if they are all of the form 1/n and their labels do not touch. */
function ticksAtSizes(sizes: readonly number[], canvas: Canvas): Axis {
  const tickvals = [...new Set(sizes)].sort((a, b) => a - b);
  const ticktext = tickvals.map(sizeLabel);
  const needed = Math.max(...ticktext.map((text) => textWidth(text, FONT_SIZE))) + 6;
  const places = tickvals.map((h) => canvas.pixel(h, 1)[0]);
  const fit = places.every((place, i) => i === 0 || place - places[i - 1] >= needed);
  return fit && ticktext.every((text) => /^1(\/|$)/.test(text)) ? { tickvals, ticktext, minor: undefined } : {};
}

/** Whether a series has any value. One that has none is there for its printed values alone. */
export function hasValues(study: Study, name: string): boolean {
  return study.errors(name).some((error) => error !== null);
}

/** The open markers of the printed values. Those that lie round ours share one entry of the legend. */
function printedTraces(
  names: readonly string[],
  study: Study,
  { sizes = study.sizes, series }: PrintedSeries,
): Trace[] {
  const open = (trace: Trace, colour: string, shape: MarkerShape): Trace => ({
    ...trace,
    legendgroup: "printed",
    marker: {
      symbol: `${shape}-open`,
      size: markerSize(shape, 13),
      color: colour,
      line: { width: 1.2 },
    },
  });
  const traces = Object.entries(series).flatMap(([name, values]) => {
    study.errors(name); // refuses a misspelt name
    const index = names.indexOf(name);
    if (index < 0) return [];
    const curve = { x: sizes, y: sizes.map((_, i) => values[i] ?? null), style: "markers" } as const;
    const [trace] = curveTrace(`${name}, printed`, curve, index, { xLog: true, yLog: true });
    const { colour, shape } = seriesStyle(index);
    return { ...open(trace, colour, shape), meta: escapeText(name), showlegend: !hasValues(study, name) };
  });
  const entry = open({ x: [null], y: [null], mode: "markers", name: "printed" }, FAINT_INK, "circle");
  return traces.some(({ showlegend }) => !showlegend) ? [...traces, entry] : [];
}

/** The names that fit a pattern with one `*`, each under the part that the star stands for. */
function matching(names: readonly string[], pattern: string): Record<string, string> {
  const [start, end, ...more] = String(pattern).split("*");
  if (end === undefined || more.length > 0) throw new Error(`a group needs one *, as in "k3-*", not "${pattern}"`);
  const fitting = names.filter(
    (name) => name.length > start.length + end.length && name.startsWith(start) && name.endsWith(end),
  );
  if (fitting.length === 0) throw new Error(`no series fits "${pattern}"; there are ${names.join(", ")}`);
  return Object.fromEntries(fitting.map((name) => [name.slice(start.length, name.length - end.length), name]));
}

/** A panel for each group of the series `names`. */
function plotGroups(study: Study, names: readonly string[], options: ConvergencePlotOptions): Figure {
  const { groups = {}, printed, title = study.title } = options;
  for (const name of [...names, ...Object.keys(printed?.series ?? {})]) study.errors(name); // refuses a misspelt name
  const width = options.width ?? panelWidth(Object.keys(groups).length, {});
  const figures = Object.entries(groups).map(([heading, pattern]) => {
    const members = matching(names, pattern);
    const columns = Object.entries(members).flatMap(([label, name]) =>
      printed?.series[name] ? [[label, printed.series[name]]] : [],
    );
    return plotConvergence(study.pick(members), {
      ...options,
      groups: undefined,
      series: undefined,
      printed: printed && { ...printed, series: Object.fromEntries(columns) },
      title: heading,
      width,
    });
  });
  return panels(figures, { title });
}

/**
 * The errors of a study on log-log axes, with slope triangles.
 *
 * @example plotConvergence(study, { series: ["raw", "ppr"], slopes: [1, 2] })
 */
export function plotConvergence(study: Study, options: ConvergencePlotOptions = {}): Figure {
  if (!(study instanceof Study))
    throw new TypeError("plotConvergence needs a Study, as convergence(...) returns; for plain numbers use plotLines");
  const { series: names = Object.keys(study.series), printed, title = study.title, width = CHART_WIDTH } = options;
  if (names.length === 0) throw new Error("there is no series to plot");
  if (options.groups) return plotGroups(study, names, options);
  const inH = study.sizeName === "h";
  const { xLabel = inH ? "mesh size h" : "unknowns N", yLabel = "error" } = options;
  const axes: LinesOptions = { ...options, xLabel, yLabel, xLog: true, yLog: true };

  const drawn = names.map((name, i) => {
    const errors = study.errors(name);
    const isGiven = (_: unknown, level: number): boolean => errors[level] !== null;
    const [trace, note] = curveTrace(name, { x: study.sizes.filter(isGiven), y: errors.filter(isGiven) }, i, axes);
    return [hasValues(study, name) ? trace : { ...trace, showlegend: false }, note] as const;
  });
  const curves = drawn.map(([trace]) => trace);
  const traces = [...curves, ...(printed ? printedTraces(names, study, printed) : [])];
  const tails = curves.flatMap((curve, i) => tailOf(names[i], curve, study.sizeName) ?? []);
  const orders = ordersToMark(tails, options.slopes);
  const x = spanOf(traces, "x", true);
  const [low, high] = spanOf(traces, "y", true).range;

  // A slope that is asked for is a reference, and may go wherever there is room.
  const reach = options.slopes ? Infinity : NEAR;
  const attempts = EXTRA_ROOM.map((room) => {
    const [plot, canvas] = chart(traces, x, { log: true, range: [low - room * (high - low), high] }, axes);
    const marks = orders.map(([order, beside]) => placeSlope(canvas, inH ? order : -order, beside, reach));
    return {
      plot,
      canvas,
      marks: marks.filter((mark) => mark !== undefined),
      unmarked: orders.filter((_, i) => !marks[i]),
    };
  });
  const { plot, canvas, marks, unmarked } = attempts.reduce((best, next) =>
    next.marks.length > best.marks.length ? next : best,
  );

  const notes = drawn.flatMap(([, note]) => note);
  for (const [order, beside] of unmarked) {
    const whose = beside.map(({ name }) => name).join("; ");
    notes.push(
      options.slopes
        ? `No room for the triangle of order ${slopeLabel(order)}.`
        : `Order ${slopeLabel(order)}: ${whose}.`,
    );
  }
  const data = [...traces, ...marks.map(({ trace }) => trace)];
  const annotations = marks.flatMap((mark) => mark.annotations);
  const xaxis = { ...plot.xaxis, ...(inH ? ticksAtSizes(study.sizes, canvas) : {}) };
  return frame({ ...plot, data, xaxis, annotations, notes, legendAt: legendCorner(canvas, traces) }, width, title);
}
