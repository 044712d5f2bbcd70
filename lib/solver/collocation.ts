import type { Jet1 } from "../element/hermite";
import { requireMemory } from "../linalg/memory";
import { factorize } from "../linalg/solve";
import { SparseMatrix } from "../linalg/sparse";
import { requireKnownKeys } from "../numeric/checks";
import { differentiate } from "../numeric/formula/derivative";
import { add, type Expression, negate, subtract, ZERO } from "../numeric/formula/expression";
import { Evaluator, requireShape, type Tensor, tensorOf } from "../numeric/formula/formula";
import { gaussPoints } from "../numeric/legendre";
import type { Axis } from "../space/c1/axis";
import { requireC1 } from "../space/c1/space";
import { fixedValues } from "../space/dirichlet";
import { Elimination } from "../space/elimination";
import { Field } from "../space/field";
import type { Space } from "../space/space";
import { boundaryParts, checkProblem } from "./elliptic-forms";
import type { EllipticProblem } from "./problem";

/** The settings of `solveCollocation`. */
export interface CollocationOptions {
  /** The k - 1 increasing points of (-1, 1) whose grid in each cell the equation holds on; by default Gauss's. */
  points?: readonly number[];
}

/** The orders in x and in y of the derivatives that the operator holds: u_xx, u_xy, u_yy, u_x, u_y and u. */
const TERMS = [
  [2, 0],
  [1, 1],
  [0, 2],
  [1, 0],
  [0, 1],
  [0, 0],
];

/** The coefficient of each of the `TERMS` in -div(a ∇u) + b · ∇u + c u, and then the source. */
function strongForm(space: Space, problem: EllipticProblem): Expression[] {
  const { diffusion = 1, convection, reaction = 0, source = 0 } = problem;
  if (source instanceof Field)
    throw new Error("collocation reads the source at points; give it as a formula or a function");
  const d = space.mesh.dim;
  const read = (data: unknown, what: string, ...shapes: number[][]): Tensor =>
    requireShape(tensorOf(data, what, space.pointsOf(Int32Array.of(0))), what, ...shapes);
  const { shape, entries } = read(diffusion, "the diffusion", [], [d, d]);
  const a = (i: number, j: number): Expression => {
    if (i >= d || j >= d) return ZERO;
    if (shape.length === 0) return i === j ? entries[0] : ZERO;
    return entries[d * i + j];
  };
  const b = convection === undefined ? [] : read(convection, "the convection", [d]).entries;
  return [
    ...[a(0, 0), add(a(0, 1), a(1, 0)), a(1, 1)].map(negate),
    ...[0, 1].map((j) => subtract(b[j] ?? ZERO, add(differentiate(a(0, j), 0), differentiate(a(1, j), 1)))),
    ...read(reaction, "the reaction", []).entries,
    ...read(source, "the source", []).entries,
  ];
}

function checkedPoints(degree: number, points: readonly number[] = gaussPoints(degree - 1)): readonly number[] {
  const increasing = points.length === degree - 1 && [...points, 1].every((s, i) => s > (i ? points[i - 1] : -1));
  if (increasing) return points;
  throw new Error(`degree ${degree} takes ${degree - 1} increasing points inside (-1, 1), not [${points}]`);
}

/** A collocation point along one axis, with the shape functions of its cell and the first of their unknowns. */
interface Site {
  readonly at: number;
  readonly first: number;
  readonly shapes: readonly Jet1[];
}

function sitesAlong(axis: Axis, points: readonly number[]): Site[] {
  return Array.from({ length: axis.cellCount }, (_, cell) =>
    points.map((s) => ({ at: axis.pointAt(cell, s), first: axis.stride * cell, shapes: axis.shapes(cell, s) })),
  ).flat();
}

/** Σ c[from + step a] times a derivative of shape a. The two value functions have opposite derivatives. */
function combine({ shapes }: Site, order: number, c: Float64Array, from: number, step: number): number {
  const right = shapes.length - 2;
  const paired = order > 0 && right > 0;
  let sum = paired ? (c[from] - c[from + step * right]) * shapes[0][order] : 0;
  for (let a = 0; a < shapes.length; a++) {
    if (!paired || (a !== 0 && a !== right)) sum += c[from + step * a] * shapes[a][order];
  }
  return sum;
}

/** The equation at each point of the grid `xs` x `ys`, by rows. A row of unknowns along x has `width` of them. */
class Equations {
  private readonly count: number;
  /** The coefficients of the `TERMS` and the source, point by point. */
  private readonly data: Float64Array;

  constructor(
    form: Evaluator,
    private readonly xs: readonly Site[],
    private readonly ys: readonly Site[],
    private readonly width: number,
  ) {
    this.count = xs.length * ys.length;
    const points = new Float64Array(3 * this.count);
    this.forEach((x, y, row) => {
      points.set([x.at, y.at], 3 * row);
    });
    this.data = new Float64Array(form.size * this.count);
    form.evaluate(points, this.count, this.data);
  }

