// What a mesh file holds, in one form for all formats. A reader fills it and interprets nothing; a writer stores it all.
import type { CellShape } from "../numeric/quadrature";

/** The kinds of cell, under their numbers in VTK, whose order of nodes they also have. */
export const CELL = {
  point: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  quadrilateral: 9,
  tetrahedron: 10,
  line3: 21,
  triangle6: 22,
  quadrilateral8: 23,
  tetrahedron10: 24,
  quadrilateral9: 28,
} as const;

export interface CellType {
  readonly dim: number;
  /** The shape of the library's cells that it becomes. */
  readonly shape?: CellShape;
  readonly degree: 1 | 2;
  /** 0 for a polygon, which has any number. */
  readonly nodeCount: number;
  /** The corners come first. */
  readonly corners: number;
  /** The pairs of corners whose midpoints follow them. A last node beyond these is the centre. */
  readonly edges: readonly (readonly number[])[];
}

function cellType(dim: number, shape: CellShape | undefined, corners: number, edges = "", centre = 0): CellType {
  const pairs = edges === "" ? [] : edges.split(" ").map((pair) => [...pair].map(Number));
  return {
    dim,
    shape,
    degree: edges === "" ? 1 : 2,
    nodeCount: corners + pairs.length + centre,
    corners,
    edges: pairs,
  };
}

/** Each kind of cell, by its number. */
export const CELL_TYPES: Readonly<Record<number, CellType>> = {
  [CELL.point]: cellType(0, undefined, 1),
  [CELL.line]: cellType(1, "interval", 2),
  [CELL.triangle]: cellType(2, "triangle", 3),
  [CELL.polygon]: cellType(2, "triangle", 0),
  [CELL.quadrilateral]: cellType(2, "quadrilateral", 4),
  [CELL.tetrahedron]: cellType(3, "tetrahedron", 4),
  [CELL.line3]: cellType(1, "interval", 2, "01"),
  [CELL.triangle6]: cellType(2, "triangle", 3, "01 12 20"),
  [CELL.quadrilateral8]: cellType(2, "quadrilateral", 4, "01 12 23 30"),
  [CELL.tetrahedron10]: cellType(3, "tetrahedron", 4, "01 12 02 03 13 23"),
  [CELL.quadrilateral9]: cellType(2, "quadrilateral", 4, "01 12 23 30", 1),
};

/** The error for a cell that is none of these. `found` names it in the plural: "hexahedra". */
export function unsupportedCells(found: string): Error {
  return new Error(
    `it holds ${found}, which are not supported; save triangles, quadrilaterals or tetrahedra of first or second order`,
  );
}

/** How a file stores a number. */
export type NumberType = `${"int" | "uint"}${8 | 16 | 32 | 64}` | "float32" | "float64";

/** Numbers under a name, `components` to an item. NaN stands where the file gives none. */
export interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array;
  /** The type to store it in again; by default `float64`. */
  readonly type?: NumberType;
  /** In a series of arrays of one name, the number of the step and its time. */
  readonly step?: number;
  readonly time?: number;
}

/** A physical group, or whatever else the format has for naming some cells of one dimension. */
export interface CellGroup {
  /** Its name, or its number as text if it has none. */
  readonly name: string;
  readonly dim: number;
  /** Its number in the file, if it has one. */
  readonly tag?: number;
  readonly cells: Int32Array;
}

/** The nodes, cells and data of a file, in its own order. Nodes and cells are counted from 0. */
export interface MeshContents {
  /** x, y, z of each node. */
  readonly points: Float64Array;
  /** The `CELL` number of each cell, whatever its dimension. */
  readonly types: Uint8Array;
  /** Cell c has the `nodes` from `offsets[c]` up to `offsets[c + 1]`. */
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
  /** One item for each node. */
  readonly nodeData: readonly DataArray[];
  /** One item for each cell. */
  readonly cellData: readonly DataArray[];
  /** One item for each entry of `nodes`, so that cells may disagree at a node. */
  readonly cornerData?: readonly DataArray[];
  /** Numbers that belong to the whole, such as a time. */
  readonly globalData?: readonly DataArray[];
  readonly groups: readonly CellGroup[];
  /** The file's own numbers of the nodes and of the cells, which messages use and a writer of its format keeps. */
  readonly nodeTags?: Float64Array;
  readonly cellTags?: Float64Array;
  /** In a table, the line that each node is on, which messages use. */
  readonly nodeLines?: Float64Array;
  /** Parts that only a writer of the same format understands, under that format's name. */
  readonly native?: Readonly<Record<string, unknown>>;
  /** What of `native` any other format can hold as data of the cells. */
  readonly nativeCellData?: readonly DataArray[];
  /** The other parts of `native` in words, such as "the section $Periodic", so that another writer can say what it leaves out. */
  readonly nativeParts?: readonly string[];
  /** What the reader passed over or had to decide, each as a clause for the user. */
  readonly notes: readonly string[];
}

/** The bytes of a file in consecutive pieces, and what the format could not hold, each as a clause for the user. */
export interface EncodedFile {
  readonly parts: readonly Uint8Array[];
  readonly notes: readonly string[];
}
