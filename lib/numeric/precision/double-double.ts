import { ddAddDd, ddCos, ddDiffDd, ddDivDd, ddMultDd, ddSin, ddSqrt, ln2Dd, PIDd, strToDd } from "double-double";
import { FUNCTIONS, type FunctionName } from "../formula/expression";
import type { Arithmetic, CompressedRows } from "./arithmetic";

/** A number as the sum of two doubles: the small remainder, then the nearest double. */
export type DoubleDouble = number[];

const exactly = (value: number): DoubleDouble => [0, value];
const negated = ([low, high]: DoubleDouble): DoubleDouble => [-low, -high];

function exp(a: DoubleDouble): DoubleDouble {
  if (!(Math.abs(a[1]) < 700)) return exactly(Math.exp(a[1]));
  const doublings = Math.round(a[1] / Math.LN2);
  const rest = ddDiffDd(a, ddMultDd(ln2Dd, exactly(doublings)));
  let series = exactly(1);
  for (let n = 26; n >= 1; n--) series = ddAddDd(exactly(1), ddDivDd(ddMultDd(series, rest), exactly(n)));
  return series.map((part) => part * 2 ** doublings);
}

/** One step of Newton's method from the double, which doubles its digits. */
function log(a: DoubleDouble): DoubleDouble {
  const guess = exactly(Math.log(a[1]));
  const excess = ddDiffDd(ddMultDd(a, exp(negated(guess))), exactly(1));
  return ddAddDd(guess, ddDiffDd(excess, exactly(excess[1] ** 2 / 2)));
}

/** The double's angle, plus the small angle that is left when (x, y) is turned back by it. */
function atan2(y: DoubleDouble, x: DoubleDouble): DoubleDouble {
  const guess = exactly(Math.atan2(y[1], x[1]));
  if (x[1] === 0 && y[1] === 0) return guess;
  const [sin, cos] = [ddSin(guess), ddCos(guess)];
  const across = ddDiffDd(ddMultDd(y, cos), ddMultDd(x, sin));
  return ddAddDd(guess, exactly(across[1] / (x[1] * cos[1] + y[1] * sin[1])));
}

const cosine = (a: DoubleDouble): DoubleDouble => ddSqrt(ddDiffDd(exactly(1), ddMultDd(a, a)));
const floor = ([low, high]: DoubleDouble): DoubleDouble =>
  Number.isInteger(high) ? ddAddDd(exactly(high), exactly(Math.floor(low))) : exactly(Math.floor(high));
const hyperbolic = (a: DoubleDouble, sign: number): DoubleDouble =>
  ddAddDd(
    exp(a),
    exp(negated(a)).map((part) => sign * part),
  ).map((part) => part / 2);

const CALLS: Partial<Record<FunctionName, (...args: DoubleDouble[]) => DoubleDouble>> = {
  sin: ddSin,
  cos: ddCos,
  tan: (a) => ddDivDd(ddSin(a), ddCos(a)),
  sec: (a) => ddDivDd(exactly(1), ddCos(a)),
  asin: (a) => atan2(a, cosine(a)),
  acos: (a) => (a[1] === -1 && a[0] === 0 ? PIDd : atan2(cosine(a), a)),
  atan: (a) => atan2(a, exactly(1)),
  atan2,
  sinh: (a) => hyperbolic(a, -1),
  cosh: (a) => hyperbolic(a, 1),
  tanh: (a) => ddDivDd(hyperbolic(a, -1), hyperbolic(a, 1)),
  sech: (a) => ddDivDd(exactly(1), hyperbolic(a, 1)),
  exp,
  log,
  sqrt: (a) => (a[1] > 0 ? ddSqrt(a) : exactly(Math.sqrt(a[1]))),
  pow: (a, b) => (a[1] === 0 ? exactly(0 ** b[1]) : exp(ddMultDd(b, log(a)))),
  abs: (a) => (a[1] < 0 ? negated(a) : a),
  floor,
  ceil: (a) => negated(floor(negated(a))),
  mod: (a, b) => ddDiffDd(a, ddMultDd(b, floor(ddDivDd(a, b)))),
  min: (a, b) => (ddDiffDd(a, b)[1] < 0 ? a : b),
  max: (a, b) => (ddDiffDd(a, b)[1] > 0 ? a : b),
  ifElse: (condition, a, b) => (condition[1] !== 0 ? a : b),
};

/** These give whole numbers, and forgive round-off, so the nearest doubles decide them. */
const DECIDED = "sign equal unequal smaller larger smallerEq largerEq and or not".split(" ");

/** Multiplying by this splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** The rounding error of `product`, which is a times b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The rounding error of `sum`, which is a plus b. */
function sumError(a: number, b: number, sum: number): number {
  return a - (sum - (sum - a)) + (b - (sum - a));
}

// The vector operations add the leading products exactly, and gather all that is left over in one double.

function combine(a: DoubleDouble, x: Float64Array, b: DoubleDouble, y: Float64Array, out: Float64Array): void {
  const [aLow, aHigh] = a;
  const [bLow, bHigh] = b;
  for (let i = 0; i < out.length; i += 2) {
    const first = aHigh * x[i + 1];
    const second = bHigh * y[i + 1];
    const high = first + second;
    const crossed = aHigh * x[i] + aLow * x[i + 1] + bHigh * y[i] + bLow * y[i + 1];
    const low =
      crossed +
      productError(aHigh, x[i + 1], first) +
      productError(bHigh, y[i + 1], second) +
      sumError(first, second, high);
    out[i + 1] = high + low;
    out[i] = sumError(high, low, high + low);
  }
}

function apply({ rows, rowStart, columnIndex, values }: CompressedRows, x: Float64Array, out: Float64Array): void {
  for (let i = 0, p = 0; i < rows; i++) {
    let high = 0;
    let low = 0;
    for (const end = rowStart[i + 1]; p < end; p++) {
      const j = 2 * columnIndex[p];
      const entry = values[2 * p + 1];
      const product = entry * x[j + 1];
      const sum = high + product;
      low +=
        entry * x[j] + values[2 * p] * x[j + 1] + productError(entry, x[j + 1], product) + sumError(high, product, sum);
      high = sum;
    }
    out[2 * i + 1] = high + low;
    out[2 * i] = sumError(high, low, high + low);
  }
}

export const DOUBLE_DOUBLE: Arithmetic<DoubleDouble> = {
  precision: "double-double",
  epsilon: Number.EPSILON ** 2,
  words: 2,
  of: (value) => {
    if (Number.isInteger(value) || !Number.isFinite(value)) return exactly(value);
    const size = strToDd(Math.abs(value).toExponential());
    return value < 0 ? negated(size) : size;
  },
  round: (a) => a[1],
  add: ddAddDd,
  subtract: ddDiffDd,
  multiply: ddMultDd,
  divide: ddDivDd,
  call: (name, args) => {
    if (DECIDED.includes(name))
      return exactly((FUNCTIONS[name] as (...values: number[]) => number)(...args.map((a) => a[1])));
    const found = CALLS[name];
    if (!found) throw new Error(`${name} is not available in double-double; write it with exp, log and powers`);
    return found(...args);
  },
  get: (vector, i) => [vector[2 * i], vector[2 * i + 1]],
  set: (vector, i, [low, high]) => {
    vector[2 * i] = low;
    vector[2 * i + 1] = high;
  },
  combine,
  apply,
};
