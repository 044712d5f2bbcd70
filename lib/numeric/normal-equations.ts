import { generate } from "./generate";
import { type Exponents, type MonomialBasis, totalDegree } from "./monomials";

/**
 * Normal equations square the condition number, so they are used only while at least this share of each column's
 * square lies outside the span of the earlier ones.
 */
const LEAST_PIVOT = 2e-3;

/** Beyond this many monomials the pivots are rarely that large, and the code grows long. */
export const MOST_MONOMIALS = 10;

/** Least squares by the normal equations, as straight-line code for one basis. Points have three coordinates each. */
export interface NormalEquations {
  /** Factors AᵀA = L D Lᵀ into `factors`, and says whether it is well enough conditioned. */
  factor(points: Float64Array, count: number, factors: Float64Array): boolean;
  /** Replaces the values at the points by the coefficients of the polynomial that fits them. */
  solve(points: Float64Array, count: number, factors: Float64Array, values: Float64Array): void;
}

const nameOf = (powers: Exponents): string => powers.join("_");

/** A loop over the points that adds each monomial, times `weight`, to its own sum. */
function sums(monomials: readonly Exponents[], weight: string): string {
  const ordered = [...new Map(monomials.map((m) => [nameOf(m), m])).values()].sort(
    (a, b) => totalDegree(a) - totalDegree(b),
  );
  const products = ordered.map((powers) => {
    const axis = powers.findIndex((power) => power > 0);
    const value = axis < 0 ? weight : `m${nameOf(powers.map((p, a) => p - +(a === axis)))} * x${axis}`;
    return `const m${nameOf(powers)} = ${value}; sum${nameOf(powers)} += m${nameOf(powers)};`;
  });
  return `let ${ordered.map((powers) => `sum${nameOf(powers)} = 0`).join(", ")};
    for (let s = 0; s < count; s++) {
      const ${ordered[0].map((_, a) => `x${a} = points[3 * s + ${a}]`).join(", ")};
      ${products.join("\n")}
    }`;
}

/** @param first The monomials before this one are left out of the fit, and their coefficients are not written. */
export function normalEquations({ exponents, size }: MonomialBasis, first: number): NormalEquations {
  const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);
  const less = (ks: number[], term: (k: number) => string): string => ks.map((k) => ` - ${term(k)}`).join("");
  const product = (i: number, j: number): Exponents => exponents[i].map((power, a) => power + exponents[j][a]);
  const stored = (i: number, j: number): string => `factors[${size * i + j}]`;

  // Row by row: u is L D, l is L, and the diagonal is stored as 1 / D.
  const elimination = range(first, size).flatMap((i) =>
    range(first, i + 1).map((j) => {
      const moment = `sum${nameOf(product(i, j))}`;
      const entry = `const u${i}_${j} = ${moment}${less(range(first, j), (k) => `u${i}_${k} * l${j}_${k}`)};`;
      if (j < i) return `${entry} const l${i}_${j} = ${stored(i, j)} = u${i}_${j} * r${j};`;
      return `${entry} if (!(u${i}_${i} > ${LEAST_PIVOT} * (${moment} + 1e-6))) return false; const r${i} = ${stored(i, i)} = 1 / u${i}_${i};`;
    }),
  );
  const forward = range(first, size).map(
    (i) => `const y${i} = sum${nameOf(exponents[i])}${less(range(first, i), (k) => `${stored(i, k)} * y${k}`)};`,
  );
  const backward = range(first, size).map(
    (i) =>
      `const c${i} = values[${i}] = y${i} * ${stored(i, i)}${less(range(i + 1, size), (k) => `${stored(k, i)} * c${k}`)};`,
  );
  return generate(`{
    factor(points, count, factors) {
      ${sums(
        range(0, size).flatMap((i) => range(0, i + 1).map((j) => product(i, j))),
        "1",
      )}
      ${elimination.join("\n")}
      return true;
    },
    solve(points, count, factors, values) {
      ${sums(exponents, "values[s]")}
      ${[...forward, ...backward.reverse()].join("\n")}
    },
  }`);
}
