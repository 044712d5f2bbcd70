import { expect, test } from "vitest";
import { expectToSurviveDamage } from "../meshes.fixture";
import { readMesh } from "../read";

const VERTICES = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\n";

test.each([
  `${VERTICES}f 1 2 3\nf 2 4 3`,
  `# a square\nmtllib a b.mtl\n${VERTICES}s off\nf 1/1 2/1 3/1 # one\nf 2//1 4/1/1 3//1`,
  `${VERTICES}f -4 -3 -2\nf -3/-1 \\\r\n -1\\\n -2`,
  `f 1 2 3\nf 2 4 3\n${VERTICES.toUpperCase()}`,
])("variant %# gives the mesh", (text) => {
  const { mesh, notes } = readMesh(text);
  expect([[...mesh.points], mesh.cellCount, notes]).toEqual([[0, 0, 1, 0, 0, 1, 1, 1], 2, []]);
});

test("groups, lines, colours and polygons are kept, and the rest is noted", () => {
  const vertices = `${VERTICES}v 2 0 0\nv 2 1 0\nv 0.5 2 0\n`.replaceAll("\n", " 1 0.5 0\n");
  const text = `o my part\n${vertices}vn 0 0 1\nvt 0 0\ng a b\nf 1 2 4 7 3\ng\nusemtl steel\nf 2 5 6 4\ng floor\nl 1 2 5\nbevel on`;
  const file = readMesh(text);
  const sizes = Array.from(file.mesh.regions, ([name, cells]) => `${name} ${cells.length}`);
  expect(sizes).toEqual(["my part 5", "a 3", "b 3", "steel 2"]);
  expect(file.mesh.boundaries.get("floor")?.length).toBe(2);
  expect([...file.field("colour").values.subarray(0, 3)]).toEqual([1, 0.5, 0]);
  expect(file.notes.join()).toMatch(/1 normal.*1 texture point.*1 "bevel" statement/);
  expectToSurviveDamage(text);
});

test.each([
  ["f 0 1 2", /line 5: "0" is no vertex/],
  ["f -5 1 2", /"-5" is no vertex/],
  ["f 1 2 5\nf 1 2 3", /line 5: there is no vertex 5/],
  ["f 1 2", /a face has 2 corners/],
  ["v 1 2", /a vertex has 2 numbers/],
  ["v 0,5 1 2", /decimal points/],
  ["1 2 3", /expected a statement/],
])("%j is refused", (line, message) => {
  expect(() => readMesh(VERTICES + line)).toThrow(message);
});
