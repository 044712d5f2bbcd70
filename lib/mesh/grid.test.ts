import { expect, test } from "vitest";
import { intervalMesh } from "./grid";

test("intervals run from left to right between their nodes", () => {
  const mesh = intervalMesh(3, { x: [-1, 2] });
  expect([...mesh.points]).toEqual([-1, 0, 1, 2]);
  expect([...mesh.cells]).toEqual([0, 1, 1, 2, 2, 3]);
  expect(intervalMesh([0, 0.25, 1]).h).toBe(0.75);
});

test("nodes that do not increase, and a broken number of cells, are refused", () => {
  expect(() => intervalMesh([0, 1, 0.5])).toThrow(/0.5 follows 1/);
  expect(() => intervalMesh(2.5)).toThrow(/whole number/);
});
