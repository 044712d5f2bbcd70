// What the formats of faces have in common.
import { CELL, type DataArray } from "../contents";
import type { NumberList } from "../lists";
import type { Scanner } from "../scanner";
import { quote } from "../text";

const TYPES = [CELL.polygon, CELL.point, CELL.line, CELL.triangle, CELL.quadrilateral];

/** The kind of cell that a face with so many corners is. */
export function faceType(corners: number): number {
  return TYPES[corners] ?? CELL.polygon;
}

/** Adds the numbers that remain on the present line to a list, and says how many they are. */
export function restOfLine(scanner: Scanner, list: NumberList, what: string): number {
  const before = list.length;
  while (!scanner.atEndOfLine()) list.push(scanner.number(what));
  return list.length - before;
}

/** An array of the columns `picks` of a table with `width` numbers to a row. */
export function pickColumns(name: string, table: Float64Array, width: number, picks: readonly number[]): DataArray {
  const components = picks.length;
  const values = new Float64Array((table.length / width) * components);
  for (let from = 0, to = 0; from < table.length; from += width) {
    for (let c = 0; c < components; c++) values[to++] = picks[c] < 0 ? 0 : table[from + picks[c]];
  }
  return { name, components, values };
}

/** Fails unless a corner is one of `count` vertices, numbered from 0. */
export function requireVertex(scanner: Scanner, vertex: number, count: number): number {
  if (Number.isInteger(vertex) && vertex >= 0 && vertex < count) return vertex;
  scanner.fail(`a face has the vertex ${vertex}, but there are ${count} vertices, numbered from 0`);
}

/** Fails if anything follows what the header declares. */
export function requireEnd(scanner: Scanner): void {
  if (scanner.atEnd()) return;
  scanner.fail(`${quote(scanner.peek())} follows all that the header declares; correct the counts there`);
}
