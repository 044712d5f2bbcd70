// Jupytext's percent format: a script in which a line `// %% TITLE [TYPE] key=JSON ...` begins each cell, and the
// lines of markdown and raw cells are comments. https://jupytext.readthedocs.io/en/latest/formats-scripts.html
import { isDeepStrictEqual } from "node:util";
import { type Cell, isRecord, type Metadata } from "./ipynb";

const MARKER = /^\/\/ ?%%(?=\s|$)/;
/** A line of a cell that would be read as a marker is commented once more, and so is a line that looks like that. */
const LIKE_A_MARKER = /^(\/\/ )*\/\/ ?%%(?=\s|$)/;
const KEY = /^([\w.-]+)=/;

/** How a cell was last viewed or run. It is no part of the source. */
const VIEW_STATE = ["autoscroll", "collapsed", "ExecuteTime", "execution", "jupyter", "scrolled", "trusted", "vscode"];
/** What JupyterLab writes into a cell when its property inspector is merely opened. */
const DEFAULTS: Metadata = { editable: true, slideshow: { slide_type: "" }, tags: [] };

/** JSON for a script: with sorted keys, and without the two characters that JSON allows but that end a line of code. */
export function jsonText(value: unknown): string {
  const sorted = (_key: string, item: unknown): unknown =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  return JSON.stringify(value, sorted).replace(/[\u2028\u2029]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`);
}

function formatMarker({ cell_type, metadata }: Cell): string {
  const entries = Object.entries(metadata)
    .filter(([key, value]) => !VIEW_STATE.includes(key) && !isDeepStrictEqual(value, DEFAULTS[key]))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const isTitle = ([key, value]: [string, unknown]): boolean =>
    key === "title" && typeof value === "string" && /^[^\s[{=]+( [^\s[{=]+)*$/.test(value);
  const rest = entries.filter((entry) => !isTitle(entry));
  const options = rest.every(([key]) => /^[\w.-]+$/.test(key))
    ? rest.map(([key, value]) => `${key}=${jsonText(value)}`)
    : [jsonText(Object.fromEntries(rest))];
  const title = entries.filter(isTitle).map(([, value]) => value);
  return ["// %%", ...title, ...(cell_type === "code" ? [] : [`[${cell_type}]`]), ...options].join(" ");
}

/** The script of these cells. Outputs and attachments are left out. */
export function formatPercent(cells: readonly Cell[]): string {
  const blocks = cells.map((cell) => {
    const lines = (cell.source === "" ? [] : cell.source.split(/\r\n?|\n/))
      .map((line) => (cell.cell_type === "code" ? line : line === "" ? "//" : `// ${line}`))
      .map((line) => (LIKE_A_MARKER.test(line) ? `// ${line}` : line));
    return `${[formatMarker(cell), ...lines].join("\n")}\n`;
  });
  return blocks.join("\n");
}

/** The JSON value with which `text` begins, and what follows it. */
function leadingJson(text: string): [unknown, string] | undefined {
  for (const { index } of text.matchAll(/\s|$/g)) {
    try {
      return [JSON.parse(text.slice(0, index)), text.slice(index).trim()];
    } catch {
      // The space lies inside the value.
    }
  }
  return undefined;
}

function parseMarker(line: string, where: string): Cell {
  const text = line.replace(MARKER, "");
  const split = text.search(/(?<=\s)(\{|[\w.-]+=)|$/);
  const head = text.slice(0, split);
  const type = /\[(markdown|md|raw)\]/.exec(head);
  const title = head.replace(type?.[0] ?? "", "").trim();
  const entries: [string, unknown][] = title ? [["title", title]] : [];
  for (let rest = text.slice(split); rest !== ""; ) {
    const key = KEY.exec(rest);
    const [value, after] = leadingJson(rest.slice(key?.[0].length)) ?? [];
    if (after === undefined || !(key || isRecord(value))) {
      throw new Error(`${where}: cannot read ${rest}; write a cell's metadata as key=JSON, like tags=["parameters"]`);
    }
    entries.push(...Object.entries(key ? { [key[1]]: value } : (value as Metadata)));
    rest = after;
  }
  const cell_type = !type ? "code" : type[1] === "raw" ? "raw" : "markdown";
  return { cell_type, source: "", metadata: Object.fromEntries(entries) };
}

/** Whether a script is divided into cells. */
export function hasCellMarkers(script: string): boolean {
  return scriptLines(script).some((line) => MARKER.test(line));
}

function scriptLines(script: string): string[] {
  return script.replace(/^\uFEFF/, "").split(/\r\n?|\n/);
}

/** The cells of a script. What stands before the first marker is a code cell. Errors name the script as `file`. */
export function parsePercent(script: string, file: string): Cell[] {
  const blocks: { cell: Cell; lines: string[] }[] = [{ cell: parseMarker("", file), lines: [] }];
  scriptLines(script).forEach((line, i) => {
    const where = `${file}, line ${i + 1}`;
    if (MARKER.test(line)) {
      blocks.push({ cell: parseMarker(line, where), lines: [] });
      return;
    }
    const { cell, lines } = blocks[blocks.length - 1];
    const plain = LIKE_A_MARKER.test(line) ? line.slice("// ".length) : line;
    if (cell.cell_type !== "code" && !/^(\/\/|\s*$)/.test(plain)) {
      throw new Error(`${where}: code in a ${cell.cell_type} cell; put "// %%" above it, or "//" before it`);
    }
    lines.push(plain);
  });
  if (blocks[0].lines.every((line) => line.trim() === "")) blocks.shift();
  return blocks.map(({ cell, lines }) => {
    // One empty line separates the cells, and the last cell ends with the file's newline.
    if (lines.at(-1) === "") lines.pop();
    const text = cell.cell_type === "code" ? lines : lines.map((line) => line.replace(/^\/\/ ?/, ""));
    return { ...cell, source: text.join("\n") };
  });
}
