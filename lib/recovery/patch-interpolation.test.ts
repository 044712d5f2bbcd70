import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gridMesh, lShapeMesh, squareMesh } from "../mesh/grid";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { box } from "../mesh/region";
import { mapMesh, submesh } from "../mesh/transform";
import { formula } from "../numeric/formula/formula";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { interpolate } from "../space/field";
import { gradientError, valueError } from "../space/norms";
import { projectionInterpolant } from "../space/projection-interpolant";
import { discontinuous, lagrange, serendipity } from "../space/space";
import { recoveryOperator } from "./operator";
import { patchInterpolation, patchPolynomials } from "./patch-interpolation";
import { zz } from "./zz";

const unequal = gridMesh([-0.6, 0.1, 0.5], [-0.5, -0.1, 0.7], "quadrilateral");
const equal = squareMesh(2, "quadrilateral", { x: [-1, 1], y: [-0.5, 0.5] });
const uneven = gridMesh([0, 0.2, 0.5, 0.7, 1], [0, 0.3, 0.5, 0.8, 1], "quadrilateral");
const smooth = "sin(3*x + y) * exp(x*y)";
const upTo = (n) => Array.from({ length: n + 1 }, (_, i) => i);

/** |∇u - R ∇π_k u| at a point, on a mesh of one patch. */
function miss(mesh, k, u, point) {
  const R = patchPolynomials(projectionInterpolant(lagrange(mesh, k), u));
  const [gx, gy] = R.gradientAt(R.vertices[0], point);
  const exact = formula(u);
  return Math.hypot(gx - exact.derivative("x")(point[0], point[1]), gy - exact.derivative("y")(point[0], point[1]));
}

describe.each([1, 2, 3, 4])("patch interpolation of degree %i", (k) => {
  const spanning = `(1 + x)^${k} * (1 - y/2)^${k} + x^${k + 1} - 2*y^${k + 1}`;

  test("is exact on the whole patch for Q_k, x^(k+1) and y^(k+1), however the cells are numbered", () => {
    const monomials = upTo(k).flatMap((i) => upTo(k).map((j) => `x^${i} * y^${j}`));
    const [x, y] = [fc.double({ min: -0.6, max: 0.5, noNaN: true }), fc.double({ min: -0.5, max: 0.7, noNaN: true })];
    for (const u of [...monomials, `x^${k + 1}`, `y^${k + 1}`]) {
      const property = fc.property(fc.nat(1000), fc.tuple(x, y), (seed, point) => {
        expect(miss(scrambled(unequal, seed), k, u, point)).toBeLessThan(1e-9);
      });
      fc.assert(property, { seed: u.length + k, numRuns: 3 });
    }
  });

  test("is exact for degree k + 2 at the centre of equal cells if and only if k is even", () => {
    const worst = Math.max(...upTo(k + 2).map((i) => miss(equal, k, `x^${i} * y^${k + 2 - i}`, [0, 0])));
    if (k % 2 === 0) expect(worst).toBeLessThan(1e-12);
    else expect(worst).toBeGreaterThan(1e-3);
  });

  test("equals the gradient at its points", () => {
    const uh = interpolate(lagrange(scrambled(uneven, k), k), smooth);
    const R = patchPolynomials(uh);
    for (const point of R.points(R.vertices[2])) {
      expect(R.gradientAt(R.vertices[2], point)).toEqual(uh.gradientAt(point).map((g) => expect.closeTo(g, 11)));
    }
  });

  test("as a field, is ZZ with Q_(2k-1) away from the boundary", () => {
    const uh = interpolate(lagrange(scrambled(uneven, 7), k), smooth);
    const fitted = zz(uh, { fit: "tensor", degree: 2 * k - 1 });
    const where = box([0.2, 0.7], [0.3, 0.8]);
    expect(valueError(patchInterpolation(uh), fitted, { norm: "max", where })).toBeLessThan(1e-10);
  });

  test("as a field, is exact up to the boundary, also at a re-entrant corner and along a strip", () => {
    // A strip is reached by extrapolation, which amplifies round-off too much for a higher degree.
    const strip = submesh(uneven, "x < 0.5 or y < 0.3");
    for (const mesh of [scrambled(lShapeMesh(2, "quadrilateral"), 1), ...(k < 3 ? [strip] : [])]) {
      const recovered = patchInterpolation(projectionInterpolant(lagrange(mesh, k), spanning));
      expect(gradientError(recovered, spanning, { norm: "max", relative: true })).toBeLessThan(1e-9);
    }
  });

  test("as a matrix, gives the same field", () => {
    const uh = interpolate(lagrange(scrambled(uneven, 2), k), [smooth, "x*y^5"]);
    const applied = recoveryOperator(uh.space, "patch-interpolation").apply(uh);
    expect(valueError(patchInterpolation(uh), applied, { norm: "max" })).toBeLessThan(1e-9);
  });
});

