import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator, formula, tensorOf } from "./formula";
import { mathjs } from "./parse";
import { sinCos } from "./sin-cos";

const seeded = { seed: 1, numRuns: 60 };
const { smooth } = fc.letrec((tie) => ({
  smooth: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("x", "y", "z", "pi", "0.7", "2"),
    fc.tuple(tie("smooth"), fc.constantFrom("+", "-", "*"), tie("smooth")).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(fc.constantFrom("sin", "cos", "atan", "tanh", "asinh", "-"), tie("smooth")).map(([f, a]) => `${f}(${a})`),
    fc.tuple(fc.constantFrom("log", "sqrt", "cbrt", "1 / "), tie("smooth")).map(([f, a]) => `(${f}(2 + (${a})^2))`),
    tie("smooth").map((a) => `(2 + sin(${a}))^(y - 3)`),
  ),
}));

test("compiled formulas and their derivatives agree with mathjs", () => {
  const at = { x: 0.3, y: -0.8, z: 1.1 };
  fc.assert(
    fc.property(smooth, fc.constantFrom("x", "y", "z"), (text, variable) => {
      const f = formula(text);
      expect(f(at.x, at.y, at.z)).toBeCloseTo(mathjs().evaluate(text, at), 11);
      const derivative = mathjs().derivative(text, variable, { simplify: false });
      expect(f.derivative(variable)(at.x, at.y, at.z)).toBeCloseTo(derivative.evaluate(at), 10);
    }),
    seeded,
  );
});

test.each([
  ..."sin cos tan asin acos atan sinh cosh tanh asinh atanh exp log ln log10 sqrt cbrt abs sec sech"
    .split(" ")
    .map((f) => `${f}(x*y)`),
  ...[
    "acosh(2 + x)",
    "atan2(y, x)",
    "hypot(x, y, 2)",
    "x^y",
    "x^-3",
    "x^(2/3)",
    "mod(7*x, y)",
    "min(x, y, 3)",
    "max(x^2, -y)",
  ],
  "x < y ? x^2 : -x",
  "floor(4*x) * x",
])("the exact and the numerical derivatives of %s agree", (text) => {
  const f = formula(text);
  const plain = formula((x, y) => f(x, y));
  expect(plain.derivative("x")(0.4, 0.9)).toBeCloseTo(f.derivative("x")(0.4, 0.9), 9);
  expect(plain.derivative("x", "y")(0.4, 0.9)).toBeCloseTo(f.derivative("x", "y")(0.4, 0.9), 7);
});

test("a plain function is differentiated close to a singularity, and refused on it", () => {
  const root = formula((x) => Math.sqrt(x)).derivative("x");
  expect(root(1e-4) / 50).toBeCloseTo(1, 9);
  expect(() => root(0)).toThrow(/cannot differentiate.*write it as a formula/);
  expect(formula((x) => Math.sin(64 * Math.PI * x)).derivative("x")(0.5) / (64 * Math.PI)).toBeCloseTo(1, 9);
});

test("r^(2/3) sin(2θ/3), written with definitions, is harmonic", () => {
  const u = formula("r = hypot(x, y); theta = mod(atan2(y, x), 2*pi); r^(2/3) * sin(2*theta/3)");
  expect(u.derivative("x", "x")(-0.3, -0.2) + u.derivative("y", "y")(-0.3, -0.2)).toBeCloseTo(0, 12);
  expect(u(0, 0)).toBe(0);
});

test("comparisons forgive round-off, and chain", () => {
  expect([formula("x <= 0.3")(0.1 + 0.2), formula("x > 0.3")(0.1 + 0.2), formula("x == 0")(1e-9)]).toEqual([1, 0, 0]);
  expect([0.5, 2].map((x) => formula("0 < x < 1 and not (y != 0)")(x))).toEqual([1, 0]);
});

test("sinCos agrees with Math.sin and Math.cos to two units in the last place", () => {
  const pair = new Float64Array(2);
  const angles = fc.oneof(
    fc.double({ min: -1e7, max: 1e7, noNaN: true }),
    fc.integer({ min: -8000, max: 8000 }).map((k) => k / 1000),
    fc.integer({ min: -4000, max: 4000 }).map((k) => (k * Math.PI) / 4),
  );
  fc.assert(
    fc.property(angles, (angle) => {
      pair[0] = angle;
      sinCos(pair);
      return [Math.sin(angle), Math.cos(angle)].every(
        (value, i) => Math.abs(pair[i] - value) <= 2 * Number.EPSILON * Math.abs(value),
      );
    }),
    { seed: 1, numRuns: 20000 },
  );
});

test.each([
  ["sinn(pi*x)", /"sinn\(pi\*x\)": unknown function "sinn"; did you mean "sin"\?/],
  ["sin(Pi*x)", /unknown name "Pi"; did you mean "pi"\?/],
  ["sin(xy)", /did you mean "x\*y"/],
  ["x(1-x)", /write x\*\(\.\.\.\)/],
  ["x**2", /write a power with "\^"/],
  ["sin(x", /Parenthesis \) expected/],
  ["sin(x, y)", /sin takes 1 argument, not 2/],
  ["sin * x", /"sin" is a function/],
  ["", /it is empty/],
  ["[x, y]", /must be a scalar, but is a vector of 2/],
  ["x; y", /not a definition/],
  [`${"(".repeat(4000)}x${")".repeat(4000)}`, /nested too deeply/],
  ["x+".repeat(6000), /the limit is 10000/],
])("a bad formula is refused with its cause (%#)", (text, message) => {
  expect(() => formula(text)).toThrow(message);
});

test.each(['"text"', "x.constructor", "constructor(1)", "f(x) = x", "{a: 1}", 'evaluate("1")', "x[1]", "__proto__"])(
  "%s is not a formula, so it never runs",
  (text) => expect(() => formula(text)).toThrow(/cannot read the formula/),
);

test("vectors and matrices come from formulas, arrays and functions alike", () => {
  for (const data of [
    "[[2, x], [y, 1]]",
    [
      [2, "x"],
      [(_, y) => y, 1],
    ],
    (x, y) => [
      [2, x],
      [y, 1],
    ],
  ]) {
    const { shape, entries } = tensorOf(data, "a");
    const out = new Float64Array(4);
    new Evaluator(entries, "a").evaluate(Float64Array.of(3, 4, 0), 1, out);
    expect([shape, [...out]]).toEqual([
      [2, 2],
      [2, 3, 4, 1],
    ]);
  }
  expect(() => tensorOf([[1, 2], [3]], "a")).toThrow(/rows of different lengths/);
  expect(() => tensorOf(() => undefined, "a")).toThrow(/returns undefined/);
});

test("a value that is not finite is refused with its place", () => {
  const evaluator = new Evaluator(tensorOf("1/x", "f").entries, "f");
  expect(() => evaluator.evaluate(Float64Array.of(1, 1, 0, 0, 2, 0), 2, new Float64Array(2))).toThrow(
    "f is Infinity at (0, 2)",
  );
});
