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
      if (factor === 0) continue;
      for (let j = k + 1; j < n; j++) A[n * i + j] -= factor * A[n * k + j];
      for (let j = 0; j < columns; j++) B[columns * i + j] -= factor * B[columns * k + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    for (let i = k + 1; i < n; i++) {
      const entry = A[n * k + i];
      if (entry !== 0) for (let j = 0; j < columns; j++) B[columns * k + j] -= entry * B[columns * i + j];
    }
    for (let j = 0; j < columns; j++) B[columns * k + j] /= A[n * k + k];
  }
  return true;
}

function swapRows(matrix: Float64Array, width: number, a: number, b: number): void {
  for (let j = 0; j < width; j++) {
    const entry = matrix[width * a + j];
    matrix[width * a + j] = matrix[width * b + j];
    matrix[width * b + j] = entry;
  }
}
