import fc from "fast-check";
import { expect, test } from "vitest";
import { differentiate } from "../formula/derivative";
import { formula, scalarExpression } from "../formula/formula";
import { mathjs } from "../formula/parse";
import { DOUBLE } from "./arithmetic";
import { DOUBLE_DOUBLE as DD } from "./double-double";
import { evaluator, gaussRuleIn } from "./evaluate";

const big = mathjs().create({ number: "BigNumber", precision: 50 });
const toBig = ([low, high]) => big.add(big.bignumber(high.toPrecision(60)), big.bignumber(low.toPrecision(60)));
const gap = (a, reference) => Math.abs(Number(big.subtract(toBig(a), reference)));
const inDd = (text) => evaluator(DD, scalarExpression(text, "f"));

test.each([
  "sin(7*x - 0.1) + cos(pi*x/3)",
  "exp(-x^2) * tan(x/3) / e",
  "log(2.3 + x) + sqrt(2) * (3 + x)^(1/3)",
  "atan2(x, -0.3) + asin(x/3) + acos(x/4) + atan(x)",
  "sinh(x) - cosh(x/2) + tanh(x) + sech(x)",
  "x < 0.55 ? abs(x) : mod(x, 0.37) + max(x, 1e-7) + 1.25e-3",
])("%s has 30 digits in double-double, and is the compiled formula in doubles", (text) => {
  fc.assert(
    fc.property(fc.integer({ min: -2000, max: 2000 }), (thousandths) => {
      const x = thousandths / 1000;
      expect(gap(inDd(text)(DD.of(x)), big.evaluate(text, { x: big.bignumber(x) }))).toBeLessThan(1e-30);
      expect(evaluator(DOUBLE, scalarExpression(text, "f"))(x)).toBeCloseTo(formula(text)(x), 14);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a derivative keeps the digits of its constants", () => {
  const slope = evaluator(DD, differentiate(scalarExpression("sin(pi*x/3) / 7", "f"), 0))(DD.of(0.1));
  expect(gap(slope, big.evaluate("pi/21 * cos(pi/30)"))).toBeLessThan(1e-31);
  expect(() =>
    evaluator(
      DD,
      scalarExpression((x) => x, "f"),
    ),
  ).toThrow(/write a formula for double-double/);
});

test("Gauss rules are exact to the precision of their arithmetic", () => {
  const { points, weights } = gaussRuleIn(DD, 10);
  const integral = points.reduce((sum, s, q) => DD.add(sum, DD.multiply(weights[q], inDd("(x^9)^2 + 1")(s))), DD.of(0));
  expect(gap(integral, big.evaluate("2/19 + 2"))).toBeLessThan(1e-30);
});

test("the vector operations give what the scalar ones do", () => {
  const numbers = [1, 2, 3, 4].map((k) => inDd("sin(x) / 3")(DD.of(k)));
  const [x, out] = [Float64Array.from(numbers.flat()), new Float64Array(8)];
  const [a, b, c, d] = numbers;
  DD.combine(a, x, b, x, out);
  expect(gap(DD.get(out, 2), toBig(DD.multiply(DD.add(a, b), c)))).toBeLessThan(1e-32);
  DD.apply({ rows: 1, rowStart: Int32Array.of(0, 4), columnIndex: Int32Array.of(3, 2, 1, 0), values: x }, x, out);
  expect(gap(DD.get(out, 0), toBig(DD.multiply(DD.of(2), DD.add(DD.multiply(a, d), DD.multiply(b, c)))))).toBeLessThan(
    1e-32,
  );
});
