import type { MathNode } from "mathjs";
import {
  add,
  type Callback,
  call,
  divide,
  dotProduct,
  type Expression,
  equals,
  type FunctionName,
  multiply,
  ONE,
  type Operator,
  power,
  substitute,
  subtract,
  TIME_AXIS,
  ZERO,
} from "./expression";
import { finiteDifference } from "./finite-difference";
import { mathjs, scalarOf } from "./parse";

/** A derivative from the arguments and their derivatives. */
type Rule = (args: readonly Expression[], slopes: readonly Expression[]) => Expression;

const piecewiseConstant: Rule = () => ZERO;

/** The rules for several arguments, kinks and steps. mathjs knows those of the smooth functions of one argument. */
const RULES: Partial<Record<Operator | FunctionName, Rule>> = {
  "+": (_, [da, db]) => add(da, db),
  "-": (_, [da, db]) => subtract(da, db),
  "*": ([a, b], [da, db]) => add(multiply(da, b), multiply(a, db)),
  "/": ([a, b], [da, db]) => divide(subtract(da, multiply(divide(a, b), db)), b),
  pow: ([a, b], [da, db]) =>
    add(multiply(multiply(b, power(a, subtract(b, ONE))), da), multiply(multiply(power(a, b), call("log", a)), db)),
  atan2: ([a, b], [da, db]) => divide(subtract(multiply(b, da), multiply(a, db)), add(multiply(a, a), multiply(b, b))),
  abs: ([a], [da]) => multiply(call("sign", a), da),
  mod: ([a, b], [da, db]) => subtract(da, multiply(call("floor", divide(a, b)), db)),
  min: ([a, b], [da, db]) => call("ifElse", call("smallerEq", a, b), da, db),
  max: ([a, b], [da, db]) => call("ifElse", call("largerEq", a, b), da, db),
  ifElse: ([condition], [, da, db]) => call("ifElse", condition, da, db),
  ...Object.fromEntries(
    ["sign", "floor", "ceil", "equal", "unequal", "smaller", "larger", "smallerEq", "largerEq", "and", "or", "not"].map(
      (name) => [name, piecewiseConstant],
    ),
  ),
};

const outerDerivatives = new Map<string, MathNode>();

/** The chain rule, with mathjs's derivative of the outer function. */
function chainRule(name: string, inner: Expression, slope: Expression): Expression {
  const outer = outerDerivatives.get(name) ?? mathjs().derivative(`${name}(x)`, "x", { simplify: false });
  outerDerivatives.set(name, outer);
  return multiply(scalarOf(outer, new Map([["x", inner]])), slope);
}

/** The plain function and the axes behind a numerical derivative, so that higher ones difference the function itself. */
const differenced = new WeakMap<Callback, { f: (x: number, y: number, z: number) => number; axes: number[] }>();

function numericalDerivative(callback: Callback, path: readonly number[], axis: number): Expression {
  if (callback.length > 0 && axis >= callback.length) return ZERO;
  const entry = (x: number, y: number, z: number): number =>
    path.reduce((value, i) => (value as unknown[])[i], callback(x, y, z)) as number;
  const { f, axes: earlier } = differenced.get(callback) ?? { f: entry, axes: [] };
  const axes = [...earlier, axis];
  const derivative: Callback = (x, y, z) => finiteDifference(f, axes, [x, y, z]);
  Object.defineProperty(derivative, "length", { value: callback.length });
  differenced.set(derivative, { f, axes });
  return { kind: "callback", callback: derivative, path: [] };
}

function derive(e: Expression, axis: number): Expression {
  if (e.kind === "constant") return ZERO;
  if (e.kind === "coordinate") return e.axis === axis ? ONE : ZERO;
  if (e.kind === "callback") {
    const partial = (k: number): Expression => numericalDerivative(e.callback, e.path, k);
    if (!e.at) return partial(axis);
    return dotProduct(
      substitute([0, 1, 2].map(partial), e.at),
      e.at.map((coordinate) => differentiate(coordinate, axis)),
    );
  }
  const slopes = e.args.map((arg) => differentiate(arg, axis));
  if (slopes.every((slope) => equals(slope, 0))) return ZERO;
  return RULES[e.name]?.(e.args, slopes) ?? chainRule(e.name, e.args[0], slopes[0]);
}

const known = [0, 1, 2, TIME_AXIS].map(() => new WeakMap<Expression, Expression>());

/** ∂e/∂x, ∂e/∂y, ∂e/∂z or ∂e/∂t for `axis` 0 to 3. Each shared node is differentiated once. */
export function differentiate(e: Expression, axis: number): Expression {
  const derivative = known[axis].get(e) ?? derive(e, axis);
  known[axis].set(e, derivative);
  return derivative;
}
