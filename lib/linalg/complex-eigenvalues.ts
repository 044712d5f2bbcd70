import type { Complex } from "../numeric/complex";
import { balance, rowNorm } from "./complex-matrix";

const MOST_SWEEPS = 300;

/** Replaces A by G A G*, where the rotation G of rows k and k + 1 takes the column (a, b) to (r, 0). */
function rotate(A: Float64Array, n: number, k: number, a: Complex, b: Complex): void {
  const r = Math.hypot(a.re, a.im, b.re, b.im);
  if (r === 0) return;
  const [cRe, sRe] = [a.re / r, b.re / r];
  // The pair (x, y) becomes (c* x + s* y, c y - s x) along the two rows, and its conjugate rule runs down the columns.
  for (const sign of [1, -1]) {
    const [cIm, sIm] = [(sign * a.im) / r, (sign * b.im) / r];
    const [across, along] = sign > 0 ? [2 * n, 2] : [2, 2 * n];
    for (let j = 0, p = across * k, q = p + across; j < n; j++, p += along, q += along) {
      const xRe = A[p],
        xIm = A[p + 1],
        yRe = A[q],
        yIm = A[q + 1];
      A[p] = cRe * xRe + cIm * xIm + sRe * yRe + sIm * yIm;
      A[p + 1] = cRe * xIm - cIm * xRe + sRe * yIm - sIm * yRe;
      A[q] = cRe * yRe - cIm * yIm - sRe * xRe + sIm * xIm;
      A[q + 1] = cRe * yIm + cIm * yRe - sRe * xIm - sIm * xRe;
    }
  }
}

/** The eigenvalue of [[a, b], [c, d]] that is nearer to d: d + e -+ sqrt(e^2 + b c), with e = (a - d) / 2. */
function wilkinsonShift(a: Complex, b: Complex, c: Complex, d: Complex): Complex {
  const e = { re: (a.re - d.re) / 2, im: (a.im - d.im) / 2 };
  const re = e.re ** 2 - e.im ** 2 + b.re * c.re - b.im * c.im;
  const im = 2 * e.re * e.im + b.re * c.im + b.im * c.re;
  const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  const root = { re: size * Math.cos(angle), im: size * Math.sin(angle) };
  const sign = e.re * root.re + e.im * root.im > 0 ? -1 : 1;
  return { re: d.re + e.re + sign * root.re, im: d.im + e.im + sign * root.im };
}

/**
 * The eigenvalues of a small complex matrix, which is destroyed, by the shifted QR algorithm. ml-matrix has only the
 * real algorithm, which can iterate for ever on the nearly defective matrices of waves.
 */
export function complexEigenvalues(A: Float64Array, n: number): Complex[] {
  balance(A, n, new Float64Array(n));
  const negligible = Number.EPSILON * rowNorm(A, n);
  const at = (i: number, j: number): Complex => ({ re: A[2 * (n * i + j)], im: A[2 * (n * i + j) + 1] });
  const below = (i: number): number => Math.hypot(A[2 * (n * i + i - 1)], A[2 * (n * i + i - 1) + 1]);
  const clear = (i: number, j: number): void => void A.fill(0, 2 * (n * i + j), 2 * (n * i + j + 1));
  const eliminate = (i: number, j: number): void => {
    rotate(A, n, i - 1, at(i - 1, j), at(i, j));
    clear(i, j);
  };
  for (let j = 0; j < n - 2; j++) for (let i = n - 1; i > j + 1; i--) eliminate(i, j);

  for (let last = n - 1, sweeps = 0; last > 0; ) {
    let first = last;
    while (first > 0 && !(below(first) <= negligible)) first--;
    if (first > 0) clear(first, first - 1);
    if (first === last) {
      last--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > MOST_SWEEPS)
      throw new Error(`the eigenvalues of a ${n} by ${n} matrix did not converge; rescale it`);
    const shift = wilkinsonShift(at(last - 1, last - 1), at(last - 1, last), at(last, last - 1), at(last, last));
    // An odd shift now and then breaks the symmetry that can stall the iteration.
    if (sweeps % 10 === 0) shift.re += 0.75 * below(last);
    const corner = at(first, first);
    rotate(A, n, first, { re: corner.re - shift.re, im: corner.im - shift.im }, at(first + 1, first));
    for (let i = first + 2; i <= last; i++) eliminate(i, i - 2);
  }
  return Array.from({ length: n }, (_, i) => at(i, i));
}
