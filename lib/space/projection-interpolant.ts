import { latticePlaces, spacingOf } from "../element/lagrange";
import { requireStraight } from "../mesh/curved";
import { requireInteger, requireKnownKeys } from "../numeric/checks";
import { Evaluator, type Scalar, scalarExpression } from "../numeric/formula/formula";
import { legendre } from "../numeric/legendre";
import { quadrature } from "../numeric/quadrature";
import { Field } from "./field";
import { Space } from "./space";

/** The settings of `projectionInterpolant`. */
export interface ProjectionInterpolantOptions {
  /** The degree of the Gauss rule for the moments of u, in each variable; by default 2k + 11. */
  quadratureDegree?: number;
}

/**
 * The interpolant on [0, 1]: (π u)(nodes[i]) = Σ_s weights[i][s] · u(points[s]). The derivative of π u is the Legendre
 * series of u' up to degree k - 1. With ξ = 2t - 1, integration by parts gives its coefficients from values alone:
 *
 *   π u = (1 - t) u(0) + t u(1) + Σ_{0<j<k} (P_{j+1} - P_{j-1})(ξ) / 2 · [u(1) - (-1)^j u(0) - 2 ∫ u P'_j dt].
 */
function intervalRule(nodes: readonly number[], quadratureDegree: number): { points: number[]; weights: number[][] } {
  const k = nodes.length - 1;
  const gauss = quadrature("interval", quadratureDegree);
  const inner = gauss.points.flat();
  const weights = nodes.map((t) => {
    const row = [1 - t, t, ...inner.map(() => 0)];
    for (let j = 1; j < k; j++) {
      const bubble = (legendre(j + 1, 2 * t - 1).value - legendre(j - 1, 2 * t - 1).value) / 2;
      row[0] -= bubble * (-1) ** j;
      row[1] += bubble;
      inner.forEach((point, s) => {
        row[2 + s] -= 2 * bubble * gauss.weights[s] * legendre(j, 2 * point - 1).derivative;
      });
    }
    return row;
  });
  return { points: [0, 1, ...inner], weights };
}

/** Exact at both ends, so that a point on the boundary does not leave the domain of u by round-off. */
function between(a: number, b: number, t: number): number {
  return t < 0.5 ? a + t * (b - a) : b + (1 - t) * (a - b);
}

/** Writes x, y, z of the images in a cell of `line`, or of the grid `line` x `line` by rows. */
function mapGrid({ mesh }: Space, cell: number, line: readonly number[], out: Float64Array): void {
  const { points, cells, spaceDim, dim } = mesh;
  const first = mesh.cell.vertexCount * cell;
  for (let axis = 0; axis < spaceDim; axis++) {
    for (let s = 0; s < line.length; s++) {
      const low = between(points[spaceDim * cells[first] + axis], points[spaceDim * cells[first + 1] + axis], line[s]);
      out[3 * s + axis] = low;
      if (dim === 1) continue;
      const high = between(
        points[spaceDim * cells[first + 3] + axis],
        points[spaceDim * cells[first + 2] + axis],
        line[s],
      );
      for (let r = 0; r < line.length; r++) out[3 * (line.length * r + s) + axis] = between(low, high, line[r]);
    }
  }
}

/** Σ_s weights[s] · values[from + s]. */
function weigh(weights: readonly number[], values: Float64Array, from: number): number {
  let sum = 0;
  for (let s = 0; s < weights.length; s++) sum += weights[s] * values[from + s];
  return sum;
}

function requireTensorSpace(space: Space): void {
  if (!(space instanceof Space)) throw new TypeError("the first argument is a Space, such as lagrange(mesh, 2)");
  const { family, name, cell } = space.element;
  if (family === "lagrange" && (cell.shape === "interval" || cell.shape === "quadrilateral")) return;
  throw new Error(
    `the projection interpolant needs a Lagrange space on intervals or quadrilaterals, ` +
      `not ${name} on ${cell.shape} cells; interpolate(space, u) works in any space`,
  );
}

/**
 * The interpolant of projection type π_k u. On an interval it has the end values of u, and its moments against all
 * polynomials of degree k - 2. On a quadrilateral the same is done along each reference axis in turn. On rectangles it is
 * closer to a finite element solution than the nodal interpolant is.
 *
 * @example gradientError(uh, projectionInterpolant(uh.space, problem.exact))
 */
export function projectionInterpolant(space: Space, u: Scalar, options: ProjectionInterpolantOptions = {}): Field {
  requireTensorSpace(space);
  requireKnownKeys("option", options, ["quadratureDegree"]);
  requireStraight(space.mesh, "the projection interpolant", "interpolate(space, u) works on any mesh");
  const { mesh, element, cellDofs, dofsPerCell } = space;
  const k = element.degree;
  const quadratureDegree = options.quadratureDegree ?? 2 * k + 11;
  requireInteger(`the degree of the rule for the moments of ${element.name}`, quadratureDegree, 2 * k - 2);
  const nodes = latticePlaces(k, spacingOf(element)).map((place) => place / k);
  const { points: line, weights } = intervalRule(nodes, quadratureDegree);
  const rows = mesh.dim === 1 ? 1 : line.length;
  const samples = new Float64Array(rows * line.length);
  const points = new Float64Array(3 * samples.length);
  mapGrid(space, 0, line, points);
  const what = "the function to interpolate";
  const evaluator = new Evaluator([scalarExpression(u, what, points)], what);

  const places = element.nodes.map((node) => node.map((c) => nodes.indexOf(c)));
  // Entry rows * i + r is the interpolant along row r of the samples, at node i.
  const alongRows = new Float64Array((k + 1) * rows);
  const values = new Float64Array(space.dofCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    mapGrid(space, cell, line, points);
    evaluator.evaluate(points, samples.length, samples);
    for (let i = 0; i <= k; i++) {
      for (let r = 0; r < rows; r++) alongRows[rows * i + r] = weigh(weights[i], samples, line.length * r);
    }
    for (let n = 0; n < dofsPerCell; n++) {
      const from = rows * places[n][0];
      values[cellDofs[dofsPerCell * cell + n]] =
        rows === 1 ? alongRows[from] : weigh(weights[places[n][1]], alongRows, from);
    }
  }
  return new Field(space, values);
}
