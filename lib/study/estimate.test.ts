import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { recoverFlux } from "../recovery/flux";
import { solveMixed } from "../solver/mixed";
import { manufactured } from "../solver/problem";
import { hellanHerrmannJohnson, raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { valueError } from "../space/norms";
import { effectivityIndex, errorIndicators, totalEstimate } from "./estimate";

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
