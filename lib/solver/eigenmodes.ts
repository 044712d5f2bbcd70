import { eigenpairs } from "../linalg/eigen";
import type { SparseMatrix } from "../linalg/sparse";
import { pickPoints } from "../mesh/points";
import { requireInteger, requireKnownKeys } from "../numeric/checks";
import { assembleMatrix } from "../space/assemble";
import { Field } from "../space/field";
import { Space } from "../space/space";
import { LinearSystem } from "../space/system";
import { ellipticForms } from "./elliptic-forms";
import { penaltyForms } from "./interior-penalty";
import type { AssemblyOptions } from "./options";
import type { PenaltyOptions } from "./penalty";
import type { EllipticProblem } from "./problem";

type Operator = Pick<EllipticProblem, "diffusion" | "reaction" | "regions" | "dirichlet" | "neumann" | "robin">;

/** The operator and its boundary conditions, whose data are zero; which eigenvalues to find; and the method's settings. */
export interface EigenmodeOptions extends Operator, AssemblyOptions, PenaltyOptions {
  /** How many eigenvalues to find, each as often as it repeats; by default 6, or all if there are fewer. */
  count?: number;
  /** Finds those nearest to this number, in place of the lowest. */
  shift?: number;
  /** The largest relative residual of the shifted and inverted problem; by default 1e-10. */
  tolerance?: number;
}

/** The result of `eigenmodes`. */
export interface Eigenmodes {
  /** The eigenvalues, in increasing order. */
  readonly values: number[];
  /** Their eigenfunctions, orthonormal in L2. */
  readonly modes: Field[];
}

const OPTIONS =
  "count shift tolerance diffusion reaction regions dirichlet neumann robin penalty exponent quadratureDegree".split(
    " ",
  );

/** A number below zero, of about the size of the first eigenvalues: by Weyl's law the nth grows like n^(2/d). */
function startingShift(cells: SparseMatrix, mass: SparseMatrix, dim: number): number {
  const trace = (matrix: SparseMatrix): number => matrix.diagonal().reduce((sum, entry) => sum + Math.abs(entry), 0);
  return (-0.1 * trace(cells)) / trace(mass) / mass.rows ** (2 / dim);
}

/**
 * The lowest eigenvalues and the eigenfunctions of -div(a ∇u) + c u = λ u. A discontinuous space is joined by interior
 * penalty. No flux crosses a boundary that has no condition; there, as on a closed surface, the constant is a mode.
 *
 * @example eigenmodes(lagrange(lShapeMesh(16), 2), { count: 4, dirichlet: 0 }).values
 */
export function eigenmodes(space: Space, options: EigenmodeOptions = {}): Eigenmodes {
  if (!(space instanceof Space)) throw new TypeError("eigenmodes are found in a Space, such as lagrange(mesh, 1)");
  requireKnownKeys("option", options, OPTIONS);
  const { count, shift, tolerance, penalty, exponent, quadratureDegree, ...operator } = options;
  const joined =
    space.element.family === "discontinuous"
      ? penaltyForms(space, operator, { penalty, exponent, quadratureDegree })
      : undefined;
  if (!joined && (penalty ?? exponent) !== undefined) {
    throw new Error(`a penalty joins the cells of a discontinuous space; leave it out for ${space.element.name}`);
  }
  const forms = joined?.forms ?? ellipticForms(space, operator, { quadratureDegree });
  if (!forms.symmetric) throw new Error("the diffusion is not symmetric; only symmetric eigenproblems are solved here");
  const mass = assembleMatrix(space, (u, v) => u.value * v.value, {
    quadratureDegree,
    symmetric: true,
    uniform: true,
  });
  const constrained = (matrix: SparseMatrix): LinearSystem =>
    new LinearSystem(space, matrix, forms.load, { dirichlet: joined ? undefined : forms.dirichlet });
  const { matrix, load, free } = constrained(joined?.matrix ?? forms.matrix);
  const M = constrained(mass);
  if ([load, M.load].some((data) => data.some((entry) => entry !== 0))) {
    throw new Error("the boundary data of an eigenproblem must be zero, as in dirichlet: 0");
  }
  if (free.length === 0) throw new Error("the Dirichlet condition fixes every unknown; use a finer mesh");
  const wanted = count ?? Math.min(6, free.length);
  requireInteger(`the count of eigenvalues, with ${free.length} free unknowns,`, wanted, 1, free.length);

  const { spaceDim, dim } = space.mesh;
  const start = startingShift(forms.matrix, mass, dim);
  // With the diffusion alone, a penalty that is too small shows as a negative eigenvalue, which saves a factorization.
  const showsItself = shift === undefined && !operator.reaction && !operator.regions && !operator.robin;
  if (!showsItself) joined?.requireCoercive();
  const { values, vectors } = eigenpairs(matrix, {
    mass: M.matrix,
    count: wanted,
    shift: shift ?? start,
    lowest: shift === undefined,
    tolerance,
    coordinates: { points: pickPoints({ points: space.nodes, spaceDim }, free).points, dim: spaceDim },
  });
  if (showsItself && values[0] < 1e-6 * start) joined?.requireCoercive();
  const modes = vectors.map((vector) => {
    const all = new Float64Array(space.dofCount);
    for (let k = 0; k < free.length; k++) all[free[k]] = vector[k];
    return new Field(space, all);
  });
  return { values, modes };
}
