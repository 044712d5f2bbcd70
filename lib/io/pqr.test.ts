import fc from "fast-check";
import { expect, test } from "vitest";
import { readPqr } from "./pqr";

const TEXT = [
  "REMARK   two atoms",
  "ATOM      1  N   GLY A   1      -1.250   2.500  10.000 -0.4000 1.6250",
  "HETATM    2  CS  CS      2       0.000 -30.125   0.001  1.0000 1.8100",
  "END",
].join("\n");
const numbers = (contents) => Object.values(readPqr(contents)).flatMap((column) => Array.from(column));
const EXPECTED = [-1.25, 2.5, 10, 0, -30.125, 0.001, -0.4, 1, 1.625, 1.81];
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(
  Object.entries({
    plain: TEXT,
    "CRLF and blank lines": `\r\n${TEXT.replaceAll("\n", "\r\n\r\n")}\r\n`,
    "CR alone": TEXT.replaceAll("\n", "\r"),
    "no END or final newline": TEXT.slice(0, -4),
    tabs: TEXT.replaceAll(/ +/g, "\t"),
    "a byte-order mark before an atom": `\uFEFF${TEXT.slice(19)}`,
    "a byte-order mark where two files were joined": TEXT.replace("HETATM", "\uFEFFHETATM"),
    "element symbols": TEXT.replace("1.6250", "1.6250  N").replace("1.8100", "1.8100 Cs1+"),
    "UTF-8 bytes": Buffer.from(`\uFEFF${TEXT}`),
    "an ArrayBuffer": new TextEncoder().encode(TEXT).buffer,
    "Latin-1 in a remark": Buffer.from(TEXT.replace("atoms", "Å"), "latin1"),
    "UTF-16 LE": utf16(`\uFEFF${TEXT}`),
    "UTF-16 BE": utf16(`\uFEFF${TEXT}`).swap16(),
    "UTF-16 without a mark": utf16(TEXT),
  }),
)("the same atoms are read from %s", (_, contents) => {
  expect(numbers(contents)).toEqual(EXPECTED);
});

test("any values in fixed columns are read, however they run together", () => {
  const thousandths = fc.oneof(fc.integer({ min: -999_999, max: 9_999_999 }), fc.integer({ min: -9999, max: 9999 }));
  const head = fc.constantFrom(
    "ATOM      1  N   GLY     1    ",
    "HETATM10000 HD11ALEU A1000B   ",
    "ATOM  99999  OH2 TIP3W9999    ",
    "ATOM      7  CA  ALA 2  -3    ",
  );
  const charge = fc.integer({ min: -30_000, max: 30_000 });
  const property = fc.property(head, fc.tuple(thousandths, thousandths, thousandths), charge, (start, point, q) => {
    const values = [...point.map((c) => c / 1000), q / 10_000, 1.5];
    const line = start + values.map((value, k) => value.toFixed(k < 3 ? 3 : 4).padStart(k < 4 ? 8 : 7)).join("");
    expect(numbers(line)).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("fields that are set apart by spaces may have any width", () => {
  expect(numbers("ATOM 123456 O HOH 70000 -12345.6789 1e2 3 -.5 0")).toEqual([-12345.6789, 100, 3, -0.5, 0]);
  expect(numbers("ATOM 1 O HOH A1000 -1.5-2.5-3.5 -0.5 1")).toEqual([-1.5, -2.5, -3.5, -0.5, 1]);
});

test.each([
  ["a missing radius", TEXT.replace(" 1.8100", ""), /line 3: .*HETATM.* does not end in/],
  ["a missing radius after a chain that is a digit", TEXT.replace(" A ", " 1 ").replace(" 1.6250", ""), /line 2/],
  ["a missing field between spaces", "ATOM 1 N GLY A 1 1.0 2.0 3.0 0.5", /line 1/],
  ["a number too many", TEXT.replace("1.6250", "1.6250 0.5"), /line 2/],
  ["an overflowed column", TEXT.replace("  10.000", "********"), /line 2/],
  ["an infinite number", TEXT.replace("1.6250", "1e999"), /line 2/],
  ["decimal commas", TEXT.replaceAll(".", ","), /line 2: .*decimal points/],
  ["a negative radius", TEXT.replace(" 1.8100", " -1.8100"), /line 3: .*radius -1.81/],
  ["two models", `MODEL 1\n${TEXT}\nMODEL 2\n${TEXT}`, /line 6: .*second model/],
  ["a PDB file", TEXT.replaceAll(/ [ -]\d\.\d{4} \d\.\d{4}/g, "  1.00 20.50           C"), /looks like a PDB file/],
  ["a path", "data/protein.pqr", /not its path/],
  ["nothing", "", /no line that starts with ATOM/],
  ["compressed bytes", Uint8Array.of(0x1f, 0x8b, 8, 0, 0), /not plain text/],
  ["UTF-16 that was decoded as UTF-8", utf16(`\uFEFF${TEXT}`).toString(), /pass its bytes/],
  ["a number", 5, /its text or its bytes/],
])("%s is refused", (_, contents, message) => {
  expect(() => readPqr(contents)).toThrow(message);
});

test("a file beyond the limit is refused", () => {
  expect(() => readPqr(TEXT, { maxBytes: 100 })).toThrow(/limit is 100; raise maxBytes/);
  expect(() => readPqr(TEXT, { maxbytes: 100 })).toThrow(/did you mean "maxBytes"/);
});
