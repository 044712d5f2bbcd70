import type { ReferenceCell } from "../mesh/reference-cell";
import { dualElement, edgeMoments, edgePoints } from "./dual";
import type { Element } from "./element";
import { lagrangeElement } from "./lagrange";

/**
 * The rotated bilinear element of Rannacher and Turek: the span of 1, x, y and x² - y², fixed by its mean on each edge.
 * x and y are lengths along the sides of the cell itself, so the span is not the image of one on the reference square.
 */
export function rannacherTurekElement(cell: ReferenceCell): Element {
  if (cell.shape !== "quadrilateral")
    throw new Error(`Rannacher-Turek elements need quadrilaterals, not ${cell.shape}s`);
  const layout = { shared: { vertex: 0, edge: 1 }, nodes: edgePoints(cell, [0.5]) };
  return dualElement("Rannacher-Turek", lagrangeElement(cell, 2), layout, {
    shape: [],
    span: ({ jacobian: J }, j, point, out) => {
      const s = point[0] - 0.5;
      const t = point[1] - 0.5;
      const aspect = (J[1] * J[1] + J[3] * J[3]) / (J[0] * J[0] + J[2] * J[2]);
      out[0] = j === 0 ? 1 : j === 1 ? s : j === 2 ? t : s * s - aspect * t * t;
    },
    functionals: (degree) => {
      const moments = edgeMoments(cell, 1, degree);
      return {
        points: moments.points,
        terms: (_, add) => moments.eachTerm((dof, point, __, weight) => add(dof, point, 0, 0, weight)),
      };
    },
  });
}
