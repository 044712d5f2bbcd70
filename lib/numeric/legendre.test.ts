import { expect, test } from "vitest";
import { gaussPoints, legendre, radauPoints } from "./legendre";

test("the right Radau points are the zeros of P_n - P_(n-1), one beyond each Gauss point", () => {
  for (let n = 1; n <= 40; n++) {
    const fences = [...gaussPoints(n), 1.1];
    radauPoints(n).forEach((x, i) => {
      expect(legendre(n, x).value).toBeCloseTo(legendre(n - 1, x).value, 12);
      expect(x).toBeGreaterThan(fences[i]);
      expect(x).toBeLessThan(fences[i + 1]);
    });
  }
});

test("the left Radau points mirror the right ones, and no other end exists", () => {
  expect(radauPoints(2, "left")).toEqual([-1, expect.closeTo(1 / 3, 15)]);
  expect(() => radauPoints(2, "rigth" as never)).toThrow(/did you mean "right"/);
});
