import { expect, it } from "vitest";
import { dot, Field, interpolate, leastSquaresWeights, ppr, weightedAverage, zz } from "../../../lib";
import { verdictOn } from "../check";
import { describeLesson } from "../lessons.fixture";
import { LESSON_5 } from "./05-polynomial-preserving-recovery";

const coefficients = (points, values, degree) => leastSquaresWeights(points, degree).map((row) => dot(row, values));
const moment = (offsets, weights, a, b) => offsets.reduce((sum, [x, y], j) => sum + weights[j] * x ** a * y ** b, 0);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** PPR inside, and another recovery at the boundary. */
const withBoundary = (other) => (uh) => {
  const { values } = other(uh);
  const joined = ppr(uh).values.map((value, i) => (uh.mesh.onBoundary[i >> 1] ? values[i] : value));
  return new Field(uh.space, joined, [2]);
};

function globalFit(uh) {
  const points = Array.from(uh.values, (_, v) => uh.mesh.vertex(v));
  const c = coefficients(points, [...uh.values], 2);
  return interpolate(uh.space, (x, y) => [c[1] + 2 * c[3] * x + c[4] * y, c[2] + c[4] * x + 2 * c[5] * y]);
}

describeLesson("05-polynomial-preserving-recovery", LESSON_5, {
  "fitted-gradient": [
    [(points, values) => coefficients(points, values, 2).slice(1, 3), /when z is the origin/],
    [(points, values) => coefficients(points, values, 1).slice(1, 3), /not on quadratics/],
  ],
  "taylor-coefficient": [
    [moment, /factorials there/],
    [(offsets, weights, a, b) => moment(offsets, weights, a, b) / factorial(a + b), /divisor/],
  ],
  "whole-recovery": [
    [zz, /not on quadratics inside/],
    [withBoundary(weightedAverage), /exact on quadratics inside, but has order 1 at the boundary/],
    [withBoundary((uh) => ppr(uh).scaled(0)), /does not converge at the boundary/],
    [globalFit, /patches shrink/],
  ],
});

it.each(["rings", "average", "merge", "nearest", "borrow"] as const)("accepts the boundary rule %s", (boundary) => {
  const { result, reason } = verdictOn("whole-recovery", LESSON_5["whole-recovery"], (uh) => ppr(uh, { boundary }));
  expect(result, reason).toBe("right");
});
