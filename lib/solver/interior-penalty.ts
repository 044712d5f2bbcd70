import { ConvergenceError, SingularMatrixError } from "../linalg/errors";
import { isPositiveDefinite, linearSolverOptions, type SolveReport, solveLinear } from "../linalg/solve";
import { SparseMatrix } from "../linalg/sparse";
import { requireKnownKeys } from "../numeric/checks";
import { accurateDegree, assembleMatrix, assembleVector } from "../space/assemble";
import { Field } from "../space/field";
import { FloatingConstant } from "../space/floating";
import { type BasisFunction, type BilinearForm, dot, jump, type LinearForm, mean } from "../space/form";
import type { FormPoint } from "../space/form-point";
import { orderedSpace, restoreOrder } from "../space/locality";
import { lagrange, type Space } from "../space/space";
import { LinearSystem, type SolveOptions } from "../space/system";
import { requireDiscontinuous } from "./discontinuous";
import { type EllipticForms, ellipticForms, requireOneSolution } from "./elliptic-forms";
import type { AssemblyOptions } from "./options";
import { SOLVE_OPTIONS } from "./options";
import { type PenaltyOptions, penaltyWeight } from "./penalty";
import { type EllipticProblem, isTiedToMesh } from "./problem";

/** The settings of `assembleInteriorPenalty`: the penalty and the quadrature. */
export interface PenaltyAssemblyOptions extends AssemblyOptions, PenaltyOptions {
  /** Solves even if the penalty is too small for coercivity, and saves the check. */
  allowIndefinite?: boolean;
}

/** The settings of `solveInteriorPenalty`: the penalty, the quadrature and the linear solver. */
export type InteriorPenaltyOptions = PenaltyAssemblyOptions & SolveOptions;

const OPTIONS = ["penalty", "exponent", "allowIndefinite", "quadratureDegree", ...SOLVE_OPTIONS];

/** A diagonal raised by this share makes a semidefinite matrix definite, whatever its rounding errors. */
const LIFT = 1e-12;

function isSemidefinite(A: SparseMatrix, space: Space): boolean {
  const lift = A.diagonal().map((entry) => LIFT * entry || 1);
  const coordinates = { points: space.nodes, dim: space.mesh.spaceDim };
  return isPositiveDefinite(A.plus(SparseMatrix.fromDiagonal(lift)), { coordinates });
}

/** The continuous functions among the discontinuous ones. They feel no penalty, so multigrid must coarsen to them. */
function continuousPart({ mesh, element, cellDofs, dofCount }: Space): SparseMatrix {
  const continuous = lagrange(mesh, element.degree);
  const ones = new Float64Array(dofCount).fill(1);
  return SparseMatrix.fromTriplets(dofCount, continuous.dofCount, cellDofs, continuous.cellDofs, ones);
}

class InteriorPenaltySystem extends LinearSystem {
  constructor(
    space: Space,
    matrix: SparseMatrix,
    load: Float64Array,
    private readonly selfAdjoint: boolean,
    private readonly requireCoercive: () => void,
    private readonly freeConstant?: FloatingConstant,
  ) {
    super(space, matrix, load);
  }

  /** Cholesky's method and conjugate gradients fail on an indefinite matrix, so their success on a load saves the check. */
  override solve(options: SolveOptions = {}): Field {
    const { space } = this;
    let definite = false;
    let values: Float64Array;
    try {
      values = solveLinear(this.matrix, this.load, {
        ...linearSolverOptions(options),
        symmetric: this.selfAdjoint || undefined,
        coordinates: { points: space.nodes, dim: space.mesh.spaceDim },
        coarseSpace: options.solver === "direct" ? undefined : continuousPart(space),
        onSolved: (report: SolveReport) => {
          definite =
            report.method === "cholesky" || (report.method === "amg-cg" && this.load.some((entry) => entry !== 0));
          options.onSolved?.(report);
        },
      });
    } catch (error) {
      if (error instanceof ConvergenceError || error instanceof SingularMatrixError) this.requireCoercive();
      throw error;
    }
    if (!definite) this.requireCoercive();
    this.freeConstant?.shift(values);
    return new Field(space, values);
  }
}

interface PenaltyForms {
  /** The terms in the cells. Its load holds the Dirichlet data too. */
  readonly forms: EllipticForms;
  /** The terms in the cells and on the facets. */
  readonly matrix: SparseMatrix;
  /** Throws if the penalty is too small. */
  requireCoercive(): void;
}

