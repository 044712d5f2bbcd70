import { differentiate } from "../formula/derivative";
import type { Expression } from "../formula/expression";
import type { Arithmetic } from "./arithmetic";
import { evaluator, OPERATORS } from "./evaluate";

/** A power series whose coefficients are worked out as they are asked for. */
interface Series<T> {
  readonly id: number;
  readonly known: T[];
  readonly next: (n: number) => T;
}

/**
 * The first `count` Taylor coefficients of a formula in the coordinate `axis`, at a point. Products and quotients follow
 * Cauchy's formula, and a function is the integral of its derivative's series. Nodes that are written alike share one
 * series, so the work is polynomial in `count`, where repeated symbolic derivatives would grow exponentially.
 */
export function taylorSeries<T>(
  math: Arithmetic<T>,
  root: Expression,
  axis: number,
): (point: readonly T[], count: number) => T[] {
  const { add, subtract, multiply, divide, of } = math;
  const zero = of(0);
  const ofNode = new Map<Expression, Series<T>>();
  const ofText = new Map<Expression | string, Series<T>>();
  let origin: readonly T[] = [];

  const term = ({ known, next }: Series<T>, n: number): T => {
    while (known.length <= n) known.push(next(known.length));
    return known[n];
  };
  /** The sum of a_j b_(n-j) for j from `first` to n. */
  const convolution = (a: Series<T>, b: Series<T>, first: number, n: number): T => {
    let sum = zero;
    for (let j = first; j <= n; j++) sum = add(sum, multiply(term(a, j), term(b, n - j)));
    return sum;
  };
  const ruleOf = (e: Expression, args: readonly Series<T>[]): ((n: number) => T) => {
    const [a, b] = args;
    if (e.kind === "callback") throw new Error("a plain function has no Taylor series; write it as a formula");
    if (e.kind === "coordinate") return (n) => (n === 0 ? (origin[e.axis] ?? zero) : of(+(n === 1 && e.axis === axis)));
    if (e.kind === "constant") {
      const value = evaluator(math, e)();
      return (n) => (n === 0 ? value : zero);
    }
    if (e.kind === "call") {
      const values = (): T[] => args.map((arg) => term(arg, 0));
      return (n) =>
        n === 0 ? math.call(e.name, values()) : divide(term(seriesOf(differentiate(e, axis)), n - 1), of(n));
    }
    if (e.name === "*") return (n) => convolution(a, b, 0, n);
    if (e.name === "/") return (n) => divide(subtract(term(a, n), convolution(b, seriesOf(e), 1, n)), term(b, 0));
    return (n) => math[OPERATORS[e.name]](term(a, n), term(b, n));
  };
  const seriesOf = (e: Expression): Series<T> => {
    const seen = ofNode.get(e);
    if (seen) return seen;
    const args = "args" in e ? e.args.map(seriesOf) : [];
    const text = "args" in e ? `${e.name} ${args.map(({ id }) => id)}` : e;
    const series = ofText.get(text) ?? { id: ofText.size, known: [], next: ruleOf(e, args) };
    ofText.set(text, series);
    ofNode.set(e, series);
    return series;
  };

  return (point, count) => {
    origin = point;
    for (const { known } of ofText.values()) known.length = 0;
    return Array.from({ length: count }, (_, n) => term(seriesOf(root), n));
  };
}
