// From the rows of a table to points with values.

import { choose } from "../../../numeric/checks";
import { counted } from "../../../numeric/words";
import { planeOf } from "../../build/plane";
import type { DataArray, MeshContents } from "../../contents";
import type { TableOptions } from "../../format";
import type { Budget } from "../../limits";
import { NumberList } from "../../lists";
import { hasLayers, triangulatePoints, triangulateTable } from "../../scattered";
import { quote, quoteAll } from "../../text";
import { layoutOf, type TableLayout } from "./layout";
import { coordinateColumns, isIndex, joinComponents } from "./names";
import { TableNumbers } from "./numbers";
import { cellsOf, rowsOf, widthOf } from "./rows";

interface Column {
  name: string;
  /** NaN where a cell is no number. */
  readonly list: NumberList;
  numbers: number;
  texts: number;
  /** The first cell that is text, and the first that is no finite number. */
  firstText?: { line: number; cell: string };
  firstGap?: { line: number; cell: string };
}

/** The columns under these names, and the line of each row. */
function readColumns(
  bytes: Uint8Array,
  { delimiter, firstLine }: TableLayout,
  names: readonly string[],
  source: string,
  numbers: TableNumbers,
): [Column[], Float64Array] {
  const columns = names.map((name): Column => ({ name, list: new NumberList(), numbers: 0, texts: 0 }));
  const lines = new NumberList();
  for (const { line, text, isComment } of rowsOf(bytes)) {
    if (line < firstLine || isComment) continue;
    const cells = cellsOf(text, delimiter);
    if (cells.length < names.length || widthOf(cells) > names.length) {
      const remedy =
        cells.length < names.length
          ? "complete or remove the row, and write NaN for a missing value"
          : `name every column${delimiter === "," ? ", and with decimal commas put semicolons between the cells" : ""}`;
      throw new Error(
        `line ${line}: ${quote(text.trim())} has ${counted(cells.length, "cell")}, but ${source} has ${names.length}; ${remedy}`,
      );
    }
    lines.push(line);
    for (let k = 0; k < columns.length; k++) {
      const [column, cell] = [columns[k], cells[k]];
      const value = numbers.read(cell, line);
      column.list.push(value ?? NaN);
      if (Number.isFinite(value)) column.numbers++;
      else column.firstGap ??= { line, cell };
      if (value !== undefined) continue;
      column.texts++;
      column.firstText ??= { line, cell };
    }
  }
  numbers.requireOneMark();
  return [columns, lines.numbers];
}

/** The numbers of some columns by rows, with zeros for one that is absent. */
function interleave(columns: readonly (Column | undefined)[], count: number): Float64Array {
  const values = new Float64Array(columns.length * count);
  columns.forEach((column, c) => {
    column?.list.numbers.forEach((value, row) => {
      values[columns.length * row + c] = value;
    });
  });
  return values;
}

const isText = ({ texts, numbers }: Column): boolean => texts > numbers;

/** Whether a column numbers the rows: with a name that says so by any rising whole numbers, and else by 0 or 1 onwards. */
function numbersRows({ name, list: { numbers } }: Column, hasNames: boolean): boolean {
  if (!hasNames)
    return (numbers[0] === 0 || numbers[0] === 1) && numbers.every((value, row) => value === numbers[0] + row);
  return (
    isIndex(name) &&
    numbers.every((value, row) => Number.isInteger(value) && (name === "" || !(value <= numbers[row - 1])))
  );
}

function namedAxes(names: readonly string[], source: string): (number | undefined)[] {
  const axes = coordinateColumns(names);
  const remedy = "name the coordinates x, y and perhaps z, in the header or with the option columns";
  if (!axes) throw new Error(`${source} has the columns ${quoteAll(names, 20)}, and no x and y; ${remedy}`);
  const twice = axes.find((found) => found.length > 1);
  if (twice)
    throw new Error(
      `${source} has ${quoteAll(
        twice.map((k) => names[k]),
        20,
      )} for one coordinate; ${remedy}`,
    );
  return axes.map(([k]) => k);
}

