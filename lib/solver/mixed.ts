// The mixed method for -div p + b · ∇u + c u = f, with the flux p = a ∇u + d u. As ∇u = a⁻¹ (p - d u), it reads
//   (a⁻¹ p, q) + (u, div q) - (u a⁻¹ d, q)            = <u, q · n> on the boundary,
//   (div p, v) - (b · a⁻¹ p, v) - ((c - b · a⁻¹ d) u, v) = -(f, v).

import type { SparseMatrix } from "../linalg/sparse";
import { requireKnownKeys } from "../numeric/checks";
import {
  coordinatesUsed,
  divide,
  dotProduct,
  type Expression,
  equals,
  multiply,
  negate,
  ONE,
  sameExpression,
  subtract,
  ZERO,
} from "../numeric/formula/expression";
import { formulaOf, requireShape, type Scalar, tensorOf } from "../numeric/formula/formula";
import { accurateDegree, assembleLoad, assembleMatrix, assembleVector } from "../space/assemble";
import { broken } from "../space/dual-spaces";
import { Field } from "../space/field";
import { FloatingConstant } from "../space/floating";
import { type BilinearForm, dot, jump, matrixDot } from "../space/form";
import type { FormPoint } from "../space/form-point";
import { type BrokenSystem, edgeUnknowns, solveHybridized } from "../space/hybridize";
import type { IntegralOptions } from "../space/integration";
import { discontinuous, Space } from "../space/space";
import type { SolveOptions } from "../space/system";
import { type BoundaryParts, boundaryData, boundaryParts, checkProblem, requireOneSolution } from "./elliptic-forms";
import { SOLVE_OPTIONS } from "./options";
import type { MixedProblem } from "./problem";

/** The settings of `solveMixed`: the quadrature and the linear solver. */
export interface MixedOptions extends SolveOptions, Pick<IntegralOptions, "singularities"> {
  /**
   * The degree of every quadrature rule. By default constant coefficients are integrated exactly, and the rest with
   * 2k + 3, where k is the highest degree in the flux space.
   */
  quadratureDegree?: number;
  /** The degree of the rule for the source alone. */
  loadDegree?: number;
  /** The degree of the rule for the boundary data alone. */
  boundaryDegree?: number;
}

const OPTIONS: readonly (keyof MixedOptions)[] = [
  "quadratureDegree",
  "loadDegree",
  "boundaryDegree",
  "singularities",
  ...SOLVE_OPTIONS,
];

/** The result of `solveMixed`. */
export interface MixedSolution {
  /** p_h, which approximates a ∇u + d u. There is no minus sign. */
  readonly flux: Field;
  /** u_h, in the discontinuous space that the divergences of the fluxes span. */
  readonly potential: Field;
}

interface CellForms {
  matrices: [[SparseMatrix, SparseMatrix], [SparseMatrix, SparseMatrix | undefined]];
  symmetric: boolean;
}

/** The inverse of a scalar or of a 2 x 2 matrix, as a matrix by rows. */
function inverseOf(entries: readonly Expression[]): Expression[] {
  const [a, b, c, d] = entries;
  if (entries.length === 1) return [divide(ONE, a), ZERO, ZERO, divide(ONE, a)];
  const determinant = subtract(multiply(a, d), multiply(b, c));
  return [d, negate(b), negate(c), a].map((entry) => divide(entry, determinant));
}

