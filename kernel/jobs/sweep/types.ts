// Holds values against a declared type such as `"regular" as Pattern`, which only the compiler can do.
import { executeNotebook } from "../../notebook/execute";
import { type Cell, type Notebook, newNotebook } from "../../notebook/ipynb";
import type { Parameter } from "../../notebook/parameters";
import { jsonText } from "../../notebook/percent";
import { fromTslab, TYPESCRIPT, type TypeScript } from "../../tslab/modules";

/** The imports and the declarations of types in a cell. */
function declarationsOf({ source }: Cell): string {
  const ts: TypeScript = fromTslab(TYPESCRIPT);
  const file = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest);
  return file.statements
    .filter((s) => ts.isImportDeclaration(s) || ts.isTypeAliasDeclaration(s) || ts.isInterfaceDeclaration(s))
    .map((statement) => statement.getText(file))
    .join("\n");
}

/** Throws unless each parameter's values have its type. A type that needs the notebook's variables is left to the runs. */
export async function requireTypes(
  notebook: Notebook,
  values: ReadonlyMap<Parameter, readonly unknown[]>,
  cwd: string,
): Promise<void> {
  const typed = [...values].filter(([{ type }]) => type);
  if (typed.length === 0) return;
  // For each parameter, first a trial that fails only if its type is unknown here.
  const trials = typed.flatMap(([{ type }, list]) =>
    ["(0 as never)", ...list.map(jsonText)].map((literal) => `void ((${literal}) satisfies ${type});`),
  );
  const last = Math.max(...typed.map(([{ cell }]) => notebook.cells.indexOf(cell)));
  const before = notebook.cells.slice(0, last + 1).filter(({ cell_type }) => cell_type === "code");
  const cells = [...before.map(declarationsOf), ...trials].map(
    (source): Cell => ({ cell_type: "code", source, metadata: { tags: ["raises-exception"] } }),
  );
  const run = await executeNotebook(newNotebook(cells), { cwd });
  if (run.failure) return;
  const refused = run.notebook.cells
    .slice(before.length)
    .map(({ outputs = [] }) => outputs.some(({ output_type }) => output_type === "error"));
  for (const [{ name, type }, list] of typed) {
    const [isUnknown, ...isWrong] = refused.splice(0, 1 + list.length);
    if (isUnknown || !isWrong.includes(true)) continue;
    const wrong = JSON.stringify(list[isWrong.indexOf(true)]);
    throw new Error(`the parameter ${name} takes a value of the type ${type?.replace(/\s+/g, " ")}, not ${wrong}`);
  }
}
