import { sumsToZero } from "../checks";
import { type SingularMatrixError, singularAt, singularUpToConstant } from "../errors";
import { breadthFirst, graphOf } from "../ordering/graph";
import { largestMagnitude } from "../residual";
import type { SparseMatrix } from "../sparse";
import type { Scaling } from "./scaling";

/** A scaled inverse that magnifies a random vector less than this needs no closer look. */
const SUSPICIOUS_GROWTH = 1e8;
/** At this condition number, the rounding errors of assembly can decide the solution. */
const SINGULAR_CONDITION = 5e14;
/** Refinement must cut the error to this share. */
const SLOWEST_REFINEMENT = 0.05;

/**
 * Throws if a factored matrix is singular to working precision. The size of a pivot cannot tell: rounding leaves a
 * singular matrix with pivots as large as a regular, ill-conditioned one has. But a solve with a random right-hand side
 * gives the direction y that the matrix nearly annihilates, and two tests of y do not depend on how rows and columns
 * are scaled: whether refinement can improve it, and how far it moves when each entry changes in its last digits
 * (Skeel's condition).
 */
export function requireRegular(A: SparseMatrix, scaling: Scaling, solve: (b: Float64Array) => Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  const size = (x: Float64Array): number => {
    let largest = 0;
    for (let i = 0; i < rows; i++) largest = Math.max(largest, Math.abs(x[i] / scaling.columns[i]));
    return largest;
  };
  const b = new Float64Array(rows);
  for (let i = 0, state = 1; i < rows; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    b[i] = (state / 2 ** 31 + 0.3) / scaling.rows[i];
  }
  const y = solve(b);
  if (size(y) < SUSPICIOUS_GROWTH) return;

  const image = A.apply(y);
  const correction = solve(b.map((entry, i) => entry - image[i]));
  const perturbation = y.map((entry, i) => {
    let sum = 0;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) sum += Math.abs(values[p] * y[columnIndex[p]]);
    return entry < 0 ? -sum : sum;
  });
  const condition = size(solve(perturbation)) / size(y);
  if (condition < SINGULAR_CONDITION && size(correction) < SLOWEST_REFINEMENT * size(y)) return;

  const largest = largestMagnitude(y);
  const unknown = Math.max(
    0,
    y.findIndex((entry) => !(Math.abs(entry) < largest)),
  );
  const isConstant = y.every((entry) => Math.min(Math.abs(entry), Math.abs(entry - y[unknown])) < 1e-6 * largest);
  throw isConstant ? singularUpToConstant(unknown) : undetermined(A, unknown);
}

/**
 * The error for a matrix that leaves `unknown` open. It names the usual cause, a free constant, where that is the
 * cause.
 */
export function undetermined(A: SparseMatrix, unknown: number): SingularMatrixError {
  const piece = new Int32Array(A.rows);
  const size = breadthFirst(graphOf(A), unknown, new Float32Array(A.rows).fill(-1), piece, 0);
  if (piece.subarray(0, size).every((i) => sumsToZero(A.rowStart, A.values, i))) return singularUpToConstant(unknown);
  return singularAt(`to working precision the equations do not determine unknown ${unknown}`);
}
