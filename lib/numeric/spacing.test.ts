import { expect, test } from "vitest";
import { gridPoints, linspace } from "./spacing";

test("linspace has equal steps and both ends exactly", () => {
  expect(linspace(1, -1, 5)).toEqual([1, 0.5, 0, -0.5, -1]);
  expect(linspace(0.2, 0.9, 4).at(-1)).toBe(0.9);
  expect(() => linspace(0, 1, 0.1)).toThrow(/number of points/);
  expect(() => linspace(0, Infinity, 3)).toThrow(/finite/);
});

test("in a grid x runs fastest", () => {
  expect(gridPoints([0, 1], [2, 3]).join(" ")).toBe("0,2 1,2 0,3 1,3");
  expect(gridPoints([0, 1]).join(" ")).toBe("0,0 1,0 0,1 1,1");
  expect(() => gridPoints(3, 3)).toThrow(/arrays of coordinates/);
});
