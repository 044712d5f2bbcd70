import type { Selection } from "../mesh/region";
import { differentiate } from "../numeric/formula/derivative";
import { add, coordinatesUsed, type Expression, multiply, subtract, sum } from "../numeric/formula/expression";
import {
  describeShape,
  type Formula,
  formulaOf,
  type Matrix,
  requireShape,
  type Scalar,
  scalarExpression,
  tensorOf,
  type Vector,
} from "../numeric/formula/formula";
import { type DirichletData, dirichletConditions, listOf } from "../space/dirichlet";

/** (a ∇u) · n = value + flux · n, on the boundary facets whose centre lies in `where`, or on all of them. */
export interface NeumannCondition {
  where?: Selection;
  value?: Scalar;
  /** A vector whose outward component adds to `value`. */
  flux?: Vector;
}

/** (a ∇u) · n + coefficient · u = value + flux · n. */
export interface RobinCondition extends NeumannCondition {
  coefficient: Scalar;
}

/** The operator -div(a ∇u) + b · ∇u + c u. */
export interface EllipticOperator {
  /** a: a scalar or a matrix; by default 1. */
  diffusion?: Scalar | Matrix;
  /** b; by default none. */
  convection?: Vector;
  /** c; by default 0. */
  reaction?: Scalar;
}

/** -div(a ∇u) + b · ∇u + c u = f. No flux crosses a part of the boundary that has no condition. */
export interface EllipticProblem extends EllipticOperator {
  /** f; by default 0. */
  source?: Scalar;
  /** Without a `where`, this holds on all of the boundary that has no Neumann or Robin condition. */
  dirichlet?: DirichletData;
  neumann?: NeumannCondition | readonly NeumannCondition[];
  robin?: RobinCondition | readonly RobinCondition[];
  /** The number of coordinates that the data were derived with. A mesh with fewer is refused. */
  dim?: number;
}

/** Whether a problem names facets by their numbers, and so belongs to one mesh alone. */
export function listsFacets({ dirichlet, neumann, robin }: EllipticProblem): boolean {
  const conditions = [...dirichletConditions(dirichlet), ...listOf(neumann), ...listOf(robin)];
  return conditions.some(({ where }) => typeof where === "object");
}

/** A problem together with its solution. */
export interface ManufacturedProblem extends EllipticProblem {
  readonly exact: Formula;
  /** ∂u/∂x, ∂u/∂y, ∂u/∂z. */
  readonly gradient: readonly Formula[];
  readonly source: Formula;
}

type RobinPart = Pick<RobinCondition, "where" | "coefficient">;

export interface ManufacturedOptions extends EllipticOperator {
  /** The part of the boundary that gets Neumann data. */
  neumann?: Selection;
  /** The parts of the boundary that get Robin data, with their coefficients. */
  robin?: RobinPart | readonly RobinPart[];
}

const AXES = [0, 1, 2];

/** a ∇u, with three entries. */
function fluxOf(diffusion: Scalar | Matrix, gradient: readonly Expression[], dim: number): Expression[] {
  const { shape, entries } = tensorOf(diffusion, "the diffusion");
  if (shape.length === 0) return gradient.map((slope) => multiply(entries[0], slope));
  const [size] = shape;
  if (shape.length !== 2 || shape[1] !== size || size < dim || size > 3) {
    throw new Error(
      `the diffusion must be a scalar or a square matrix for ${dim} coordinates, but is ${describeShape(shape)}`,
    );
  }
  const row = (i: number): readonly Expression[] => entries.slice(size * i, size * (i + 1));
  return AXES.map((i) => sum(row(i).map((entry, j) => multiply(entry, gradient[j]))));
}

/**
 * The problem whose solution is `u`: its source, boundary data and derivatives follow from the formula. By default it
 * is -Δu = f with Dirichlet data. A plain function is differentiated numerically, to about ten digits.
 *
 * @example manufactured("exp(x) * sin(y)", { diffusion: "1 + x^2", reaction: 1, neumann: "x == 1" })
 */
export function manufactured(u: Scalar, options: ManufacturedOptions = {}): ManufacturedProblem {
  const { diffusion = 1, convection, reaction = 0 } = options;
  const exact = scalarExpression(u, "the exact solution");
  const dim = coordinatesUsed([exact]);
  const gradient = AXES.map((axis) => differentiate(exact, axis));
  const flux = fluxOf(diffusion, gradient, dim);
  const lengths = [1, 2, 3].filter((length) => length >= dim).map((length) => [length]);
  const wind =
    convection === undefined
      ? []
      : requireShape(tensorOf(convection, "the convection"), "the convection", ...lengths).entries;
  const lowerOrder = add(
    sum(wind.map((speed, axis) => multiply(speed, gradient[axis]))),
    multiply(scalarExpression(reaction, "the reaction"), exact),
  );
  const divergence = sum(flux.map((entry, axis) => differentiate(entry, axis)));
  const boundaryFlux = flux.map(formulaOf);
  return {
    diffusion,
    convection,
    reaction,
    dim,
    exact: formulaOf(exact),
    gradient: gradient.map(formulaOf),
    source: formulaOf(subtract(lowerOrder, divergence)),
    dirichlet: formulaOf(exact),
    neumann: options.neumann === undefined ? [] : [{ where: options.neumann, flux: boundaryFlux }],
    robin: listOf(options.robin).map(({ where, coefficient }) => ({
      where,
      coefficient,
      value: formulaOf(multiply(scalarExpression(coefficient, "the Robin coefficient"), exact)),
      flux: boundaryFlux,
    })),
  };
}
