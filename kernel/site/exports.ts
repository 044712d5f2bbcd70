import { join } from "node:path";
import { type DisplayMetadata, PNG_MIME, SVG_MIME, TABLE_MIME, type TableData } from "../display/mime";
import { writeWithFolders } from "../notebook/files";
import { type Display, displaysOf, type Notebook } from "../notebook/ipynb";
import { tableToCsv, tableToLatex } from "./tables";

/** The files for an output, each extension with its content. */
function contentsOf({ data }: Display): { kind: string; contents: Record<string, string | Buffer> } | undefined {
  const table = data[TABLE_MIME] as TableData | undefined;
  if (table) return { kind: "table", contents: { csv: tableToCsv(table), tex: tableToLatex(table) } };
  if (data[SVG_MIME]) return { kind: "figure", contents: { svg: String(data[SVG_MIME]) } };
  if (data[PNG_MIME]) return { kind: "figure", contents: { png: Buffer.from(String(data[PNG_MIME]), "base64") } };
  return undefined;
}

/** A name reduced to what is safe in a file name on any system. */
function safeStem(name: unknown): string {
  return String(name ?? "")
    .replace(/[^\p{L}\p{N}._-]+/gu, "-")
    .replace(/^[.-]+|[.-]+$/g, "")
    .slice(0, 60);
}

/**
 * Saves a notebook's figures as SVG (or PNG) and its tables as CSV and LaTeX, each under the name that it carries or
 * else under a number. Returns the names of the files; the folder is made only if there are any.
 */
export function saveFiguresAndTables(notebook: Notebook, folder: string): string[] {
  const files: string[] = [];
  const taken = new Set<string>();
  for (const display of displaysOf(notebook)) {
    const { kind, contents = {} } = contentsOf(display) ?? {};
    const name = safeStem((display.metadata as DisplayMetadata).superconvergence?.name);
    // An unnamed figure is not called "figure-3", which would pass for the paper's.
    const stem = (copy: number): string => (name ? (copy > 1 ? `${name}-${copy}` : name) : `output-${copy}`);
    const key = (copy: number): string => `${kind} ${stem(copy).toLowerCase()}`;
    let copy = 1;
    while (taken.has(key(copy))) copy++;
    taken.add(key(copy));
    for (const [extension, content] of Object.entries(contents)) {
      const file = `${stem(copy)}.${extension}`;
      writeWithFolders(join(folder, file), content);
      files.push(file);
    }
  }
  return files;
}
