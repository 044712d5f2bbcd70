import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { recoverFlux } from "../recovery/flux";
import { solveMixed } from "../solver/mixed";
import { manufactured } from "../solver/problem";
import { hellanHerrmannJohnson, raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { bulkMarking, effectivityIndex, errorIndicators, totalEstimate } from "./estimate";

test("the indicators of a flux estimate the error of the flux, and not of the gradient", () => {
  const problem = manufactured("exp(x) * sin(2*y)", { diffusion: "3 + x" });
  const { flux } = solveMixed(raviartThomas(squareMesh(16), 1), problem);
  const index = effectivityIndex(flux, recoverFlux(flux), problem);
  expect(Math.abs(index - 1)).toBeLessThan(0.05);
  expect(totalEstimate(errorIndicators(flux)) / valueError(flux, problem.flux)).toBeCloseTo(index, 10);
});

test("the estimator is exact for the interpolant of a linear moment", () => {
  const exact = "[[x, y], [y, 1 - 2*x]]";
  const moments = interpolate(hellanHerrmannJohnson(squareMesh(4)), exact);
  expect(effectivityIndex(moments, recoverFlux(moments), exact)).toBeCloseTo(1, 10);
  expect(totalEstimate(errorIndicators(moments))).toBeCloseTo(valueError(moments, exact), 10);
});

test("the indicators of a vector field join those of its components", () => {
  const uh = interpolate(lagrange(squareMesh(4)), "[x^2, sin(x*y), y^3]");
  const parts = [0, 1, 2].map((c) => errorIndicators(uh.component(c)));
  errorIndicators(uh).forEach((indicator, cell) => {
    expect(indicator).toBeCloseTo(Math.hypot(...parts.map((part) => part[cell])), 13);
  });
  expect(() => errorIndicators(uh, interpolate(uh.space, "[[x, y], [y, x]]"))).toThrow(/is not the gradient of/);
});

test("bulk marking with ties takes every cell that equals the last one marked", () => {
  const indicators = [1, 2 - 1e-9, 2, 2 + 1e-9, 1.99];
  expect([...bulkMarking(indicators, 0.1)]).toEqual([1]);
  expect([...bulkMarking(indicators, 0.1, { ties: 1e-6 })]).toEqual([1, 2, 3]);
  expect([...bulkMarking([0, 0], 0.5, { ties: 1e-6 })]).toEqual([]);
  expect(() => bulkMarking(indicators, 0.1, { ties: 1 })).toThrow(/relative tolerance/);
});
