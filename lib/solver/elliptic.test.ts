import fc from "fast-check";
import { expect, test } from "vitest";
import { cubeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, shaken } from "../mesh/meshes.fixture";
import { integrate } from "../space/assemble";
import { errorNorms, valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { assembleElliptic, solveElliptic } from "./elliptic";
import { manufactured } from "./problem";

const operators = fc.record(
  {
    diffusion: fc.constantFrom(
      3,
      "1 + x*y",
      "[[2, 0.5], [0.5, 1]]",
      [
        ["2 + x", "y/2"],
        [0, 1],
      ],
      (x) => 1 + x,
    ),
    convection: fc.constantFrom([1, -2], "[1 + y, -x]", (x, y) => [y, x]),
    reaction: fc.constantFrom(2, "1 + x"),
    neumann: fc.constantFrom("x == 1", (_, y) => y === 0),
    robin: fc.constant({ where: "y == 1", coefficient: "1 + x" }),
  },
  { requiredKeys: [] },
);

test("a solution of degree k is found exactly, for any operator, boundary condition and mesh", () => {
  fc.assert(
    fc.property(anySquareMesh, fc.integer({ min: 1, max: 4 }), operators, (mesh, k, options) => {
      const problem = manufactured(`(0.5 + x - y/2)^${k} + y`, options);
      expect(errorNorms(solveElliptic(lagrange(mesh, k), problem), problem).h1).toBeLessThan(1e-10);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ["intervals", new Mesh({ points: [0, 0.4, 1], cells: [0, 1, 1, 2], shape: "interval" }), "x^2 + x"],
  ["general quadrilaterals", shaken(squareMesh(3, "quadrilateral"), 0.08, 1), "x^2 - x*y"],
  ["tetrahedra", shaken(cubeMesh(2), 0.05, 1), "x^2 + y*z"],
])("the same solver is exact for quadratics on %s", (_, mesh, u) => {
  const problem = manufactured(u, { reaction: 1, neumann: "x == 1" });
  expect(errorNorms(solveElliptic(lagrange(mesh, 2), problem), problem).h1).toBeLessThan(1e-12);
});

test.each([1, 2, 3, 4, 5])("degree %i converges with the orders k + 1 and k", (k) => {
  const problem = manufactured("exp(x) * sin(3*y)", {
    diffusion: "1 + x^2",
    convection: [1, 0],
    reaction: 1,
    neumann: "y == 1",
  });
  const [coarse, fine] = [6, 12].map((n) =>
    errorNorms(solveElliptic(lagrange(squareMesh(n, "chevron"), k), problem), problem),
  );
  expect(Math.abs(Math.log2(coarse.l2 / fine.l2) - (k + 1))).toBeLessThan(0.1);
  expect(Math.abs(Math.log2(coarse.h1 / fine.h1) - k)).toBeLessThan(0.1);
});

test("a plain function serves as the solution, as its formula does", () => {
  const space = lagrange(squareMesh(6), 2);
  const [a, b] = ["exp(x) * sin(3*y)", (x, y) => Math.exp(x) * Math.sin(3 * y)].map((u) =>
    solveElliptic(space, manufactured(u, { diffusion: "1 + x", neumann: "x == 0" })),
  );
  expect(valueError(a, b)).toBeLessThan(1e-10);
});

test("what the source and the boundary put in, the reaction takes out", () => {
  const mesh = squareMesh(5, "union-jack");
  const uh = solveElliptic(lagrange(mesh, 2), { source: "x", reaction: 2, neumann: { where: "y == 0", value: 3 } });
  expect(integrate(mesh, (at) => 2 * at.value(uh))).toBeCloseTo(0.5 + 3, 11);
});

test("P1 on the regular pattern is the five-point difference scheme", () => {
  const { matrix } = assembleElliptic(lagrange(squareMesh(4)), { dirichlet: 0 });
  expect(matrix.toDense()[4]).toEqual([0, -1, 0, -1, 4, -1, 0, -1, 0]);
  expect(matrix.entries).toBe(33);
});

test.each([
  [{ source: 1 }, /singular.*any constant can be added.*dirichlet: 0/],
  [manufactured("x", { neumann: "x < 2" }), /singular/],
  [{ source: 1, diffusion: 0, dirichlet: 0 }, /singular/],
  [{ sorce: 1, dirichlet: 0 }, /did you mean "source"/],
  [{ dirichlet: { where: "x == 7", value: 0 } }, /holds no boundary facet/],
  [{ dirichlet: "1/x" }, /the Dirichlet value is Infinity at \(0, /],
  [{ dirichlet: 0, diffusion: "sqrt(x - 1)" }, /the diffusion is NaN at/],
  [{ dirichlet: 0, diffusion: "[1, 2]" }, /the diffusion must be a scalar or a 2 x 2 matrix, but is a vector of 2/],
  [{ dirichlet: 0, convection: [1, 2, 3] }, /the convection must be a vector of 2/],
  [manufactured("x*z^2"), /depends on z, but the mesh has no such coordinate/],
])("a problem that cannot be solved is refused with its cause (%#)", (problem, message) => {
  expect(() => solveElliptic(lagrange(squareMesh(4)), problem)).toThrow(message);
});

test.each([
  [{ dirichlet: 0 }, { quadraturDegree: 2 }, /did you mean "quadratureDegree"/],
  [{ dirichlet: 0, neumann: { where: "x == 0", vaule: 1 } }, {}, /did you mean "value"/],
  [{ dirichlet: 0, neumann: "x == 0" }, {}, /a Neumann condition is an object/],
  [{ robin: [{ coefficient: 1, values: 1 }] }, {}, /Robin condition "values"/],
])("a misspelt option or condition is refused (%#)", (problem, options, message) => {
  expect(() => solveElliptic(lagrange(squareMesh(2)), problem, options)).toThrow(message);
});
