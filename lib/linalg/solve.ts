import { SingularMatrixError } from "./errors";
import type { SparseMatrix } from "./sparse";

export { SingularMatrixError };

/** How a linear system was solved. */
export interface SolveReport {
  method: "cholesky" | "ldlt" | "lu" | "amg-cg" | "amg-gmres";
  iterations: number;
  residual: number;
}

/** Settings of `solveLinear` and `factorize`. */
export interface LinearSolverOptions {
  solver?: "auto" | "direct" | "amg";
  coordinates?: { points: Float64Array; dim: number };
  symmetric?: boolean;
  tolerance?: number;
  initial?: ArrayLike<number>;
  onSolved?: (report: SolveReport) => void;
}

/** Factors a matrix once, to solve with many right-hand sides. */
export function factorize(
  A: SparseMatrix,
  options: LinearSolverOptions = {},
): { solve(b: ArrayLike<number>): Float64Array } {
  const n = A.rows;
  const { points, dim } = options.coordinates ?? { points: new Float64Array(n), dim: 1 };
  const order = Int32Array.from({ length: n }, (_, i) => i).sort((a, b) => points[dim * a] - points[dim * b]);
  const place = new Int32Array(n);
  for (let i = 0; i < n; i++) place[order[i]] = i;
  const each = (visit: (i: number, j: number, value: number) => void): void => {
    for (let i = 0; i < n; i++) {
      for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) visit(place[i], place[A.columnIndex[p]], A.values[p]);
    }
  };
  let band = 0;
  const size = new Float64Array(n);
  each((i, j, value) => {
    if (!Number.isFinite(value)) throw new Error(`row ${order[i]} of the matrix holds ${value}`);
    band = Math.max(band, Math.abs(i - j));
    size[j] = Math.max(size[j], Math.abs(value));
  });
  const at = (i: number, j: number): number => i * 3 * band + band + j;
  const M = new Float64Array(n * (3 * band + 1));
  each((i, j, value) => {
    M[at(i, j)] = value;
  });
  const swaps = new Int32Array(n);
  for (let k = 0; k < n; k++) {
    const [last, right] = [Math.min(n - 1, k + band), Math.min(n - 1, k + 2 * band)];
    let p = k;
    for (let i = k; i <= last; i++) if (Math.abs(M[at(i, k)]) > Math.abs(M[at(p, k)])) p = i;
    if (!(Math.abs(M[at(p, k)]) > 1e-11 * size[k])) {
      throw new SingularMatrixError(`the matrix is singular at unknown ${order[k]}; add a Dirichlet condition`);
    }
    swaps[k] = p;
    if (p !== k) for (let j = k; j <= right; j++) [M[at(k, j)], M[at(p, j)]] = [M[at(p, j)], M[at(k, j)]];
    for (let i = k + 1; i <= last; i++) {
      M[at(i, k)] /= M[at(k, k)];
      const [factor, row, pivotRow] = [M[at(i, k)], at(i, 0), at(k, 0)];
      if (factor !== 0) for (let j = k + 1; j <= right; j++) M[row + j] -= factor * M[pivotRow + j];
    }
  }
  return {
    solve(b: ArrayLike<number>): Float64Array {
      const x = Float64Array.from(order, (i) => b[i]);
      for (let k = 0; k < n; k++) {
        [x[k], x[swaps[k]]] = [x[swaps[k]], x[k]];
        for (let i = k + 1; i <= Math.min(n - 1, k + band); i++) x[i] -= M[at(i, k)] * x[k];
      }
      for (let k = n - 1; k >= 0; k--) {
        for (let j = k + 1; j <= Math.min(n - 1, k + 2 * band); j++) x[k] -= M[at(k, j)] * x[j];
        x[k] /= M[at(k, k)];
      }
      return Float64Array.from(place, (i) => x[i]);
    },
  };
}

/** The solution x of A x = b. */
export function solveLinear(A: SparseMatrix, b: ArrayLike<number>, options: LinearSolverOptions = {}): Float64Array {
  return factorize(A, options).solve(b);
}
