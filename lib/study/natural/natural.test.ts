import { describe, expect, test } from "vitest";
import { squareMesh } from "../../mesh/grid";
import { box, cellsIn } from "../../mesh/region";
import { Polynomial } from "../../numeric/exact/polynomial";
import { solveElliptic } from "../../solver/elliptic";
import { manufactured } from "../../solver/problem";
import { gradientError } from "../../space/norms";
import { lagrange } from "../../space/space";
import { convergence } from "../study";
import { periodicCell } from "./cell";
import { errorFunctions } from "./error-functions";
import { naturalPoints } from "./points";
import { exactElement, integral } from "./reference";

/** Points from "x y, x y", and triangles from such lists. */
const points = (text) => text.split(",").map((point) => point.trim().split(" "));
const cellOf = (periods, ...triangles) => periodicCell({ periods: points(periods), triangles: triangles.map(points) });
const sum = (terms) => terms.reduce((a, b) => a.plus(b));
const near = (expected) => expected.map((point) => point.map((c) => expect.closeTo(c, 14)));

const regular = periodicCell("regular");
const cells = {
  ...Object.fromEntries(
    ["regular", "regular-falling", "chevron", "union-jack", "criss-cross"].map((name) => [name, periodicCell(name)]),
  ),
  "skew, with mixed orientations": cellOf(
    "1 0, 1/2 1",
    "0 0, 1 0, 2/3 0.4",
    "1 0, 2/3 0.4, 3/2 1",
    "3/2 1, 1/2 1, 2/3 0.4",
    "2/3 0.4, 0 0, 1/2 1",
  ),
};

describe.each(Object.entries(cells))("the error functions of the cell %s", (_, cell) => {
  test.each([1, 2, 3])("of degree %i are Q plus P_n, periodic, of mean zero and orthogonal to the space", (n) => {
    const { nodes, basis } = exactElement(n);
    errorFunctions(cell, n).monomials.forEach((psi, j) => {
      const [values, energies, means] = [new Map(), new Map(), []];
      cell.maps.forEach(({ forward, inverse, determinant }, t) => {
        const over = (p) => integral(p.substitute(...forward)).times(determinant < 0n ? -determinant : determinant);
        expect(psi[t].coefficients.slice(-n - 2)).toEqual(Array.from({ length: n + 2 }, (_, k) => +(k === j)));
        means.push(over(psi[t]));
        // n + 2 points fix a polynomial of degree n + 1 on an edge.
        for (const node of exactElement(n + 1).nodes) {
          const value = psi[t].substitute(...forward).exactlyAt(`${node[1]}/${n + 1}`, `${node[2]}/${n + 1}`);
          expect(value).toBe(values.get(cell.placeOf(t, node)) ?? value);
          values.set(cell.placeOf(t, node), value);
        }
        nodes.forEach((node, k) => {
          const v = basis[k].substitute(...inverse);
          const energy = over(sum(["x", "y"].map((axis) => v.derivative(axis).times(psi[t].derivative(axis)))));
          energies.set(cell.placeOf(t, node), [...(energies.get(cell.placeOf(t, node)) ?? []), energy]);
        });
      });
      expect(energies.size).toBe((n * n * cell.maps.length) / 2);
      expect(new Set([means, ...energies.values()].map((terms) => `${sum(terms)}`))).toEqual(new Set(["0"]));
    });
  });
});

test("on the regular cell ψ(-x, -y) = (-1)^(n+1) ψ(x, y)", () => {
  for (const n of [1, 2, 5, 6]) {
    for (const [lower, upper] of errorFunctions(regular, n).monomials) {
      const turned = upper.substitute(Polynomial.linear(0n, -1n, 0n), Polynomial.linear(0n, 0n, -1n));
      expect(`${turned}`).toBe(`${lower.times((-1) ** (n + 1))}`);
    }
  }
});

test("the error function of x³y is the known one, and its text is a formula", () => {
  const psi = errorFunctions(regular, 3).monomials[1][0];
  expect(`${psi}`).toBe(
    "x^3*y + x^3 - 19/14*x^2*y + 5/14*x*y^2 - 17/14*x^2 + 13/35*x*y - 3/14*y^2 + 1/70*x - 1/70*y + 16/105",
  );
  expect(manufactured(`${psi}`).exact(0.3, -0.7)).toBeCloseTo(psi.at(0.3, -0.7), 14);
});

