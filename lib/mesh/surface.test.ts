import fc from "fast-check";
import { expect, test } from "vitest";
import { bisect } from "./bisect";
import { squareMesh } from "./grid";
import { mappedSurface } from "./mapped-surface";
import { refine } from "./refine";
import { renumber } from "./renumber";
import { levelSet, sphere, torus } from "./surface";
import { fibonacciSphereMesh, icosphereMesh, torusMesh } from "./surface-meshes";
import { distanceFrom, euler, isOriented, volume } from "./surfaces.fixture";
import { mapMesh, onSurface, parametricMesh, submesh } from "./transform";

const indices = (count) => [...Array(count).keys()];
const DZIUK = levelSet("(x - z^2)^2 + y^2 + z^2 - 1");

test("sphere meshes are closed, convex and oriented outwards", () => {
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 300 }), (count) => {
      const mesh = fibonacciSphereMesh(count);
      expect([mesh.vertexCount, euler(mesh), isOriented(mesh), volume(mesh) > 0]).toEqual([count, 2, true, true]);
    }),
    { seed: 1, numRuns: 30 },
  );
  expect(indices(4).map((times) => icosphereMesh(times).vertexCount)).toEqual([12, 42, 162, 642]);
  expect(volume(icosphereMesh())).toBeCloseTo((2 / 3) * Math.sqrt(10 + 2 * Math.sqrt(5)), 13);
});

test.each(["regular", "chevron", "criss-cross"])(
  "the %s torus is closed, and its volume converges with order 2",
  (pattern) => {
    const mesh = torusMesh(20, 10, pattern, { major: 3, minor: 0.5 });
    expect([euler(mesh), isOriented(mesh)]).toEqual([0, true]);
    const [coarse, fine] = [1, 2].map((times) => 2 * Math.PI ** 2 * 3 * 0.25 - volume(refine(mesh, times)));
    expect(coarse / fine).toBeCloseTo(4, 0);
  },
);

test("refined, bisected, cut and renumbered meshes stay on their surface", () => {
  const meshes = [
    [sphere(), fibonacciSphereMesh(30)],
    [torus(), torusMesh(8, 4)],
    [DZIUK, parametricMesh(icosphereMesh(1), "[x + z^2, y, z]")],
    [DZIUK, onSurface(mapMesh(icosphereMesh(2), "[x + z^2, 1.02*y, z]"), DZIUK)],
    [levelSet("z - 2*x*y"), parametricMesh(parametricMesh(squareMesh(2), "[x, y, x*y]"), "[x, y, 2*z]")],
  ];
  for (const [surface, mesh] of meshes) {
    const changed = refine(submesh(renumber(bisect(bisect(mesh, []), "x > 0")).mesh, "y > 0"));
    expect(distanceFrom(surface, changed)).toBeLessThan(1e-14);
    expect(distanceFrom(surface, refine(mapMesh(mesh, "[x, y, z]")))).toBeGreaterThan(1e-3);
  }
});

test("a torus projects alike in closed form, as a level set and as a map", () => {
  const map = mappedSurface("r = 4 + cos(y); [r*cos(x), r*sin(x), sin(y)]", { x: [0, 2 * Math.PI] });
  const others = [
    levelSet("(hypot(x, y) - 4)^2 + z^2 - 1"),
    levelSet((x, y, z) => Math.hypot(Math.hypot(x, y) - 4, z) - 1),
    map,
  ];
  const { points } = refine(mapMesh(torusMesh(12, 6), "[x, y, z]"));
  for (const surface of others) {
    expect([...surface.project(points)]).toEqual([...torus().project(points)].map((c) => expect.closeTo(c, 9)));
    expect(surface.normal.map((n) => n(0, 4.5, 0.5))).toEqual(
      [0, Math.SQRT1_2, Math.SQRT1_2].map((c) => expect.closeTo(c, 9)),
    );
  }
});

test("a point that cannot be projected is named", () => {
  expect(() => DZIUK.project([0, 0, 0])).toThrow(/projection of \(0, 0, 0\) onto the surface does not converge/);
  expect(() => levelSet("x^2 + y^2 + z^2 + 1").project([1, 2, 3])).toThrow(/does not converge/);
  expect(() => sphere().project([0, 0, 0])).toThrow(/projection onto the surface is NaN at \(0, 0\)/);
  expect(() => onSurface(squareMesh(2), sphere())).toThrow(/lift it with mapMesh/);
  expect(() => torus(1, 2)).toThrow(/major radius must exceed/);
});
