import { choose } from "../numeric/checks";
import { counted } from "../numeric/words";
import { Canvas, type Pixel, type Span } from "./canvas";
import type { Axis, Figure, FigureOptions, Trace } from "./figure";
import { AXIS_ROOM, frame, framedAxis, type Plot, requireSizes } from "./frame";
import { legendEntries, legendSize } from "./legend";
import { fillTrace } from "./plane";
import { FAINT_INK, FONT_SIZE, GRID, markerSize, mix, PAPER, seriesStyle } from "./style";
import { escapeText, significant, textWidth } from "./text";
import { axisTicks, extent, givenRange, paddedRange, tickCount } from "./ticks";

/** The points of one curve. A `null` breaks its line. */
export interface Curve {
  /** The horizontal coordinate of each point. */
  x: ArrayLike<number | null>;
  /** The vertical one. */
  y: ArrayLike<number | null>;
  /** By default a curve has markers on its line if it has at most 30 points. */
  style?: "line" | "dashed" | "markers" | "line and markers";
}

/** The settings of `plotLines`. */
export interface LinesOptions extends FigureOptions {
  /** The title of the x axis, as plain text. */
  xLabel?: string;
  /** The title of the y axis. */
  yLabel?: string;
  /** Makes the x axis logarithmic. */
  xLog?: boolean;
  /** Makes the y axis logarithmic. */
  yLog?: boolean;
  /** The values at the two ends of the x axis; by default all points are shown. */
  xRange?: readonly [number, number];
  /** The same for the y axis. */
  yRange?: readonly [number, number];
  /** Intervals of x to shade, by the names that the legend gives them: one `[from, to]` or several for each name. */
  shaded?: Readonly<Record<string, Interval | readonly Interval[]>>;
}

type Interval = readonly [number, number];

/** The default width of a figure with curves. */
export const CHART_WIDTH = 480;

const MODES = { line: "lines", dashed: "lines", markers: "markers", "line and markers": "lines+markers" } as const;
const DASHES = ["solid", "dash", "dot"] as const;
const MOST_MARKERS = 30;

/** Whether an axis has a place for `value`. */
function isDrawable(value: number | null | undefined, log: boolean): value is number {
  return typeof value === "number" && Number.isFinite(value) && (!log || value > 0);
}

/** The values, as short as they can be without moving a point. Those with no place on the axis become `null`. */
function drawable(values: ArrayLike<number | null>, log: boolean): (number | null)[] {
  const kept = Array.from(values, (value) => (isDrawable(value, log) ? value : null));
  const [low, high] = extent(kept);
  const sharedDigits = high > low ? Math.floor(Math.log10(Math.max(-low, high) / (high - low))) : 15;
  const digits = Math.min(7 + Math.max(sharedDigits, 0), 15);
  return kept.map((value) => (value === null ? null : significant(value, digits)));
}

/** The trace of the curve with this index, and a note if some of its points cannot be drawn. */
export function curveTrace(name: string, curve: Curve, index: number, options: LinesOptions): [Trace, string[]] {
  const [xCount, yCount] = [curve?.x?.length, curve?.y?.length];
  if (xCount === undefined || xCount !== yCount) {
    throw new Error(
      `curve "${name}" needs arrays x and y of one length, but has ${xCount ?? "no"} x and ${yCount ?? "no"} y`,
    );
  }
  const [x, y] = [drawable(curve.x, options.xLog ?? false), drawable(curve.y, options.yLog ?? false)];
  const style = curve.style ?? (xCount <= MOST_MARKERS ? "line and markers" : "line");
  const { colour, shape } = seriesStyle(index);
  // Without markers, it is the dashes that tell curves apart in grey print.
  const dash = style === "dashed" ? "dash" : curve.style || xCount <= MOST_MARKERS ? "solid" : DASHES[index % 3];
  const trace: Trace = {
    name: escapeText(name),
    meta: escapeText(name),
    x,
    y,
    mode: choose("curve style", style, MODES),
    line: { color: colour, width: 1.6, dash },
    marker: { symbol: shape, size: markerSize(shape, 7), color: colour },
  };
  const lost = x.filter((value, i) => curve.x[i] !== null && curve.y[i] !== null && (value === null || y[i] === null));
  const why = options.xLog || options.yLog ? "zero, negative or not finite" : "not finite";
  return [trace, lost.length > 0 ? [`${name}: ${counted(lost.length, "point")} not shown (${why}).`] : []];
}

/** The span that shows the `direction` values of all traces with some air at each end, or the `given` range. */
export function spanOf(traces: Trace[], direction: "x" | "y", log: boolean, given?: readonly [number, number]): Span {
  const coordinate = (value: number | null): number | null => (log && value !== null ? Math.log10(value) : value);
  if (given) return { log, range: givenRange(`${direction}Range`, given, log) };
  const [low, high] = extent(traces.flatMap((trace) => trace[direction].map(coordinate)));
  return {
    log,
    range: log && high - low < 1e-9 && low <= high ? [low - 0.5, high + 0.5] : paddedRange([low, high], 0.07),
  };
}