describe("natural points", () => {
  const [r3, r6, r7] = [3, 6, 7].map(Math.sqrt);

  test("of quadratics on the regular cell have their closed forms", () => {
    // biome-ignore format: points
    const [dx, values] = [
      [[-1 / r3, -1], [1 / r3, -1], [0.5, -0.5 - 1 / r6], [0.5, -0.5 + 1 / r6]],
      [[-1, -1], [0, -1], [1, -1], [(1 - r7) / 4, (-1 - r7) / 4], [0, 0], [1, 0], [(1 + r7) / 4, (r7 - 1) / 4], [1, 1]],
    ];
    expect(naturalPoints(regular, 2, { quantity: "dx" })).toEqual(near(dx));
    expect(naturalPoints(regular, 2, { quantity: "dx", equation: "poisson" })).toEqual(near(dx.slice(0, 2)));
    expect(naturalPoints(regular, 2)).toEqual(near(values));
    const diagonal = naturalPoints(regular, 2, { quantity: ["1/3", "1/3"], equation: "poisson" });
    expect(diagonal).toEqual(near([-1 / r3, 1 / r3].map((c) => [c, c])));
  });

  test("at singular crossings come once each, to the last bit", () => {
    // biome-ignore format: points
    const expected = [[0.75, -r3 / 4], [0, 0], [0.75, 0], [0.75, r3 / 4]];
    expect(naturalPoints(cells["criss-cross"], 3, { quantity: "dx", triangle: 1 })).toEqual(expected);
  });

  test("do not depend on the place, size or turn of the cell, or on which period is chosen", () => {
    const moved = cellOf("0.3 0.4, -0.1 0.7", "1000 5, 1000.3 5.4, 999.9 5.7", "1000 5, 999.9 5.7, 999.6 5.3");
    const doubled = cellOf("2 0, 0 1", "0 0, 1 0, 1 1", "0 0, 1 1, 0 1", "1 0, 2 0, 2 1", "5 3, 6 4, 5 4");
    const reference = (cell) => naturalPoints(cell, 4, { coordinates: "reference" });
    expect(reference(moved)).toEqual(reference(regular));
    expect(reference(doubled)).toEqual(reference(regular));
  });

  test("gain an order in a real solve, which the centroid does not", () => {
    const problem = manufactured("exp(x) * sin(y)");
    const at = naturalPoints(regular, 2, { quantity: "dx", coordinates: "reference" });
    const study = convergence([16, 32], (n) => {
      const uh = solveElliptic(lagrange(squareMesh(n), 2), problem);
      const where = cellsIn(uh.mesh, box([0.25, 0.75], [0.25, 0.75])).filter((cell) => cell % 2 === 0);
      const error = (at) => gradientError(uh, problem, { norm: "max", component: 0, where, at });
      return { points: error(at), centroid: error([[1 / 3, 1 / 3]]) };
    });
    expect(study.order("points")).toBeGreaterThan(2.9);
    expect(study.order("centroid")).toBeLessThan(2.1);
  });
});

test.each([
  [() => periodicCell("chevrn"), 'did you mean "chevron"'],
  [() => periodicCell({}), "a periodic cell is { triangles, periods }"],
  [() => cellOf("1 0", "0 0, 1 0, 1 1"), "the periods must be a list of two vectors"],
  [() => cellOf("1 0, 0 1", "0 0, 1 0"), "triangle 0 must be a list of three points"],
  [() => cellOf("1 0, 0 1", "0 0, 1 0, 1 pi"), "y of vertex 2 of triangle 0 must be"],
  [() => cellOf("1 0, 2 0", "0 0, 1 0, 1 1"), "are parallel"],
  [() => cellOf("1 0, 0 1", "0 0, 1 0, 1 1", "0 0, 1/3 1/3, 1 1"), "triangle 1 is degenerate"],
  [() => cellOf("1 0, 0 1", "0 0, 1 0, 1 1"), "their area is 1/2, but the periods span 1"],
  [() => cellOf("1 0, 0 1", "0 0, 1 0, 1 1", "1 0, 2 0, 2 1"), "overlaps triangle 0"],
  [
    () => cellOf("1 0, 0 1", "0 0, 1/2 0, 1 1", "1/2 0, 1 0, 1 1", "0 0, 1 1, 0 1"),
    "not conforming: the edge from (0, 0) to (1/2, 0)",
  ],
  [() => cellOf("1 0, 1/2 1", "0 0, 1 0, 1 1", "0 0, 1 1, 0 1"), "not conforming"],
  [() => naturalPoints("regular", 2), "such as periodicCell"],
  [() => naturalPoints(regular, 0), "the degree must be"],
  [() => naturalPoints(regular, 1, { triangle: 2 }), "the triangle must be a whole number from 0 to 1"],
  [() => naturalPoints(regular, 1, { equation: "poison" }), 'did you mean "poisson"'],
  [() => naturalPoints(regular, 1, { quantity: [0, 0] }), "must not be [0, 0]"],
  [() => naturalPoints(regular, 1, { quantiy: "dx" }), 'did you mean "quantity"'],
])("bad input %# is refused with its cause", (call, message) => {
  expect(call).toThrow(message);
});
