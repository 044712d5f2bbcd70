import fc from "fast-check";
import { expect, test } from "vitest";
import { bisect } from "../mesh/bisect";
import { cubeMesh, gridMesh, lShapeMesh, squareMesh } from "../mesh/grid";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { mapMesh } from "../mesh/transform";
import { formula } from "../numeric/formula/formula";
import { Field, interpolate } from "./field";
import { locate } from "./locate";
import { errorNorms, hessianError } from "./norms";
import { discontinuous, lagrange, serendipity } from "./space";

const seeded = { seed: 1, numRuns: 40 };
const quadrilaterals = scrambled(shaken(squareMesh(3, "quadrilateral"), 0.08, 1), 2);
const anyMesh = fc.oneof(anySquareMesh, fc.constantFrom(quadrilaterals, shaken(cubeMesh(2), 0.05, 1)));
const coordinate = fc.integer({ min: 0, max: 60 }).map((k) => k / 60);
const u = formula("1 + x*y - 3*y^2 + x*z");

test("a quadratic field has its value, gradient and Hessian at any point, on sides and corners too", () => {
  fc.assert(
    fc.property(
      anyMesh,
      fc.constantFrom(lagrange, discontinuous),
      fc.tuple(coordinate, coordinate, coordinate),
      (mesh, space, xyz) => {
        const point = xyz.slice(0, mesh.dim);
        const uh = interpolate(space(mesh, 2), u);
        expect(uh.valueAt(point)).toBeCloseTo(u(...point), 12);
        expect(uh.gradientAt(point)).toEqual(point.map((_, i) => expect.closeTo(u.derivative("xyz"[i])(...point), 11)));
        expect(interpolate(uh.space, ["x", "2*y"]).vectorAt(point)).toEqual([
          expect.closeTo(point[0], 12),
          expect.closeTo(2 * point[1], 12),
        ]);
        expect(hessianError(uh, u)).toBeLessThan(1e-11);
      },
    ),
    seeded,
  );
});

test("points are found in strongly graded, distant and tilted meshes, and not outside them", () => {
  let graded = lShapeMesh(1);
  for (let round = 0; round < 60; round++) graded = bisect(graded, graded.cellsAt(graded.nearestVertex([0, 0])));
  const cells = new Field(
    discontinuous(graded, 0),
    Array.from({ length: graded.cellCount }, (_, cell) => cell),
  );
  for (let cell = 0; cell < graded.cellCount; cell++) expect(cells.valueAt(cells.space.node(cell))).toBe(cell);
  expect(locate(graded, [0.5, -0.5])).toBeUndefined();
  expect(() => cells.valueAt([0.5, -1e-3])).toThrow(/\(0.5, -0.001\) lies outside the mesh/);
  expect(() => cells.valueAt([0.5])).toThrow(/array of 2 finite coordinates/);
  expect(locate(mapMesh(quadrilaterals, "[x + 5e6, y]"), [5e6 + 0.5, 0.5])).toBeDefined();
  const tilted = mapMesh(squareMesh(2), "[x, y, x]");
  expect([0.3, 0.31].map((z) => locate(tilted, [0.3, 0.1, z])?.cell)).toEqual([0, undefined]);
});

test.each([1, 2, 3, 4])("the serendipity space of degree %i holds P_k, x^k y and x y^k, and no more", (k) => {
  const space = serendipity(scrambled(gridMesh([0, 0.3, 1], [0, 0.6, 1], "quadrilateral"), 1), k);
  const errorOf = (f) => errorNorms(interpolate(space, f), f).h1;
  expect(space.dofsPerCell).toBe([4, 8, 12, 17][k - 1]);
  expect(errorOf(`(1 + x - 2*y)^${k} + x^${k}*y - 2*x*y^${k}`)).toBeLessThan(1e-12);
  expect(errorOf(`x^${Math.max(k, 2)}*y^2`)).toBeGreaterThan(1e-3);
});
