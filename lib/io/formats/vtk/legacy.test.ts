import { describe, expect, it } from "vitest";
import { encodeNumbers, sizeOfType } from "../../binary";
import type { NumberType } from "../../contents";
import { expectToSurviveDamage } from "../../meshes.fixture";
import { readMesh } from "../../read";

type Part = string | [NumberType, number[]];

function file(parts: Part[], binary = false, title = "a title"): Buffer {
  const lines = ["# vtk DataFile Version 4.2", title, binary ? "BINARY" : "ASCII", ...parts].map((part) => {
    if (typeof part === "string") return part;
    const [type, values] = part;
    if (!binary) return values.join(" ");
    const bytes = Buffer.from(encodeNumbers(Float64Array.from(values), type));
    for (let p = 0; p < bytes.length; p += sizeOfType(type)) bytes.subarray(p, p + sizeOfType(type)).reverse();
    return bytes.toString("latin1");
  });
  return Buffer.from(lines.join("\n"), "latin1");
}

const ramp = (length: number): Part => ["float32", Array.from({ length }, (_, k) => k)];
const POINTS: Part[] = ["POINTS 4 double", ["float64", [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]]];
const OLD: Part[] = ["CELLS 2 8", ["int32", [3, 0, 1, 2, 3, 0, 2, 3]]];
const NEW: Part[] = [
  "CELLS 3 6",
  "OFFSETS vtktypeint64",
  ["int64", [0, 3, 6]],
  "CONNECTIVITY vtktypeint64",
  ["int64", [0, 1, 2, 0, 2, 3]],
];

const grid = (cells: Part[], binary = false): Part[] => [
  "DATASET UNSTRUCTURED_GRID",
  ...["FIELD FieldData 1", "TIME 1 1 float", ramp(1)],
  ...POINTS,
  "METADATA\nINFORMATION 2\nNAME R LOCATION a\nDATA 2 0 1.4\nNAME S LOCATION a\nDATA 2\nx%20y\nz\n",
  ...cells,
  ...["CELL_TYPES 2", ["int32", [5, 5]] as Part],
  ...["CELL_DATA 2", "SCALARS CellEntityIds int 1", "LOOKUP_TABLE default", ["int32", [4, 9]] as Part],
  ...["COLOR_SCALARS grey 1", ["uint8", [0, binary ? 255 : 1]] as Part],
  ...["LOOKUP_TABLE own 1", ["uint8", [0, 0, 0, 1]] as Part],
  ...["POINT_DATA 4", "SCALARS my%20%C3%A9 float", ramp(4), "VECTORS v float", ramp(12)],
  "METADATA\nCOMPONENT_NAMES\n\nb\n\nINFORMATION 0\n",
  ...["NORMALS n float", ramp(12), "TENSORS t float", ramp(36), "TEXTURE_COORDINATES uv 2 float", ramp(8)],
  ...[
    "FIELD f 3",
    "s 1 4 string",
    binary ? "\xc1a\xc0\xc2bc\x80\x01d" : "a\n\nbc\nd",
    "NULL_ARRAY",
    "w 2 4 float",
    ramp(8),
  ],
];

describe("legacy VTK", () => {
  const text = file(grid(OLD)).toString();

  it("reads every kind of array", () => {
    const { contents, mesh, notes } = readMesh(text);
    const sizes = contents.nodeData.map(({ name, components }) => `${name} ${components}`);
    expect(sizes).toEqual(["my é 1", "v 3", "n 3", "t 9", "uv 2", "w 2"]);
    expect([...contents.cellData[1].values, contents.globalData?.[0].name]).toEqual([0, 1, "TIME"]);
    expect([...mesh.regions.keys()]).toEqual(["4", "9"]);
    expect(notes.join()).toMatch(/colour table "own".*names of components.*array "s"/);
  });

  it("gives one result in every version and spelling", () => {
    const others = [
      file(grid(NEW)),
      file(grid(OLD, true), true),
      file(grid(NEW, true), true, ""),
      file(grid(OLD), false, "ASCII"),
      text.replaceAll("\n", " \r\n"),
      text.replaceAll("\n", "\r"),
      text.replace(/^(ASCII|DATASET.*|POINTS|CELLS|SCALARS)/gm, (word) => `\n${word.toLowerCase()}`),
      Buffer.from(`\uFEFF${text}`, "utf16le"),
    ];
    for (const other of others) expect(readMesh(other).contents).toEqual(readMesh(text).contents);
  });

  it("reads POLYDATA", () => {
    const { contents } = readMesh(
      file(["DATASET POLYDATA", ...POINTS, "TRIANGLE_STRIPS 1 5", "4 0 1 3 2", "LINES 1 3", "2 0 1"]),
    );
    expect([contents.types.join(), contents.nodes.join("")]).toEqual(["3,5,5", "01013312"]);
  });

  it.each([
    [text.replace("UNSTRUCTURED_GRID", "STRUCTURED_POINTS"), "apply Tetrahedralize"],
    [text.replace("ASCII", "TEXT"), "expected ASCII or BINARY"],
    [text.replace("POINTS 4", "POINTS 40000000"), "bytes follow"],
    [text.replace("POINTS 4", "POINTS 3"), "a count before it may be wrong"],
    [text.replace("4 double", "4 real"), 'found "real"'],
    [text.replace("3 0 2 3", "4 0 2 3"), "do not take the 8 numbers"],
    [text.replace("5 5", "5 13"), "wedges"],
    [text.replace("2\n5 5", "1\n5"), "2 CELLS, but 1 CELL_TYPES"],
    [text.replace("CELL_DATA 2", ""), "must follow POINT_DATA or CELL_DATA"],
    [text.slice(0, text.indexOf("CELL_TYPES")), "no CELL_TYPES"],
    [text.slice(0, -4), "cut short"],
  ])("refuses case %#", (broken, message) => expect(() => readMesh(broken)).toThrow(message));

  it("survives damage", () => {
    for (const cells of [OLD, NEW])
      for (const binary of [false, true]) expectToSurviveDamage(file(grid(cells, binary), binary));
  });
});
