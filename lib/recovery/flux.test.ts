import fc from "fast-check";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { monomials } from "../numeric/monomials";
import { brezziDouglasMarini, hellanHerrmannJohnson, morley, raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { valueError } from "../space/norms";
import { type FluxRecoveryOptions, recoverFlux } from "./flux";

const polynomial = (k: number) => [(x, y) => (x - 2 * y + 0.3) ** k + y, (x, y) => (0.5 * x + y - 1) ** k - x ** k];
const tensor = "[[1 + x - y, 2*x + 3*y], [2*x + 3*y, y - 4*x]]";
const smooth = ["exp(x) * sin(3*y)", "cos(2*x + y)"];
const error = (space, exact, options?: FluxRecoveryOptions) =>
  valueError(recoverFlux(interpolate(space, exact), options), exact);

test("the interpolant of a polynomial of the fit's degree is recovered exactly, on any mesh and up to its boundary", () => {
  fc.assert(
    fc.property(anySquareMesh, (mesh) => {
      for (const r of [0, 1, 2, 3]) expect(error(raviartThomas(mesh, r), polynomial(r + 1))).toBeLessThan(1e-10);
      expect(error(brezziDouglasMarini(mesh), polynomial(2))).toBeLessThan(1e-10);
      expect(error(hellanHerrmannJohnson(mesh), tensor)).toBeLessThan(1e-10);
    }),
    { seed: 1, numRuns: 5 },
  );
  const rectangles = gridMesh([0, 0.2, 0.7, 1], [0, 0.5, 0.6, 1], "quadrilateral");
  expect(error(raviartThomas(rectangles), polynomial(1))).toBeLessThan(1e-12);
  expect(error(raviartThomas(squareMesh(4), 0), polynomial(2), { degree: 2, widen: "layers" })).toBeLessThan(1e-10);
});

/** `count` triangles round the origin, each with the angle 2π / `around` there. */
function fan(count: number, around: number): Mesh {
  const rim = Math.min(count + 1, around);
  const points = Array.from({ length: rim }, (_, k) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / around)));
  const cells = Array.from({ length: count }, (_, k) => [0, 1 + k, 1 + ((k + 1) % rim)]);
  return new Mesh({ points: [[0, 0], ...points], cells });
}

test.each([
  ["a cross", fan(4, 4), [5, 12, 20, 30]],
  ["a fan of five", fan(5, 5), [6, 12, 20, 30]],
  ["three triangles at a straight side", fan(3, 6), [5, 11, 19, 29]],
])("the functionals of %s have the known ranks, and only a full rank gives a fit", (_, mesh, ranks) => {
  ranks.forEach((rank, r) => {
    const space = raviartThomas(mesh, r);
    const columns = monomials(2, r + 1).flatMap(([i, j]) => {
      const monomial = (x, y) => x ** i * y ** j;
      return [
        [monomial, 0],
        [0, monomial],
      ].map((q) => Array.from(interpolate(space, q).values));
    });
    const { diagonal } = new SingularValueDecomposition(new Matrix(columns), { autoTranspose: true });
    expect(diagonal.filter((value) => value > 1e-10).length).toBe(rank);
    if (rank === columns.length) expect(error(space, polynomial(r + 1))).toBeLessThan(1e-9);
    else expect(() => error(space, smooth)).toThrow(/too small for a fit/);
  });
});

test("the result does not depend on the numbering of the mesh", () => {
  const mesh = shaken(squareMesh(4, "chevron"), 0.04, 5);
  const [plain, mixed] = [mesh, scrambled(mesh, 7)].map((m) => error(raviartThomas(m, 2), smooth, {}));
  expect(mixed / plain).toBeCloseTo(1, 4);
});

test("a caller's patches replace the usual ones", () => {
  const mesh = squareMesh(4);
  const space = raviartThomas(mesh, 0);
  const all = Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  const global = recoverFlux(interpolate(space, smooth), { patch: () => all });
  expect(global.gradientAt([0.1, 0.2])).toEqual(
    global.gradientAt([0.8, 0.7]).map((slope) => expect.closeTo(slope, 10)),
  );
  expect(error(space, smooth, { patch: () => undefined })).toBe(error(space, smooth));
  expect(error(space, smooth, { patch: (v) => mesh.cellsAt(v) })).toBe(error(space, smooth, { boundaryCells: 1 }));
  expect(() => error(space, smooth, { patch: () => [99] })).toThrow(/cell of a patch.*not 99/);
  expect(() => error(space, smooth, { patch: () => [] })).toThrow(/one or more cells/);
});

test("a field without such unknowns is refused", () => {
  const mesh = squareMesh(3);
  expect(() => recoverFlux(interpolate(morley(mesh), "x"))).toThrow(/not a field in Morley/);
  expect(() => recoverFlux(interpolate(raviartThomas(mesh), smooth).nodal)).toThrow(/discontinuous P1/);
});
