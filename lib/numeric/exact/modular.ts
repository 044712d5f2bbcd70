// Arithmetic modulo primes below 2^26, where a product of two residues is exact in a double.
import { modulo } from "./rational";

/** Those primes, from the largest down. */
export function* primes(): Generator<number, never> {
  for (let candidate = 2 ** 26 - 1; ; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) yield candidate;
  }
}

/** The residue from 0 to p - 1 of a whole number of at most p² in size. It is faster than `%` on doubles. */
export function reduce(a: number, p: number): number {
  return a - Math.floor(a / p) * p;
}

export function residues(numbers: readonly bigint[], p: number): number[] {
  const modulus = BigInt(p);
  return numbers.map((number) => Number(modulo(number, modulus)));
}

/** The inverse of a residue that is not zero, by Euclid's algorithm. */
export function inverse(a: number, p: number): number {
  let [r0, r1, t0, t1] = [p, a, 0, 1];
  while (r1 !== 0) {
    const q = Math.floor(r0 / r1);
    [r0, r1, t0, t1] = [r1, r0 - q * r1, t1, t0 - q * t1];
  }
  return reduce(t0, p);
}

/** The number of least size that is congruent to `a`. */
export function balanced(a: bigint, modulus: bigint): bigint {
  const rest = modulo(a, modulus);
  return 2n * rest > modulus ? rest - modulus : rest;
}
