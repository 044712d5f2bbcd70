import { expect, test } from "vitest";
import * as lib from "../index";

const mesh = lib.squareMesh(4, "quadrilateral");
const space = lib.lagrange(mesh);
const uh = lib.interpolate(space, "x*y^2");
const study = new lib.Study({ sizes: [1, 0.5, 0.25], series: { a: [1, 0.25, 0.0625] } });

const integrals = {
  assembleMatrix: (options) => lib.assembleMatrix(space, (u, v) => u.value * v.value, options),
  assembleVector: (options) => lib.assembleVector(space, (v) => v.value, options),
  assembleLoad: (options) => lib.assembleLoad(space, 1, options),
  integrate: (options) => lib.integrate(mesh, "x", options),
  valueError: (options) => lib.valueError(uh, 0, options),
  gradientErrors: (options) => lib.gradientErrors({ uh }, 0, options),
  errorNorms: (options) => lib.errorNorms(uh, 0, options),
  errorIndicators: (options) => lib.errorIndicators(uh, undefined, options),
};

const others = {
  interpolate: (options) => lib.interpolate(space, "x", options),
  l2Projection: (options) => lib.l2Projection(space, "x", options),
  projectionInterpolant: (options) => lib.projectionInterpolant(space, "x", options),
  "a Dirichlet condition": (options) => lib.solveElliptic(space, { dirichlet: { value: 0, ...options } }),
  ppr: (options) => lib.ppr(uh, options),
  pppr: (options) => lib.pppr(uh, options),
  zz: (options) => lib.zz(uh, options),
  recoverGradient: (options) => lib.recoverGradient(uh, "simple-average", options),
  recoverByRegion: (options) => lib.recoverByRegion(uh, undefined, options),
  stencil: (options) => lib.recoveryOperator(space).stencil(0, options),
  continuousAverage: (options) => lib.continuousAverage(uh, options),
  vertexAverage: (options) => lib.vertexAverage(uh, options),
  siac: (options) => lib.siac(uh, options),
  splinePatch: (options) => lib.splinePatch(lib.tMesh(4), 0, options),
  bulkMarking: (options) => lib.bulkMarking([1], 0.5, options),
  adapt: (options) => lib.adapt(mesh, () => ({}), { maxSteps: 1, ...options }),
  convergence: (options) => lib.convergence([1], () => ({}), options),
  Study: (options) => new lib.Study({ ...study, ...options }),
};

test.each(Object.entries({ ...integrals, ...others }))("%s refuses a name that it does not know", (_, call) => {
  expect(() => call({ wher: "x < 0.5" })).toThrow(/unknown .* "wher"/);
});

test.each(Object.entries(integrals))("%s says what the degree of its rule is called", (_, call) => {
  expect(() => call({ degree: 4 })).toThrow(/"quadratureDegree"/);
});

test("a study refuses a count of rows or of levels that does not fit", () => {
  for (const rows of [0, -1]) expect(() => study.order("a", rows)).toThrow(/number of rows/);
  expect(() => new lib.Study({ ...study, levels: [1] })).toThrow(/3 sizes, but 1 levels/);
});
