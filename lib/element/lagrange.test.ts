import { expect, test } from "vitest";
import { REFERENCE_CELLS } from "../mesh/reference-cell";
import { monomials } from "../numeric/monomials";
import { JET, tabulate } from "./element";
import { lagrangeElement } from "./lagrange";

const cases = Object.entries({ interval: 6, triangle: 8, quadrilateral: 5, tetrahedron: 2 }).flatMap(
  ([shape, highest]) => Array.from({ length: highest }, (_, k) => [shape, k + 1]),
);

/** A derivative of a monomial, along each of `axes`. */
function derivative(powers, point, axes) {
  const left = [...powers];
  const factor = axes.reduce((product, axis) => product * left[axis]--, 1);
  return factor === 0 ? 0 : left.reduce((product, p, i) => product * point[i] ** p, factor);
}

test.each(cases)(
  "the Lagrange %s of degree %i is nodal, and reproduces polynomials with two derivatives",
  (shape, degree) => {
    const cell = REFERENCE_CELLS[shape];
    const element = lagrangeElement(cell, degree);
    const { nodes } = element;
    tabulate(element, nodes, 1).forEach((value, p) => {
      expect(value).toBeCloseTo(+(p % nodes.length === Math.floor(p / nodes.length)), 13);
    });
    const point = [0.21, 0.34, 0.13].slice(0, cell.dim);
    const table = tabulate(element, [point], JET);
    const axes = [...point.keys()];
    const parts = [
      [0, []],
      ...axes.map((a) => [1 + a, [a]]),
      ...axes.flatMap((a) => axes.map((b) => [4 + 3 * a + b, [a, b]])),
    ];
    for (const powers of [...monomials(cell.dim, degree), ...(cell.simplex ? [] : [[degree, degree]])]) {
      for (const [k, along] of parts) {
        const sum = nodes.reduce((total, node, i) => total + derivative(powers, node, []) * table[JET * i + k], 0);
        expect(sum).toBeCloseTo(derivative(powers, point, along), 11);
      }
    }
  },
);
