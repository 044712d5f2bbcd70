import fc from "fast-check";
import { expect, test } from "vitest";
import { gridMesh, intervalMesh, squareMesh } from "../../mesh/grid";
import { Mesh } from "../../mesh/mesh";
import { refine } from "../../mesh/refine";
import { randomNumbers } from "../../numeric/random";
import { continuousAverage } from "../../recovery/average";
import { ppr } from "../../recovery/ppr";
import { interpolate } from "../../space/field";
import { dot } from "../../space/form";
import { gradientError, valueError } from "../../space/norms";
import { projectionInterpolant } from "../../space/projection-interpolant";
import { discontinuous, lagrange } from "../../space/space";
import { waveMatrices, waveScheme } from "./scheme";
import { periodicWaveOperator, solveWave, waveEnergy } from "./solve";

const lobatto = { nodes: "lobatto" } as const;
const squares = (n) => squareMesh(n, "quadrilateral");

function shaken({ points, cells, onBoundary, cell }, reach, seed = 1) {
  const random = randomNumbers(seed, { generator: "lehmer" });
  const moved = points.map((c, i) => (onBoundary[i >> 1] ? c : c + (2 * random() - 1) * reach));
  return new Mesh({ points: moved, spaceDim: 2, cells, shape: cell.shape });
}

test("the energy law holds for any mesh, penalties and vectors", () => {
  const cases = fc.record({
    pattern: fc.constantFrom("quadrilateral", "chevron"),
    nodes: fc.constantFrom("equal", "lobatto"),
    over: fc.constantFrom("facets", "interior-facets"),
    k: fc.integer({ min: 1, max: 3 }),
    beta: fc.constantFrom(0, 7),
    gamma: fc.constantFrom(0, 3),
    seed: fc.integer({ min: 1, max: 1000 }),
  });
  fc.assert(
    fc.property(cases, ({ pattern, nodes, over, k, beta, gamma, seed }) => {
      const mesh = shaken(squareMesh(3, pattern), 0.06, seed);
      const space = discontinuous(mesh, k, pattern === "quadrilateral" ? { nodes } : {});
      const n = space.dofCount;
      const random = randomNumbers(seed);
      const [state, rate] = [new Float64Array(2 * n).map(() => random() - 0.5), new Float64Array(2 * n)];
      waveScheme(space, over, { velocityPenalty: beta, displacementPenalty: gamma }).apply(state, rate, 0);
      const [u, v, du, dv] = [state.slice(0, n), state.slice(n), rate.slice(0, n), rate.slice(n)];
      const { M, K, A, P } = waveMatrices(space, over);
      const form = (B, a, b) => dot(a, B.apply(b));
      const rest = form(M, v, dv) + beta * form(P, v, v);
      if (gamma === 0) expect(form(K, u, du) + rest).toBeCloseTo(0, 9);
      expect(form(A, u, du) + rest + gamma * form(P, u, u)).toBeCloseTo(form(A.plus(K, -1), u, v), 9);
    }),
    { seed: 1, numRuns: 25 },
  );
});

/** The four errors for u = exp(-r²) sin(1 + t) on [-6, 6]², with both penalties h^(-3/2). */
function gaussianErrors(n, k, time, { alpha, boundary, step }) {
  const [h, w, degree] = [12 / n, "exp(-x^2 - y^2)", 2 * k + 5];
  const plain = squareMesh(n, "quadrilateral", { x: [-6, 6] });
  const mesh = alpha ? shaken(plain, h ** (1 + alpha) / 4) : plain;
  const space = discontinuous(mesh, k, lobatto);
  const Iw = alpha ? projectionInterpolant(lagrange(mesh, k), w) : interpolate(space, w);
  const source = { amplitude: `(3 - 4*x^2 - 4*y^2) * ${w}`, frequency: 1, phase: 1 };
  const { u, v } = solveWave(
    space,
    { initial: Iw.scaled(Math.sin(1)), initialVelocity: Iw.scaled(Math.cos(1)), source, boundary },
    { time, step, velocityPenalty: h ** -1.5, displacementPenalty: h ** -1.5, quadratureDegree: degree },
  );
  const exact = `sin(1 + ${time}) * ${w}`;
  return [
    valueError(v, `cos(1 + ${time}) * ${w}`, { quadratureDegree: degree }),
    gradientError(u, exact, { quadratureDegree: degree }),
    gradientError(u, Iw.scaled(Math.sin(1 + time))),
    gradientError(ppr(continuousAverage(u), { boundary: "borrow" }), exact, { quadratureDegree: degree }),
  ].map((error) => error.toExponential(4));
}

test.each([
  [32, 1, 1, { boundary: "periodic" }, "2.8119e-2 3.0012e-1 3.6358e-2 2.7596e-1"],
  [32, 2, 1, { boundary: "periodic" }, "5.0792e-3 3.2306e-2 2.5788e-3 1.7630e-2"],
  [32, 3, 1, { boundary: "periodic" }, "2.1077e-4 2.7053e-3 1.0172e-4 2.8293e-3"],
  [24, 2, 0.1, { alpha: 2, step: 0.005 }, "8.5072e-3 5.6838e-2 2.5390e-3 4.8167e-2"],
])("n = %i, k = %i, T = %d has the errors of an independent program", (n, k, time, how, expected) => {
  expect(gaussianErrors(n, k, time, how).join(" ")).toBe(expected);
});