test("the weights of Q2 at the centre of equal cells are the products of 1/4 ∓ √3/6", () => {
  const line = [-1, 1, 1, -1].map((sign) => 1 / 4 + (sign * Math.sqrt(3)) / 6);
  const weights = patchPolynomials(interpolate(lagrange(equal, 2), 0)).weights(4);
  expect(weights).toEqual(line.flatMap((a) => line.map((b) => expect.closeTo(a * b, 14))));
});

test("the cells of a patch go by rows from the lower left", () => {
  const R = patchPolynomials(interpolate(lagrange(scrambled(unequal, 4), 1), 0));
  expect(R.cells(R.vertices[0])).toEqual([0, 1, 2, 3]);
});

test("the field of Q2 has order 3 up to the boundary, and order 4 at the interior vertices", () => {
  const problem = manufactured("sin(pi*x) * sin(pi*y) * exp(x)");
  const [coarse, fine] = [16, 32].map((n) => {
    const recovered = patchInterpolation(solveElliptic(lagrange(squareMesh(n, "quadrilateral"), 2), problem));
    const vertices = { at: "vertices", where: box([0.01, 0.99], [0.01, 0.99]) } as const;
    return [{}, vertices].map((options) => gradientError(recovered, problem, { norm: "max", ...options }));
  });
  expect(Math.log2(coarse[0] / fine[0])).toBeGreaterThan(2.8);
  expect(Math.log2(coarse[1] / fine[1])).toBeGreaterThan(3.8);
});

test("patch interpolation takes serendipity and discontinuous fields, and thin cells far from the origin", () => {
  const distant = mapMesh(uneven, (x, y) => [100 + x, 1e-6 * y]);
  for (const space of [serendipity(uneven, 2), discontinuous(uneven, 2), lagrange(distant, 2)]) {
    const u = "(x - 100) * y + y^2";
    const error = gradientError(patchInterpolation(interpolate(space, u)), u, { norm: "max", relative: true });
    expect(error).toBeLessThan(1e-10);
  }
});

test("patch interpolation refuses other cells, meshes without a patch, and boundary vertices", () => {
  const on = (mesh) => interpolate(lagrange(mesh, 1), "x");
  expect(() => patchInterpolation(on(squareMesh(3)))).toThrow(/has triangle cells; use ppr or zz/);
  expect(() => patchInterpolation(on(shaken(uneven, 1e-4, 1)))).toThrow(/cell 0 has the corners \(0, 0\)/);
  expect(() => patchPolynomials(on(mapMesh(uneven, (x, y) => [x - y, x + y])))).toThrow(/sides along x and y/);
  expect(() => patchInterpolation(on(gridMesh([0, 1, 2], [0, 1], "quadrilateral")))).toThrow(/refine the mesh/);
  const R = patchPolynomials(on(equal));
  expect(() => R.gradientAt(1)).toThrow(/vertex 1 at \(0, -0.5\) has no patch/);
  expect(() => R.gradientAt(4, [0])).toThrow(/2 finite coordinates/);
  expect(R.gradientAt(4)).toEqual([expect.closeTo(1, 14), expect.closeTo(0, 14)]);
});
