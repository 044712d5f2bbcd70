import type { ReferenceCell } from "../mesh/reference-cell";
import type { DualDefinition } from "./dual";

/** A point of a reference cell. */
export type ReferencePoint = readonly number[];

/** Numbers in a jet: the value, the three first derivatives, then the nine second derivatives by rows. */
export const JET = 13;

/** A finite element on its reference cell: where its unknowns sit, and its basis. Numbering and assembly are shared. */
export interface Element {
  /** As the literature writes it: "P2", "Q1". */
  readonly name: string;
  readonly family: "lagrange" | "discontinuous" | "serendipity" | "nonconforming" | "dual" | "spline";
  readonly cell: ReferenceCell;
  /** The polynomial degree: total on a simplex, in each variable on a quadrilateral. */
  readonly degree: number;
  /** The unknowns at each vertex and inside each edge, which neighbouring cells share. The rest are the cell's own. */
  readonly shared: { readonly vertex: number; readonly edge: number };
  /** Where each unknown sits: at the vertices, then along each edge from its first vertex, then the cell's own. */
  readonly nodes: readonly ReferencePoint[];
  /** Writes the jet of basis function `i` at `point`. */
  basis(i: number, point: ReferencePoint, jet: Float64Array): void;
  /** Whether forms are given the second derivatives of the basis too, as for the pieces of a spline. */
  readonly hessians?: boolean;
  /** For an element whose basis depends on the cell, how it is found, and the Lagrange element that holds it. */
  readonly dual?: DualDefinition & { readonly parent: Element };
}

/** The first `width` numbers of the jet of basis function i at point q, from `width * (q * nodes.length + i)` on. */
export function tabulate(element: Element, points: readonly ReferencePoint[], width: number): Float64Array {
  const size = element.nodes.length;
  const table = new Float64Array(width * size * points.length);
  const jet = new Float64Array(JET);
  points.forEach((point, q) => {
    for (let i = 0; i < size; i++) {
      element.basis(i, point, jet);
      for (let k = 0; k < width; k++) table[width * (q * size + i) + k] = jet[k];
    }
  });
  return table;
}
