import { lattice } from "../mesh/lattice";
import { Field } from "../space/field";
import { Colouring } from "./colouring";
import { type CellData, type FieldPlotOptions, plotField } from "./field";
import { type Axis, type Figure, isFigure, panelSuffixes, paperBox, type Trace } from "./figure";
import { requireFigure } from "./frame";
import { isLine } from "./intervals";
import { chartAxis, endsOf } from "./lines";
import type { ExactFunction } from "./profile";
import { sampleScalar } from "./samples";
import { type SliderOptions, slider } from "./slider";
import { significant } from "./text";
import { extent } from "./ticks";

/** The settings of `animate`: those of a slider, and those of `plotField` for frames that are fields. */
export interface AnimationOptions extends Omit<FieldPlotOptions, "exact">, Omit<SliderOptions, "labels"> {
  /** The time of each frame; by default 0, 1, 2, ... */
  times?: ArrayLike<number>;
  /** Over intervals: the exact solution at a time, as in `(t) => (x) => Math.sin(x - t)`. */
  exact?: (time: number) => ExactFunction;
}

/** The ends of the one colour bar that suits all of `fields`. */
function colourRange(fields: (Field | CellData)[], options: AnimationOptions): [number, number] {
  const extremes = fields.flatMap((field) => {
    let { values } = field;
    if (field instanceof Field) {
      const n = 2 * field.nodal.space.element.degree + 1;
      const points = lattice(field.mesh.cell, n).map((point) => point.map((c) => c / n));
      ({ values } = sampleScalar(field, points, options.component));
    }
    return extent(Float64Array.from(values ?? [], (value) => (options.log ? Math.abs(value) || Number.NaN : value)));
  });
  return new Colouring(Float64Array.from(extremes), options).ends;
}

function requireOneColourRange(figures: Figure[]): void {
  const bars = figures.map(({ data }) =>
    data.flatMap(({ marker }) => (marker?.colorbar ? `[${marker.cmin}, ${marker.cmax}]` : [])).join(" and "),
  );
  const odd = bars.findIndex((bar) => bar !== bars[0]);
  if (odd < 0) return;
  throw new Error(
    `the colours of frame 0 span ${bars[0] || "nothing"} and those of frame ${odd} span ${bars[odd] || "nothing"}; ` +
      "give all the figures the same range, or animate the fields themselves",
  );
}

/** Whether a trace is a band or a rule that runs from one end of an axis to the other. */
function spans(trace: Trace, direction: "x" | "y", ends: number[]): boolean {
  return trace.hoverinfo === "skip" && trace[direction].every((value) => value === null || ends.includes(value));
}

/** Gives one axis of one panel, in every figure, the range that holds them all. */
function shareAxis(figures: Figure[], direction: "x" | "y", suffix: string): void {
  const key = `${direction}axis${suffix}` as const;
  const axes = figures.map(({ layout }) => layout[key]).filter((axis) => axis?.range) as Required<Axis>[];
  if (axes.length < figures.length || axes.every(({ range }) => `${range}` === `${axes[0].range}`)) return;
  const log = axes[0].type === "log";
  const inPanel = (trace: Trace): boolean => (trace.xaxis ?? "x") === `x${suffix}`;
  const needed = figures.flatMap(({ data }, i) => {
    const curves = data.filter((trace) => inPanel(trace) && trace.hoverinfo !== "skip");
    const [low, high] = extent(curves.flatMap((trace) => trace[direction]));
    // The range round a constant, such as an error that starts at zero, is arbitrary.
    return axes[i].type && low >= high ? [log ? Math.log10(low) : low] : axes[i].range;
  });
  const [low, high] = extent(needed);
  if (!(low < high)) return;
  const range: [number, number] = axes[0].range[0] < axes[0].range[1] ? [low, high] : [high, low];
  // The narrowest panel has the most room for the labels of its ticks.
  const length = ({ domain = [0, 1] }: Axis): number => domain[1] - domain[0];
  const model = axes.reduce((best, axis) => (length(axis) < length(best) ? axis : best));
  const pixels = length(model) * paperBox(figures[0].layout)[direction === "x" ? "width" : "height"];
  const { tickvals, ticktext, minor } = chartAxis(direction, undefined, { log, range }, pixels);
  const ends = endsOf({ log, range });
  figures.forEach((figure, i) => {
    const old = endsOf({ log, range: axes[i].range });
    figure.layout[key] = { ...model, range, ...(log && { tickvals, ticktext, minor }) };
    figure.data = figure.data.map((trace) =>
      inPanel(trace) && spans(trace, direction, old)
        ? { ...trace, [direction]: trace[direction].map((value) => (value === null ? null : ends[old.indexOf(value)])) }
        : trace,
    );
  });
}

/** Puts a panel in the same place in every figure: that of the narrowest. */
function sharePlace(figures: Figure[], suffix: string): void {
  const layouts = figures.map(({ layout }) => layout);
  const [left] = layouts
    .flatMap((layout) => layout[`xaxis${suffix}`] ?? [])
    .sort((a, b) => (b.domain?.[0] ?? 0) - (a.domain?.[0] ?? 0));
  for (const layout of layouts) {
    if (left?.domain) layout[`xaxis${suffix}`] = { ...layout[`xaxis${suffix}`], domain: left.domain };
  }
}

/**
 * Fields or figures at a sequence of times, with a slider and a button that plays them. The axes and the colours are the
 * same in every frame.
 *
 * @example animate(solutions, { times, exact: (t) => (x) => Math.sin(x - t) })
 */
export function animate(frames: readonly (Field | CellData | Figure)[], options: AnimationOptions = {}): Figure {
  if (!Array.isArray(frames) || frames.length === 0) throw new Error("animate needs an array of fields or of figures");
  const { title, times: given, exact, prefix = given ? "t = " : "", play = true, active, note, ...look } = options;
  const times = Array.from(given ?? [...frames.keys()]);
  if (times.length !== frames.length || !times.every(Number.isFinite)) {
    throw new Error(`${frames.length} frames need as many finite times, not [${times}]`);
  }
  if (exact !== undefined && typeof exact !== "function") {
    throw new TypeError("in an animation, exact gives the solution at a time, as in (t) => (x) => Math.sin(x - t)");
  }
  const coloured = frames.filter((frame) => frame?.mesh && !isLine(frame.mesh));
  if (coloured.length > 0) look.range ??= colourRange(coloured, options);
  const figures = frames.map((frame, i): Figure => {
    if (!isFigure(frame)) return plotField(frame, { ...look, exact: exact?.(times[i]) });
    requireFigure(frame);
    return { ...frame, layout: { ...frame.layout } };
  });
  requireOneColourRange(figures);
  for (const suffix of panelSuffixes(figures[0])) {
    shareAxis(figures, "x", suffix);
    shareAxis(figures, "y", suffix);
    sharePlace(figures, suffix);
  }
  // Four digits make a label, unless it takes more to tell the times apart.
  const rounded = (digits: number): number[] => times.map((time) => significant(time, digits));
  const labels = [4, 8].map(rounded).find((some) => new Set(some).size === new Set(times).size) ?? times;
  return slider(figures, { title, labels, prefix, play, active, note });
}