  private forEach(visit: (x: Site, y: Site, row: number, data: number) => void): void {
    let row = 0;
    for (const y of this.ys) for (const x of this.xs) visit(x, y, row, (TERMS.length + 1) * row++);
  }

  /** One row for each point, and one column for each of all unknowns. */
  matrix(unknowns: number): SparseMatrix {
    const { count, data, width } = this;
    const perRow = this.xs[0].shapes.length * this.ys[0].shapes.length;
    requireMemory(24 * count * perRow, `collocation at ${count} points`, "choose a coarser mesh or a lower degree");
    const [columns, values] = [new Int32Array(count * perRow), new Float64Array(count * perRow)];
    this.forEach((x, y, row, from) => {
      for (let b = 0, p = perRow * row; b < y.shapes.length; b++) {
        for (let a = 0; a < x.shapes.length; a++, p++) {
          columns[p] = width * (y.first + b) + x.first + a;
          for (let t = 0; t < TERMS.length; t++) {
            values[p] += data[from + t] * x.shapes[a][TERMS[t][0]] * y.shapes[b][TERMS[t][1]];
          }
        }
      }
    });
    const rowStart = new Int32Array(count + 1).map((_, row) => row * perRow);
    return new SparseMatrix(count, unknowns, rowStart, columns, values);
  }

  /**
   * What the spline with these unknowns leaves of each equation. The entries of the matrix are of the size 1/h², and are
   * rounded alike in every cell, which shifts the solution by many units of round-off. So here each derivative is taken
   * first, from differences of neighbouring values.
   */
  residual(unknowns: Float64Array): Float64Array {
    const { data, width } = this;
    const [residual, line] = [this.count, this.xs[0].shapes.length].map((length) => new Float64Array(length));
    this.forEach((x, y, row, from) => {
      const first = width * y.first + x.first;
      residual[row] = data[from + TERMS.length];
      TERMS.forEach(([m, n], t) => {
        if (m >= n) for (let b = 0; b < y.shapes.length; b++) line[b] = combine(x, m, unknowns, first + width * b, 1);
        else for (let a = 0; a < x.shapes.length; a++) line[a] = combine(y, n, unknowns, first + a, width);
        residual[row] -= data[from + t] * (m >= n ? combine(y, n, line, 0, 1) : combine(x, m, line, 0, 1));
      });
    });
    return residual;
  }
}

/**
 * Gauss collocation: the C1 spline that satisfies -div(a ∇u) + b · ∇u + c u = f at the (k - 1)² Gauss points of each
 * cell. Nothing is integrated. The whole boundary needs Dirichlet data, which are imposed by their Jacobi projection.
 *
 * @example solveCollocation(c1Splines(squareMesh(8, "quadrilateral"), 4), manufactured("exp(x*y)"))
 */
export function solveCollocation(space: Space, problem: EllipticProblem, options: CollocationOptions = {}): Field {
  const { mesh, element, axes } = requireC1(space, "collocation");
  requireKnownKeys("option", options, ["points"]);
  checkProblem(problem, mesh);
  const { dirichlet } = boundaryParts(problem, mesh);
  const covered = dirichlet.reduce((count, { where }) => count + where.length, 0);
  if (covered < mesh.boundaryFacets.length || problem.mean !== undefined) {
    throw new Error(
      "collocation needs Dirichlet data on the whole boundary, and no mean; solveElliptic takes the others",
    );
  }
  const points = checkedPoints(element.degree, options.points);
  const form = new Evaluator(strongForm(space, problem), "a coefficient of the equation, or its source,");
  const [xs, ys] = axes.map((axis, i) => sitesAlong(axis, i < mesh.dim ? points : [0]));
  const equations = new Equations(form, xs, ys, axes[0].dofCount);

  // There are as many points as free unknowns, and both run along the axes, so row i lies beside free unknown i.
  const { fixed, values } = fixedValues(space, dirichlet);
  const elimination = new Elimination(space, fixed, values);
  const { free } = elimination;
  const ones = new Float64Array(free.length).fill(1);
  const embedding = SparseMatrix.fromTriplets(space.dofCount, free.length, free, [...free.keys()], ones);
  const factors = factorize(equations.matrix(space.dofCount).times(embedding), {
    solver: "direct",
    symmetric: false,
    coordinates: elimination.coordinates(),
  });
  // The first pass solves, and the second takes out what the rounding of the matrix left.
  for (let pass = 0; pass < 2; pass++) {
    const correction = factors.solve(equations.residual(values));
    for (let i = 0; i < free.length; i++) values[free[i]] += correction[i];
  }
  return new Field(space, values);
}
