import { type Affine, latticeFactors, orderedLattice } from "../mesh/lattice";
import type { ReferenceCell } from "../mesh/reference-cell";
import { choose, requireInteger } from "../numeric/checks";
import { lobattoPoints } from "../numeric/legendre";
import type { Element, ReferencePoint } from "./element";

/** Where the nodes sit along each axis of a cell: equally spaced, or at the Gauss-Lobatto points. */
export type Spacing = "equal" | "lobatto";

/** An element whose nodes are a lattice. */
export interface LatticeElement extends Element {
  readonly spacing: Spacing;
}

/** The spacing of the nodes of any element. Only Lagrange elements, continuous or not, have a choice. */
export function spacingOf(element: Element | LatticeElement): Spacing {
  return "spacing" in element ? element.spacing : "equal";
}

/** The k + 1 places of the nodes along an axis, on [0, k]. */
export function latticePlaces(k: number, spacing: Spacing): number[] {
  return spacing === "lobatto"
    ? lobattoPoints(k + 1).map((x) => (k * (1 + x)) / 2)
    : Array.from({ length: k + 1 }, (_, m) => m);
}

/** The spacing that an element gets when `wanted` is asked for. Up to degree 2 the Lobatto points are equally spaced. */
export function checkedSpacing(cell: ReferenceCell, degree: number, wanted: Spacing): Spacing {
  if (!choose("spacing of nodes", wanted, { equal: false, lobatto: true })) return "equal";
  if (cell.simplex && cell.dim > 1) {
    throw new Error(
      `Lobatto nodes are for intervals and quadrilaterals, not ${cell.shape} cells; leave the option out`,
    );
  }
  return degree > 2 ? "lobatto" : "equal";
}

/** Equally spaced nodes lose digits fast beyond this degree. */
export const HIGHEST_DEGREE = 12;

/** The jet of a product of affine functions, by the product rule. */
function productJet(factors: readonly Affine[], point: ReferencePoint, jet: Float64Array): void {
  const dim = point.length;
  jet.fill(0);
  jet[0] = 1;
  for (const factor of factors) {
    let value = factor[0];
    for (let a = 0; a < dim; a++) value += factor[1 + a] * point[a];
    for (let a = 0; a < dim; a++) {
      for (let b = 0; b < dim; b++) {
        jet[4 + 3 * a + b] = jet[4 + 3 * a + b] * value + jet[1 + a] * factor[1 + b] + jet[1 + b] * factor[1 + a];
      }
    }
    for (let a = 0; a < dim; a++) jet[1 + a] = jet[1 + a] * value + jet[0] * factor[1 + a];
    jet[0] *= value;
  }
}

/** The Lagrange element: P_k on a simplex, Q_k on a quadrilateral. */
export function lagrangeElement(cell: ReferenceCell, degree: number, wanted: Spacing = "equal"): LatticeElement {
  // From degree 3 a tetrahedron has nodes inside its faces, which the numbering does not share.
  requireInteger(`the degree of a Lagrange ${cell.shape}`, degree, 1, cell.dim === 3 ? 2 : HIGHEST_DEGREE);
  const spacing = checkedSpacing(cell, degree, wanted);
  const places = latticePlaces(degree, spacing);
  const nodes = orderedLattice(cell, degree);
  const factors = latticeFactors(cell, places);
  return {
    name: `${cell.simplex ? "P" : "Q"}${degree}${spacing === "lobatto" ? " (Lobatto nodes)" : ""}`,
    family: "lagrange",
    cell,
    degree,
    spacing,
    shared: { vertex: 1, edge: degree - 1 },
    nodes: nodes.map((node) => node.map((c) => places[c] / degree)),
    basis: (i, point, jet) => productJet(factors[i], point, jet),
  };
}
