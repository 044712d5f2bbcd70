import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cubeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { box } from "../mesh/region";
import { mapMesh } from "../mesh/transform";
import { formula } from "../numeric/formula/formula";
import { assembleLoad, assembleMatrix, assembleVector, cellMeasures, integrate } from "./assemble";
import { Field, interpolate } from "./field";
import { dot, jump, mean } from "./form";
import { errorNorms, gradientError, valueError } from "./norms";
import { lagrange, nodesIn } from "./space";
import { solveSystem } from "./system";

const seeded = { seed: 1, numRuns: 20 };
const quadrilaterals = scrambled(shaken(squareMesh(3, "quadrilateral"), 0.08, 1), 2);
const anyMesh = fc.oneof({ weight: 3, arbitrary: anySquareMesh }, fc.constant(quadrilaterals));
const degrees = fc.integer({ min: 1, max: 4 });
const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe("spaces", () => {
  test("the interpolant of a polynomial of degree k is that polynomial", () => {
    fc.assert(
      fc.property(anyMesh, degrees, (mesh, k) => {
        const u = `(1 + 2*x - y)^${k} + y`;
        const { l2, h1 } = errorNorms(interpolate(lagrange(mesh, k), u), u);
        expect(l2 + h1).toBeLessThan(1e-11);
      }),
      seeded,
    );
  });

  test("a field is continuous, whatever the orientation of its cells", () => {
    fc.assert(
      fc.property(anyMesh, degrees, (mesh, k) => {
        const u = interpolate(lagrange(mesh, k), "sin(9*x) * exp(3*y)");
        expect(
          integrate(mesh, (at) => (at.value(u, 0) - at.value(u, 1)) ** 2, { over: "interior-facets" }),
        ).toBeLessThan(1e-24);
      }),
      seeded,
    );
  });

  test("nodes are counted by kind and region", () => {
    const space = lagrange(squareMesh(2), 3);
    expect(["vertices", "edges", "cells", "all"].map((kind) => nodesIn(space, undefined, kind).length)).toEqual([
      9, 32, 8, 49,
    ]);
    expect(nodesIn(space, "x <= 1/6").length).toBe(14);
    expect(space.nodesOn(space.mesh.boundaryFacets).length).toBe(24);
  });
});

describe("integrals", () => {
  const segment = new Mesh({ points: [0, 0.3, 1], cells: [0, 1, 2, 1], shape: "interval" });

  test("the divergence theorem holds in one, two and three dimensions", () => {
    const check = (mesh) => {
      const flux = ["x^3 + x*y", "y^2 * x", "z * y"].slice(0, mesh.dim);
      const divergence = ["3*x^2 + y", "2*x*y", "y"].slice(0, mesh.dim).join(" + ");
      expect(integrate(mesh, (at) => dot(at.vector(flux), at.normal), { over: "boundary" })).toBeCloseTo(
        integrate(mesh, divergence),
        12,
      );
      expect(cellMeasures(mesh).reduce((a, b) => a + b)).toBeCloseTo(1, 13);
    };
    fc.assert(fc.property(anyMesh, check), seeded);
    check(segment);
    check(scrambled(cubeMesh(2), 1));
  });

  test("a tilted plane has its true area, and a gradient in that plane", () => {
    const mesh = mapMesh(squareMesh(3), "[x, y, x]");
    expect(integrate(mesh, 1)).toBeCloseTo(Math.SQRT2, 13);
    expect(integrate(mesh, 1, { over: "boundary" })).toBeCloseTo(2 + 2 * Math.SQRT2, 13);
    expect(gradientError(interpolate(lagrange(mesh), "z"), [0.5, 0, 0.5])).toBeLessThan(1e-14);
  });

  test("formulas, plain functions and functions of the point are integrated alike, over regions too", () => {
    const mesh = squareMesh(4);
    for (const f of ["x*y", formula("x*y"), (x, y) => x * y, (at) => at.x * at.y]) {
      expect(integrate(mesh, f, { where: "x < 0.5" })).toBeCloseTo(1 / 16, 14);
      expect(integrate(mesh, f, { over: "boundary", where: (x) => x === 1 })).toBeCloseTo(1 / 2, 14);
    }
    expect(integrate(mesh, (at) => 1 / at.h, { over: "facets" })).toBeCloseTo(mesh.edges.count, 11);
  });
});

