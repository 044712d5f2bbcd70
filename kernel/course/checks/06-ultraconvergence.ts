import { delaunaySquareMesh } from "../../../lib/mesh/delaunay";
import { squareMesh } from "../../../lib/mesh/grid";
import { box } from "../../../lib/mesh/region";
import { mapMesh } from "../../../lib/mesh/transform";
import { Field, interpolate } from "../../../lib/space/field";
import { valueError } from "../../../lib/space/norms";
import { lagrange } from "../../../lib/space/space";
import { asField, asNumbers, demand, type Exercises, gap, short } from "../exercise";

const ROUND_OFF = 1e-8;

/** Σ w ξ^a η^b: what a stencil makes of a monomial. */
function moment(offsets: number[][], weights: number[], a: number, b: number): number {
  return offsets.reduce((sum, [xi, eta], j) => sum + weights[j] * xi ** a * eta ** b, 0);
}

export const LESSON_6: Exercises = {
  "odd-stencil": (answer: (offsets: number[][], weights: number[]) => number[]) => {
    const offsets = [1, 0, -1, 2, 0, -1, 1, -2, 0].map((xi, j) => [xi, [0, 0, -1, 1, 1, 0, 1, -1, -1][j]]);
    const weights = [0.9, -0.7, -0.3, 0.1, -0.2, 0.4, 0.25, -0.05, -0.4];
    const odd = asNumbers(answer(structuredClone(offsets), [...weights]), offsets.length);
    for (const m of [0, 2, 4, 1, 3]) {
      for (let a = m; a >= 0; a--) {
        const [before, after] = [weights, odd].map((w) => moment(offsets, w, a, m - a));
        demand(
          Math.abs(after - (m % 2) * before) < ROUND_OFF,
          m % 2 === 0
            ? `A term with m = ${m} is left. Opposite offsets should have opposite weights; they may stand anywhere in the list.`
            : `The even terms are gone, but one with m = ${m} has changed from ${short(before)} to ${short(after)}.`,
        );
      }
    }
    return "It cancels the even terms, and keeps the odd ones.";
  },

  "one-sided-stencil": (answer: (p: number) => number[]) => {
    for (let p = 1; p <= 6; p++) {
      const weights = asNumbers(answer(p), p + 1);
      const offsets = weights.map((_, j) => [j, 0]);
      for (let m = 0; m <= p; m++) {
        const [found, right] = [moment(offsets, weights, m, 0), m === 1 ? 1 : 0];
        const fault = m < 2 ? "is no first derivative" : `has only order ${m - 1} at the end point`;
        demand(
          Math.abs(found - right) < ROUND_OFF * p ** m,
          `For p = ${p} it ${fault}: for u = x^${m} and h = 1 it gives ${short(found)}, and u′(0) is ${right}.`,
        );
      }
    }
    return "It has order p at the end point, for p = 1 to 6.";
  },

  "mixed-derivative": (answer: (uh: Field) => Field) => {
    const derivative = (uh: Field): Field => {
      const result = asField(answer(uh));
      demand(
        result.shape.length === 0,
        `It should return a scalar field, but returns one with ${result.components} components.`,
      );
      return result;
    };
    const mesh = delaunaySquareMesh(6);
    const space = lagrange(mesh, 1);
    const constant = derivative(interpolate(space, "x^2 + 3*x*y - 4*y^2"));
    demand(
      valueError(constant, 3, { norm: "max" }) < ROUND_OFF,
      `For u = x² + 3xy − 4y² it should be 3 everywhere, and is not; at the centre it is ${short(constant.valueAt([0.5, 0.5]))}.`,
    );
    const [coarse, fine] = [12, 24].map((n) =>
      valueError(derivative(interpolate(lagrange(squareMesh(n), 1), "exp(x + 2*y)")), "2 * exp(x + 2*y)", {
        norm: "max",
        where: box([1 / 4, 3 / 4], [1 / 4, 3 / 4]),
      }),
    );
    const order = Math.log2(coarse / fine);
    demand(order > 1.7, `It is exact on quadratics, but has order ${order.toFixed(1)} inside the regular pattern.`);
    const uh = interpolate(space, "exp(x) * sin(3*y)");
    const mirrored = new Field(lagrange(mapMesh(mesh, "[y, x]"), 1), uh.values.slice());
    demand(
      gap(derivative(uh).values, derivative(mirrored).values) < ROUND_OFF,
      "It has order 2 inside, but on an unstructured mesh it changes when x and y are exchanged. Which derivative do you take first?",
    );
    return "It is exact on quadratics, has order 2 inside the regular pattern, and treats x and y alike.";
  },
};
