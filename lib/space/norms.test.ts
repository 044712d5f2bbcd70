import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { interpolate } from "./field";
import { gradientError, hessianError, valueError } from "./norms";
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
