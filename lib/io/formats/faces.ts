// What the formats of faces have in common.
import { CELL } from "../contents";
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
