import { Matrix, solve } from "ml-matrix";
import type { ReferenceCell } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import { polynomialSpace } from "../numeric/monomials";
import { type Element, JET, type ReferencePoint } from "./element";
import { lagrangeElement } from "./lagrange";

/** The serendipity quadrilateral: P_k with x^k y and x y^k, on the nodes of Q_k's edges and, for k = 4, its centre. */
export function serendipityElement(cell: ReferenceCell, degree: number): Element {
  if (cell.shape !== "quadrilateral") throw new Error(`serendipity elements need quadrilaterals, not ${cell.shape}s`);
  requireInteger("the degree of a serendipity element", degree, 1, 4);
  const full = lagrangeElement(cell, degree);
  const nodes = [...full.nodes.slice(0, 4 * degree), ...(degree === 4 ? [[0.5, 0.5]] : [])];
  const monomialsAt = (points: readonly ReferencePoint[]): Matrix =>
    new Matrix(
      polynomialSpace("serendipity", 2, degree).map(([a, b]) =>
        points.map(([x, y]) => (2 * x - 1) ** a * (2 * y - 1) ** b),
      ),
    );
  // Each basis function is kept as its values at the nodes of Q_k, whose basis is evaluated without cancellation.
  const values = solve(monomialsAt(nodes), monomialsAt(full.nodes)).to2DArray();
  const part = new Float64Array(JET);
  return {
    ...full,
    name: `serendipity S${degree}`,
    family: "serendipity",
    nodes,
    basis: (i, point, jet) => {
      jet.fill(0);
      values[i].forEach((value, j) => {
        full.basis(j, point, part);
        for (let k = 0; k < JET; k++) jet[k] += value * part[k];
      });
    },
  };
}
