import { expect, test } from "vitest";
import { commonDenominator } from "./fractions";

test("fractions have a least common denominator, and other numbers have none", () => {
  expect(commonDenominator([1 / 6, -3 / 4, 2])).toBe(12);
  for (const value of [Math.SQRT2, NaN, Infinity]) expect(commonDenominator([0.5, value])).toBeUndefined();
});
