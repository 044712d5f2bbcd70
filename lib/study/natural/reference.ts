import { Polynomial } from "../../numeric/exact/polynomial";
import { gcd, lcm } from "../../numeric/exact/rational";
import { monomials } from "../../numeric/monomials";

/** The polynomials of degree n + 1 on the triangle (0, 0), (1, 0), (0, 1), and their exact integrals. */
export interface ExactElement {
  /** The Lagrange nodes of degree n, as barycentric coordinates times n. */
  readonly nodes: readonly (readonly number[])[];
  /** The Lagrange basis, then s^(n+1-k) t^k minus its interpolant for k = 0, ..., n + 1. */
  readonly basis: readonly Polynomial[];
  /** ∫ u_s v_s, ∫ (u_s v_t + u_t v_s) and ∫ u_t v_t, times one number. Row v is a Lagrange function, column u any. */
  readonly stiffness: readonly bigint[][][];
}

/** The product of (n λ - m) / divisor(m) over m < count, which vanishes on the first `count` lines of nodes. */
function lineProduct(lambda: bigint[], n: number, count: number, divisor: (m: number) => number): Polynomial {
  const [constant, a, b] = lambda.map((c) => BigInt(n) * c);
  let product = new Polynomial([[1n]]);
  for (let m = 0; m < count; m++)
    product = product.times(Polynomial.linear(constant - BigInt(m), a, b, BigInt(divisor(m))));
  return product;
}

function factorial(n: number): bigint {
  return n === 0 ? 1n : BigInt(n) * factorial(n - 1);
}

function dot(a: readonly bigint[], b: readonly bigint[]): bigint {
  return a.reduce((sum, entry, k) => (entry === 0n ? sum : sum + entry * b[k]), 0n);
}

/** (degree + 2)! times ∫ s^i t^j = i! j! / (i + j + 2)!, as `[j][i]`. These are whole for i + j ≤ degree. */
function moments(degree: number): bigint[][] {
  return Array.from({ length: degree + 1 }, (_, j) =>
    Array.from(
      { length: degree + 1 - j },
      (_, i) => (factorial(degree + 2) * factorial(i) * factorial(j)) / factorial(i + j + 2),
    ),
  );
}

/** The integral over the triangle, as a constant polynomial. */
export function integral({ rows, degree, denominator }: Polynomial): Polynomial {
  const table = moments(degree);
  return new Polynomial(
    [[rows.reduce((sum, row, j) => sum + dot(row, table[j]), 0n)]],
    denominator * factorial(degree + 2),
  );
}

function stiffnessOf(basis: Polynomial[], nodeCount: number, n: number): bigint[][][] {
  const powers = monomials(2, n);
  const common = lcm(basis.map(({ denominator }) => denominator));
  const [ds, dt] = (["x", "y"] as const).map((axis) =>
    basis.map((u) => u.times(common).derivative(axis)).map(({ rows }) => powers.map(([i, j]) => rows[j]?.[i] ?? 0n)),
  );
  const table = moments(2 * n);
  const mass = powers.map(([i, j]) => powers.map(([k, l]) => table[j + l][i + k]));
  const [vs, vt] = [ds, dt].map((part) => part.slice(0, nodeCount).map((v) => mass.map((row) => dot(v, row))));
  const matrices = [
    vs.map((v) => ds.map((u) => dot(u, v))),
    vs.map((v, row) => dt.map((u, column) => dot(u, v) + dot(ds[column], vt[row]))),
    vt.map((v) => dt.map((u) => dot(u, v))),
  ];
  const content = gcd(matrices.flat(2));
  return matrices.map((matrix) => matrix.map((row) => row.map((entry) => entry / content)));
}

const elements = new Map<number, ExactElement>();

export function exactElement(n: number): ExactElement {
  const known = elements.get(n);
  if (known) return known;
  const lambdas = [
    [1n, -1n, -1n],
    [0n, 1n, 0n],
    [0n, 0n, 1n],
  ];
  const product = (counts: readonly number[], divisor: (m: number) => number): Polynomial =>
    counts.map((count, k) => lineProduct(lambdas[k], n, count, divisor)).reduce((a, b) => a.times(b));
  const nodes = monomials(2, n).map(([i, j]) => [n - i - j, i, j]);
  const basis = [
    ...nodes.map((node) => product(node, (m) => m + 1)),
    // Each has its monomial as the leading term and vanishes at every node, so it is the error of interpolation.
    ...Array.from({ length: n + 2 }, (_, k) => product([0, n + 1 - k, k], () => n)),
  ];
  const element = { nodes, basis, stiffness: stiffnessOf(basis, nodes.length, n) };
  elements.set(n, element);
  return element;
}
