import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { sphere } from "../mesh/surface";
import { icosphereMesh } from "../mesh/surface-meshes";
import { integrate } from "../space/assemble";
import { curvedMesh } from "../space/curve";
import { valueError } from "../space/norms";
import { crouzeixRaviart, discontinuous, lagrange } from "../space/space";
import { eigenmodes } from "./eigenmodes";

const square = (n, pattern = "regular") => squareMesh(n, pattern, { x: [0, Math.PI] });
const rounded = ({ values }) => values.map((value) => Math.round(100 * value) / 100 + 0);

test.each([
  ["P3", lagrange(square(6), 3)],
  ["Q3", lagrange(square(4, "quadrilateral"), 3)],
  ["discontinuous P3", discontinuous(square(6), 3)],
])("%s finds the spectrum of the square, whatever the operator and the boundary", (_, space) => {
  const found = eigenmodes(space, { count: 4, dirichlet: 0 });
  expect(rounded(found)).toEqual([2, 5, 5, 8]);
  expect(valueError(found.modes[0], "2/pi * sin(x) * sin(y)")).toBeLessThan(1e-3);
  const product = (i, j) => integrate(space.mesh, (at) => at.value(found.modes[i]) * at.value(found.modes[j]));
  expect([product(1, 1) - 1, product(1, 2)].map(Math.abs).every((error) => error < 1e-10)).toBe(true);
  expect(rounded(eigenmodes(space))).toEqual([0, 1, 1, 2, 4, 4]);
  expect(rounded(eigenmodes(space, { count: 2, dirichlet: { value: 0, where: "x == 0" } }))).toEqual([0.25, 1.25]);
  expect(rounded(eigenmodes(space, { count: 3, diffusion: 2, reaction: -50 }))).toEqual([-50, -48, -48]);
  expect(rounded(eigenmodes(space, { count: 2, dirichlet: 0, shift: 5.1 }))).toEqual([5, 5]);
});

test("linear elements converge at order 2, conforming ones from above and Crouzeix-Raviart from below", () => {
  for (const [space, sign] of [
    [lagrange, 1],
    [crouzeixRaviart, -1],
  ]) {
    const [coarse, fine] = [8, 16].map((n) => eigenmodes(space(square(n)), { count: 1, dirichlet: 0 }).values[0] - 2);
    expect(Math.sign(fine)).toBe(sign);
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  }
});

test("the sphere has the eigenvalues n(n + 1), each 2n + 1 times", () => {
  const space = lagrange(curvedMesh(icosphereMesh(2), sphere(), 3), 3);
  expect(rounded(eigenmodes(space, { count: 10 }))).toEqual([0, 2, 2, 2, 6, 6, 6, 6, 6, 12]);
});

test("what is no symmetric eigenproblem is refused", () => {
  const [space, broken] = [lagrange(square(3), 1), discontinuous(square(3), 2)];
  for (const any of [space, broken]) expect(() => eigenmodes(any, { dirichlet: 1 })).toThrow("must be zero");
  expect(() => eigenmodes(space, { source: 1 })).toThrow('unknown option "source"');
  expect(() =>
    eigenmodes(space, {
      diffusion: [
        [1, 1],
        [0, 1],
      ],
    }),
  ).toThrow("not symmetric");
  expect(() => eigenmodes(space, { count: 5, dirichlet: 0 })).toThrow("with 4 free unknowns");
  expect(() => eigenmodes(lagrange(square(1), 1), { dirichlet: 0 })).toThrow("fixes every unknown");
  expect(() => eigenmodes(space, { penalty: 10 })).toThrow("leave it out for P1");
  for (const more of [{}, { reaction: 1e4 }, { shift: 3 }]) {
    expect(() => eigenmodes(broken, { penalty: 1, ...more })).toThrow("not coercive");
  }
});
