import { describeLesson } from "../lessons.fixture";
import { LESSON_9 } from "./09-discontinuous-galerkin";

/** Linear DG with any flux, and any factor for the inverse mass of the slope. */
const scheme = (flux, factor) => (cells, h) =>
  cells.map((cell, j) => {
    const [inflow, outflow] = [flux(cells.at(j - 1), cell), flux(cell, cells[(j + 1) % cells.length])];
    return [(inflow - outflow) / h, (factor * (2 * cell[0] - outflow - inflow)) / h];
  });

describeLesson("09-discontinuous-galerkin", LESSON_9, {
  "upwind-linear-dg": [
    [scheme(([a, b]) => a + b, 1), /What is ∫s²/],
    [scheme(([a, b], [c, d]) => (a + b + c - d) / 2, 3), /reads its right neighbour/],
    [scheme(([a]) => a, 3), /where u = x/],
  ],
  "radau-projection": [
    [(c, k) => c.slice(0, k + 1), /value at s = 1/],
    [(c, k) => [...c.slice(0, k), c[k] + c[k + 1]], /value at s = 1/],
  ],
  "siac-weights": [
    [() => [0, 1, 0], /keeps lines, but adds/],
    [() => [-1 / 12, 7 / 6, -1 / 12], /For m = 1/],
  ],
});
