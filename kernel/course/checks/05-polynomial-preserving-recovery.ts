import { delaunaySquareMesh } from "../../../lib/mesh/delaunay";
import { squareMesh } from "../../../lib/mesh/grid";
import type { Mesh } from "../../../lib/mesh/mesh";
import { gridPoints } from "../../../lib/numeric/spacing";
import { manufactured } from "../../../lib/solver/problem";
import { type Field, interpolate } from "../../../lib/space/field";
import { lagrange } from "../../../lib/space/space";
import { asField, asNumber, asNumbers, demand, type Exercises, gap, short } from "../exercise";

type Recover = (uh: Field) => Field;
type Errors = { inside: number; boundary: number };

const ROUND_OFF = 1e-8;
const QUADRATIC = "1 + 2*x - y + 3*x^2 - 2*x*y + 5*y^2";

/** The largest errors of a recovery of the interpolant of u, at the interior and at the boundary vertices. */
function vertexErrors(recover: Recover, mesh: Mesh, u: string): Errors {
  const space = lagrange(mesh, 1);
  const { values, components } = asField(recover(interpolate(space, u)));
  demand(
    components === 2 && values.length === 2 * mesh.vertexCount,
    "It should return two numbers at each vertex: new Field(uh.space, numbers, [2]).",
  );
  const exact = interpolate(space, manufactured(u).gradient.slice(0, 2)).values;
  const errors = { inside: 0, boundary: 0 };
  values.forEach((value, i) => {
    const place = mesh.onBoundary[i >> 1] ? "boundary" : "inside";
    errors[place] = Math.max(errors[place], Math.abs(value - exact[i]));
  });
  return errors;
}

/** The observed orders of those errors on the chevron pattern. */
function vertexOrders(recover: Recover, u: string): Errors {
  const [coarse, fine] = [8, 16].map((n) => vertexErrors(recover, squareMesh(n, "chevron"), u));
  return { inside: Math.log2(coarse.inside / fine.inside), boundary: Math.log2(coarse.boundary / fine.boundary) };
}

export const LESSON_5: Exercises = {
  "fitted-gradient": (answer: (points: number[][], values: number[], z: number[]) => number[]) => {
    // A grid of 4 × 3 points, sheared so that it has no symmetry about z, which is its point 5.
    const grid = gridPoints([-1, 0, 1, 2], [-1, 0, 1]).map(([i, j]) => [0.2 * i + 0.05 * j, 0.3 * j]);
    const gradient = (z: number[], u: (dx: number, dy: number, index: number) => number): number[] => {
      const points = grid.map(([dx, dy]) => [z[0] + dx, z[1] + dy]);
      const values = grid.map(([dx, dy], index) => u(dx, dy, index));
      return asNumbers(answer(points, values, z), 2);
    };
    const linear = (x: number, y: number): number => 1 + 2 * x - 3 * y;
    const quadratic = (x: number, y: number): number => linear(x, y) + 4 * x * x - x * y + 2 * y * y;
    const isRight = (found: number[]): boolean => gap(found, [2, -3]) < ROUND_OFF;
    const plain = gradient([0, 0], linear);
    demand(isRight(plain), `For u = 1 + 2x − 3y it gives [${plain.map(short).join(", ")}], and should give [2, −3].`);
    demand(isRight(gradient([0, 0], quadratic)), "It is exact on linear functions, but not on quadratics.");
    demand(
      isRight(gradient([0.7, -0.4], quadratic)),
      "It is exact on quadratics when z is the origin, but not elsewhere. Where do you differentiate the fit?",
    );
    // A third difference along a row is orthogonal to every quadratic, so it leaves the least squares fit alone.
    for (const row of [0, 1, 2]) {
      const noise = (index: number): number => (index >> 2 === row ? [1, -3, 3, -1][index % 4] : 0);
      demand(
        isRight(gradient([0.7, -0.4], (x, y, index) => quadratic(x, y) + noise(index))),
        "It is exact on quadratics, but is not the least squares fit to all the points.",
      );
    }
    return "It is the gradient of the least squares quadratic, wherever z lies.";
  },

  "taylor-coefficient": (answer: (offsets: number[][], weights: number[], a: number, b: number) => number) => {
    const coefficient = (a: number, b: number): number =>
      asNumber(
        answer(
          [
            [3, -2],
            [0, 0],
          ],
          [2, -1],
          a,
          b,
        ),
      );
    const compare = (a: number, b: number, right: number, hint: string): void => {
      const found = coefficient(a, b);
      demand(
        Math.abs(found - right) < ROUND_OFF,
        `For 2u(3, −2) − u(0, 0) with a = ${a} and b = ${b} it gives ${short(found)}, and should give ${short(right)}. ${hint}`,
      );
    };
    compare(0, 0, 1, "That is the sum of the weights, as 0! = 1.");
    compare(1, 0, 6, "The power a belongs to the first coordinate.");
    compare(0, 1, -4, "The power b belongs to the second coordinate.");
    compare(2, 0, 9, "Are the factorials there?");
    compare(1, 1, -12, "The divisor is a! b!, and not (a + b)!.");
    compare(3, 4, 6, "Are the factorials right beyond 2?");
    return "It gives the Taylor coefficients, pure and mixed.";
  },

  "whole-recovery": (answer: Recover) => {
    const chevron = squareMesh(8, "chevron");
    demand(
      vertexErrors(answer, chevron, "2*x - 3*y").inside < ROUND_OFF,
      "It does not give [2, −3] for u = 2x − 3y at the interior vertices.",
    );
    const { inside, boundary } = vertexErrors(answer, chevron, QUADRATIC);
    demand(inside < ROUND_OFF, "It is exact on linear functions, but not on quadratics inside a chevron mesh.");
    if (boundary >= ROUND_OFF) {
      const order = Math.round(vertexOrders(answer, QUADRATIC).boundary);
      const fault = order >= 1 ? `has order ${order}` : "does not converge";
      demand(false, `It is exact on quadratics inside, but ${fault} at the boundary. Fit a quadratic there too.`);
    }
    const others = {
      "a union jack mesh, where some vertices have four neighbours": squareMesh(6, "union-jack"),
      "an unstructured mesh": delaunaySquareMesh(6),
    };
    for (const [name, mesh] of Object.entries(others)) {
      const errors = vertexErrors(answer, mesh, QUADRATIC);
      demand(
        Math.max(errors.inside, errors.boundary) < ROUND_OFF,
        `It is exact on quadratics on a chevron mesh, but not on ${name}.`,
      );
    }
    const order = Math.min(...Object.values(vertexOrders(answer, "exp(x + y/2)")));
    demand(
      order > 1.6,
      `It is exact on quadratics, but has order ${order.toFixed(1)} on a smooth function. Do its patches shrink with h?`,
    );
    return "It is exact on quadratics on three kinds of mesh, and has order 2 up to the boundary.";
  },
};
