import fc from "fast-check";
import { expect, test } from "vitest";
import { mappedSurface } from "../mapped-surface";
import { radialMap } from "../radial-map";
import { refine } from "../refine";
import { levelSet, sphere, torus } from "../surface";
import { icosphereMesh } from "../surface-meshes";
import { distanceFrom, euler, isOriented, volume } from "../surfaces.fixture";
import { parametricMesh } from "../transform";
import { levelSetMesh } from "./level-set-mesh";

const STAR = "400*(x^2*y^2 + y^2*z^2 + x^2*z^2) - (1 - x^2 - y^2 - z^2)^3 - 40";

function smallestAngle(mesh) {
  let cosine = -1;
  for (let p = 0; p < mesh.cells.length; p++) {
    const corner = (l) => mesh.cells[p - (p % 3) + ((p + l) % 3)];
    const [a, b, c] = [0, 1, 2].map((l) => mesh.distance(corner(l), corner(l + 1)));
    cosine = Math.max(cosine, (a * a + b * b - c * c) / (2 * a * b));
  }
  return (Math.acos(cosine) * 180) / Math.PI;
}

function expectGoodMesh(phi, options, characteristic) {
  const mesh = levelSetMesh(phi, options);
  expect([euler(mesh), isOriented(mesh), volume(mesh) > 0]).toEqual([characteristic, true, true]);
  expect(smallestAngle(mesh)).toBeGreaterThan(25);
  expect(distanceFrom(phi.level ? phi : levelSet(phi), mesh)).toBeLessThan(1e-10);
  return mesh;
}

test.each([
  ["a sphere", sphere(), 0.3, 2],
  ["a sphere that is positive inside", "1 - x^2 - y^2 - z^2", 0.3, 2],
  ["a small sphere far away", "(x - 1000)^2 + y^2 + z^2 - 0.01", 0.05, 2],
  ["a torus", torus(), 0.5, 0],
  ["a double torus", "(x^2*(1 - x^2) - y^2)^2 + z^2 - 0.02", 0.2, -2],
  ["a surface of genus 5", "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8", 0.5, -8],
  ["two spheres that nearly touch", "min(hypot(x - 1.01, y, z), hypot(x + 1.01, y, z)) - 1", 0.3, 4],
  ["a sphere and a speck", "((x - 2)^2 + y^2 + z^2 - 0.02^2) * ((x + 2)^2 + y^2 + z^2 - 1)", 0.2, 4],
  ["Dziuk's surface", "(x - z^2)^2 + y^2 + z^2 - 1", 0.2, 2],
  ["a surface with a sharp rim", "x^2/4 + y^2 + 4*z^2/(1 + sin(pi*x)/2)^2 - 1", 0.3, 2],
  ["a star with six spikes", STAR, 0.25, 2],
  ["a function with no limit at the origin", "r = hypot(x, y, z); r - 1 - x*y / (2*r^2)", 0.3, 2],
])("%s gets a closed, outward mesh with its Euler characteristic and good angles", (_, phi, size, characteristic) => {
  expectGoodMesh(phi, { size }, characteristic);
});

test("so does any sheared and shifted torus", () => {
  const share = fc.integer({ min: -50, max: 50 }).map((k) => k / 100);
  fc.assert(
    fc.property(share, share, share, (a, b, c) => {
      const phi = `w = z + (${a})*x + (${b})*y; (hypot(x + (${c})*w - 3*(${a}), y) - 1)^2 + w^2 - 0.25`;
      expectGoodMesh(phi, { size: 0.4 }, 0);
    }),
    { seed: 1, numRuns: 4 },
  );
});

test("the wall of a cavity faces into it", () => {
  const shell = expectGoodMesh("(x^2 + y^2 + z^2 - 1) * (x^2 + y^2 + z^2 - 4)", { size: 0.25 }, 4);
  expect(volume(shell) / ((4 / 3) * Math.PI * 7)).toBeCloseTo(1, 1);
});

test("a plain function needs bounds, which may touch the surface", () => {
  const ball = (x, y, z) => x * x + y * y + z * z - 1;
  expect(() => levelSetMesh(ball, { size: 0.5 })).toThrow(/give bounds/);
  expectGoodMesh(ball, { size: 0.5, bounds: [-1, 1] }, 2);
});

test("edges follow a size that varies, and refinement stays on the surface", () => {
  const mesh = expectGoodMesh(sphere(), { size: "0.15 + 0.1*z" }, 2);
  const { count, vertices } = mesh.edges;
  for (let edge = 0; edge < count; edge++) {
    const [a, b] = vertices.subarray(2 * edge, 2 * edge + 2);
    const ratio = mesh.distance(a, b) / (0.15 + 0.05 * (mesh.vertex(a)[2] + mesh.vertex(b)[2]));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.5);
  }
  expect(distanceFrom(sphere(), refine(mesh))).toBeLessThan(1e-14);
});

test.each([
  ["x^2 + y^2 + z^2 + 1", { size: 0.1 }, /nowhere zero/],
  [sphere(), { size: 0.1, bounds: [2, 3] }, /no surface in the bounds/],
  [sphere(), { size: 0.1, bounds: [-0.8, 2] }, /leaves the bounds/],
  ["x^2 + y^2 - 1", { size: 0.1 }, /reach to infinity/],
  [STAR, { size: 3 }, /size 3 is too coarse for the surface near/],
  ["max(abs(x), abs(y), abs(z)) - 1", { size: 0.2 }, /no edge, tip or crossing/],
  ["y^2 + z^2 - x^2*(1 - x^2)", { size: 0.2 }, /no edge, tip or crossing/],
  ["(x^2 + y^2 + z^2 - 1)^2", { size: 0.2 }, /changes sign/],
  [sphere(), { size: 1e-6 }, /vertices needs about/],
  [sphere(), { size: "z" }, /the size at .* must be a positive number/],
  [sphere(), undefined, /give the length of the edges/],
  [sphere(), { size: 0.1, bounds: [2, -2] }, /increasing range/],
  [mappedSurface("[x, y, x*y]"), { size: 0.1 }, /parametricMesh/],
])("refusal %#", (phi, options, message) => {
  expect(() => levelSetMesh(phi, options)).toThrow(message);
});

test("rays map the sphere onto a star-shaped surface, also when the mesh is refined", () => {
  const star = refine(parametricMesh(icosphereMesh(1), radialMap(STAR)));
  expect(distanceFrom(levelSet(STAR), star)).toBeLessThan(1e-12);
  const [x, y, z] = radialMap("(x - 5)^2 + y^2 + z^2 - 1e-6", { centre: [5, 0, 0] })(0, 3, 4);
  expect(Math.hypot(x - 5, y - 6e-4, z - 8e-4)).toBeLessThan(1e-15);
  expect(() => radialMap(torus())(0, 0, 1)).toThrow(/does not meet the surface/);
  expect(() => radialMap(torus())(1, 0, 0)).toThrow(/more than once/);
  expect(() => radialMap(sphere(), { centre: [1, 0, 0] })).toThrow(/choose one inside/);
});
