import { intervalMesh } from "../../../lib/mesh/grid";
import { solveElliptic } from "../../../lib/solver/elliptic";
import { manufactured } from "../../../lib/solver/problem";
import type { Field } from "../../../lib/space/field";
import { lagrange } from "../../../lib/space/space";
import { asNumber, asNumbers, demand, type Exercises, short } from "../exercise";

const isZero = (value: number): boolean => Math.abs(value) < 1e-8;

export const LESSON_2: Exercises = {
  "two-material-green": (answer: (z: number, x: number) => number) => {
    for (const z of [0.25, 0.5, 0.8]) {
      const G = (x: number): number => asNumber(answer(z, x));
      demand(
        isZero(G(0)) && isZero(G(1)),
        `For z = ${z} it is ${short(G(0))} and ${short(G(1))} at the ends, and should vanish there.`,
      );
      // The mean flux on each of 20 cells, which have both kinks among their ends.
      const fluxes = Array.from({ length: 20 }, (_, i) => (i < 10 ? 1 : 4) * 20 * (G((i + 1) / 20) - G(i / 20)));
      for (let i = 1; i < 20; i++) {
        const [drop, wanted] = [fluxes[i - 1] - fluxes[i], i / 20 === z ? 1 : 0];
        demand(
          isZero(drop - wanted),
          `For z = ${z} the flux a G′ drops by ${short(drop)} at x = ${i / 20}, and should ${wanted ? "drop by 1" : "not change"} there.`,
        );
      }
    }
    return "It vanishes at the ends, and its flux changes only at z, by 1.";
  },

  "stress-points": (answer: (left: number, right: number, k: number) => number[]) => {
    for (const [left, right] of [
      [-1, 1],
      [0.5, 1.25],
    ]) {
      for (const k of [2, 3, 1, 4]) {
        const points = asNumbers(answer(left, right, k), k);
        const where = `For degree ${k} on [${left}, ${right}]`;
        const outside = points.find((x) => x < left || x > right);
        demand(outside === undefined, `${where} the point ${short(outside ?? 0)} lies outside the cell.`);
        demand(new Set(points).size === k, `${where} it gives a point twice.`);
        // For this solution the error is its leading term alone.
        const problem = manufactured(`x^${k + 1}`);
        const uh = solveElliptic(lagrange(intervalMesh([left, right]), k), problem);
        for (const x of points) {
          const error = (k + 1) * x ** k - uh.gradientAt([x])[0];
          demand(
            isZero(error),
            `${where} and u = x^${k + 1}, the derivative is off by ${short(error)} at ${short(x)}, and should be exact there.`,
          );
        }
      }
    }
    return "At these points the derivative is exact for polynomials of degree k + 1.";
  },

  "exact-end-slope": (answer: (uh: Field, f: (x: number) => number) => number) => {
    const cases = [
      ["1 + 3*x", "Without a source, the slope of the first cell is right."],
      ["3*x - x^2", "It is right without a source. Check the sign and the size of the source's term."],
      ["2 + 3*x + x^3 - 2*x^4", "It is right for a constant source. Integrate f against the hat function."],
    ];
    for (const [u, hint] of cases) {
      const problem = manufactured(u);
      const uh = solveElliptic(lagrange(intervalMesh([0, 0.3, 0.45, 1]), 1), problem);
      const slope = asNumber(answer(uh, (x) => problem.source(x, 0, 0)));
      demand(isZero(slope - 3), `For u = ${u} it gives ${short(slope)}, and should give 3. ${hint}`);
    }
    return "It gives the exact slope from three uneven cells.";
  },
};
