import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cubeMesh, gridMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { anySquareMesh, scrambled, shaken } from "../mesh/meshes.fixture";
import { box } from "../mesh/region";
import { mapMesh } from "../mesh/transform";
import { leastSquaresWeights } from "../numeric/polynomial-fit";
import { Field, interpolate } from "../space/field";
import { gradientError, valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { RECOVERY_METHODS, recoverGradient, recoveryOperator } from "./operator";
import { ppr } from "./ppr";
import { zz } from "./zz";

const seeded = { seed: 1, numRuns: 30 };
const degrees = fc.integer({ min: 1, max: 4 });
const methods = fc.constantFrom(...RECOVERY_METHODS.filter((method) => method !== "patch-interpolation"));
const localMethods = methods.filter((method) => method !== "l2-projection");
const rules = fc.constantFrom("rings", "nearest", "average", "merge", "own");
const polynomial = (degree) => `(0.3 + x - 0.7*y)^${degree} + (0.5*x + 0.4*y)^${degree} + y`;
const worst = (gradient, u, options = {}) => gradientError(gradient, u, { norm: "max", ...options });
const SMOOTH = "sin(3*x) * exp(y)";

describe("exactness", () => {
  test("PPR of degree k is exact for polynomials of degree k + 1 on any mesh, with any boundary rule", () => {
    fc.assert(
      fc.property(anySquareMesh, degrees, rules, (mesh, k, boundary) => {
        const u = polynomial(k + 1);
        expect(worst(ppr(interpolate(lagrange(mesh, k), u), { boundary }), u)).toBeLessThan(1e-10);
      }),
      { seed: 1, numRuns: 80 },
    );
  });

  test("PPR widens the patch of a vertex of valence 3, and works on tetrahedra", () => {
    const grid = squareMesh(3);
    const cells = Array.from({ length: 18 }, (_, cell) => grid.cellVertices(cell));
    const [a, b, c] = cells[8];
    cells.splice(8, 1, [a, b, 16], [b, c, 16], [c, a, 16]);
    const mesh = new Mesh({ points: [...grid.points, 0.55, 0.45], cells });
    expect(worst(ppr(interpolate(lagrange(mesh), polynomial(2))), polynomial(2))).toBeLessThan(1e-12);
    expect(recoveryOperator(lagrange(mesh)).stencil(16).entries.length).toBe(7);
    const u = "x*z + y^2 - z^2";
    expect(worst(ppr(interpolate(lagrange(shaken(cubeMesh(3), 0.03, 1)), u)), u)).toBeLessThan(1e-12);
  });

  test("every recovery is exact for polynomials of degree k", () => {
    fc.assert(
      fc.property(anySquareMesh, degrees, methods, (mesh, k, method) => {
        expect(
          worst(recoverGradient(interpolate(lagrange(mesh, k), polynomial(k)), method), polynomial(k)),
        ).toBeLessThan(1e-10);
      }),
      seeded,
    );
  });

  test("on the regular pattern P2 PPR is exact for quartics inside; ZZ is at the vertices only", () => {
    const space = lagrange(squareMesh(8), 2);
    const where = box([0.25, 0.75], [0.25, 0.75]);
    const quartic = interpolate(space, polynomial(4));
    expect(worst(ppr(quartic), polynomial(4), { where })).toBeLessThan(1e-12);
    expect(worst(zz(quartic), polynomial(4), { where, at: "vertices" })).toBeLessThan(1e-12);
    const x = 0.5 + 1 / 16;
    const recovered = zz(interpolate(space, "x^3")).values[2 * space.nearestNode([x, 0.5])];
    expect(recovered - 3 * x * x).toBeCloseTo(-1 / 8 ** 2 / 44, 13);
  });
});

describe("invariance", () => {
  test("turning, shifting and scaling the mesh transforms the result as a gradient", () => {
    const scales = fc.constantFrom(1, 1e-6, 1e6);
    fc.assert(
      fc.property(anySquareMesh, degrees, methods, scales, (mesh, k, method, scale) => {
        const [c, s] = [Math.cos(0.7), Math.sin(0.7)];
        const moved = mapMesh(mesh, (x, y) => [scale * (c * x - s * y + 3), scale * (s * x + c * y - 2)]);
        const uh = interpolate(lagrange(mesh, k), SMOOTH);
        const g = recoverGradient(uh, method).values;
        const turned = recoverGradient(new Field(lagrange(moved, k), uh.values), method).values;
        const expected = g.map((_, p) => (p % 2 === 0 ? c * g[p] - s * g[p + 1] : s * g[p - 1] + c * g[p]));
        expect(Math.max(...expected.map((value, p) => Math.abs(value - scale * turned[p])))).toBeLessThan(1e-10);
      }),
      seeded,
    );
  });

  test("renumbering changes nothing", () => {
    fc.assert(
      fc.property(anySquareMesh, degrees, methods, (mesh, k, method) => {
        const [a, b] = [mesh, scrambled(mesh, 7)].map((m) =>
          recoverGradient(interpolate(lagrange(m, k), SMOOTH), method),
        );
        for (let node = 0; node < a.space.dofCount; node += 3) {
          expect(b.values[2 * b.space.nearestNode(a.space.node(node))]).toBeCloseTo(a.values[2 * node], 10);
        }
      }),
      seeded,
    );
  });

  test("PPR stays exact on cells stretched 10 000 to 1 along a slanted line", () => {
    const mesh = mapMesh(shaken(squareMesh(5, "union-jack"), 0.03, 1), "[x - 1e-4*y, x + 1e-4*y]");
    const u = "s = (x + y)/2; t = (y - x)/2e-4; s^2 + s*t - t^2";
    expect(worst(ppr(interpolate(lagrange(mesh), u)), u, { relative: true })).toBeLessThan(1e-10);
  });
});

describe("operators and stencils", () => {
  test("the matrix of a recovery gives what applying it at once does, for vector fields too", () => {
    fc.assert(
      fc.property(
        anySquareMesh,
        degrees,
        localMethods,
        fc.constantFrom(SMOOTH, [SMOOTH, "x^5"]),
        (mesh, k, method, u) => {
          const uh = interpolate(lagrange(mesh, k), u);
          const viaMatrix = recoveryOperator(uh.space, method).apply(uh);
          expect(valueError(viaMatrix, recoverGradient(uh, method), { norm: "max" })).toBeLessThan(1e-10);
        },
      ),
      seeded,
    );
  });

  test("a stencil reads as a difference formula, and knows its Taylor expansion", () => {
    const space = lagrange(squareMesh(4, "chevron"));
    const stencil = recoveryOperator(space).stencil([0.25, 0.5]);
    expect(`${stencil}`).toBe("[-u(-1, 0) + u(1, 0)] / (2h)");
    expect([stencil.entries.length, stencil.cells.length, stencil.h]).toEqual([7, 6, 0.25]);
    const expansion = [0, 1, 2, 3].flatMap((n) => stencil.taylor(n));
    expect(expansion).toEqual([0, 1, 0, 0, 0, 0, 1 / 6, 0, 0, 0].map((c) => expect.closeTo(c, 13)));
    expect(Math.abs(recoveryOperator(space, "zz").stencil([0.25, 0.5]).taylor(2)[1])).toBeCloseTo(1 / 7, 13);
    expect(recoveryOperator(lagrange(shaken(space.mesh, 0.05, 1))).stencil(12).denominator).toBeUndefined();
  });

  test("the weights of a fit are the central differences on three points", () => {
    const weights = leastSquaresWeights([[-2], [0], [2]], 2).flat();
    expect(weights).toEqual([0, 1, 0, -1 / 4, 0, 1 / 4, 1 / 8, -1 / 4, 1 / 8].map((c) => expect.closeTo(c, 14)));
    expect(() =>
      leastSquaresWeights(
        [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
        1,
      ),
    ).toThrow(/do not determine/);
  });
});

test.each([
  [
    () => ppr(interpolate(lagrange(squareMesh(1)), "x")),
    /too small for a fit of degree 2 at the vertex \(0, 0\).*6 coefficients, and only 4 samples/,
  ],
  [
    () => ppr(interpolate(lagrange(gridMesh([...Array(200).keys()], [0, 1])), "x")),
    /too small for a fit.*too few lines/,
  ],
  [() => zz(interpolate(lagrange(squareMesh(1), 2), "x")), /too small for a fit.*interior vertex/],
  [() => recoverGradient(interpolate(lagrange(squareMesh(2)), "x"), "prr"), /did you mean "ppr"/],
  [
    () => recoveryOperator(lagrange(squareMesh(2))).stencil([0.4, 0.5]),
    /no node at \(0.4, 0.5\); the nearest is at \(0.5, 0.5\)/,
  ],
  [() => recoveryOperator(lagrange(squareMesh(2))).apply(interpolate(lagrange(squareMesh(2)), "x")), /its own mesh/],
])("what cannot be recovered is refused with its cause (%#)", (recover, message) => expect(recover).toThrow(message));