function cellForms(fluxes: Space, potentials: Space, problem: MixedProblem, degree?: number): CellForms {
  const { diffusion = 1, drift = [0, 0], convection = [0, 0], reaction = 0 } = problem;
  const first = potentials.pointsOf(Int32Array.of(0));
  const read = (data: unknown, what: string, ...shapes: number[][]): readonly Expression[] =>
    requireShape(tensorOf(data, what, first), what, ...shapes).entries;
  const inverse = inverseOf(read(diffusion, "the diffusion", [], [2, 2]));
  const [b, d] = [read(convection, "the convection", [2]), read(drift, "the drift", [2])];
  const pull = [0, 2].map((row) => dotProduct(inverse.slice(row, row + 2), d));
  const wind = [0, 1].map((column) => dotProduct(b, [inverse[column], inverse[2 + column]]));
  const growth = subtract(dotProduct(b, pull), read(reaction, "the reaction", [])[0]);
  const isZero = (entries: readonly Expression[]): boolean => entries.every((entry) => equals(entry, 0));
  const mirrored = sameExpression(inverse[1], inverse[2]);
  const symmetric = mirrored && isZero([...b, ...d]);

  const [resistance, pulled, blown, [grown]] = [inverse, pull, wind, [growth]].map((list) => list.map(formulaOf));
  const names = {
    "the inverse of the diffusion": resistance,
    "the drift over the diffusion": pulled,
    "the convection over the diffusion": blown,
    "the reaction": grown,
  };
  /** The matrix of a form that holds these coefficients, and is a polynomial of `exactDegree` if they are constant. */
  const block = (
    trial: Space,
    test: Space,
    form: BilinearForm,
    data: Expression[],
    exactDegree: number,
  ): SparseMatrix =>
    assembleMatrix(trial, form, {
      testSpace: test,
      quadratureDegree: degree ?? (coordinatesUsed(data) === 0 ? exactDegree : accurateDegree(fluxes)),
      symmetric: trial === test && mirrored,
      names,
    });
  const k = fluxes.element.degree;
  const massForm: BilinearForm =
    typeof diffusion === "number" && diffusion !== 0
      ? (p, q) => dot(p.vector, q.vector) / diffusion
      : (p, q, at) => matrixDot(at.vector(resistance), p.vector, q.vector);
  const mass = block(fluxes, fluxes, massForm, inverse, 2 * k);
  const divergence = isZero(b)
    ? block(fluxes, potentials, (p, v) => p.div * v.value, [], 2 * k - 2)
    : block(fluxes, potentials, (p, v, at) => (p.div - dot(at.vector(blown), p.vector)) * v.value, wind, 2 * k - 1);
  const gradient = isZero([...b, ...d])
    ? divergence.transpose()
    : block(potentials, fluxes, (u, q, at) => u.value * (q.div - dot(at.vector(pulled), q.vector)), pull, 2 * k - 1);
  const lowest = isZero([growth])
    ? undefined
    : block(potentials, potentials, (u, v, at) => at.value(grown) * u.value * v.value, [growth], 2 * k - 2);
  return {
    matrices: [
      [mass, gradient],
      [divergence, lowest],
    ],
    symmetric,
  };
}

/** ∫ g q · n over some boundary facets, for each function q of a flux space. */
function normalLoad(fluxes: Space, g: (at: FormPoint) => number, options: IntegralOptions): Float64Array {
  return assembleVector(fluxes, (q, at) => g(at) * dot(q.vector, at.normal), { ...options, over: "boundary" });
}

/**
 * Dirichlet data enter the load, and so does a Robin condition, as u = (g - p · n) / coefficient. Everywhere else on the
 * boundary p · n is constrained.
 */
function boundaryForms(
  space: Space,
  fluxes: Space,
  { dirichlet, neumann, robin }: BoundaryParts,
  degree: number,
): Pick<BrokenSystem, "weights" | "sums"> & { load: Float64Array; robinMatrices: SparseMatrix[] } {
  const { mesh, cellDofs, dofsPerCell, element } = space;
  const isRobin = new Set<number>();
  for (const [k, { where }] of [...robin, ...neumann].entries()) {
    const twice = where.find((facet) => isRobin.has(facet));
    if (twice !== undefined) {
      throw new Error(`boundary facet ${twice} has a Robin condition and another too; give each part one condition`);
    }
    if (k < robin.length) for (const facet of where) isRobin.add(facet);
  }
  // With these weights the multipliers are the values of u at the Gauss points of the edges.
  const weights = assembleVector(fluxes, (q, at) => jump(q, dot(q.vector, at.normal)), {
    over: "facets",
    quadratureDegree: element.shared.edge - 1,
  });
  const [load, sums] = [new Float64Array(fluxes.dofCount), new Float64Array(space.dofCount)];
  const addNatural = (g: (at: FormPoint) => number, where: Int32Array): void => {
    normalLoad(fluxes, g, { where, quadratureDegree: degree }).forEach((entry, p) => {
      load[p] += entry;
    });
    for (const unknown of space.nodesOn(where)) sums[unknown] = NaN;
  };
  for (const condition of neumann) {
    normalLoad(fluxes, boundaryData(condition, mesh), { where: condition.where, quadratureDegree: degree }).forEach(
      (entry, p) => {
        if (p % dofsPerCell < edgeUnknowns(space)) sums[cellDofs[p]] += Math.sign(weights[p]) * entry;
      },
    );
  }
  for (const { value, where } of dirichlet) addNatural((at) => at.value(value), where);
  const robinMatrices = robin.map((condition) => {
    const { where, coefficient } = condition;
    const data = boundaryData(condition, mesh);
    addNatural((at) => data(at) / nonzero(coefficient, at), where);
    const form: BilinearForm = (p, q, at) =>
      (dot(p.vector, at.normal) * dot(q.vector, at.normal)) / at.value(coefficient);
    return assembleMatrix(fluxes, form, { over: "boundary", where, quadratureDegree: degree, symmetric: true });
  });
  return { weights, sums, load, robinMatrices };
}

