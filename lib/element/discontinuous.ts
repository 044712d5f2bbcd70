import { type ReferenceCell, referenceCentre } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import type { Element } from "./element";
import { lagrangeElement } from "./lagrange";

/** The Lagrange element with every unknown the cell's own. Degree 0 is the constant, with its node at the centre. */
export function discontinuousElement(cell: ReferenceCell, degree: number): Element {
  requireInteger("the degree of a discontinuous element", degree, 0);
  const constant: Pick<Element, "nodes" | "basis"> = {
    nodes: [referenceCentre(cell)],
    basis: (_, __, jet) => {
      jet.fill(0)[0] = 1;
    },
  };
  const { nodes, basis } = degree === 0 ? constant : lagrangeElement(cell, degree);
  const name = `discontinuous ${cell.simplex ? "P" : "Q"}${degree}`;
  return { name, family: "discontinuous", cell, degree, shared: { vertex: 0, edge: 0 }, nodes, basis };
}
