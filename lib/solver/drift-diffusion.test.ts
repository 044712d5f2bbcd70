import fc from "fast-check";
import { expect, test } from "vitest";
import { cubeMesh, squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { icosphereMesh } from "../mesh/surface-meshes";
import { randomNumbers } from "../numeric/random";
import { simpleAverage } from "../recovery/average";
import { assembleMatrix } from "../space/assemble";
import { Field, interpolate } from "../space/field";
import { dot } from "../space/form";
import { discontinuous, lagrange } from "../space/space";
import { solveSystem } from "../space/system";
import { driftDiffusionMatrix } from "./drift-diffusion";

const line = new Mesh({
  points: [0, 0.1, 0.35, 0.4, 0.8, 1],
  cells: [0, 1, 1, 2, 2, 3, 3, 4, 4, 5],
  shape: "interval",
});
const MESHES = [line, shaken(squareMesh(4), 0.05, 1), icosphereMesh(1), scrambled(shaken(cubeMesh(2), 0.1, 1), 1)];
const largest = (values) => Math.max(...values.map(Math.abs));

/** Checks a property for rough potentials of size up to 10, on a simplex mesh of each kind. */
function forAnyPotential(check) {
  const property = fc.property(
    fc.constantFrom(...MESHES),
    fc.nat(),
    fc.constantFrom(-2, 0, 1),
    (mesh, seed, charge) => {
      const random = randomNumbers(seed);
      check(
        new Field(
          lagrange(mesh),
          new Float64Array(mesh.vertexCount).map(() => 10 * random()),
        ),
        charge,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 24 });
}

test.each(["fitted", "galerkin", "recovered"])("every column of the %s matrix sums to zero", (drift) => {
  forAnyPotential((u, charge) => {
    const A = driftDiffusionMatrix(u, { charge, drift, diffusion: "2 + x" });
    expect(largest(A.transpose().apply(u.values.map(() => 1)))).toBeLessThan(1e-14 * largest(A.values));
  });
});

test("the fitted matrix takes Boltzmann's equilibrium to zero", () => {
  forAnyPotential((u, charge) => {
    const A = driftDiffusionMatrix(u, { charge, diffusion: "2 + x" });
    const c = u.values.map((value) => Math.exp(-charge * value));
    const sizes = A.toDense().map((row) => dot(row.map(Math.abs), c));
    expect(largest(A.apply(c).map((entry, a) => entry / sizes[a]))).toBeLessThan(1e-13);
  });
});

test("the closed forms are the matrices of the weak forms", () => {
  forAnyPotential((u, charge) => {
    const gradient = simpleAverage(u);
    const slopes = { galerkin: (at) => at.gradient(u), recovered: (at) => at.vector(gradient) };
    for (const [drift, slope] of Object.entries(slopes)) {
      const form = (c, v, at) => 3 * (dot(c.grad, v.grad) + charge * c.value * dot(slope(at), v.grad));
      const A = driftDiffusionMatrix(u, { charge, drift, diffusion: 3 });
      expect(largest(A.plus(assembleMatrix(u.space, form), -1).values)).toBeLessThan(1e-13 * largest(A.values));
    }
  });
});

test.each([255, 256])("the closed form holds round a vertex with %i neighbours, when asked for twice", (count) => {
  const rim = Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
  const points = [[0, 0], ...rim.map((angle) => [Math.cos(angle), Math.sin(angle)])];
  const cells = rim.map((_, k) => [0, 1 + k, 1 + ((k + 1) % count)]);
  const u = interpolate(lagrange(new Mesh({ points, cells, shape: "triangle" })), "x + y^2");
  for (const charge of [1, -1]) {
    const form = (c, v, at) => dot(c.grad, v.grad) + charge * c.value * dot(at.gradient(u), v.grad);
    const A = driftDiffusionMatrix(u, { charge, drift: "galerkin" });
    expect(largest(A.plus(assembleMatrix(u.space, form), -1).values)).toBeLessThan(1e-13 * largest(A.values));
  }
});

test("a recovery may give a field of any space", () => {
  const u = interpolate(lagrange(MESHES[3]), "x - 2*z");
  const recovery = ({ mesh }) => interpolate(discontinuous(mesh, 0), [1, 0, -2]);
  const A = driftDiffusionMatrix(u, { drift: "recovered", recovery });
  expect(largest(A.plus(driftDiffusionMatrix(u, { drift: "galerkin" }), -1).values)).toBeLessThan(1e-14);
});

test.each([0, 1e-9, 30, -30, 5000])("on a line the fitted scheme is exact at the nodes in the field %d", (field) => {
  const space = lagrange(line);
  const A = driftDiffusionMatrix(interpolate(space, `${field} * x`));
  const c = solveSystem(space, A, new Float64Array(6), { dirichlet: "x" });
  const exact = (x) => (field === 0 ? x : Math.expm1(-field * x) / Math.expm1(-field));
  expect(largest(c.values.map((value, node) => value - exact(line.points[node])))).toBeLessThan(1e-13);
});

test("without a charge the Kuhn mesh gives the seven-point stencil", () => {
  const mesh = cubeMesh(4);
  const row = driftDiffusionMatrix(interpolate(lagrange(mesh), "x"), { charge: 0 }).toDense()[62];
  const stencil = row.map((_, v) => (v === 62 ? 6 : mesh.distance(v, 62) === 1 / 4 ? -1 : 0));
  expect(largest(row.map((entry, v) => entry - stencil[v] / 4))).toBeLessThan(1e-15);
});

test("what the schemes do not cover is refused", () => {
  const u = interpolate(lagrange(squareMesh(2)), "x");
  expect(() => driftDiffusionMatrix(interpolate(lagrange(u.mesh, 2), "x"))).toThrow(/need lagrange\(mesh, 1\)/);
  expect(() => driftDiffusionMatrix(interpolate(lagrange(squareMesh(2, "quadrilateral")), 0))).toThrow(
    /quadrilaterals/,
  );
  expect(() => driftDiffusionMatrix(u, { diffusion: "x - 1/2" })).toThrow(/in cell 0; it must be positive/);
  expect(() => driftDiffusionMatrix(u, { diffusion: "log(-x)" })).toThrow(/the diffusion of the carrier is NaN/);
  expect(() => driftDiffusionMatrix(u, { drift: "fited" })).toThrow(/did you mean "fitted"/);
  expect(() => driftDiffusionMatrix(u, { recovery: simpleAverage })).toThrow(/recovers nothing/);
  expect(() => driftDiffusionMatrix(u, { drift: "recovered", recovery: (v) => v })).toThrow(/vector field/);
});
