import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { encodeNumbers, sizeOfType } from "../../binary";
import { CELL, type NumberType } from "../../contents";
import { expectToSurviveDamage } from "../../meshes.fixture";
import { readMesh } from "../../read";
import { XML_TYPES } from "./numbers";

interface Style {
  format?: "ascii" | "binary" | "raw" | "base64";
  header?: "uint32" | "uint64";
  big?: boolean;
  /** The size of a compressed block. */
  block?: number;
  apart?: boolean;
}
type Stored = [attributes: string, type: NumberType, values: number[]];

const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

function piece(points: number[], cells: number[][], types: number[], data: (string | Stored)[] = [], dim = 3) {
  let end = 0;
  return [
    `<Piece NumberOfPoints="${points.length / dim}" NumberOfCells="${cells.length}">\n<Points>`,
    [`NumberOfComponents="${dim}"`, "float64", points],
    "</Points><Cells>",
    ['Name="connectivity"', "int64", cells.flat()],
    ['Name="offsets"', "int32", cells.map((cell) => (end += cell.length))],
    ['Name="types"', "uint8", types],
    "</Cells>",
    ...data,
    "</Piece>",
  ] as (string | Stored)[];
}

const square = (...data: (string | Stored)[]) =>
  piece(
    SQUARE,
    [
      [0, 1, 2],
      [0, 2, 3],
    ],
    [5, 5],
    data,
  );
const withU = (type: NumberType = "float64", values = [1, 2, 3, 4]) =>
  square("<PointData>", ['Name="u"', type, values], "</PointData>");

/** The file as Latin-1 text, in which each character is a byte. */
function text(parts: (string | Stored)[], style: Style = {}, kind = "UnstructuredGrid"): string {
  const { format = "ascii", header = "uint32", big, block, apart } = style;
  const binary = (values: number[], type: NumberType) => {
    const bytes = Buffer.from(encodeNumbers(Float64Array.from(values), type));
    for (let p = 0; big && p < bytes.length; p += sizeOfType(type)) bytes.subarray(p, p + sizeOfType(type)).reverse();
    return bytes;
  };
  let appended = "";
  const body = parts.map((part) => {
    if (typeof part === "string") return part;
    const [attributes, type, values] = part;
    const start = `<DataArray type="${XML_TYPES.get(type)}" ${attributes}`;
    if (format === "ascii") return `${start} format="ascii">${values.join(" ")}</DataArray>\n`;
    const bytes = binary(values, type);
    let runs = [binary([bytes.length], header), bytes];
    if (block) {
      const blocks = Array.from({ length: Math.ceil(bytes.length / block) }, (_, k) =>
        deflateSync(bytes.subarray(k * block, (k + 1) * block)),
      );
      runs = [
        binary([blocks.length, block, bytes.length % block, ...blocks.map((b) => b.length)], header),
        Buffer.concat(blocks),
      ];
    }
    const encoded = (apart ? runs : [Buffer.concat(runs)])
      .map((run) => run.toString(format === "raw" ? "latin1" : "base64"))
      .join("");
    if (format === "binary")
      return `${start} format="binary">\n ${encoded.replace(/.{30}/g, "$&\r\n")}\n</DataArray>\n`;
    appended += encoded;
    return `${start} format="appended" offset="${appended.length - encoded.length}"/>\n`;
  });
  return (
    `<?xml version="1.0"?>\n<VTKFile type="${kind}" byte_order="${big ? "Big" : "Little"}Endian" ` +
    `header_type="${XML_TYPES.get(header)}"${block ? ' compressor="vtkZLibDataCompressor"' : ""}>\n` +
    `<${kind}>${body.join("")}</${kind}>\n` +
    `${appended && `<AppendedData encoding="${format}">\n _${appended}\n</AppendedData>`}</VTKFile>`
  );
}

const read = (file: string, options = {}) => readMesh(Buffer.from(file, "latin1"), options);

