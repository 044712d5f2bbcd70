import { type Expression, FUNCTIONS, type FunctionName, nodesOf, type Operator, sameExpression } from "./expression";

/** The numbers between two ends, which may be infinite. */
export type Interval = readonly [from: number, to: number];

type Rule = (...args: Interval[]) => Interval;

const EVERYTHING: Interval = [-Infinity, Infinity];

export function holdsZero([from, to]: Interval): boolean {
  return from <= 0 && to >= 0;
}

function hull(...values: number[]): Interval {
  return [Math.min(...values), Math.max(...values)];
}

/** The rule of a function that is monotone in each argument, so that its extremes are at the corners. */
function atCorners(f: (a: number, b: number) => number): Rule {
  return (a, b) => hull(f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1]));
}

/** The rule of a function that is monotone on its domain. */
function monotone(f: (a: number) => number, [least, most]: Interval = EVERYTHING): Rule {
  const clamped = (a: number): number => f(Math.max(least, Math.min(most, a)));
  return (a) => hull(clamped(a[0]), clamped(a[1]));
}

/** The rule of an even function that is monotone on either side of zero. */
function even(f: (a: number) => number): Rule {
  return (a) => hull(f(a[0]), f(a[1]), f(holdsZero(a) ? 0 : a[0]));
}

/** The rule of a sine wave with a crest at `crest`. */
function wave(f: (a: number) => number, crest: number): Rule {
  return ([from, to]) => {
    const reaches = (angle: number): boolean => angle + 2 * Math.PI * Math.ceil((from - angle) / (2 * Math.PI)) <= to;
    const [least, most] = hull(f(from), f(to));
    return [reaches(crest + Math.PI) ? -1 : least, reaches(crest) ? 1 : most];
  };
}

// An infinite end is never reached, so its product with zero is zero.
const product = atCorners((a, b) => a * b || 0);
const square = even((a) => a * a);

function reciprocal([from, to]: Interval): Interval {
  if (from < 0 && to > 0) return EVERYTHING;
  return [to === 0 ? -Infinity : 1 / to, from === 0 ? Infinity : 1 / from];
}

function power(a: Interval, b: Interval): Interval {
  if (a[0] < 0 && (b[0] !== b[1] || Number.isInteger(b[0]))) {
    if (b[0] !== b[1] || b[0] < 0) return EVERYTHING;
    return (b[0] % 2 === 0 ? even : monotone)((base) => base ** b[0])(a);
  }
  return atCorners((base, exponent) => Math.max(base, 0) ** exponent)(a, b);
}

const RULES: Partial<Record<Operator | FunctionName, Rule>> = {
  "+": (a, b) => [a[0] + b[0], a[1] + b[1]],
  "-": (a, b) => [a[0] - b[1], a[1] - b[0]],
  "*": product,
  "/": (a, b) => product(a, reciprocal(b)),
  pow: power,
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  atan2: (y, x) => (holdsZero(y) && x[0] <= 0 ? [-Math.PI, Math.PI] : atCorners(Math.atan2)(y, x)),
  ifElse: (condition, a, b) => {
    if (!holdsZero(condition)) return a;
    return condition[0] === condition[1] ? b : hull(...a, ...b);
  },
};
for (const name of ["atan", "sinh", "tanh", "asinh", "exp", "cbrt", "sign"] as const) {
  RULES[name] = monotone(FUNCTIONS[name]);
}
for (const name of ["sqrt", "log", "log10"] as const) RULES[name] = monotone(FUNCTIONS[name], [0, Infinity]);
for (const name of ["asin", "acos"] as const) RULES[name] = monotone(FUNCTIONS[name], [-1, 1]);
for (const name of ["abs", "cosh", "sech"] as const) RULES[name] = even(FUNCTIONS[name]);
for (const name of ["min", "max", "smaller", "larger", "smallerEq", "largerEq"] as const) {
  RULES[name] = atCorners(FUNCTIONS[name]);
}

/** Intervals that hold all the values of some expressions in a box, which is an interval for each coordinate. */
export type Enclosure = (box: readonly Interval[]) => Interval[];

/**
 * Interval arithmetic on expressions, rounded to nearest. There is none if they hold a plain function, or a function
 * without a rule.
 */
export function enclosure(roots: readonly Expression[]): Enclosure | undefined {
  const places = new Map<Expression, number>();
  const placesOf = (list: readonly Expression[]): number[] => list.map((e) => places.get(e) as number);
  const steps: ((box: readonly Interval[], known: Interval[]) => Interval)[] = [];
  for (const e of nodesOf(roots)) {
    places.set(e, steps.length);
    if (e.kind === "callback") return undefined;
    if (e.kind === "constant") steps.push(() => [e.value, e.value]);
    else if (e.kind === "coordinate") steps.push((box) => box[e.axis]);
    else {
      const [a, b = a, c = a] = placesOf(e.args);
      const rule = e.name === "*" && sameExpression(e.args[0], e.args[1]) ? square : RULES[e.name];
      if (!rule) return undefined;
      steps.push((_, known) => {
        const result = rule(known[a], known[b], known[c]);
        return result[0] <= result[1] ? result : EVERYTHING;
      });
    }
  }
  const results = placesOf(roots);
  return (box) => {
    const known: Interval[] = [];
    for (const step of steps) known.push(step(box, known));
    return results.map((place) => known[place]);
  };
}
