import fc from "fast-check";
import { expect, test } from "vitest";
import { squareMesh } from "../../../mesh/grid";
import { Field, interpolate } from "../../../space/field";
import { discontinuous, lagrange } from "../../../space/space";
import { expectToSurviveDamage, meshFiles } from "../../meshes.fixture";
import { readMesh } from "../../read";
import { writeMesh } from "../../write";

const ROWS = [
  [0, 0, 1.5],
  [2.5, 0, -2],
  [0, 1, 0.25],
  [2.5, 1.5, 4],
];
const body = (line: (x: number, y: number, u: number, k: number) => string) =>
  ROWS.map(([x, y, u], k) => line(x, y, u, k)).join("\n");
const joined = (delimiter: string) => body((x, y, u) => [x, y, u].join(delimiter));
const commas = (text: string) => text.replaceAll(".", ",");
const PLAIN = `x,y,u\n${joined(",")}\n`;

test.each([
  ["commas", PLAIN, "u"],
  ["CR alone", PLAIN.replaceAll("\n", "\r"), "u"],
  ["decimal commas", commas(`x;y;u\n${joined(";")}`), "u"],
  ["decimal commas between blanks", commas(`x y u\n${joined(" ")}`), "u"],
  ["decimal commas in quotes", commas(`"x","y","u"\n${body((x, y, u) => `"${x}", "${y}" ,"${u}"`)}`), "u"],
  ["tabs", `X\tY\tmy value\n${joined("\t")}`, "my value"],
  ["padding", ` x , y , u\n${joined(" , ")}`, "u"],
  ["Excel's first line", `sep=|\nx|y|u\n${joined("|")}`, "u"],
  ["titles", `Run 3 of 5\nx y plot\n\n// note\nx [m] y [m] u [K]\n${joined("  ")}`, "u [K]"],
  ["a title that begins like another format", `Off shore\n${PLAIN}`, "u"],
  ["CloudCompare", `//X,Y,u\n4\n${joined(",")}`, "u"],
  ["Tecplot", `VARIABLES = "X" "Y" "U"\nZONE I=2 J=2\n${joined(" ")}`, "U"],
  ["NumPy", `# x y u\n${joined(",")}`, "u"],
  ["COMSOL", `% Nodes: 4\n% x    y    T (K) @ t=0\n${joined("   ")}`, "T (K) @ t=0"],
  ["units", `x,y,u\nm,m,1\n${joined(",")}`, "u"],
  ["empty rows and trailing delimiters", `,,\nx,y,u,\n${body((x, y, u) => `${x},${y},${u},\n\n,,,`)}`, "u"],
  ["an empty column", `x,y,remark,u\n${body((x, y, u) => `${x},${y},,${u}`)}`, "u"],
  ["pandas", `\tx\ty\tu\n${body((x, y, u, k) => [k, x, y, u].join("\t"))}`, "u"],
  ["R", `"x" "y" "u"\n${body((x, y, u, k) => `"${k + 1}" ${x} ${y} ${u}`)}`, "u"],
  [
    "ParaView",
    `"Point ID","x","Points:0","Points:1","Points:2"\n${body((x, y, u, k) => `${k},${u},${x},${y},0`)}`,
    "x",
  ],
  ["a survey", `site,Northing,Easting,h\n${body((x, y, u) => `"a, ""b""\nc",${y},${x},${u}`)}`, "h"],
  ["a height field", `x,y,z\n${joined(",")}`, "z"],
  ["no header", `4\n${joined(" ")}`, "value"],
  ["no header, with an index and z", body((x, y, u, k) => `${k + 1} ${x} ${y} 0 ${u}`), "value"],
])("a table is read with %s", (_, text, name) => {
  const file = readMesh(text);
  expect([file.format, file.fields]).toEqual(["csv", [name]]);
  expect([...file.mesh.points]).toEqual(ROWS.flatMap((row) => row.slice(0, 2)));
  expect([...file.field().values]).toEqual(ROWS.map((row) => row[2]));
});

