import type * as MathJs from "mathjs";
import { nearestName } from "../checks";
import {
  add,
  COORDINATES,
  call,
  constant,
  divide,
  type Expression,
  FUNCTIONS,
  type FunctionName,
  multiply,
  negate,
  PI,
  power,
  subtract,
  sum,
  TIME,
} from "./expression";

/** A scalar, or a vector or matrix of scalars. */
export type Nested<T> = T | readonly Nested<T>[];

const LONGEST_FORMULA = 10_000;

let loaded: typeof MathJs | undefined;

/** mathjs, loaded on first use from its single-file build, which starts several times faster than its modules. */
export function mathjs(): typeof MathJs {
  loaded ??= require("mathjs/lib/browser/math.js") as typeof MathJs;
  return loaded;
}

type Builder = (...args: Expression[]) => Expression;

/** What a formula may apply, with the fewest and the most arguments. */
const BUILDERS: Record<string, readonly [least: number, most: number, build: Builder]> = {
  ...Object.fromEntries(
    Object.entries(FUNCTIONS).map(([name, { length }]) => [
      name,
      [length, length, (...args: Expression[]) => call(name as FunctionName, ...args)],
    ]),
  ),
  add: [2, 2, add],
  subtract: [2, 2, subtract],
  multiply: [2, 2, multiply],
  divide: [2, 2, divide],
  pow: [2, 2, power],
  unaryMinus: [1, 1, negate],
  unaryPlus: [1, 1, (a) => a],
  ln: [1, 1, (a) => call("log", a)],
  hypot: [1, Infinity, (...args) => call("sqrt", sum(args.map((a) => multiply(a, a))))],
  min: [1, Infinity, (...args) => args.reduce((a, b) => call("min", a, b))],
  max: [1, Infinity, (...args) => args.reduce((a, b) => call("max", a, b))],
};

type Scope = Map<string, Expression>;

function unknown(what: string, name: string, valid: string[], otherwise: string): Error {
  const nearest = nearestName(name, valid);
  return new Error(`unknown ${what} "${name}"; ${nearest ? `did you mean "${nearest}"?` : otherwise}`);
}

function lookUp(name: string, scope: Scope): Expression {
  const found = scope.get(name);
  if (found) return found;
  if (Object.hasOwn(BUILDERS, name)) throw new Error(`"${name}" is a function; write ${name}(...)`);
  if (name === "t") throw new Error('there is no time here; write a number for "t", or define it: "t = 1; ..."');
  if (/^[xyz]+$/.test(name)) throw new Error(`unknown name "${name}"; did you mean "${[...name].join("*")}"?`);
  throw unknown("name", name, [...scope.keys()], `the names are ${[...scope.keys()].join(", ")}`);
}

function apply(name: string, operands: MathJs.MathNode[], scope: Scope): Expression {
  if (scope.has(name)) throw new Error(`"${name}" is not a function; write ${name}*(...) for a product`);
  if (!Object.hasOwn(BUILDERS, name)) {
    throw unknown("function", name, Object.keys(BUILDERS), "pass a plain function (x, y) => ... to use it");
  }
  const [least, most, build] = BUILDERS[name];
  if (operands.length < least || operands.length > most) {
    const expected = `${most > least ? "at least " : ""}${least} argument${least === 1 ? "" : "s"}`;
    throw new Error(`${name} takes ${expected}, not ${operands.length}`);
  }
  return build(...operands.map((operand) => scalarOf(operand, scope)));
}

/** The expression of a mathjs node. Only the kinds and names listed here pass, so a formula never runs as code. */
export function scalarOf(node: MathJs.MathNode, scope: Scope): Expression {
  const math = mathjs();
  if (math.isConstantNode(node) && typeof node.value === "number") return constant(node.value);
  if (math.isSymbolNode(node)) return lookUp(node.name, scope);
  if (math.isParenthesisNode(node)) return scalarOf(node.content, scope);
  if (math.isOperatorNode(node)) return apply(node.fn, node.args, scope);
  if (math.isFunctionNode(node) && math.isSymbolNode(node.fn)) return apply(node.fn.name, node.args, scope);
  if (math.isConditionalNode(node)) return apply("ifElse", [node.condition, node.trueExpr, node.falseExpr], scope);
  if (math.isRelationalNode(node)) {
    const links = node.conditionals.map((name, i) => apply(name, node.params.slice(i, i + 2), scope));
    return links.reduce((a, b) => call("and", a, b));
  }
  throw new Error(`${node.toString()} is not a number, a name, an operation or a function call`);
}

function nestedOf(node: MathJs.MathNode, scope: Scope): Nested<Expression> {
  return mathjs().isArrayNode(node) ? node.items.map((item) => nestedOf(item, scope)) : scalarOf(node, scope);
}

function read(text: string, time: boolean): Nested<Expression> {
  if (text.length > LONGEST_FORMULA)
    throw new Error(`it has ${text.length} characters; the limit is ${LONGEST_FORMULA}`);
  if (text.trim() === "") throw new Error("it is empty");
  if (text.includes("**")) throw new Error('write a power with "^", not "**"');
  if (/&&|\|\|/.test(text)) throw new Error('write "and" and "or", not "&&" and "||"');
  const math = mathjs();
  const tree = math.parse(text.trim());
  const statements = math.isBlockNode(tree) ? tree.blocks.map((block) => block.node) : [tree];
  const [x, y, z] = COORDINATES;
  const scope: Scope = new Map(Object.entries({ x, y, z, pi: PI, e: call("exp", constant(1)) }));
  if (time) scope.set("t", TIME);
  for (const statement of statements.slice(0, -1)) {
    if (!math.isAssignmentNode(statement) || statement.index || !math.isSymbolNode(statement.object)) {
      throw new Error(`${statement.toString()} is not a definition such as "r = hypot(x, y)"`);
    }
    scope.set(statement.object.name, scalarOf(statement.value, scope));
  }
  return nestedOf(statements[statements.length - 1], scope);
}

/**
 * Reads a formula in x, y, z, and in t where there is `time`: a scalar, a vector or a matrix, after any definitions
 * (`"r = hypot(x, y); r^2"`).
 */
export function parseFormula(text: string, { time = false }: { time?: boolean } = {}): Nested<Expression> {
  try {
    return read(text, time);
  } catch (cause) {
    const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
    const reason = cause instanceof RangeError ? "it is nested too deeply" : (cause as Error).message;
    throw new Error(`cannot read the formula ${JSON.stringify(shown)}: ${reason}`);
  }
}
