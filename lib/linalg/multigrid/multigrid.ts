import { reportProgress } from "../../numeric/progress";
import { ConvergenceError } from "../errors";
import { COARSER, requireMemory } from "../memory";
import { largestMagnitude, measureResidual, type Solution } from "../residual";
import type { SparseMatrix } from "../sparse";
import { requireAddressable } from "../wasm/heap";
import { Hierarchy, multigridBytes } from "./hierarchy";
import { biconjugateGradients, conjugateGradients, type KrylovMethod } from "./krylov";

const PROGRESS_LABEL = "Solving by multigrid";
/** Matrices with fewer entries are solved in a blink, and report no progress. */
const PROGRESS_ENTRIES = 1e6;
/** The rate of convergence is the mean over this many steps. */
const WINDOW = 5;
/**
 * When the changes fall below this, the updated residual is replaced by the true one. That forgets the rounding errors
 * of the first, large steps, as refinement does for a direct solve.
 */
const REFRESH_AT = 1e-4;
/** The true residual cannot be trusted to fall below this. */
const ROUNDING = 1e-13;

/** When an iteration is to stop. */
export interface Stopping {
  tolerance: number;
  maxIterations: number;
  /** Hears now and then how many more steps seem needed, and may give up by returning true. */
  tooSlow?(remainingSteps: number): boolean;
}

/** A multigrid hierarchy with conjugate gradients, or with BiCGStab if the matrix is not symmetric. */
export class MultigridSolver {
  readonly method: "amg-cg" | "amg-bicgstab";
  private readonly hierarchy: Hierarchy;
  private readonly krylov: KrylovMethod;

  constructor(
    private readonly A: SparseMatrix,
    symmetric: boolean,
    coarseSpace?: SparseMatrix,
  ) {
    const what = `the multigrid solve of ${A.rows} unknowns`;
    requireMemory(multigridBytes(A, symmetric), what, COARSER);
    requireAddressable(multigridBytes(A, symmetric), what, COARSER);
    this.report(0);
    this.method = symmetric ? "amg-cg" : "amg-bicgstab";
    try {
      this.hierarchy = new Hierarchy(A, symmetric, coarseSpace);
    } catch (error) {
      this.report(1);
      throw error;
    }
    this.krylov = (symmetric ? conjugateGradients : biconjugateGradients)(this.hierarchy);
  }

  /** Iterates until the estimated error is small, and checks the result against the matrix as it was given. */
  solve(b: Float64Array, initial: Float64Array | undefined, stopping: Stopping): Solution {
    const { A, method } = this;
    // The solution of A x = 0 is 0, which no relative tolerance would reach from elsewhere.
    const x = initial && largestMagnitude(b) > 0 ? initial.slice() : new Float64Array(A.rows);
    const remainder = b.slice();
    if (initial) measureResidual(A, x, b, remainder);
    try {
      for (let iterations = 0, previous = Infinity; ; ) {
        const { steps, converged } = this.improve(x, b, remainder, stopping, stopping.maxIterations - iterations);
        iterations += steps;
        const residual = measureResidual(A, x, b, remainder).rowwise;
        if (converged && residual <= Math.max(stopping.tolerance, ROUNDING)) return { x, method, iterations, residual };
        if (!(converged && residual < previous / 2)) {
          throw new ConvergenceError(
            `multigrid stalled after ${iterations} iterations at a relative residual of ${residual.toPrecision(2)}; ` +
              'use solver "direct", which also tells whether the matrix is singular, or raise maxIterations or the tolerance',
          );
        }
        previous = residual;
      }
    } finally {
      this.report(1);
    }
  }

  /** Runs the Krylov method on x, whose residual is `remainder`. */
  private improve(
    x: Float64Array,
    b: Float64Array,
    remainder: Float64Array,
    { tolerance, tooSlow }: Stopping,
    allowed: number,
  ): { steps: number; converged: boolean } {
    const { heap, place } = this.hierarchy;
    const { krylov } = this;
    const [solution, residual] = [krylov.x, krylov.residual].map((address) => heap.doublesAt(address, x.length));
    // Inner products square the data, so these are brought near 1.
    const unit = 2 ** Math.round(Math.log2(largestMagnitude(remainder) || 1));
    scatter(x, place, 1 / unit, solution);
    scatter(remainder, place, 1 / unit, residual);
    krylov.restart();

    const changes: number[] = [];
    let converged = false;
    let refreshed = false;
    while (changes.length < allowed) {
      const change = krylov.step();
      const span = Math.min(changes.length, WINDOW);
      const rate = span === 0 ? 1 : (change / changes[changes.length - span]) ** (1 / span);
      changes.push(change);
      // If the changes go on falling at this rate, those to come sum to the error.
      converged = change === 0 || change * Math.min(100, rate < 1 ? rate / (1 - rate) : Infinity) <= tolerance;
      if (converged || Number.isNaN(change)) break;
      if (change < REFRESH_AT && !refreshed) {
        refreshed = true;
        this.refreshResidual(b, unit);
      }
      this.report(Math.max(0, Math.min(0.99, Math.log(change) / Math.log(tolerance))));
      const remaining = rate < 1 ? Math.log(tolerance / change) / Math.log(rate) : Infinity;
      if (changes.length % (2 * WINDOW) === 0 && tooSlow?.(remaining)) break;
    }
    for (let i = 0; i < x.length; i++) x[i] = unit * solution[place[i]];
    return { steps: changes.length, converged };
  }

  /**
   * Recomputes the residual. If that moves it much, as rounding does in a row with a penalty, the earlier steps are
   * void.
   */
  private refreshResidual(b: Float64Array, unit: number): void {
    const { hierarchy, krylov } = this;
    const { heap, place } = hierarchy;
    const { size, diagonal: diagonalAt, work } = hierarchy.levels[0];
    hierarchy.multiply(krylov.x);
    const [fresh, residual, diagonal] = [work, krylov.residual, diagonalAt].map((address) =>
      heap.doublesAt(address, size),
    );
    for (let i = 0; i < size; i++) fresh[place[i]] = b[i] / unit - fresh[place[i]];
    let shift = 0;
    let energy = 0;
    for (let i = 0; i < size; i++) {
      shift += (fresh[i] - residual[i]) ** 2 / diagonal[i];
      energy += residual[i] ** 2 / diagonal[i];
    }
    residual.set(fresh);
    if (!(shift < 1e-8 * energy)) krylov.restart();
  }

  private report(fraction: number): void {
    if (this.A.entries >= PROGRESS_ENTRIES) reportProgress(PROGRESS_LABEL, fraction);
  }
}

function scatter(source: Float64Array, place: Int32Array, factor: number, target: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[place[i]] = factor * source[i];
}