/** An axis `pixels` long with a grid. */
export function chartAxis(direction: "x" | "y", label: string | undefined, { log, range }: Span, pixels: number): Axis {
  const axis = framedAxis(label && escapeText(label), { range, gridcolor: GRID, hoverformat: ".5~g" });
  // A linear axis leaves its ticks to Plotly, which then follows a zoom; its labels for a log axis are hard to read.
  if (!log) return { ...axis, type: "linear", nticks: tickCount(direction, log, pixels) };
  const pixelsPerDecade = pixels / Math.abs(range[1] - range[0]);
  const minor: Axis["minor"] = pixelsPerDecade >= 45 ? { dtick: "D1", ticks: "outside", ticklen: 3 } : undefined;
  return { ...axis, type: "log", ...axisTicks(direction, log, range, pixels), minor };
}

/** The axes for `traces`, and the canvas between them with the traces inked. */
export function chart(traces: Trace[], x: Span, y: Span, options: LinesOptions): [Plot, Canvas] {
  requireSizes(options);
  const { width: figureWidth = CHART_WIDTH, height = Math.max(Math.round(0.62 * figureWidth), 220) } = options;
  const yTicks = axisTicks("y", y.log, y.range, height);
  const labelWidth = Math.max(...yTicks.ticktext.map((text) => textWidth(text, FONT_SIZE)), 24);
  const l = Math.min(Math.ceil(labelWidth) + (options.yLabel ? 38 : 16), figureWidth / 2);
  const room = { l: Math.round(l), r: 18, b: options.xLabel ? AXIS_ROOM : AXIS_ROOM - 18 };
  const width = figureWidth - room.l - room.r;

  const xaxis = chartAxis("x", options.xLabel, x, width);
  const yaxis = chartAxis("y", options.yLabel, y, height);
  const canvas = new Canvas(width, height, x, y);
  for (const trace of traces) canvas.inkTrace(trace);
  return [{ data: traces, xaxis, yaxis, width, height, room }, canvas];
}

/** The top left pixel of a legend in a clear corner, if there is one. */
export function legendCorner(canvas: Canvas, traces: Trace[]): Pixel | undefined {
  const size = legendSize(legendEntries(traces), "v");
  const inset = 8;
  const [right, bottom] = [canvas.width - size.width - inset, canvas.height - size.height - inset];
  const corners: Pixel[] = [
    [right, bottom],
    [inset, inset],
    [right, inset],
    [inset, bottom],
  ];
  return corners.find(([left, top]) => canvas.isClear({ left, top, ...size }));
}

/** The values at the two ends of an axis. */
export function endsOf({ log, range }: Span): number[] {
  return range.map((end) => (log ? significant(10 ** end, 15) : end));
}

/** A band from the foot of the plot to its top over each shaded interval. An end may be infinite. */
function bandTraces({ shaded = {} }: LinesOptions, x: Span, y: Span): Trace[] {
  const [[left, right], [low, high]] = [extent(endsOf(x)), endsOf(y)];
  return Object.entries(shaded).map(([name, given], i) => {
    const intervals = (typeof given?.[0] === "number" ? [given] : given) as readonly Interval[];
    if (!Array.isArray(intervals) || !intervals.every((ends) => ends?.length === 2 && ends[0] <= ends[1])) {
      throw new RangeError(`shaded "${name}" must be [from, to] with from ≤ to, or a list of them, not [${given}]`);
    }
    const bands = intervals.map((ends: Interval) => ends.map((end) => Math.min(Math.max(end, left), right)));
    const path = {
      x: [...bands.flatMap(([from, to]) => [from, to, to, from, from, null]), null],
      y: [...bands.flatMap(() => [low, low, high, high, low, null]), null],
    };
    const colour = mix(PAPER, i === 0 ? FAINT_INK : seriesStyle(i - 1).colour, 0.18);
    return { ...fillTrace(path, colour), name: escapeText(name), showlegend: true };
  });
}

/** The plot of some curves over any shaded intervals, and its canvas. */
export function linesPlot(drawn: [Trace, string[]][], options: LinesOptions): [Plot, Canvas] {
  const traces = drawn.map(([trace]) => trace);
  const x = spanOf(traces, "x", options.xLog ?? false, options.xRange);
  const y = spanOf(traces, "y", options.yLog ?? false, options.yRange);
  const [plot, canvas] = chart(traces, x, y, options);
  const data = [...bandTraces(options, x, y), ...traces];
  return [{ ...plot, data, notes: drawn.flatMap(([, note]) => note) }, canvas];
}

/**
 * Named curves on linear or logarithmic axes.
 *
 * @example plotLines({ ZZ: { x: deltas, y: errors } }, { xLabel: "δ", yLabel: "error", yLog: true })
 */
export function plotLines(curves: Readonly<Record<string, Curve>>, options: LinesOptions = {}): Figure {
  const drawn = Object.entries(curves ?? {}).map(([name, curve], i) => curveTrace(name, curve, i, options));
  if (drawn.length === 0) throw new Error("plotLines needs at least one curve, as in { name: { x, y } }");
  const [plot, canvas] = linesPlot(drawn, options);
  return frame({ ...plot, legendAt: legendCorner(canvas, plot.data) }, options.width ?? CHART_WIDTH, options.title);
}
