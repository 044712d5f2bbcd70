import { abs, signOf } from "./rational";
import { commonFactor, primitive, quotient, type Univariate } from "./univariate";

/** 2^bits · p(m / 2^bits) for a point of [0, 1], wrong by less than the length of p. */
export function fixedPointValue(p: Univariate, m: bigint, bits: bigint): bigint {
  let value = 0n;
  for (let i = p.length - 1; i >= 0; i--) value = ((value * m) >> bits) + (p[i] << bits);
  return value;
}

/** The same with the true sign, and 0 only at a root. */
function signedValue(p: Univariate, m: bigint, bits: bigint): bigint {
  const value = fixedPointValue(p, m, bits);
  if (abs(value) > p.length) return value;
  return BigInt(signOf(p.reduceRight((sum, c, i) => sum * m + (c << (bits * BigInt(p.length - 1 - i))), 0n)));
}

/** A real algebraic number of [0, 1], which can be found to any number of bits. */
export class RealRoot {
  /** The bits that the next step of refinement tries to gain. */
  private stride: bigint = 2n;

  /**
   * The only root of `polynomial` between low / 2^bits and (low + 1) / 2^bits, where it changes sign; or, if `exact`,
   * the first of these.
   */
  constructor(
    private readonly polynomial: Univariate,
    private low: bigint,
    private bits: bigint,
    private exact: boolean,
  ) {}

  /** Quadratic interval refinement: the secant picks one of 2^stride parts, and the signs at its ends confirm it. */
  private refine(most: bigint): void {
    const stride = this.stride < most ? this.stride : most;
    const [first, bits] = [this.low << stride, this.bits + stride];
    const valueAt = (m: bigint): bigint => signedValue(this.polynomial, m, bits);
    const [left, right] = [valueAt(first), valueAt(first + (1n << stride))];
    const guess = first + (stride === 1n ? 1n : ((left << (stride + 1n)) / (left - right) + 1n) / 2n);
    const sign = signOf(valueAt(guess));
    const neighbour = sign === signOf(left) ? guess + 1n : guess - 1n;
    const other = signOf(valueAt(neighbour));
    if (sign === 0 || other === 0) [this.low, this.bits, this.exact] = [sign === 0 ? guess : neighbour, bits, true];
    else if (sign === other) this.stride = stride / 2n;
    else [this.low, this.bits, this.stride] = [guess < neighbour ? guess : neighbour, bits, 2n * stride];
  }

  /** The whole part of 2^bits times the root. */
  floor(bits: bigint): bigint {
    while (!this.exact && this.bits < bits) this.refine(bits - this.bits);
    return this.low << (bits - this.bits);
  }

  /** Whether `other` vanishes here, exactly. */
  isRootOf(other: Univariate): boolean {
    if (this.exact) return signedValue(other, this.low, this.bits) === 0n;
    const shared = commonFactor(this.polynomial, other);
    return signedValue(shared, this.low, this.bits) * signedValue(shared, this.low + 1n, this.bits) < 0n;
  }
}

/** p(x + 1). */
function shifted(p: Univariate): bigint[] {
  const q = [...p];
  for (let i = 0; i < q.length - 1; i++) for (let j = q.length - 2; j >= i; j--) q[j] += q[j + 1];
  return q;
}

function signChanges(coefficients: readonly bigint[]): number {
  const signs = coefficients.map(signOf).filter((sign) => sign !== 0);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

/** Bernstein coefficients on [0, 1], times a positive number. Those of (1 + x)^n p(1 / (1 + x)) have binomials too. */
function bernstein(p: Univariate): bigint[] {
  const factorials = [1n];
  for (let i = 1; i < p.length; i++) factorials.push(factorials[i - 1] * BigInt(i));
  const weights = primitive(factorials.map((factorial, i) => factorial * factorials[p.length - 1 - i]));
  return shifted([...p].reverse())
    .reverse()
    .map((c, i) => c * weights[i]);
}

/** De Casteljau's algorithm without its divisions: the Bernstein coefficients on the two halves, times 2^n. */
function halves(coefficients: readonly bigint[]): bigint[][] {
  const n = coefficients.length - 1;
  const [left, right] = [[] as bigint[], [...coefficients]];
  for (let level = 0; level <= n; level++) {
    left.push(right[0] << BigInt(n - level));
    for (let i = 0; i < n - level; i++) right[i] += right[i + 1];
  }
  return [left, right.map((c, i) => c << BigInt(i))];
}

/** The roots in the closed interval [0, 1] of a square-free polynomial, in order, by Descartes' rule and bisection. */
export function unitRoots(p: Univariate): RealRoot[] {
  const found: [low: bigint, bits: bigint, exact: boolean][] = [];
  const search = (coefficients: bigint[], low: bigint, bits: bigint): void => {
    const changes = signChanges(coefficients);
    if (changes === 1) found.push([low, bits, false]);
    if (changes <= 1) return;
    const [left, right] = halves(coefficients);
    search(left, 2n * low, bits + 1n);
    if (right[0] === 0n) found.push([2n * low + 1n, bits + 1n, true]);
    search(right, 2n * low + 1n, bits + 1n);
  };
  const whole = bernstein(p);
  if (whole[0] === 0n) found.push([0n, 0n, true]);
  search(whole, 0n, 0n);
  if (whole[p.length - 1] === 0n) found.push([1n, 0n, true]);
  // An exact root may be the end of another's interval, so it is divided out.
  const rest = found.reduce((q, [low, bits, exact]) => (exact ? quotient(q, [-low, 1n << bits]) : q), p);
  return found.map((place) => new RealRoot(rest, ...place));
}
