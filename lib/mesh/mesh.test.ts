import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { randomNumbers } from "../numeric/random";
import { bisect } from "./bisect";
import { delaunayMesh, delaunaySquareMesh } from "./delaunay";
import { cubeMesh, gridMesh, lShapeMesh, squareMesh } from "./grid";
import { Mesh } from "./mesh";
import { anySquareMesh, TRIANGLE_PATTERNS } from "./meshes.fixture";
import { polygonArea } from "./polygon";
import { polygonMesh } from "./polygon-mesh";
import { refine } from "./refine";
import { box, cellsIn } from "./region";
import { mapMesh, submesh } from "./transform";

const seeded = { seed: 1, numRuns: 25 };
const cellsOf = (mesh) => Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellVertices(cell));
const area = (mesh) => cellsOf(mesh).reduce((sum, cell) => sum + polygonArea(cell.map((v) => mesh.vertex(v))), 0);
const perimeter = (mesh) =>
  [...mesh.boundaryFacets].reduce((sum, f) => sum + mesh.distance(...mesh.facetVertices(f)), 0);
const euler = (mesh) => mesh.vertexCount - mesh.edges.count + mesh.cellCount;
const angles = (mesh) =>
  cellsOf(mesh).flatMap((cell) => {
    const sides = cell.map((v, l) => mesh.distance(v, cell[(l + 1) % 3]));
    return sides.map((a, l) => {
      const [b, c] = [sides[(l + 1) % 3], sides[(l + 2) % 3]];
      return (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
    });
  });
const smallestAngle = (mesh) => angles(mesh).reduce((a, b) => Math.min(a, b));

/** A hanging vertex would lengthen the boundary. */
function expectTiling(mesh, expectedArea, expectedPerimeter, holes = 0) {
  expect(area(mesh)).toBeCloseTo(expectedArea, 10);
  expect(perimeter(mesh)).toBeCloseTo(expectedPerimeter, 10);
  expect(euler(mesh)).toBe(1 - holes);
}

describe("grids", () => {
  test.each([...TRIANGLE_PATTERNS, "quadrilateral"])("the %s pattern tiles the square and the L", (pattern) => {
    expectTiling(squareMesh(5, pattern), 1, 4);
    expectTiling(lShapeMesh(3, pattern), 3, 8);
    expectTiling(refine(gridMesh([0, 1, 3], [-1, 0.5], pattern), 2), 4.5, 9);
  });

  test("each pattern has its own valences", () => {
    const valences = (pattern) => {
      const mesh = squareMesh(4, pattern);
      return [...new Set([...mesh.onBoundary].flatMap((on, v) => (on ? [] : mesh.cellsAt(v).length)))].sort();
    };
    expect(TRIANGLE_PATTERNS.map(valences)).toEqual([[6], [6], [6], [4, 8], [4, 8]]);
    expect(TRIANGLE_PATTERNS.map((pattern) => squareMesh(2, pattern).cellsAt(2).length)).toEqual([1, 2, 2, 2, 2]);
  });
});

describe("topology", () => {
  test("twins are mutual and have the same vertices, and edges are numbered once", () => {
    fc.assert(
      fc.property(fc.oneof(anySquareMesh, fc.constant(cubeMesh(2))), (mesh) => {
        mesh.twins.forEach((twin, facet) => {
          if (twin < 0) return;
          expect(mesh.twins[twin]).toBe(facet);
          expect(mesh.facetVertices(twin).sort()).toEqual(mesh.facetVertices(facet).sort());
        });
        const local = mesh.cell.edges;
        const pairs = cellsOf(mesh).flatMap((cell) =>
          local.map((edge) => `${edge.map((l) => cell[l]).sort((a, b) => a - b)}`),
        );
        expect(mesh.edges.count).toBe(new Set(pairs).size);
        expect(Array.from(mesh.edges.ofCell, (e) => `${mesh.edges.vertices.subarray(2 * e, 2 * e + 2)}`)).toEqual(
          pairs,
        );
      }),
      seeded,
    );
    expect(cubeMesh(2).boundaryFacets.length).toBe(6 * 8);
  });
});

describe("refinement", () => {
  test("midpoint refinement keeps the angles and halves h", () => {
    fc.assert(
      fc.property(anySquareMesh, (mesh) => {
        const fine = refine(mesh);
        expectTiling(fine, 1, 4);
        expect(fine.h).toBeCloseTo(mesh.h / 2, 12);
        expect(smallestAngle(fine)).toBeCloseTo(smallestAngle(mesh), 8);
      }),
      seeded,
    );
  });

  test("bisection stays conforming, splits what is marked, and makes four shapes a triangle at most", () => {
    fc.assert(
      fc.property(anySquareMesh, fc.nat(1000), (start, seed) => {
        let mesh = start;
        for (let round = 0; round < 5; round++) {
          const marked = Array.from({ length: 6 }, randomNumbers(seed + round)).map((r) =>
            Math.floor(r * mesh.cellCount),
          );
          const before = marked.map((cell) => `${mesh.cellVertices(cell).sort()}`);
          mesh = bisect(mesh, marked);
          expect(cellsOf(mesh).filter((cell) => before.includes(`${cell.sort()}`))).toEqual([]);
        }
        expectTiling(mesh, 1, 4);
      }),
      seeded,
    );
    let mesh = new Mesh({
      points: [
        [0, 0],
        [1, 0],
        [0.3, 0.7],
      ],
      cells: [[0, 1, 2]],
    });
    for (let round = 0; round < 8; round++) mesh = bisect(mesh, "x < 0.6");
    const all = angles(mesh).map((angle) => angle.toFixed(5));
    expect(new Set(cellsOf(mesh).map((_, c) => `${all.slice(3 * c, 3 * c + 3).sort()}`)).size).toBeLessThanOrEqual(4);
  });
});

describe("Delaunay meshes", () => {
  const circle = (x, y, r, n) =>
    Array.from({ length: n }, (_, i) => [
      x + r * Math.cos((2 * Math.PI * i) / n),
      y + r * Math.sin((2 * Math.PI * i) / n),
    ]);
  const length = (loop) =>
    loop.reduce((sum, [x, y], i) => sum + Math.hypot(x - loop.at(i - 1)[0], y - loop.at(i - 1)[1]), 0);
  const plate = [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ];

  test("a polygon with holes is tiled, with the angles and sizes asked for", () => {
    const holes = [circle(0.5, 0.5, 0.2, 24), circle(1.5, 0.4, 0.01, 5)];
    const mesh = polygonMesh(plate, { size: 0.1, holes, minAngle: 30 });
    expectTiling(mesh, 2 - polygonArea(holes[0]) - polygonArea(holes[1]), 6 + length(holes[0]) + length(holes[1]), 2);
    expect(smallestAngle(mesh)).toBeGreaterThanOrEqual(30 - 1e-9);
    expect(mesh.h).toBeLessThanOrEqual(0.15);
    expect(mesh.cellCount).toBeLessThan(1000);
  });

  test("any star-shaped polygon is tiled, and has good angles if its own are not sharp", () => {
    const radii = fc.array(fc.integer({ min: 1, max: 10 }), { minLength: 4, maxLength: 14 });
    fc.assert(
      fc.property(radii, fc.constantFrom(1, 1e-7, 1e5), (rs, scale) => {
        const star = circle(0, 0, 0.1, rs.length).map(([x, y], i) => [rs[i] * x, rs[i] * y]);
        const scaled = polygonMesh(
          star.map(([x, y]) => [scale * x, scale * y]),
          { size: 0.2 * scale },
        );
        const mesh = mapMesh(scaled, (x, y) => [x / scale, y / scale]);
        expectTiling(mesh, polygonArea(star), length(star));
        const corners = star.map((p, i) => {
          const [a, b] = [star.at(i - 1), star[(i + 1) % star.length]].map((q) => Math.atan2(q[1] - p[1], q[0] - p[0]));
          return (Math.acos(Math.cos(a - b)) * 180) / Math.PI;
        });
        expect(smallestAngle(mesh)).toBeGreaterThanOrEqual(
          Math.min(...corners) > 60.01 ? 28 - 1e-9 : Math.min(...corners) / 3,
        );
      }),
      { seed: 1, numRuns: 80 },
    );
  });

  test("the size may vary with position", () => {
    const mesh = polygonMesh(plate, { size: "0.01 + 0.1*hypot(x, y)" });
    expect(submesh(mesh, "hypot(x, y) < 0.1").h).toBeLessThan(0.03);
    expect(submesh(mesh, "x > 1.7").h).toBeGreaterThan(0.15);
  });

  test("a turned square lattice has no flat triangles on its hull", () => {
    const { points } = mapMesh(squareMesh(20), "[cos(0.4)*x - sin(0.4)*y, sin(0.4)*x + cos(0.4)*y]");
    const mesh = delaunayMesh(points);
    expect(mesh.cellCount).toBe(800);
    expectTiling(mesh, 1, 4);
  });

  test("the unstructured square has the vertices asked for, good angles and two triangles at each corner", () => {
    const mesh = delaunaySquareMesh(15, { freePoints: 262 });
    expect([mesh.vertexCount, refine(mesh).vertexCount, refine(mesh).cellCount]).toEqual([326, 1241, 2360]);
    expect([0, 1, 2, 3].map((corner) => mesh.cellsAt(corner).length)).toEqual([2, 2, 2, 2]);
    for (const n of [2, 3, 4, 8, 20]) expect(smallestAngle(delaunaySquareMesh(n))).toBeGreaterThan(25);
  });

  test.each([
    [
      () =>
        polygonMesh(
          [
            [0, 0],
            [1, 1],
            [1, 0],
            [0, 1],
          ],
          { size: 1 },
        ),
      /the outline crosses or touches itself/,
    ],
    [() => polygonMesh(plate, { size: 1, holes: [circle(5, 5, 1, 4)] }), /hole 0 lies outside/],
    [() => polygonMesh(plate, { size: 1, holes: [circle(0, 0.5, 0.2, 5)] }), /hole 0 crosses or touches the outline/],
    [
      () => polygonMesh(plate, { size: 1, holes: [0.3, 0.1].map((r) => circle(1, 0.5, r, 5)) }),
      /hole 1 lies inside hole 0/,
    ],
    [() => polygonMesh(plate, { size: "x" }), /the size at \(0, 0\) must be a positive number/],
    [() => polygonMesh(plate, { size: 1e-7 }), /needs about .* of memory/],
    [
      () =>
        delaunayMesh([
          [0, 0],
          [1, 1],
          [2, 2],
        ]),
      /on one line/,
    ],
    [() => delaunayMesh([...plate, [2, 0]]), /at \(2, 0\) coincides with another/],
  ])("bad input is refused with its cause (%#)", (build, message) => expect(build).toThrow(message));
});

test("a box is closed, up to round-off, and a cell is where its centroid is", () => {
  expect([box([0, 0.3])(0.1 + 0.2), box([0, 0.3])(0.3001), box([0, Infinity], [0, 1])(5, 1)]).toEqual([
    true,
    false,
    true,
  ]);
  expect(cellsIn(squareMesh(10), box([0.1, 0.9], [0.1, 0.9])).length).toBe(128);
});

const corner = [
  [0, 0],
  [1, 0],
  [0, 1],
];
test.each([
  [
    {
      points: [...corner, [2, 0]],
      cells: [
        [0, 1, 2],
        [0, 1, 3],
      ],
    },
    "cell 1 has zero area (vertices 0, 1, 3); remove it",
  ],
  [
    {
      points: corner,
      cells: [
        [0, 1, 2],
        [0, 1, 1],
      ],
    },
    "cell 1 has zero area",
  ],
  [{ points: corner, cells: [[1, 2, 3]] }, "cell 0 has the vertex 3, but vertices are numbered from 0 to 2"],
  [{ points: corner, cells: [[0, 1, 1.5]] }, "has the vertex 1.5"],
  [{ points: [...corner, [5, 5]], cells: [[0, 1, 2]] }, "vertex 3 belongs to no cell"],
  [
    {
      points: [
        [0, 0],
        [1, NaN],
        [0, 1],
      ],
      cells: [[0, 1, 2]],
    },
    "vertex 1 has the coordinate NaN",
  ],
  [{ points: corner, cells: [[0, 1]] }, "cell 0 has 2 numbers, but each must have 3"],
  [{ points: corner, cells: [] }, "at least one cell"],
  [{ points: [...corner, [1, 1]], cells: [[0, 1, 2, 3]], shape: "quadrilateral" }, "cell 0 is not convex"],
])("a broken mesh is refused with its cause (%#)", (data, message) => expect(() => new Mesh(data)).toThrow(message));

test("other mistakes are named", () => {
  const fan = new Mesh({
    points: [...corner, [0, -1], [1, 1]],
    cells: [
      [0, 1, 2],
      [0, 1, 3],
      [0, 1, 4],
    ],
  });
  expect(() => fan.twins).toThrow(/cells 0, 1, 2 share one facet \(vertices 0, 1\)/);
  expect(() => squareMesh(4, "chevrn")).toThrow(/did you mean "chevron"/);
  expect(() => squareMesh(1e6)).toThrow(/needs about .* of memory/);
  expect(() => refine(squareMesh(4), 30)).toThrow(/needs about .* of memory/);
  expect(() => gridMesh([0, 1, 1], [0, 1])).toThrow(/must increase/);
  expect(() => submesh(squareMesh(2), "x > 5")).toThrow(/holds no cell/);
});
