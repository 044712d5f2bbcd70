import fc from "fast-check";
import { expect, test } from "vitest";
import { randomNumbers } from "../numeric/random";
import { sphereCloud } from "./clouds.fixture";
import { PointCloud } from "./point-cloud";
import { refine } from "./refine";
import { icosphereMesh } from "./surface-meshes";
import { onSurface } from "./transform";

function bruteForce(rows, target, count) {
  const square = (index) => rows[index].reduce((sum, c, i) => sum + (target[i] - c) ** 2, 0);
  return [...rows.keys()].sort((a, b) => square(a) - square(b) || a - b).slice(0, count);
}

test("the nearest points are those of a full search, with ties, repeats and flat clouds", () => {
  const layouts = [(c) => c, (c) => Math.round(4 * c) / 4, (c, i) => (i === 0 ? c : 1), () => 0.5];
  const sizes = fc.integer({ min: 1, max: 700 });
  fc.assert(
    fc.property(sizes, fc.constantFrom(...layouts), fc.integer({ min: 1, max: 40 }), (size, layout, wanted) => {
      const random = randomNumbers(size);
      const rows = Array.from({ length: size }, () => [random(), random(), random()].map(layout));
      const cloud = new PointCloud(rows);
      for (const target of [rows[0], [random(), random(), random()], [5, -3, 0.5]]) {
        for (const count of [Math.min(wanted, size), 1]) {
          expect(cloud.nearest(target, count)).toEqual(bruteForce(rows, target, count));
        }
      }
    }),
    { seed: 8, numRuns: 60 },
  );
});

test("a cloud in a plane projects onto that plane, even if its points come in dense lines", () => {
  const onPlane = (s, t) => [s + 2 * t, 2 * s + t, 2 * s - 2 * t];
  const cloud = new PointCloud(
    Array.from({ length: 2000 }, (_, k) => onPlane((k % 400) / 400, Math.floor(k / 400) / 5)),
  );
  const foot = onPlane(0.5, 0.41);
  const projected = cloud.project(foot.map((c, i) => c + 0.01 * [-2, 2, -1][i]));
  for (const i of [0, 1, 2]) expect(projected[i]).toBeCloseTo(foot[i], 13);
});

test("refinement on a cloud follows the surface to second order in the cloud's spacing", () => {
  const distances = [40, 160].map((n) => {
    const mesh = refine(onSurface(icosphereMesh(1), sphereCloud(n)), 2);
    return Math.max(...Array.from({ length: mesh.vertexCount }, (_, v) => Math.abs(Math.hypot(...mesh.vertex(v)) - 1)));
  });
  expect(distances[0]).toBeLessThan(0.01);
  expect(distances[0] / distances[1]).toBeGreaterThan(12);
});

test("bad clouds and bad questions are refused", () => {
  expect(() => new PointCloud([])).toThrow("a cloud needs points");
  expect(() => new PointCloud([[0, 1]])).toThrow("point 0 has 2 numbers");
  expect(() => new PointCloud([0, 0, 0, 1, NaN, 0])).toThrow("point 1 of the cloud has the coordinate NaN");
  const line = new PointCloud(Array.from({ length: 50 }, (_, k) => [k, k, 0]));
  expect(() => line.nearest([0, 0, 0], 51)).toThrow("from 1 to 50");
  expect(() => line.nearest([0, 0])).toThrow("3 finite coordinates");
  expect(() => line.project([1, 2, 3])).toThrow("nearest to (1, 2, 3) lie along a line");
  expect(() => line.project([1, 2, NaN])).toThrow("point 0 to project");
});
