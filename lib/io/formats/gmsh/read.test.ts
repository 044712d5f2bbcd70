import { describe, expect, it } from "vitest";
import { expectSameFile, expectToSurviveDamage } from "../../meshes.fixture";
import { readMesh } from "../../read";
import { data, SQUARE, square, type Version } from "./samples.fixture";

const VARIANTS = ([2.2, 4, 4.1] as Version[]).flatMap((version) =>
  (["text", "little", "big"] as const).map((encoding) => ({ version, encoding })),
);
const sizes = (sets) => Object.fromEntries(Array.from(sets, ([name, items]) => [name, items.length]));
const text = (version: Version) => new TextDecoder().decode(square(version, "text"));

describe.each(VARIANTS)("version $version in $encoding", ({ version, encoding }) => {
  const bytes = square(version, encoding);

  it("gives the mesh, its overlapping groups and its data", () => {
    const file = readMesh(bytes);
    expect([file.format, file.mesh.cellCount, file.notes]).toEqual(["gmsh", 2, []]);
    expect([...file.contents.nodeTags]).toEqual([7, 2_000_000_000, 3, 40]);
    expect(sizes(file.mesh.regions)).toEqual({ "the plate": 2, 6: 2 });
    expect(sizes(file.mesh.boundaries)).toEqual({ wall: 1 });
    expect([...file.field("u").values]).toEqual([0.1, 0.2, 0.3, 0.4]);
    expect([...file.field("c").values]).toEqual([5, 6]);
    expect([...file.contents.cornerData[0].values]).toEqual([NaN, NaN, 1, 2, 3, 4, 5, 6]);
    expectSameFile(file, readMesh(square(4.1, "text")));
  });

  it("is refused wherever its mesh is cut short", () => {
    const end = Buffer.from(bytes).indexOf("$EndElements") + 12;
    for (let length = 0; length < end; length++) expect(() => readMesh(bytes.subarray(0, length))).toThrow();
  });

  it("survives damage", () => expectToSurviveDamage(bytes, 150));
});

describe("files as they are saved", () => {
  it.each([
    ["CRLF", (file) => file.replaceAll("\n", "\r\n")],
    ["CR", (file) => file.replaceAll("\n", "\r")],
    ["blank lines and blanks", (file) => file.replaceAll("\n", " \t\n\n").trim()],
    ["upper case", (file) => file.replace(/\$\w+/g, (word) => word.toUpperCase())],
    ["comments", (file) => `$Comments\n$Nodes cost $5\n$EndComments\n${file}`],
    ["names without dimensions", (file) => file.replace(/^\d (\d ")/gm, "$1")],
  ])("reads %s", (_, change) => {
    for (const version of [2.2, 4.1] as const) expectSameFile(readMesh(change(text(version))), readMesh(text(version)));
  });

  it("joins several sections, in which a node may come again, and keeps the partitions", () => {
    const more =
      "$Nodes\n2\n2 1 0 0\n9000000000000 2 0 0\n$EndNodes\n$Elements\n1\n3 2 4 0 1 1 2 2 9000000000000 3\n$EndElements";
    const file = readMesh(SQUARE + more);
    expect([file.mesh.vertexCount, file.notes]).toEqual([5, []]);
    expect([...file.field("partition").values]).toEqual([0, 0, 2]);
  });

  it("says why named groups are empty", () => {
    expect(readMesh(`${SQUARE}$PhysicalNames\n1\n2 1 "a"\n$EndPhysicalNames`).notes.join()).toMatch(/Mesh.SaveAll/);
  });
});

describe("data", () => {
  const all = "1 1\n2 2\n3 3\n4 4";

  it("makes a series of steps, and one array of parts", () => {
    const parts = data("Node", "u", "1 5\n2 6\n3 7", 2, 0.5) + data("Node", "u", "4 8\n3 7", 2, 0.5);
    const file = readMesh(SQUARE + data("Node", "u", all) + parts);
    expect(file.fields).toEqual(["u@0", "u@2"]);
    expect(file.contents.nodeData.map(({ time }) => time)).toEqual([0, 0.5]);
    expect([...file.field("u@2").values]).toEqual([5, 6, 7, 8]);
  });

  it("keeps apart two views of one name", () => {
    expect(readMesh(SQUARE + data("Node", "u", all) + data("Node", "u", "1 9")).fields).toHaveLength(2);
  });

  it("names a missing value when the field is used, and notes what has no place", () => {
    const file = readMesh(SQUARE + data("Node", "u", "1 1\n2 2\n3 3\n9 4") + data("ElementNode", "w", "1 2 0 0"));
    expect(() => file.field("u")).toThrow(/missing at node 4/);
    expect(file.notes.join()).toMatch(/values of "u" at nodes that it lacks.*left out "w"/);
  });
});

it.each([
  ["2.2 0 8", "3 0 8", /version 3 .* save it in version 4.1 or 2.2/],
  ["$MeshFormat", "$NOD", /version 1/],
  ["2.2 0 8", "2.2 1 8", /no mark of its byte order/],
  ["1 2 2 0", "1 5 2 0", /hexahedra/],
  ["1 2 2 0", "1 13 2 0", /prisms/],
  ["1 2 2 0 1 1 2 3\n2 2", "1 26 2 0 1 1 2 3 4\n2 21", /triangles of order 3/],
  ["1 2 2 0 1 1 2 3", "1 26 2 0 1 1 2 3 4", /lines of order 3/],
  ["1 3 4\n", "1 3 5\n", /element 2 refers to node 5/],
  ["4 0 1 0", "3 0 1 0", /different places have the tag 3/],
  ["$Nodes\n4", "$Nodes\n3", /line 9: expected "\$EndNodes"/],
  ["$Nodes\n4", "$Nodes\n4000000", /declares 4000000 nodes, but only/],
  ["$EndElements\n", "$EndElements\n$Notes\nabc", /ends where "\$EndNotes" should be/],
  [/\$Nodes.*/s, data("Node", "u", "1 1"), /save the data together with the mesh/],
  [/2( 2 2 0 1 1 3 4.*)/s, `1$1${data("Element", "c", "1 1").replaceAll("$", "$$$$")}`, /same tag/],
])("refuses %s changed to %s", (from, to, message) => {
  expect(() => readMesh(SQUARE.replace(from, to))).toThrow(message);
});