function nonzero(coefficient: Scalar, at: FormPoint): number {
  const value = at.value(coefficient);
  if (value !== 0) return value;
  throw new Error(`the Robin coefficient is 0 in cell ${at.cell}; give that part of the boundary a Neumann condition`);
}

/** Makes the source balance the flux through the boundary, which leaves one of the constraints there redundant. */
function balance(space: Space, source: Float64Array, sums: Float64Array, floating: FloatingConstant): void {
  const { mesh } = space;
  const onBoundary = space.nodesOn(mesh.boundaryFacets);
  const { start, items } = space.dofCells;
  const total = source.slice();
  for (const unknown of onBoundary) total[(source.length / mesh.cellCount) * items[start[unknown]]] += sums[unknown];
  floating.compatible(total).forEach((entry, i) => {
    source[i] += entry - total[i];
  });
  sums[onBoundary[0]] = NaN;
}

/**
 * The mixed solution of -div(a ∇u + d u) + b · ∇u + c u = f: the flux a ∇u + d u in a Raviart-Thomas or BDM space, and
 * u in discontinuous polynomials. It is found by hybridization.
 *
 * @example const { flux, potential } = solveMixed(raviartThomas(squareMesh(16), 1), { source: 1, dirichlet: 0 })
 */
export function solveMixed(space: Space, problem: MixedProblem, options: MixedOptions = {}): MixedSolution {
  if (!(space instanceof Space) || space.element.dual?.shape.length !== 1 || space.element.shared.edge === 0) {
    const found = space instanceof Space ? `, not ${space.element.name}` : "";
    throw new TypeError(`a mixed method needs a space of fluxes, such as raviartThomas(mesh, 1)${found}`);
  }
  const { mesh, element } = space;
  checkProblem(problem, mesh, ["drift"]);
  requireKnownKeys("option", options, OPTIONS);
  const { quadratureDegree, loadDegree, boundaryDegree, singularities, ...solverOptions } = options;
  const degree = quadratureDegree ?? accurateDegree(space);
  const [fluxes, potentials] = [broken(space), discontinuous(mesh, element.degree - 1)];
  const parts = boundaryParts(problem, mesh);
  const { matrices, symmetric } = cellForms(fluxes, potentials, problem, quadratureDegree);
  const hasReaction = !equals(tensorOf(problem.reaction ?? 0, "the reaction").entries[0], 0);
  requireOneSolution(
    { floating: parts.dirichlet.length + parts.robin.length === 0 && !hasReaction, symmetric },
    problem,
  );

  const { weights, sums, load, robinMatrices } = boundaryForms(space, fluxes, parts, boundaryDegree ?? degree);
  for (const matrix of robinMatrices) matrices[0][0] = matrices[0][0].plus(matrix);
  const source = assembleLoad(potentials, problem.source ?? 0, {
    quadratureDegree: loadDegree ?? degree,
    singularities,
  });
  const floating = problem.mean === undefined ? undefined : new FloatingConstant(potentials, problem.mean);
  if (floating) balance(space, source, sums, floating);
  const loads = [load, source.map((entry) => -entry)];
  const [p, u] = solveHybridized({ space, matrices, loads, weights, sums, symmetric }, solverOptions);
  floating?.shift(u);
  return { flux: new Field(space, p), potential: new Field(potentials, u) };
}
