import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { scrambled } from "../mesh/meshes.fixture";
import { refine } from "../mesh/refine";
import { isScattered, renumber } from "../mesh/renumber";
import { recoverGradient } from "../recovery/operator";
import { pprRecovery } from "../recovery/ppr";
import { Field, interpolate } from "../space/field";
import { orderedField, restoreOrder } from "../space/locality";
import { valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { assembleElliptic, solveElliptic } from "./elliptic";
import { manufactured } from "./problem";

const grid = squareMesh(224, "chevron");
const mesh = scrambled(grid, 1);
const gap = (a, b) => valueError(a, b, { norm: "max" });

test("a shuffled mesh is scattered, but not once it is renumbered, and nor is a grid or a refined mesh", () => {
  expect([mesh, renumber(mesh).mesh, grid, refine(squareMesh(7), 5)].map(isScattered)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("solving and recovering on a renumbered copy gives what the mesh's own order does", () => {
  const space = lagrange(mesh, 1);
  const problem = manufactured("exp(x) * sin(3*y)", { neumann: "x == 1" });
  const uh = solveElliptic(space, problem);
  expect(uh.space).toBe(space);
  expect(gap(uh, assembleElliptic(space, problem).solve())).toBeLessThan(1e-10);
  expect(gap(recoverGradient(uh), new Field(space, pprRecovery(space, {}).values(uh), [2]))).toBeLessThan(1e-11);
  const listed = { dirichlet: { where: mesh.boundaryFacets, value: "x" } };
  expect(valueError(solveElliptic(space, listed), "x")).toBeLessThan(1e-10);
});

test("fields of any degree are carried to the copy and back", () => {
  const u = interpolate(lagrange(mesh, 3), ["x", "y^2"]);
  const copy = orderedField(u);
  expect(copy.mesh).not.toBe(mesh);
  expect(gap(copy, ["x", "y^2"])).toBeLessThan(1e-15);
  const result = restoreOrder(interpolate(lagrange(copy.mesh, 2), "x*y"), u.space);
  expect(result.mesh).toBe(mesh);
  expect(gap(result, "x*y")).toBeLessThan(1e-15);
});
