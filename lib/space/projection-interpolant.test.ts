import { describe, expect, test } from "vitest";
import { gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { assembleVector, integrate } from "./assemble";
import { interpolate } from "./field";
import { dot } from "./form";
import { valueError } from "./norms";
import { projectionInterpolant } from "./projection-interpolant";
import { discontinuous, lagrange, serendipity } from "./space";

const rectangles = scrambled(gridMesh([-0.7, 0.1, 0.4], [-0.3, 0.2, 1], "quadrilateral"), 3);
const smooth = "sin(2*x + y) * exp(x - y/2)";

describe.each([1, 2, 3, 4])("the projection interpolant of degree %i", (k) => {
  const space = lagrange(rectangles, k);

  test("reproduces Q_k", () => {
    const u = `(1 + x)^${k} * (y - 0.5)^${k} + x - y`;
    expect(valueError(projectionInterpolant(space, u), u, { norm: "max" })).toBeLessThan(1e-14);
  });

  test("keeps the values at the vertices", () => {
    const atVertices = (field) => field.values.slice(0, rectangles.vertexCount);
    expect(atVertices(projectionInterpolant(space, smooth))).toEqual(atVertices(interpolate(space, smooth)));
  });

  test.runIf(k > 1)("keeps the moments against Q_(k-2) on a cell, and against P_(k-2) on an edge", () => {
    const projected = projectionInterpolant(space, smooth);
    const moment = (at) => (at.value(projected) - at.value(smooth)) * ((1 + at.x) * (2 - at.y)) ** (k - 2);
    for (const over of ["cells", "facets"] as const) {
      expect(integrate(rectangles, moment, { over, where: [1], quadratureDegree: 24 })).toBeCloseTo(0, 13);
    }
  });

  test("has an error whose gradient is orthogonal to those of Q_k on each cell, for x^(k+1) and y^(k+1)", () => {
    const { exact, gradient } = manufactured(`x^${k + 1} - 2*y^${k + 1} + (x*y)^${k}`);
    const projected = projectionInterpolant(space, exact);
    const planar = gradient.slice(0, 2);
    const residuals = assembleVector(
      discontinuous(rectangles, k),
      (v, at) => dot(at.vector(planar), v.grad) - dot(at.gradient(projected), v.grad),
    );
    expect(Math.max(...residuals.map(Math.abs))).toBeLessThan(1e-12);
  });

  test("does not depend on the numbering, on any quadrilaterals", () => {
    const mesh = shaken(squareMesh(3, "quadrilateral"), 0.08, 1);
    const [a, b] = [mesh, scrambled(mesh, 5)].map((same) => projectionInterpolant(lagrange(same, k), smooth));
    expect(valueError(a, (x, y) => b.valueAt([x, y]), { norm: "max" })).toBeLessThan(1e-13);
  });

  test("is the finite element solution of -u'' = f on intervals", () => {
    const mesh = new Mesh({ points: [0, 1, 0.3, 0.55], cells: [0, 2, 3, 2, 3, 1], shape: "interval" });
    const problem = manufactured("exp(x) * sin(3*x)");
    const uh = solveElliptic(lagrange(mesh, k), problem, { quadratureDegree: 24 });
    expect(valueError(projectionInterpolant(uh.space, problem.exact), uh, { norm: "max" })).toBeLessThan(1e-12);
  });
});

test("the projection interpolant reads u in the closed domain only", () => {
  const space = lagrange(scrambled(gridMesh([0.1, 0.3, 0.9], [0.1, 0.7], "quadrilateral"), 2), 3);
  const u = "sqrt((x - 0.1) * (0.9 - x)) + sqrt((y - 0.1) * (0.7 - y))";
  expect(projectionInterpolant(space, u).valueAt([0.9, 0.7])).toBeCloseTo(0, 12);
});

test("the projection interpolant refuses other spaces, too weak a rule, and values that are not finite", () => {
  const space = lagrange(squareMesh(2, "quadrilateral"), 3);
  expect(() => projectionInterpolant(lagrange(squareMesh(2), 2), "x")).toThrow(/not P2 on triangle cells/);
  expect(() => projectionInterpolant(serendipity(rectangles, 2), "x")).toThrow(/needs a Lagrange space/);
  expect(() => projectionInterpolant(space, "x", { quadratureDegree: 3 })).toThrow(/at least 4, not 3/);
  expect(() => projectionInterpolant(space, "1 / x")).toThrow(/Infinity at \(0, 0\)/);
});
