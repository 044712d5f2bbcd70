import type { ReferenceCell } from "../mesh/reference-cell";
import { discontinuousElement } from "./discontinuous";
import { dualElement, edgeMoments, edgePoints, requireTriangles } from "./dual";
import type { Element } from "./element";

/** The lowest Hellan-Herrmann-Johnson element: constant symmetric tensors σ, fixed by the mean of n · σ n on each edge. */
export function hellanHerrmannJohnsonElement(cell: ReferenceCell): Element {
  requireTriangles(cell, "Hellan-Herrmann-Johnson");
  const layout = { shared: { vertex: 0, edge: 1 }, nodes: edgePoints(cell, [0.5]) };
  return dualElement("Hellan-Herrmann-Johnson", discontinuousElement(cell, 0), layout, {
    shape: [2, 2],
    span: (_, j, __, out) => {
      for (let c = 0; c < 4; c++) out[c] = +((c >> 1) + (c & 1) === j);
    },
    functionals: (degree) => {
      const moments = edgeMoments(cell, 1, degree);
      return {
        points: moments.points,
        terms: ({ normals }, add) =>
          moments.eachTerm((dof, point, edge, weight) => {
            for (let c = 0; c < 4; c++)
              add(dof, point, c, 0, weight * normals[2 * edge + (c >> 1)] * normals[2 * edge + (c & 1)]);
          }),
      };
    },
  });
}
