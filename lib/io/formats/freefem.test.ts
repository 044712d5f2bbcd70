import { expect, it } from "vitest";
import { expectSameFile, expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";
import { bytesOf } from "../text";
import { freefem } from "./freefem";

const SQUARE = "4 2 4\n0 0 4\n0.5 0 2\n0 1 4\n0.5 1 3\n1 2 4 0\n1 4 3 5\n1 2 1\n2 4 2\n4 3 2\n3 1 4\n";

it("makes groups of the labels of triangles and edges", () => {
  const { format, mesh, notes } = readMesh(SQUARE);
  expect([format, notes, [...mesh.regions.keys()]]).toEqual(["freefem", [], ["0", "5"]]);
  expect(Array.from(mesh.boundaries, ([name, facets]) => `${name}:${facets.length}`)).toEqual(["1:1", "2:2", "4:1"]);
  expectSameFile(readMesh(SQUARE.replaceAll("\n", "\t\r\n\r\n").trim()), readMesh(SQUARE));
});

it("reads tetrahedra", () => {
  const { mesh } = readMesh("4 1 1\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 0\n1 2 3 4 0\n1 2 3 6\n");
  expect([mesh.dim, [...mesh.boundaries.keys()]]).toEqual([3, ["6"]]);
});

it.each([
  "3 1 2\n0 0 1\n1 0 2\n0 1 3\n1 1 4\n2 2 5\n",
  "9 9 9\n0 0 1\n1 0 2\n",
  "4 2 4\n0 0 0.5\n1 0 0.5\n",
  "x y z\n",
])("leaves the table %j alone", (table) => expect(freefem.recognizes(bytesOf(table, ""))).toBe(false));

it("refuses a file that is cut short or goes on", () => {
  for (let length = SQUARE.indexOf("0 1 4"); length < SQUARE.length - 1; length++) {
    expect(() => readMesh(SQUARE.slice(0, length))).toThrow(/cut short/);
  }
  expect(() => readMesh(`${SQUARE}1 4 9`)).toThrow(/line 12: expected the end/);
});

it("survives damage", () => expectToSurviveDamage(SQUARE));
