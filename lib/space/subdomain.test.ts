import fc from "fast-check";
import { expect, test } from "vitest";
import { cubeMesh, squareMesh } from "../mesh/grid";
import { anySquareMesh, scrambled } from "../mesh/meshes.fixture";
import { cellsIn, connectedCells } from "../mesh/region";
import { assembleMatrix, integrate } from "./assemble";
import { raviartThomas } from "./dual-spaces";
import { interpolate } from "./field";
import { dot } from "./form";
import { valueError } from "./norms";
import { pointLoad } from "./point-load";
import { discontinuous, lagrange } from "./space";
import { subdomain } from "./subdomain";
import { solveSystem } from "./system";

const WAVE = ["sin(3*x + y)", "exp(x*y)"];

test("restriction commutes with interpolation, and extension undoes it on the part", () => {
  fc.assert(
    fc.property(
      anySquareMesh,
      fc.constantFrom(lagrange, discontinuous),
      fc.integer({ min: 1, max: 4 }),
      (mesh, space, k) => {
        const part = subdomain(
          mesh,
          cellsIn(mesh).filter((cell) => cell % 3 !== 1),
        );
        const whole = interpolate(space(mesh, k), WAVE);
        const restricted = part.restrict(whole);
        expect(valueError(restricted, interpolate(space(part.mesh, k), WAVE))).toBeLessThan(1e-13);
        expect(valueError(part.extend(restricted, 7), whole, { where: part.cells })).toBe(0);
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

test("a flux keeps its directions when it is restricted", () => {
  const part = subdomain(scrambled(squareMesh(4), 3), "x > y/2");
  const flux = (mesh) => interpolate(raviartThomas(mesh, 1), WAVE);
  expect(valueError(part.restrict(flux(part.parent)), flux(part.mesh))).toBeLessThan(1e-13);
});

test("a part knows its vertices, its two kinds of boundary and its material", () => {
  const part = subdomain(scrambled(cubeMesh(4), 2), "z < 1/4");
  const area = (where) => integrate(part.mesh, 1, { over: "boundary", where });
  expect(Array.from(part.vertices, (v) => part.parent.vertex(v)).flat()).toEqual(Array.from(part.mesh.points));
  expect(area(part.outerFacets)).toBeCloseTo(2, 12);
  expect(area(part.interfaceFacets)).toBeCloseTo(1, 12);
  const material = part.indicator(80, 2);
  expect(integrate(part.parent, (at) => at.value(material), { quadratureDegree: 0 })).toBeCloseTo(80 / 4 + 1.5, 12);
});

test("a field of the wrong mesh and an empty part are refused", () => {
  const part = subdomain(squareMesh(4), "x < 1/2");
  expect(part.extend(interpolate(lagrange(part.mesh), 1), 5).valueAt([1, 1])).toBe(5);
  expect(() => part.restrict(interpolate(lagrange(part.mesh), 1))).toThrow(/parent mesh/);
  expect(() => part.extend(interpolate(lagrange(part.parent), 1))).toThrow(/own mesh/);
  expect(() => subdomain(part.parent, "x > 2")).toThrow(/holds no cell/);
});

test("cells are connected through facets, and not through edges or vertices", () => {
  const mesh = cubeMesh(2);
  const within = "(x < 1/2) == (y < 1/2)";
  expect(connectedCells(mesh, "max(x, y, z) < 1/2", { within })).toEqual(cellsIn(mesh, "max(x, y) < 1/2"));
  expect(connectedCells(mesh, "x < 1/2 and y > 1/2", { within }).length).toBe(0);
  expect(connectedCells(mesh, [5])).toEqual(cellsIn(mesh));
});

test("a point load evaluates the functions of its space, also on facets and corners", () => {
  const space = lagrange(scrambled(cubeMesh(3), 1), 2);
  const f = (x, y, z) => 1 + x * y - z * z;
  const points = [
    [0.1, 0.7, 0.4],
    [1 / 3, 0.5, 0.5],
    [1, 1, 1],
  ];
  const weights = [2, -1, 0.5];
  const exact = dot(
    weights,
    points.map((point) => f(...point)),
  );
  expect(dot(pointLoad(space, points, weights), interpolate(space, f).values)).toBeCloseTo(exact, 13);
  expect(pointLoad(space, points.flat(), 3)).toEqual(pointLoad(space, points, [3, 3, 3]));
  expect(pointLoad(space, []).some((entry) => entry !== 0)).toBe(false);
  expect(() =>
    pointLoad(space, [
      [0, 0, 0],
      [2, 0, 0],
    ]),
  ).toThrow(/point 1, \(2, 0, 0\), lies outside/);
  expect(() => pointLoad(space, points, [1])).toThrow(/3 points, but 1 weights/);
  expect(() => pointLoad(space, points, NaN)).toThrow(/must be finite/);
});

test("point loads give a symmetric Green's function", () => {
  const space = lagrange(squareMesh(6, "chevron"), 2);
  const stiffness = assembleMatrix(space, (u, v) => dot(u.grad, v.grad));
  const green = (a, b) => solveSystem(space, stiffness, pointLoad(space, [a]), { dirichlet: 0 }).valueAt(b);
  expect(green([0.2, 0.3], [0.7, 0.45])).toBeCloseTo(green([0.7, 0.45], [0.2, 0.3]), 14);
});
