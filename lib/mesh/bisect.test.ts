import fc from "fast-check";
import { expect, test } from "vitest";
import { bisect, bisectLongestEdges, redGreenBlue } from "./bisect";
import { delaunayPolygonMesh } from "./delaunay";
import { Mesh } from "./mesh";
import { anySquareMesh } from "./meshes.fixture";
import { refine } from "./refine";
import { signedArea } from "./triangulation";

const areas = (mesh: Mesh) =>
  Array.from({ length: mesh.cellCount }, (_, cell) => {
    const [a, b, c] = mesh.cellVertices(cell);
    return Math.abs(signedArea(mesh.points, a, b, c)) / 2;
  });
const sum = (terms: number[]) => terms.reduce((a, b) => a + b);
const perimeter = (mesh: Mesh) =>
  sum(Array.from(mesh.boundaryFacets, (facet) => mesh.distance(...(mesh.facetVertices(facet) as [number, number]))));
const roundness = (mesh: Mesh) => Math.min(...areas(mesh).map((area, cell) => area / mesh.cellDiameter(cell) ** 2));
const triangles = (mesh: Mesh) =>
  Array.from(
    { length: mesh.cellCount },
    (_, cell) =>
      `${mesh
        .cellVertices(cell)
        .map((v) => `${mesh.vertex(v)}`)
        .sort()}`,
  ).sort();

test.each([
  bisectLongestEdges,
  redGreenBlue,
  (mesh, marked) => redGreenBlue(mesh, marked, { cut: "one" }),
  (mesh, marked) => bisect(mesh, marked, { start: "lowest-vertex" }),
  (mesh, marked) => bisect(mesh, marked, { start: "first-vertex", cut: "all" }),
])("refinement towards a point leaves no hanging vertex and no sliver (%#)", (rule) => {
  fc.assert(
    fc.property(anySquareMesh, fc.nat(8), (first, vertex) => {
      let mesh = first;
      for (let step = 0; step < 8; step++) mesh = rule(mesh, mesh.cellsAt(vertex));
      expect([sum(areas(mesh)), perimeter(mesh)]).toEqual([expect.closeTo(1, 12), expect.closeTo(4, 12)]);
      expect(Math.min(...areas(mesh))).toBeLessThan(Math.max(...areas(first)) / 255);
      expect(roundness(mesh)).toBeGreaterThan(roundness(first) / 4);
    }),
    { seed: 3, numRuns: 10 },
  );
});

test("with every edge cut, red-green-blue is regular refinement, and bisection gives four other children", () => {
  const mesh = delaunayPolygonMesh(
    [
      [0, 0],
      [2, 0],
      [0.5, 1],
    ],
    4,
  );
  expect(triangles(redGreenBlue(mesh))).toEqual(triangles(refine(mesh)));
  const bisected = bisect(mesh, undefined, { cut: "all", start: "lowest-vertex" });
  expect(bisected.cellCount).toBe(4 * mesh.cellCount);
  expect(triangles(bisected)).not.toEqual(triangles(refine(mesh)));
});

test("the first labelling chooses the first cut", () => {
  const mesh = new Mesh({ points: [2, 0, 0, 0, 0, 4], cells: [2, 0, 1] });
  const cuts = (["longest-edge", "lowest-vertex", "first-vertex"] as const).map((start) =>
    bisect(mesh, [0], { start }).vertex(3),
  );
  expect(cuts).toEqual([
    [1, 2],
    [0, 2],
    [1, 0],
  ]);
  expect(() => bisect(mesh, [0], { start: "lowest" as never })).toThrow(/unknown first labelling/);
});

test("a convex polygon is meshed in either direction, with its boundary vertices first", () => {
  const corners = [
    [-1, -1],
    [1, -1],
    [0, 1],
  ];
  for (const outline of [corners, [...corners].reverse()]) {
    const mesh = delaunayPolygonMesh(outline, [10, 12, 12], { freePoints: 59 });
    expect([mesh.cellCount, mesh.onBoundary.indexOf(0), mesh.onBoundary.lastIndexOf(1)]).toEqual([150, 34, 33]);
    expect(sum(areas(mesh))).toBeCloseTo(2, 12);
    expect(roundness(mesh)).toBeGreaterThan(
      2 * roundness(delaunayPolygonMesh(outline, [10, 12, 12], { freePoints: 59, smoothing: 0 })),
    );
  }
  expect(() => delaunayPolygonMesh([...corners, [0, 0]], 3)).toThrow(/not convex at its corner \(0, 0\)/);
  expect(() => delaunayPolygonMesh(corners, [3, 3])).toThrow(/has 3 sides/);
});
