import fc from "fast-check";
import { expect, it } from "vitest";
import { layOut } from "../../build/layout";
import { CELL } from "../../contents";
import { MeshFile } from "../../mesh-file";
import { expectSameFile, meshFiles } from "../../meshes.fixture";
import { readMesh } from "../../read";
import { writeMesh } from "../../write";
import { SQUARE, square } from "./samples.fixture";

function again(file) {
  const { bytes, notes } = writeMesh(file, "gmsh");
  return { file: readMesh(bytes), text: new TextDecoder().decode(bytes), notes };
}

function squareWith(changes) {
  const contents = { ...readMesh(SQUARE).contents, native: undefined, ...changes };
  return new MeshFile("arrays", contents, layOut(contents));
}

const array = (name, components, count, more = {}) => ({
  name,
  components,
  values: new Float64Array(components * count).map((_, p) => p + 1),
  ...more,
});

it("reads back what it wrote, in the same order", () => {
  const property = fc.property(meshFiles, (file) => {
    const found = again(file);
    expectSameFile(found.file, file);
    expect([found.file.contents.nodes, found.notes]).toEqual([file.contents.nodes, []]);
  });
  fc.assert(property, { seed: 2009, numRuns: 20 });
});

it("keeps every number to the last bit, with steps, times and the data of the whole", () => {
  const property = fc.property(fc.float64Array({ minLength: 4, maxLength: 4 }), (values) => {
    const nodeData = [0, 3].map((step) => ({ name: "u", components: 1, values, step, time: step / 7 }));
    const globalData = [{ name: "g", components: 2, values }];
    expect(again(squareWith({ nodeData, globalData })).file.contents).toMatchObject({ nodeData, globalData });
  });
  fc.assert(property, { seed: 2009, numRuns: 50 });
});

it("keeps any name", () => {
  const unit = fc.constantFrom(...'a"\\\n\r\0 $é😀\uFFFD1', "$EndFullNames", "x".repeat(100));
  const property = fc.property(fc.uniqueArray(fc.string({ unit }), { maxLength: 4 }), (names) => {
    const groups = names.map((name) => ({ name, dim: 2, cells: Int32Array.of(0) }));
    const { file } = again(squareWith({ groups, nodeData: names.map((name) => array(name, 1, 4)) }));
    expect(file.fields).toEqual(names);
    expect(file.contents.groups.map(({ name }) => name).sort()).toEqual([...names].sort());
  });
  fc.assert(property, { seed: 2009, numRuns: 100 });
});

it("keeps tags, entities, periodic links and other sections", () => {
  const more = "$Periodic\n1\n1 8 9\n2\n20 1\n3 4\n$EndPeriodic\n$Mine\nsome $text\n$EndMine\n";
  const input = SQUARE.replace("\n2 1 0 0", "\n20 1 0 0").replace("1 2 2 0 1 1 2 3", "7 2 2 0 5 1 20 3");
  const { file, text } = again(readMesh(input + more));
  expect([...file.contents.nodeTags, ...file.contents.cellTags]).toEqual([1, 20, 3, 4, 7, 2]);
  expect(text).toContain("2 5 2 1\n7 1 20 3\n");
  expect(text).toContain(more.replace("8 9\n", "8 9\n0\n"));
  expect(again(file).text).toBe(text);
});

it("renumbers tags that other programs cannot take, and keeps values at corners", () => {
  const original = readMesh(square(4.1, "big"));
  const { file, notes } = again(original);
  expectSameFile(file, original);
  expect(notes).toEqual([expect.stringMatching(/numbered the nodes from 1/)]);
});

it("pads two components and splits other numbers of them", () => {
  const { file, notes } = again(squareWith({ cellData: [array("v", 2, 2), array("s", 4, 2), array("s_1", 1, 2)] }));
  expect(file.cellFields).toEqual(["v", "s_0", "s_1_2", "s_2", "s_3", "s_1"]);
  expect([...file.field("v").values, ...file.field("s_2").values]).toEqual([1, 2, 0, 3, 4, 0, 3, 7]);
  expect(notes).toHaveLength(2);
});

it("cuts polygons into triangles", () => {
  const original = squareWith({
    types: Uint8Array.of(CELL.polygon),
    offsets: Int32Array.of(0, 4),
    nodes: Int32Array.of(0, 1, 2, 3),
    cellTags: undefined,
    cellData: [array("c", 1, 1)],
    cornerData: [array("w", 1, 4)],
    groups: [{ name: "all", dim: 2, cells: Int32Array.of(0) }],
  });
  const { file, notes } = again(original);
  expectSameFile(file, original);
  expect(notes).toEqual([expect.stringMatching(/cut 1 polygon/)]);
});
