import fc from "fast-check";
import { expect, test } from "vitest";
import { boxMesh, cubeMesh, squareMesh } from "../mesh/grid";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { boundarySection } from "../mesh/section";
import { cellMeasures } from "./assemble";
import { Field, interpolate } from "./field";
import { valueError } from "./norms";
import { restrict, section } from "./section";
import { discontinuous, lagrange } from "./space";

const area = (mesh) => cellMeasures(mesh).reduce((a, b) => a + b);
const euler = (mesh) => mesh.vertexCount - mesh.edges.count + mesh.cellCount;
const anyCube = fc
  .tuple(fc.constantFrom(0, 0.04), fc.nat(1000))
  .map(([distance, seed]) => scrambled(shaken(cubeMesh(3), distance, seed), seed));
/** Through cells, along faces, on the boundary, and beside those by every small distance. */
const anyLevel = fc
  .tuple(fc.constantFrom(0, 0.2, 1 / 3, 0.5, 1), fc.constantFrom(0, 1e-16, 1e-12, 3e-9, 4e-9, 1e-6))
  .map(([level, offset]) => (level === 1 ? level - offset : level + offset));

test("a section of the cube covers the square once, without cracks, and carries the same function", () => {
  const check = (mesh, level) => {
    const u = section(interpolate(lagrange(mesh, 2), "x^2 + 3*x*z - z + 2*y*x"), { y: level });
    expect(area(u.mesh)).toBeCloseTo(1, 7);
    expect(euler(u.mesh)).toBe(1);
    expect(valueError(u, `x^2 + 3*x*y - y + 2*${level}*x`)).toBeLessThan(1e-7);
  };
  fc.assert(fc.property(anyCube, anyLevel, check), { seed: 1, numRuns: 60 });
});

test.each([
  ["a hexagon", [0.5, 0.5, 0.5], [1, 1, 1], (3 * Math.sqrt(3)) / 4],
  ["a triangle through vertices", [1, 0, 0], [2, 2, 2], Math.sqrt(3) / 2],
  ["a rectangle along faces", [0, 0, 0], [1, -1, 0], Math.SQRT2],
])("an oblique section is a surface: %s", (_, point, normal, expected) => {
  const check = (mesh) => {
    const u = section(interpolate(lagrange(mesh, 2), "[x*y, z^2, 1]"), { point, normal });
    expect(area(u.mesh)).toBeCloseTo(expected, 13);
    expect(euler(u.mesh)).toBe(1);
    expect(valueError(u, "[x*y, z^2, 1]")).toBeLessThan(1e-14);
  };
  fc.assert(fc.property(anyCube, check), { seed: 2, numRuns: 6 });
});

test("a face in the plane belongs to the cell below it, and jumps stay sharp", () => {
  const mesh = boxMesh([0, 1, 3], [-2, 0, 1], [0, 0.5, 2]);
  const cut = section(mesh, { y: 0 });
  expect([cut.cellCount, cut.vertexCount, cut.axes]).toEqual([8, 9, ["x", "z"]]);
  expect(cut.cellsFrom("y < 0").length).toBe(8);
  const numbers = new Field(discontinuous(mesh, 0), [...Array(mesh.cellCount).keys()]);
  expect([...section(numbers, { y: 0 }).values]).toEqual([...cut.parents]);
});

test("the boundary of a cube keeps its area when a corner is cut away", () => {
  const mesh = scrambled(cubeMesh(4), 1);
  for (const cutAway of [undefined, "x > 0.5 and y < 0.5 and z > 0.25"]) {
    const surface = boundarySection(mesh, cutAway);
    expect(area(surface)).toBeCloseTo(6, 13);
    expect(euler(surface)).toBe(2);
    expect(valueError(restrict(interpolate(lagrange(mesh, 2), "x*y + z"), surface), "x*y + z")).toBeLessThan(1e-14);
  }
});

test("what has no section is refused", () => {
  const mesh = cubeMesh(2);
  expect(() => section(mesh, { x: 2 })).toThrow(/{"x":2} misses the mesh/);
  expect(() => section(mesh, { point: [0, 0, 0], normal: [1, 1, 0] })).toThrow(/misses the mesh/);
  for (const plane of [undefined, "y = 0", { x: 0, y: 0 }, { y: NaN }, { point: [0, 0, 0], normal: [0, 0, 0] }]) {
    expect(() => section(mesh, plane)).toThrow(/a plane is one coordinate/);
  }
  expect(() => section(squareMesh(2), { x: 0.5 })).toThrow(/needs a mesh of tetrahedra, not of triangles/);
  expect(() => boundarySection(mesh, "x > -1")).toThrow(/nothing is left/);
});
