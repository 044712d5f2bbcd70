import type { ReferenceCell } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import { monomials } from "../numeric/monomials";
import { requireTriangles } from "./dual";
import type { Element } from "./element";
import { fluxElement, inBothComponents } from "./flux";

/** BDM1: all linear vector fields, fixed by two normal moments on each edge. */
export function brezziDouglasMariniElement(cell: ReferenceCell, degree: number): Element {
  requireTriangles(cell, "Brezzi-Douglas-Marini");
  requireInteger("the degree of a Brezzi-Douglas-Marini element", degree, 1, 1);
  return fluxElement(cell, {
    name: "BDM1",
    degree,
    span: inBothComponents(monomials(2, 1)),
    perEdge: 2,
    innerDegree: -1,
  });
}
