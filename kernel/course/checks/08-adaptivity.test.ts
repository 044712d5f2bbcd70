import { adapt, errorIndicators, lagrange, refine, solveElliptic } from "../../../lib";
import { describeLesson } from "../lessons.fixture";
import { LESSON_8 } from "./08-adaptivity";

const estimate = (problem) => (mesh) => {
  const solution = solveElliptic(lagrange(mesh, 1), problem);
  return { solution, indicators: errorIndicators(solution) };
};
const largestFirst = (indicators) => [...indicators.keys()].sort((a, b) => indicators[b] - indicators[a]);

describeLesson("08-adaptivity", LESSON_8, {
  "error-bracket": [[(eta, rho) => [eta * (1 - rho), eta * (1 + rho)], /relative to the error/]],
  "bulk-marking": [
    [(indicators, theta) => largestFirst(indicators).slice(0, theta * indicators.length), /are enough/],
    [(indicators) => largestFirst(indicators).slice(0, 1), /hold only/],
  ],
  "adaptive-loop": [
    [
      (mesh, problem, tolerance) => adapt(mesh, estimate(problem), { tolerance, refine: (m) => refine(m) }).last.mesh,
      /Refine only the marked/,
    ],
    [
      (mesh, problem, tolerance) => adapt(mesh, estimate(problem), { tolerance: Math.sqrt(tolerance) }).last.mesh,
      /root of the sum/,
    ],
  ],
});
