import { expect, test } from "vitest";
import { randomNumbers } from "./random";

test("Lehmer's generator reaches Park and Miller's check value at step 10 000", () => {
  const numbers = Array.from({ length: 10_000 - 10 }, randomNumbers(1, { generator: "lehmer" }));
  expect(numbers.at(-1)).toBe(1043618065 / 2147483647);
});

test("a seed that would leave Lehmer's generator at zero is refused", () => {
  expect(() => randomNumbers(0, { generator: "lehmer" })).toThrow(/from 1 to 2147483646, not 0/);
});
