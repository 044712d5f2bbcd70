import { choose, requireInteger, requireKnownKeys } from "../../numeric/checks";
import { Evaluator } from "../../numeric/formula/formula";
import { gaussPoints, jacobiPoints, lobattoPoints } from "../../numeric/legendre";
import { Field } from "../field";
import { type Exact, exactEntries } from "../operand";
import type { Axis } from "./axis";
import { type C1Space, requireC1 } from "./space";

/** The errors of a C1 spline of degree k where Gauss collocation makes them small. `null` where there is no such point. */
export type C1Errors = {
  /** u - u_h at the interior vertices: order 2k - 2. */
  nodeValue: number | null;
  /** Its gradient there: order 2k - 2. */
  nodeGradient: number | null;
  /** u - u_h at the (k - 3)² Jacobi points of each cell: order k + 2. */
  jacobi: number | null;
  /** The first derivative across the k - 2 inner Lobatto lines of each cell, in each direction: order k + 1. */
  lobatto: number | null;
  /** The second derivative across its k - 1 Gauss lines: order k. */
  gauss: number | null;
};

/** The settings of `c1Errors`. */
export interface C1ErrorOptions {
  /** The root mean square over the points (the default), or the maximum. */
  norm?: "rms" | "max";
  /** The equally spaced points taken along each line in each cell, with both ends; by default 11. */
  pointsPerLine?: number;
}

/** Sums up the squared errors at some points. */
type Summary = (squares: readonly number[]) => number;

const SUMMARIES: Record<string, Summary> = {
  rms: (squares) => squares.reduce((a, b) => a + b) / squares.length,
  max: (squares) => squares.reduce((a, b) => Math.max(a, b)),
};

/**
 * The squares of ∂^m/∂x^m ∂^n/∂y^n (u - u_h) on the grid `across` x `up` of [-1, 1]² in each cell. The spline is summed
 * from its own unknowns, so that no digit is lost to a change of basis.
 */
function squaresOnGrid(
  { space, values }: Field,
  exact: Evaluator,
  [m, n]: readonly number[],
  across: readonly number[],
  up: readonly number[],
): number[] {
  const [X, Y] = (space as C1Space).axes;
  const samplesOf = (axis: Axis, line: readonly number[], order: number): [number, number, number[]][] =>
    Array.from({ length: axis.cellCount }, (_, cell) =>
      line.map((s): [number, number, number[]] => [
        axis.pointAt(cell, s),
        axis.stride * cell,
        axis.shapes(cell, s).map((jet) => jet[order]),
      ]),
    ).flat();
  const [point, u] = [new Float64Array(3), new Float64Array(1)];
  const columns = samplesOf(X, across, m);
  return samplesOf(Y, space.mesh.dim === 1 ? [0] : up, n).flatMap(([y, j, ys]) =>
    columns.map(([x, i, xs]) => {
      point[0] = x;
      point[1] = y;
      exact.evaluate(point, 1, u);
      let uh = 0;
      for (let b = 0; b < ys.length; b++) {
        for (let a = 0; a < xs.length; a++) uh += values[X.dofCount * (j + b) + i + a] * xs[a] * ys[b];
      }
      return (u[0] - uh) ** 2;
    }),
  );
}

/**
 * The errors of a C1 spline at the vertices, at the Jacobi points, and on the Lobatto and the Gauss lines. On lines, the
 * results of the two directions are joined as the root of the sum of their squares.
 *
 * @example convergence([2, 4, 8], (n) => c1Errors(solveCollocation(c1Splines(squareMesh(n, "quadrilateral"), 4), problem), problem))
 */
export function c1Errors(uh: Field, exact: Exclude<Exact, Field>, options: C1ErrorOptions = {}): C1Errors {
  if (!(uh instanceof Field) || uh.shape.length > 0) throw new TypeError("c1Errors measures a scalar Field");
  requireKnownKeys("option", options, ["norm", "pointsPerLine"]);
  const space = requireC1(uh.space, "c1Errors");
  const { norm = "rms", pointsPerLine = 11 } = options;
  requireInteger("pointsPerLine", pointsPerLine, 2);
  const summary = choose("norm", norm, SUMMARIES);
  const join = (...parts: number[][]): number | null =>
    parts[0].length === 0 ? null : Math.sqrt(parts.reduce((sum, squares) => sum + summary(squares), 0));
  const [{ mesh }, k] = [space, space.element.degree];
  const entries = [0, 1, 2].map((order) => exactEntries(exact, order, uh));
  const evaluator = (order: number, entry: number): Evaluator =>
    new Evaluator([entries[order][entry]], "the exact solution");

  const jet = new Evaluator([...entries[0], ...entries[1]], "the exact solution");
  const u = new Float64Array(jet.size);
  const interior = [...mesh.onBoundary.keys()].filter((vertex) => !mesh.onBoundary[vertex]);
  const atVertices = interior.map((vertex) => {
    const unknowns = space.unknownsAt(vertex);
    jet.evaluate(space.pointsOf(Int32Array.of(unknowns[0])), 1, u);
    return unknowns.map((dof, part) => (u[part] - uh.values[dof]) ** 2);
  });

  const along = Array.from({ length: pointsPerLine }, (_, i) => (2 * i) / (pointsPerLine - 1) - 1);
  const onLines = (order: number, lines: number[]): number | null => {
    const vertical = squaresOnGrid(uh, evaluator(order, 0), [order, 0], lines, along);
    if (mesh.dim === 1) return join(vertical);
    return join(vertical, squaresOnGrid(uh, evaluator(order, entries[order].length - 1), [0, order], along, lines));
  };
  const jacobi = jacobiPoints(k - 3);
  return {
    nodeValue: join(atVertices.map(([value]) => value)),
    nodeGradient: join(atVertices.map(([, x, y = 0]) => x + y)),
    jacobi: join(squaresOnGrid(uh, evaluator(0, 0), [0, 0], jacobi, jacobi)),
    lobatto: onLines(1, lobattoPoints(k).slice(1, -1)),
    gauss: onLines(2, gaussPoints(k - 1)),
  };
}
