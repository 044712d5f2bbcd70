import { squareMesh } from "../../../lib/mesh/grid";
import { legendre } from "../../../lib/numeric/legendre";
import { solveElliptic } from "../../../lib/solver/elliptic";
import { manufactured } from "../../../lib/solver/problem";
import type { Field } from "../../../lib/space/field";
import { lagrange } from "../../../lib/space/space";
import { asNumber, demand, type Exercises, short } from "../exercise";

export const LESSON_7: Exercises = {
  "linear-error-shape": (answer: (second: number[], h: number, point: number[]) => number) => {
    const quadratics: [string, number[], (x: number, y: number) => number][] = [
      ["x²", [2, 0, 0], (x) => x * x],
      ["xy", [0, 1, 0], (x, y) => x * y],
      ["y²", [0, 0, 2], (_, y) => y * y],
      ["3xy − x² + 2y²", [-2, 3, 4], (x, y) => 3 * x * y - x * x + 2 * y * y],
    ];
    for (const h of [1, 0.25]) {
      for (const [name, second, u] of quadratics) {
        for (const [x, y] of [
          [0.9 * h, 0.2 * h],
          [0.3 * h, 0.1 * h],
        ]) {
          // A central difference is exact on a quadratic.
          const wanted = (u(x + 1, y) - u(x - 1, y)) / 2 - (u(h, 0) - u(0, 0)) / h;
          const found = asNumber(answer([...second], h, [x, y]));
          demand(
            Math.abs(found - wanted) < 1e-8,
            `For u = ${name} and h = ${h} it gives ${short(found)} at (${x}, ${y}), where the error of the slope is ${short(wanted)}.`,
          );
        }
      }
    }
    return "It is the error of the slope for every quadratic.";
  },

  "slope-from-natural-points": (answer: (uh: Field, h: number, vertex: number[]) => number) => {
    const problem = manufactured("exp(x + y/2) * sin(x + 2*y)");
    const slope = problem.exact.derivative("x");
    const vertices = [
      [0.5, 0.375],
      [0.375, 0.625],
      [0.625, 0.5],
    ];
    const [coarse, fine] = [16, 32].map((n) => {
      const uh = solveElliptic(lagrange(squareMesh(n, "regular"), 2), problem);
      return Math.max(...vertices.map(([x, y]) => Math.abs(asNumber(answer(uh, 1 / n, [x, y])) - slope(x, y))));
    });
    const order = Math.log2(coarse / fine);
    demand(order > 0.5, `It does not converge to ∂u/∂x: its error is ${short(fine)} for h = 1/32.`);
    demand(
      order > 2.7,
      `It converges, but with order ${order.toFixed(1)}. Sample at natural points only, and interpolate with degree 2 or more.`,
    );
    return `It has order ${order.toFixed(1)} at the vertices, where the raw derivative has 2.`;
  },

  "spline-error-shape": (answer: (k: number, s: number) => number) => {
    const step = 1e-4;
    for (const k of [3, 4, 5, 8]) {
      const J = (s: number): number => asNumber(answer(k, s));
      for (const s of [-0.8, -0.3, 0.1, 0.65]) {
        const second = (J(s - step) - 2 * J(s) + J(s + step)) / step ** 2;
        const wanted = legendre(k - 1, s).value;
        demand(
          Math.abs(second - wanted) < 1e-4,
          `For k = ${k} its second derivative at s = ${s} is ${short(second)}, but P_${k - 1} is ${short(wanted)} there.`,
        );
      }
      // The linear part is still free, and the two end values fix it.
      demand(
        Math.abs(J(-1)) + Math.abs(J(1)) < 1e-7,
        `Its second derivative is right for k = ${k}, but its end values are ${short(J(-1))} and ${short(J(1))}. Integrate from −1 both times.`,
      );
    }
    return "Its second derivative is the Legendre polynomial, and it has a double zero at each end.";
  },
};
