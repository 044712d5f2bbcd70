import { expect, test } from "vitest";
import { FreeNames } from "./names";

test("a name that is taken gets the first number that is free", () => {
  const names = new FreeNames(["u", "u_3"]);
  const given = ["u", "v", "u_4", "u", "u_2", "v"].map((name) => names.claim(name));
  expect(given).toEqual(["u_2", "v", "u_4", "u_5", "u_2_2", "v_2"]);
});

test("as many arrays as a file may hold can want one name", () => {
  const names = new FreeNames();
  expect(Array.from({ length: 100_000 }, () => names.claim("u")).at(-1)).toBe("u_100000");
});