describe("forms", () => {
  test("a matrix gives the integral of its form for any two fields", () => {
    fc.assert(
      fc.property(anyMesh, degrees, degrees, (mesh, k, l) => {
        const [trial, testSpace] = [lagrange(mesh, k), lagrange(mesh, l)];
        const [p, q] = [interpolate(trial, "sin(3*x + y)"), interpolate(testSpace, "exp(x - y)")];
        const A = assembleMatrix(trial, (u, v, at) => at.value("1 + x") * u.grad[0] * v.value, {
          testSpace,
          quadratureDegree: 8,
        });
        expect(dot(A.apply(p.values), q.values)).toBeCloseTo(
          integrate(mesh, (at) => (1 + at.x) * at.gradient(p)[0] * at.value(q)),
          11,
        );
      }),
      seeded,
    );
  });

  test("integration by parts holds cell by cell, through jumps and means on the facets", () => {
    fc.assert(
      fc.property(anySquareMesh, (mesh) => {
        const space = lagrange(mesh, 1);
        const stiffness = assembleMatrix(space, (u, v) => dot(u.grad, v.grad));
        const byParts = assembleMatrix(space, (u, v, at) => jump(u, dot(u.grad, at.normal)) * mean(v), {
          over: "facets",
        });
        expect(largestGap(stiffness.toDense().flat(), byParts.toDense().flat())).toBeLessThan(1e-12);
      }),
      seeded,
    );
  });

  test("the shortcuts for symmetric forms and for loads give what the general assembly does", () => {
    fc.assert(
      fc.property(anyMesh, fc.integer({ min: 1, max: 3 }), fc.constantFrom("cells", "facets"), (mesh, k, over) => {
        const space = lagrange(mesh, k);
        const form = (u, v, at) => (1 + at.x) * jump(u, u.grad[0]) * jump(v, v.grad[0]);
        const [plain, halved] = [false, true].map((symmetric) => assembleMatrix(space, form, { over, symmetric }));
        expect(largestGap(plain.values, halved.values)).toBeLessThan(1e-10);
        expect(
          largestGap(
            assembleLoad(space, "sin(x)*y"),
            assembleVector(space, (v, at) => Math.sin(at.x) * at.y * v.value),
          ),
        ).toBeLessThan(1e-15);
      }),
      seeded,
    );
  });

  test("the shortcut for uniform forms gives what the general assembly does", () => {
    const others = fc.constantFrom(cubeMesh(2), mapMesh(squareMesh(2), "[x, y, x*y]"));
    fc.assert(
      fc.property(
        fc.oneof(anySquareMesh, others),
        fc.integer({ min: 1, max: 2 }),
        fc.boolean(),
        (mesh, k, symmetric) => {
          const space = lagrange(mesh, k);
          const skew = symmetric ? 1 : 3;
          const form = (u, v) =>
            2 * dot(u.grad, v.grad) +
            u.grad[0] * (v.grad[1] + v.value) +
            skew * (u.grad[1] + u.value) * v.grad[0] +
            5 * u.value * v.value;
          const options = { symmetric, testSpace: symmetric ? space : lagrange(mesh, 3 - k), where: "x < 0.6" };
          const [plain, uniform] = [false, true].map((uniform) => assembleMatrix(space, form, { ...options, uniform }));
          expect(largestGap(plain.values, uniform.values)).toBeLessThan(1e-12);
        },
      ),
      seeded,
    );
  });

  test("a student's own forms solve a problem", () => {
    const space = lagrange(squareMesh(4, "chevron"), 2);
    const A = assembleMatrix(space, (u, v) => dot(u.grad, v.grad));
    const b = assembleVector(space, (v) => -2 * v.value);
    const uh = solveSystem(space, A, b, {
      dirichlet: [
        { where: "x == 0", value: 0 },
        { where: "x == 1", value: 1 },
      ],
    });
    expect(valueError(uh, "x^2")).toBeLessThan(1e-13);
    expect(() => solveSystem(space, A, b)).toThrow(/singular/);
  });

  test.each([
    [(space) => assembleMatrix(space, (u, v) => u.grad * v.grad), /the form gives NaN in cell 0/],
    [(space) => assembleVector(space, (v, at) => at.value((x) => x) * v.value), /define its coefficients outside it/],
    [(space) => assembleVector(space, (v, at) => at.value("[x, y]") * v.value), /takes a scalar, not a vector of 2/],
    [
      (space) => assembleVector(space, (v, at) => dot(at.vector("[1, 2, 3]"), v.grad)),
      /3 entries does not fit a vector of 2/,
    ],
    [(space) => assembleVector(space, (v) => v.value, { over: "boundary", where: "x == 2" }), /holds no facet/],
    [(space) => assembleVector(space, (v) => v.value, { over: "boundry" }), /did you mean "boundary"/],
    [(space) => assembleLoad(space, "log(x - 0.5)"), /the source is NaN at \(0\.\d+, 0\.\d+\)/],
    [(space) => new Field(space, [1, 2]), /has 25 values, not 2/],
    [(space) => new Field(space, Array(25).fill(NaN)), /NaN at node 0/],
    [
      (space) => interpolate(space, 1).minus(interpolate(lagrange(space.mesh, 2), 1)),
      /cannot combine a scalar in P1 with a scalar in P2/,
    ],
    [(space) => valueError(interpolate(space, 1), interpolate(lagrange(squareMesh(4)), 1)), /different meshes/],
    [
      (space) => gradientError(interpolate(space, 1), 0, { norm: "max", at: "edges" }),
      /holds no node of the kind "edges"/,
    ],
  ])("a mistake is named (%#)", (use, message) => expect(() => use(lagrange(squareMesh(4)))).toThrow(message));
});

