import type { FormPoint } from "./form-point";

/** A basis function at a quadrature point. On an interior facet it lives in one of the two cells. */
export interface BasisFunction {
  /** The value of a scalar function. */
  readonly value: number;
  /** Its gradient, with one entry for each coordinate of space. */
  readonly grad: Float64Array;
  /** In a space of splines or a plate's, the second derivatives by rows. */
  readonly hessian: Float64Array;
  /** In a space of vectors or matrices, the components by rows, in place of `value`. */
  readonly vector: Float64Array;
  /** In a space of fluxes, the divergence. */
  readonly div: number;
  /** The cell of a facet that it lives in: `at.value(a, u.side)` reads a coefficient there. Elsewhere 0. */
  readonly side: 0 | 1;
  /** `at.normal`, but tangent to its own cell. The two differ where a surface bends along the facet. */
  readonly normal: Float64Array;
  /** Its factor in a jump: 1 in a facet's first cell and on the boundary, -1 in the second cell. */
  readonly sign: number;
  /** Its factor in a mean: 1 on the boundary and 1/2 inside, or where curved cells do not meet, its side's part of both lengths. */
  readonly share: number;
}

/** The integrand of a(u, v), such as `(u, v) => dot(u.grad, v.grad)`. It must be linear in `u` and in `v`. */
export type BilinearForm = (u: BasisFunction, v: BasisFunction, at: FormPoint) => number;

/** The integrand of l(v), such as `(v, at) => at.value("x*y") * v.value`. It must be linear in `v`. */
export type LinearForm = (v: BasisFunction, at: FormPoint) => number;

function refuseLengths(what: string, a: ArrayLike<number>, b: ArrayLike<number>): never {
  throw new Error(`${what} with ${a.length} entries does not fit a vector of ${b.length}`);
}

/** The scalar product a · b. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) refuseLengths("a vector", a, b);
  if (a.length === 2) return a[0] * b[0] + a[1] * b[1];
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** (A a) · b, for a square matrix given by rows, as `at.vector` returns it. */
export function matrixDot(A: ArrayLike<number>, a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (A.length !== a.length * b.length) refuseLengths("a matrix", A, a);
  let sum = 0;
  for (let i = 0, p = 0; i < b.length; i++) for (let j = 0; j < a.length; j++) sum += A[p++] * a[j] * b[i];
  return sum;
}

/** The jump across a facet of `u`, or of a `quantity` made from it. On the boundary it is the trace. */
export function jump(u: BasisFunction, quantity: number = u.value): number {
  return u.sign * quantity;
}

/** The mean over a facet's two sides of `u`, or of a `quantity` made from it. On the boundary it is the trace. */
export function mean(u: BasisFunction, quantity: number = u.value): number {
  return u.share * quantity;
}
