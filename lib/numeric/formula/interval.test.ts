import fc from "fast-check";
import { expect, test } from "vitest";
import { differentiate } from "./derivative";
import { formulaOf, scalarExpression } from "./formula";
import { enclosure } from "./interval";

test.each([
  "x*y - z^2 + x^3 / y",
  "sin(3*x) * cos(y + z) + atan2(y, x)",
  "hypot(x, y) + abs(z)^1.5 + x^18 + y^17 + z^-17 + 2^x",
  "min(x, y) * max(y, z) + (x < y ? exp(z) : cosh(z))",
  "log(x) + sqrt(y) + acos(z / 3)",
  "tanh(x) + sech(y) + cbrt(z) + asinh(x) * atan(y)",
])("the ranges of %s and of its derivatives hold their values", (text) => {
  const f = scalarExpression(text, "f");
  const roots = [f, ...[0, 1, 2].map((axis) => differentiate(f, axis))];
  const [ranges, formulas] = [enclosure(roots), roots.map(formulaOf)];
  const triple = fc.array(fc.integer({ min: -300, max: 300 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(triple, { minLength: 3, maxLength: 3 }), (axes) => {
      const sorted = axes.map((ends) => ends.map((k) => k / 100).sort((a, b) => a - b));
      ranges(sorted.map(([from, , to]) => [from, to])).forEach(([from, to], k) => {
        const value = formulas[k](...sorted.map((ends) => ends[1]));
        if (Number.isFinite(value)) expect(from <= value && value <= to).toBe(true);
      });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a square is never negative, and a plain function has no ranges", () => {
  expect(enclosure([scalarExpression("(x - 1) * (x - 1)", "f")])([[-1, 2]])).toEqual([[0, 4]]);
  expect(enclosure([scalarExpression((x) => x, "f")])).toBeUndefined();
});
