// A small complex matrix is stored by rows, each entry as its real and then its imaginary part.

/** The largest sum of |re| + |im| along a row, which bounds the eigenvalues. */
export function rowNorm(A: Float64Array, n: number): number {
  let most = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let p = 2 * n * i; p < 2 * n * (i + 1); p++) sum += Math.abs(A[p]);
    most = Math.max(most, sum);
  }
  return most;
}

/** Replaces A by D^-1 A D, whose rows are about as long as its columns. D, in `scales`, is of powers of two. */
export function balance(A: Float64Array, n: number, scales: Float64Array): void {
  scales.fill(1);
  for (let sweep = 0, changed = true; changed && sweep < 8; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      // The diagonal counts in both, so that entries which are mere round-off cannot call for a huge scale.
      let row = 0;
      let column = 0;
      for (let j = 0, p = 2 * n * i, q = 2 * i; j < n; j++, p += 2, q += 2 * n) {
        row += Math.abs(A[p]) + Math.abs(A[p + 1]);
        column += Math.abs(A[q]) + Math.abs(A[q + 1]);
      }
      if (!(row > 0 && column > 0) || (row < 4 * column && column < 4 * row)) continue;
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      for (let j = 0, p = 2 * n * i, q = 2 * i; j < n; j++, p += 2, q += 2 * n) {
        A[p] /= factor;
        A[p + 1] /= factor;
        A[q] *= factor;
        A[q + 1] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
}
