import { generate } from "../generate";
import { type Callback, type Expression, FUNCTIONS, nodesOf } from "./expression";
import { sinCos } from "./sin-cos";

/**
 * Evaluates expressions at `count` points (x, y, z each) into `out`, one run of results a point. Returns whether every
 * result is finite.
 */
export type Kernel = (points: Float64Array, count: number, out: Float64Array) => boolean;

/** The body of the loop over points. Equal code gets one variable, which is how subexpressions are shared. */
function loopBody(roots: readonly Expression[], callbacks: Callback[]): string {
  const lines: string[] = [];
  const variables = new Map<string, string>();
  const bind = (code: string, declare = (name: string): string => `const ${name} = ${code};`): string => {
    let name = variables.get(code);
    if (!name) {
      name = `t${variables.size}`;
      variables.set(code, name);
      lines.push(declare(name));
    }
    return name;
  };
  const names = new Map<Expression, string>();
  const nameOf = (e: Expression): string => {
    if (e.kind === "constant") return `(${e.value})`;
    if (e.kind === "coordinate") return "xyz"[e.axis];
    if (e.kind === "callback") {
      if (!callbacks.includes(e.callback)) callbacks.push(e.callback);
      const point = e.at?.map((coordinate) => names.get(coordinate)) ?? [..."xyz"];
      const result = bind(`callback${callbacks.indexOf(e.callback)}(${point.join(", ")})`);
      return bind(`+${result}${e.path.map((i) => `[${i}]`).join("")}`);
    }
    const args = e.args.map((arg) => names.get(arg) as string);
    if (e.kind === "operator") return bind((e.name === "+" || e.name === "*" ? args.sort() : args).join(` ${e.name} `));
    if (e.name !== "sin" && e.name !== "cos") return bind(`${e.name}(${args.join(", ")})`);
    const both = (name: string): string =>
      `pair[0] = ${args[0]}; sinCos(pair); const ${name}sin = pair[0], ${name}cos = pair[1];`;
    return bind(`sinCos(${args[0]})`, both) + e.name;
  };
  for (const e of nodesOf(roots)) names.set(e, nameOf(e));
  roots.forEach((root, i) => {
    lines.push(`out[${roots.length} * q + ${i}] = ${names.get(root)};`, `probe += 0 * ${names.get(root)};`);
  });
  return lines.join("\n");
}

/** Compiles expressions to one loop over points. */
export function compile(roots: readonly Expression[]): Kernel {
  const callbacks: Callback[] = [];
  const source = `function formula(points, count, out) {
    let probe = 0;
    for (let q = 0; q < count; q++) {
      const x = points[3 * q], y = points[3 * q + 1], z = points[3 * q + 2];
      ${loopBody(roots, callbacks)}
    }
    return probe === 0;
  }`;
  const given = Object.fromEntries(callbacks.map((callback, i) => [`callback${i}`, callback]));
  return generate(source, { ...FUNCTIONS, ...given, sinCos, pair: new Float64Array(2) }, callbacks.length === 0);
}
