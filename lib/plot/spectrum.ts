import { Circulant } from "../linalg/circulant";
import { requirePositive } from "../numeric/checks";
import type { Complex } from "../numeric/complex";
import { regionBoundary, stepForEigenvalues } from "../solver/time/region";
import { methodName, orderOf, type TimeMethod } from "../solver/time/steppers";
import type { Figure, FigureOptions, Trace } from "./figure";
import { frame } from "./frame";
import { CHART_WIDTH, chart, curveTrace, legendCorner, spanOf } from "./lines";
import { FAINT_INK } from "./style";
import { significant } from "./text";

/** A block-circulant operator, or any eigenvalues. */
export type Spectrum = Circulant | readonly Complex[];

/** The settings of `plotSpectrum`. */
export interface SpectrumPlotOptions extends FigureOptions {
  /** The method whose stability region is shaded. */
  method?: TimeMethod;
  /** The order of the Taylor method. */
  order?: number;
  /** What the eigenvalues are multiplied by. With a method it is by default the largest stable step. */
  step?: number;
}

function dots(name: string, values: readonly Complex[], step: number, index: number): [Trace, string[]] {
  // Conjugates and symmetries of the grid repeat many eigenvalues, which would only make the figure heavy.
  const unit =
    1e-5 * values.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im) || 0), Number.MIN_VALUE * 1e5);
  const distinct = [
    ...new Map(values.map((z) => [`${Math.round(z.re / unit)} ${Math.round(z.im / unit)}`, z])).values(),
  ];
  const [x, y] = [distinct.map(({ re }) => step * re), distinct.map(({ im }) => step * im)];
  const [trace, notes] = curveTrace(name, { x, y, style: "markers" }, index, {});
  return [{ ...trace, marker: { ...trace.marker, size: distinct.length > 100 ? 3 : 6 } }, notes];
}

function region(method: TimeMethod, order: number): Trace {
  const boundary = regionBoundary(order);
  return {
    name: methodName(method, order),
    x: boundary.map(({ re }) => significant(re, 5)),
    y: boundary.map(({ im }) => significant(im, 5)),
    mode: "lines",
    line: { color: FAINT_INK, width: 1 },
    fill: "toself",
    fillcolor: "rgba(102, 102, 102, 0.12)",
    hoverinfo: "skip",
  };
}

/**
 * Eigenvalues in the complex plane, of one operator or of several by name, over the stability region of a method if one
 * is given.
 *
 * @example plotSpectrum(circulant(L, { cells: 64 }), { method: "ssp-rk3" })
 */
export function plotSpectrum(
  spectra: Spectrum | Readonly<Record<string, Spectrum>>,
  options: SpectrumPlotOptions = {},
): Figure {
  const isOne = spectra instanceof Circulant || Array.isArray(spectra);
  const named = Object.entries(isOne ? { eigenvalues: spectra } : (spectra ?? {})).map(([name, spectrum]) => ({
    name,
    values: (spectrum instanceof Circulant ? spectrum.eigenvalues() : spectrum) as readonly Complex[],
  }));
  const isList = (values: readonly Complex[]): boolean =>
    Array.isArray(values) && values.length > 0 && values.every((z) => typeof z?.re === "number");
  if (named.length === 0 || !named.every(({ values }) => isList(values))) {
    throw new TypeError("plotSpectrum needs a circulant(...), a list of { re, im }, or several of those by name");
  }
  const { method } = options;
  const order = method ? orderOf(method, options.order) : 0;
  const limit = method
    ? stepForEigenvalues(
        named.flatMap(({ values }) => values),
        order,
      )
    : Infinity;
  const step = options.step ?? (limit < Infinity ? limit : 1);
  requirePositive("the step", step);

  const drawn = named.map(({ name, values }, k) => dots(name, values, step, k));
  const traces = [...(method ? [region(method, order)] : []), ...drawn.map(([trace]) => trace)];
  const notes = drawn.flatMap(([, note]) => note);
  if (limit < Infinity) {
    const verdict = step === limit ? "" : `Δt = ${significant(step, 3)} is ${step < limit ? "stable" : "unstable"}. `;
    notes.push(`${verdict}The largest stable step is Δt = ${significant(limit, 4)}.`);
  }
  const symbol = method || options.step ? "Δt λ" : "λ";
  const look = { height: 340, ...options, xLabel: `Re ${symbol}`, yLabel: `Im ${symbol}` };
  const spans = [spanOf(traces, "x", false), spanOf(traces, "y", false)];
  // Both axes get one scale, unless a stiff spectrum would then be a line.
  const [{ width, height }] = chart(traces, spans[0], spans[1], look);
  const units = spans.map(({ range }, k) => (range[1] - range[0]) / [width, height][k]);
  const excess = units.map((unit) => Math.max(...units) / unit);
  const [x, y] = spans.map(({ log, range: [low, high] }, k) => {
    const more = excess[k] < 10 ? ((excess[k] - 1) * (high - low)) / 2 : 0;
    return { log, range: [low - more, high + more] as [number, number] };
  });
  // A spectrum on the imaginary axis has real parts of round-off, which must not be magnified.
  if (excess[0] > 1e6) x.range = [x.range[0] - (units[1] * width) / 2, x.range[1] + (units[1] * width) / 2];
  const [plot, canvas] = chart(traces, x, y, look);
  return frame({ ...plot, notes, legendAt: legendCorner(canvas, traces) }, options.width ?? CHART_WIDTH, options.title);
}
