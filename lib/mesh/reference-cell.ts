import type { CellShape } from "../numeric/quadrature";

/** Short lists, such as the vertices of each edge. */
export type Tuples = readonly (readonly number[])[];

/** The cell that every cell of a mesh is an image of, with the local numbering of its parts. */
export interface ReferenceCell {
  /** The kind of cell. */
  readonly shape: CellShape;
  /** Its dimension. */
  readonly dim: number;
  /** Whether it is an interval, a triangle or a tetrahedron. */
  readonly simplex: boolean;
  /** The number of its vertices. */
  readonly vertexCount: number;
  /** The coordinates of each vertex. */
  readonly vertices: Tuples;
  /** The two vertices of each edge. An interval has none: it is the cell itself. */
  readonly edges: Tuples;
  /** The vertices of each side. In a triangle or tetrahedron, facet i is opposite vertex i. */
  readonly facets: Tuples;
}

/** Tuples of single digits, written as words: "01 12" is [[0, 1], [1, 2]]. */
function tuples(words: string): Tuples {
  return words === "" ? [] : words.split(" ").map((word) => [...word].map(Number));
}

function referenceCell(shape: CellShape, corners: string, edges: string, facets: string = edges): ReferenceCell {
  const vertices = tuples(corners);
  const dim = vertices[0].length;
  const vertexCount = vertices.length;
  return {
    shape,
    dim,
    simplex: vertexCount === dim + 1,
    vertexCount,
    vertices,
    edges: tuples(edges),
    facets: tuples(facets),
  };
}

export const REFERENCE_CELLS: Readonly<Record<CellShape, ReferenceCell>> = {
  interval: referenceCell("interval", "0 1", "", "0 1"),
  triangle: referenceCell("triangle", "00 10 01", "12 20 01"),
  quadrilateral: referenceCell("quadrilateral", "00 10 11 01", "01 12 23 30"),
  tetrahedron: referenceCell("tetrahedron", "000 100 010 001", "01 02 03 12 13 23", "123 032 013 021"),
};

/** The weights of the vertices at a reference point: barycentric in a simplex, bilinear in the square. */
export function vertexWeights(cell: ReferenceCell, point: readonly number[]): number[] {
  if (cell.simplex) return [point.reduce((rest, c) => rest - c, 1), ...point];
  return cell.vertices.map((corner) => corner.reduce((weight, c, i) => weight * (c ? point[i] : 1 - point[i]), 1));
}

/** The point Σ weights[i] · points[i]. */
export function combine(points: Tuples, weights: readonly number[]): number[] {
  return points[0].map((_, axis) => points.reduce((sum, point, i) => sum + weights[i] * point[axis], 0));
}

/** The centroid of the reference cell. */
export function referenceCentre(cell: ReferenceCell): number[] {
  return combine(cell.vertices, Array(cell.vertexCount).fill(1 / cell.vertexCount));
}
