import fc from "fast-check";
import { expect, test } from "vitest";
import {
  crouzeixRaviart,
  discontinuous,
  gridMesh,
  icosphereMesh,
  interpolate,
  lagrange,
  lShapeMesh,
  Mesh,
  manufactured,
  mapMesh,
  refine,
  solveElliptic,
  solvePoissonFft,
  squareMesh,
  submesh,
  valueError,
} from "..";

const problem = manufactured("exp(x) * sin(3*y) + x^2 * y");
const square = lagrange(squareMesh(4), 1);

function expectGalerkin(space, given = problem, options = {}) {
  const [fast, usual] = [solvePoissonFft, solveElliptic].map((solve) => solve(space, given, options));
  expect(valueError(fast, usual, { norm: "max" })).toBeLessThan(1e-12);
}

test("it gives the Galerkin solution on any uniform grid with one diagonal in each rectangle", () => {
  const lines = (n, from, side) => Array.from({ length: n + 1 }, (_, i) => from + (side * i) / n);
  const count = fc.integer({ min: 1, max: 17 });
  const pattern = fc.constantFrom("regular", "regular-falling", "chevron", "union-jack");
  fc.assert(
    fc.property(count, count, pattern, (nx, ny, cut) =>
      expectGalerkin(lagrange(gridMesh(lines(nx, -1, 2), lines(ny, 0.3, 0.7), cut), 1)),
    ),
    { seed: 1, numRuns: 60 },
  );
});

test("the vertices may come in any order, the source may be a field, and the rule may be chosen", () => {
  expectGalerkin(lagrange(refine(squareMesh(3, "chevron")), 1));
  expectGalerkin(square, { source: interpolate(square, "x * y"), dirichlet: { value: (x, y) => x - y * y } });
  expectGalerkin(square, problem, { quadratureDegree: 1 });
});

test("other meshes and spaces are refused", () => {
  const { points } = gridMesh([0, 1, 2], [0, 1]);
  for (const [mesh, reason] of [
    [squareMesh(2, "criss-cross"), /vertex at \(0.25, 0.25\) does not fit 2 equal steps/],
    [lShapeMesh(2), /21 vertices/],
    [gridMesh([0, 0.5 + 1e-9, 1], [0, 1]), /vertex at \(0.5, 0\) does not fit/],
    [mapMesh(squareMesh(2), "[x + y, y]"), /vertex at \(0.5, 0\) does not fit 2 equal steps in x/],
    [submesh(squareMesh(3), "abs(x - 0.5) > 0.2 or abs(y - 0.5) > 0.2"), /16 cells on 3 × 3/],
    [new Mesh({ points, cells: [0, 1, 3, 1, 2, 3, 2, 4, 3, 2, 5, 4], shape: "triangle" }), /cell 1 is no half/],
    [squareMesh(2, "quadrilateral"), /straight triangles/],
    [icosphereMesh(0), /in the plane/],
  ]) {
    expect(() => solvePoissonFft(lagrange(mesh, 1), problem)).toThrow(reason);
  }
  for (const space of [lagrange(square.mesh, 2), discontinuous(square.mesh, 1), crouzeixRaviart(square.mesh)]) {
    expect(() => solvePoissonFft(space, problem)).toThrow(/needs lagrange\(mesh, 1\).*use solveElliptic/);
  }
  expect(() => solvePoissonFft(square.mesh, problem)).toThrow(/needs a space/);
});

test.each([
  [{ diffusion: 2 }, /a diffusion other than 1/],
  [{ diffusion: "[[1, 1], [1, 1]]" }, /a diffusion other than 1/],
  [{ convection: [1, 0] }, /a convection/],
  [{ reaction: (x) => x }, /a reaction/],
  [{ neumann: { where: "x == 0" } }, /a Neumann/],
  [{ robin: { coefficient: 1 } }, /a Robin/],
  [{ mean: 0 }, /a mean/],
  [{ dirichlet: undefined }, /no Dirichlet/],
  [{ dirichlet: { where: "x == 0", value: 0 } }, /by parts/],
  [{ regions: {} }, /no regions/],
])("a problem with %o is refused", (part, reason) => {
  expect(() => solvePoissonFft(square, { source: 1, dirichlet: 0, ...part })).toThrow(reason);
});
