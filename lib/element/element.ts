import type { ReferenceCell } from "../mesh/reference-cell";
import type { DualDefinition } from "./dual";

/** A point of a reference cell. */
export type ReferencePoint = readonly number[];

/** Numbers in a jet: the value, the three first derivatives, then the nine second derivatives by rows. */
export const JET = 13;

/** A finite element on its reference cell: its kind, its degree, and where its unknowns sit. */
export interface Element {
  /** As the literature writes it: "P2", "Q1". */
  readonly name: string;
  /** The kind of element. The unknowns of a `dual` one are moments or derivatives, and not only values at nodes. */
  readonly family: "lagrange" | "discontinuous" | "serendipity" | "nonconforming" | "dual" | "spline";
  /** The reference cell that it lives on. */
  readonly cell: ReferenceCell;
  /** The polynomial degree: total on a simplex, in each variable on a quadrilateral. */
  readonly degree: number;
  /** @internal The unknowns at each vertex and inside each edge, which neighbouring cells share. The rest are the cell's own. */
  readonly shared: { readonly vertex: number; readonly edge: number };
  /** Where each unknown sits: at the vertices, then along each edge from its first vertex, then the cell's own. */
  readonly nodes: readonly ReferencePoint[];
  /** @internal Writes the jet of basis function `i` at `point`. */
  basis(i: number, point: ReferencePoint, jet: Float64Array): void;
  /** @internal Whether forms are given the second derivatives of the basis too, as for the pieces of a spline. */
  readonly hessians?: boolean;
  /** @internal For an element whose basis depends on the cell, how it is found, and the Lagrange element that holds it. */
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
