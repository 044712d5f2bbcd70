import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled } from "../mesh/meshes.fixture";
import { sphere, torus } from "../mesh/surface";
import { fibonacciSphereMesh, icosphereMesh, torusMesh } from "../mesh/surface-meshes";
import { mapMesh } from "../mesh/transform";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { Field, interpolate } from "../space/field";
import { gradientError, gradientErrors } from "../space/norms";
import { crouzeixRaviart, discontinuous, lagrange } from "../space/space";
import { errorIndicators } from "../study/estimate";
import { simpleAverage, weightedAverage } from "./average";
import { recoverGradient, recoveryOperator } from "./operator";
import { pppr, ppr } from "./ppr";
import { zz } from "./zz";

const seeded = { seed: 1, numRuns: 25 };
const spaces = fc.constantFrom(lagrange, crouzeixRaviart, (mesh) => lagrange(mesh, 2));
const methods = fc.constantFrom("pppr", "ppr", "zz");
const gap = (a, b) => a.reduce((most, value, p) => Math.max(most, Math.abs(value - b[p])), 0);
const worst = (gradient, u) => gradientError(gradient, u, { norm: "max" });
const AT_MIDPOINTS = { quadratureDegree: 1 };
const SMOOTH = "sin(2*x) * exp(y) + z^2";

/** A strip of 12n x 2n squares whose ends are joined after a half turn. */
function moebius(n) {
  const [around, across] = [12 * n, 2 * n];
  const index = (i, j) => (i === around ? across - j : i * (across + 1) + j);
  const [points, cells] = [[], []];
  for (let i = 0; i < around; i++) {
    for (let j = 0; j <= across; j++) {
      const [a, t] = [(2 * Math.PI * i) / around, j / across - 0.5];
      const r = 1 + t * Math.cos(a / 2);
      points.push([r * Math.cos(a), r * Math.sin(a), t * Math.sin(a / 2)]);
      if (j === across) continue;
      cells.push(
        [index(i, j), index(i + 1, j), index(i + 1, j + 1)],
        [index(i, j), index(i + 1, j + 1), index(i, j + 1)],
      );
    }
  }
  return new Mesh({ points, cells });
}

// The flattened sphere has a rim at which neighbouring normals are more than a right angle apart.
const curved = fc.constantFrom(
  fibonacciSphereMesh(40),
  mapMesh(fibonacciSphereMesh(60), "[x, y, z/10]"),
  torusMesh(12, 8, "chevron"),
  mapMesh(squareMesh(4, "union-jack"), "[x, y, x*y]"),
  moebius(2),
);

describe("exactness", () => {
  test("on a tilted plane PPPR and PPR return the gradient of a quadratic, on the boundary too", () => {
    // s and t are coordinates along the orthonormal vectors (2, 1, 2)/3 and (-2, 2, 1)/3.
    const u = "s = (2*x + y + 2*z)/3; t = (-2*x + 2*y + z)/3; s^2 - 3*s*t + 2*t^2 + t";
    fc.assert(
      fc.property(anySquareMesh, spaces, fc.constantFrom(pppr, ppr), fc.boolean(), (flat, space, recover, anchored) => {
        const mesh = mapMesh(flat, "[(2*x - 2*y)/3, (x + 2*y)/3, (2*x + y)/3]");
        expect(worst(recover(interpolate(space(mesh), u, AT_MIDPOINTS), { anchored }), u)).toBeLessThan(1e-10);
      }),
      seeded,
    );
  });

  test("in the plane PPPR is PPR, and both recover a Crouzeix-Raviart field in its own space", () => {
    const u = "x^2 - 3*x*y + y";
    fc.assert(
      fc.property(anySquareMesh, (mesh) => {
        const uh = interpolate(crouzeixRaviart(mesh), u, AT_MIDPOINTS);
        expect(ppr(uh).space).toBe(uh.space);
        expect(worst(ppr(uh), u)).toBeLessThan(1e-10);
        const vh = interpolate(lagrange(mesh), "sin(3*x) * exp(y)");
        expect(pppr(vh, { anchored: false }).values).toEqual(ppr(vh).values);
      }),
      seeded,
    );
  });

  test("the recovered gradient of the position is a symmetric projector of trace 2", () => {
    fc.assert(
      fc.property(curved, fc.constantFrom(lagrange, crouzeixRaviart), (mesh, space) => {
        const { values } = pppr(interpolate(space(mesh), "[x, y, z]"));
        const entry = (p, i, j) => values[p - (p % 9) + 3 * i + j];
        const table = (f) => values.map((_, p) => f(p, Math.floor(p / 3) % 3, p % 3));
        const sum = (term) => term(0) + term(1) + term(2);
        expect(
          gap(
            values,
            table((p, i, j) => entry(p, j, i)),
          ),
        ).toBeLessThan(1e-13);
        expect(
          gap(
            values,
            table((p, i, j) => sum((k) => entry(p, i, k) * entry(p, k, j))),
          ),
        ).toBeLessThan(1e-13);
        expect(
          gap(
            table(() => 2),
            table((p) => sum((k) => entry(p, k, k))),
          ),
        ).toBeLessThan(1e-13);
      }),
      seeded,
    );
  });
});