describe("norms", () => {
  const space = lagrange(squareMesh(4), 1);
  const uh = interpolate(space, "x^2");

  test("the errors of the interpolant of x² have their closed forms", () => {
    const h = 1 / 4;
    expect(valueError(uh, "x^2")).toBeCloseTo(h ** 2 / Math.sqrt(30), 14);
    expect(valueError(uh, "x^2", { norm: "max", at: [[0.5, 0]] })).toBeCloseTo(h ** 2 / 4, 14);
    expect(errorNorms(uh, "x^2").l2).toBeCloseTo(h ** 2 / Math.sqrt(30), 14);
    expect(errorNorms(uh, "x^2").h1).toBeCloseTo(h / Math.sqrt(3), 14);
    const finer = interpolate(lagrange(space.mesh, 2), "x^2");
    for (const exact of [
      "x^2",
      "[2*x, 0]",
      (x) => [2 * x, 0],
      (x) => x * x,
      { exact: "x^2" },
      finer,
      interpolate(space, ["2*x", 0]),
    ]) {
      expect(gradientError(uh, exact)).toBeCloseTo(h / Math.sqrt(3), 12);
      expect(gradientError(uh, exact, { norm: "max" })).toBeCloseTo(h, 12);
    }
    expect(gradientError(uh, "x^2", { where: "y < 0.25" })).toBeCloseTo(h / Math.sqrt(12), 14);
    expect(gradientError(uh, "x^2", { relative: true })).toBeCloseTo(h / 2, 14);
  });

  test("a maximum over some nodes does not evaluate a singularity at the others", () => {
    const zero = interpolate(space, [0, 0]);
    expect(gradientError(zero, "sqrt(x)", { norm: "max", where: box([0.25, 1]) })).toBeCloseTo(1, 14);
    expect(() => gradientError(zero, "sqrt(x)", { norm: "max" })).toThrow(/at \(0, 0\); it must be a finite number/);
  });
});
