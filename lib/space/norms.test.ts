import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { interpolate } from "./field";
import { gradientError, gradientErrors, hessianError, valueError } from "./norms";
import { lagrange } from "./space";

const space = lagrange(squareMesh(2, "quadrilateral"), 2);

test.each([{}, { norm: "max" }, { norm: "max", at: [[0.3, 0.6]] }] as const)(
  "a norm with %j measures the one component that is asked for",
  (options) => {
    const uh = interpolate(space, "x^2 + 3*x*y");
    const entries = (error, field, exact, count) =>
      Array.from({ length: count }, (_, component) =>
        Number(error(field, exact, { ...options, component }).toFixed(10)),
      );
    expect(entries(hessianError, uh, "x*y - 4*y^2 - x^2/2", 4)).toEqual([3, 2, 2, 8]);
    expect(entries(gradientError, uh, "x^2 + 3*x*y + 5*x - y", 2)).toEqual([5, 1]);
    expect(entries(valueError, interpolate(space, [4, -7]), 0, 2)).toEqual([4, 7]);
    expect(() => gradientError(uh, 0, { ...options, component: 2 })).toThrow(/from 0 to 1, not 2/);
  },
);

test.each([
  { quadratureDegree: 6 },
  { norm: "max" },
  { quadratureDegree: 4, relative: true, component: 1, where: "x < 0.5" },
] as const)("several fields measured together with %j have the errors that they have alone", (options) => {
  const u = "sin(3*x) * exp(y)";
  const [raw, vector] = [interpolate(space, u), interpolate(lagrange(space.mesh), "[y, x^2]")];
  expect(gradientErrors({ raw, vector }, u, options)).toEqual({
    raw: gradientError(raw, u, options),
    vector: gradientError(vector, u, options),
  });
});

test("fields that are measured together need names and one mesh", () => {
  const uh = interpolate(space, "x");
  expect(() => gradientErrors(uh as never, 0)).toThrow(/by name/);
  expect(() => gradientErrors({}, 0)).toThrow(/by name/);
  expect(() => gradientErrors({ uh, other: interpolate(lagrange(squareMesh(2)), 0) }, 0)).toThrow(/different meshes/);
});
