import { requireInteger, requireKnownKeys, requirePositive } from "../numeric/checks";
import { checkNoEmptyRow, checkSquare } from "./checks";
import { DirectSolver } from "./direct/direct";
import { SingularMatrixError } from "./errors";
import { BlockLanczos, type Goal } from "./lanczos";
import type { Coordinates } from "./ordering/dissection";
import { dot, largestMagnitude } from "./residual";
import { type Analysis, analyze, factorize, isPositiveDefinite } from "./solve";
import { SparseMatrix } from "./sparse";

/** The settings of `eigenpairs`. */
export interface EigenOptions {
  /** M, which is symmetric and positive definite; by default the unit matrix. */
  mass?: SparseMatrix;
  /** How many eigenvalues to find, each as often as it repeats; by default 1. */
  count?: number;
  /** They are those nearest to this number; by default 0. It may be an eigenvalue itself. */
  shift?: number;
  /** Finds the lowest ones. The search then starts at the shift, and goes down until no eigenvalue is below it. */
  lowest?: boolean;
  /** The largest relative residual of the shifted and inverted problem; by default 1e-10. */
  tolerance?: number;
  /** The search fails after this many solves; by default 2000 + 50 count. */
  maxIterations?: number;
  /** One point for each unknown, for a better ordering. */
  coordinates?: Coordinates;
}

/** Solutions of A x = λ M x. */
export interface Eigenpairs {
  /** In increasing order. */
  values: number[];
  /** One for each value, orthonormal in xᵀ M y. The first large entry of each is positive. */
  vectors: Float64Array[];
}

/** The farthest wanted eigenvalue may be this many times `count` as far from the pole as the nearest. */
const MOST_SPREAD = 200;
const MOST_MOVES = 8;
/** Eigenvalues are not told apart within this share of their distance from the shift, or of the terms of xᵀ A x. */
const TIE = 1e-8;
const ROUNDING = 1e-13;
/** Solves lose half their digits if the pole is within this many times the uncertainty of an eigenvalue. */
const TOO_CLOSE = 1e5;

function checkSymmetric(A: SparseMatrix, what: string): void {
  checkSquare(A);
  if (!A.isSymmetric()) throw new Error(`${what} is not symmetric; only symmetric eigenproblems are solved here`);
}

/** The matrices A - s M, which share one ordering. */
class Pencil {
  /** The size of the largest eigenvalues, roughly. */
  readonly scale: number;
  private readonly analysis: Analysis;
  private latest: { point: number; solver: DirectSolver } | undefined;

  constructor(
    readonly A: SparseMatrix,
    readonly M: SparseMatrix,
    coordinates?: Coordinates,
  ) {
    this.analysis = analyze(A.plus(M), { symmetric: true, coordinates });
    this.scale = largestMagnitude(A.values) / largestMagnitude(M.values) || 1;
  }

  /** Factors A - s M at `point` or, while that is singular, a `step` aside, then ten steps, and so on. */
  factorNear(point: number, step: number): { point: number; solver: DirectSolver } {
    if (this.latest?.point === point) return this.latest;
    this.latest = undefined;
    for (let tries = 0; ; tries++) {
      const s = tries === 0 ? point : point + step * 10 ** (tries - 1);
      try {
        const shifted = this.A.plus(this.M, -s);
        checkNoEmptyRow(shifted);
        this.latest = { point: s, solver: new DirectSolver(shifted, this.analysis, true) };
        return this.latest;
      } catch (error) {
        if (!(error instanceof SingularMatrixError) || tries === MOST_MOVES) throw error;
      }
    }
  }

  /** A point below all eigenvalues: `start`, or the first such point in steps down from it that grow fourfold. */
  belowAll(start: number): number {
    for (let next = start, step = Math.abs(start) || 1e-6 * this.scale; ; next -= step, step *= 4) {
      const { point, solver } = this.factorNear(next, -1e-3 * step);
      if (solver.inertia().negative === 0) return point;
    }
  }

