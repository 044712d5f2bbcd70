/**
 * Solves A X = B in place by elimination with row pivoting. A is n x n and B is n x `columns`, both by rows; A is
 * destroyed and B becomes X. Says whether A is regular.
 */
export function solveDense(A: Float64Array, n: number, B: Float64Array, columns: number): boolean {
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(A[n * i + k]) > Math.abs(A[n * pivot + k])) pivot = i;
    if (!(Math.abs(A[n * pivot + k]) > 0)) return false;
    if (pivot !== k) {
      swapRows(A, n, k, pivot);
      swapRows(B, columns, k, pivot);
    }
    for (let i = k + 1; i < n; i++) {
      const factor = A[n * i + k] / A[n * k + k];
      A[n * i + k] = factor;
      if (factor === 0) continue;
      for (let p = n * i + k + 1, q = n * k + k + 1, end = n * (i + 1); p < end; p++, q++) A[p] -= factor * A[q];
    }
  }
  for (let i = 1; i < n; i++) subtractRows(A, n, B, columns, i, 0, i);
  for (let i = n - 1; i >= 0; i--) {
    subtractRows(A, n, B, columns, i, i + 1, n);
    const scale = 1 / A[n * i + i];
    for (let p = columns * i; p < columns * (i + 1); p++) B[p] *= scale;
  }
  return true;
}

/** Takes A_ik times row k of B from its row i, for k from `from` up to `to`. Four rows at a time save most of the stores. */
function subtractRows(
  A: Float64Array,
  n: number,
  B: Float64Array,
  width: number,
  i: number,
  from: number,
  to: number,
): void {
  const end = width * (i + 1);
  let k = from;
  for (; k + 3 < to; k += 4) {
    const a = A[n * i + k],
      b = A[n * i + k + 1],
      c = A[n * i + k + 2],
      d = A[n * i + k + 3];
    for (let p = width * i, q = width * k; p < end; p++, q++) {
      B[p] -= a * B[q] + b * B[q + width] + c * B[q + 2 * width] + d * B[q + 3 * width];
    }
  }
  for (; k < to; k++) {
    const a = A[n * i + k];
    for (let p = width * i, q = width * k; p < end; p++, q++) B[p] -= a * B[q];
  }
}

function swapRows(matrix: Float64Array, width: number, a: number, b: number): void {
  for (let j = 0; j < width; j++) {
    const entry = matrix[width * a + j];
    matrix[width * a + j] = matrix[width * b + j];
    matrix[width * b + j] = entry;
  }
}
