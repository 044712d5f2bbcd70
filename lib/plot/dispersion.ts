import { Circulant, requireCirculant } from "../linalg/circulant";
import { requirePositive } from "../numeric/checks";
import { type DispersionModes, type DispersionOptions, dispersion } from "../solver/time/dispersion";
import type { Figure, FigureOptions, Trace } from "./figure";
import { frame } from "./frame";
import { type Curve, chart, curveTrace, type LinesOptions, legendCorner, plotLines, spanOf } from "./lines";
import { panels } from "./panels";
import { FAINT_INK } from "./style";

/** One scheme, or several by name. */
export type Schemes = Circulant | Readonly<Record<string, Circulant>>;

/** The settings of `plotDispersion` and `plotDispersionErrors`. The sizes are those of each of the two panels. */
export interface DispersionPlotOptions extends DispersionOptions, FigureOptions {
  /** The largest wavenumber, in radians a cell. By default it is π for each unknown across a cell. */
  maxWavenumber?: number;
}

const PANEL_WIDTH = 420;
const X_LABEL = "wavenumber θ";
const SAMPLES = 96;

/** The modes of each scheme, at the wavenumbers that are these `shares` of its largest. */
function sampled(schemes: Schemes, shares: number[], options: DispersionPlotOptions): [string, DispersionModes[]][] {
  const { maxWavenumber, title: _title, width: _width, height: _height, ...wave } = options;
  if (maxWavenumber !== undefined) requirePositive("maxWavenumber", maxWavenumber);
  const named = Object.entries(schemes instanceof Circulant ? { "physical mode": schemes } : (schemes ?? {}));
  if (named.length === 0) throw new TypeError("give a circulant(...), or several by name");
  return named.map(([name, L]) => {
    requireCirculant(L);
    const largest = maxWavenumber ?? Math.PI * (L.blockSize / L.fields) ** (1 / L.cells.length);
    return [
      name,
      dispersion(
        L,
        shares.map((share) => share * largest),
        wave,
      ),
    ];
  });
}

/**
 * The real and imaginary parts of a scheme's frequency against the wavenumber, beside the exact ones. A single scheme
 * also shows its other modes.
 *
 * @example plotDispersion({ P1, P2, P3 }, { h })
 */
export function plotDispersion(schemes: Schemes, options: DispersionPlotOptions = {}): Figure {
  const all = sampled(
    schemes,
    Array.from({ length: SAMPLES + 1 }, (_, k) => k / SAMPLES),
    options,
  );
  const largest = Math.max(...all.map(([, modes]) => modes[SAMPLES].wavenumber));
  const { width = PANEL_WIDTH, height } = options;
  const figures = (["re", "im"] as const).map((part) => {
    const traces = all.map(([name, modes], k) => {
      const [x, y] = [modes.map(({ wavenumber }) => wavenumber), modes.map(({ physical }) => physical[part])];
      return curveTrace(name, { x, y }, k, {})[0];
    });
    const faint = (name: string, curve: Curve): Trace => ({
      ...curveTrace(name, curve, 0, {})[0],
      meta: undefined,
      line: { color: FAINT_INK, width: 1, dash: "dash" },
      marker: { color: FAINT_INK, size: 2 },
    });
    const others = all.length > 1 ? [] : all[0][1].flatMap((at) => at.others.map((z) => [at.wavenumber, z[part]]));
    if (others.length > 0) {
      traces.push(faint("other modes", { x: others.map(([x]) => x), y: others.map(([, y]) => y), style: "markers" }));
    }
    traces.push(faint("exact", { x: [0, largest], y: [0, part === "re" ? largest : 0], style: "dashed" }));
    const y = spanOf(traces, "y", false);
    // A scheme without dissipation would otherwise show its round-off.
    if (y.range[1] - y.range[0] < 1e-9) y.range = [-1, 1];
    const look = { width, height, xLabel: X_LABEL, yLabel: part === "re" ? "Re Ω" : "Im Ω" };
    const [plot, canvas] = chart(traces, spanOf(traces, "x", false), y, look);
    return frame(
      { ...plot, legendAt: legendCorner(canvas, traces) },
      width,
      part === "re" ? "Dispersion" : "Dissipation",
    );
  });
  return panels(figures, { title: options.title });
}

/**
 * The errors of the physical mode in dispersion and in dissipation on logarithmic axes, down to round-off. The legend
 * gives the order of each at its longest waves.
 */
export function plotDispersionErrors(schemes: Schemes, options: DispersionPlotOptions = {}): Figure {
  const perOctave = 6;
  const shares = Array.from({ length: 7 * perOctave + 1 }, (_, k) => 2 ** (k / perOctave - 7));
  const all = sampled(schemes, shares, options);
  const { width = PANEL_WIDTH, height } = options;
  const figures = (["re", "im"] as const).map((part) => {
    const curves = all.map(([name, modes]): [string, Curve] => {
      const x = modes.map(({ wavenumber }) => wavenumber);
      const y = modes.map(({ wavenumber, physical, others }) => {
        const error = Math.abs(physical[part] - (part === "re" ? wavenumber : 0));
        const radius = Math.max(1, ...others.map(({ re, im }) => Math.hypot(re, im)));
        return error > 1000 * Number.EPSILON * radius ? error : null;
      });
      const first = y.findIndex((error) => error !== null);
      const [low, high] = [y[first], y[first + perOctave]];
      const note = first < 0 ? ": round-off" : low && high ? `: order ${Math.log2(high / low).toFixed(1)}` : "";
      return [name + note, { x, y, style: "line" }];
    });
    const [title, yLabel] = part === "re" ? ["Error in dispersion", "|Re Ω − θ|"] : ["Error in dissipation", "|Im Ω|"];
    const isEmpty = curves.every(([, { y }]) => Array.from(y).every((error) => error === null));
    const ranges: LinesOptions = isEmpty ? { yRange: [1e-16, 1] } : {};
    const look = { title, width, height, xLabel: X_LABEL, yLabel, xLog: true, yLog: true };
    return plotLines(Object.fromEntries(curves), { ...look, ...ranges });
  });
  return panels(figures, { title: options.title });
}
