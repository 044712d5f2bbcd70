import fc from "fast-check";
import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { anySquareMesh, shaken } from "../mesh/meshes.fixture";
import { assembleVector, integrate } from "./assemble";
import { broken, hellanHerrmannJohnson, morley, raviartThomas } from "./dual-spaces";
import { interpolate } from "./field";
import { dot } from "./form";
import { l2Projection } from "./l2-projection";
import { valueError } from "./norms";
import { crouzeixRaviart, discontinuous, lagrange } from "./space";

const seeded = { seed: 1, numRuns: 8 };
const largest = (values) => Math.max(...values.map(Math.abs));
const square = squareMesh(3);

test("the error of a projection is orthogonal to the space", () => {
  const [f, p] = ["x^4 * y - y^3", "[x^4, x * y^3]"];
  const check = (space) => {
    const uh = l2Projection(space, f, { quadratureDegree: 10 });
    const residual = assembleVector(space, (v, at) => (at.value(f) - at.value(uh)) * v.value, { quadratureDegree: 12 });
    expect(largest(residual)).toBeLessThan(1e-14);
  };
  fc.assert(
    fc.property(anySquareMesh, (mesh) => {
      [lagrange(mesh, 2), discontinuous(mesh, 0), discontinuous(mesh, 2), crouzeixRaviart(mesh), morley(mesh)].map(
        check,
      );
      for (const space of [raviartThomas(mesh, 1), broken(raviartThomas(mesh))]) {
        const ph = l2Projection(space, p);
        const form = (q, at) => dot(at.vector(p), q.vector) - dot(at.vector(ph), q.vector);
        expect(largest(assembleVector(space, form, { quadratureDegree: 8 }))).toBeLessThan(1e-14);
      }
    }),
    seeded,
  );
  const quadrilaterals = shaken(squareMesh(3, "quadrilateral"), 0.08, 1);
  [lagrange(quadrilaterals, 1), discontinuous(quadrilaterals, 1)].map(check);
});

test("a matrix may be a formula, a field, rows or a flat array", () => {
  const f = "[[x, 1], [2, y]]";
  const space = lagrange(square, 1);
  for (const projected of [
    l2Projection(space, f),
    l2Projection(space, interpolate(discontinuous(square, 2), f)),
    l2Projection(space, (at) => [
      [at.x, 1],
      [2, at.y],
    ]),
    l2Projection(space, (at) => at.vector(f), { shape: [2, 2] }),
  ]) {
    expect(valueError(projected, f)).toBeLessThan(1e-14);
  }
});

test("a form reads the derivatives of any field, and the centre of its cell", () => {
  const mesh = shaken(square, 0.08, 2);
  const [u, p] = [interpolate(morley(mesh), "x^2 + 3*x*y"), interpolate(raviartThomas(mesh, 2), "[x*y, x^2 + 2*y]")];
  const linear = discontinuous(mesh, 1);
  expect(
    valueError(
      l2Projection(hellanHerrmannJohnson(mesh), (at) => at.hessian(u)),
      "[[2, 3], [3, 0]]",
    ),
  ).toBeLessThan(1e-12);
  expect(
    valueError(
      l2Projection(linear, (at) => at.gradient(p)),
      "[y, x, 2*x, 2]",
    ),
  ).toBeLessThan(1e-12);
  expect(
    valueError(
      l2Projection(linear, (at) => at.divergence(p)),
      "y + 2",
    ),
  ).toBeLessThan(1e-12);
  const means = l2Projection(discontinuous(mesh, 0), "[x, y]");
  expect(
    valueError(
      l2Projection(linear, (at) => at.centre),
      means,
    ),
  ).toBeLessThan(1e-14);
  const kink = interpolate(lagrange(squareMesh(2), 2), "x < 0.5 ? 0 : (x - 0.5)^2");
  const jump = (at) => Math.abs(at.hessian(kink, 0)[0] - at.hessian(kink, 1)[0]);
  expect(integrate(kink.mesh, jump, { over: "interior-facets" })).toBeCloseTo(2, 12);
});

test.each([
  [() => l2Projection(raviartThomas(square), "x"), /must be a vector of 2 here, but is a scalar/],
  [() => l2Projection(lagrange(square), (at) => Math.sqrt(0.9 - at.x)), /gives NaN at \(0\.9/],
  [() => l2Projection(lagrange(square), (at) => (at.cell > 0 ? [1] : [1, 2])), /must give a vector of 2/],
  [() => l2Projection(lagrange(square), () => undefined), /returns undefined/],
  [() => l2Projection(lagrange(square), interpolate(lagrange(squareMesh(3)), "x")), /different meshes/],
  [() => integrate(square, (at) => at.divergence(interpolate(lagrange(square), "x"))), /vector of 2/],
])("a mistake is named (%#)", (use, message) => expect(use).toThrow(message));
