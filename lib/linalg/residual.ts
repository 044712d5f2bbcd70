import type { SparseMatrix } from "./sparse";

/** How a linear system was solved. */
export interface SolveReport {
  /** A factorization, or a Krylov method with multigrid as its preconditioner. */
  method: "cholesky" | "ldlt" | "lu" | "amg-cg" | "amg-bicgstab";
  /** The steps of the Krylov method, or of iterative refinement after a direct solve. */
  iterations: number;
  /**
   * The largest |b - A x| of a row, relative to the size of its terms: the sum of its |a_ij| times max |x|, plus |b_i|.
   */
  residual: number;
}

/** A solution and how it was found. */
export interface Solution extends SolveReport {
  x: Float64Array;
}

/** The backward errors of a solution. `componentwise` holds each row's residual against |A| |x| + |b|. */
interface BackwardError {
  rowwise: number;
  componentwise: number;
}

/** Writes b - A x to `residual`, and measures it. The errors are NaN if x is not finite. */
export function measureResidual(
  A: SparseMatrix,
  x: Float64Array,
  b: Float64Array,
  residual: Float64Array,
): BackwardError {
  const { rows, rowStart, columnIndex, values } = A;
  const largest = largestMagnitude(x);
  let rowwise = 0;
  let componentwise = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    let sum = b[i];
    let terms = 0;
    let norm = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      const term = values[p] * x[columnIndex[p]];
      sum -= term;
      terms += Math.abs(term);
      norm += Math.abs(values[p]);
    }
    residual[i] = sum;
    const given = Math.abs(b[i]) + 1e-300;
    rowwise = Math.max(rowwise, Math.abs(sum) / (norm * largest + given));
    componentwise = Math.max(componentwise, Math.abs(sum) / (terms + given));
  }
  return { rowwise, componentwise };
}

/** The maximum norm; NaN if an entry is. */
export function largestMagnitude(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** The scalar product of two long vectors. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
