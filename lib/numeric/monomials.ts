import { choose, requireInteger } from "./checks";

/** The powers of each coordinate in a monomial. */
export type Exponents = readonly number[];

export function totalDegree(exponents: Exponents): number {
  return exponents.reduce((sum, power) => sum + power, 0);
}

/** The monomials of exactly this degree: x², xy, y². */
export function homogeneousMonomials(dim: number, degree: number): Exponents[] {
  if (dim === 1) return [[degree]];
  return Array.from({ length: degree + 1 }, (_, rest) =>
    homogeneousMonomials(dim - 1, rest).map((tail) => [degree - rest, ...tail]),
  ).flat();
}

/** The monomials up to a total degree: 1, x, y, x², xy, y², ... */
export function monomials(dim: number, degree: number): Exponents[] {
  requireInteger("the degree of a polynomial", degree, 0);
  return Array.from({ length: degree + 1 }, (_, d) => homogeneousMonomials(dim, d)).flat();
}

/** `complete` is P_k, `tensor` is Q_k, and `serendipity` is P_k with the products of x^k and the other coordinates. */
export type PolynomialSpace = "complete" | "serendipity" | "tensor";

const SPACES: Record<PolynomialSpace, (powers: Exponents) => number> = {
  complete: totalDegree,
  serendipity: (powers) => Math.max(...powers, totalDegree(powers.filter((power) => power > 1))),
  tensor: (powers) => Math.max(...powers),
};

/** The monomials of one of these spaces, by total degree. */
export function polynomialSpace(space: PolynomialSpace, dim: number, degree: number): Exponents[] {
  const degreeOf = choose("fitted space", space, SPACES);
  requireInteger("the degree of a polynomial", degree, 0);
  return monomials(dim, dim * degree).filter((powers) => degreeOf(powers) <= degree);
}

/** Evaluates monomials, each as an earlier one times a coordinate. The list starts with 1 and holds every divisor. */
export class MonomialBasis {
  readonly size: number;
  readonly dim: number;
  /** Monomial j is monomial `parent[j]` times coordinate `axis[j]`. */
  readonly parent: Int32Array;
  readonly axis: Int32Array;
  /** The derivative of monomial j by coordinate a is `powers[p]` times monomial `lowered[p]`, with p = dim · j + a. */
  readonly powers: Int32Array;
  readonly lowered: Int32Array;
  /** Whether these are all monomials up to some degree, so that their span is the same in any affine coordinates. */
  readonly complete: boolean;

  constructor(readonly exponents: readonly Exponents[]) {
    this.size = exponents.length;
    this.dim = exponents[0].length;
    const index = new Map(exponents.map((powers, j) => [`${powers}`, j]));
    const divided = (powers: Exponents, axis: number): number =>
      index.get(`${powers.map((power, a) => power - +(a === axis))}`) ?? 0;
    this.powers = Int32Array.from(exponents.flat());
    this.lowered = Int32Array.from(exponents.flatMap((powers) => powers.map((_, axis) => divided(powers, axis))));
    this.axis = Int32Array.from(exponents, (powers) =>
      Math.max(
        0,
        powers.findIndex((power) => power > 0),
      ),
    );
    this.parent = this.axis.map((axis, j) => this.lowered[this.dim * j + axis]);
    this.complete = this.size === monomials(this.dim, totalDegree(exponents[this.size - 1])).length;
  }
}
