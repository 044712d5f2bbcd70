// Parameters, after papermill: the variables that a cell tagged `parameters` declares. A value takes the place of the
// variable's default as a JSON literal, so it can only be data, and the notebook stays one valid script.
import type { Expression } from "@tslab/typescript-for-tslab";
import { unknownName } from "../../lib/numeric/checks";
import { fromTslab, TYPESCRIPT, type TypeScript } from "../tslab/modules";
import { type Cell, hasTag, type Notebook } from "./ipynb";
import { jsonText } from "./percent";

/** The default of a variable in a cell: its place, its text, its kind, and the type that an `as` gives it. */
export interface Parameter {
  cell: Cell;
  name: string;
  start: number;
  end: number;
  written: string;
  kind: "string" | "number" | "boolean" | "other";
  type?: string;
}

function kindOf(ts: TypeScript, value: Expression): Parameter["kind"] {
  if (ts.isStringLiteralLike(value)) return "string";
  if (ts.isNumericLiteral(ts.isPrefixUnaryExpression(value) ? value.operand : value)) return "number";
  return value.kind === ts.SyntaxKind.TrueKeyword || value.kind === ts.SyntaxKind.FalseKeyword ? "boolean" : "other";
}

function parametersOf(cell: Cell): Parameter[] {
  const ts: TypeScript = fromTslab(TYPESCRIPT);
  const file = ts.createSourceFile("cell.ts", cell.source, ts.ScriptTarget.Latest);
  const declarations = file.statements.filter(ts.isVariableStatement).flatMap((s) => s.declarationList.declarations);
  return declarations.flatMap(({ name, initializer }) => {
    if (!ts.isIdentifier(name) || !initializer) return [];
    let value = initializer;
    let type: string | undefined;
    for (; ts.isAsExpression(value) || ts.isSatisfiesExpression(value); value = value.expression) {
      if (!ts.isConstTypeReference(value.type)) type ??= value.type.getText(file);
    }
    const [start, end] = [initializer.getStart(file), initializer.end];
    return [{ cell, name: name.text, start, end, written: value.getText(file), kind: kindOf(ts, value), type }];
  });
}

function isTagged(cell: Cell): boolean {
  return cell.cell_type === "code" && hasTag(cell, "parameters");
}

/** The variables of the cells tagged `parameters`, in order. */
export function declaredParameters({ cells }: Notebook): Parameter[] {
  return cells.filter(isTagged).flatMap(parametersOf);
}

/** The value that `text` stands for: itself where the default is a string, and JSON elsewhere. */
export function readValue({ name, kind }: Parameter, text: string): unknown {
  if (kind === "string") return text;
  let value: unknown;
  try {
    // JSON has no ".5" and no "+1", and turns 1e999 into Infinity.
    value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : JSON.parse(text);
  } catch {
    value = undefined;
  }
  const finite = typeof value !== "number" || Number.isFinite(value);
  if (value !== undefined && finite && (kind === "other" || typeof value === kind)) return value;
  const wanted = { number: "a finite number", boolean: "true or false", other: 'JSON, like [4, 8] or "text"' }[kind];
  throw new Error(`the parameter ${name} takes ${wanted}, not ${JSON.stringify(text)}`);
}

/** A copy of the notebook in which the named parameters have these values, given as on a command line. */
export function withParameters(notebook: Notebook, values: ReadonlyMap<string, string>): Notebook {
  if (values.size === 0) return notebook;
  const cells = notebook.cells.map((cell) => ({ ...cell }));
  const tagged = cells.filter(isTagged);
  if (tagged.length === 0) {
    const [name] = values.keys();
    throw new Error(`cannot set ${name}: no cell is tagged "parameters"; declare it under // %% tags=["parameters"]`);
  }
  const parameters = tagged.flatMap(parametersOf);
  const names = parameters.map(({ name }) => name);
  for (const name of values.keys()) if (!names.includes(name)) throw new Error(unknownName("parameter", name, names));

  // From the last to the first, so that the places of the others stay true.
  for (const parameter of parameters.reverse()) {
    const { cell, name, start, end, written, type } = parameter;
    const text = values.get(name);
    if (text === undefined) continue;
    const literal = jsonText(readValue(parameter, text));
    if (literal === written) continue;
    // `as` alone would let any string pass for a union of strings.
    const typed = type ? `${literal} satisfies ${type} as ${type}` : literal;
    cell.source = cell.source.slice(0, start) + typed + cell.source.slice(end);
  }
  return { ...notebook, cells };
}
