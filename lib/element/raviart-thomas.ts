import type { ReferenceCell } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import { homogeneousMonomials, monomials } from "../numeric/monomials";
import { requireTriangles } from "./dual";
import type { Element } from "./element";
import { fluxElement, inBothComponents, type VectorMonomial } from "./flux";

/** RT_r = [P_r]² + x P_r on a triangle, with r = 0 the lowest. On a parallelogram, RT_0 = (a + b ξ, c + d η). */
export function raviartThomasElement(cell: ReferenceCell, r: number): Element {
  const isSquare = cell.shape === "quadrilateral";
  if (!isSquare) requireTriangles(cell, "Raviart-Thomas");
  requireInteger(`the degree of a Raviart-Thomas ${cell.shape}`, r, 0, isSquare ? 0 : 5);
  const highest: VectorMonomial[] = isSquare
    ? [
        { powers: [1, 0], along: 0 },
        { powers: [0, 1], along: 1 },
      ]
    : homogeneousMonomials(2, r).map((powers) => ({ powers, along: "radius" }));
  const span = [...inBothComponents(monomials(2, r)), ...highest];
  return fluxElement(cell, { name: `RT${r}`, degree: r + 1, span, perEdge: r + 1, innerDegree: r - 1 });
}
