import { randomNumbers } from "../../../lib/numeric/random";
import { asNumbers, demand, type Exercises, gap, short } from "../exercise";

const sum = (terms: number[]): number => terms.reduce((a, b) => a + b, 0);
const near = (a: number, b: number): boolean => Math.abs(a - b) < 1e-8;

export const LESSON_9: Exercises = {
  "upwind-linear-dg": (answer: (cells: number[][], h: number) => number[][]) => {
    const random = randomNumbers(9);
    for (const [count, h] of [
      [5, 0.2],
      [7, 0.5],
    ]) {
      const rates = (cells: number[][]): number[][] => {
        const result = answer(structuredClone(cells), h);
        demand(Array.isArray(result) && result.length === count, "It should return one pair [a′, b′] for each cell.");
        return Array.from(result, (pair) => asNumbers(pair, 2));
      };
      const cells = Array.from({ length: count }, () => [random(), random()]);
      const rough = rates(cells);
      demand(
        near(sum(rough.map(([a]) => a)), 0),
        "It does not conserve ∫u: what leaves a cell must enter the next, and the last cell feeds the first.",
      );
      const line = rates(cells.map((_, j) => [(j + 0.5) * h, h / 2]))[2];
      demand(
        gap(line, [-1, 0]) < 1e-8,
        `It conserves ∫u, but where u = x it gives [${line.map(short).join(", ")}], and u_t = −1 is [-1, 0].`,
      );
      const nudged = rates(cells.map(([a, b], j) => (j === 3 ? [a + 1, b + 2] : [a, b])));
      demand(
        gap(nudged[2], rough[2]) < 1e-8,
        "It is exact on a line, but a cell reads its right neighbour. The flux comes from the left.",
      );
      const change = 2 * h * sum(cells.map(([a, b], j) => a * rough[j][0] + (b * rough[j][1]) / 3));
      const jumps = sum(
        cells.map((cell, j) => (cells[(j + 1) % count][0] - cells[(j + 1) % count][1] - sum(cell)) ** 2),
      );
      demand(
        near(change, -jumps),
        `It is exact on a line, but ∫u² changes at the rate ${short(change)}, and the jumps call for ${short(-jumps)}. What is ∫s² over a cell?`,
      );
    }
    return "It is conservative, upwind and exact on lines, and it loses ∫u² by the squares of the jumps.";
  },

  "radau-projection": (answer: (coefficients: number[], k: number) => number[]) => {
    const series = [0.7, -1.3, 0.45, 0.9, -0.2, 0.11];
    for (const k of [2, 1, 3, 0]) {
      const projected = asNumbers(answer([...series], k), k + 1);
      demand(gap(projected.slice(0, k), series) < 1e-8, `For k = ${k} it changes a moment of u below degree ${k}.`);
      demand(
        near(sum(projected), sum(series)),
        `For k = ${k} it keeps the moments, but its value at s = 1 is ${short(sum(projected))}, and that of u is ${short(sum(series))}.`,
      );
    }
    return "It keeps the moments below degree k, and the value at the right end.";
  },

  "siac-weights": (answer: (m: number) => number[]) => {
    for (const m of [2, 1, 3, 4]) {
      const [left, middle, right] = asNumbers(answer(m), 3);
      const mass = left + middle + right;
      demand(near(mass, 1), `For m = ${m} it turns the constant 1 into ${short(mass)}.`);
      demand(near(left, right), `For m = ${m} it keeps constants, but turns x into x + ${short(left - right)}h.`);
      const moment = m / 12 + left + right;
      demand(near(moment, 0), `For m = ${m} it keeps lines, but adds ${short(moment)}h² to x².`);
    }
    return "Its kernel reproduces quadratics, and by symmetry cubics too.";
  },
};
