// The numbers of vertices, cells and labelled facets, and then one line for each of them.
import { CELL, type MeshContents } from "../contents";
import type { Format } from "../format";
import type { Budget } from "../limits";
import { Scanner } from "../scanner";
import { quote } from "../text";
import { LabelledMesh } from "./labelled-mesh";

/** The first numbers of the next line that is not blank, up to more than any line of a mesh has. */
function readRow(input: Scanner): number[] {
  const row: number[] = [];
  input.atEnd();
  while (row.length < 6 && !input.atEndOfLine()) row.push(input.number("a number"));
  return row;
}

/** A table has rows of one length. Here the rows of the vertices end in a whole number, and longer ones follow them. */
function hasRowsOfMesh(input: Scanner): boolean {
  const head = readRow(input);
  const [vertices, cells, facets] = head;
  if (head.length !== 3 || !head.every(Number.isInteger) || vertices < 3 || cells < 1 || facets < 0) return false;
  let [width, hasFractions] = [0, false];
  for (let vertex = 0; vertex <= vertices; vertex++) {
    const row = readRow(input);
    width ||= row.length;
    if (width !== 3 && width !== 4) return false;
    if (vertex === vertices && row.length === width + 1) return row.every(Number.isInteger);
    hasFractions ||= !row.every(Number.isInteger);
    if (input.atEnd()) break;
    if (vertex === vertices || row.length !== width || !Number.isInteger(row[width - 1])) return false;
  }
  // What ends among its vertices is a mesh cut short if its counts fit Euler's formula, and are no row like the others.
  return width === 4 || (hasFractions && facets >= 3 && cells < 2 * vertices && cells >= 2 * vertices - facets - 2);
}

function recognizes(bytes: Uint8Array): boolean {
  try {
    return hasRowsOfMesh(new Scanner(bytes));
  } catch {
    // It holds a word that is no number.
    return false;
  }
}

function read(bytes: Uint8Array, budget: Budget): MeshContents {
  const input = new Scanner(bytes);
  const [vertices, cells, facets] = ["vertices", "cells", "labelled facets"].map((what) =>
    budget.count(input.integer(`the number of ${what}`), what),
  );
  const start = input.position;
  const dim = readRow(input).length === 4 ? 3 : 2;
  input.position = start;
  const mesh = new LabelledMesh();
  mesh.readVertices(input, vertices, dim);
  mesh.readCells(input, cells, dim === 2 ? CELL.triangle : CELL.tetrahedron);
  mesh.readCells(input, facets, dim === 2 ? CELL.line : CELL.triangle);
  if (!input.atEnd()) input.fail(`expected the end of the file, but found ${quote(input.peek())}; a count is wrong`);
  return mesh.contents;
}

/** FreeFEM's own .msh, of triangles or tetrahedra. */
export const freefem: Format = { title: "FreeFEM", recognizes, read, hasCracks: true };
