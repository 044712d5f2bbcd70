import { escapeText } from "../../lib/plot/text";
import { type MimeBundle, TABLE_MIME, type TableData } from "./mime";

/** A table to show: a row has one entry for each column. */
export interface Table {
  /** Plain text above the table. */
  title?: string;
  /** The headings. */
  columns: readonly string[];
  /** The entries; `null` and `undefined` are shown as a dash. */
  rows: readonly (readonly (string | number | boolean | null | undefined)[])[];
}

/** How a column's numbers are written. */
export type NumberFormat = (value: number) => string;

/** A table as it is shown. */
export interface Sheet extends TableData {
  /** By column; where there is none, one is chosen to suit the column's numbers. */
  formats?: (NumberFormat | undefined)[];
  /** By column: the heading over its group of neighbouring columns, and its own under that. */
  parts?: ([group: string, heading: string] | undefined)[];
  /** Sentences under the table. */
  notes?: string[];
  /** The column that says "met" or "missed", if there is one. */
  verdictColumn?: number;
}

/** The most rows that are shown. The table's data holds them all. */
const MOST_ROWS = 200;
/** The widths in characters of a table that fits a page, and of a column with a short heading. */
const MOST_CHARACTERS = 116;
const LEAST_COLUMN = 5;
/** An entry with more characters is a sentence, which may wrap. */
const LONGEST_NUMBER = 24;
const GROUP_RULE = "border-left:1px solid #999999";
const MISSING = "–";
/** White on these is legible in any theme. */
const VERDICT_COLOURS: Record<string, string> = { met: "#00694d", missed: "#b3400a" };

/** An error as papers print it: 1.273e-2. */
export const scientific: NumberFormat = (value) => (value === 0 ? "0" : value.toExponential(3).replace("e+", "e"));

/** One format for all the numbers of a column, so that their digits line up. */
function formatFor(values: number[]): NumberFormat {
  if (values.every((value) => Number.isInteger(value) && Math.abs(value) < 1e15)) return String;
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  if (sizes.some((size) => size < 0.01 || size >= 1e6)) return scientific;
  const isExact = (decimals: number): boolean =>
    values.every((value) => Math.abs(value - Number(value.toFixed(decimals))) < 1e-12);
  const decimals = [1, 2, 3, 4].find(isExact) ?? (sizes.some((size) => size < 0.1) ? 5 : 4);
  return (value) => value.toFixed(decimals);
}

/** A user's table, checked. Numbers that JSON cannot hold become their names. */
export function sheetOf({ title = "", columns, rows }: Table): Sheet {
  const entryOf = (entry: unknown, row: number, column: number): string | number | null => {
    if (entry === null || entry === undefined) return null;
    if (typeof entry === "number" && Number.isFinite(entry)) return entry;
    if (typeof entry !== "object" && typeof entry !== "function") return String(entry);
    if (Array.isArray(entry) && entry.every((item) => typeof item !== "object")) return entry.join(", ");
    throw new TypeError(
      `row ${row} of the table has an object under "${columns[column]}"; an entry must be a number or text`,
    );
  };
  const checked = rows.map((row, i) => {
    if (Array.isArray(row) && row.length === columns.length) return Array.from(row, (entry, j) => entryOf(entry, i, j));
    throw new Error(`row ${i} of the table must be an array of ${columns.length} entries, one for each column`);
  });
  return { title, columns: columns.map(String), rows: checked };
}

/** Records as a table, with a column for each key that any of them has. */
export function tableOfRecords(records: readonly object[]): Table {
  const columns = [...new Set(records.flatMap(Object.keys))];
  const rows = records.map((record) => {
    const entries = new Map(Object.entries(record));
    return columns.map((column) => entries.get(column));
  });
  return { columns, rows };
}

/** The entries as text, and for each column whether it is set flush right. */
function written({ columns, rows, formats = [] }: Sheet): { texts: string[][]; flushRight: boolean[] } {
  const shown = rows.slice(0, MOST_ROWS);
  const numbers = columns.map((_, j) => shown.map((row) => row[j]).filter((entry) => typeof entry === "number"));
  const format = columns.map((_, j) => formats[j] ?? formatFor(numbers[j]));
  const texts = shown.map((row) =>
    row.map((entry, j) => (typeof entry === "number" ? format[j](entry) : (entry ?? MISSING))),
  );
  const hasWords = (j: number): boolean =>
    shown.some((row) => typeof row[j] === "string" && Number.isNaN(Number(row[j])));
  return { texts, flushRight: columns.map((_, j) => numbers[j].length > 0 || !hasWords(j)) };
}

