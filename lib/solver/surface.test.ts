import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { mappedSurface } from "../mesh/mapped-surface";
import { refine } from "../mesh/refine";
import { levelSet, sphere, torus } from "../mesh/surface";
import { icosphereMesh, torusMesh } from "../mesh/surface-meshes";
import { parametricMesh } from "../mesh/transform";
import { integrate } from "../space/assemble";
import { interpolate } from "../space/field";
import { errorNorms, gradientError, valueError } from "../space/norms";
import { crouzeixRaviart, lagrange } from "../space/space";
import { solveElliptic } from "./elliptic";
import { manufactured } from "./problem";

test("a spherical harmonic of degree l has -Δu = l (l + 1) u / r², at the projection of any point", () => {
  const { source, exact, gradient } = manufactured("x*y*z", { surface: sphere(2) });
  expect(exact(2, 4, 4)).toBeCloseTo(32 / 27, 14);
  expect(source(2, 4, 4)).toBeCloseTo(3 * exact(2, 4, 4), 13);
  expect(gradient[0](1, 2, 2) + 2 * gradient[1](1, 2, 2) + 2 * gradient[2](1, 2, 2)).toBeCloseTo(0, 14);
});

test("a level set and a map of one surface give the same problem", () => {
  const map = mappedSurface("r = 4 + cos(y); [r*cos(x), r*sin(x), sin(y)]", { x: [0, 2 * Math.PI] });
  const operator = { diffusion: "[[2, 1, 0], [1, 3, 0], [0, 0, 1 + x^2]]", convection: "[y, 0, 1]", reaction: "z^2" };
  const [a, b] = [torus(), map].map((surface) => manufactured("sin(x) * y + z", { ...operator, surface }));
  expect(a.source(3, 2, 0.8)).toBeCloseTo(b.source(3, 2, 0.8), 10);
});

const SADDLE = "[x, y, x*y]";
test.each([
  ["a torus", torusMesh(24, 8, "chevron"), manufactured("x - y", { surface: torus(), mean: 0 })],
  [
    "a level set",
    parametricMesh(icosphereMesh(2), "[x + z^2, y, z]"),
    manufactured("x*y", { surface: levelSet("(x - z^2)^2 + y^2 + z^2 - 1"), reaction: 1 }),
  ],
  [
    "an open map",
    parametricMesh(squareMesh(4), SADDLE),
    manufactured("sin(3*x) + z", { surface: mappedSurface(SADDLE), diffusion: "2 + y", neumann: "x == 1" }),
  ],
])("P1 and Crouzeix-Raviart elements converge with the orders 2 and 1 on %s", (_, mesh, problem) => {
  for (const space of [lagrange, crouzeixRaviart]) {
    const [coarse, fine] = [1, 2].map((times) =>
      errorNorms(solveElliptic(space(refine(mesh, times)), problem), problem),
    );
    expect(Math.abs(Math.log2(coarse.l2 / fine.l2) - 2)).toBeLessThan(0.1);
    expect(Math.abs(Math.log2(coarse.h1 / fine.h1) - 1)).toBeLessThan(0.1);
  }
});

test("the chevron torus of Dong and Guo has their printed errors", () => {
  const problem = manufactured("x - y", { surface: torus(), mean: 0 });
  const space = lagrange(torusMesh(20, 10, "chevron"));
  const uh = solveElliptic(space, { ...problem, source: interpolate(space, problem.source) });
  expect(gradientError(uh, problem, { quadratureDegree: 6 })).toBeCloseTo(2.52, 2);
  expect(gradientError(uh, interpolate(space, problem.exact))).toBeCloseTo(0.943, 3);
});

test("the mean fixes the constant of a Neumann problem, and data that allow no solution are refused", () => {
  const space = lagrange(squareMesh(4), 2);
  const uh = solveElliptic(space, manufactured("x^2", { neumann: "x < 2", mean: 1 / 3 }));
  expect(valueError(uh, "x^2")).toBeLessThan(1e-13);
  const closed = lagrange(icosphereMesh(1));
  const shifted = solveElliptic(closed, { source: "z", mean: 5 });
  expect(integrate(closed.mesh, (at) => at.value(shifted) - 5)).toBeCloseTo(0, 12);
  expect(() => solveElliptic(closed, { source: "z" })).toThrow(/singular.*mean: 0/);
  expect(() => solveElliptic(closed, { source: 1, mean: 0 })).toThrow(/must integrate to zero/);
  expect(() => solveElliptic(closed, { source: 1, reaction: 1, mean: 0 })).toThrow(/leave out its mean/);
});
