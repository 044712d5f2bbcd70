// Jupyter's notebook format, version 4.5: https://nbformat.readthedocs.io/en/latest/format_description.html
// In memory every text is one string; in a file it is a list of lines.
import { createHash } from "node:crypto";
import type { MimeBundle } from "../display/mime";
import type { CellError } from "../tslab/errors";
import { KERNEL_LABELS, KERNEL_NAME, LANGUAGE_INFO } from "../tslab/kernelspec";

/** The free-form JSON that a notebook, a cell or an output carries along. */
export type Metadata = Record<string, unknown>;

/** A figure, a table or any other rich output. */
export interface Display {
  output_type: "display_data" | "execute_result";
  data: MimeBundle;
  metadata: Metadata;
}

/** Something that a code cell put out. */
export type Output =
  Display | { output_type: "stream"; name: "stdout" | "stderr"; text: string } | ({ output_type: "error" } & CellError);

/** One cell. Only code has `outputs` and an `execution_count`; only the other types have `attachments`. */
export interface Cell {
  /** Kept when the file is written. A cell without one gets a hash of its source. */
  id?: string;
  cell_type: "code" | "markdown" | "raw";
  source: string;
  metadata: Metadata;
  outputs?: Output[];
  execution_count?: number | null;
  attachments?: Record<string, MimeBundle>;
}

/** A notebook, less the version of the format, which is added when it is written. */
export interface Notebook {
  cells: Cell[];
  metadata: Metadata;
}

/** Whether a piece of JSON is an object. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether the cell has a tag such as `parameters`. */
export function hasTag({ metadata }: Cell, tag: string): boolean {
  return Array.isArray(metadata.tags) && metadata.tags.includes(tag);
}

/** All rich outputs, in order. */
export function displaysOf({ cells }: Notebook): Display[] {
  return cells.flatMap((cell) => cell.outputs ?? []).filter((output) => "data" in output);
}

/** The text of the first heading. */
export function titleOf({ cells }: Notebook): string | undefined {
  const headings = cells.map((cell) => (cell.cell_type === "markdown" ? /^#+ +(.+)/m.exec(cell.source) : null));
  return headings.find(Boolean)?.[1].trim();
}

/** A notebook of these cells for our kernel. */
export function newNotebook(cells: Cell[], metadata: Metadata = {}): Notebook {
  const kernelspec = { ...KERNEL_LABELS, name: KERNEL_NAME };
  return { cells, metadata: { ...metadata, kernelspec, language_info: LANGUAGE_INFO } };
}

const isJsonType = (mime: string): boolean => /[/+]json$/.test(mime);
const joined = (text: unknown): string => (Array.isArray(text) ? text.join("") : String(text ?? ""));
const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function mapValues<A, B>(record: Record<string, A>, map: (value: A, key: string) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

/** A bundle with each text that a file keeps as a list of lines joined into one. */
export function readBundle(data: unknown): MimeBundle {
  return mapValues(isRecord(data) ? data : {}, (value, mime) => (isJsonType(mime) ? value : joined(value)));
}

function readOutput(output: Metadata): Output {
  if (output.output_type === "stream") return { ...output, text: joined(output.text) } as Output;
  const { transient: _displayId, ...rest } = output;
  return ("data" in rest ? { metadata: {}, ...rest, data: readBundle(rest.data) } : rest) as Output;
}

function readCell(cell: unknown, where: string): Cell {
  if (!isRecord(cell) || !["code", "markdown", "raw"].includes(cell.cell_type as string)) {
    throw new Error(`${where} is not a code, markdown or raw cell; repair the file or restore a copy`);
  }
  return {
    cell_type: cell.cell_type as Cell["cell_type"],
    source: joined(cell.source),
    metadata: isRecord(cell.metadata) ? cell.metadata : {},
    ...(Array.isArray(cell.outputs) && { outputs: cell.outputs.filter(isRecord).map(readOutput) }),
    ...(typeof cell.execution_count === "number" && { execution_count: cell.execution_count }),
    ...(isRecord(cell.attachments) && { attachments: mapValues(cell.attachments, readBundle) }),
  };
}

/** Reads the text of an `.ipynb` file in TypeScript or JavaScript. Errors name it as `file`. */
export function parseNotebook(text: string, file: string): Notebook {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    const cause = /^<{7} /m.test(text) ? "it holds a merge conflict" : text ? "it is not whole JSON" : "it is empty";
    throw new Error(`${file} is not a notebook: ${cause}; repair the file or restore a copy`);
  }
  if (!isRecord(json) || !Array.isArray(json.cells) || json.nbformat !== 4) {
    throw new Error(`${file} is not a notebook of format 4; open and save it in JupyterLab to convert an older one`);
  }
  const metadata = isRecord(json.metadata) ? json.metadata : {};
  const language = isRecord(metadata.kernelspec) ? metadata.kernelspec.language : undefined;
  if (language && !/^(type|java)script$/i.test(String(language))) {
    throw new Error(`${file} is a notebook in ${language}; this kernel runs TypeScript`);
  }
  return { cells: json.cells.map((cell, i) => readCell(cell, `cell ${i + 1} of ${file}`)), metadata };
}

/** JSON that is written on one line, because a line for each number of a figure would triple its size. */
class OneLine {
  constructor(readonly value: unknown) {}
}

/** JSON as Jupyter lays it out: sorted keys, indented by one space. */
function layOut(value: unknown, indent: string): string {
  if (value instanceof OneLine) return JSON.stringify(value.value);
  const inner = `${indent} `;
  const block = (open: string, items: string[], close: string): string =>
    items.length > 0 ? `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}` : open + close;
  if (Array.isArray(value))
    return block(
      "[",
      Array.from(value, (item) => layOut(item, inner)),
      "]",
    );
  if (!isRecord(value)) return JSON.stringify(value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return block(
    "{",
    keys.sort().map((key) => `${JSON.stringify(key)}: ${layOut(value[key], inner)}`),
    "}",
  );
}

function writeOutput(output: Output): object {
  if (output.output_type === "stream") return { ...output, text: splitLines(output.text) };
  if (output.output_type === "error") return output;
  const data = mapValues(output.data, (value, mime) => {
    if (isJsonType(mime) || typeof value !== "string") return new OneLine(value);
    return mime.startsWith("text/") || mime.endsWith("+xml") ? splitLines(value) : value;
  });
  return { ...output, data };
}

/** The text of an `.ipynb` file. It depends on nothing but the notebook: a new cell's id is a hash of its source. */
export function formatNotebook(notebook: Notebook): string {
  const ids = new Set<string>();
  const cells = notebook.cells.map(
    ({ id: given, cell_type, source, metadata, outputs = [], execution_count = null, attachments }) => {
      const hash = given ?? createHash("sha256").update(source).digest("hex").slice(0, 8);
      let id = hash;
      for (let copy = 2; ids.has(id); copy++) id = `${hash}-${copy}`;
      ids.add(id);
      const rest = cell_type === "code" ? { execution_count, outputs: outputs.map(writeOutput) } : { attachments };
      return { cell_type, id, metadata, source: splitLines(source), ...rest };
    },
  );
  return `${layOut({ cells, metadata: notebook.metadata, nbformat: 4, nbformat_minor: 5 }, "")}\n`;
}
