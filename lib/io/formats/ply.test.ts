import { expect, test } from "vitest";
import { encodeNumbers } from "../binary";
import type { NumberType } from "../contents";
import { expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";

const HEADER = `comment a square
element vertex 4
property short u
property double y
property float32 x
property uchar red
property uchar green
property uchar blue
element edge 1
property list uchar int ends
element face 2
property list uint8 uint vertex_index
property float quality
end_header
`;
const VERTEX = "int16 float64 float32 uint8 uint8 uint8";
const FACE = "uint8 uint32 uint32 uint32 float32";
const ITEMS: [string, number[]][] = [
  ...[0, 1, 2, 3].map((k): [string, number[]] => [VERTEX, [-k, k >> 1, k & 1, 255, k, 10]]),
  ["uint8 int32 int32", [2, 0, 1]],
  [FACE, [3, 0, 1, 2, 0.5]],
  [FACE, [3, 1, 3, 2, 2]],
];

const TEXT = `ply\nformat ascii 1.0\n${HEADER}${ITEMS.map(([, numbers]) => numbers.join(" ")).join("\n")}\n`;

function binary(order: "little" | "big") {
  const data = ITEMS.flatMap(([types, numbers]) =>
    types.split(" ").flatMap((type, k) => {
      const bytes = [...encodeNumbers(Float64Array.of(numbers[k]), type as NumberType)];
      return order === "big" ? bytes.reverse() : bytes;
    }),
  );
  return Uint8Array.from([...new TextEncoder().encode(`ply\nformat binary_${order}_endian 1.0\n${HEADER}`), ...data]);
}

test.each([[TEXT], [TEXT.replaceAll("\n", " \r\n")], [binary("little")], [binary("big")]])(
  "encoding %# gives mesh and fields",
  (sample) => {
    const file = readMesh(sample);
    expect([...file.mesh.points]).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
    expect([file.fields, file.field("colour").shape]).toEqual([["u", "colour"], [3]]);
    expect(file.field("u").values[3]).toBe(-3);
    expect([...file.field("quality").values]).toEqual([0.5, 2]);
    expect(file.notes).toEqual(['left out the element "edge", with 1 item']);
    expectToSurviveDamage(sample);
  },
);

test("points without faces are triangulated", () => {
  const text = TEXT.replace("face 2", "face 0").replace(/3 0 1 2 0.5[\s\S]*/, "");
  expect(readMesh(text).mesh.cellCount).toBe(2);
});

test.each([
  [TEXT.slice(0, -6), /cut short/],
  [binary("big").slice(0, -1), /cut short/],
  [Uint8Array.from([...binary("big"), 0, 0, 0]), /3 bytes follow/],
  [TEXT.replace("face 2", "face 1"), /follows all that the header declares/],
  [TEXT.replace("vertex 4", "vertex 9999999"), /declares 9999999 items/],
  [TEXT.replace("3 1 3 2", "3 1 4 2"), /line 23: a face has the vertex 4/],
  [TEXT.replace("short", "text"), /"text" is no type/],
  [TEXT.replace("ascii", "zip"), /its format is "zip"/],
  [TEXT.replace("double y", "double w"), /lack the property x or y/],
  [TEXT.replace("vertex_index", "others"), /no list "vertex_indices"/],
  [TEXT.replace("element face", "element tristrips"), /strips/],
])("fault %# is refused", (sample, message) => {
  expect(() => readMesh(sample)).toThrow(message);
});