describe("reading VTU", () => {
  it("gives one result in every encoding", () => {
    const expected = read(text(withU())).contents;
    expect([...expected.nodes, ...expected.nodeData[0].values]).toEqual([0, 1, 2, 0, 2, 3, 1, 2, 3, 4]);
    for (const format of ["binary", "raw", "base64"] as const)
      for (const header of ["uint32", "uint64"] as const)
        for (const block of [0, 16, 20, 32768])
          for (const big of [false, true])
            for (const apart of [false, true])
              expect(read(text(withU(), { format, header, block, big, apart })).contents).toEqual(expected);
  });

  it.each([...XML_TYPES.keys()])("reads %s", (type) => {
    const values = [type.startsWith("u") ? 200 : -100, 0, 1, 127];
    const [array] = read(text(withU(type, values), { format: "raw", big: true })).contents.nodeData;
    expect([array.type, ...array.values]).toEqual([type, ...values]);
  });

  it("inflates one long block", () => {
    const values = Array.from({ length: 20_000 }, (_, k) => Math.sin(k));
    const file = text(["<FieldData>", ['Name="t"', "float64", values], "</FieldData>", ...square()], {
      format: "binary",
      block: 1e6,
    });
    expect([...(read(file).contents.globalData?.[0].values ?? [])]).toEqual(values);
  });

  it("keeps the digits of text that single precision would lose", () => {
    const first = (value: number) => read(text(withU("float32", [value, 0, 0, 0]))).field().values[0];
    expect([first(0.1), first(0.10000000149)]).toEqual([0.1, Math.fround(0.1)]);
  });

  it.each(["ascii", "binary"] as const)("passes comments, keys and strings in %s, and decodes names", (format) => {
    const file = text(withU(), { format })
      .replace("<VTKFile", "<!DOCTYPE VTKFile SYSTEM 'x.dtd'><!-- <Piece> --><VTKFile")
      .replace('Name="u"', "Name = 'a&lt;&#233;&#x3b1;>&other;'")
      .replace("</PointData>", '<Array type="String" Name="s" format="ascii">97 0</Array>$&')
      .replaceAll("</DataArray>", '<InformationKey name="R"><Value index="0">7</Value></InformationKey>$&')
      .replace("1 2 3 4", "1 2 <!-- 9 --> <![CDATA[3 4]]>")
      .replaceAll("\r\n", "<!-- 9 -->");
    const found = read(file);
    expect([...found.field("a<éα>&other;").values]).toEqual([1, 2, 3, 4]);
    expect(found.notes).toEqual(['left out the array "s", of type "String"']);
  });

  it("joins pieces, with points of two coordinates and an array that one lacks", () => {
    const first = piece(
      [0, 0, 1, 0, 1, 1],
      [[0, 1, 2]],
      [5],
      ["<CellData>", ['Name="c"', "int8", [4]], "</CellData>"],
      2,
    );
    const second = piece([0, 0, 1, 1, 0, 1], [[0, 1, 2]], [5], [], 2);
    const file = read(text([...first, '<Piece NumberOfPoints="0" NumberOfCells="0"/>', ...second]));
    expect([file.mesh.vertexCount, file.mesh.cellCount, ...file.contents.cellData[0].values]).toEqual([4, 2, 4, NaN]);
    expect(() => read(text([...piece(SQUARE, [[0, 1, 5]], [5]), ...second]))).toThrow("node that does not exist");
  });

  it("turns pixels, polygons, strips and chains into plain cells", () => {
    const cells = [[0, 1, 3, 2], [0, 1, 2], [0, 1, 3, 2, 2], [0, 1, 2], [0, 1], []];
    const data = ["<CellData>", ['Name="c"', "int8", [1, 2, 3, 4, 5, 6]] as Stored, "</CellData>"];
    const { contents, notes } = read(text(piece(SQUARE, cells, [8, 7, 6, 4, 2, 0], data)));
    expect([...contents.types]).toEqual([9, 5, 5, 5, 3, 3, 1, 1]);
    expect(contents.nodes.join("")).toBe("0123" + "012" + "013312" + "0112" + "01");
    expect([...contents.cellData[0].values]).toEqual([1, 2, 3, 3, 4, 4, 5, 5]);
    expect(notes).toContain("left out 1 empty cell");
  });

  it("reads Lagrange cells of second order", () => {
    const points = [0, 0, 2, 0, 2, 2, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1, 1, 1];
    const quad = read(text(piece(points, [[0, 1, 2, 3, 4, 5, 6, 7, 8]], [70], [], 2)));
    const triangle = read(text(piece(points, [[0, 1, 2, 4, 5, 8]], [69], [], 2)));
    expect([quad.contents.types[0], triangle.contents.types[0]]).toEqual([CELL.quadrilateral9, CELL.triangle6]);
    expect([quad.mesh.curved, triangle.mesh.curved]).toEqual([undefined, undefined]);
  });

  it("reads PolyData, whose lines come before its polygons", () => {
    const list = (name: string, nodes: number[]): (string | Stored)[] => [
      `<${name}>`,
      ['Name="connectivity"', "int32", nodes],
      ['Name="offsets"', "int32", [nodes.length]],
      `</${name}>`,
    ];
    const parts: (string | Stored)[] = [
      '<Piece NumberOfPoints="4" NumberOfLines="1" NumberOfPolys="1"><Points>',
      ['NumberOfComponents="3"', "float32", SQUARE],
      "</Points>",
      ...list("Polys", [0, 1, 2, 3]),
      ...list("Lines", [0, 1]),
      "<CellData>",
      ['Name="Label"', "int32", [3, 8]],
      "</CellData></Piece>",
    ];
    const { mesh } = read(text(parts, {}, "PolyData"));
    expect([mesh.cell.shape, ...mesh.boundaries.keys(), ...mesh.regions.keys()]).toEqual(["quadrilateral", "3", "8"]);
  });

  it.each([
    ["gmsh:physical", ["7"]],
    ["medit:ref", ["0", "7"]],
    ["CellEntityIds", ["0", "7"]],
    ["cell_tags", ["0", "7"]],
    ["pressure", []],
  ])("takes groups from %s or not", (name, regions) => {
    const file = read(text(square("<CellData>", [`Name="${name}"`, "int32", [7, 0]], "</CellData>")));
    expect([[...file.mesh.regions.keys()], file.cellFields]).toEqual([regions, [name]]);
  });
});