/** Assembles the weak form of the symmetric interior penalty method. */
export function penaltyForms(space: Space, problem: EllipticProblem, options: PenaltyAssemblyOptions): PenaltyForms {
  requireDiscontinuous(space, "interior penalty", 1);
  if (Object.values(problem.regions ?? {}).some((material) => material?.convection !== undefined)) {
    throw new Error("interior penalty takes one convection for the whole mesh; write it as a formula with a condition");
  }
  const forms = ellipticForms(space, problem, options);
  const { diffusive, symmetric, names, dirichlet, load } = forms;
  const { convection } = problem;
  const weight = penaltyWeight(space, forms, options);

  /** What the jump of the solution is tested with: σ |e|^(-β) [v] - {aᵀ∇v · n}. */
  const penalised = (v: BasisFunction, at: FormPoint): number =>
    weight(at, v.share) * jump(v) - mean(v, diffusive(at, v.normal, v.grad, v.side));
  /** Upwinding adds |b · n| [v] where the flow enters the cell of v. */
  const upwinded = (v: BasisFunction, at: FormPoint): number =>
    convection === undefined ? 0 : Math.max(0, -jump(v, dot(at.vector(convection, v.side), v.normal))) * jump(v);
  const diffusionForm: BilinearForm = (u, v, at) =>
    jump(u) * penalised(v, at) - mean(u, diffusive(at, u.grad, u.normal, u.side)) * jump(v);
  const form: BilinearForm = (u, v, at) => diffusionForm(u, v, at) + jump(u) * upwinded(v, at);

  const accurate = options.quadratureDegree ?? accurateDegree(space);
  const degree = options.quadratureDegree ?? (forms.constant ? 2 * space.element.degree : accurate);
  const withFacets = (cells: SparseMatrix, onFacet: BilinearForm): SparseMatrix => {
    const rule = { quadratureDegree: degree, symmetric, names };
    let sum = cells;
    for (const { where } of dirichlet)
      sum = sum.plus(assembleMatrix(space, onFacet, { ...rule, over: "boundary", where }));
    return sum.plus(assembleMatrix(space, onFacet, { ...rule, over: "interior-facets" }));
  };
  for (const { value, where } of dirichlet) {
    const data: LinearForm = (v, at) => at.value(value) * (penalised(v, at) + upwinded(v, at));
    const rule = { quadratureDegree: accurate, names: { ...names, "the Dirichlet value": value } };
    const part = assembleVector(space, data, { ...rule, over: "boundary", where });
    for (let i = 0; i < load.length; i++) load[i] += part[i];
  }

  // The diffusion is judged alone: a negative reaction may make the whole indefinite by right.
  const requireCoercive = (): void => {
    if (options.allowIndefinite) return;
    const cells = assembleMatrix(space, (u, v, at) => diffusive(at, u.grad, v.grad), {
      quadratureDegree: degree,
      symmetric,
      names,
    });
    if (isSemidefinite(withFacets(cells, diffusionForm), space)) return;
    const { penalty, exponent = 1 } = options;
    const cause =
      penalty === undefined
        ? "with the default penalty; check that the diffusion is positive, give a large penalty"
        : `because the penalty ${Number(penalty.toPrecision(6))} / |e|^${exponent} is too small for ` +
          `${space.element.name} on this mesh; raise it, leave it out for a safe default`;
    throw new RangeError(`the interior penalty form is not coercive ${cause}, or go on with allowIndefinite: true`);
  };
  return { forms, matrix: withFacets(forms.matrix, convection === undefined ? diffusionForm : form), requireCoercive };
}

/**
 * The equations of the symmetric interior penalty method, to look at or to solve. Any penalty is assembled; one that is
 * too small is refused by `solve`. If the problem gives a mean, the first entry of the matrix is doubled: that holds the
 * first unknown at zero, and `solve` adds the constant.
 */
export function assembleInteriorPenalty(
  space: Space,
  problem: EllipticProblem,
  options: PenaltyAssemblyOptions = {},
): LinearSystem {
  requireKnownKeys("option", options, OPTIONS);
  const { forms, matrix, requireCoercive } = penaltyForms(space, problem, options);
  requireOneSolution(forms, problem);
  const constant = problem.mean === undefined ? undefined : new FloatingConstant(space, problem.mean);
  if (constant) matrix.values[0] *= 2;
  const load = constant?.compatible(forms.load) ?? forms.load;
  return new InteriorPenaltySystem(space, matrix, load, forms.symmetric, requireCoercive, constant);
}

/**
 * Solves -div(a ∇u) + b · ∇u + c u = f by the symmetric interior penalty method, with weak Dirichlet data and upwinded
 * convection. Throws if the penalty is too small for coercivity.
 *
 * @example solveInteriorPenalty(discontinuous(squareMesh(16), 2), { source: 1, dirichlet: 0 }, { penalty: 1, exponent: 3 })
 */
export function solveInteriorPenalty(
  space: Space,
  problem: EllipticProblem,
  options: InteriorPenaltyOptions = {},
): Field {
  const ordered = isTiedToMesh(problem) ? space : orderedSpace(space);
  return restoreOrder(assembleInteriorPenalty(ordered, problem, options).solve(options), space);
}
