import type { ReferenceCell } from "../mesh/reference-cell";
import { edgePoints, requireTriangles } from "./dual";
import type { Element } from "./element";
import { lagrangeElement } from "./lagrange";

/** The nonconforming linear triangle. The basis function of the edge opposite corner a is 1 - 2 λ_a. */
export function crouzeixRaviartElement(cell: ReferenceCell): Element {
  requireTriangles(cell, "Crouzeix-Raviart");
  const linear = lagrangeElement(cell, 1);
  return {
    name: "Crouzeix-Raviart",
    family: "nonconforming",
    cell,
    degree: 1,
    shared: { vertex: 0, edge: 1 },
    nodes: edgePoints(cell, [0.5]),
    basis: (i, point, jet) => {
      linear.basis(i, point, jet);
      for (let k = 0; k < 4; k++) jet[k] = +(k === 0) - 2 * jet[k];
    },
  };
}
