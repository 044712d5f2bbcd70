// Finds a table's delimiter, its header and its first row of data, from its first rows.
import { counted } from "../../../numeric/words";
import { withoutGuard } from "../../csv";
import { quote } from "../../text";
import { coordinateColumns } from "./names";
import { isNumber } from "./numbers";
import { cellsOf, type Row, rowsOf, widthOf } from "./rows";

export interface TableLayout {
  readonly delimiter: string;
  readonly header?: { readonly line: number; readonly names: readonly string[] };
  /** The line of the first row of data. */
  readonly firstLine: number;
  /** The number of cells in the widest of the usual rows. */
  readonly width: number;
  readonly notes: readonly string[];
}

/** The number of rows that the layout is judged by, and of comments among them. */
const SAMPLE = 200;
/** Fewer do, if they have so many characters. */
const SAMPLE_LENGTH = 200_000;
const DELIMITERS = ["\t", ";", ",", "|", " "];

function sampleOf(bytes: Uint8Array): Row[] {
  const [rows, comments]: Row[][] = [[], []];
  let length = 0;
  for (const row of rowsOf(bytes)) {
    if (!row.isComment) length += row.text.length;
    (row.isComment ? comments : rows).push(row);
    // A header is among the last comments before the rows.
    if (comments.length > SAMPLE) comments.splice(rows.length === 0 ? 0 : SAMPLE, 1);
    if (rows.length === SAMPLE || length > SAMPLE_LENGTH || (rows.length > 0 && row.line > rows[0].line + 100 * SAMPLE))
      break;
  }
  return [...rows, ...comments].sort((a, b) => a.line - b.line);
}

const numbersIn = (cells: readonly string[]): number => cells.filter(isNumber).length;

/** The rows with two numbers or more that have the commonest width, or the greater of two. */
function usualRows(rows: readonly Row[], delimiter: string): string[][] {
  const byWidth = new Map<number, string[][]>();
  for (const cells of rows.map(({ text }) => cellsOf(text, delimiter))) {
    if (numbersIn(cells) >= 2) byWidth.set(widthOf(cells), [...(byWidth.get(widthOf(cells)) ?? []), cells]);
  }
  return [...byWidth].sort(([a, first], [b, second]) => second.length - first.length || b - a)[0]?.[1] ?? [];
}

/** The delimiter that gives the most numbers and, after that, the least text. */
function delimiterOf(rows: readonly Row[]): string {
  const scores = DELIMITERS.map((delimiter) => {
    const cells = usualRows(rows, delimiter).flat();
    return numbersIn(cells) - 1e-6 * cells.filter((cell) => cell !== "").length;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** The names in a row, if it names x and y. A header may be split otherwise than the data, and a name may have blanks. */
function namesIn({ text, isComment }: Row, delimiter: string, usual: readonly string[]): string[] | undefined {
  const withUnits: string[] = [];
  for (const word of cellsOf(text, " ")) {
    withUnits.push(/^[[(]/.test(word) && withUnits.length > 0 ? `${withUnits.pop()} ${word}` : word);
  }
  const own = delimiter === " " ? withUnits : cellsOf(text, delimiter);
  const ways = [own, text.trim().split(/\s{2,}|\t/), withUnits, cellsOf(text, ","), cellsOf(text, ";")];
  const fits = (names: string[]): boolean => widthOf(names) >= widthOf(usual) && widthOf(names) <= usual.length;
  const found = ways.find((names) => fits(names) && coordinateColumns(names));
  if (found || !coordinateColumns(own)) return found;
  // R gives no name to its column of row numbers.
  if (/\s/.test(delimiter) && own.length === usual.length - 1 && text.startsWith('"')) return ["", ...own];
  // A comment may mention x and y in passing.
  return isComment && coordinateColumns(own.slice(0, 2)) === undefined ? undefined : own;
}

/** The layout of a table; `undefined` if its first rows are not those of one. */
export function layoutOf(bytes: Uint8Array): TableLayout | undefined {
  const sample = sampleOf(bytes);
  const declared = /^"?sep=(.)/i.exec(sample[0]?.text ?? "")?.[1];
  if (declared) sample.shift();
  const rows = sample.filter(({ isComment }) => !isComment);
  const delimiter = declared ?? delimiterOf(rows);
  const usual = usualRows(rows, delimiter);
  if (usual.length === 0) return undefined;
  const model = usual[usual.length >> 1];
  const split = ({ text }: Row): string[] => cellsOf(text, delimiter);
  const likeModel = (cells: string[]): boolean =>
    widthOf(cells) === widthOf(model) && model.every((cell, k) => !isNumber(cell) || isNumber(cells[k]));
  const { line: modelLine } = rows.find((row) => likeModel(split(row))) as Row;
  const above = sample.filter(({ line }) => line < modelLine).reverse();

  for (const row of above) {
    // Tecplot puts a keyword before the names.
    const text = row.text.replace(/^\s*variables\s*=/i, "");
    const names = namesIn({ ...row, text }, delimiter, model)?.map(withoutGuard);
    if (!names) continue;
    const [[x], [y]] = coordinateColumns(names) as number[][];
    // A lone number below the header is a count of the points, as CloudCompare writes it.
    const hasPoint = (cells: string[]): boolean =>
      numbersIn(cells) >= 2 || (cells.length > 1 && [x, y].some((k) => isNumber(cells[k] ?? "")));
    const { line } = rows.find((other) => other.line > row.line && hasPoint(split(other))) as Row;
    return described(rows, { delimiter, header: { line: row.line, names }, firstLine: line, width: widthOf(names) });
  }

  const isData = (cells: string[]): boolean => numbersIn(cells) >= 2 && 2 * numbersIn(cells) > widthOf(cells);
  const first = rows.findIndex((row) => row.line === modelLine || isData(split(row)));
  if (2 * usual.length < rows.length - first || first > 10 * usual.length) return undefined;
  const last = rows[first - 1];
  const isHeader = last && widthOf(split(last)) === widthOf(model);
  const header = isHeader ? { line: last.line, names: split(last) } : undefined;
  const width = Math.max(
    widthOf(model),
    ...rows.map(split).map((cells) => (cells.length === model.length ? widthOf(cells) : 0)),
  );
  return described(rows, { delimiter, header, firstLine: rows[first].line, width });
}

/** The layout with a note on the rows that are neither header nor data. */
function described(rows: readonly Row[], layout: Omit<TableLayout, "notes">): TableLayout {
  const passed = rows.filter(({ line }) => line < layout.firstLine && line !== layout.header?.line);
  if (passed.length === 0) return { ...layout, notes: [] };
  const [{ line, text }] = passed;
  return {
    ...layout,
    notes: [
      `passed over ${counted(passed.length, "row")} of titles or units, from line ${line}: ${quote(text.trim())}`,
    ],
  };
}