describe("refusing VTU", () => {
  const [plain, zipped] = [text(withU()), text(withU(), { format: "raw", block: 64 })];
  it.each([
    [text([], {}, "Collection"), "only lists other files"],
    [text([], {}, "PUnstructuredGrid"), "parallel run"],
    [text([], {}, "ImageData"), "apply Tetrahedralize"],
    [text([]), "no Piece"],
    [zipped.replace("ZLib", "LZ4"), "compressed with LZ4"],
    [zipped.replace("ZLib", "LZMA"), "compressed with LZMA"],
    [zipped.replace(/.(\n<\/AppendedData)/s, "?$1"), "does not inflate to its 32 bytes"],
    [zipped.replace('Points="4"', 'Points="5"'), "declares 96 bytes instead of 120"],
    [text(piece(SQUARE, [[0, 1, 2, 3]], [12])), "hexahedra"],
    [text(piece(SQUARE, [[0, 1, 2, 3]], [69])), "Lagrange triangles of 4 nodes"],
    [text(piece(SQUARE, [[0, 1, 2, 3]], [99])), "VTK's type 99"],
    [plain.replace(">3 6<", ">6 3<"), "offset of cell 1"],
    [plain.replace("1 2 3 4", "1 2 3"), "has 3 numbers instead of 4"],
    [plain.replace("1 2 3 4", "1 2 x 4"), /line \d+: expected a number of the array "u", but found "x"/],
    [plain.replace('Points="4"', 'Points="4000000000"'), "raise maxCount"],
    [plain.replace('Points="4"', 'Points="four"'), "no count"],
    [plain.replace("</Cells>", "</Cell>"), 'expected the end of "Cells"'],
    [plain.replace("<Cells>", "<a>".repeat(100)), "nested more than 64"],
    [plain.replace("<Cells>", "<a/>".repeat(400_001)), "more than 400000 tags"],
    [plain.replace("<VTKFile", '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile'), "DTD"],
    [text(withU(), { format: "binary" }).replace("AAAA", "AA*A"), "not base64"],
  ])("case %#", (file, message) => expect(() => read(file)).toThrow(message));

  it("holds compressed arrays to their size and to the budget", () => {
    const long = text(withU("float64", new Array(2e5).fill(0)), { format: "raw", block: 2e6 });
    const header = (last: number) => Buffer.from(Uint32Array.of(1, 2e6, last).buffer).toString("latin1");
    expect(() => read(long)).toThrow("declares 1600000 bytes instead of 32");
    expect(() => read(long.replace(header(1.6e6), header(32)))).toThrow("does not inflate to its 32 bytes");
    expect(() => read(zipped, { maxExpandedBytes: 100 })).toThrow("raise maxExpandedBytes");
  });

  it.each<Style>([{}, { format: "binary" }, { format: "raw" }, { format: "base64", block: 64, apart: true }])(
    "any cut, and survives damage: %o",
    (style) => {
      const file = text(withU(), style);
      const end = file.includes("AppendedData") ? file.lastIndexOf("\n") - 2 : file.length;
      for (let length = 0; length < end; length++) expect(() => read(file.slice(0, length))).toThrow();
      expectToSurviveDamage(Buffer.from(file, "latin1"));
    },
  );
});
