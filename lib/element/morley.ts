import type { ReferenceCell } from "../mesh/reference-cell";
import { monomials } from "../numeric/monomials";
import { dualElement, edgeMoments, requireTriangles } from "./dual";
import type { Element } from "./element";
import { lagrangeElement } from "./lagrange";

/** Morley's plate element: quadratics, fixed by their values at the vertices and their mean normal derivative on each edge. */
export function morleyElement(cell: ReferenceCell): Element {
  requireTriangles(cell, "Morley");
  const quadratic = lagrangeElement(cell, 2);
  const exponents = monomials(2, 2);
  return dualElement(
    "Morley",
    quadratic,
    { shared: quadratic.shared, nodes: quadratic.nodes },
    {
      shape: [],
      derivatives: true,
      span: (_, j, [s, t], out) => {
        out[0] = s ** exponents[j][0] * t ** exponents[j][1];
      },
      functionals: (degree) => {
        const moments = edgeMoments(cell, 1, Math.max(0, degree - 1));
        return {
          points: [...cell.vertices, ...moments.points],
          terms: ({ normals }, add) => {
            for (let l = 0; l < 3; l++) add(l, l, 0, 0, 1);
            moments.eachTerm((dof, point, edge, weight) => {
              for (let i = 0; i < 2; i++) add(3 + dof, 3 + point, 0, 1 + i, weight * normals[2 * edge + i]);
            });
          },
        };
      },
    },
  );
}
