import { combine, type ReferenceCell } from "../mesh/reference-cell";
import type { Element } from "./element";
import { lagrangeElement } from "./lagrange";

/** The nonconforming linear triangle. The basis function of the edge opposite corner a is 1 - 2 λ_a. */
export function crouzeixRaviartElement(cell: ReferenceCell): Element {
  if (cell.shape !== "triangle") throw new Error(`Crouzeix-Raviart elements need triangles, not ${cell.shape}s`);
  const linear = lagrangeElement(cell, 1);
  return {
    name: "Crouzeix-Raviart",
    family: "nonconforming",
    cell,
    degree: 1,
    shared: { vertex: 0, edge: 1 },
    nodes: cell.edges.map((ends) =>
      combine(
        ends.map((l) => cell.vertices[l]),
        [0.5, 0.5],
      ),
    ),
    basis: (i, point, jet) => {
      linear.basis(i, point, jet);
      for (let k = 0; k < 4; k++) jet[k] = +(k === 0) - 2 * jet[k];
    },
  };
}
