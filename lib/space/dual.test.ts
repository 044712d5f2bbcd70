import fc from "fast-check";
import { expect, test } from "vitest";
import { gridMesh, squareMesh } from "../mesh/grid";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { mapMesh } from "../mesh/transform";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { assembleMatrix, assembleVector, integrate } from "./assemble";
import {
  brezziDouglasMarini,
  broken,
  hellanHerrmannJohnson,
  morley,
  rannacherTurek,
  raviartThomas,
} from "./dual-spaces";
import { Field, interpolate } from "./field";
import { dot, matrixDot } from "./form";
import { errorNorms, hessianError, valueError } from "./norms";
import { discontinuous } from "./space";

const seeded = { seed: 1, numRuns: 12 };
const rectangles = scrambled(gridMesh([0, 0.4, 0.8, 1], [0, 0.1, 0.7, 1], "quadrilateral"), 1);
const degrees = fc.integer({ min: 0, max: 3 });
const anyField = (space) =>
  new Field(
    space,
    Array.from({ length: space.dofCount }, (_, i) => Math.sin(i * i)),
  );
const jumps = (mesh, quantity) =>
  integrate(mesh, (at) => (quantity(at, 0) - quantity(at, 1)) ** 2, { over: "interior-facets" });

test("each interpolant reproduces the functions of its element, at any scale", () => {
  fc.assert(
    fc.property(anySquareMesh, degrees, fc.constantFrom(1, 1e-6), (unit, r, scale) => {
      const mesh = mapMesh(unit, (x, y) => [scale * x, scale * y]);
      const within = (formula) => `s = x/${scale}; t = y/${scale}; ${formula}`;
      const cases = [
        [raviartThomas(mesh, r), `[(1 + s - t)^${r} + s * (s + t)^${r}, t^${r} + t * (s + t)^${r}]`],
        [brezziDouglasMarini(mesh), "[t - 1, 2*s + t]"],
        [hellanHerrmannJohnson(mesh), "[[1, 2], [2, -3]]"],
        [morley(mesh), "1 + s*t - t^2"],
      ];
      for (const [space, f] of cases)
        expect(valueError(interpolate(space, within(f)), within(f), { relative: true })).toBeLessThan(1e-12);
    }),
    seeded,
  );
  expect(valueError(interpolate(raviartThomas(rectangles), "[1 + x, 3*y]"), "[1 + x, 3*y]")).toBeLessThan(1e-14);
  expect(valueError(interpolate(rannacherTurek(rectangles), "x^2 - y^2 + x"), "x^2 - y^2 + x")).toBeLessThan(1e-14);
});

test("fluxes have a continuous normal component, and moments a continuous n · σ n", () => {
  fc.assert(
    fc.property(anySquareMesh, degrees, (mesh, r) => {
      for (const p of [raviartThomas(mesh, r), brezziDouglasMarini(mesh), raviartThomas(rectangles)].map(anyField)) {
        expect(jumps(p.mesh, (at, side) => dot(at.vector(p, side), at.normal))).toBeLessThan(1e-22);
      }
      const sigma = anyField(hellanHerrmannJohnson(mesh));
      expect(jumps(mesh, (at, side) => matrixDot(at.vector(sigma, side), at.normal, at.normal))).toBeLessThan(1e-24);
      const torn = anyField(broken(raviartThomas(mesh, r)));
      expect(jumps(mesh, (at, side) => dot(at.vector(torn, side), at.normal))).toBeGreaterThan(1);
    }),
    seeded,
  );
});

test("the Raviart-Thomas interpolant commutes with the divergence", () => {
  fc.assert(
    fc.property(anySquareMesh, degrees, (mesh, r) => {
      const [fluxes, testSpace] = [raviartThomas(mesh, r), discontinuous(mesh, r)];
      const divergence = assembleMatrix(fluxes, (p, v) => p.div * v.value, { testSpace });
      const exact = assembleVector(testSpace, (v, at) => (5 * at.x ** 4 * at.y + 3 * at.y ** 2) * v.value, {
        quadratureDegree: 8,
      });
      const found = divergence.apply(interpolate(fluxes, "[x^5 * y, y^3 + x]").values);
      expect(Math.max(...found.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(1e-13);
    }),
    seeded,
  );
});

test("Morley's interpolant has the mean Hessian on each cell, so forms see the Hessian that norms do", () => {
  const space = morley(shaken(squareMesh(3), 0.08, 1));
  const uh = interpolate(space, "x^3 + x*y^2");
  const energy = dot(assembleMatrix(space, (u, v) => dot(u.hessian, v.hessian)).apply(uh.values), uh.values);
  expect(energy + hessianError(uh, "x^3 + x*y^2") ** 2).toBeCloseTo(
    integrate(space.mesh, "36*x^2 + 8*y^2 + 4*x^2"),
    10,
  );
  expect(uh.valueAt([0, 1 / 3])).toBeCloseTo(0, 14);
});

test("Rannacher-Turek elements solve elliptic problems with the orders 2 and 1", () => {
  const problem = manufactured("exp(x) * sin(3*y)", { diffusion: "1 + x^2", convection: [1, 0], reaction: 1 });
  const [coarse, fine] = [8, 16].map((n) =>
    errorNorms(solveElliptic(rannacherTurek(squareMesh(n, "quadrilateral")), problem), problem),
  );
  expect([coarse.l2 / fine.l2, coarse.h1 / fine.h1].map(Math.log2)).toEqual([
    expect.closeTo(2, 1),
    expect.closeTo(1, 1),
  ]);
});

test.each([
  [
    () => assembleMatrix(raviartThomas(squareMesh(2)), (u, v) => u.value * v.value),
    /reads \.value, but .* only \.vector, \.div/,
  ],
  [
    () => assembleMatrix(discontinuous(squareMesh(2)), (u, v) => u.div * v.div),
    /reads \.div, but .* only \.value, \.grad/,
  ],
  [() => interpolate(raviartThomas(squareMesh(2)), "x"), /must be a vector of 2, but is a scalar/],
  [() => interpolate(raviartThomas(squareMesh(2)), "[1/x, 0]"), /not finite near \(0, /],
  [() => interpolate(rannacherTurek(shaken(rectangles, 0.02, 1)), "x"), /not a parallelogram/],
  [() => interpolate(morley(mapMesh(squareMesh(2), "[x, y, x]")), "x"), /needs a plane mesh/],
  [() => morley(rectangles), /need triangles/],
])("a mistake is named (%#)", (use, message) => expect(use).toThrow(message));
