import { expect, test } from "vitest";
import { solveLinear } from "../linalg/solve";
import { SparseMatrix } from "../linalg/sparse";
import { gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { assembleLoad, assembleMatrix, assembleVector, integrate } from "../space/assemble";
import { brezziDouglasMarini, broken, raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { dot } from "../space/form";
import { valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { solveElliptic } from "./elliptic";
import { solveMixed } from "./mixed";
import { manufactured } from "./problem";

const mesh = scrambled(shaken(squareMesh(3, "union-jack"), 0.06, 1), 2);
const rectangles = scrambled(gridMesh([0, 0.4, 0.7, 1], [0, 0.1, 0.6, 1], "quadrilateral"), 3);
const spaces = [
  ...[0, 1, 2, 3].map((r) => raviartThomas(mesh, r)),
  brezziDouglasMarini(mesh),
  raviartThomas(rectangles),
].map((space) => [`${space.element.name} on ${space.mesh.cell.shape}s`, space] as const);

test.each(spaces)("hybridization gives the solution of the saddle-point system: %s", (_, fluxes) => {
  const [a, drift, c] = ["1 + x^2 + y^2", ["y", "-x"], "1 + x"];
  const problem = manufactured("exp(x + y) * cos(y)", { diffusion: a, drift, reaction: c });
  const degree = 8;
  const { flux, potential } = solveMixed(fluxes, problem, { quadratureDegree: degree });
  const potentials = potential.space;
  const blocks = [
    assembleMatrix(fluxes, (p, q, at) => dot(p.vector, q.vector) / at.value(a), { quadratureDegree: degree }),
    assembleMatrix(potentials, (u, q, at) => u.value * (q.div - dot(at.vector(drift), q.vector) / at.value(a)), {
      quadratureDegree: degree,
      testSpace: fluxes,
    }),
    assembleMatrix(fluxes, (p, v) => -p.div * v.value, { quadratureDegree: degree, testSpace: potentials }),
    assembleMatrix(potentials, (u, v, at) => at.value(c) * u.value * v.value, { quadratureDegree: degree }),
  ].map((block) => block.toDense());
  const rows = [0, 2].flatMap((b) => blocks[b].map((row, i) => [...row, ...blocks[b + 1][i]]));
  const load = [
    ...assembleVector(fluxes, (q, at) => at.value(problem.exact) * dot(q.vector, at.normal), {
      over: "boundary",
      quadratureDegree: degree,
    }),
    ...assembleLoad(potentials, problem.source, { quadratureDegree: degree }),
  ];
  const expected = solveLinear(SparseMatrix.fromDense(rows), load);
  const gaps = [...flux.values, ...potential.values].map((value, i) => Math.abs(value - expected[i]));
  expect(Math.max(...gaps)).toBeLessThan(1e-9);
});

test.each(spaces)("for Poisson's equation the flux has the divergence of the interpolant: %s", (_, space) => {
  const problem = manufactured("exp(x) * sin(2*y)");
  const accurate = { quadratureDegree: 16 };
  const gap = solveMixed(space, problem, accurate).flux.minus(interpolate(space, problem.flux, accurate));
  const [x, y] = [gap.component(0), gap.component(1)];
  expect(Math.sqrt(integrate(space.mesh, (at) => (at.gradient(x)[0] + at.gradient(y)[1]) ** 2))).toBeLessThan(1e-10);
});

test.each([
  { diffusion: "[[2, 0.5], [0.5, 1]]", neumann: "x == 1" },
  { diffusion: "[[2, 0.7], [-0.2, 1]]", convection: [1, 2], drift: [-1, 0.5], reaction: 3, neumann: "y == 0" },
  { diffusion: 3, drift: [1, 1], robin: { where: "y == 1", coefficient: "1 + x" }, neumann: "x == 0" },
  { robin: { coefficient: 2 } },
  { neumann: () => true, reaction: 1 },
  { neumann: () => true, mean: 7 / 12 },
])("RT2 finds a quadratic solution and its flux exactly (%#)", (options) => {
  const problem = manufactured("x^2 + x*y", options);
  const { flux, potential } = solveMixed(raviartThomas(mesh, 2), problem);
  expect(valueError(flux, problem.flux)).toBeLessThan(1e-10);
  expect(valueError(potential, problem)).toBeLessThan(1e-10);
});

test.each([
  [1e-6, 1e-12],
  [1e6, 1e12],
  [1e-6, 1e12],
  [1e6, 1e-12],
])("the units do not matter: a length of %d and a diffusion of %d", (length, diffusion) => {
  const scaled = new Mesh({ points: mesh.points.map((c) => c * length), cells: mesh.cells });
  const problem = manufactured(`(x^2 + x*y) / ${length}^2`, { diffusion });
  const { flux } = solveMixed(raviartThomas(scaled, 2), problem);
  expect(valueError(flux, problem.flux, { relative: true })).toBeLessThan(1e-10);
});

test("a boundary without a condition lets nothing through, and one cell needs no multiplier", () => {
  const { flux } = solveMixed(raviartThomas(mesh, 1), { source: 1, dirichlet: { where: "x == 0", value: 0 } });
  expect(valueError(flux, ["1 - x", 0])).toBeLessThan(1e-12);
  const single = new Mesh({ points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2] });
  expect(valueError(solveMixed(raviartThomas(single), manufactured("x + 2*y")).flux, [1, 2])).toBeLessThan(1e-13);
});

test("the rules for the source and for the boundary data are chosen apart", () => {
  const space = raviartThomas(mesh, 1);
  const change = (problem, options) =>
    valueError(solveMixed(space, problem, options).flux, solveMixed(space, problem).flux);
  const [inside, outside] = [{ source: "exp(3*x)", dirichlet: 0 }, { dirichlet: "exp(3*x)" }];
  expect([change(inside, { boundaryDegree: 3 }), change(outside, { loadDegree: 2 })]).toEqual([0, 0]);
  expect(Math.min(change(inside, { loadDegree: 2 }), change(outside, { boundaryDegree: 3 }))).toBeGreaterThan(1e-5);
});

test("what has no mixed solution is refused", () => {
  const space = raviartThomas(mesh);
  expect(() => solveMixed(lagrange(mesh), { dirichlet: 0 })).toThrow(/space of fluxes.*not P1/);
  expect(() => solveMixed(broken(space), { dirichlet: 0 })).toThrow(/not broken RT0/);
  expect(() => solveMixed(space, { source: 1 })).toThrow(/any constant can be added/);
  expect(() => solveMixed(space, { source: 1, mean: 0 })).toThrow(/no solution/);
  expect(() => solveMixed(space, { diffusion: 0, dirichlet: 0 })).toThrow(/diffusion/);
  expect(() => solveMixed(space, { robin: { coefficient: 0 } })).toThrow(/Robin coefficient is 0/);
  expect(() => solveMixed(space, { robin: { coefficient: 1 }, neumann: { value: 1 } })).toThrow(/another too/);
  expect(() => solveMixed(space, { dirichlet: 0 }, { loadDegre: 5 } as never)).toThrow(/loadDegre/);
  expect(() => solveElliptic(lagrange(mesh), manufactured("x", { drift: [1, 0] }))).toThrow(/only solveMixed/);
});
