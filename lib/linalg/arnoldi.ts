import { Matrix } from "ml-matrix";
import type { LinearMap } from "../numeric/generate";
import { dot } from "./residual";

/** The Euclidean length of a vector. */
function lengthOf(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** Scales `x` to length 1 unless it is zero, and returns the length that it had. */
export function normalize(x: Float64Array): number {
  const length = lengthOf(x);
  if (length > 0) for (let i = 0; i < x.length; i++) x[i] /= length;
  return length;
}

/**
 * Arnoldi's process: the Hessenberg matrix V^T A V for the orthonormal basis V of the Krylov space of `start`. It has
 * `dimension` rows, or fewer if the space stops growing.
 */
export function arnoldi(A: LinearMap, start: Float64Array, dimension: number): Matrix {
  const basis = [start.slice()];
  normalize(basis[0]);
  const H = new Matrix(dimension + 1, dimension);
  for (let j = 0; ; j++) {
    const w = new Float64Array(start.length);
    A(basis[j], w);
    const before = lengthOf(w);
    // A second pass restores orthogonality where the first has cancelled most of w.
    for (let pass = 0; pass < 2 && (pass === 0 || lengthOf(w) < 0.1 * before); pass++) {
      basis.forEach((v, k) => {
        const share = dot(v, w);
        for (let i = 0; i < w.length; i++) w[i] -= share * v[i];
        H.set(k, j, H.get(k, j) + share);
      });
    }
    const after = normalize(w);
    if (j + 1 === dimension || !(after > 1e-10 * before)) return H.subMatrix(0, j, 0, j);
    H.set(j + 1, j, after);
    basis.push(w);
  }
}