test("Fourier's method and RK4 agree on a wave that does not reach the boundary", () => {
  expect(gaussianErrors(20, 2, 1, { step: 0.006 })).toEqual(gaussianErrors(20, 2, 1, { boundary: "periodic" }));
});

test.each([
  ["triangles", (n) => squareMesh(n), "dirichlet", "sin(pi*x) * sin(pi*y)", 2],
  ["quadrilaterals", (n) => shaken(squares(n), 0.1 / n), "neumann", "cos(pi*x) * cos(pi*y)", 2],
  ["intervals", (n) => intervalMesh(n), "dirichlet", "sin(pi*x)", 1],
  ["intervals", (n) => intervalMesh(4 * n), "periodic", "sin(2*pi*x + 1)", 4],
  [
    "oblongs",
    (n) => gridMesh(...[3 * n, 2 * n].map((m) => intervalMesh(m).points), "quadrilateral"),
    "periodic",
    "sin(2*pi*(x + 2*y))",
    20,
  ],
])("a standing wave on %s has order 2 in the energy norm with k = 2", (_, meshOf, boundary, initial, eigenvalue) => {
  const exact = `cos(sqrt(${eigenvalue}) * pi * 0.2) * ${initial}`;
  const [coarse, fine] = [4, 8].map((n) =>
    gradientError(solveWave(discontinuous(meshOf(n), 2), { initial, boundary }, { time: 0.2 }).u, exact),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test("a solution that the space holds is exact, with a source that is a formula in t", () => {
  const bubble = "x*(1 - x) * y*(1 - y)";
  const source = `2 * ${bubble} + 2 * t^2 * (x*(1 - x) + y*(1 - y))`;
  const options = { time: 0.1, step: 0.001, snapshots: [0.05], displacementPenalty: 1 };
  const { v, snapshots } = solveWave(discontinuous(squares(2), 2), { source }, options);
  expect(valueError(v, `0.2 * ${bubble}`)).toBeLessThan(1e-10);
  expect(valueError(snapshots[0].u, `0.0025 * ${bubble}`)).toBeLessThan(1e-10);
});

test("the central flux keeps the energy, and a penalty only lowers it", () => {
  const problem = { initial: "x < 0.5 ? sin(2*pi*y) : 0", initialVelocity: "x", boundary: "periodic" } as const;
  const [kept, damped] = [0, 2].map((velocityPenalty) =>
    solveWave(discontinuous(squares(4), 2), problem, { time: 3, velocityPenalty, snapshots: 4 }).snapshots.map(
      waveEnergy,
    ),
  );
  expect(kept).toEqual(kept.map(() => expect.closeTo(damped[0], 9)));
  for (let i = 1; i < 4; i++) expect(damped[i]).toBeLessThan(damped[i - 1]);
});

test.each([1, 2])("on squares the spectral radius for k = %i is just under 4 (k + 1)(k + 2) β / h", (k) => {
  const L = periodicWaveOperator(discontinuous(squares(4), k), { velocityPenalty: 100 });
  let [x, radius] = [new Float64Array(L.size).map(randomNumbers(1)), 1];
  for (let i = 0; i < 200; i++) {
    x = L.apply(x.map((value) => value / radius));
    radius = Math.hypot(...x);
  }
  const ratio = radius / (4 * (k + 1) * (k + 2) * 100 * 4);
  expect(ratio).toBeGreaterThan(0.99);
  expect(ratio).toBeLessThan(1 + 1e-12);
});

test("bad input is refused", () => {
  const space = discontinuous(squares(3), 1);
  const periodic = { boundary: "periodic" } as const;
  const refusals = [
    [lagrange(space.mesh), {}, {}, /discontinuous space/],
    [discontinuous(space.mesh, 0), {}, {}, /degree 1 or more/],
    [space, {}, { time: undefined }, /final time/],
    [space, { intial: 1 }, {}, /"initial"/],
    [space, { boundary: "free" }, {}, /unknown boundary/],
    [space, {}, { velocityPenalty: -1 }, /velocityPenalty must be 0 or/],
    [space, {}, { step: 0.5 }, /unstable/],
    [space, { initialVelocity: interpolate(lagrange(squares(3)), 1) }, {}, /velocity lies on another mesh/],
    [space, { initial: "[x, y]" }, {}, /must be a scalar/],
    [space, { source: { amplitude: 1 } }, {}, /finite frequency/],
    [space, { ...periodic, source: "t" }, {}, /amplitude, frequency, phase/],
    [space, periodic, { step: 0.1 }, /leave out the option step/],
    [discontinuous(squareMesh(3), 1), periodic, {}, /this mesh has triangles/],
    [discontinuous(shaken(squares(3), 0.001), 1), periodic, {}, /does not fit 3 equal steps/],
    [discontinuous(refine(squares(2)), 1), periodic, {}, /cell 2 is out of place/],
  ];
  for (const [where, problem, options, message] of refusals) {
    expect(() => solveWave(where, problem, { time: 1, ...options })).toThrow(message);
  }
});

test("a step and their number stand for the final time, as in evolve", () => {
  const wave = solveWave(discontinuous(intervalMesh(4)), { initial: "sin(pi*x)" }, { step: 1 / 512, steps: 4 });
  expect(wave).toMatchObject({ time: 1 / 128, step: 1 / 512, steps: 4 });
});
