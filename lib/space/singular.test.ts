import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { scrambled } from "../mesh/meshes.fixture";
import { REFERENCE_CELLS } from "../mesh/reference-cell";
import { quadrature } from "../numeric/quadrature";
import { assembleLoad, assembleMatrix, assembleVector, integrate } from "./assemble";
import { interpolate } from "./field";
import { valueError } from "./norms";
import { collapsedRule } from "./singular";
import { lagrange } from "./space";

test.each(Object.values(REFERENCE_CELLS))("a rule collapsed at any corner of the $shape has its degree", (cell) => {
  const apply = ({ points, weights }) =>
    points.reduce((sum, [x, y = 0, z = 0], q) => sum + weights[q] * (1 + x - 2 * y + 0.5 * z) ** 5, 0);
  for (const apex of cell.vertices.keys()) {
    expect(apply(collapsedRule(cell, apex, 5))).toBeCloseTo(apply(quadrature(cell.shape, 5)), 12);
  }
});

test.each(["union-jack", "quadrilateral"] as const)("integrals, loads and norms resolve 1/r: %s", (pattern) => {
  const space = lagrange(scrambled(squareMesh(4, pattern, { x: [-1, 1] }), 4));
  const f = "1 / hypot(x, y)";
  const options = { singularities: [[0, 0]], quadratureDegree: 14 };
  const total = (entries: Float64Array) => entries.reduce((a, b) => a + b);
  const results = [
    integrate(space.mesh, f, options),
    2 * integrate(space.mesh, f, { ...options, where: "x > 0" }),
    total(assembleLoad(space, f, options)),
    total(assembleVector(space, (v, at) => at.value(f) * v.value, options)),
    total(assembleMatrix(space, (u, v, at) => at.value(f) * u.value * v.value, options).values),
    valueError(interpolate(space, 0), "hypot(x, y)^(-1/2)", options) ** 2,
  ];
  const exact = 8 * Math.asinh(1);
  for (const result of results) expect(result).toBeCloseTo(exact, 5);
  expect(Math.abs(integrate(space.mesh, f, { quadratureDegree: 14 }) - exact)).toBeGreaterThan(1e-3);
});

test("a singularity must be a vertex, alone in its cells, of an integral over cells", () => {
  const at = (singularities, over?) => () => integrate(squareMesh(2), 1, { singularities, over });
  expect(at([[0.1, 0]])).toThrow(/must be a vertex.*nearest is \(0, 0\)/);
  expect(at([0, 0])).toThrow(/list of points/);
  expect(
    at([
      [0, 0],
      [0.5, 0],
    ]),
  ).toThrow(/another too/);
  expect(at([[0, 0]], "boundary")).toThrow(/over cells/);
  expect(() => integrate(squareMesh(2), 1, { rule: quadrature("interval", 2) })).toThrow(/2 reference coordinates/);
});