/** The columns of a table in blocks that each fit a page. A group stays whole, and the other columns lead every block. */
function blocksOf({ columns, parts = [], verdictColumn }: Sheet, texts: string[][]): number[][] {
  // Where nothing can be judged, the notes that say why stand alone.
  if (verdictColumn !== undefined && texts.length === 0) return [];
  const all = [...columns.keys()];
  const widthOf = (block: number[]): number =>
    block.reduce((sum, j) => sum + 2 + Math.max(LEAST_COLUMN, ...texts.map((row) => row[j].length)), 0);
  const leading = all.filter((j) => !parts[j]);
  const names = [...new Set(parts.flatMap((part) => part?.[0] ?? []))];
  const groups = names.map((name) => all.filter((j) => parts[j]?.[0] === name));
  for (let count = 1; ; count++) {
    const size = Math.ceil(groups.length / count);
    const blocks = Array.from({ length: count }, (_, i) => [
      ...leading,
      ...groups.slice(i * size, (i + 1) * size).flat(),
    ]);
    if (size <= 1 || blocks.every((block) => widthOf(block) <= MOST_CHARACTERS)) return blocks;
  }
}

/** Only styles that Jupyter's sanitiser keeps, and no colour that depends on the theme. */
function htmlOf(sheet: Sheet, texts: string[][], flushRight: boolean[], notes: string[]): string {
  const { columns, parts = [] } = sheet;
  const startsGroup = (j: number): boolean => parts[j] !== undefined && parts[j][0] !== parts[j - 1]?.[0];
  const cell = (tag: string, text: string, j: number): string => {
    const colour = j === sheet.verdictColumn && Object.hasOwn(VERDICT_COLOURS, text) && VERDICT_COLOURS[text];
    const badge = `<b style="color:#ffffff;background-color:${colour};padding:1px 6px">${escapeText(text)}</b>`;
    // A browser may break 1.273e-2 at its hyphen.
    const isNumber = tag === "td" && /\de-\d/.test(text) && text.length <= LONGEST_NUMBER;
    const style = `text-align:${flushRight[j] ? "right" : "left"}${isNumber ? ";white-space:nowrap" : ""}${startsGroup(j) ? `;${GROUP_RULE}` : ""}`;
    return `<${tag} style="${style}">${colour ? badge : escapeText(text)}</${tag}>`;
  };
  const groupHeading = (j: number): string => {
    const name = parts[j]?.[0];
    if (name === undefined) return "<th></th>";
    const span = parts.filter((part) => part?.[0] === name).length;
    return startsGroup(j)
      ? `<th colspan="${span}" style="text-align:center;${GROUP_RULE}">${escapeText(name)}</th>`
      : "";
  };
  const headings = columns.map((column, j) => parts[j]?.[1] ?? column);
  const tableOf = (block: number[]): string => {
    const row = (tag: string, entries: string[]): string =>
      `<tr>${block.map((j) => cell(tag, entries[j], j)).join("")}</tr>`;
    const groups = block.some(startsGroup) ? `<tr>${block.map(groupHeading).join("")}</tr>` : "";
    const body = texts.map((entries) => row("td", entries)).join("");
    return `<table style="margin:0 0 6px 0"><thead>${groups}${row("th", headings)}</thead><tbody>${body}</tbody></table>`;
  };
  return [
    '<div class="sc-table mathjax_ignore tex2jax_ignore">',
    sheet.title && `<div style="margin:6px 0"><b>${escapeText(sheet.title)}</b></div>`,
    ...blocksOf(sheet, texts).map(tableOf),
    ...notes.map((note) => `<div style="margin-bottom:4px"><small>${escapeText(note)}</small></div>`),
    "</div>",
  ].join("");
}

function plainOf(sheet: Sheet, texts: string[][], flushRight: boolean[], notes: string[]): string {
  const lines = [sheet.columns, ...texts];
  const widths = sheet.columns.map((_, j) => Math.max(...lines.map((line) => line[j].length)));
  const aligned = (line: string[], block: number[]): string =>
    block
      .map((j) => (flushRight[j] ? line[j].padStart(widths[j]) : line[j].padEnd(widths[j])))
      .join("  ")
      .trimEnd();
  const blocks = blocksOf(sheet, texts).map((block) => lines.map((line) => aligned(line, block)).join("\n"));
  return [sheet.title, blocks.join("\n\n"), ...notes].filter(Boolean).join("\n");
}

/** A table as HTML, as text, and with its numbers unrounded. */
export function tableBundle(sheet: Sheet): MimeBundle {
  const { title, columns, rows } = sheet;
  const { texts, flushRight } = written(sheet);
  const cut = rows.length > texts.length ? [`The first ${texts.length} of ${rows.length} rows.`] : [];
  const notes = [...cut, ...(sheet.notes ?? [])];
  return {
    "text/html": htmlOf(sheet, texts, flushRight, notes),
    "text/plain": plainOf(sheet, texts, flushRight, notes),
    [TABLE_MIME]: { title, columns, rows } satisfies TableData,
  };
}
