import { choose, formatPoint, requireKnownKeys } from "../../numeric/checks";
import { differentiate } from "../../numeric/formula/derivative";
import type { Expression } from "../../numeric/formula/expression";
import { gaussRuleIn, intended } from "../../numeric/precision/evaluate";
import type { Grid, Table } from "./grid";

/** `l2` keeps the moments up to degree k; `radau` keeps those below k, and the value at the downwind end. */
export type AdvectionProjection = "l2" | "radau";

/** A linear map along one axis, from the values at some local coordinates to Legendre coefficients. */
export interface Rule<T> {
  readonly local: readonly T[];
  readonly table: Table<T>;
}

/** The Gauss rule for data that are not polynomials, with more points for more digits. */
export function dataRule<T>({ math, degree }: Grid<T>): { points: T[]; weights: T[] } {
  return gaussRuleIn(math, degree + 2 + 6 * math.words);
}

export function projectionRule<T>(grid: Grid<T>, axis: number, projection: AdvectionProjection): Rule<T> {
  const { add, subtract, multiply, of } = grid.math;
  const { points, weights } = dataRule(grid);
  const basis = grid.basisAt(points);
  const moments = basis[0].map((_, m) => weights.map((w, q) => multiply(of(m + 0.5), multiply(w, basis[q][m]))));
  if (choose("projection", projection, { l2: true, radau: false })) return { local: points, table: moments };
  // At the downwind end P_m is `end` to the power m, and the top coefficient makes up the value there.
  const [k, end] = [grid.degree, grid.axes[axis].downwind];
  const kept = moments.slice(0, k);
  const rest = points.map((_, q) => kept.map((row, m) => multiply(of(end ** (k + m)), row[q])).reduce(add, of(0)));
  return {
    local: [...points, of(end)],
    table: [...kept.map((row) => [...row, of(0)]), [...rest.map((entry) => subtract(of(0), entry)), of(end ** k)]],
  };
}

/** The coefficients of a projection of `f` at `time`. `what` names it in errors. */
export function project<T>(
  grid: Grid<T>,
  f: Expression,
  time: T,
  projection: AdvectionProjection,
  what: string,
): Float64Array {
  const rules = grid.axes.map((_, axis) => projectionRule(grid, axis, projection));
  const [matrix, local] = [grid.tensor(rules.map(({ table }) => table)), rules.map((rule) => rule.local)];
  const [sample, coefficients] = [grid.sampler(f, time, what), grid.vector()];
  for (let cell = 0; cell < grid.mesh.cellCount; cell++)
    grid.math.apply(matrix, grid.pack(grid.points(cell, local).map(sample)), grid.block(coefficients, cell));
  return coefficients;
}

/** P₋ of the integral from -1, on Legendre coefficients: ∫P_m = (P_(m+1) - P_(m-1)) / (2m + 1), and P₋ P_(k+1) = P_k. */
function projectedIntegral<T>({ math, degree }: Grid<T>, coefficients: readonly T[]): T[] {
  const integral = coefficients.map(() => math.of(0));
  coefficients.forEach((coefficient, m) => {
    const part = math.divide(coefficient, math.of(2 * m + 1));
    const [above, below] = [Math.min(m + 1, degree), Math.max(m - 1, 0)];
    integral[above] = math.add(integral[above], part);
    integral[below] = (m === 0 ? math.add : math.subtract)(integral[below], part);
  });
  return integral;
}

/**
 * Turns the coefficients of P₋u into those of the corrected interpolant, which for a wind to the right is
 *
 *     P₋u + Σ_{i = 1..terms} (h/2)^i b(d^i u / dx^i) (P₋∫)^i P_k,
 *
 * where b is the top coefficient of P₋ less that of the L2 projection. On a periodic mesh a constant restores the mass.
 */
export function addCorrections<T>(grid: Grid<T>, u: Expression, terms: number, coefficients: Float64Array): void {
  if (terms === 0) return;
  const { math, degree, mesh } = grid;
  if (mesh.dim > 1 || degree === 0)
    throw new Error(
      "corrected initial data need a mesh of intervals and a degree of at least 1; leave out corrections",
    );
  const { add, subtract, multiply, divide, of } = math;
  const { downwind, widths } = grid.axes[0];
  const [radau, l2] = [projectionRule(grid, 0, "radau"), projectionRule(grid, 0, "l2")];
  const gap = grid.tensor([[radau.table[degree].map((entry, q) => subtract(entry, l2.table[degree][q] ?? of(0)))]]);
  const factors = Array.from({ length: mesh.cellCount }, () => of(1));
  let shape = Array.from({ length: degree + 1 }, (_, m) => of(+(m === degree)));
  let [derivative, mass] = [u, of(0)];
  for (let i = 1; i <= terms; i++) {
    [derivative, shape] = [differentiate(derivative, 0), projectedIntegral(grid, shape)];
    const sample = grid.sampler(derivative, of(0), `derivative ${i} of the initial data`);
    const mirrored = grid.pack(shape.map((entry, m) => multiply(entry, of(downwind ** (i + degree + m)))));
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      factors[cell] = multiply(factors[cell], divide(grid.width(cell, 0), of(2)));
      const [b] = grid.times(gap, grid.pack(grid.points(cell, [radau.local]).map(sample)));
      const [size, block] = [multiply(factors[cell], b), grid.block(coefficients, cell)];
      math.combine(of(1), block, size, mirrored, block);
      mass = add(mass, multiply(grid.width(cell, 0), multiply(size, math.get(mirrored, 0))));
    }
  }
  if (!grid.periodic) return;
  const excess = divide(mass, widths.reduce(add));
  for (let p = 0; p < grid.size; p += grid.blockSize)
    math.set(coefficients, p, subtract(math.get(coefficients, p), excess));
}

/** `mass` (by default 1) times Dirac's delta at a point. */
export interface PointMass {
  /** The point: x, or [x, y]. */
  at: number | readonly number[];
  /** By default 1. */
  mass?: number;
}

/** Adds the L2 projection of a point mass. One on the border of two cells goes to the cell that it is moving into. */
export function addPointMass<T>(grid: Grid<T>, pointMass: PointMass, coefficients: Float64Array): void {
  const { math, axes } = grid;
  const { subtract, multiply, divide, of, round } = math;
  const point = [pointMass?.at].flat();
  const mass = pointMass?.mass ?? 1;
  if (point.length !== axes.length || ![...point, mass].every(Number.isFinite)) {
    const example = axes.length === 1 ? "0.5" : "[0.5, 0.5]";
    throw new Error(`a point mass is like { at: ${example}, mass: 1 }, not ${JSON.stringify(pointMass)}`);
  }
  requireKnownKeys("part of a point mass", pointMass, ["at", "mass"]);
  const place: number[] = [];
  const tables = axes.map(({ nodes, widths, downwind }, axis) => {
    const x = intended(math, point[axis]);
    const local = widths.map((h, i) => subtract(divide(multiply(of(2), subtract(x, nodes[i])), h), of(1)));
    const holders = local.flatMap((s, i) => (Math.abs(round(s)) <= 1 + 1e-10 ? [i] : []));
    if (holders.length === 0) throw new RangeError(`the point mass at ${formatPoint(point)} is outside the mesh`);
    const i = holders[downwind > 0 ? holders.length - 1 : 0];
    place.push(i);
    return grid.basisAt([local[i]])[0].map((value, m) => [divide(multiply(of(2 * m + 1), value), widths[i])]);
  });
  const block = grid.block(coefficients, grid.cellAt(place));
  math.combine(of(1), block, intended(math, mass), grid.tensor(tables).values, block);
}
