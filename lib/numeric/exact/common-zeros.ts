import { AlgebraicPoint, along, type Graph } from "./algebraic-point";
import { Polynomial } from "./polynomial";
import { unitRoots } from "./real-roots";
import { type Bivariate, subresultants } from "./subresultants";
import {
  add,
  commonFactor,
  divides,
  leading,
  multiply,
  quotient,
  scale,
  squareFree,
  type Univariate,
} from "./univariate";

/** An exact point of the triangle with the vertices (0, 0), (1, 0) and (0, 1). */
export interface TrianglePoint {
  /** Whether all of some polynomials vanish there, exactly. */
  solves(system: readonly Polynomial[]): boolean;
  /** The value of a polynomial there, rounded once. */
  evaluate(h: Polynomial): number;
}

/** The points of a graph above the roots of a square-free polynomial. */
interface Branch extends Graph {
  readonly roots: Univariate;
}

/** Whether Σ c_i y^i is c_k (y - b)^k at all of `roots`: then k (k - i) c_i c_k = (i + 1) c_{i+1} c_{k-1} for each i. */
function hasOneRoot(c: Bivariate, roots: Univariate): boolean {
  const k = c.length - 1;
  return c.slice(0, k - 1).every((_, i) => {
    const left = scale(multiply(c[i], c[k]), BigInt(k * (k - i)));
    return divides(roots, add(left, multiply(c[i + 1], c[k - 1]), -BigInt(i + 1)));
  });
}

/**
 * All complex common zeros of f and g. Above a root of the resultant their common factor is a subresultant, and its
 * one root is y. Gives nothing if the direction of y is unlucky: if two zeros share an x, or a degree in y can drop.
 */
function branchesOf(f: Polynomial, g: Polynomial): Branch[] | undefined {
  if ([f, g].some(({ rows, degree }) => rows.length - 1 < degree)) return undefined;
  const [resultant, ...chain] = subresultants(f.rows, g.rows);
  if (resultant.length > 1) {
    throw new Error(
      `the polynomials share a factor of degree ${resultant.length - 1}, so their common zeros form a curve`,
    );
  }
  const branches: Branch[] = [];
  let rest = squareFree(resultant[0]);
  for (const c of chain) {
    const k = c.length - 1;
    const higher = commonFactor(rest, leading(c));
    const roots = quotient(rest, higher);
    rest = higher;
    if (roots.length === 1) continue;
    if (!hasOneRoot(c, roots)) return undefined;
    branches.push({ roots, numerator: c[k - 1], denominator: scale(c[k], -BigInt(k)) });
  }
  return branches;
}

/** The same zeros, with those on each line in a branch of their own, where y has a far shorter formula. */
function splitByLines(branches: Branch[], lines: Polynomial[], f: Polynomial, g: Polynomial): Branch[] {
  return lines.reduce((parts, { rows }) => {
    const line = { numerator: rows[0], denominator: scale(rows[1], -1n) };
    const onLine = commonFactor(along(f, line), along(g, line));
    return parts.flatMap((branch) => {
      const roots = commonFactor(branch.roots, onLine);
      const rest = { ...branch, roots: quotient(branch.roots, roots) };
      return [{ ...line, roots }, rest].filter((part) => part.roots.length > 1);
    });
  }, branches);
}

/** The polynomial with the same zeros whose coefficients are whole and have no common factor. */
function withoutContent({ rows }: Polynomial): Polynomial {
  return new Polynomial(new Polynomial(rows, rows.flat().find(Boolean)).rows);
}

/**
 * The real common zeros of f and g in the closed triangle (0, 0), (1, 0), (0, 1), each once, whatever its multiplicity.
 * No decision rests on a tolerance. Throws if f and g have a common curve.
 */
export function commonZeros(f: Polynomial, g: Polynomial): TrianglePoint[] {
  if (f.degree < 0 || g.degree < 0) throw new Error("one polynomial is zero, so the common zeros form a curve");
  const sides = [Polynomial.linear(0n, 1n, 0n), Polynomial.linear(0n, 0n, 1n), Polynomial.linear(1n, -1n, -1n)];
  // The shear moves the vertex (0, 1) to (1/k, 1). Only finitely many k are unlucky; 2 would be, by symmetry.
  for (let k = 3n; ; k++) {
    const sheared = (h: Polynomial): Polynomial => h.substitute(Polynomial.linear(0n, k, -1n, k), sides[1]);
    const [first, second] = [f, g].map(sheared).map(withoutContent);
    const branches = branchesOf(first, second);
    if (!branches) continue;
    const lines = sides.map(sheared);
    return splitByLines(branches, lines, first, second)
      .flatMap((branch) => unitRoots(branch.roots).map((x) => new AlgebraicPoint(x, branch)))
      .filter((point) => lines.every((line) => point.sign(line) >= 0))
      .map((point) => ({
        solves: (system) => point.solves(system.map(sheared)),
        evaluate: (h) => point.evaluate(sheared(h)),
      }));
  }
}
