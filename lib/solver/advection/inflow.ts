import { type Expression, TIME_AXIS } from "../../numeric/formula/expression";
import type { CompressedRows } from "../../numeric/precision/arithmetic";
import { taylorSeries } from "../../numeric/precision/series";
import type { GeneralForcing } from "../time/system";
import type { Grid } from "./grid";
import { projectionRule } from "./projection";

/** A side of a cell through which the wind enters the domain. */
interface Inlet<T> {
  readonly cell: number;
  readonly points: readonly T[][];
  /** Takes the data at `points` to the change of the cell's coefficients, but for the factor `rate`. */
  readonly lift: CompressedRows;
  readonly rate: T;
}

/** Along a side in the plane, the data are replaced by their Gauss-Radau projection. */
function inletsOf<T>(grid: Grid<T>): Inlet<T>[] {
  const { math, axes, degree, mesh } = grid;
  return axes.flatMap(({ speed, downwind }, axis) => {
    if (math.round(speed) === 0) return [];
    const table = Array.from({ length: degree + 1 }, (_, m) => [math.of((2 * m + 1) * (-downwind) ** m)]);
    const rules = axes.map((_, other) =>
      other === axis ? { local: [math.of(-downwind)], table } : projectionRule(grid, other, "radau"),
    );
    const [lift, local] = [grid.tensor(rules.map((rule) => rule.table)), rules.map((rule) => rule.local)];
    return Array.from({ length: mesh.cellCount }, (_, cell) => cell)
      .filter((cell) => grid.neighbour(cell, axis, -1) === undefined)
      .map((cell) => ({
        cell,
        points: grid.points(cell, local),
        lift,
        rate: math.divide(speed, grid.width(cell, axis)),
      }));
  });
}

/** The forcing that the inflow data `g` put on the scheme, with its first `derivatives` in time. */
export function inflowForcing<T>(grid: Grid<T>, g: Expression, derivatives: number): GeneralForcing<T> {
  const { math } = grid;
  const inlets = inletsOf(grid);
  const seriesAt = taylorSeries(math, g, TIME_AXIS);
  const change = grid.vector(grid.blockSize);
  // A step asks for all the derivatives at one time, so the Taylor coefficients at each point of each inlet are kept.
  let known: { time: T; series: T[][][] } | undefined;

  const expand = (point: readonly T[], time: T): T[] => {
    const series = seriesAt(grid.event(point, time), derivatives + 1);
    grid.requireFinite(series[0], "the inflow", point, time);
    if (series.every((term) => Number.isFinite(math.round(term)))) return series;
    throw new Error(
      `the inflow is not smooth at t = ${math.round(time)}, as the Taylor method needs; use the method "rk4"`,
    );
  };
  const derivative = (time: T, order: number, out: Float64Array): void => {
    if (known?.time !== time)
      known = { time, series: inlets.map(({ points }) => points.map((point) => expand(point, time))) };
    const { series } = known;
    let factorial = math.of(1);
    for (let j = 2; j <= order; j++) factorial = math.multiply(factorial, math.of(j));
    inlets.forEach(({ cell, lift, rate }, i) => {
      math.apply(lift, grid.pack(series[i].map((terms) => terms[order])), change);
      const block = grid.block(out, cell);
      math.combine(math.of(1), block, math.multiply(rate, factorial), change, block);
    });
  };
  return { at: (time, out) => derivative(time, 0, out), derivative };
}
