import { choose, requireInteger, requireKnownKeys, requirePositive } from "../numeric/checks";
import { checkEntries, checkedVector, checkNoEmptyRow, checkSquare } from "./checks";
import { Analysis } from "./direct/analysis";
import { DirectSolver } from "./direct/direct";
import type { Inertia } from "./direct/factors";
import { ConvergenceError, SingularMatrixError } from "./errors";
import type { Coordinates } from "./ordering/dissection";
import type { SolveReport } from "./residual";
import type { SparseMatrix } from "./sparse";
import { CostedSystem, STRATEGIES } from "./strategy";

export type { Analysis, Inertia, SolveReport };
export { ConvergenceError, SingularMatrixError };

/** How many solves a factorization is taken to serve, when methods are weighed. */
const REPEATED_SOLVES = 20;

/** Settings of `solveLinear` and `factorize`. */
export interface LinearSolverOptions {
  /** `"auto"`, the default, picks by predicted time and memory, and turns to a direct solve if multigrid stalls. */
  solver?: "auto" | "direct" | "amg";
  /** One point for each unknown. The direct solver finds a somewhat better ordering with them. */
  coordinates?: Coordinates;
  /** Whether the matrix is symmetric, which saves finding out. Both of its triangles must be stored all the same. */
  symmetric?: boolean;
  /**
   * Multigrid stops when its estimated error is this share of the largest unknown. The default is 1e-18 times the
   * number of unknowns, and at least 1e-14.
   */
  tolerance?: number;
  /** Multigrid fails after this many iterations. The default is 500. */
  maxIterations?: number;
  /** The guess that multigrid starts from. */
  initial?: ArrayLike<number>;
  /** Multigrid's first coarse level, one column for each function: for elements of high degree, the linear ones. */
  coarseSpace?: SparseMatrix;
  /**
   * The result of `analyze` for a matrix with the same stored entries, which saves the direct solver from ordering
   * again.
   */
  analysis?: Analysis;
  /** Hears the method, the iterations and the residual of each solve. */
  onSolved?: (report: SolveReport) => void;
}

const OPTIONS: readonly (keyof LinearSolverOptions)[] = [
  "solver",
  "coordinates",
  "symmetric",
  "tolerance",
  "maxIterations",
  "initial",
  "coarseSpace",
  "analysis",
  "onSolved",
];

/** The linear solver's own settings, out of those of a larger solve. */
export function linearSolverOptions(options: LinearSolverOptions): LinearSolverOptions {
  return Object.fromEntries(OPTIONS.filter((name) => name in options).map((name) => [name, options[name]]));
}

/** A matrix made ready for many right-hand sides. It must not be changed while this is in use. */
export interface Factorization {
  /** The solution x of A x = b. Multigrid starts from `initial`, if that is given. */
  solve(b: ArrayLike<number>, initial?: ArrayLike<number>): Float64Array;
}

/**
 * The solution x of A x = b, by a sparse direct solver or by multigrid. Throws a `SingularMatrixError` if there is no
 * single solution, and never returns one that has not converged.
 *
 * @example solveLinear(SparseMatrix.fromDense([[2, -1], [-1, 2]]), [1, 0])
 */
export function solveLinear(A: SparseMatrix, b: ArrayLike<number>, options: LinearSolverOptions = {}): Float64Array {
  requireKnownKeys("option", options, OPTIONS);
  checkSystem(A, options);
  const given = checkedVector("the right-hand side", b, A.rows);
  return prepare(A, options, 1).solve(given);
}

/**
 * Factors a matrix, or builds its multigrid hierarchy, once for many right-hand sides.
 *
 * @example factorize(A, { solver: "direct" }).solve(b)
 */
export function factorize(A: SparseMatrix, options: LinearSolverOptions = {}): Factorization {
  requireKnownKeys("option", options, OPTIONS);
  checkSystem(A, options);
  return prepare(A, options, REPEATED_SOLVES);
}

/** Orders the unknowns for a direct solve. The result tells its cost, and serves as the option `analysis`. */
export function analyze(
  A: SparseMatrix,
  options: Pick<LinearSolverOptions, "coordinates" | "symmetric"> = {},
): Analysis {
  requireKnownKeys("option", options, ["coordinates", "symmetric"]);
  checkSystem(A, options);
  return new Analysis(A, options.symmetric ?? A.isSymmetric(), options.coordinates);
}

/** How many eigenvalues of a symmetric matrix are positive and how many negative. Throws if the matrix is singular. */
export function inertia(A: SparseMatrix, options: Pick<LinearSolverOptions, "coordinates"> = {}): Inertia {
  requireKnownKeys("option", options, ["coordinates"]);
  checkSystem(A, options);
  if (!A.isSymmetric()) {
    throw new Error(
      "the matrix is not symmetric, so it has no inertia; take its symmetric part, A.plus(A.transpose())",
    );
  }
  checkNoEmptyRow(A);
  return new DirectSolver(A, new Analysis(A, true, options.coordinates), true).inertia();
}

/** Whether x^T A x > 0 for every x other than 0, by a margin that rounding cannot explain. A need not be symmetric. */
export function isPositiveDefinite(A: SparseMatrix, options: Pick<LinearSolverOptions, "coordinates"> = {}): boolean {
  checkSquare(A);
  try {
    return inertia(A.plus(A.transpose()), options).negative === 0;
  } catch (error) {
    if (error instanceof SingularMatrixError) return false;
    throw error;
  }
}

function prepare(A: SparseMatrix, options: LinearSolverOptions, expectedSolves: number): Factorization {
  const { solver = "auto", tolerance = defaultTolerance(A.rows), maxIterations = 500, onSolved } = options;
  const strategy = choose("solver", solver, STRATEGIES);
  requirePositive("the tolerance", tolerance);
  requireInteger("maxIterations", maxIterations, 1);
  checkNoEmptyRow(A);
  const solve = strategy(new CostedSystem(A, options), { tolerance, maxIterations }, expectedSolves);
  return {
    solve(b: ArrayLike<number>, initial: ArrayLike<number> | undefined = options.initial): Float64Array {
      const guess = initial && checkedVector("the initial guess", initial, A.rows);
      const { x, ...report } = solve(checkedVector("the right-hand side", b, A.rows), guess);
      onSolved?.(report);
      return x;
    },
  };
}

/**
 * Rounding the entries of a stiffness matrix moves the solution by about 1e-17 times its size. This stays well below.
 */
function defaultTolerance(unknowns: number): number {
  return Math.max(1e-14, 1e-18 * unknowns);
}

function checkSystem(A: SparseMatrix, { coordinates, coarseSpace, analysis }: LinearSolverOptions): void {
  checkSquare(A);
  if (coordinates) {
    requireInteger("the dimension of the coordinates", coordinates.dim, 1, 3);
    checkedVector("the list of coordinates", coordinates.points, coordinates.dim * A.rows);
  }
  if (coarseSpace) {
    if (coarseSpace.rows !== A.rows) {
      throw new RangeError(
        `the coarse space has ${coarseSpace.rows} rows, but needs one for each of ${A.rows} unknowns`,
      );
    }
    checkEntries(coarseSpace, "the coarse space");
  }
  if (analysis && !analysis.fits(A)) {
    throw new Error("the analysis is of a matrix that stores other entries; analyze this one, or store zeros to match");
  }
}
