import { lShapeMesh } from "../../../lib/mesh/grid";
import { Mesh } from "../../../lib/mesh/mesh";
import { randomNumbers } from "../../../lib/numeric/random";
import { solveElliptic } from "../../../lib/solver/elliptic";
import type { EllipticProblem } from "../../../lib/solver/problem";
import { lagrange } from "../../../lib/space/space";
import { bulkMarking, errorIndicators, totalEstimate } from "../../../lib/study/estimate";
import { asNumbers, demand, type Exercises, short } from "../exercise";

export const LESSON_8: Exercises = {
  "error-bracket": (answer: (eta: number, rho: number) => number[]) => {
    for (const [eta, rho] of [
      [1, 0.5],
      [0.03, 0.2],
      [7, 0.9],
    ]) {
      const [lower, upper] = asNumbers(answer(eta, rho), 2);
      const given = `For η = ${eta} and ρ = ${rho}`;
      demand(lower < upper, `${given} its lower bound, ${short(lower)}, is not below its upper one, ${short(upper)}.`);
      for (const error of [upper, lower]) {
        demand(
          Math.abs(Math.abs(eta / error - 1) - rho) < 1e-9,
          `${given} an error of ${short(error)} has κ = ${short(eta / error)}. At a sharp bound |κ − 1| = ρ, which is relative to the error and not to η.`,
        );
      }
    }
    return "Both bounds hold, and neither can be improved.";
  },

  "bulk-marking": (answer: (indicators: number[], theta: number) => number[]) => {
    const random = randomNumbers(8);
    for (const theta of [0.3, 0.6, 0.9, 0.01]) {
      const indicators = Array.from({ length: 40 }, () => 20 * random() ** 2);
      const marked = asNumbers(answer([...indicators], theta));
      demand(
        marked.every((cell) => cell in indicators) && new Set(marked).size === marked.length,
        "It should return the numbers of cells, each once, and not their indicators.",
      );
      const share = (totalEstimate(marked.map((cell) => indicators[cell])) / totalEstimate(indicators)) ** 2;
      demand(share >= theta, `For θ = ${theta} its cells hold only ${short(share)} of η².`);
      const fewest = bulkMarking(indicators, theta).length;
      demand(
        marked.length === fewest,
        `For θ = ${theta} it marks ${marked.length} cells, where ${fewest} are enough. Take the largest first, and add up their squares.`,
      );
    }
    return "It marks the fewest cells that hold the share.";
  },

  "adaptive-loop": (answer: (mesh: Mesh, problem: EllipticProblem, tolerance: number) => Mesh) => {
    const problem = { dirichlet: "hypot(x, y)^(2/3) * sin(pi/2 + 2/3 * atan2(-x - y, y - x))" };
    const start = lShapeMesh(2);
    const run = (tolerance: number): Mesh => {
      const mesh = answer(start, problem, tolerance);
      demand(mesh instanceof Mesh, "It should return a Mesh.");
      const eta = totalEstimate(errorIndicators(solveElliptic(lagrange(mesh, 1), problem)));
      demand(
        eta <= tolerance,
        `For the tolerance ${tolerance} its mesh has η = ${short(eta)}. That is the root of the sum of the squared indicators.`,
      );
      return mesh;
    };
    demand(run(100).cellCount === start.cellCount, "It refines a mesh that meets the tolerance already.");
    // Bulk marking needs some 350 vertices here, and uniform refinement over 3000.
    const { vertexCount } = run(0.05);
    demand(
      vertexCount < 800,
      `It meets the tolerance 0.05 on the L-shaped domain, but with ${vertexCount} vertices, where under 800 will do. Refine only the marked cells, and stop in time.`,
    );
    return `It meets the tolerance 0.05 on the L-shaped domain with ${vertexCount} vertices.`;
  },
};
