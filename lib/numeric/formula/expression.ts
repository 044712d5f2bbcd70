/**
 * The graph behind every formula. Nodes are immutable and shared, so a derivative reuses the parts of its formula.
 * The builders fold constants, which keeps derivatives small and lets a zero coefficient be recognised.
 */
export type Expression =
  /** `folded` is the operation on constants that it stands for, which a higher precision works out again. */
  | { readonly kind: "constant"; readonly value: number; readonly folded?: Expression }
  | { readonly kind: "coordinate"; readonly axis: number }
  | { readonly kind: "operator"; readonly name: Operator; readonly args: readonly Expression[] }
  | { readonly kind: "call"; readonly name: FunctionName; readonly args: readonly Expression[] }
  /** A plain function of (x, y, z), or of the point `at`; `path` indexes into the array that it returns. */
  | {
      readonly kind: "callback";
      readonly callback: Callback;
      readonly path: readonly number[];
      readonly at?: readonly Expression[];
    };

export type Callback = (x: number, y: number, z: number) => unknown;
export type Operator = "+" | "-" | "*" | "/";

/** Comparisons forgive round-off, as in mathjs, so that "x <= 1/3" holds at a vertex meant to lie on that line. */
function close(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-12 * Math.min(Math.abs(a), Math.abs(b)) + 1e-15;
}

/** All that a formula can call, under mathjs's names. Each takes as many arguments as its function declares. */
export const FUNCTIONS = {
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  pow: Math.pow,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  min: Math.min,
  max: Math.max,
  sec: (a: number): number => 1 / Math.cos(a),
  sech: (a: number): number => 1 / Math.cosh(a),
  mod: (a: number, b: number): number => a - b * Math.floor(a / b),
  equal: (a: number, b: number): number => +close(a, b),
  unequal: (a: number, b: number): number => +!close(a, b),
  smaller: (a: number, b: number): number => +(a < b && !close(a, b)),
  larger: (a: number, b: number): number => +(a > b && !close(a, b)),
  smallerEq: (a: number, b: number): number => +(a < b || close(a, b)),
  largerEq: (a: number, b: number): number => +(a > b || close(a, b)),
  and: (a: number, b: number): number => +(a !== 0 && b !== 0),
  or: (a: number, b: number): number => +(a !== 0 || b !== 0),
  not: (a: number): number => +(a === 0),
  ifElse: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
} as const;

export type FunctionName = keyof typeof FUNCTIONS;

export function constant(value: number): Expression {
  return { kind: "constant", value };
}

export const ZERO: Expression = constant(0);
export const ONE: Expression = constant(1);
export const PI: Expression = {
  kind: "constant",
  value: Math.PI,
  folded: { kind: "call", name: "acos", args: [constant(-1)] },
};
export const COORDINATES: readonly Expression[] = [0, 1, 2].map((axis) => ({ kind: "coordinate", axis }));
/** Time follows x, y and z. Only `timeExpression` reads it in a formula, and a compiled kernel has none. */
export const TIME_AXIS = 3;
export const TIME: Expression = { kind: "coordinate", axis: TIME_AXIS };

/** Whether `e` is the constant `value`. */
export function equals(e: Expression, value: number): boolean {
  return e.kind === "constant" && e.value === value;
}

function fold(name: Operator, a: Expression, b: Expression, value: number): Expression {
  return { kind: "constant", value, folded: { kind: "operator", name, args: [a, b] } };
}

export function add(a: Expression, b: Expression): Expression {
  if (a.kind === "constant" && b.kind === "constant") return fold("+", a, b, a.value + b.value);
  if (equals(a, 0)) return b;
  return equals(b, 0) ? a : { kind: "operator", name: "+", args: [a, b] };
}

export function subtract(a: Expression, b: Expression): Expression {
  if (a.kind === "constant" && b.kind === "constant") return fold("-", a, b, a.value - b.value);
  if (equals(a, 0)) return negate(b);
  return equals(b, 0) ? a : { kind: "operator", name: "-", args: [a, b] };
}