test("components are joined, and what is passed over or guessed is noted", () => {
  const file = readMesh(`Title\nid,x,y,v:0,tag,v:1\n${body((x, y, u, k) => `${k},${x},${y},${u},a,${k}`)}`);
  expect([...file.field("v").values]).toEqual(ROWS.flatMap((row, k) => [row[2], k]));
  expect(file.notes.join()).toMatch(/"Title".*"id", which numbers the rows.*"tag", which holds text/);
  expect(readMesh(joined(",")).notes[0]).toContain('took the columns as "x", "y", "value"');
  expect(readMesh(`a,b,c\n${joined(",")}`, { columns: ["x", "y", "p"] }).fields).toEqual(["p"]);
});

test.each(["", "NaN", "#N/A", "oops"])("the value %j fails only its own field, by its line", (gap) => {
  const file = readMesh(`x,y,u,w\n${body((x, y, u, k) => `${x},${y},${u},${k === 0 ? gap : 1}`)}`);
  expect(file.field("u").values[0]).toBe(1.5);
  expect(() => file.field("w")).toThrow("missing at the point on line 2");
});

test("a comma before three digits needs other evidence, or the option", () => {
  const text = "x;y;u\n0;0;1,234\n1;0;2\n0;1;3";
  expect(() => readMesh(text)).toThrow(/line 2: "1,234" may have .* option decimal/);
  expect(readMesh(text, { decimal: "," }).field().values[0]).toBe(1.234);
  expect(readMesh(text, { decimal: "." }).field().values[0]).toBe(1234);
  expect([...readMesh(`${text}\n1;1;1.000,5`).field().values]).toEqual([1.234, 2, 3, 1000.5]);
});

test.each([
  [`${PLAIN}3,3`, /line 6: "3,3" has 2 cells, but the header on line 1 has 3/],
  [`${PLAIN}3,3,1,5`, /line 6: .* semicolons/],
  [`${PLAIN}Mean,,2`, /line 6: the coordinate "x" is "Mean"/],
  [`x,y,u\nabc,1,2\n${joined(",")}`, /line 2: the coordinate "x" is "abc"/],
  [`${PLAIN}3,3,"1`, /line 6: a quote is not closed/],
  [`a,b,c\n${joined(",")}`, /"a", "b", "c", and no x and y/],
  [`x,y,X\n${joined(",")}`, /"x", "X" for one coordinate/],
  [`x;y;u\n${joined(";")}\n3;3;0,5`, /line 6: "0,5" has a comma, but "1.5" on line 2/],
  ["x,y,u\n", /no rows of numbers/],
])("%j is refused", (text, message) => {
  expect(() => readMesh(text)).toThrow(message);
});

test("a written table gives the same nodes and values, to the last bit", () => {
  const property = fc.property(meshFiles, (file) => {
    const { bytes, notes } = writeMesh(file, "csv");
    expect(notes.join()).toMatch(/cells, the cell field "c", .*the group "left"/);
    if (file.mesh.spaceDim === 3) return void expect(notes.join()).toContain("no plane");
    const { points, nodeData } = readMesh(bytes).contents;
    expect([points, nodeData]).toEqual([file.contents.points, file.contents.nodeData]);
  });
  fc.assert(property, { seed: 2005, numRuns: 40 });
});

test("a field with jumps takes several rows at a place, and a note", () => {
  const mesh = squareMesh(1);
  const u = new Field(discontinuous(mesh, 1), Float64Array.of(1, 1, 1, 2, 2, 2), []);
  expect(writeMesh(mesh, "csv", { u }).notes.join()).toContain("several rows for one place");
});

test("names stay text in a spreadsheet, and come back as they were", () => {
  const mesh = squareMesh(2);
  const u = interpolate(lagrange(mesh, 1), "x*y");
  const names = ["=1+1", 'a,"b"\nc', "z", "X"];
  const { bytes } = writeMesh(mesh, "csv", Object.fromEntries(names.map((name) => [name, u])));
  expect(new TextDecoder().decode(bytes)).toContain(",'=1+1,");
  expect(readMesh(bytes).fields).toEqual(names);
});

test("a damaged table is read or refused in one line", () => {
  expectToSurviveDamage(PLAIN);
  expectToSurviveDamage(commas(`# a\n"x";"y";"u"\nm;m;K\n${joined(";")}`));
  expectToSurviveDamage(joined(" "));
});
