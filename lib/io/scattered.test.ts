import fc from "fast-check";
import { expect, test } from "vitest";
import { ppr } from "../recovery/ppr";
import { readMesh } from "./read";

const table = (rows: number[][], header = "x,y,u") => [header, ...rows.map((row) => row.join())].join("\n");
const grid = (n: number, m = n) =>
  Array.from({ length: n * m }, (_, k) => [(k % n) / (n - 1), Math.floor(k / n) / (m - 1)]);
const scatter = (n: number) => Array.from({ length: n }, (_, k) => [(k * 0.754877666) % 1, (k * k * 0.569840291) % 1]);

test("every point is a vertex and a quadratic is recovered, at any position, scale, stretch, angle and rounding", () => {
  const cases = fc.record({
    unit: fc.constantFrom(grid(9), grid(21, 6), grid(4, 30), scatter(150)),
    scale: fc.constantFrom(1e-9, 1, 1e4),
    shift: fc.constantFrom(0, 3, 500),
    stretch: fc.constantFrom(1, 7, 100, 1e4),
    angle: fc.constantFrom(0, 1e-3, 0.3, Math.PI / 4, Math.PI / 2, 2),
    tilt: fc.constantFrom(0, 0, 0.7, Math.PI / 2),
    rounded: fc.boolean(),
  });
  const property = fc.property(cases, ({ unit, scale, shift, stretch, angle, tilt, rounded }) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const axes = [
      [c, s * Math.cos(tilt), s * Math.sin(tilt)],
      [-s, c * Math.cos(tilt), c * Math.sin(tilt)],
    ];
    const origin = [shift * scale, -shift * scale, tilt * shift * scale];
    const digits = 4 + Math.ceil(Math.log10(stretch * (1 + shift)));
    const points = unit.map(([a, b]) =>
      origin
        .map((o, i) => o + scale * (a * axes[0][i] + (b / stretch) * axes[1][i]))
        .map((x) => (rounded && tilt === 0 ? Number(x.toPrecision(digits)) : x)),
    );
    const along = (vector: ArrayLike<number>) =>
      axes.map((axis) => axis.reduce((sum, x, i) => sum + x * (vector[i] ?? 0), 0));
    const local = points.map((point) => along(point.map((x, i) => (x - origin[i]) / scale)));
    const rows = local.map(([a, b], k) => [...points[k], a + a * a - 2 * a * b * stretch + (b * stretch) ** 2]);
    const file = readMesh(table(rows, "x,y,z,u"));
    expect(file.mesh.vertexCount).toBe(unit.length);
    if (unit.length !== 150) expect(file.mesh.cellCount).toBe({ 81: 128, 126: 200, 120: 174 }[unit.length]);
    const { values, components } = ppr(file.field());
    const errors = local.map(([a, b], k) => {
      const [da, db] = along(values.subarray(components * k, components * (k + 1)));
      const exact = [1 + 2 * a - 2 * b * stretch, stretch * (2 * b * stretch - 2 * a)];
      return Math.hypot(da * scale - exact[0], db * scale - exact[1]) / stretch;
    });
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  });
  fc.assert(property, { seed: 2005, numRuns: 150 });
});

test("the triangles fill the convex hull", () => {
  const { mesh } = readMesh(table([...grid(2), ...scatter(300).slice(1)], "x,y"));
  expect(mesh.boundaryFacets.length).toBe(4);
});

test("repeated points are merged, also if they differ by round-off, unless their values differ", () => {
  const rows = grid(3).map(([x, y]) => [x, y, x + y]);
  const file = readMesh(table([...rows, rows[1], [0.5 + 1e-16, 0.5, 1]]));
  expect(file.mesh.vertexCount).toBe(9);
  expect(file.notes[0]).toBe("merged 2 repeated points, such as the point on line 3 and the point on line 11");
  expect(() => readMesh(table([...rows, [0.5, 0, 7]]))).toThrow(/line 3 and .* line 11 .* "u" is 0.5 at one and 7/);
});

test("points that span no plane, or more than one, are refused", () => {
  expect(() => readMesh("x,y\n0,0\n1,1")).toThrow("a triangle takes three");
  expect(() => readMesh("x,y\n0,0\n0.1,0.3\n0.2,0.6\n0.7,2.1")).toThrow("lie on one line");
  const bowl = grid(4).map(([x, y]) => [x, y, x * x, 1]);
  expect(() => readMesh(table(bowl, "x,y,z,u"))).toThrow(/do not lie in a plane: the point on line \d+/);
});

test("points without faces are a table, unless they have layers", () => {
  const cloud = (points: number[][]) => points.map((point) => `v ${point.join(" ")}`).join("\n");
  expect(readMesh(cloud(grid(12).map(([x, y]) => [x, y, Math.sin(3 * x * y)]))).fields).toEqual(["z"]);
  const sphere = scatter(400).map(([a, b]) => {
    const r = Math.sqrt(1 - (2 * a - 1) ** 2);
    return [r * Math.cos(2 * Math.PI * b), r * Math.sin(2 * Math.PI * b), 2 * a - 1];
  });
  expect(() => readMesh(cloud(sphere))).toThrow("save it with its faces");
  expect(() => readMesh(sphere.map((point) => `${point.join(" ")} 1`).join("\n"))).toThrow("name the columns");
});