describe("invariance", () => {
  test("a recovery commutes with rigid motions and scales as 1 / length", () => {
    const turn = (x, y, z) => [(2 * x - 2 * y - z) / 3, (x + 2 * y - 2 * z) / 3, (2 * x + y + 2 * z) / 3];
    fc.assert(
      fc.property(curved, spaces, methods, fc.constantFrom(1e-6, 1, 1e5), (mesh, space, method, scale) => {
        const uh = interpolate(space(mesh), SMOOTH);
        const moved = mapMesh(mesh, (x, y, z) => turn(x, y, z).map((c, i) => scale * (c + i)));
        const { values } = recoverGradient(uh, method);
        const turned = values.map((_, p) => turn(...values.subarray(p - (p % 3), p - (p % 3) + 3))[p % 3]);
        const found = recoverGradient(new Field(space(moved), uh.values), method).scaled(scale);
        expect(gap(found.values, turned)).toBeLessThan(1e-10 * Math.max(...values));
      }),
      seeded,
    );
  });

  test("the orientation and the numbering of the triangles do not matter", () => {
    fc.assert(
      fc.property(curved, spaces, fc.constantFrom(pppr, ppr), fc.nat(99), (mesh, space, recover, seed) => {
        const reversed = new Mesh({ points: mesh.points, spaceDim: 3, cells: mesh.cells.slice().reverse() });
        const G = recover(interpolate(space(mesh), SMOOTH));
        for (const other of [reversed, scrambled(mesh, seed)]) {
          const H = recover(interpolate(space(other), SMOOTH));
          const expected = H.values.map(
            (_, p) => G.values[3 * G.space.nearestNode(H.space.node(Math.floor(p / 3))) + (p % 3)],
          );
          expect(gap(H.values, expected)).toBeLessThan(1e-10);
        }
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test("the matrices are the recovery, whatever its options", () => {
    const options = fc.record(
      {
        anchored: fc.boolean(),
        layers: fc.constant(2),
        widen: fc.constantFrom("rings", "layers"),
        areaPower: fc.nat(2),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(curved, spaces, methods, options, (mesh, space, method, { anchored, ...common }) => {
        const chosen = method === "zz" ? common : { ...common, anchored };
        const uh = interpolate(space(mesh), [SMOOTH, "x*z"]);
        const { values } = recoverGradient(uh, method, chosen);
        const applied = recoveryOperator(uh.space, method, chosen).apply(uh);
        expect(gap(applied.values, values)).toBeLessThan(1e-10 * Math.max(...values));
      }),
      seeded,
    );
  });
});

describe("convergence", () => {
  test("the coarsest chevron torus has the errors that Dong and Guo print", () => {
    const problem = manufactured("x - y", { surface: torus(), mean: 0 });
    const space = lagrange(torusMesh(20, 10, "chevron"));
    const uh = solveElliptic(space, { ...problem, source: interpolate(space, problem.source) });
    const all = [
      ppr(uh, { normal: torus() }),
      pppr(uh),
      ppr(uh, { anchored: true }),
      simpleAverage(uh),
      weightedAverage(uh),
      zz(uh),
    ];
    const errors = Object.values(gradientErrors({ ...all }, problem, { quadratureDegree: 6 }));
    expect(errors.map((error) => error.toFixed(2))).toEqual(["1.50", "1.59", "1.52", "2.27", "2.28", "2.27"]);
  });

  test("PPPR is of second order at the vertices of a Möbius strip, up to its edge", () => {
    // The gradient of z is the part of (0, 0, 1) across the normal, which is r_t × r_a.
    const gradient = `a = atan2(y, x); c = cos(a/2); s = sin(a/2); r = hypot(x, y); t = (r - 1)*c + z*s;
      k = t/2 * c / (r^2 + t^2/4); w = s*c - k*t/2*s;
      [w*cos(a) - k*r*sin(a), w*sin(a) + k*r*cos(a), s^2 + k*t/2*c]`;
    const [coarse, fine] = [8, 16].map((n) => worst(pppr(interpolate(lagrange(moebius(n)), "z")), gradient));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.85);
  });

  test("the midpoint recovery superconverges, and is what the indicators use", () => {
    const problem = manufactured("x*y", { surface: sphere(), reaction: 1 });
    const [coarse, fine] = [2, 3].map((times) => solveElliptic(crouzeixRaviart(icosphereMesh(times)), problem));
    expect(Math.log2(gradientError(pppr(coarse), problem) / gradientError(pppr(fine), problem))).toBeGreaterThan(1.8);
    expect(errorIndicators(coarse)).toEqual(errorIndicators(coarse, pppr(coarse)));
  });
});

test("a vertex samples its ring, and a midpoint two layers", () => {
  const mesh = torusMesh(12, 8, "regular");
  const samples = (space, options = {}) =>
    recoveryOperator(space(mesh), "pppr", options).stencil(5, { axis: "z" }).entries.length;
  expect([samples(lagrange), samples(lagrange, { rings: 2 }), samples(lagrange, { layers: 2 })]).toEqual([7, 19, 13]);
  expect(samples(crouzeixRaviart)).toBe(13);
});

test("options that make no sense are refused", () => {
  const mesh = icosphereMesh(1);
  const uh = interpolate(lagrange(mesh), "x");
  expect(() => pppr(uh, { normal: [0, 0, 0] })).toThrow(/normal at \(.*\) is of length 0/);
  expect(() => pppr(uh, { normal: [0, 1] })).toThrow(/vector of 3/);
  expect(() => pppr(uh, { normal: sphere(), areaPower: 1 })).toThrow(/only one/);
  expect(() => pppr(uh, { areaPower: NaN })).toThrow(/finite/);
  expect(() => pppr(uh, { fit: "tensor" })).toThrow(/"complete"/);
  expect(() => pppr(uh, { layers: 0 })).toThrow(/layers/);
  expect(() => pppr(uh, { widen: "ring" as never })).toThrow(/did you mean "rings"/);
  expect(() => pppr(interpolate(discontinuous(mesh), "x"), { anchored: true })).toThrow(/cannot be anchored/);
  expect(() => pppr(interpolate(crouzeixRaviart(mesh), "x"), { boundary: "merge" })).toThrow(/own patch/);
  expect(() => ppr(interpolate(lagrange(squareMesh(4)), "x"), { normal: sphere() })).toThrow(/not a surface/);
  expect(() => ppr(interpolate(crouzeixRaviart(squareMesh(1)), "x"))).toThrow(/too small.*edge midpoint/);
  const curve = new Mesh({ points: [0, 0, 1, 1, 2, 0], spaceDim: 2, cells: [0, 1, 1, 2], shape: "interval" });
  expect(() => pppr(interpolate(lagrange(curve), "x"))).toThrow(/curve/);
});
