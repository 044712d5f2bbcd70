/** A fraction in lowest terms, with a positive denominator. */
export interface Rational {
  /** The number above the line, which carries the sign. */
  readonly numerator: bigint;
  /** The number below the line. */
  readonly denominator: bigint;
}

/** A number that is read exactly: a whole number, a decimal as it is written (0.1 is 1/10), or a text such as "1/3". */
export type ExactNumber = number | bigint | string;

export function abs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

export function signOf(a: bigint): number {
  return a > 0n ? 1 : a < 0n ? -1 : 0;
}

/** The greatest common divisor of any whole numbers, which is 0 if they all are. */
export function gcd(numbers: readonly bigint[]): bigint {
  let divisor = 0n;
  for (const number of numbers) {
    let rest = abs(number);
    while (divisor !== 0n) [rest, divisor] = [divisor, rest % divisor];
    divisor = rest;
    if (divisor === 1n) break;
  }
  return divisor;
}

export function lcm(numbers: readonly bigint[]): bigint {
  return numbers.reduce((multiple, number) => (multiple / gcd([multiple, number])) * number, 1n);
}

/** The remainder from 0 to `modulus` - 1. */
export function modulo(a: bigint, modulus: bigint): bigint {
  const rest = a % modulus;
  return rest < 0n ? rest + modulus : rest;
}

/** The number of binary digits of |a|, or up to three more. */
export function roughBits(a: bigint): number {
  return 4 * abs(a).toString(16).length;
}

export function rational(numerator: bigint, denominator: bigint = 1n): Rational {
  const divisor = gcd([numerator, denominator]) * BigInt(signOf(denominator));
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** The double nearest to a quotient, however long its two parts are. */
export function toDouble(numerator: bigint, denominator: bigint): number {
  const shift = 72 + roughBits(denominator) - roughBits(numerator);
  const [a, b] = [abs(numerator) << BigInt(Math.max(shift, 0)), abs(denominator) << BigInt(Math.max(-shift, 0))];
  // A last bit that stands for the remainder keeps a quotient just above a tie from being rounded as one.
  const digits = Number((a / b) | (a % b === 0n ? 0n : 1n));
  const half = Math.trunc(shift / 2);
  return digits === 0 ? 0 : signOf(numerator) * signOf(denominator) * digits * 2 ** -half * 2 ** (half - shift);
}

export function formatRational({ numerator, denominator }: Rational): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** The exact value of `value`, which an error calls `what`. */
export function parseRational(value: ExactNumber, what: string): Rational {
  const text = ["number", "bigint", "string"].includes(typeof value) ? String(value).trim() : "";
  const fraction = /^([+-]?\d+)\s*\/\s*(0*[1-9]\d*)$/.exec(text);
  if (fraction) return rational(BigInt(fraction[1]), BigInt(fraction[2]));
  const decimal = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
  if (!decimal) {
    const found = typeof value === "string" ? JSON.stringify(value) : String(value);
    throw new TypeError(`${what} must be a whole number, a decimal or a fraction such as "1/3", not ${found}`);
  }
  const [, sign, whole, places = "", exponent = "0"] = decimal;
  const [digits, power] = [BigInt(sign + whole + places), BigInt(Number(exponent) - places.length)];
  return power < 0n ? rational(digits, 10n ** -power) : rational(digits * 10n ** power);
}

/** Fractions as whole numbers over their least common denominator. */
export function overOneDenominator(fractions: readonly Rational[]): { numerators: bigint[]; denominator: bigint } {
  const denominator = lcm(fractions.map((fraction) => fraction.denominator));
  return { numerators: fractions.map((part) => part.numerator * (denominator / part.denominator)), denominator };
}
