import { type ReferenceCell, referenceCentre } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import { checkedSpacing, type LatticeElement, lagrangeElement, type Spacing } from "./lagrange";

/** The Lagrange element with every unknown the cell's own. Degree 0 is the constant, with its node at the centre. */
export function discontinuousElement(cell: ReferenceCell, degree: number, wanted: Spacing = "equal"): LatticeElement {
  requireInteger("the degree of a discontinuous element", degree, 0);
  const spacing = checkedSpacing(cell, degree, wanted);
  const constant: Pick<LatticeElement, "name" | "nodes" | "basis"> = {
    name: cell.simplex ? "P0" : "Q0",
    nodes: [referenceCentre(cell)],
    basis: (_, __, jet) => {
      jet.fill(0)[0] = 1;
    },
  };
  const { name, nodes, basis } = degree === 0 ? constant : lagrangeElement(cell, degree, spacing);
  const shared = { vertex: 0, edge: 0 };
  return { name: `discontinuous ${name}`, family: "discontinuous", cell, degree, spacing, shared, nodes, basis };
}
