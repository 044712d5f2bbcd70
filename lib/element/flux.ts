// What the elements of H(div) share: the Piola map, and normal moments on the edges.
import { type ReferenceCell, referenceCentre } from "../mesh/reference-cell";
import type { Exponents } from "../numeric/monomials";
import { quadrature } from "../numeric/quadrature";
import { discontinuousElement } from "./discontinuous";
import { dualElement, edgeMoments } from "./dual";
import { type Element, tabulate } from "./element";
import { lagrangeElement } from "./lagrange";

/** A reference vector field: a monomial about the cell's centre, along one axis or along the radius from that centre. */
export interface VectorMonomial {
  readonly powers: Exponents;
  readonly along: 0 | 1 | "radius";
}

interface FluxDefinition {
  name: string;
  /** The highest degree of the functions. */
  degree: number;
  span: readonly VectorMonomial[];
  /** The number of moments of the normal component on each edge. */
  perEdge: number;
  /** The means of both components against the nodal basis of this degree are the cell's own unknowns; -1 for none. */
  innerDegree: number;
}

/** The element whose functions are the Piola images J q / det J of `span`. Every unknown is a mean, with the size of the flux. */
export function fluxElement(
  cell: ReferenceCell,
  { name, degree, span, perEdge, innerDegree }: FluxDefinition,
): Element {
  const inner = innerDegree < 0 ? undefined : discontinuousElement(cell, innerDegree);
  const tests = inner?.nodes.length ?? 0;
  const centre = referenceCentre(cell);
  const onEdges = edgeMoments(cell, perEdge, 0).nodes;
  const layout = { shared: { vertex: 0, edge: perEdge }, nodes: [...onEdges, ...Array(2 * tests).fill(centre)] };
  return dualElement(name, lagrangeElement(cell, degree), layout, {
    shape: [2],
    span: ({ jacobian: J }, j, point, out) => {
      const { powers, along } = span[j];
      const s = point[0] - centre[0];
      const t = point[1] - centre[1];
      const size = (s ** powers[0] * t ** powers[1]) / (J[0] * J[3] - J[1] * J[2]);
      const a = along === "radius" ? s : 1 - along;
      const b = along === "radius" ? t : along;
      out[0] = size * (J[0] * a + J[1] * b);
      out[1] = size * (J[2] * a + J[3] * b);
    },
    functionals: (exactTo) => {
      const moments = edgeMoments(cell, perEdge, exactTo);
      const rule = inner ? quadrature(cell.shape, exactTo + innerDegree) : { points: [], weights: [] };
      const measure = rule.weights.reduce((a, b) => a + b, 0);
      const table = inner ? tabulate(inner, rule.points, 1) : new Float64Array(0);
      return {
        points: [...moments.points, ...rule.points],
        terms: ({ normals }, add) => {
          moments.eachTerm((dof, point, edge, weight) => {
            for (let c = 0; c < 2; c++) add(dof, point, c, 0, weight * normals[2 * edge + c]);
          });
          for (let p = 0; p < table.length; p++) {
            const q = Math.floor(p / tests);
            const weight = (rule.weights[q] * table[p]) / measure;
            for (let c = 0; c < 2; c++)
              add(onEdges.length + 2 * (p % tests) + c, moments.points.length + q, c, 0, weight);
          }
        },
      };
    },
  });
}

/** The vector fields with these monomials in either component. */
export function inBothComponents(exponents: readonly Exponents[]): VectorMonomial[] {
  return exponents.flatMap((powers) => ([0, 1] as const).map((along) => ({ powers, along })));
}
