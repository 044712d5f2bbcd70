import { squareMesh } from "../../../lib/mesh/grid";
import { solvePoissonFft } from "../../../lib/solver/poisson-fft";
import { manufactured } from "../../../lib/solver/problem";
import { type Field, interpolate } from "../../../lib/space/field";
import { gradientError } from "../../../lib/space/norms";
import { lagrange } from "../../../lib/space/space";
import { asField, asNumber, demand, type Exercises, short } from "../exercise";

const near = (a: number, b: number): boolean => Math.abs(a - b) < 1e-8;

export const LESSON_3: Exercises = {
  "parallelogram-defect": (answer: (a: number[], b: number[], c: number[], d: number[]) => number) => {
    /** For a parallelogram whose shared edge has length `size`, with d moved by `size` times (dx, dy). */
    const defect = (size: number, dx: number, dy: number): number => {
      const at = (x: number, y: number): number[] => [2 + size * x, 1 + size * y];
      return asNumber(answer(at(0, 0), at(0.8, 0.6), at(-0.1, 0.7), at(0.9 + dx, -0.1 + dy)));
    };
    const [exact, moved, small] = [defect(1, 0, 0), defect(1, 0.12, -0.05), defect(0.1, -0.05, 0.12)];
    demand(
      near(exact, 0),
      `On a parallelogram it gives ${short(exact)}, and should give 0. Its diagonals are ab and cd.`,
    );
    demand(
      near(moved, 0.13),
      `It vanishes on a parallelogram, but gives ${short(moved)} when d is 0.13 from its place and the edge has length 1.`,
    );
    demand(
      near(small, 0.13),
      `It is right for an edge of length 1, but gives ${short(small)} for 0.13 on a smaller pair. Divide by the edge's length.`,
    );
    return "It vanishes on a parallelogram, and measures the distance from one at any scale.";
  },

  "five-point-factor": (answer: (p: number, q: number) => number) => {
    const constant = asNumber(answer(0, 0));
    demand(near(constant, 0), `For p = q = 0 it gives ${short(constant)}, but the formula turns a constant into 0.`);
    for (const [p, q] of [
      [2, 0],
      [0.3, 1.1],
      [3, -2.5],
    ]) {
      const u = (i: number, j: number): number => Math.cos(p * i + q * j);
      const [left, factor] = [4 * u(0, 0) - u(-1, 0) - u(1, 0) - u(0, -1) - u(0, 1), asNumber(answer(p, q))];
      demand(
        near(factor, left),
        `For p = ${p} and q = ${q} it gives ${short(factor)}, but the formula gives ${short(left)} where the wave is 1.`,
      );
    }
    return "It is the factor of the five-point formula, for long waves and for short ones.";
  },

  "remove-checkerboard": (answer: (uh: Field, f: (x: number, y: number) => number, n: number) => Field) => {
    const problem = manufactured("sin(pi*x) * sin(2*pi*y) + x*y");
    const [coarse, fine] = [64, 128].map((n) => {
      const uh = solvePoissonFft(lagrange(squareMesh(n, "union-jack"), 1), problem);
      const interpolant = interpolate(uh.space, problem.exact);
      const before = gradientError(uh, interpolant);
      const repaired = asField(answer(uh, (x, y) => problem.source(x, y, 0), n));
      demand(repaired.mesh === uh.mesh && repaired.components === 1, "It should return a scalar field in uh.space.");
      return { before, after: gradientError(repaired, interpolant) };
    });
    const [ratio, order] = [fine.after / fine.before, Math.log2(coarse.after / fine.after)];
    demand(!near(ratio, 1), "The distance from the interpolant is what it was: nothing has been removed.");
    demand(
      ratio < 1,
      `The distance from the interpolant grows ${short(ratio)} times. Check the sign, and divide the load's error by λ.`,
    );
    demand(
      order > 1.9,
      `The distance from the interpolant is smaller, but has order ${order.toFixed(1)}. Check the checkerboard's height.`,
    );
    return `The distance from the interpolant now has order ${order.toFixed(1)}.`;
  },
};
