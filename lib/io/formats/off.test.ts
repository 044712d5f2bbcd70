import { expect, test } from "vitest";
import { expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";

const square = (start: string, vertex = "", face = "") =>
  `${start}\n${["0 0", "1 0", "0 1", "1 1"].map((xy) => `${xy} 0${vertex}\n`).join("")}3 0 1 2${face}\n3 1 3 2${face}`;

test.each([
  [square("OFF\n4 2 0"), []],
  [square("# made here\noff 4 2", " # a corner"), []],
  [square("OFF4 2 5"), []],
  [square("nOFF 3\n4 2 0"), []],
  [square("COFF\n\n4 2 0", " 1 2 3 255"), ["colour", "alpha"]],
  [square("NOFF\n4 2 0", " 0 0 1", " 0.5 0.5 1"), ["normal", "colour"]],
  [square("STCNOFF\n4 2 0", " 0 0 1 9 9 9 0.5 0.5"), ["normal", "colour", "texture"]],
])("variant %# gives mesh and fields", (text, names) => {
  const file = readMesh(text);
  expect([[...file.mesh.points], file.mesh.cellCount]).toEqual([[0, 0, 1, 0, 0, 1, 1, 1], 2]);
  expect([...file.fields, ...file.cellFields]).toEqual(names);
  expectToSurviveDamage(text, 100);
});

test("points without faces are triangulated", () => {
  expect(readMesh("OFF 3 0 0\n0 0 0\n1 0 0\n0 1 0").mesh.cellCount).toBe(1);
});

test.each([
  [square("OFF 4 3 0"), /cut short/],
  [square("OFF 4 2 0").slice(0, -2), /line 7: a face has 2 of its 3 corners/],
  [square("OFF 4 1 0"), /follows all that the header declares/],
  [square("OFF 5 2 0"), /vertex 4 has 4 numbers, not 3/],
  [square("OFF 4 2 0", "", " 1 1 1 1 1"), /a colour has at most 4/],
  [square("OFF BINARY"), /binary OFF/],
  [square("4OFF 4 2 0"), /4 coordinates/],
])("fault %# is refused", (text, message) => {
  expect(() => readMesh(text)).toThrow(message);
});
