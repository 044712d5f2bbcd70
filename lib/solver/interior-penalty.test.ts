import fc from "fast-check";
import { expect, test } from "vitest";
import { isPositiveDefinite } from "../linalg/solve";
import { cubeMesh, gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { mapMesh } from "../mesh/transform";
import { recoveryOperator } from "../recovery/operator";
import { ppr } from "../recovery/ppr";
import { integrate } from "../space/assemble";
import { Field, interpolate } from "../space/field";
import { errorNorms, gradientError, valueError } from "../space/norms";
import { discontinuous, lagrange } from "../space/space";
import { assembleInteriorPenalty, solveInteriorPenalty } from "./interior-penalty";
import { manufactured } from "./problem";

const sine = manufactured("sin(pi*x) * sin(pi*y)");
const anyMesh = fc.oneof(
  anySquareMesh,
  fc.nat(99).map((seed) => scrambled(shaken(squareMesh(3, "quadrilateral"), 0.08, seed), seed)),
);
const operators = fc.record(
  {
    diffusion: fc.constantFrom(1e3, "1 + x*y", "[[2, 0.5], [0.5, 1]]", "[[2 + x, y/2], [0, 1]]", (x) => 1 + x),
    convection: fc.constantFrom([1, -2], "[1 + y, -x]"),
    reaction: fc.constantFrom(2, "1 + x"),
    neumann: fc.constant("x == 1"),
    robin: fc.constant({ where: "y == 1", coefficient: "1 + x" }),
  },
  { requiredKeys: [] },
);

test("a solution of degree k is found exactly, for any operator, boundary condition, exponent and mesh", () => {
  fc.assert(
    fc.property(
      anyMesh,
      fc.integer({ min: 1, max: 3 }),
      operators,
      fc.constantFrom(1, 2, 3),
      (mesh, k, options, exponent) => {
        const problem = manufactured(`(0.5 + x - y/2)^${k} + y`, options);
        const uh = solveInteriorPenalty(discontinuous(mesh, k), problem, { exponent });
        expect(errorNorms(uh, problem).h1).toBeLessThan(1e-9);
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});

test.each([
  ["intervals", new Mesh({ points: [0, 0.4, 1], cells: [0, 1, 1, 2], shape: "interval" }), "x^2 + x"],
  [
    "one triangle",
    new Mesh({
      points: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      cells: [[0, 1, 2]],
    }),
    "x^2 - x*y",
  ],
  ["tetrahedra", shaken(cubeMesh(2), 0.05, 1), "x^2 + y*z"],
])("quadratics are exact on %s", (_, mesh, u) => {
  const problem = manufactured(u, { reaction: 1 });
  expect(errorNorms(solveInteriorPenalty(discontinuous(mesh, 2), problem), problem).h1).toBeLessThan(1e-11);
});

test.each(["chevron", "quadrilateral"] as const)(
  "folding a %s sheet in space does not change the solution",
  (pattern) => {
    const flat = scrambled(squareMesh(4, pattern), 3);
    const points = Array.from({ length: flat.vertexCount }, (_, v) => {
      const [x, y] = flat.vertex(v);
      return [Math.min(x, 0.5), y, Math.max(x - 0.5, 0)];
    });
    const folded = new Mesh({ points, cells: flat.cells, shape: flat.cell.shape });
    const problem = { source: "exp(x + z) * y", dirichlet: "(x + z)^2", diffusion: "1 + x + z" };
    const [a, b] = [flat, folded].map((mesh) => solveInteriorPenalty(discontinuous(mesh, 2), problem).values);
    expect(Math.max(...a.map((value, i) => Math.abs(value - b[i])))).toBeLessThan(1e-11);
  },
);

test("a diffusion that jumps across facets is read from each side", () => {
  const exact = "x < 0.5 ? 100*x + y : 49.5 + x + y";
  const problem = { diffusion: "x < 0.5 ? 1 : 100", dirichlet: exact };
  expect(valueError(solveInteriorPenalty(discontinuous(squareMesh(4), 1), problem), exact)).toBeLessThan(1e-11);
});

test("where boundary conditions overlap, the last Dirichlet condition holds alone", () => {
  const dirichlet = [
    { value: 7, where: "x == 0" },
    { value: "x + y", where: "x >= 0" },
  ];
  const problem = { dirichlet, neumann: { where: "x == 1", value: 5 }, robin: { where: "y == 1", coefficient: 3 } };
  expect(valueError(solveInteriorPenalty(discontinuous(squareMesh(3), 1), problem), "x + y")).toBeLessThan(1e-13);
});

test("the matrix is symmetric, and the penalty is σ / |e|^β", () => {
  const space = discontinuous(squareMesh(2), 1);
  const { matrix } = assembleInteriorPenalty(space, sine, { penalty: 5, exponent: 3 });
  expect(matrix.transpose().values).toEqual(matrix.values);
  // The indicator of a cell has no gradient, so its energy is σ Σ |e|^(1 - β).
  const energy = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => matrix.get(i, j))).reduce((a, b) => a + b);
  expect(energy).toBeCloseTo(5 * (4 + 4 + 2), 11);
});

test("the default penalty is coercive on bad cells, for any degree, diffusion and scale", () => {
  const graded = [0, 1e-3, 0.1, 1];
  const meshes = fc.oneof(
    anyMesh,
    fc.constantFrom(
      gridMesh(graded, graded, "regular"),
      gridMesh(graded, [0, 1], "criss-cross"),
      mapMesh(gridMesh(graded, graded, "quadrilateral"), (x, y) => [x + 5 * y, y]),
      mapMesh(squareMesh(2, "quadrilateral"), (x, y) => [x * (1e-3 + y), y]),
      squareMesh(2, "regular", { x: [0, 0.01] }),
    ),
  );
  const diffusions = fc.constantFrom(
    1e-8,
    1e8,
    "exp(15*y)",
    "x^2",
    "[[1000, 30], [30, 1]]",
    "hypot(x, y) < 0.6 ? 1000 : 1",
  );
  fc.assert(
    fc.property(meshes, fc.integer({ min: 1, max: 4 }), diffusions, (mesh, k, diffusion) => {
      const { matrix } = assembleInteriorPenalty(discontinuous(mesh, k), { diffusion, dirichlet: 0 });
      expect(isPositiveDefinite(matrix)).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a penalty that is too small is refused by name, whatever the solver, unless it is allowed", () => {
  const space = discontinuous(squareMesh(5), 1);
  const small = { penalty: 0.05, exponent: 3 };
  const refusal = /the penalty 0.05 \/ \|e\|\^3 is too small for discontinuous P1.*allowIndefinite/;
  for (const solver of ["auto", "direct", "amg"] as const) {
    expect(() => solveInteriorPenalty(space, sine, { ...small, solver })).toThrow(refusal);
  }
  expect(() => solveInteriorPenalty(space, { ...sine, convection: [1, 0] }, small)).toThrow(refusal);
  expect(() => assembleInteriorPenalty(space, sine, small).solve()).toThrow(refusal);
  expect(solveInteriorPenalty(space, sine, { ...small, allowIndefinite: true }).values).toHaveLength(150);
  expect(() => solveInteriorPenalty(space, { ...sine, diffusion: -1 })).toThrow(/diffusion is positive/);
});

test("multigrid refuses a penalty just below the threshold, even with no load", () => {
  const space = discontinuous(squareMesh(8), 1);
  let [low, high] = [1, 20];
  while (high - low > 1e-4) {
    const penalty = (low + high) / 2;
    if (isPositiveDefinite(assembleInteriorPenalty(space, sine, { penalty }).matrix)) high = penalty;
    else low = penalty;
  }
  for (const problem of [sine, { dirichlet: 0 }, { dirichlet: 1 }]) {
    expect(() => solveInteriorPenalty(space, problem, { penalty: low, solver: "amg" })).toThrow(/too small/);
  }
});

test("a negative reaction is not blamed on the penalty, even with no Dirichlet data", () => {
  const problem = manufactured("x + y", { reaction: -30, neumann: "x >= 0" });
  expect(valueError(solveInteriorPenalty(discontinuous(squareMesh(4), 1), problem), problem)).toBeLessThan(1e-12);
});

test("upwinding solves pure transport with order k + 1, and ignores data where the flow leaves", () => {
  const exact = "sin(3*x - 6*y)";
  const problem = { diffusion: 0, convection: [2, 1], dirichlet: `x == 1 or y == 1 ? 9 : ${exact}` };
  const [coarse, fine] = [8, 16].map((n) =>
    valueError(solveInteriorPenalty(discontinuous(squareMesh(n), 2), problem), exact),
  );
  expect(Math.log2(coarse / fine)).toBeCloseTo(3, 0.7);
});

test.each([1, 2])("degree %i converges with orders k and k + 1, and over-penalized PPR gains one", (k) => {
  const [coarse, fine] = [16, 32].map((n) => {
    const uh = solveInteriorPenalty(discontinuous(squareMesh(n), k), sine, { penalty: 1, exponent: 3 });
    const inner = { where: "max(abs(x - 1/2), abs(y - 1/2)) < 3/8" };
    const jumps = integrate(uh.mesh, (at) => (at.value(uh, 0) - at.value(uh, 1)) ** 2, { over: "interior-facets" });
    return { ...errorNorms(uh, sine), recovered: gradientError(ppr(uh), sine, inner), jumps: Math.sqrt(jumps) };
  });
  const order = (name) => Math.log2(coarse[name] / fine[name]);
  expect(order("h1")).toBeCloseTo(k, 1);
  expect(order("l2")).toBeCloseTo(k + 1, 1);
  expect(order("recovered")).toBeGreaterThan(k + 0.9);
  expect(order("jumps")).toBeGreaterThan(k + 2.3);
});

test.each([1, 3])("multigrid agrees with the direct solver in few steps at exponent %i", (exponent) => {
  const system = assembleInteriorPenalty(discontinuous(squareMesh(24, "chevron"), 2), sine, { exponent });
  const reports = [];
  const iterated = system.solve({ solver: "amg", onSolved: (report) => reports.push(report) });
  expect(reports[0].iterations).toBeLessThan(30);
  expect(valueError(iterated, system.solve({ solver: "direct" }))).toBeLessThan(1e-9);
});

test("PPR of a discontinuous field is exact for degree k + 1 at every node", () => {
  fc.assert(
    fc.property(anySquareMesh, fc.constantFrom(1, 2), fc.constantFrom(1, 2), (mesh, k, rings) => {
      const u = `(0.5 + x - y/2)^${k + 1} + x*y`;
      const recovered = ppr(interpolate(discontinuous(mesh, k), u), { boundary: "nearest", rings });
      expect(gradientError(recovered, u, { norm: "max" })).toBeLessThan(1e-10);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("on the regular pattern each copy of a neighbour has half its continuous weight, and the centre has none", () => {
  const mesh = squareMesh(4, "regular-falling");
  const space = discontinuous(mesh, 1);
  const centre = [0.5, 0.5];
  const continuous = recoveryOperator(lagrange(mesh, 1), "ppr").stencil(centre);
  const { entries } = recoveryOperator(space, "ppr").stencil(centre);
  expect(entries).toHaveLength(18);
  for (const { weight, offset } of entries) expect(weight).toBeCloseTo(continuous.weightAt(offset) / 2, 12);
  const values = new Float64Array(space.dofCount);
  for (const { node, offset } of entries) if (Math.hypot(...offset) === 0) values[node] = node;
  expect(Math.hypot(...ppr(new Field(space, values)).vectorAt(centre))).toBeLessThan(1e-11);
});

test("bad settings are refused", () => {
  const mesh = squareMesh(2);
  expect(() => solveInteriorPenalty(lagrange(mesh, 1), sine)).toThrow(/needs a discontinuous space/);
  expect(() => solveInteriorPenalty(discontinuous(mesh, 0), sine)).toThrow(/degree 1 or more/);
  const solve = (options) => () => solveInteriorPenalty(discontinuous(mesh, 1), sine, options);
  expect(solve({ penalty: 0 })).toThrow(/the penalty must be a positive number/);
  expect(solve({ exponent: Number.NaN })).toThrow(/exponent/);
  expect(solve({ exponent: 0.5 })).toThrow(/no penalty is safe/);
  expect(solve({ sigma: 3 })).toThrow(/unknown option "sigma"/);
});
