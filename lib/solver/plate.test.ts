import fc from "fast-check";
import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { anySquareMesh } from "../mesh/meshes.fixture";
import { assembleLoad, assembleVector } from "../space/assemble";
import { hellanHerrmannJohnson, morley } from "../space/dual-spaces";
import { dot, jump, matrixDot } from "../space/form";
import { valueError } from "../space/norms";
import { lagrange } from "../space/space";
import { manufacturedPlate, solvePlate } from "./plate";

const seeded = { seed: 1, numRuns: 8 };
const elements = [morley, hellanHerrmannJohnson];
const square = squareMesh(4);

test("the moments found through Morley's element satisfy the saddle-point equations of HHJ", () => {
  const [nu, rigidity, source] = [0.25, 3, "exp(x) * (1 + y^2)"];
  fc.assert(
    fc.property(anySquareMesh, (mesh) => {
      const { moments, deflection } = solvePlate(hellanHerrmannJohnson(mesh), { source, poissonRatio: nu, rigidity });
      const trace = (t) => t[0] + t[3];
      const compliance = assembleVector(moments.space, ({ vector }, at) => {
        const sigma = at.vector(moments);
        return ((1 + nu) * dot(sigma, vector) - nu * trace(sigma) * trace(vector)) / (rigidity * (1 - nu ** 2));
      });
      const onFacets = (space, form) => assembleVector(space, form, { over: "facets" });
      const kinks = onFacets(moments.space, (tau, at) =>
        jump(tau, matrixDot(tau.vector, at.normal, at.normal) * dot(at.gradient(deflection, tau.side), at.normal)),
      );
      expect(Math.max(...compliance.map((entry, i) => Math.abs(entry + kinks[i])))).toBeLessThan(1e-13);
      const forces = onFacets(deflection.space, (v, at) =>
        jump(v, matrixDot(at.vector(moments), at.normal, at.normal) * dot(v.grad, at.normal)),
      );
      const residual = assembleLoad(deflection.space, source).map((f, v) => (mesh.onBoundary[v] ? 0 : f + forces[v]));
      expect(Math.max(...residual.map(Math.abs))).toBeLessThan(1e-11);
    }),
    seeded,
  );
});

test("a quadratic deflection is found exactly from its boundary data", () => {
  const plate = manufacturedPlate("1 + x - x^2 + 3*x*y + 2*y^2", { rigidity: 2, poissonRatio: 0.25 });
  fc.assert(
    fc.property(anySquareMesh, fc.constantFrom(...elements), (mesh, element) => {
      const { moments } = solvePlate(element(mesh), plate);
      for (const exact of [plate.moments, "[[-2, 4.5], [4.5, 7]]"])
        expect(valueError(moments, exact)).toBeLessThan(1e-10);
    }),
    seeded,
  );
});

test.each(elements)("the deflection has order 2 and the moments order 1 (%#)", (element) => {
  const plate = manufacturedPlate("exp(x) * sin(2*y + x)");
  const [coarse, fine] = [16, 32].map((n) => {
    const { deflection, moments } = solvePlate(element(squareMesh(n)), plate);
    return [valueError(deflection, plate.exact), valueError(moments, plate.moments)];
  });
  expect(coarse.map((error, k) => Math.log2(error / fine[k]))).toEqual([expect.closeTo(2, 1), expect.closeTo(1, 1)]);
});

// The classical deflections at the centre of a uniformly loaded unit square, for D = 1 and ν = 0.3.
test.each([
  [{}, 0.00126532],
  [{ simplySupported: "x >= 0" }, 0.00406235],
  [{ simplySupported: "y == 0 or y == 1" }, 0.00191714],
  [{ simplySupported: "y == 0 or y == 1", free: "x == 0 or x == 1" }, 0.0130937],
])("a square with the edges %j bends as the series solution says", (edges, centre) => {
  for (const element of elements) {
    const [coarse, fine] = [16, 32].map((n) =>
      solvePlate(element(squareMesh(n)), { source: 1, ...edges }).deflection.valueAt([0.5, 0.5]),
    );
    expect((4 * fine - coarse) / 3 / centre).toBeCloseTo(1, 3);
  }
});

test.each([
  [() => solvePlate(lagrange(square, 2), { source: 1 }), /morley\(mesh\) or/],
  [() => solvePlate(morley(square), { dirichlet: 0 }), /unknown part of a plate problem "dirichlet"/],
  [() => solvePlate(morley(square), { poissonRatio: 1 }), /between -1 and 1, not 1/],
  [() => solvePlate(morley(square), { simplySupported: "x == 0", free: "x < 0.5" }), /both simply supported and free/],
  [() => solvePlate(morley(square), { source: 1, simplySupported: "x == 0", free: "x > 0" }), /singular/],
  [() => solvePlate(morley(square), { source: 1, free: "x >= 0" }), /singular/],
  [() => manufacturedPlate((x, y) => x * y), /as a formula/],
])("a mistake is named (%#)", (use, message) => expect(use).toThrow(message));

test("a misspelt option is refused", () => {
  expect(() => solvePlate(morley(squareMesh(2)), { source: 1 }, { singularity: [] })).toThrow(/"singularities"/);
});