  /** How far rounding the entries of A can move the eigenvalue of a unit vector. */
  uncertainty(x: Float64Array): number {
    const { rows, rowStart, columnIndex, values } = this.A;
    let sum = 0;
    for (let i = 0, p = 0; i < rows; i++) {
      for (; p < rowStart[i + 1]; p++) sum += Math.abs(x[i] * values[p] * x[columnIndex[p]]);
    }
    return ROUNDING * sum;
  }
}

/** The radius just inside the largest of some increasing distances, and inside those that tie with it. */
function innerRadius(distances: number[], margin: number): number {
  const largest = distances[distances.length - 1];
  return distances.reduceRight((radius, next) => (next > radius - margin ? next - margin : radius), largest);
}

/**
 * A pole beside the shift that is clear of the eigenvalues, if the present one is not: a huge eigenvalue of the inverse
 * drowns the others in its rounding errors. One of count + 1 evenly spaced points must be clear.
 */
function betterPole(pole: number, shift: number, values: number[], scale: number): number | undefined {
  const clearance = (point: number): number => Math.min(...values.map((value) => Math.abs(value - point)));
  const reach = Math.max(...values.map((value) => Math.abs(value - pole)));
  if (reach <= MOST_SPREAD * values.length * clearance(pole)) return undefined;
  const step = (reach < Infinity ? reach : scale) / (20 * values.length);
  return [...values, 0].map((_, k) => shift - (k + 1) * step).find((point) => clearance(point) > 0.49 * step);
}

/** One step of inverse iteration with each vector, and then Gram-Schmidt. */
function polished(
  vectors: Float64Array[],
  inverse: (x: Float64Array) => Float64Array,
  M: SparseMatrix,
): Float64Array[] {
  const done: Float64Array[] = [];
  for (const x of vectors.map(inverse)) {
    const weighted = M.apply(x);
    for (const y of done) {
      const part = dot(y, weighted);
      for (let i = 0; i < x.length; i++) x[i] -= part * y[i];
    }
    const norm = Math.sqrt(dot(x, M.apply(x)));
    done.push(x.map((entry) => entry / norm));
  }
  return done;
}

/** The eigenvectors nearest to the shift, by Lanczos on (A - pole M)⁻¹ M, whose eigenvalues are 1 / (λ - pole). */
function nearestVectors(
  pencil: Pencil,
  shift: number,
  goal: Omit<Goal, "rank">,
  start: number,
  moves: number,
): Float64Array[] {
  const { M, scale } = pencil;
  const { point: pole, solver } = pencil.factorNear(start, -1e-10 * Math.max(scale, Math.abs(start)));
  const eigenvalue = (inverse: number): number => pole + 1 / inverse;
  const distance = (inverse: number): number => Math.abs(pole - shift + 1 / inverse);
  const operator = (x: Float64Array): Float64Array => solver.applyInverse(M.apply(x));
  const lanczos = new BlockLanczos(M.rows, operator, { ...goal, rank: distance }, M);
  let found = lanczos.converge();
  const better = moves > 0 ? betterPole(pole, shift, found.map(eigenvalue), scale) : undefined;
  if (better !== undefined) return nearestVectors(pencil, shift, goal, better, moves - 1);

  // By Sylvester's law, A - s M has as many negative pivots as there are eigenvalues below s.
  const isBelowAll = solver.inertia().negative === 0;
  const countBelow = (point: number, step: number): number =>
    isBelowAll && point <= pole ? 0 : pencil.factorNear(point, step).solver.inertia().negative;
  for (;;) {
    const vectors = found.map((_, k) => lanczos.vector(k));
    const distances = found.map(distance);
    const uncertainty = Math.max(...vectors.map((x) => pencil.uncertainty(x)));
    // Solves that lose digits are not symmetric, which leaves an error in the vectors that Lanczos's residuals do not show.
    const isInexact = found.some((inverse) => 1 / Math.abs(inverse) < TOO_CLOSE * uncertainty);
    const result = (): Float64Array[] => (isInexact ? polished(vectors, operator, M) : vectors);
    const margin =
      Math.max(TIE, 2 * goal.tolerance) * (Math.max(...distances) + Math.abs(pole - shift)) +
      Math.max(ROUNDING * Math.abs(shift), uncertainty);
    const radius = innerRadius(distances, margin);
    if (radius <= margin) return result();
    const inside = (values: number[]): number => values.filter((value) => distance(value) < radius).length;
    const present = countBelow(shift + radius, -margin / 20) - countBelow(shift - radius, margin / 20);
    if (present === inside(found)) return result();
    const expected = Math.min(present, goal.count);
    lanczos.widen(expected - inside(found));
    found = lanczos.converge((values) => inside(values) === expected);
  }
}

