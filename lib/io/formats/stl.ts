// STL: triangles with their own corners. Binary, it has 80 free bytes, a count, and 50 bytes for each triangle: a normal
// and three corners in single precision, and two bytes of attributes.

import { counted } from "../../numeric/words";
import { viewOf } from "../binary";
import { CELL, type CellGroup, type MeshContents } from "../contents";
import type { Format } from "../format";
import { type Budget, MAX_NAMES } from "../limits";
import { NumberList, uniformCells } from "../lists";
import { Scanner } from "../scanner";
import { CUT_SHORT, decodeText, quote } from "../text";

const HEADER = 84;
const FACET = 50;

/** Whether the bytes at `at` look like a facet: a normal of length 1 or 0, and corners of moderate size. */
function isFacet(view: DataView, at: number): boolean {
  const numbers = Array.from({ length: 12 }, (_, k) => Math.abs(view.getFloat32(at + 4 * k, true)));
  const length = Math.hypot(...numbers.slice(0, 3));
  const isModerate = numbers.every((number) => number === 0 || (number > 1e-30 && number < 1e12));
  return isModerate && (length === 0 || Math.abs(length - 1) < 0.01) && numbers.slice(3).some((number) => number > 0);
}

/** A file of the declared length is binary whatever its header says. One that is cut or padded shows by its facets. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER) return false;
  const view = viewOf(bytes);
  const count = view.getUint32(80, true);
  if (bytes.length === HEADER + FACET * count) return true;
  // Binary Medit files begin with the number 1, in either byte order.
  const isMedit = [true, false].some((littleEndian) => view.getUint32(0, littleEndian) === 1);
  if (isMedit || /^(ply\s|\$MeshFormat|# vtk|<)/.test(decodeText(bytes.subarray(0, 12)))) return false;
  const present = Math.min(count || 1, 4, Math.floor((bytes.length - HEADER) / FACET));
  return present > 0 && Array.from({ length: present }, (_, k) => isFacet(view, HEADER + FACET * k)).every(Boolean);
}

function triangles(points: Float64Array, groups: CellGroup[], notes: string[]): MeshContents {
  if (points.length === 0) throw new Error("it has no facets");
  const nodes = new Int32Array(points.length / 3).map((_, node) => node);
  return { points, ...uniformCells(CELL.triangle, 3, nodes), nodeData: [], cellData: [], groups, notes };
}

function readBinary(bytes: Uint8Array, budget: Budget): MeshContents {
  const view = viewOf(bytes);
  const count = view.getUint32(80, true);
  const excess = bytes.length - HEADER - FACET * count;
  if (excess !== 0) {
    const fault =
      excess < 0
        ? `${counted(-excess, "byte")} too few; ${CUT_SHORT}`
        : `${counted(excess, "byte")} too many; it is padded or the count is wrong, so save it again`;
    throw new Error(`it is binary STL that declares ${counted(count, "triangle")}, and for those it has ${fault}`);
  }
  const points = new Float64Array(9 * budget.count(count, "triangles"));
  let marked = 0;
  for (let at = HEADER, p = 0; at < bytes.length; at += FACET) {
    for (let k = 3; k < 12; k++) points[p++] = view.getFloat32(at + 4 * k, true);
    if (view.getUint16(at + 48) !== 0) marked++;
  }
  return triangles(
    points,
    [],
    marked > 0 ? [`left out the colour or attribute of ${counted(marked, "triangle")}`] : [],
  );
}

/** Passes the next word if it is `keyword`, in any case. */
function accept(scanner: Scanner, keyword: string): boolean {
  scanner.atEnd();
  const { bytes, position } = scanner;
  for (let k = 0; k < keyword.length; k++) if ((bytes[position + k] | 32) !== keyword.charCodeAt(k)) return false;
  if (bytes[position + keyword.length] > 32) return false;
  scanner.position += keyword.length;
  return true;
}

function demand(scanner: Scanner, keyword: string, expected: string = `"${keyword}"`): void {
  if (accept(scanner, keyword)) return;
  const word = scanner.word(expected);
  scanner.fail(`expected ${expected}, but found ${quote(word)}${scanner.atEnd() ? "; the file is cut short" : ""}`);
}

function readFacet(scanner: Scanner, points: NumberList): void {
  demand(scanner, "facet", '"facet" or "endsolid"');
  if (accept(scanner, "normal")) for (let i = 0; i < 3; i++) scanner.number("a component of a normal");
  demand(scanner, "outer");
  demand(scanner, "loop");
  for (let corner = 0; corner < 3; corner++) {
    demand(scanner, "vertex");
    for (let i = 0; i < 3; i++) points.push(scanner.number("a coordinate"));
  }
  demand(scanner, "endloop");
  demand(scanner, "endfacet");
}

function readText(bytes: Uint8Array): MeshContents {
  if (bytes.subarray(0, HEADER).includes(0))
    throw new Error("it is binary STL that is cut short or damaged; save it again");
  const scanner = new Scanner(bytes, "#");
  const points = new NumberList();
  const groups: CellGroup[] = [];
  while (!scanner.atEnd()) {
    if (groups.length === MAX_NAMES) scanner.fail(`it has more than ${MAX_NAMES} solids`);
    demand(scanner, "solid");
    const name = scanner.line("the name of a solid") || String(groups.length + 1);
    const first = points.length / 9;
    while (!accept(scanner, "endsolid")) readFacet(scanner, points);
    scanner.skipLine();
    groups.push({ name, dim: 2, cells: new Int32Array(points.length / 9 - first).map((_, k) => first + k) });
  }
  return triangles(points.numbers, groups.length > 1 ? groups.filter(({ cells }) => cells.length > 0) : [], []);
}

export const stl: Format = {
  title: "STL",
  recognizes(bytes: Uint8Array): boolean {
    const scanner = new Scanner(bytes, "#");
    if (!accept(scanner, "solid")) return false;
    // The title of a table may begin with the same word.
    scanner.skipLine();
    return (
      scanner.atEnd() ||
      /facet|vertex|endsolid/i.test(decodeText(bytes.subarray(scanner.position, scanner.position + 400)))
    );
  },
  isBinary,
  read: (bytes, budget) => (isBinary(bytes) ? readBinary(bytes, budget) : readText(bytes)),
  isSoup: true,
};
