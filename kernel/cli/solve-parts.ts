// The options of `superconv solve` that may be given for named parts of the mesh, as NAME=FORMULA.
import { quote } from "../../lib/io/text";
import type { Mesh } from "../../lib/mesh/mesh";
import { unknownName } from "../../lib/numeric/checks";
import { parseFormula } from "../../lib/numeric/formula/parse";
import { type Arguments, UsageError } from "./command";

type Kind = "regions" | "boundaries";

/** The formulas of one option: those of named parts in the order given, and that of all the rest. */
export interface Piecewise {
  named: Map<string, string>;
  rest?: string;
}

function faultOf(formula: string): Error | undefined {
  try {
    parseFormula(formula);
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

/**
 * The name in NAME=FORMULA, if there is one, and the formula. No text reads both ways: a formula that begins with a
 * definition goes on after a semicolon, and without the name, what stands before that is no definition.
 */
function splitName(text: string, option: string, mesh: Mesh, kind: Kind): [string | undefined, string] {
  const fault = faultOf(text);
  if (!fault) return [undefined, text];
  const splits = Array.from(text.matchAll(/=(?!=)/g), ({ index }): [string, string] => {
    const name = text.slice(0, index);
    return [mesh[kind].has(name) ? name : name.trim(), text.slice(index + 1)];
  });
  const known = splits.filter(([name]) => mesh[kind].has(name)).at(-1);
  if (known) {
    parseFormula(known[1]);
    return known;
  }
  const [name, formula] = splits[0] ?? [];
  if (name === undefined || /[<>=!]$/.test(name) || faultOf(formula)) throw fault;
  const [word, other] = kind === "regions" ? (["region", "boundaries"] as const) : (["boundary", "regions"] as const);
  if (mesh[other].has(name)) throw new Error(`--${option} takes a ${word}, and ${quote(name)} is one of the ${other}`);
  throw new Error(`--${option}: ${unknownName(word, name, [...mesh[kind].keys()])}`);
}

/** Every value of an option. The formulas are read here, so that a misspelt one is refused before any work. */
export function readPiecewise(args: Arguments, option: string, mesh: Mesh, kind: Kind): Piecewise {
  const data: Piecewise = { named: new Map() };
  for (const text of args.texts(option)) {
    const [name, formula] = splitName(text, option, mesh, kind);
    if (name === undefined ? data.rest !== undefined : data.named.has(name)) {
      throw new UsageError(
        `--${option} is given twice ${name === undefined ? "without a name" : `for ${quote(name)}`}; keep one`,
      );
    }
    if (name === undefined) data.rest = formula;
    else data.named.set(name, formula);
  }
  return data;
}