/** Names the columns of a table without a header. A third of four or more is z if that puts the points in a plane. */
function guessAxes(columns: readonly Column[], count: number, notes: string[]): Column[] {
  if (columns.length < 2) throw new Error("it has no two columns of numbers to take as x and y");
  const hasZ = columns.length > 3 && !columns[2].firstGap && planeOf(interleave(columns.slice(0, 3), count))?.holdsAll;
  const dim = hasZ ? 3 : 2;
  columns.forEach((column, k) => {
    column.name = k < dim ? "xyz"[k] : columns.length === dim + 1 ? "value" : `value${k - dim + 1}`;
  });
  notes.push(
    `found no header, and took the columns as ${quoteAll(
      columns.map(({ name }) => name),
      20,
    )}; the option columns names them`,
  );
  return columns.slice(0, dim);
}

function fieldsOf(columns: readonly Column[], count: number, notes: string[]): DataArray[] {
  for (const { name, firstText, texts } of columns) {
    if (!firstText) continue;
    const example = `${quote(firstText.cell)} on line ${firstText.line}`;
    notes.push(`took as missing ${counted(texts, "cell")} of text in the column ${quote(name)}, such as ${example}`);
  }
  return joinComponents(columns).map(({ name, picks }) => {
    const parts = picks.map((k) => columns[k]);
    return { name, components: picks.length, values: interleave(parts, count) };
  });
}

function checkOptions({ decimal, columns }: TableOptions): void {
  if (decimal !== undefined) choose("decimal mark", decimal, { ".": 0, ",": 0 });
  if (columns === undefined || (Array.isArray(columns) && columns.every((name) => typeof name === "string"))) return;
  throw new TypeError('the option columns is a list of names, such as ["x", "y", "u"]');
}

export function readTable(bytes: Uint8Array, budget: Budget, options: TableOptions): MeshContents {
  checkOptions(options);
  const layout = layoutOf(bytes);
  if (!layout) throw new Error("it has no rows of numbers; a table has x, y and the values of one point in each row");
  const { header, width } = layout;
  const given = options.columns ?? header?.names.slice(0, width);
  const source = options.columns
    ? "the option columns"
    : header
      ? `the header on line ${header.line}`
      : "the usual row";
  const places = given && namedAxes(given, source);
  const names = given ?? Array.from({ length: width }, () => "");
  const [all, nodeLines] = readColumns(bytes, layout, names, source, new TableNumbers(options.decimal));
  const count = budget.count(nodeLines.length, "points");
  const notes = [...layout.notes];

  let axes = places?.map((k) => (k === undefined ? undefined : all[k]));
  const kept: Column[] = [];
  let mayBeIndex = !!given || all.filter((column) => !isText(column)).length > 3;
  all.forEach((column, k) => {
    const label = column.name === "" ? `column ${k + 1}` : `the column ${quote(column.name)}`;
    if (axes?.includes(column)) mayBeIndex = false;
    else if (isText(column)) notes.push(`left out ${label}, which holds text`);
    else if (column.numbers === 0 && column.firstGap?.cell === "") {
      if (column.name !== "") notes.push(`left out ${label}, which is empty`);
    } else {
      if (mayBeIndex && numbersRows(column, !!given)) notes.push(`left out ${label}, which numbers the rows`);
      else kept.push(Object.assign(column, { name: column.name || `column${k + 1}` }));
      mayBeIndex = false;
    }
  });
  axes ??= guessAxes(kept, count, notes);
  for (const axis of axes) {
    if (!axis?.firstGap) continue;
    const { line, cell } = axis.firstGap;
    const found = cell === "" ? "empty" : quote(cell);
    throw new Error(
      `line ${line}: the coordinate ${quote(axis.name)} is ${found}, and must be a finite number; correct or remove the row`,
    );
  }
  const nodeData = fieldsOf(
    kept.filter((column) => !axes.includes(column)),
    count,
    notes,
  );
  const table = { points: interleave([axes[0], axes[1], axes[2]], count), nodeData, nodeLines, notes };
  // The coordinates of a mesh that ParaView or we saved are never a height.
  const contents = /^points/i.test(axes[2]?.name ?? "") ? triangulatePoints(table) : triangulateTable(table);
  if (!given && !axes[2] && nodeData.length > 1 && hasLayers(contents)) {
    throw new Error(
      "it has no header, and its third column may be a value or the z of points that do not lie in a plane; " +
        "name the columns in a header or with the option columns",
    );
  }
  return contents;
}
