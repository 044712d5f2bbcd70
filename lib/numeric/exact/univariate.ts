import { balanced, inverse, primes, reduce, residues } from "./modular";
import { gcd } from "./rational";

/** A polynomial in one variable: its whole coefficients from the constant up. The last is not zero, so 0 is `[]`. */
export type Univariate = readonly bigint[];

/** Removes the zeros at the end of a list. */
export function trim<T extends bigint | number>(coefficients: T[]): T[] {
  while (coefficients.length > 0 && !coefficients[coefficients.length - 1]) coefficients.pop();
  return coefficients;
}

export function leading<T>(coefficients: readonly T[]): T {
  return coefficients[coefficients.length - 1];
}

/** a + factor · b. */
export function add(a: Univariate, b: Univariate, factor: bigint = 1n): Univariate {
  const sum = [...a];
  for (let i = 0; i < b.length; i++) sum[i] = (sum[i] ?? 0n) + factor * b[i];
  return trim(sum);
}

export function scale(a: Univariate, factor: bigint): Univariate {
  return factor === 0n ? [] : a.map((c) => c * factor);
}

export function multiply(a: Univariate, b: Univariate): Univariate {
  if (a.length === 0 || b.length === 0) return [];
  const product: bigint[] = Array(a.length + b.length - 1).fill(0n);
  for (let i = 0; i < a.length; i++) {
    if (a[i] === 0n) continue;
    for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
  }
  return product;
}

export function power(a: Univariate, exponent: number): Univariate {
  return exponent === 0 ? [1n] : multiply(power(a, exponent - 1), a);
}

export function differentiate(a: Univariate): Univariate {
  return a.slice(1).map((c, i) => c * BigInt(i + 1));
}

/** a / b, where b is known to divide a over the integers. Only the leading coefficients of a are read. */
export function quotient(a: Univariate, b: Univariate): Univariate {
  const degree = b.length - 1;
  const q: bigint[] = Array(Math.max(a.length - degree, 0)).fill(0n);
  for (let i = q.length - 1; i >= 0; i--) {
    let rest = a[i + degree];
    for (let j = Math.min(degree, q.length - 1 - i); j > 0; j--) rest -= q[i + j] * b[degree - j];
    q[i] = rest / b[degree];
  }
  return q;
}

/** Whether b divides a over the integers. For a primitive b that is the same as over the rationals. */
export function divides(b: Univariate, a: Univariate): boolean {
  return add(a, multiply(quotient(a, b), b), -1n).length === 0;
}

/** The polynomial without the common factor of its coefficients. */
export function primitive(a: Univariate): Univariate {
  const content = gcd(a);
  return a.map((c) => c / content);
}

/** The monic greatest common divisor modulo p. The lists are used up. */
function gcdModulo(a: number[], b: number[], p: number): number[] {
  while (b.length > 0) {
    const pivot = inverse(leading(b), p);
    while (a.length >= b.length) {
      const [factor, shift] = [reduce(leading(a) * pivot, p), a.length - b.length];
      for (let j = 0; j < b.length; j++) a[shift + j] = reduce(a[shift + j] - factor * b[j], p);
      trim(a);
    }
    [a, b] = [b, a];
  }
  const pivot = inverse(leading(a), p);
  return a.map((c) => reduce(c * pivot, p));
}

/**
 * The primitive greatest common divisor. Its images modulo primes are joined by Chinese remainders until they settle
 * on a polynomial that divides both. No image has too low a degree, so that polynomial is the greatest.
 */
export function commonFactor(a: Univariate, b: Univariate): Univariate {
  if (a.length === 0 || b.length === 0) return primitive(add(a, b));
  const lead = gcd([leading(a), leading(b)]);
  const candidates = primes();
  let [joined, modulus]: [Univariate, bigint] = [[], 1n];
  for (;;) {
    const p = candidates.next().value;
    const [leadResidue, modulusResidue] = residues([lead, modulus], p);
    if (leadResidue === 0) continue;
    const image = gcdModulo(trim(residues(a, p)), trim(residues(b, p)), p).map((c) => reduce(c * leadResidue, p));
    if (image.length === 1) return [1n];
    if (joined.length === 0 || image.length < joined.length) {
      [joined, modulus] = [image.map((c) => balanced(BigInt(c), BigInt(p))), BigInt(p)];
    } else if (image.length === joined.length) {
      const pivot = inverse(modulusResidue, p);
      const steps = residues(joined, p).map((c, i) => reduce((image[i] - c) * pivot, p));
      joined = joined.map((c, i) => c + modulus * balanced(BigInt(steps[i]), BigInt(p)));
      modulus *= BigInt(p);
      if (steps.some((step) => step !== 0)) continue;
      const divisor = primitive(joined);
      if (divides(divisor, a) && divides(divisor, b)) return divisor;
    }
  }
}

/** The primitive polynomial that has each root of `a` once. */
export function squareFree(a: Univariate): Univariate {
  const reduced = primitive(a);
  return quotient(reduced, commonFactor(reduced, differentiate(reduced)));
}
