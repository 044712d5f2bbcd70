import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { delaunaySquareMesh } from "../mesh/delaunay";
import { gridMesh, lShapeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled } from "../mesh/meshes.fixture";
import { submesh } from "../mesh/transform";
import { interpolate } from "../space/field";
import { gradientError, valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { recoveryOperator } from "./operator";
import { ppr } from "./ppr";

const STRATEGIES = ["average", "merge"];
const QUADRATIC = "(0.3 + x - 0.7*y)^2 + x*y + y";
const SMOOTH = "sin(3*x) * exp(y)";
const seeded = { seed: 1, numRuns: 20 };

/** A square with one interior vertex, and a tail one cell wide whose end is many layers away from it. */
const tadpole = submesh(gridMesh([0, 1, 2, 3, 4, 5, 6], [0, 1, 2]), "x < 2 or y < 1");

describe.each(STRATEGIES)('the boundary rule "%s"', (boundary) => {
  const errorOn = (mesh) =>
    gradientError(ppr(interpolate(lagrange(mesh), QUADRATIC), { boundary }), QUADRATIC, { norm: "max" });

  test("is exact for quadratics at isolated and re-entrant corners, and far from any interior vertex", () => {
    for (const mesh of [squareMesh(2), lShapeMesh(2), delaunaySquareMesh(5), tadpole]) {
      expect(errorOn(mesh)).toBeLessThan(1e-11);
    }
  });

  test("refuses a mesh, or a separate piece of one, that has no interior vertex", () => {
    const square = squareMesh(2);
    const island = new Mesh({ points: [...square.points, 5, 0, 6, 0, 5, 1], cells: [...square.cells, 9, 10, 11] });
    expect(() => errorOn(gridMesh([0, 1, 2, 3, 4], [0, 1]))).toThrow(/interior vertex, and none is within reach/);
    expect(() => errorOn(island)).toThrow(/at the vertex \(5, 0\).*none is within reach/);
  });

  test("has weights that sum to zero at every vertex", () => {
    fc.assert(
      fc.property(anySquareMesh, (mesh) => {
        const one = interpolate(lagrange(mesh), 1);
        const rowSums = recoveryOperator(one.space, "ppr", { boundary }).apply(one);
        expect(valueError(rowSums, 0, { norm: "max" })).toBeLessThan(1e-12);
      }),
      seeded,
    );
  });

  test("does not depend on the numbering", () => {
    fc.assert(
      fc.property(anySquareMesh, (mesh) => {
        const [a, b] = [mesh, scrambled(mesh, 3)].map((m) => ppr(interpolate(lagrange(m), SMOOTH), { boundary }));
        expect(valueError(a, (x, y) => b.vectorAt([x, y]), { norm: "max" })).toBeLessThan(1e-11);
      }),
      seeded,
    );
  });
});

test("the strategies agree at every interior vertex, and differ on the boundary", () => {
  fc.assert(
    fc.property(anySquareMesh, (mesh) => {
      const uh = interpolate(lagrange(mesh), SMOOTH);
      const [first, second] = STRATEGIES.map((boundary) => ppr(uh, { boundary }).values);
      const inside = (_, p) => !mesh.onBoundary[p >> 1];
      expect(first.filter(inside)).toEqual(second.filter(inside));
      expect(first).not.toEqual(second);
    }),
    seeded,
  );
});

// Guo, Zhang, Zhao and Zou (2016), section 3.3. A picture has the top row first, "." where nothing is read, and "*" at z.
test.each([
  ["regular", [1, 0], "average", "x", 6, ". 2 -2 / 7 -18 11 / -4 4 .*"],
  ["regular", [1, 0], "average", "y", 6, ". -7 4 / -2 18 -4 / 2 -11 .*"],
  ["regular", [1, 0], "merge", "x", 42, ". -8 8 / 27 -38 11 / -6 -38 44*"],
  ["regular", [1, 0], "merge", "y", 42, ". -27 6 / 8 38 38 / -8 -11 -44*"],
  ["chevron", [5 / 8, 0], "average", "x", 12, ". 0 . / 0 0 0 / -6 0* 6"],
  ["chevron", [5 / 8, 0], "average", "y", 12, ". -6 . / 7 10 7 / -7 -4* -7"],
  ["chevron", [5 / 8, 0], "merge", "x", 140, ". . 0 . . / 0 0 0 0 0 / -28 -14 0* 14 28"],
  ["chevron", [5 / 8, 0], "merge", "y", 140, ". . -70 . . / 46 61 66 61 46 / -52 -37 -32* -37 -52"],
  ["union-jack", [1 / 2, 0], "average", "x", 36, "5 -7 0 7 -5 / 2 -10 0 10 -2 / -1 -13 0* 13 1"],
  ["union-jack", [1 / 2, 0], "average", "y", 36, "-5 -4 0 -4 -5 / 8 16 24 16 8 / -3 -12 -24* -12 -3"],
  ["union-jack", [1 / 2, 0], "merge", "x", 60, "2 1 0 -1 -2 / -4 -2 0 2 4 / -10 -5 0* 5 10"],
  ["union-jack", [1 / 2, 0], "merge", "y", 10, "-1 -1 -1 -1 -1 / 4 4 4 4 4 / -3 -3 -3* -3 -3"],
])("on the %s pattern at %j, %s has the published stencil of d/d%s", (pattern, z, boundary, axis, factor, picture) => {
  const stencil = recoveryOperator(lagrange(squareMesh(8, pattern)), "ppr", { boundary }).stencil(z, { axis });
  const rows = picture.split(" / ").map((row) => row.split(" "));
  const centre = rows[2].findIndex((word) => word.endsWith("*"));
  const read = rows.flatMap((row, j) =>
    row.flatMap((word, i) => (word.startsWith(".") ? [] : { offset: [i - centre, 2 - j], weight: parseFloat(word) })),
  );
  expect(stencil.entries.length).toBe(read.length);
  for (const { offset, weight } of read) expect(factor * stencil.weightAt(offset)).toBeCloseTo(weight, 10);
});
