import { expect, test } from "vitest";
import { gaussPoints, legendre, lobattoPoints } from "./legendre";
import { monomials } from "./monomials";
import { quadrature } from "./quadrature";

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const apply = ({ points, weights }, powers) =>
  points.reduce((sum, point, q) => sum + powers.reduce((term, p, i) => term * point[i] ** p, weights[q]), 0);

test.each([
  ["interval", 1, 40],
  ["triangle", 2, 20],
  ["tetrahedron", 3, 10],
])("rules on the %s are exact up to their degree, with positive weights and interior points", (shape, dim, highest) => {
  for (let degree = 0; degree <= highest; degree++) {
    const rule = quadrature(shape, degree);
    expect(Math.min(...rule.weights)).toBeGreaterThan(0);
    expect(rule.points.every((point) => Math.min(...point) > 0 && point.reduce((a, b) => a + b) < 1)).toBe(true);
    for (const powers of monomials(dim, degree)) {
      const exact =
        powers.reduce((product, p) => product * factorial(p), 1) / factorial(powers.reduce((a, b) => a + b) + dim);
      expect(Math.abs(apply(rule, powers) / exact - 1)).toBeLessThan(3e-14);
    }
  }
});

test("rules on the tetrahedron take few points", () => {
  const sizes = [1, 2, 3, 4, 5, 6, 7, 8].map((degree) => quadrature("tetrahedron", degree).weights.length);
  expect(sizes).toEqual([1, 4, 8, 14, 14, 24, 35, 46]);
});

test("rules on the square are exact up to their degree in each variable", () => {
  for (let degree = 0; degree <= 12; degree++) {
    expect(apply(quadrature("quadrilateral", degree), [degree, degree])).toBeCloseTo(1 / (degree + 1) ** 2, 14);
  }
});

test("Gauss points are the zeros of P_n, and the inner Lobatto points those of its derivative", () => {
  for (let n = 1; n <= 30; n++) {
    for (const points of [gaussPoints(n), lobattoPoints(n + 1)]) {
      expect(points.every((x, i) => i === 0 || x > points[i - 1])).toBe(true);
    }
    for (const x of gaussPoints(n)) expect(legendre(n, x).value).toBeCloseTo(0, 13);
    for (const x of lobattoPoints(n + 1).slice(1, -1)) expect(legendre(n, x).derivative / n ** 2).toBeCloseTo(0, 13);
  }
  expect(lobattoPoints(3)).toEqual([-1, 0, 1]);
});

test("a bad degree or shape is named", () => {
  expect(() => quadrature("triangle", 1.5)).toThrow(/degree.*whole number/);
  expect(() => quadrature("triangel", 1)).toThrow(/did you mean "triangle"/);
});