/** Fixes the sign of an eigenvector, by an entry that rounding does not choose. */
function upright(x: Float64Array): Float64Array {
  const large = 0.3 * largestMagnitude(x);
  return (x.find((entry) => Math.abs(entry) > large) as number) > 0 ? x : x.map((entry) => -entry);
}

/**
 * The eigenvalues of A x = λ M x nearest to a shift, with their vectors, for a symmetric A. None is passed over, however
 * often it repeats: their number is checked by inertia. Throws a `ConvergenceError` rather than return less.
 *
 * @example eigenpairs(stiffness, { mass, count: 6 }).values
 */
export function eigenpairs(A: SparseMatrix, options: EigenOptions = {}): Eigenpairs {
  const { mass, count = 1, shift = 0, tolerance = 1e-10, maxIterations = 2000 + 50 * count, coordinates } = options;
  requireKnownKeys("option", options, [
    "mass",
    "count",
    "shift",
    "lowest",
    "tolerance",
    "maxIterations",
    "coordinates",
  ]);
  checkSymmetric(A, "the matrix");
  requireInteger("the count of eigenvalues", count, 1, A.rows);
  if (!Number.isFinite(shift)) throw new RangeError(`the shift must be a finite number, not ${shift}`);
  requirePositive("the tolerance", tolerance);
  requireInteger("maxIterations", maxIterations, 1);
  if (mass !== undefined) {
    checkSymmetric(mass, "the mass matrix");
    if (mass.rows !== A.rows) {
      throw new RangeError(`the matrix has ${A.rows} rows, but the mass matrix ${mass.rows}; use the same unknowns`);
    }
    if (!isPositiveDefinite(mass, { coordinates })) {
      throw new RangeError("the mass matrix is not positive definite; look for an unknown that has no mass");
    }
  }
  const M = mass ?? SparseMatrix.fromDiagonal(new Float64Array(A.rows).fill(1));
  const pencil = new Pencil(A, M, coordinates);
  const centre = options.lowest ? pencil.belowAll(shift) : shift;
  const pairs = nearestVectors(pencil, centre, { count, tolerance, maxIterations }, centre, MOST_MOVES)
    .map((x) => ({ value: dot(x, A.apply(x)) / dot(x, M.apply(x)), vector: upright(x) }))
    .sort((a, b) => a.value - b.value);
  return { values: pairs.map(({ value }) => value), vectors: pairs.map(({ vector }) => vector) };
}

/**
 * The largest eigenvalue of a symmetric matrix over its smallest, in absolute value, to about four digits. It is
 * `Infinity` if the matrix is singular to working precision.
 */
export function conditionNumber(A: SparseMatrix, options: Pick<EigenOptions, "coordinates"> = {}): number {
  requireKnownKeys("option", options, ["coordinates"]);
  checkSymmetric(A, "the matrix");
  requireInteger("the number of rows", A.rows, 1);
  const goal: Goal = { count: 1, rank: (value) => -Math.abs(value), tolerance: 1e-5, maxIterations: 20_000 };
  const norm = (operator: (x: Float64Array) => Float64Array): number =>
    Math.abs(new BlockLanczos(A.rows, operator, goal).converge()[0]);
  try {
    const factors = factorize(A, { coordinates: options.coordinates, solver: "direct", symmetric: true });
    return norm((x) => A.apply(x)) * norm((x) => factors.solve(x));
  } catch (error) {
    if (error instanceof SingularMatrixError) return Infinity;
    throw error;
  }
}
