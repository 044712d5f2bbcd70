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

/** C = C + A B, for an even n. Two rows and two columns at a time use each number that is loaded four times. */
export function addProduct(A: Float64Array, B: Float64Array, C: Float64Array, n: number): void {
  const width = 2 * n;
  for (let row = 0; row < n * width; row += 2 * width) {
    for (let column = 0; column < width; column += 4) {
      const top = row + column;
      const bottom = top + width;
      let re00 = 0,
        im00 = 0,
        re01 = 0,
        im01 = 0,
        re10 = 0,
        im10 = 0,
        re11 = 0,
        im11 = 0;
      for (let p = row, q = column, end = row + width; p < end; p = (p + 2) | 0, q = (q + width) | 0) {
        const x0 = B[q],
          y0 = B[(q + 1) | 0],
          x1 = B[(q + 2) | 0],
          y1 = B[(q + 3) | 0];
        let a = A[p];
        let b = A[(p + 1) | 0];
        re00 += a * x0 - b * y0;
        im00 += a * y0 + b * x0;
        re01 += a * x1 - b * y1;
        im01 += a * y1 + b * x1;
        a = A[(p + width) | 0];
        b = A[(p + width + 1) | 0];
        re10 += a * x0 - b * y0;
        im10 += a * y0 + b * x0;
        re11 += a * x1 - b * y1;
        im11 += a * y1 + b * x1;
      }
      C[top] += re00;
      C[top + 1] += im00;
      C[top + 2] += re01;
      C[top + 3] += im01;
      C[bottom] += re10;
      C[bottom + 1] += im10;
      C[bottom + 2] += re11;
      C[bottom + 3] += im11;
    }
  }
}
