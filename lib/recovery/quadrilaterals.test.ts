import { describe, expect, test } from "vitest";
import {
  interpolate,
  lagrange,
  manufactured,
  projectionInterpolant,
  recoveryOperator,
  serendipity,
  solveElliptic,
  squareMesh,
  valueError,
  zz,
} from "..";

const h = 1 / 4;
const mesh = squareMesh(8, "quadrilateral", { x: [-1, 1] });
const spaces = { Q8: serendipity(mesh, 2), Q9: lagrange(mesh, 2) };
/** A vertex, the centres of a horizontal and a vertical edge, and the centre of a cell. */
const symmetryPoints = [
  [h, h],
  [1.5 * h, h],
  [h, 1.5 * h],
  [1.5 * h, 1.5 * h],
];

function expectExact(space, interpolant, degree, options) {
  for (let a = 0; a <= degree; a++) {
    for (let b = 0; a + b <= degree; b++) {
      const recovered = zz(
        interpolant(space, (x, y) => x ** a * y ** b),
        options,
      );
      for (const [x, y] of symmetryPoints) {
        const gradient = [a * x ** (a - 1) * y ** b, b * x ** a * y ** (b - 1)];
        expect(recovered.vectorAt([x, y])).toEqual(gradient.map((value) => expect.closeTo(value, 11)));
      }
    }
  }
}

describe.each(["Q8", "Q9"])("ZZ of %s on squares", (element) => {
  test.each(["complete", "serendipity", "tensor"])(
    "with the %s fit is exact for quartics at symmetry points",
    (fit) => {
      expectExact(spaces[element], interpolate, 4, { fit });
    },
  );
});

test("ZZ of the projection interpolant of degree 4 is exact for degree 6 at symmetry points", () => {
  expectExact(lagrange(mesh, 4), projectionInterpolant, 6);
});

describe("ZZ of Q8 with the complete fit", () => {
  const operator = recoveryOperator(spaces.Q8, "zz");
  const stencils = symmetryPoints.map((point) => operator.stencil(point));

  test("misses the derivative of x⁵ at a vertex by -h⁴/4", () => {
    const [derivative] = zz(interpolate(spaces.Q8, "x^5")).vectorAt([h, h]);
    expect(derivative - 5 * h ** 4).toBeCloseTo(-(h ** 4) / 4, 12);
  });

  // The weights at x = 1/2, 1, 3/2, in rows for y = 0, 1/2, 1, 3/2.
  test.each([
    ["a vertex", 0, 24, 16, "16 -2 0; 0 4 0; 8 -5 0"],
    ["a horizontal edge", 1, 192, 26, "22 40 -2; 52 0 4; -5 20 -17"],
    ["a vertical edge", 2, 48, 22, "0 14 0; 24 -7 0; 0 1 0; 8 -5 0"],
    ["a cell centre", 3, 768, 36, "364 0 28; 49 144 -59; 26 0 2; -25 16 -13"],
  ])("has its known stencil at %s, odd in x and even in y", (_, kind, denominator, count, weights) => {
    const rows = weights.split("; ").map((row) => row.split(" ").map(Number));
    const stencil = stencils[kind];
    expect(stencil.denominator).toBe(denominator);
    expect(stencil.entries.filter(({ weight }) => Math.abs(weight) > 1e-10)).toHaveLength(count);
    for (const { offset, weight } of stencil.entries) {
      const [i, j] = offset.map((coordinate) => Math.round(2 * coordinate));
      expect(denominator * weight).toBeCloseTo(Math.sign(i) * (rows[Math.abs(j)][Math.abs(i) - 1] ?? 0), 9);
    }
  });

  test("is at a cell centre the mean of four patches, none of which is exact for quartics", () => {
    const onePatch = recoveryOperator(serendipity(squareMesh(2, "quadrilateral", { x: [-1, 1] }), 2), "zz");
    const shares = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((y) => onePatch.stencil([x, y])));
    for (const { offset, weight } of stencils[3].entries) {
      expect(shares.reduce((sum, share) => sum + share.weightAt(offset) / 4, 0)).toBeCloseTo(weight, 12);
    }
    for (const share of shares) expect(Math.hypot(...share.taylor(4))).toBeGreaterThan(0.01);
  });
});

test("Q9 is exact at the nodes for a bicubic solution that vanishes on the boundary", () => {
  const problem = manufactured("x*(1 - x) * y*(1 - y) * (1 + 2*x + 7*y + 23*x*y)");
  const uh = solveElliptic(lagrange(squareMesh(4, "quadrilateral"), 2), problem);
  expect(valueError(uh, problem, { norm: "max" })).toBeLessThan(1e-12);
  expect(valueError(uh, problem)).toBeGreaterThan(1e-4);
});
