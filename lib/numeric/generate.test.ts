import fc from "fast-check";
import { expect, test } from "vitest";
import { linearMap } from "./generate";
import { MonomialBasis, monomials } from "./monomials";
import { PolynomialFit } from "./polynomial-fit";

const seeded = { seed: 1, numRuns: 40 };

test("a written-out matrix, and one too large for that, give the plain product", () => {
  const sizes = fc.constantFrom(1, 3, 8, 60, 61);
  fc.assert(
    fc.property(sizes, sizes, (rows, columns) => {
      const entry = (i, j) => (((i % 5) * 7 + j * 3) % 6) / 2 - 1;
      const x = Float64Array.from({ length: columns }, (_, j) => Math.sin(j));
      const out = new Float64Array(rows).fill(NaN);
      linearMap(rows, columns, entry)(x, out);
      out.forEach((value, i) => {
        expect(value).toBeCloseTo(
          x.reduce((sum, xj, j) => sum + entry(i, j) * xj, 0),
          13,
        );
      });
    }),
    seeded,
  );
});

test("a fit by the normal equations is the fit whose weights QR gives", () => {
  const cases = fc.constantFrom([1, 3], [2, 1], [2, 2], [2, 3], [3, 2]);
  fc.assert(
    fc.property(cases, fc.nat(1000), fc.nat(12), fc.boolean(), ([dim, degree], seed, extra, anchored) => {
      const fit = new PolynomialFit(new MonomialBasis(monomials(dim, degree)), anchored);
      const count = fit.basis.size + 2 + extra;
      const points = Float64Array.from({ length: dim * count }, (_, p) => Math.sin(1 + seed + p * p));
      const data = Float64Array.from({ length: count }, (_, s) => Math.cos(seed * s));
      const samples = { count, indices: Int32Array.from(data.keys()) };
      expect(fit.prepare(points, samples, points, 0)).toBe(true);
      fit.solve(data, 1, 0, samples);
      fit.aimAt(points, 1);
      const gradient = new Float64Array(dim);
      fit.read("gradient", 1, gradient, 0);
      gradient.forEach((slope, axis) => {
        fit.weights("gradient", axis, samples);
        expect(slope).toBeCloseTo(
          data.reduce((sum, value, s) => sum + value * fit.result[s], 0),
          10,
        );
      });
    }),
    seeded,
  );
});
