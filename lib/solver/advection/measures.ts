import { differentiate } from "../../numeric/formula/derivative";
import type { Expression } from "../../numeric/formula/expression";
import { radauPoints } from "../../numeric/legendre";
import { type AdvectionCellError, AdvectionErrors } from "./cell-errors";
import { combinations, type Grid, type Table } from "./grid";
import { dataRule, project } from "./projection";

/**
 * What is measured of e = u - u_h in each cell.
 * - `radau`: e at the k + 1 Radau points that end downwind, counted from upwind; `interior-radau` omits that end.
 * - `downwind`: e at the downwind end or corner, from inside.
 * - `derivative`: de/dx at the k interior Radau points of the other family.
 * - `average`: the mean of e.
 * - `value`, `projection`: the root mean square of e, and of P₋u - u_h.
 * - `extension`: the mean of u, less that of the downwind neighbour's polynomial continued into the cell.
 */
export type AdvectionMeasure =
  "radau" | "interior-radau" | "downwind" | "derivative" | "average" | "value" | "projection" | "extension";

/** A discrete function at a time. */
export interface State<T> {
  readonly grid: Grid<T>;
  readonly coefficients: Float64Array;
  readonly time: T;
}

const EXACT = "the exact solution";

/** The errors that `of` gives for each cell, if any, taken at the tensor grid `local` or else for the whole cell. */
function byCell<T>(grid: Grid<T>, of: (cell: number) => number[] | undefined, local?: Table<T>): AdvectionErrors {
  const { math, mesh, axes } = grid;
  const cells: AdvectionCellError[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const values = of(cell);
    if (!values) continue;
    const points = grid.points(cell, local ?? axes.map(() => [math.of(0)])).map((point) => point.map(math.round));
    const size = axes.reduce((product, _, axis) => product * math.round(grid.width(cell, axis)), 1);
    cells.push({ cell, size, values, points });
  }
  return new AdvectionErrors(mesh, cells);
}

/** The error in a cell, or in one dimension its derivative, at the tensor grid `local`. */
function pointErrors<T>(state: State<T>, u: Expression, local: Table<T>, slope = false): (cell: number) => number[] {
  const { grid, coefficients, time } = state;
  const { subtract, multiply, divide, of, round } = grid.math;
  const exact = grid.sampler(slope ? differentiate(u, 0) : u, time, EXACT);
  const basis = grid.tensor(local.map((line) => grid.basisAt(line, slope ? "slopes" : "values")));
  return (cell) => {
    const scale = slope ? divide(of(2), grid.width(cell, 0)) : of(1);
    const computed = grid.times(basis, grid.block(coefficients, cell));
    return grid.points(cell, local).map((point, q) => round(subtract(exact(point), multiply(scale, computed[q]))));
  };
}

export function errorsAt<T>(
  state: State<T>,
  u: Expression,
  points: readonly number[][],
  slope = false,
): AdvectionErrors {
  if (points[0].length === 0) throw new Error("a cell of degree 0 has no interior Radau point; use a higher degree");
  const local = points.map((line) => line.map(state.grid.math.of));
  return byCell(state.grid, pointErrors(state, u, local, slope), local);
}

/** For each cell, the root of a weighted sum of squares. */
function rootSums<T>(grid: Grid<T>, weights: Table<number>, terms: (cell: number) => number[]): AdvectionErrors {
  const products = combinations(weights).map((factors) => factors.reduce((a, b) => a * b));
  return byCell(grid, (cell) => [Math.sqrt(terms(cell).reduce((sum, term, q) => sum + products[q] * term ** 2, 0))]);
}

function requireLine<T>({ mesh }: Grid<T>, what: string): void {
  if (mesh.dim > 1) throw new Error(`${what} is defined on a mesh of intervals only`);
}

/** The means of `reference`, less those of the downwind neighbours' polynomials continued into each cell. */
export function extensionGaps<T>({ grid, coefficients }: State<T>, reference: Float64Array): AdvectionErrors {
  requireLine(grid, "the extension from a neighbour");
  if (!grid.periodic && grid.mesh.cellCount === 1) throw new Error("a single cell has no neighbour; use a finer mesh");
  const { add, subtract, multiply, divide, of, get, round } = grid.math;
  const { points, weights } = dataRule(grid);
  const end = of(grid.axes[0].downwind);
  return byCell(grid, (cell) => {
    const next = grid.neighbour(cell, 0, 1);
    if (next === undefined) return undefined;
    const ratio = divide(grid.width(cell, 0), grid.width(next, 0));
    const there = points.map((s) => subtract(multiply(ratio, subtract(s, end)), end));
    const values = grid.times(grid.tensor([grid.basisAt(there)]), grid.block(coefficients, next));
    const mean = divide(values.map((value, q) => multiply(weights[q], value)).reduce(add), of(2));
    return [round(subtract(get(reference, grid.blockSize * cell), mean))];
  });
}

/** For each axis, the Radau points that end downwind (`towards` 1) or upwind (-1), with that end last. */
function radauLines<T>({ axes, degree }: Grid<T>, towards: 1 | -1 = 1): number[][] {
  return axes.map(({ downwind }) => radauPoints(degree + 1).map((s) => towards * downwind * s));
}

const interior = (line: number[]): number[] => line.slice(0, -1);

export const MEASURES: Record<AdvectionMeasure, <T>(state: State<T>, u: Expression) => AdvectionErrors> = {
  radau: (state, u) => errorsAt(state, u, radauLines(state.grid)),
  "interior-radau": (state, u) => errorsAt(state, u, radauLines(state.grid).map(interior)),
  downwind: (state, u) =>
    errorsAt(
      state,
      u,
      state.grid.axes.map(({ downwind }) => [downwind]),
    ),
  derivative: (state, u) => {
    requireLine(state.grid, "the error of the derivative");
    return errorsAt(state, u, radauLines(state.grid, -1).map(interior), true);
  },
  average: ({ grid, coefficients, time }, u) => {
    const { math, blockSize } = grid;
    const exact = project(grid, u, time, "l2", EXACT);
    return byCell(grid, (cell) => [
      math.round(math.subtract(math.get(exact, blockSize * cell), math.get(coefficients, blockSize * cell))),
    ]);
  },
  value: (state, u) => {
    const { axes, math } = state.grid;
    const { points, weights } = dataRule(state.grid);
    const shares = weights.map((weight) => math.round(weight) / 2);
    return rootSums(
      state.grid,
      axes.map(() => shares),
      pointErrors(
        state,
        u,
        axes.map(() => points),
      ),
    );
  },
  projection: ({ grid, coefficients, time }, u) => {
    const { math, axes, degree, blockSize } = grid;
    const gap = project(grid, u, time, "radau", EXACT);
    math.combine(math.of(1), gap, math.of(-1), coefficients, gap);
    const meanSquares = Array.from({ length: degree + 1 }, (_, m) => 1 / (2 * m + 1));
    return rootSums(
      grid,
      axes.map(() => meanSquares),
      (cell) => Array.from({ length: blockSize }, (_, mode) => math.round(math.get(gap, blockSize * cell + mode))),
    );
  },
  extension: (state, u) => extensionGaps(state, project(state.grid, u, state.time, "l2", EXACT)),
};
