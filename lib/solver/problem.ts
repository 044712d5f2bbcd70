import type { Selection } from "../mesh/region";
import type { Surface } from "../mesh/surface";
import { requireKnownKeys } from "../numeric/checks";
import { differentiate } from "../numeric/formula/derivative";
import {
  add,
  coordinatesUsed,
  dotProduct,
  type Expression,
  equals,
  multiply,
  subtract,
  sum,
  ZERO,
} from "../numeric/formula/expression";
import {
  describeShape,
  type Formula,
  formulaOf,
  type Matrix,
  requireShape,
  type Scalar,
  type Tensor,
  tensorOf,
  type Vector,
} from "../numeric/formula/formula";
import { type DirichletData, dirichletConditions, listOf } from "../space/dirichlet";
import type { Field } from "../space/field";

/** (a ∇u) · n = value + flux · n, on the boundary facets whose centre lies in `where`, or on all of them. */
export interface NeumannCondition {
  /** The part of the boundary; by default all of it. */
  where?: Selection;
  /** By default 0. */
  value?: Scalar;
  /** A vector whose outward component adds to `value`. */
  flux?: Vector;
}

/** (a ∇u) · n + coefficient · u = value + flux · n. */
export interface RobinCondition extends NeumannCondition {
  /** The factor of u. */
  coefficient: Scalar;
}

/** The operator -div(a ∇u) + b · ∇u + c u. */
interface EllipticOperator {
  /** a: a scalar or a matrix; by default 1. */
  diffusion?: Scalar | Matrix;
  /** b; by default none. */
  convection?: Vector;
  /** c; by default 0. */
  reaction?: Scalar;
}

/** The coefficients and the source in a region. What is left out is as in the rest of the problem. */
export interface EllipticMaterial extends EllipticOperator {
  /** f in this region. */
  source?: Scalar | Field;
}

/** -div(a ∇u) + b · ∇u + c u = f. No flux crosses a part of the boundary that has no condition. */
export interface EllipticProblem extends EllipticOperator {
  /** f, which may be a field on the same mesh; by default 0. */
  source?: Scalar | Field;
  /**
   * Other coefficients, or another source, in some regions: `{ steel: { diffusion: 50 } }`. A key is the name of a region
   * of the mesh, or a condition. Where regions overlap, the later one holds alone.
   */
  regions?: Readonly<Record<string, EllipticMaterial>>;
  /** Without a `where`, this holds on all of the boundary that has no Neumann or Robin condition. */
  dirichlet?: DirichletData;
  /** The flux (a ∇u) · n on one part of the boundary, or on several. */
  neumann?: NeumannCondition | readonly NeumannCondition[];
  /** (a ∇u) · n + coefficient · u on one part of the boundary, or on several. */
  robin?: RobinCondition | readonly RobinCondition[];
  /**
   * The mean of the solution, where nothing else fixes its constant: on a closed surface or with Neumann data alone, and
   * with no reaction. The mean that discretisation leaves in the data is then taken out of the source.
   */
  mean?: number;
  /** The number of coordinates that the data were derived with. A mesh with fewer is refused. */
  dim?: number;
}

/** -div(a ∇u + d u) + b · ∇u + c u = f. Neumann and Robin conditions are then on the whole flux, a ∇u + d u. */
export interface MixedProblem extends EllipticProblem {
  /** d; by default none. */
  drift?: Vector;
}

/** Whether a problem holds a field or names facets by their numbers, and so belongs to one mesh alone. */
export function isTiedToMesh({ source, regions = {}, dirichlet, neumann, robin }: EllipticProblem): boolean {
  const conditions = [...dirichletConditions(dirichlet), ...listOf(neumann), ...listOf(robin)];
  const sources = [source, ...Object.values(regions).map((material) => material?.source)];
  return sources.some((f) => typeof f === "object") || conditions.some(({ where }) => typeof where === "object");
}

/** A problem together with its solution. */
export interface ManufacturedProblem extends MixedProblem {
  /** The solution u. */
  readonly exact: Formula;
  /** ∂u/∂x, ∂u/∂y, ∂u/∂z; on a surface, the tangential gradient. */
  readonly gradient: readonly Formula[];
  /** a ∇u + d u. It has two entries, unless the problem reaches into z. */
  readonly flux: readonly Formula[];
  /** The f that u solves the equation with. */
  readonly source: Formula;
}

type RobinPart = Pick<RobinCondition, "where" | "coefficient">;

