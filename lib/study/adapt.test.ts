import fc from "fast-check";
import { expect, test } from "vitest";
import { lShapeMesh, squareMesh } from "../mesh/grid";
import { zz } from "../recovery/zz";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { interpolate } from "../space/field";
import { gradientError } from "../space/norms";
import { lagrange } from "../space/space";
import { adapt } from "./adapt";
import { bulkMarking, effectivityIndex, errorIndicators, totalEstimate } from "./estimate";

const corner = manufactured("theta = mod(atan2(y, x) + pi/4, 2*pi) - pi/4; hypot(x, y)^(2/3) * sin(2*theta/3)");
const estimate = (degree) => (mesh) => {
  const solution = solveElliptic(lagrange(mesh, degree), corner);
  return { solution, indicators: errorIndicators(solution), errors: { h1: gradientError(solution, corner) } };
};

test("bulk marking takes the fewest cells that hold the fraction", () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(50), { minLength: 1, maxLength: 30 }),
      fc.integer({ min: 1, max: 100 }),
      (indicators, percent) => {
        const marked = [...bulkMarking(indicators, percent / 100)].map((cell) => indicators[cell]);
        const wanted = (percent / 100) * totalEstimate(indicators) ** 2;
        expect(totalEstimate(marked) ** 2).toBeGreaterThanOrEqual(wanted - 1e-9);
        const largest = [...indicators].sort((a, b) => b - a);
        if (marked.length > 0)
          expect(totalEstimate(largest.slice(0, marked.length - 1)) ** 2).toBeLessThan(wanted + 1e-9);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test.each([1, 2])("adaptivity of degree %i regains the order k/2 at a corner", (degree) => {
  const run = adapt(lShapeMesh(4), estimate(degree), { maxDofs: 4000 });
  expect(run.stoppedBy).toBe("maxDofs");
  expect(run.steps.at(-2).dofs).toBeLessThanOrEqual(4000);
  expect(run.study.order("h1", 8)).toBeGreaterThan(degree / 2 - 0.05);
  expect(Math.abs(run.effectivity("h1").at(-1) - 1)).toBeLessThan(0.1);
});

test("the indicators add up to the estimator", () => {
  const { solution } = estimate(1)(lShapeMesh(4));
  const estimator = totalEstimate(errorIndicators(solution, zz(solution)));
  expect(estimator / gradientError(solution, corner)).toBeCloseTo(effectivityIndex(solution, zz(solution), corner), 12);
});

test("the loop stops at each of its limits, and never runs without one", () => {
  const run = (options) => adapt(lShapeMesh(2), estimate(1), options);
  expect(run({ maxSteps: 3 }).steps.length).toBe(3);
  const { steps, stoppedBy } = run({ tolerance: 0.15 });
  expect([stoppedBy, steps.findIndex((step) => step.estimator <= 0.15)]).toEqual(["tolerance", steps.length - 1]);
  expect(() => run({})).toThrow(/needs a limit/);
  expect(() => run({ maxSteps: 9, mark: () => [] })).toThrow(/refined no cell/);
  expect(() => run({ maxSteps: 9, fraction: 30 })).toThrow(/at most 1, not 30/);
  const constant = (value) => (mesh) => ({
    solution: interpolate(lagrange(mesh), 0),
    indicators: Array(mesh.cellCount).fill(value),
  });
  expect(adapt(squareMesh(2), constant(0), { maxDofs: 100 }).stoppedBy).toBe("exact");
  expect(() => adapt(squareMesh(2), constant(NaN), { maxDofs: 100 })).toThrow(/indicator of cell 0 is NaN/);
});
