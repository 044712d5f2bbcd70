import type { Polynomial } from "./polynomial";
import { abs, signOf, toDouble } from "./rational";
import { fixedPointValue, type RealRoot } from "./real-roots";
import { add, multiply, type Univariate } from "./univariate";

/** The curve y = numerator(x) / denominator(x). */
export interface Graph {
  readonly numerator: Univariate;
  readonly denominator: Univariate;
}

/** The numerator of h along a graph, which is a polynomial in x. */
export function along(h: Polynomial, { numerator, denominator }: Graph): Univariate {
  let [sum, weight]: Univariate[] = [[], [1n]];
  for (let j = h.rows.length - 1; j >= 0; j--) {
    sum = add(multiply(sum, numerator), multiply(h.rows[j], weight));
    if (j > 0) weight = multiply(weight, denominator);
  }
  return sum;
}

/** The precision at which a value is first tried. It sets the cost, and no decision depends on it. */
const FIRST_BITS = 96n;

/** The point of a graph above a real algebraic number, where its denominator does not vanish. */
export class AlgebraicPoint {
  private readonly known: Map<bigint, bigint[]> = new Map();

  constructor(
    private readonly x: RealRoot,
    private readonly graph: Graph,
  ) {}

  /** 2^bits times x and y, each wrong by at most 2. */
  private coordinates(bits: bigint): bigint[] {
    for (let working = 2n * bits; !this.known.has(bits); working *= 2n) {
      const m = this.x.floor(working);
      // On [0, 1] a polynomial's slope is at most Σ i |c_i|.
      const [[top, topError], [bottom, bottomError]] = [this.graph.numerator, this.graph.denominator].map((p) => [
        fixedPointValue(p, m, working),
        p.reduce((sum, c, i) => sum + BigInt(i) * abs(c), BigInt(p.length)),
      ]);
      const spread = topError * abs(bottom) + bottomError * abs(top);
      if (spread << bits >= abs(bottom) * (abs(bottom) - bottomError)) continue;
      this.known.set(bits, [m >> (working - bits), (top << bits) / bottom]);
    }
    return this.known.get(bits) as bigint[];
  }

  /** 2^bits times the numerator of h, and a bound on its error. Unless h is linear, y too must lie in [0, 1]. */
  private enclose({ rows }: Polynomial, bits: bigint): [value: bigint, error: bigint] {
    const [x, y] = this.coordinates(bits);
    let [value, error] = [0n, 0n];
    for (let j = rows.length - 1; j >= 0; j--) {
      value = ((value * y) >> bits) + fixedPointValue(rows[j], x, bits);
      // Twice what rounding and the slope give, since the approximate y may lie just outside [0, 1].
      error += 2n * rows[j].reduce((sum, c, i) => sum + 2n * BigInt(i + j) * abs(c) + 1n, 1n);
    }
    return [value, error];
  }

  /** h with a relative error below 2^-margin, as a fraction. What may be zero is tested for that exactly. */
  private value(h: Polynomial, margin: bigint): [numerator: bigint, denominator: bigint] {
    for (let bits = FIRST_BITS; ; bits *= 2n) {
      const [value, error] = this.enclose(h, bits);
      if (abs(value) > error << margin) return [value, h.denominator << bits];
      if (bits === FIRST_BITS && abs(value) <= error && this.x.isRootOf(along(h, this.graph))) return [0n, 1n];
    }
  }

  /** Whether all of `system` vanish, exactly. The exact test is costly, so each is first tried for being far from 0. */
  solves(system: readonly Polynomial[]): boolean {
    const enclosures = system.map((h) => this.enclose(h, FIRST_BITS));
    return enclosures.every(([value, error]) => abs(value) <= error) && system.every((h) => this.sign(h) === 0);
  }

  /** The exact sign of h: -1, 0 or 1. */
  sign(h: Polynomial): number {
    return signOf(this.value(h, 0n)[0]);
  }

  /** h to 80 bits, rounded to a double. It is 0 only where h vanishes. */
  evaluate(h: Polynomial): number {
    return toDouble(...this.value(h, 80n));
  }
}
