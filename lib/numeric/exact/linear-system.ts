import { reportProgress } from "../progress";
import { balanced, inverse, primes, reduce, residues } from "./modular";
import { abs, modulo, roughBits } from "./rational";

/** A row of a sparse matrix of whole numbers: its entries by column. */
type IntegerRow = ReadonlyMap<number, bigint>;

/** A vector of fractions over one denominator. */
interface RationalVector {
  numerators: bigint[];
  denominator: bigint;
}

/** A regular matrix has a zero pivot modulo about one prime in 2^26 / size, so this many failures mean a true one. */
const MOST_PRIMES = 8;

/** L and U modulo p in one array, with the inverse pivots on its diagonal; nothing if a pivot is zero. */
function factorise(rows: readonly IntegerRow[], p: number): Float64Array[] | undefined {
  const size = rows.length;
  const factors: Float64Array[] = [];
  for (const [i, entries] of rows.entries()) {
    const row = new Float64Array(size);
    const values = residues([...entries.values()], p);
    for (const [k, column] of [...entries.keys()].entries()) row[column] = values[k];
    for (let k = 0; k < i; k++) {
      if (row[k] === 0) continue;
      const above = factors[k];
      const factor = reduce(row[k] * above[k], p);
      row[k] = factor;
      for (let j = k + 1; j < size; j++) if (above[j] !== 0) row[j] = reduce(row[j] - factor * above[j], p);
    }
    if (row[i] === 0) return undefined;
    row[i] = inverse(row[i], p);
    factors.push(row);
  }
  return factors;
}

/** Overwrites the right-hand side `x` with the solution modulo p. */
function substitute(factors: Float64Array[], x: number[], p: number): number[] {
  const eliminated = (i: number, from: number, to: number): number => {
    const row = factors[i];
    let sum = x[i];
    for (let j = from; j < to; j++) if (row[j] !== 0) sum = reduce(sum - row[j] * x[j], p);
    return sum;
  };
  for (let i = 0; i < x.length; i++) x[i] = eliminated(i, 0, i);
  for (let i = x.length - 1; i >= 0; i--) x[i] = reduce(eliminated(i, i + 1, x.length) * factors[i][i], p);
  return x;
}

function rowTimes(row: IntegerRow, x: readonly bigint[]): bigint {
  let sum = 0n;
  for (const [column, entry] of row) sum += entry * x[column];
  return sum;
}

/** Fractions with these residues whose parts are all below about the root of the modulus, if there are any. */
function reconstruct(x: readonly bigint[], modulus: bigint): RationalVector | undefined {
  const bound = 1n << BigInt(roughBits(modulus) / 2 - 3);
  let denominator = 1n;
  for (const entry of x) {
    let [r0, r1, t0, t1] = [modulus, modulo(entry * denominator, modulus), 0n, 1n];
    while (r1 > bound) {
      const q = r0 / r1;
      [r0, r1, t0, t1] = [r1, r0 - q * r1, t1, t0 - q * t1];
    }
    denominator *= abs(t1);
    if (denominator > bound) return undefined;
  }
  return { numerators: x.map((entry) => balanced(entry * denominator, modulus)), denominator };
}

/** Dixon's lifting: the digits of x in base p, one at a time, until they are those of fractions that solve A x = b. */
function lift(rows: readonly IntegerRow[], factors: Float64Array[], p: number, b: readonly bigint[]): RationalVector {
  const base = BigInt(p);
  let [x, residual, modulus] = [b.map(() => 0n), b, 1n];
  for (let step = 1, nextTry = 2; ; step++) {
    const digits = substitute(factors, residues(residual, p), p).map(BigInt);
    x = x.map((entry, i) => entry + modulus * digits[i]);
    residual = residual.map((entry, i) => (entry - rowTimes(rows[i], digits)) / base);
    modulus *= base;
    if (step < nextTry) continue;
    nextTry = Math.ceil(1.25 * step);
    const found = reconstruct(x, modulus);
    if (found && rows.every((row, i) => rowTimes(row, found.numerators) === found.denominator * b[i])) return found;
  }
}

/**
 * The exact solution of A x = b for each right-hand side, checked by substitution. Rows are not exchanged, so the
 * leading minors must not vanish, as in a positive definite matrix.
 */
export function solveExactly(rows: readonly IntegerRow[], sides: readonly (readonly bigint[])[]): RationalVector[] {
  const candidates = primes();
  for (let tries = 0; tries < MOST_PRIMES; tries++) {
    const p = candidates.next().value;
    const factors = factorise(rows, p);
    if (!factors) continue;
    return sides.map((b, k) => {
      const x = lift(rows, factors, p, b);
      reportProgress("solving exactly", (k + 1) / sides.length);
      return x;
    });
  }
  throw new Error("exact elimination met a zero pivot; the matrix must be positive definite");
}
