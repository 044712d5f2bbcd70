import { choose } from "../checks";
import { monomials } from "../monomials";
import {
  abs,
  type ExactNumber,
  formatRational,
  gcd,
  parseRational,
  type Rational,
  rational,
  toDouble,
} from "./rational";
import { type Bivariate, trimRows } from "./subresultants";
import { add, differentiate, multiply, scale, trim } from "./univariate";

/** A polynomial in x and y with exact rational coefficients. */
export class Polynomial {
  /** @internal The coefficient of x^i y^j is `rows[j][i] / denominator`, and these whole numbers have no common factor. */
  readonly rows: Bivariate;
  /** @internal */
  readonly denominator: bigint;
  private doubles?: number[][];

  /** @internal */
  constructor(rows: Bivariate, denominator: bigint = 1n) {
    const divisor = denominator === 1n ? 1n : gcd([denominator, ...rows.flat()]) * (denominator < 0n ? -1n : 1n);
    this.rows = trimRows(rows.map((row) => trim(row.map((c) => c / divisor))));
    this.denominator = denominator / divisor;
  }

  private static constant(value: ExactNumber, what: string): Polynomial {
    const { numerator, denominator } = parseRational(value, what);
    return new Polynomial([[numerator]], denominator);
  }

  /** @internal (constant + a x + b y) / denominator. */
  static linear(constant: bigint, a: bigint, b: bigint, denominator: bigint = 1n): Polynomial {
    return new Polynomial([[constant, a], [b]], denominator);
  }

  /** The total degree; -1 for the zero polynomial. */
  get degree(): number {
    return Math.max(-1, ...this.rows.map((row, j) => row.length - 1 + j));
  }

  /** The exact coefficient of x^i y^j. */
  coefficient(i: number, j: number): Rational {
    return rational(this.rows[j]?.[i] ?? 0n, this.denominator);
  }

  /** The coefficients of 1, x, y, x², xy, y², ... up to the degree, as the nearest doubles. */
  get coefficients(): number[] {
    return monomials(2, Math.max(this.degree, 0)).map(([i, j]) => toDouble(this.rows[j]?.[i] ?? 0n, this.denominator));
  }

  /** The sum with another polynomial. */
  plus(other: Polynomial): Polynomial {
    const rows = Array.from({ length: Math.max(this.rows.length, other.rows.length) }, (_, j) =>
      add(scale(this.rows[j] ?? [], other.denominator), other.rows[j] ?? [], this.denominator),
    );
    return new Polynomial(rows, this.denominator * other.denominator);
  }

  /** The product with a polynomial, or with a number such as 2, 0.25 or "1/3". */
  times(other: Polynomial | ExactNumber): Polynomial {
    if (!(other instanceof Polynomial)) return this.times(Polynomial.constant(other, "a factor"));
    const rows: (readonly bigint[])[] = Array(this.rows.length + other.rows.length).fill([]);
    for (const [j, a] of this.rows.entries()) {
      for (const [k, b] of other.rows.entries()) rows[j + k] = add(rows[j + k], multiply(a, b));
    }
    return new Polynomial(rows, this.denominator * other.denominator);
  }

  /** The partial derivative by x or by y. */
  derivative(axis: "x" | "y"): Polynomial {
    const rows = choose("axis", axis, { x: true, y: false })
      ? this.rows.map(differentiate)
      : this.rows.slice(1).map((row, j) => scale(row, BigInt(j + 1)));
    return new Polynomial(rows, this.denominator);
  }

  /** The polynomial with two others in the places of x and y. */
  substitute(x: Polynomial, y: Polynomial): Polynomial {
    // Horner's rule on the numerators, so that fractions are reduced only once.
    const [top, degree] = [[x, y].map(({ rows }) => new Polynomial(rows)), Math.max(this.degree, 0)];
    const weight = (i: number, j: number): bigint =>
      x.denominator ** BigInt(degree - i) * y.denominator ** BigInt(degree - j);
    const zero = new Polynomial([]);
    const whole = this.rows.reduceRight((sum, row, j) => {
      const inX = row.reduceRight((part, c, i) => part.times(top[0]).plus(new Polynomial([[c * weight(i, j)]])), zero);
      return sum.times(top[1]).plus(inX);
    }, zero);
    return new Polynomial(whole.rows, this.denominator * weight(0, 0));
  }

  /** The value at a point, by Horner's rule in doubles. */
  at(x: number, y: number): number {
    this.doubles ??= this.rows.map((row) => row.map((c) => toDouble(c, this.denominator)));
    let value = 0;
    for (let j = this.doubles.length - 1; j >= 0; j--) {
      const row = this.doubles[j];
      let inX = 0;
      for (let i = row.length - 1; i >= 0; i--) inX = inX * x + row[i];
      value = value * y + inX;
    }
    return value;
  }

  /** The exact value at a point, as a text such as "0" or "-3/7". */
  exactlyAt(x: ExactNumber, y: ExactNumber): string {
    return String(this.substitute(Polynomial.constant(x, "x"), Polynomial.constant(y, "y")));
  }

  /** The terms by falling degree, each written as its coefficient and its powers with `product` between them. */
  private written(fraction: (size: Rational) => string, power: (n: number) => string, product: string): string {
    const terms = monomials(2, Math.max(this.degree, 0))
      .filter(([i, j]) => this.rows[j]?.[i])
      .sort(([i, j], [k, l]) => k + l - i - j || j - l)
      .map(([i, j], place) => {
        const { numerator, denominator } = this.coefficient(i, j);
        const factors = [i, j].flatMap((n, axis) => (n === 0 ? [] : "xy"[axis] + (n === 1 ? "" : power(n))));
        if (abs(numerator) !== denominator || i + j === 0)
          factors.unshift(fraction({ numerator: abs(numerator), denominator }));
        const signs = place === 0 ? ["", "-"] : [" + ", " - "];
        return signs[+(numerator < 0n)] + factors.join(product);
      });
    return terms.join("") || "0";
  }

  /** A formula that `manufactured` and the solvers can read: `x*y + x - y - 2/3`. */
  toString(): string {
    return this.written(formatRational, (n) => `^${n}`, "*");
  }

  /** The polynomial as LaTeX. */
  toLatex(): string {
    const fraction = ({ numerator, denominator }: Rational): string =>
      denominator === 1n ? `${numerator}` : `\\frac{${numerator}}{${denominator}}`;
    return this.written(fraction, (n) => `^{${n}}`, " ");
  }
}
