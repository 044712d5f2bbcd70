import fc from "fast-check";
import { expect, it } from "vitest";
import { firstEqualRows } from "./repeats";

it("finds the first of equal rows, as a plain search does", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(20), fc.nat(20)), { maxLength: 300, size: "max" }), (rows) => {
    const expected = rows.map(([a, b]) => rows.findIndex(([c, d]) => a === c && b === d));
    expect([...(firstEqualRows(Int32Array.from(rows.flat()), 2) ?? rows.keys())]).toEqual(expected);
  });
  fc.assert(property, { seed: 2005 });
});
