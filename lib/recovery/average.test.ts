import fc from "fast-check";
import { expect, test } from "vitest";
import { gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled } from "../mesh/meshes.fixture";
import { mapMesh } from "../mesh/transform";
import { raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { l2Projection } from "../space/l2-projection";
import { valueError } from "../space/norms";
import { discontinuous, lagrange } from "../space/space";
import { simpleAverage, vertexAverage, weightedAverage } from "./average";
import { edgeAverage } from "./edge-average";
import { recoveryOperator } from "./operator";

const seeded = { seed: 1, numRuns: 10 };
const LINEAR = "[1 + 2*x - 3*y, 5*x + y]";
const lines = fc
  .array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 5 })
  .map((widths) => [0, ...widths].map((_, i, all) => all.slice(0, i + 1).reduce((a, b) => a + b) / 10));

test("the vertex average of a gradient is the averaged gradient, with either weights", () => {
  fc.assert(
    fc.property(anySquareMesh, (mesh) => {
      const uh = interpolate(lagrange(mesh), "sin(3*x) * exp(y)");
      const gradient = l2Projection(discontinuous(mesh, 0), (at) => at.gradient(uh));
      expect(valueError(vertexAverage(gradient), weightedAverage(uh))).toBeLessThan(1e-13);
      expect(valueError(vertexAverage(gradient, { weighting: "equal" }), simpleAverage(uh))).toBeLessThan(1e-13);
    }),
    seeded,
  );
});

test("K_h recovers a linear field from its RT0 interpolant on a uniform mesh, up to the boundary", () => {
  for (const pattern of ["regular", "regular-falling"] as const) {
    const mesh = scrambled(mapMesh(squareMesh(3, pattern), "[2*x + y, 0.3*x + y]"), 3);
    expect(valueError(edgeAverage(interpolate(raviartThomas(mesh), LINEAR)), LINEAR)).toBeLessThan(1e-13);
  }
});

test("A_h does so on any tensor mesh", () => {
  fc.assert(
    fc.property(lines, lines, fc.nat(99), (xs, ys, seed) => {
      const mesh = scrambled(gridMesh(xs, ys, "quadrilateral"), seed);
      expect(valueError(edgeAverage(interpolate(raviartThomas(mesh), LINEAR)), LINEAR)).toBeLessThan(1e-12);
    }),
    seeded,
  );
});

test("A_h goes through the values at the midpoints, not the means over the edges", () => {
  const strip = gridMesh([0, 1, 3], [0, 0.5], "quadrilateral");
  const saddle = "[x^2 - y^2, 1]";
  expect(valueError(edgeAverage(interpolate(lagrange(strip, 2), saddle)), saddle)).toBeLessThan(1e-13);
});

test("a boundary edge with no line of interior midpoints keeps its own value", () => {
  const field = interpolate(discontinuous(squareMesh(1), 1), LINEAR);
  expect(valueError(edgeAverage(field), LINEAR)).toBeLessThan(1e-14);
});

test.each([
  [
    () => edgeAverage(interpolate(lagrange(new Mesh({ points: [[0], [1]], cells: [[0, 1]], shape: "interval" })), "x")),
    /use vertexAverage/,
  ],
  [() => vertexAverage(interpolate(lagrange(squareMesh(2)), "x"), { weighting: "area" }), /unknown weighting "area"/],
  [() => recoveryOperator(lagrange(squareMesh(2)), "l2-projection"), /no sparse matrix/],
])("a mistake is named (%#)", (use, message) => expect(use).toThrow(message));
