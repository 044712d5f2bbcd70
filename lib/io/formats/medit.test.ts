import { describe, expect, it } from "vitest";
import { expectSameFile, expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";

const SQUARE = `MeshVersionFormatted 2\nDimension\n2\n# the corners\nVertices\n4\n0 0 1\n1 0 1\n1 1 0\n0 1 0
Edges\n1\n1 2 7\nTriangles\n2\n1 2 3 0\n1 3 4 -2\nHexahedra 0\nEnd\n`;

/** The same square in binary, with a block of corners. */
function binary(version: number, littleEndian: boolean): Uint8Array {
  const [real, int, place] = [
    version === 1 ? "Float32" : "Float64",
    version === 4 ? "BigInt64" : "Int32",
    version >= 3 ? "BigInt64" : "Int32",
  ];
  const view = new DataView(new ArrayBuffer(600));
  let at = 0;
  const put = (type: string, ...values: number[]) => {
    for (const value of values) {
      view[`set${type}`](at, type === "BigInt64" ? BigInt(value) : value, littleEndian);
      at += Number(type.slice(-2)) / 8;
    }
  };
  const block = (code: number, write: () => void) => {
    put("Int32", code);
    const head = at;
    put(place, 0);
    write();
    const end = at;
    at = head;
    put(place, end);
    at = end;
  };
  put("Int32", 1, version);
  block(3, () => put("Int32", 2));
  block(4, () => {
    put(int, 4);
    for (const corner of ["00", "10", "11", "01"]) {
      put(real, ...[...corner].map(Number));
      put(int, 0);
    }
  });
  block(13, () => put(int, 1, 1));
  block(5, () => put(int, 1, 1, 2, 7));
  block(6, () => put(int, 2, 1, 2, 3, 0, 1, 3, 4, -2));
  put("Int32", 54);
  return new Uint8Array(view.buffer, 0, at);
}

it("makes groups of the references", () => {
  const { format, mesh, notes } = readMesh(SQUARE);
  expect([format, mesh.spaceDim, notes]).toEqual(["medit", 2, []]);
  expect([[...mesh.regions.keys()].sort(), [...mesh.boundaries.keys()]]).toEqual([["-2", "0"], ["7"]]);
  expect(readMesh(SQUARE.replace("-2", "0")).mesh.regions.size).toBe(0);
});

it("passes over other keywords with a note, in any case and with any line ends", () => {
  const more = 'Geometry\n"my mesh End"\nNormals 1\n0 nan\nEdges';
  const file = readMesh(SQUARE.toUpperCase().replace("EDGES", more).replaceAll("\n", "\r\n"));
  expectSameFile(file, readMesh(SQUARE));
  expect(file.notes).toEqual(['passed over "Geometry", "Normals"']);
});

it("reads the solutions that are appended", () => {
  const solutions = `SolAtVertices 4\n3 1 2 3\n${"1 2 3 4 5 6\n".repeat(4)}SolAtTriangles 2 1 1 8 9\nEnd`;
  const file = readMesh(`${SQUARE}MeshVersionFormatted 2\nDimension 2\n${solutions}`);
  const first = (name) => [...file.field(name).values.subarray(0, file.field(name).components)];
  expect(file.fields.map(first)).toEqual([[1], [2, 3], [4, 5, 5, 6]]);
  expect([...file.field("solution").values]).toEqual([8, 9]);
});

describe.each([1, 2, 3, 4])("binary version %d", (version) => {
  it.each([true, false])("gives the same mesh, little-endian or not (%s)", (littleEndian) => {
    const file = readMesh(binary(version, littleEndian));
    expectSameFile(file, readMesh(SQUARE));
    expect(file.notes).toEqual(['passed over "Corners"']);
  });
});

it.each([
  ["End\n", "", /End is missing/],
  ["Hexahedra 0", "Hexahedra 1", /hexahedra/],
  ["Hexahedra 0", "TrianglesP3 1", /triangles of order 3/],
  ["Triangles\n2", "Triangles\n1", /line 17: expected a keyword/],
  ["Dimension\n2", "", /Dimension must come before/],
  ["Dimension\n2", "Dimension 4", /dimension 2 or 3/],
  ["1 3 4", "1 3 5", /cell 3 refers to a node that does not exist/],
  ["End", "SolAtTriangles 1 1 1 5 End", /1 items for 2 cells/],
  [/Vertices.*End/s, "SolAtVertices 1 1 1 5 End", /solution without its mesh/],
])("refuses %s changed to %s", (from, to, message) => {
  expect(() => readMesh(SQUARE.replace(from, to))).toThrow(message);
});

it("survives damage", () => {
  expectToSurviveDamage(SQUARE.replace("End", "SolAtVertices 4 1 1 1 2 3 4 SolAtTriangles 2 1 1 8 9 End"));
  expectToSurviveDamage(binary(4, true));
});
