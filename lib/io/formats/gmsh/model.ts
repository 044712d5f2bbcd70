// What the reader and the writer of Gmsh's files share: the types of element, and what only Gmsh has a place for.
import { CELL } from "../../contents";

/** The `CELL` number of each of Gmsh's types of element that is supported. */
export const CELL_OF_ELEMENT: Readonly<Record<number, number>> = {
  1: CELL.line,
  2: CELL.triangle,
  3: CELL.quadrilateral,
  4: CELL.tetrahedron,
  8: CELL.line3,
  9: CELL.triangle6,
  10: CELL.quadrilateral9,
  11: CELL.tetrahedron10,
  15: CELL.point,
  16: CELL.quadrilateral8,
};

/** Gmsh and VTK order the nodes of a cell alike, but for the last two of a tetrahedron's ten. This maps either way. */
export function otherOrder(type: number, node: number): number {
  return type === CELL.tetrahedron10 && node >= 8 ? 17 - node : node;
}

/** Gmsh's types of line of order 3, 4, ... */
export const HIGH_ORDER_LINES: readonly number[] = [26, 27, 28, 62, 63, 64, 65, 66];

/** The types of order 3, 4, ... of each shape, with and without inner nodes. */
const HIGH_ORDERS: readonly (readonly [string, readonly number[]])[] = [
  ["lines", HIGH_ORDER_LINES],
  ["triangles", [21, 23, 25, 42, 43, 44, 45, 46]],
  ["triangles", [20, 22, 24, 52, 53, 54, 55, 56]],
  ["quadrilaterals", [36, 37, 38, 47, 48, 49, 50, 51]],
  ["quadrilaterals", [39, 40, 41, 57, 58, 59, 60, 61]],
  ["tetrahedra", [29, 30, 31, 71, 72, 73, 74, 75]],
  ["tetrahedra", [137, 32, 33, 79, 80, 81, 82, 83]],
];

const OTHER_SHAPES: Readonly<Record<string, readonly number[]>> = {
  hexahedra: [5, 12, 17, 92, 93],
  prisms: [6, 13, 18, 90, 91],
  pyramids: [7, 14, 19, 118, 119],
  polygons: [34],
  polyhedra: [35],
};

/** A type of element that is not supported, in words and in the plural. */
export function describeElements(type: number): string {
  const high = HIGH_ORDERS.find(([, types]) => types.includes(type));
  if (high) return `${high[0]} of order ${high[1].indexOf(type) + 3}`;
  return (
    Object.keys(OTHER_SHAPES).find((name) => OTHER_SHAPES[name].includes(type)) ?? `elements of Gmsh's type ${type}`
  );
}

/** A point, curve, surface or volume of the geometry. */
export interface Entity {
  readonly dim: number;
  readonly tag: number;
  /** The least and the greatest x, y, z, or those of a point. */
  readonly box: readonly number[];
  /** The numbers of its groups, negative where a group has it the other way round. */
  readonly physicals: readonly number[];
  readonly bounds: readonly number[];
  readonly partition?: number;
}

/** One number for the dimension and the tag of an entity or a group. */
export const keyOf = (dim: number, tag: number): number => 4 * tag + dim;

/** An entity whose mesh is a copy of another's. */
export interface PeriodicLink {
  readonly dim: number;
  readonly tag: number;
  readonly master: number;
  readonly affine: readonly number[];
  /** Each node followed by the one that it copies: their tags while the file is read, and then their places. */
  readonly pairs: Float64Array;
}

/** What `MeshContents.native.gmsh` holds. */
export interface Native {
  readonly entities: ReadonlyMap<number, Entity>;
  /** The tag of each cell's entity, or 0. */
  readonly cellEntities: Float64Array;
  /** The key of each node's entity, or 0. */
  readonly nodeEntities: Float64Array;
  readonly periodic: readonly PeriodicLink[];
  /** The other sections, each with its name and the text between its first line and its last. */
  readonly sections: readonly (readonly [string, Uint8Array])[];
}

/** The section for each kind of array. The last is our own, which other programs pass over. */
export const DATA_SECTIONS = {
  nodeData: "NodeData",
  cellData: "ElementData",
  cornerData: "ElementNodeData",
  globalData: "GlobalData",
} as const;

export type DataPlace = keyof typeof DATA_SECTIONS;
