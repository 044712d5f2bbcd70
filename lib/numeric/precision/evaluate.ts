import { choose } from "../checks";
import { type Expression, nodesOf, PI } from "../formula/expression";
import { commonDenominator } from "../fractions";
import { gaussPoints } from "../legendre";
import { type Arithmetic, DOUBLE, type Precision } from "./arithmetic";
import { DOUBLE_DOUBLE } from "./double-double";

/** The arithmetic of a precision. Its scalars are opaque to the code that is written for every precision. */
export function arithmeticOf(precision: Precision): Arithmetic<unknown> {
  return choose<Arithmetic<unknown>>("precision", precision, { double: DOUBLE, "double-double": DOUBLE_DOUBLE });
}

export const OPERATORS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" } as const;

/** An expression as a function of its coordinates in some arithmetic. Its constants are worked out in that arithmetic too. */
export function evaluator<T>(math: Arithmetic<T>, root: Expression): (...coordinates: T[]) => T {
  const nodes = [...nodesOf([root])];
  const places = new Map(nodes.map((node, k) => [node, k]));
  const values: T[] = [];
  const steps = nodes.map((e): ((coordinates: T[]) => T) => {
    if (e.kind === "constant") {
      const value = e.folded && math.words > 1 ? evaluator(math, e.folded)() : math.of(e.value);
      return () => value;
    }
    if (e.kind === "coordinate") return (coordinates) => coordinates[e.axis] ?? math.of(0);
    const args = (e.kind === "callback" ? (e.at ?? []) : e.args).map((arg) => places.get(arg) as number);
    if (e.kind === "call")
      return () =>
        math.call(
          e.name,
          args.map((k) => values[k]),
        );
    if (e.kind === "operator") return () => math[OPERATORS[e.name]](values[args[0]], values[args[1]]);
    if (math.words > 1)
      throw new Error(`a plain function has the precision of a double; write a formula for ${math.precision}`);
    return (coordinates) => {
      const [x = 0, y = 0, z = 0] = (e.at ? args.map((k) => values[k]) : coordinates).map(math.round);
      return math.of(Number(e.path.reduce((result, i) => (result as unknown[])[i], e.callback(x, y, z))));
    };
  });
  return (...coordinates) => {
    for (let k = 0; k < steps.length; k++) values[k] = steps[k](coordinates);
    return values[steps.length - 1];
  };
}

/** The largest denominator that `intended` recognises. A fraction this simple is not met by chance. */
const SIMPLE_DENOMINATOR = 1000;

/** The number that a double stands for: a simple fraction or such a multiple of π if it is one, else its decimal. */
export function intended<T>(math: Arithmetic<T>, value: number): T {
  if (math.words === 1 || !(Math.abs(value) < SIMPLE_DENOMINATOR)) return math.of(value);
  for (const unit of [math.of(1), evaluator(math, PI)()]) {
    const ratio = value / math.round(unit);
    const denominator = commonDenominator([ratio]) ?? Infinity;
    const numerator = Math.round(ratio * denominator);
    const miss = Math.abs(numerator / denominator - ratio);
    if (denominator <= SIMPLE_DENOMINATOR && miss <= 2 * Number.EPSILON * Math.abs(ratio))
      return math.divide(math.multiply(unit, math.of(numerator)), math.of(denominator));
  }
  return math.of(value);
}

/** The Legendre polynomials P_0 to P_degree at `s`, and their derivatives. */
export function legendreTable<T>(math: Arithmetic<T>, degree: number, s: T): { values: T[]; slopes: T[] } {
  const { add, subtract, multiply, divide, of } = math;
  const [values, slopes] = [[of(1)], [of(0)]];
  for (let k = 1; k <= degree; k++) {
    slopes[k] = add(multiply(of(k), values[k - 1]), multiply(s, slopes[k - 1]));
    const leading = multiply(of(2 * k - 1), multiply(s, values[k - 1]));
    values[k] = divide(subtract(leading, multiply(of(k - 1), values[k - 2] ?? of(0))), of(k));
  }
  return { values, slopes };
}

/** The Gauss rule of `n` points on [-1, 1], to the full precision of an arithmetic. */
export function gaussRuleIn<T>(math: Arithmetic<T>, n: number): { points: T[]; weights: T[] } {
  const { subtract, multiply, divide, of } = math;
  const improve = (s: T): T => {
    const { values, slopes } = legendreTable(math, n, s);
    return subtract(s, divide(values[n], slopes[n]));
  };
  const points = gaussPoints(n).map((s) => improve(improve(of(s))));
  const weights = points.map((s) => {
    const slope = legendreTable(math, n, s).slopes[n];
    return divide(of(2), multiply(subtract(of(1), multiply(s, s)), multiply(slope, slope)));
  });
  return { points, weights };
}