export function multiply(a: Expression, b: Expression): Expression {
  if (a.kind === "constant" && b.kind === "constant") return fold("*", a, b, a.value * b.value);
  if (equals(a, 0) || equals(b, 0)) return ZERO;
  if (equals(a, 1)) return b;
  return equals(b, 1) ? a : { kind: "operator", name: "*", args: [a, b] };
}

export function divide(a: Expression, b: Expression): Expression {
  if (a.kind === "constant" && b.kind === "constant") return fold("/", a, b, a.value / b.value);
  if (equals(a, 0)) return ZERO;
  return equals(b, 1) ? a : { kind: "operator", name: "/", args: [a, b] };
}

export function negate(a: Expression): Expression {
  return multiply(constant(-1), a);
}

export function sum(terms: readonly Expression[]): Expression {
  return terms.reduce(add, ZERO);
}

export function dotProduct(a: readonly Expression[], b: readonly Expression[]): Expression {
  return sum(a.map((entry, i) => multiply(entry, b[i])));
}

/** The entries of a plain function that returns `length` numbers. */
export function vectorCallback(length: number, callback: Callback): Expression[] {
  return Array.from({ length }, (_, i) => ({ kind: "callback", callback, path: [i] }));
}

/** a^b. A small whole exponent becomes products, which are much faster than `Math.pow`. */
export function power(a: Expression, b: Expression): Expression {
  if (b.kind !== "constant" || !Number.isInteger(b.value) || Math.abs(b.value) > 16) return call("pow", a, b);
  if (b.value < 0) return divide(ONE, power(a, constant(-b.value)));
  if (b.value === 0) return ONE;
  const half = power(a, constant(b.value >> 1));
  return multiply(multiply(half, half), b.value % 2 === 1 ? a : ONE);
}

export function call(name: FunctionName, ...args: Expression[]): Expression {
  const values = args.flatMap((arg) => (arg.kind === "constant" ? [arg.value] : []));
  if (values.length < args.length) return { kind: "call", name, args };
  const value = (FUNCTIONS[name] as (...values: number[]) => number)(...values);
  return { kind: "constant", value, folded: { kind: "call", name, args } };
}

/** The nodes that `roots` depend on, each once, and each after its arguments. */
export function nodesOf(roots: readonly Expression[]): Set<Expression> {
  const nodes = new Set<Expression>();
  const visit = (e: Expression): void => {
    if (nodes.has(e)) return;
    if ("args" in e) e.args.forEach(visit);
    if (e.kind === "callback") e.at?.forEach(visit);
    nodes.add(e);
  };
  roots.forEach(visit);
  return nodes;
}

/** The expressions with x, y, z and any t replaced by `coordinates`. */
export function substitute(roots: readonly Expression[], coordinates: readonly Expression[]): Expression[] {
  if (coordinates === COORDINATES) return [...roots];
  const images = new Map<Expression, Expression>();
  const imageOf = (e: Expression): Expression => images.get(e) ?? e;
  for (const e of nodesOf(roots)) {
    if (e.kind === "coordinate") images.set(e, coordinates[e.axis] ?? e);
    else if (e.kind === "callback") images.set(e, { ...e, at: e.at?.map(imageOf) ?? coordinates });
    else if (e.kind !== "constant") images.set(e, { ...e, args: e.args.map(imageOf) });
  }
  return roots.map(imageOf);
}

/** How many of x, y, z the expressions reach: 0 for constants, 3 if one reads z. A function reads those it declares. */
export function coordinatesUsed(roots: readonly Expression[]): number {
  let count = 0;
  for (const e of nodesOf(roots)) {
    if (e.kind === "coordinate" && e.axis !== TIME_AXIS) count = Math.max(count, e.axis + 1);
    if (e.kind === "callback" && !e.at) count = Math.max(count, Math.min(e.callback.length, 3) || 1);
  }
  return count;
}

/** Whether two expressions are written alike. */
export function sameExpression(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === "constant") return equals(b, a.value);
  if (!("args" in a && "args" in b)) return false;
  return a.name === b.name && a.args.every((arg, i) => sameExpression(arg, b.args[i]));
}
