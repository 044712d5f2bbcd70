import { expect, test } from "vitest";
import { cubeMesh, interpolate, lagrange, lineCut, squareMesh } from "..";

const space = lagrange(squareMesh(2), 2);
const near = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 12)));

test("a cut reads values, components and derivatives, with gaps outside the mesh", () => {
  const line = { x: 0.25, y: [0.2, 1, 2] };
  const [u, v] = [interpolate(space, "x * y"), interpolate(space, "[3*y, 4*y]")];
  expect(lineCut(u, line)).toEqual({ x: line.y, y: near([0.05, 0.25, null]) });
  expect(lineCut(u, line, { derivative: "x" }).y).toEqual(near([0.2, 1, null]));
  expect(lineCut(v, line).y).toEqual(near([1, 5, null]));
  expect(lineCut(v, line, { component: 1, derivative: "y" }).y).toEqual(near([4, 4, null]));
  expect(lineCut(interpolate(lagrange(cubeMesh(1), 1), "x + z"), { x: 1, y: 0, z: [0.5] }).y).toEqual(near([1.5]));
});

test("what is no line through the mesh is refused", () => {
  const u = interpolate(space, "x");
  expect(() => lineCut(u, { x: [0, 1] })).toThrow(/needs x, y/);
  expect(() => lineCut(u, { x: [0, 1], y: [0, 1] })).toThrow(/needs x, y/);
  expect(() => lineCut(u, { x: [0, 1], y: 0, z: 0 })).toThrow(/coordinate/);
  expect(() => lineCut(u, { x: [0, 1], y: 0 }, { derivative: "z" })).toThrow(/derivative/);
  expect(() => lineCut(u, { x: [0, 1], y: 3 })).toThrow(/no point of the line/);
});
