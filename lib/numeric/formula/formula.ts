import { choose, formatPoint } from "../checks";
import { compile, type Kernel } from "./compile";
import { differentiate } from "./derivative";
import { type Callback, constant, coordinatesUsed, type Expression } from "./expression";
import { type Nested, parseFormula } from "./parse";

/** A function of position: a number, a formula such as `"sin(pi*x) * y"`, or a plain function. */
export type Scalar = number | string | ((x: number, y: number, z: number) => number);

/** A vector of scalars, a formula such as `"[-y, x]"`, or a plain function that returns an array. */
export type Vector = readonly Scalar[] | string | ((x: number, y: number, z: number) => ArrayLike<number>);

/** A matrix of scalars by rows, a formula such as `"[[2, x], [x, 1]]"`, or a plain function that returns rows. */
export type Matrix =
  readonly (readonly Scalar[])[] | string | ((x: number, y: number, z: number) => readonly ArrayLike<number>[]);

/** A compiled scalar formula: call it like a function, or differentiate it. */
export interface Formula {
  (x: number, y?: number, z?: number): number;
  /** The partial derivative by each of `variables` in turn: `u.derivative("x", "y")` is ∂²u/∂x∂y. */
  derivative(...variables: ("x" | "y" | "z")[]): Formula;
}

const expressions = new WeakMap<object, Expression>();

/** The formula of an expression, compiled when first called. */
export function formulaOf(expression: Expression): Formula {
  const [point, result] = [new Float64Array(3), new Float64Array(1)];
  let kernel: Kernel | undefined;
  const evaluate = (x: number, y: number = 0, z: number = 0): number => {
    kernel ??= compile([expression]);
    point[0] = x;
    point[1] = y;
    point[2] = z;
    kernel(point, 1, result);
    return result[0];
  };
  expressions.set(evaluate, expression);
  const derivative = (...variables: string[]): Formula =>
    formulaOf(
      variables.reduce((e, name) => differentiate(e, choose("variable", name, { x: 0, y: 1, z: 2 })), expression),
    );
  return Object.assign(evaluate, { derivative });
}

/**
 * Compiles a formula in x, y and z, such as `"r = hypot(x, y); r^2 * log(r)"`. Its derivatives are exact; those of a
 * plain function are extrapolated differences, good to about ten digits.
 */
export function formula(source: Scalar): Formula {
  return formulaOf(scalarExpression(source, "the formula"));
}

/** The entries of a scalar (shape `[]`), a vector (`[n]`) or a matrix (`[rows, columns]`, by rows). */
export interface Tensor {
  readonly shape: readonly number[];
  readonly entries: readonly Expression[];
}

/** Where a plain function is called to learn the shape of its result, if no point of a mesh is at hand. */
const SOME_POINT: readonly number[] = [0.31, 0.27, 0.23];

function entriesOfResult(callback: Callback, result: unknown, path: number[], what: string): Nested<Expression> {
  if (typeof result === "number" || typeof result === "boolean") return { kind: "callback", callback, path };
  if (Array.isArray(result) || ArrayBuffer.isView(result)) {
    return Array.from(result as unknown[], (item, i) => entriesOfResult(callback, item, [...path, i], what));
  }
  throw new TypeError(`${what} is a function that returns ${String(result)}; it must return a number or an array`);
}

function nestedOf(data: unknown, what: string, point: ArrayLike<number>): Nested<Expression> {
  if (typeof data === "number") return constant(data);
  if (typeof data === "string") return parseFormula(data);
  if (typeof data === "function") {
    const callback = data as Callback;
    return expressions.get(data) ?? entriesOfResult(callback, callback(point[0], point[1], point[2]), [], what);
  }
  if (Array.isArray(data) || ArrayBuffer.isView(data)) {
    return Array.from(data as unknown[], (item) => nestedOf(item, what, point));
  }
  throw new TypeError(`${what} must be a number, a formula or a function, not ${String(data)}`);
}

function flatten(nested: Nested<Expression>, what: string): Tensor {
  if ("kind" in nested) return { shape: [], entries: [nested] };
  const parts = nested.map((item) => flatten(item, what));
  if (parts.length === 0 || parts.some((part) => `${part.shape}` !== `${parts[0].shape}`)) {
    throw new Error(`${what} is empty, or has rows of different lengths`);
  }
  return { shape: [parts.length, ...parts[0].shape], entries: parts.flatMap((part) => part.entries) };
}

/** Any scalar, vector or matrix as expressions. `what` names it in errors. */
export function tensorOf(data: unknown, what: string, point: ArrayLike<number> = SOME_POINT): Tensor {
  return flatten(nestedOf(data, what, point), what);
}

/** A shape in words: "a scalar", "a vector of 2", "a 2 x 2 matrix". */
export function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return "a scalar";
  return shape.length === 1 ? `a vector of ${shape[0]}` : `a ${shape.join(" x ")} matrix`;
}

/** `tensor`, if it has one of the `allowed` shapes. */
export function requireShape(tensor: Tensor, what: string, ...allowed: (readonly number[])[]): Tensor {
  if (allowed.some((shape) => `${shape}` === `${tensor.shape}`)) return tensor;
  throw new Error(`${what} must be ${allowed.map(describeShape).join(" or ")}, but is ${describeShape(tensor.shape)}`);
}

export function scalarExpression(data: unknown, what: string, point?: ArrayLike<number>): Expression {
  return requireShape(tensorOf(data, what, point), what, []).entries[0];
}

/** A function of position and time: a number, or a formula such as `"sin(x - t)"`. */
export type TimeScalar = number | string;

/** The expression of a scalar that may depend on t. Put a constant for t with `substitute` before compiling it. */
export function timeExpression(data: unknown, what: string): Expression {
  if (typeof data === "number") return constant(data);
  if (typeof data !== "string") throw new TypeError(`${what} must be a number or a formula such as "sin(x - t)"`);
  return requireShape(flatten(parseFormula(data, { time: true }), what), what, []).entries[0];
}

/** Evaluates expressions at many points at once, and refuses a result that is not a finite number. */
export class Evaluator {
  /** The number of results at each point. */
  readonly size: number;
  /** Whether the results are the same everywhere. */
  readonly constant: boolean;
  private readonly kernel: Kernel;

  constructor(
    entries: readonly Expression[],
    private readonly what: string,
  ) {
    this.size = entries.length;
    this.constant = coordinatesUsed(entries) === 0;
    this.kernel = compile(entries);
  }

  /** Fills `out` with the results at the first `count` of `points` (x, y, z each). */
  evaluate(points: Float64Array, count: number, out: Float64Array): void {
    if (!this.kernel(points, count, out)) this.refuse(points, out);
  }

  private refuse(points: Float64Array, out: Float64Array): never {
    const bad = out.findIndex((value) => !Number.isFinite(value));
    const q = Math.floor(bad / this.size);
    const point = points.subarray(3 * q, 3 * q + (points[3 * q + 2] === 0 ? 2 : 3));
    throw new Error(`${this.what} is ${out[bad]} at ${formatPoint(point)}; it must be a finite number there`);
  }
}
