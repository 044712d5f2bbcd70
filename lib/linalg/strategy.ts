import { Analysis } from "./direct/analysis";
import { DirectSolver } from "./direct/direct";
import { workspaceBytes } from "./direct/multifrontal";
import { ConvergenceError } from "./errors";
import { fitsInMemory, MemoryLimitError } from "./memory";
import { MultigridSolver, type Stopping } from "./multigrid/multigrid";
import type { Solution } from "./residual";
import type { LinearSolverOptions } from "./solve";
import type { SparseMatrix } from "./sparse";
import { HEAP_LIMIT } from "./wasm/heap";

// The model of time, in nanoseconds of a typical core. Only the ratios matter.
const PER_FLOP = 0.06;
const PER_FACTOR_ENTRY = 12;
const PER_SUBSTITUTED_ENTRY = 8;
const PER_CYCLED_ENTRY = 6;
const TYPICAL_CYCLES = 25;
/** A direct solve that takes no longer than this is always chosen. */
const NEGLIGIBLE = 2e8;

/** With more unknowns than this for each solve, multigrid is tried at once: the analysis alone would take as long. */
const LARGE = 40_000;
/** Multigrid that needs no more steps than this is left to finish. */
const FEW_STEPS = 60;

type Solve = (b: Float64Array, initial?: Float64Array) => Solution;
type Strategy = (system: CostedSystem, stopping: Stopping, expectedSolves: number) => Solve;

/** A matrix with what is known of it, and the predicted cost of solving with it. */
export class CostedSystem {
  readonly symmetric: boolean;
  private analysed: Analysis | undefined;

  constructor(
    readonly A: SparseMatrix,
    private readonly options: LinearSolverOptions,
  ) {
    this.analysed = options.analysis;
    this.symmetric = !options.analysis?.rowOrder && (options.symmetric ?? A.isSymmetric());
  }

  get analysis(): Analysis {
    this.analysed ??= new Analysis(this.A, this.symmetric, this.options.coordinates);
    return this.analysed;
  }

  direct(): DirectSolver {
    return new DirectSolver(this.A, this.analysis, this.symmetric);
  }

  multigrid(): MultigridSolver {
    return new MultigridSolver(this.A, this.symmetric, this.options.coarseSpace);
  }

  /** The time to factor and solve; infinite if the factors do not fit. */
  directTime(solves: number): number {
    const { analysis, symmetric } = this;
    if (!fitsInMemory(analysis.bytes(symmetric)) || workspaceBytes(analysis.tree, symmetric) > HEAP_LIMIT)
      return Infinity;
    const factoring = PER_FLOP * analysis.flops + PER_FACTOR_ENTRY * analysis.fill;
    return (symmetric ? 1 : 2) * factoring + solves * PER_SUBSTITUTED_ENTRY * analysis.fill;
  }

  /** The time of so many steps of the Krylov method. */
  multigridTime(steps: number): number {
    return (this.symmetric ? 1 : 2) * steps * PER_CYCLED_ENTRY * this.A.entries;
  }
}

function direct(system: CostedSystem): Solve {
  const solver = system.direct();
  return (b) => solver.solve(b);
}

function amg(system: CostedSystem, stopping: Stopping): Solve {
  const solver = system.multigrid();
  return (b, initial) => solver.solve(b, initial, stopping);
}

/** Takes the method that is predicted to be faster. Multigrid hands over to the direct solver if it fails or crawls. */
function auto(system: CostedSystem, stopping: Stopping, solves: number): Solve {
  if (system.A.rows <= LARGE * solves) {
    const allowed = Math.max(NEGLIGIBLE, system.multigridTime(solves * TYPICAL_CYCLES));
    if (system.directTime(solves) <= allowed) return direct(system);
  }
  const tooSlow = (steps: number): boolean =>
    steps > FEW_STEPS &&
    system.directTime(solves) < system.multigridTime(solves * Math.min(steps, stopping.maxIterations));
  let iterate: Solve | undefined;
  let substitute: Solve | undefined;
  const handOver = (failure: unknown): Solve => {
    if (!(failure instanceof ConvergenceError)) throw failure;
    iterate = undefined;
    try {
      return direct(system);
    } catch (error) {
      if (!(error instanceof MemoryLimitError)) throw error;
      throw new MemoryLimitError(`${failure.message.split(";")[0]}, and ${error.message}`);
    }
  };
  return (b, initial) => {
    if (substitute) return substitute(b);
    try {
      iterate ??= amg(system, { ...stopping, tooSlow });
      return iterate(b, initial);
    } catch (failure) {
      substitute = handOver(failure);
      return substitute(b);
    }
  };
}

/** The ways to solve, by the name of the option `solver`. */
export const STRATEGIES: Readonly<Record<string, Strategy>> = { auto, direct, amg };
