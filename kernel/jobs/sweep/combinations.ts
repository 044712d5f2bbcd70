import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { unknownName } from "../../../lib/numeric/checks";
import { counted } from "../../../lib/numeric/words";
import type { Notebook } from "../../notebook/ipynb";
import { readNotebook, workingFolder } from "../../notebook/pairs";
import { declaredParameters, type Parameter, withParameters } from "../../notebook/parameters";
import { fromTslab, TYPESCRIPT, type TypeScript } from "../../tslab/modules";
import { digestOf, stampOf } from "../stamps";
import type { NotebookWork, Task } from "../task";
import { requireTypes } from "./types";
import { valuesOf } from "./values";

/** The value of each swept parameter, in the order of the command line. */
export type Setting = Record<string, unknown>;

/** One run of a sweep. */
export interface Combination {
  setting: Setting;
  task: Task & { work: NotebookWork };
}

const MOST_COMBINATIONS = 10_000;

/** A value as a table or a label shows it: text as it is, and anything else as JSON. */
export function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** `degree=2, pattern=chevron` */
export function labelOf(setting: Setting): string {
  return Object.entries(setting)
    .map(([name, value]) => `${name}=${valueText(value)}`)
    .join(", ");
}

/** A file name that is safe on any system, and the same in whatever order the parameters are given. */
function idOf(setting: Setting): string {
  const sorted = Object.entries(setting).sort(([a], [b]) => (a < b ? -1 : 1));
  const words = labelOf(Object.fromEntries(sorted)).replace(/[^A-Za-z0-9.]+/g, "-");
  return `${words.slice(0, 60).replace(/^[-.]+|[-.]+$/g, "")}-${digestOf(JSON.stringify(sorted)).slice(0, 10)}`;
}

/** Adds to `found` the text of each file that `source` imports by a relative path, and of those that they import. */
function addImports(source: string, folder: string, found: Map<string, string>): void {
  const ts: TypeScript = fromTslab(TYPESCRIPT);
  for (const { fileName } of ts.preProcessFile(source, true, true).importedFiles) {
    if (!fileName.startsWith(".")) continue;
    const stem = resolve(folder, fileName).replace(/\.js$/, "");
    for (const path of ["", ".ts", ".js", ".json", "/index.ts", "/index.js"].map((ending) => stem + ending)) {
      if (found.has(path) || !isFile(path)) continue;
      const text = readFileSync(path, "utf8");
      found.set(path, text);
      addImports(text, dirname(path), found);
    }
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function noParameters(file: string, name: string, list: string): Error {
  const [first] = list.split(",");
  const declaration = `const ${name} = ${/^(-?[\d.]+|true|false)$/.test(first) ? first : JSON.stringify(first)};`;
  const remedy = file.endsWith(".ipynb")
    ? `put ${declaration} in a cell of its own, and give that cell the tag "parameters" in JupyterLab's property inspector`
    : `declare them with their defaults in a cell of their own, like this:\n\n// %% tags=["parameters"]\n${declaration}\n\n// %%\n// the rest of the script`;
  return new Error(`${file} has no parameters to sweep; ${remedy}`);
}

function readLists(file: string, notebook: Notebook, lists: ReadonlyMap<string, string>): Map<Parameter, unknown[]> {
  const declared = declaredParameters(notebook);
  const names = declared.map(({ name }) => name);
  const values = new Map<Parameter, unknown[]>();
  for (const [name, list] of lists) {
    if (declared.length === 0) throw noParameters(file, name, list);
    if (!names.includes(name)) throw new Error(unknownName("parameter", name, names));
    const parameter = declared[names.indexOf(name)];
    values.set(parameter, valuesOf(parameter, list));
  }
  const count = [...values.values()].reduce((product, { length }) => product * length, 1);
  if (count <= MOST_COMBINATIONS) return values;
  throw new Error(
    `that makes ${counted(count, "combination")}; a sweep takes at most ${MOST_COMBINATIONS}, so split it`,
  );
}

/**
 * Every combination of the values in `lists`, the last parameter changing fastest. It throws if any value is wrong.
 * Declared types take a kernel to check, so that is left out if every task `isFinished`.
 */
export async function combinationsOf(
  file: string,
  lists: ReadonlyMap<string, string>,
  isFinished: (task: Task) => boolean,
): Promise<Combination[]> {
  const stored = readNotebook(file);
  const notebook = { ...stored, cells: stored.cells.map(({ outputs: _outputs, ...cell }) => cell) };
  const cwd = resolve(workingFolder(file));
  const values = readLists(file, notebook, lists);
  const imported = new Map<string, string>();
  for (const { cell_type, source } of notebook.cells) if (cell_type === "code") addImports(source, cwd, imported);
  const imports = [...imported.values()].map(digestOf);

  let settings: Setting[] = [{}];
  for (const [{ name }, list] of values) {
    settings = settings.flatMap((setting) => list.map((value) => ({ ...setting, [name]: value })));
  }
  const combinations = settings.map((setting): Combination => {
    const texts = [...values.keys()].map(
      ({ name, kind }) => [name, kind === "string" ? String(setting[name]) : JSON.stringify(setting[name])] as const,
    );
    const [id, input] = [idOf(setting), withParameters(notebook, new Map(texts))];
    const work = { kind: "notebook", notebook: input, cwd, file: `runs/${id}.ipynb` } as const;
    return { setting, task: { id, label: labelOf(setting), stamp: stampOf(input, imports), work } };
  });
  if (!combinations.every(({ task }) => isFinished(task))) await requireTypes(notebook, values, cwd);
  return combinations;
}