/** The operator and the kinds of boundary condition that `manufactured` derives data for. */
export interface ManufacturedOptions extends EllipticOperator, Pick<MixedProblem, "drift"> {
  /** Makes the operator that of a surface. The solution and all data are then taken at the projection of a point onto it. */
  surface?: Surface;
  /** The mean of u, for a problem that fixes it only up to a constant. */
  mean?: number;
  /** The part of the boundary that gets Neumann data. */
  neumann?: Selection;
  /** The parts of the boundary that get Robin data, with their coefficients. */
  robin?: RobinPart | readonly RobinPart[];
}

const AXES = [0, 1, 2];

/** The calculus of flat space, in the form that a surface has it. */
const FLAT: Pick<Surface, "gradient" | "restrict" | "atFoot"> = {
  gradient: (f) => AXES.map((axis) => differentiate(f, axis)),
  restrict: (f) => f,
  atFoot: (fs) => [...fs],
};

/** a ∇u, with three entries. */
function fluxOf({ shape, entries }: Tensor, gradient: readonly Expression[], dim: number): Expression[] {
  if (shape.length === 0) return gradient.map((slope) => multiply(entries[0], slope));
  const [size] = shape;
  if (shape.length !== 2 || shape[1] !== size || size < dim || size > 3) {
    throw new Error(
      `the diffusion must be a scalar or a square matrix for ${dim} coordinates, but is ${describeShape(shape)}`,
    );
  }
  return AXES.map((i) => dotProduct(entries.slice(size * i, size * (i + 1)), gradient));
}

/**
 * The problem whose solution is `u`: its source, boundary data and derivatives follow from the formula. By default it
 * is -Δu = f with Dirichlet data. A plain function is differentiated numerically, to about ten digits.
 *
 * @example manufactured("exp(x) * sin(y)", { diffusion: "1 + x^2", reaction: 1, neumann: "x == 1" })
 * @example manufactured("x*y", { surface: sphere(), mean: 0 })
 */
export function manufactured(u: Scalar, options: ManufacturedOptions = {}): ManufacturedProblem {
  requireKnownKeys("option", options, "diffusion drift convection reaction surface mean neumann robin".split(" "));
  const { diffusion = 1, drift, convection, reaction = 0, surface, mean } = options;
  const space = surface ?? FLAT;
  const read = (data: unknown, what: string): Tensor => {
    const { shape, entries } = tensorOf(data, what);
    return { shape, entries: entries.map((entry) => space.restrict(entry)) };
  };
  const scalar = (data: Scalar, what: string): Expression => requireShape(read(data, what), what, []).entries[0];
  const exact = scalar(u, "the exact solution");
  const dim = surface ? 3 : coordinatesUsed([exact]);
  const gradient = space.gradient(exact);
  const lengths = [1, 2, 3].filter((length) => length >= dim).map((length) => [length]);
  const vector = (data: Vector | undefined, what: string): readonly Expression[] =>
    data === undefined ? [] : requireShape(read(data, what), what, ...lengths).entries;
  const [wind, carried] = [vector(convection, "the convection"), vector(drift, "the drift")];
  let flux = fluxOf(read(diffusion, "the diffusion"), gradient, dim).map((entry, axis) =>
    add(entry, multiply(carried[axis] ?? ZERO, exact)),
  );
  if (surface && (typeof diffusion !== "number" || drift !== undefined)) flux = surface.tangential(flux);
  const lowerOrder = add(dotProduct(wind, gradient), multiply(scalar(reaction, "the reaction"), exact));
  const divergence = sum(flux.map((entry, axis) => space.gradient(entry)[axis]));

  // Formulas that are made together share their nodes, and with them their work when they are evaluated together.
  const [solution, source, ...vectors] = space
    .atFoot([exact, subtract(lowerOrder, divergence), ...gradient, ...flux])
    .map(formulaOf);
  const boundaryFlux = vectors.slice(3);
  return {
    diffusion,
    ...(drift === undefined ? {} : { drift }),
    convection,
    reaction,
    dim,
    mean,
    exact: solution,
    gradient: vectors.slice(0, 3),
    flux: boundaryFlux.slice(0, dim < 3 && equals(flux[2], 0) ? 2 : 3),
    source,
    dirichlet: solution,
    neumann: options.neumann === undefined ? [] : [{ where: options.neumann, flux: boundaryFlux }],
    robin: listOf(options.robin).map(({ where, coefficient }) => ({
      where,
      coefficient,
      value: formulaOf(space.atFoot([multiply(scalar(coefficient, "the Robin coefficient"), exact)])[0]),
      flux: boundaryFlux,
    })),
  };
}
