// From VTK's cells to the kinds that `MeshContents` has.
import { counted } from "../../../numeric/words";
import { CELL, CELL_TYPES, type DataArray, type MeshContents, unsupportedCells } from "../../contents";
import type { Budget } from "../../limits";
import { CellList, type Cells, NumberList } from "../../lists";

/** A file, or one piece of it, with VTK's own types of cell. */
export type Piece = Pick<MeshContents, "points" | "types" | "offsets" | "nodes" | "nodeData" | "cellData">;

const [EMPTY, POLY_VERTEX, POLY_LINE, STRIP, PIXEL] = [0, 2, 4, 6, 8];

/** The lists of cells of PolyData in the order of their data: the names in XML and in legacy files, and the type. */
export const POLY_LISTS = [
  ["Verts", "VERTICES", POLY_VERTEX],
  ["Lines", "LINES", POLY_LINE],
  ["Polys", "POLYGONS", CELL.polygon],
  ["Strips", "TRIANGLE_STRIPS", STRIP],
] as const;

/** The cells that are chains of others, each of which starts one node further on. */
const CHAINS: Readonly<Record<number, number>> = {
  [POLY_VERTEX]: CELL.point,
  [POLY_LINE]: CELL.line,
  [STRIP]: CELL.triangle,
};

/** Lagrange cells, with the kinds that have the same nodes in the same order. */
const LAGRANGE: Readonly<Record<number, readonly [string, number, number]>> = {
  68: ["curves", CELL.line, CELL.line3],
  69: ["triangles", CELL.triangle, CELL.triangle6],
  70: ["quadrilaterals", CELL.quadrilateral, CELL.quadrilateral9],
  71: ["tetrahedra", CELL.tetrahedron, CELL.tetrahedron10],
};

const UNSUPPORTED: readonly (readonly [string, ...number[]])[] = [
  ["voxels", 11],
  ["hexahedra", 12, 25, 29, 33, 67, 72, 79],
  ["wedges", 13, 26, 31, 32, 65, 73, 80],
  ["pyramids", 14, 27, 37, 66, 74, 81],
  ["prisms", 15, 16],
  ["quadrilaterals of 6 nodes", 30],
  ["triangles of 7 nodes", 34],
  ["cubic lines", 35],
  ["quadratic polygons", 36],
  ["polyhedra", 41, 42],
  ["Bézier cells", 75, 76, 77, 78],
];

/** The types of a file's cells, each of which must be one that is read. */
export function cellTypes(numbers: Float64Array): Uint8Array {
  for (let cell = 0; cell < numbers.length; cell++) {
    const type = numbers[cell];
    if (type === numbers[cell - 1] || type === EMPTY || type === PIXEL) continue;
    if (CELL_TYPES[type] || CHAINS[type] || LAGRANGE[type]) continue;
    throw unsupportedCells(UNSUPPORTED.find((row) => row.includes(type))?.[0] ?? `cells of VTK's type ${type}`);
  }
  return new Uint8Array(numbers);
}

/** The `offsets` of cells whose nodes end at `ends`. */
export function offsetsOf(ends: Float64Array): Int32Array {
  const offsets = new Int32Array(ends.length + 1);
  for (let cell = 0; cell < ends.length; cell++) {
    offsets[cell + 1] = ends[cell];
    if (offsets[cell + 1] === ends[cell] && ends[cell] >= offsets[cell]) continue;
    throw new Error(`the offset of cell ${cell} is ${ends[cell]}, after ${offsets[cell]}; the file is damaged`);
  }
  return offsets;
}

/** Lists of cells, one after another. `shifts` gives the number that each list's node 0 gets, and then the total. */
export function joinCells(lists: readonly Cells[], shifts?: readonly number[]): Cells {
  if (lists.length === 1) return lists[0];
  const types = new Uint8Array(lists.reduce((sum, list) => sum + list.types.length, 0));
  const nodes = new Int32Array(lists.reduce((sum, list) => sum + list.nodes.length, 0));
  const offsets = new Int32Array(types.length + 1);
  let cell = 0;
  lists.forEach((list, k) => {
    const [start, first, end] = [offsets[cell], shifts?.[k] ?? 0, shifts?.[k + 1] ?? Infinity];
    types.set(list.types, cell);
    for (let own = 1; own < list.offsets.length; own++) offsets[++cell] = start + list.offsets[own];
    list.nodes.forEach((node, p) => {
      nodes[start + p] = node >= 0 && first + node < end ? first + node : -1;
    });
  });
  return { types, offsets, nodes };
}

/** The kind that a cell of `size` nodes is under another number, or else its own type. */
function plainType(type: number, size: number): number {
  if (type === CELL.polygon) return size === 3 ? CELL.triangle : size === 4 ? CELL.quadrilateral : type;
  if (type < 68) return type;
  const [name, first, second] = LAGRANGE[type];
  if (size === CELL_TYPES[first].nodeCount) return first;
  if (size === CELL_TYPES[second].nodeCount) return second;
  throw unsupportedCells(`Lagrange ${name} of ${size} nodes`);
}

/** The same piece with cells of the kinds in `CELL` alone. The parts of a chain each get its data. */
export function withPlainCells(piece: Piece, budget: Budget, notes: string[]): Piece {
  const { types, offsets, nodes } = piece;
  let isPlain = true;
  for (let cell = 0; cell < types.length; cell++) {
    const size = offsets[cell + 1] - offsets[cell];
    types[cell] = plainType(types[cell], size);
    if (types[cell] === PIXEL) {
      types[cell] = CELL.quadrilateral;
      nodes.subarray(offsets[cell] + 2, offsets[cell + 1]).reverse();
    }
    if (!CELL_TYPES[types[cell]]) isPlain = false;
  }
  if (isPlain) return piece;

  const [list, sources] = [new CellList(), new NumberList()];
  let [chains, empty] = [0, 0];
  types.forEach((type, cell) => {
    const [from, to, before] = [offsets[cell], offsets[cell + 1], list.count];
    const size = CHAINS[type] ? CELL_TYPES[CHAINS[type]].nodeCount : to - from;
    for (let p = from; type !== EMPTY && p + size <= to; p++) {
      // A strip turns a corner by naming a node twice, and every other triangle of it runs backwards.
      if (type === STRIP && (nodes[p] === nodes[p + 1] || nodes[p] === nodes[p + 2] || nodes[p + 1] === nodes[p + 2]))
        continue;
      const isBackwards = type === STRIP && (p - from) % 2 === 1;
      for (let i = 0; i < size; i++) list.add(nodes[p + (isBackwards && i < 2 ? 1 - i : i)]);
      list.end(CHAINS[type] ?? type);
      sources.push(cell);
    }
    if (list.count === before) empty++;
    else if (list.count > before + 1) chains++;
  });
  if (chains > 0) notes.push(`split ${counted(chains, "cell")} of several triangles, lines or points into these`);
  if (empty > 0) notes.push(`left out ${counted(empty, "empty cell")}`);
  const cellData = piece.cellData.map((array): DataArray => {
    const { components, values } = array;
    budget.expand(8 * components * sources.length, "the data of its strips and chains");
    const repeated = new Float64Array(components * sources.length);
    sources.numbers.forEach((source, cell) => {
      for (let c = 0; c < components; c++) repeated[components * cell + c] = values[components * source + c];
    });
    return { ...array, values: repeated };
  });
  return { ...piece, ...list.cells, cellData };
}
