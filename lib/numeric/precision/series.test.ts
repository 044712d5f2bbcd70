import { expect, test } from "vitest";
import { differentiate } from "../formula/derivative";
import { TIME_AXIS } from "../formula/expression";
import { formula, timeExpression } from "../formula/formula";
import { DOUBLE } from "./arithmetic";
import { DOUBLE_DOUBLE as DD } from "./double-double";
import { evaluator, intended } from "./evaluate";
import { taylorSeries } from "./series";

const point = [0.4, 0, 0, 0.3];

test.each([
  "exp(sin(x - t))",
  "tan(t) / (1 + t^2)",
  "asin(t) * log(2 + t) * sqrt(1 + x*t)",
  "(1 + t)^t + atan2(t, x) + tanh(3*t)",
  "t < 1 ? abs(t - 1)^2.5 : 0",
])("the Taylor coefficients of %s are its derivatives over factorials", (text) => {
  let derivative = timeExpression(text, "g");
  let factorial = 1;
  taylorSeries(
    DOUBLE,
    derivative,
    TIME_AXIS,
  )(point, 6).forEach((term, n) => {
    expect((term * factorial) / evaluator(DOUBLE, derivative)(...point)).toBeCloseTo(1, 10);
    derivative = differentiate(derivative, TIME_AXIS);
    factorial *= n + 1;
  });
});

test("forty terms of a nested formula sum to its value nearby, to thirty digits", () => {
  const g = timeExpression("tan(exp(sin(t)) / 2) * (2 + t)^t / cosh(t)", "g");
  const at = (t) => [DD.of(0), DD.of(0), DD.of(0), DD.of(t)];
  const terms = taylorSeries(DD, g, TIME_AXIS)(at(0.3), 40);
  const sum = terms.reduceRight((rest, term) => DD.add(term, DD.multiply(DD.of(0.1), rest)));
  expect(Math.abs(DD.round(DD.subtract(sum, evaluator(DD, g)(...at(0.4)))))).toBeLessThan(1e-29);
});

test("t is refused where there is no time, unless the formula defines it", () => {
  expect(() => formula("sin(x - t)")).toThrow(/there is no time here/);
  expect(formula("t = 2; x * t")(3)).toBe(6);
  expect(() => timeExpression((x) => x, "the inflow")).toThrow(/the inflow must be a number or a formula/);
});

test.each([
  [2 * Math.PI, "2*pi"],
  [-Math.PI / 3, "-pi/3"],
  [1 / 3, "1/3"],
  [1.2, "1.2"],
  [6.28318530717958, "6.28318530717958"],
  [1e-14, "1e-14"],
])("the double %f stands for %s", (value, text) => {
  const gap = DD.subtract(intended(DD, value), evaluator(DD, timeExpression(text, "it"))());
  expect(Math.abs(DD.round(gap) / value)).toBeLessThan(1e-30);
});
