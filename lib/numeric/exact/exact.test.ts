import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { commonZeros } from "./common-zeros";
import { solveExactly } from "./linear-system";
import { primes } from "./modular";
import { Polynomial } from "./polynomial";
import { formatRational, parseRational, toDouble } from "./rational";
import { unitRoots } from "./real-roots";
import { commonFactor, divides, multiply, squareFree } from "./univariate";

const settings = { seed: 17, numRuns: 60 };
const whole = (size) => fc.bigInt({ min: -size, max: size });
const line = (...numbers) => Polynomial.linear(...numbers.map(BigInt));
const product = (factors) => factors.reduce((a, b) => a.times(b));
const [x, y] = [line(0, 1, 0), line(0, 0, 1)];
const sorted = (points) => points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
const zeros = (f, g) => sorted(commonZeros(f, g).map((point) => [point.evaluate(x), point.evaluate(y)]));

describe("fractions", () => {
  test("are read as they are written", () => {
    const read = [0.1, "-2/6", 1e-7, "1.5e2", ".5", 7n].map((value) => formatRational(parseRational(value, "c")));
    expect(read).toEqual(["1/10", "-1/3", "1/10000000", "150", "1/2", "7"]);
    for (const bad of [NaN, Infinity, "1/0", "", ".", "sqrt(3)", null, [1]]) {
      expect(() => parseRational(bad, "c")).toThrow("c must be a whole number");
    }
  });

  test("round to the nearest double, even if their parts overflow one", () => {
    const property = fc.property(whole(2n ** 52n), whole(2n ** 52n), (a, b) => {
      fc.pre(b !== 0n);
      return toDouble(a * 3n ** 900n, b * 3n ** 900n) === Number(a) / Number(b);
    });
    fc.assert(property, settings);
    expect(toDouble(((2n ** 53n + 1n) << 200n) + 1n, 1n << 200n)).toBe(2 ** 53 + 2);
  });
});

describe("linear systems", () => {
  const rowsOf = (matrix) => matrix.map((row) => new Map(row.entries()));

  test("the inverse of Hilbert's matrix has its known corner, n²", () => {
    const [n, scale] = [20, 5342931457063200n];
    const matrix = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => scale / BigInt(i + j + 1)));
    const [{ numerators, denominator }] = solveExactly(rowsOf(matrix), [matrix.map((_, i) => (i ? 0n : scale))]);
    expect([numerators[0], denominator]).toEqual([400n, 1n]);
  });

  test("a pivot that the first prime divides is no obstacle, and a singular matrix is refused", () => {
    const p = BigInt(primes().next().value);
    expect(solveExactly(rowsOf([[p]]), [[-3n]])).toEqual([{ numerators: [-3n], denominator: p }]);
    expect(() => solveExactly(rowsOf(Array(2).fill([1n, 1n])), [[1n, 1n]])).toThrow("zero pivot");
  });
});

describe("one variable", () => {
  const polynomial = fc.array(whole(10n ** 20n), { minLength: 1, maxLength: 5 }).filter((c) => c.at(-1) !== 0n);

  test("the common factor of ac and bc divides both, and c divides it up to a constant", () => {
    const property = fc.property(polynomial, polynomial, polynomial, (a, b, c) => {
      const factor = commonFactor(multiply(a, c), multiply(b, c));
      return [a, b].every((p) => divides(factor, multiply(p, c))) && divides(commonFactor(c, []), factor);
    });
    fc.assert(property, settings);
  });

  test("roots at the ends, at halves and 1e-30 apart are each found once", () => {
    const far = 10n ** 30n;
    // biome-ignore format: factors
    const factors = [[0n, 1n], [-1n, 1n], [-1n, 1n], [-1n, 2n], [-1n, 3n], [-far - 3n, 3n * far], [-1n, 0n, 2n], [1n, 1n]];
    const roots = unitRoots(squareFree(factors.reduce(multiply)));
    expect(roots.map((root) => toDouble(root.floor(300n), 2n ** 300n))).toEqual([
      0,
      1 / 3,
      1 / 3,
      0.5,
      Math.SQRT1_2,
      1,
    ]);
    expect(roots.map((root) => root.isRootOf([-1n, 3n]))).toEqual([false, true, false, false, false, false]);
  });
});

describe("common zeros in the triangle", () => {
  test("of two products of lines are their crossings, however many lines meet there", () => {
    const one = fc.tuple(whole(2n), whole(3n), whole(3n)).filter(([, a, b]) => a !== 0n || b !== 0n);
    const lines = fc.array(one, { minLength: 1, maxLength: 4 });
    const property = fc.property(lines, lines, (first, second) => {
      const crossings = first.flatMap(([c, a, b]) =>
        second.map(([f, d, e]) => [b * f - c * e, c * d - a * f, a * e - b * d]),
      );
      fc.pre(crossings.every((crossing) => crossing.some(Boolean)));
      const inside = crossings.filter(([s, t, w]) => w !== 0n && s * w >= 0n && t * w >= 0n && (w - s - t) * w >= 0n);
      const points = new Map(inside.map(([s, t, w]) => [toDouble(s, w), toDouble(t, w)]).map((p) => [`${p}`, p]));
      const [f, g] = [first, second].map((factors) => product(factors.map((factor) => line(...factor))));
      expect(zeros(f, g)).toEqual(sorted([...points.values()]));
    });
    fc.assert(property, { ...settings, numRuns: 300 });
  });

  test("tell a tangent from a miss and from two crossings, 1e-60 away", () => {
    const far = 10n ** 60n;
    const parabola = product([line(-1, 3, 0), line(-1, 3, 0)]).plus(line(1, 0, -5));
    expect([-1n, 0n, 1n].map((gap) => zeros(parabola, line(far + gap, 0, -5n * far)).length)).toEqual([0, 1, 2]);
  });

  test("tell a point on an edge from one 1e-60 outside", () => {
    const [far, curve] = [10n ** 60n, x.times(x).plus(line(-1, 0, 0, 2))];
    expect([-1n, 0n, 1n].map((gap) => zeros(curve, line(far + gap, -far, -far)).length)).toEqual([1, 1, 0]);
  });

  test("decide exactly whether other polynomials vanish at an irrational point", () => {
    const [f, g] = [x.times(x).plus(line(-1, 0, 0, 5)), y.times(y).plus(line(0, -1, 0, 7))];
    const [point] = commonZeros(f, g);
    const member = f.times(y).plus(g.times(x));
    expect([point.solves([f, member]), point.solves([f, member.plus(line(1, 0, 0, 10n ** 80n))])]).toEqual([
      true,
      false,
    ]);
  });

  test("are refused if they form a curve", () => {
    const circle = x
      .times(x)
      .plus(y.times(y))
      .plus(line(-1, 0, 0, 4));
    expect(() => commonZeros(circle.times(x), circle.times(y))).toThrow(/factor of degree 2.*curve/);
    expect(() => commonZeros(circle, x.times(0))).toThrow("curve");
  });
});
