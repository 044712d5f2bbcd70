// Chooses the cells of the top dimension, and brings them to one shape.
import { REFERENCE_CELLS } from "../../mesh/reference-cell";
import { indicesWhere } from "../../mesh/topology";
import type { CellShape } from "../../numeric/quadrature";
import { CELL, CELL_TYPES, type CellType, type MeshContents } from "../contents";
import { NumberList } from "../lists";
import { cellName } from "./check";
import { clipEars, MAX_CORNERS } from "./ears";

/** The cells of a mesh, by where they are in a file. */
export interface ChosenCells {
  readonly type: CellType & { readonly shape: CellShape };
  /** The file's cell that each is, or is part of. */
  readonly sources: Int32Array;
  /** The place in `contents.nodes` of each node of each cell, in the order of the library's elements. */
  readonly entries: Int32Array;
}

/** The place among a file's nodes of a cell of each node of the library's element. Only the edges differ in order. */
export function elementOrder({ shape, nodeCount, corners, edges }: CellType): number[] {
  const order = Array.from({ length: nodeCount }, (_, node) => node);
  if (edges.length > 1) {
    REFERENCE_CELLS[shape as CellShape].edges.forEach((edge, l) => {
      order[corners + l] = corners + edges.findIndex((pair) => pair.every((corner) => edge.includes(corner)));
    });
  }
  return order;
}

/** The two halves of a quadrilateral of nine nodes, as triangles of six in a file's order. */
const HALVES = [0, 1, 2, 4, 5, 8, 0, 2, 3, 8, 6, 7];

/** The nodes of the triangles that a cell is cut into, counted within the cell. */
export function trianglesOf(contents: MeshContents, cell: number): readonly number[] {
  const { types, offsets, nodes, points } = contents;
  if (types[cell] === CELL.triangle) return [0, 1, 2];
  if (types[cell] === CELL.triangle6) return [0, 1, 2, 3, 4, 5];
  if (types[cell] === CELL.quadrilateral9) return HALVES;
  const corners = Array.from(
    nodes.subarray(offsets[cell], Math.min(offsets[cell + 1], offsets[cell] + MAX_CORNERS + 1)),
  );
  if (corners.length > MAX_CORNERS) {
    throw new RangeError(
      `${cellName(contents, cell)} is a polygon of more than ${MAX_CORNERS} corners; triangulate it`,
    );
  }
  return clipEars(corners.map((node) => [points[3 * node], points[3 * node + 1], points[3 * node + 2]]));
}

function asTriangles(contents: MeshContents, cells: Int32Array, type: ChosenCells["type"]): ChosenCells {
  const [sources, entries, order] = [new NumberList(), new NumberList(), elementOrder(type)];
  for (const cell of cells) {
    const local = trianglesOf(contents, cell);
    for (let from = 0; from < local.length; from += order.length) {
      sources.push(cell);
      for (const node of order) entries.push(contents.offsets[cell] + local[from + node]);
    }
  }
  return { type, sources: new Int32Array(sources.numbers), entries: new Int32Array(entries.numbers) };
}

/** The cells of the highest dimension. If they differ in shape, or if `triangulate`, they are cut into triangles. */
export function chooseCells(contents: MeshContents, triangulate: boolean): ChosenCells {
  const { types, offsets } = contents;
  const present = new Uint8Array(256);
  for (let cell = 0; cell < types.length; cell++) present[types[cell]] = 1;
  const all = Array.from(indicesWhere(256, (code) => present[code] === 1));
  const dim = Math.max(-1, ...all.map((code) => CELL_TYPES[code].dim));
  if (dim < 2) {
    const found = ["no cells", "only points", "only lines"][dim + 1];
    const remedy = "mesh the surface or the volume, and if Gmsh wrote it, put that in a physical group";
    throw new Error(`it has ${found}, and no triangles, quadrilaterals or tetrahedra; ${remedy}`);
  }
  const codes = all.filter((code) => CELL_TYPES[code].dim === dim);
  const cells = indicesWhere(types.length, (cell) => codes.includes(types[cell]));
  const { degree } = CELL_TYPES[codes[0]];
  if (codes.some((code) => CELL_TYPES[code].degree !== degree)) {
    throw new Error("it mixes cells of first and second order; save all in one order");
  }
  if (codes.length > 1 || codes[0] === CELL.polygon || triangulate) {
    if (codes.includes(CELL.quadrilateral8)) {
      throw new Error(
        "it mixes quadrilaterals of 8 nodes with other cells; save them with 9 nodes, or all as triangles",
      );
    }
    return asTriangles(
      contents,
      cells,
      CELL_TYPES[degree === 1 ? CELL.triangle : CELL.triangle6] as ChosenCells["type"],
    );
  }
  const type = CELL_TYPES[codes[0]] as ChosenCells["type"];
  const order = elementOrder(type);
  const entries = new Int32Array(order.length * cells.length);
  for (let k = 0, p = 0; k < cells.length; k++) {
    for (let i = 0; i < order.length; i++) entries[p++] = offsets[cells[k]] + order[i];
  }
  return { type, sources: cells, entries };
}

/** Some of the cells. */
export function keepCells({ type, sources, entries }: ChosenCells, kept: Int32Array): ChosenCells {
  const size = type.nodeCount;
  return {
    type,
    sources: kept.map((cell) => sources[cell]),
    entries: new Int32Array(size * kept.length).map((_, p) => entries[size * kept[Math.floor(p / size)] + (p % size)]),
  };
}
