import { requireKnownKeys } from "../numeric/checks";
import type { Field } from "../space/field";
import { orderedSpace, restoreOrder } from "../space/locality";
import type { Space } from "../space/space";
import { LinearSystem, type SolveOptions } from "../space/system";
import { ellipticForms, requireOneSolution } from "./elliptic-forms";
import type { AssemblyOptions } from "./options";
import { SOLVE_OPTIONS } from "./options";
import { type EllipticProblem, isTiedToMesh } from "./problem";

/** The settings of `solveElliptic`: the quadrature and the linear solver. */
export type EllipticOptions = AssemblyOptions & SolveOptions;

/** The Galerkin equations of an elliptic problem, to look at or to solve. */
export function assembleElliptic(space: Space, problem: EllipticProblem, options: AssemblyOptions = {}): LinearSystem {
  requireKnownKeys("option", options, ["quadratureDegree"]);
  if (space.element.family === "discontinuous") {
    throw new Error("nothing couples the cells of a discontinuous space here; use solveInteriorPenalty");
  }
  const forms = ellipticForms(space, problem, options);
  requireOneSolution(forms, problem);
  const { matrix, load, dirichlet, symmetric } = forms;
  return new LinearSystem(space, matrix, load, { dirichlet, mean: problem.mean, symmetric: symmetric || undefined });
}

/**
 * The Galerkin solution of -div(a ∇u) + b · ∇u + c u = f.
 *
 * @example solveElliptic(lagrange(squareMesh(16), 2), { source: 1, dirichlet: 0 })
 */
export function solveElliptic(space: Space, problem: EllipticProblem, options: EllipticOptions = {}): Field {
  requireKnownKeys("option", options, ["quadratureDegree", ...SOLVE_OPTIONS]);
  const { quadratureDegree, ...solverOptions } = options;
  const ordered = isTiedToMesh(problem) ? space : orderedSpace(space);
  return restoreOrder(assembleElliptic(ordered, problem, { quadratureDegree }).solve(solverOptions), space);
}
