import { type Analysis, analyze, ConvergenceError, factorize, linearSolverOptions, solveLinear } from "../linalg/solve";
import type { SparseMatrix } from "../linalg/sparse";
import { type DirichletData, fixedValues } from "./dirichlet";
import { Elimination } from "./elimination";
import { Field } from "./field";
import type { Space } from "./space";
import type { SolveOptions } from "./system";

/** Solves for one load. Multigrid starts from `initial`. */
export type LoadSolver = (load: Float64Array, initial?: Field) => Field;

/** Solves many systems with one space and one set of Dirichlet data, as the steps of a nonlinear iteration do. */
export class RepeatedSolver {
  /** 1 for each unknown that the Dirichlet data fix. */
  readonly fixed: Uint8Array;
  /** The values of those, and 0 at the others. */
  readonly boundaryValues: Float64Array;
  private readonly elimination: Elimination;
  /** How the last system was solved. */
  private last?: "multigrid" | "direct";
  private analysis?: Analysis;

  constructor(
    private readonly space: Space,
    dirichlet: DirichletData,
    private readonly options: SolveOptions & { symmetric?: boolean } = {},
  ) {
    ({ fixed: this.fixed, values: this.boundaryValues } = fixedValues(space, dirichlet));
    this.elimination = new Elimination(space, this.fixed, this.boundaryValues);
  }

  /** Makes one matrix ready for many loads. */
  factorize(matrix: SparseMatrix): LoadSolver {
    const { elimination, space, options } = this;
    const lift = new Float64Array(elimination.free.length);
    const factors = factorize(elimination.reduce(matrix, lift), {
      ...linearSolverOptions(options),
      coordinates: elimination.coordinates(),
    });
    return (load, initial) => {
      const b = elimination.pick(load).map((entry, k) => entry + lift[k]);
      return new Field(space, elimination.complete(factors.solve(b, initial && elimination.pick(initial.values))));
    };
  }

  /** Solves with a matrix like the last one: by the same method, and with the same ordering if its entries allow. */
  solve(matrix: SparseMatrix, load: Float64Array, initial?: Field): Field {
    const { elimination } = this;
    const b = elimination.pick(load);
    const A = elimination.reduce(matrix, b);
    const solution = this.solveFree(A, b, initial && elimination.pick(initial.values));
    return new Field(this.space, elimination.complete(solution));
  }

  private solveFree(A: SparseMatrix, b: Float64Array, initial: Float64Array | undefined): Float64Array {
    const { solver = "auto", symmetric, onSolved } = this.options;
    const coordinates = this.elimination.coordinates();
    const solveBy = (method: SolveOptions): Float64Array =>
      solveLinear(A, b, {
        ...linearSolverOptions(this.options),
        ...method,
        coordinates,
        initial,
        onSolved: (report) => {
          this.last = report.method.startsWith("amg") ? "multigrid" : "direct";
          onSolved?.(report);
        },
      });
    if (solver === "direct" || this.last === "direct") {
      if (!this.analysis?.fits(A)) this.analysis = analyze(A, { coordinates, symmetric });
      return solveBy({ solver: "direct", analysis: this.analysis });
    }
    if (solver !== "auto" || !this.last) return solveBy({});
    try {
      return solveBy({ solver: "amg" });
    } catch (failure) {
      if (failure instanceof ConvergenceError) return solveBy({ solver: "direct" });
      throw failure;
    }
  }
}
