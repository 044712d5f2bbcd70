// `node vtu-input.js PATH N ENCODING NUMBERING`: a VTU file of n × n vertices and one field, laid out as VTK does it.
import { appendFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { encodeNumbers } from "../io/binary";
import type { NumberType } from "../io/contents";
import { XML_TYPES } from "../io/formats/vtk/numbers";
import { squareMesh } from "../mesh/grid";

const [path, side, encoding, numbering] = process.argv.slice(2);
const BLOCK = 32768;

let state = 2005;
/** Park and Miller's generator, in (0, 1). */
function random(): number {
  state = (48271 * state) % 2147483647;
  return state / 2147483647;
}

function places(count: number): Int32Array {
  const order = new Int32Array(count).map((_, k) => k);
  for (let k = count - 1; k > 0 && numbering === "shuffled"; k--) {
    const other = Math.floor((k + 1) * random());
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

const write = (text: string): void => appendFileSync(path, text);

function writeArray(attributes: string, type: NumberType, numbers: Float64Array): void {
  write(
    `<DataArray type="${XML_TYPES.get(type)}" ${attributes} format="${encoding === "ascii" ? "ascii" : "binary"}">\n`,
  );
  const header = (sizes: number[]): Buffer => Buffer.from(Uint32Array.from(sizes).buffer);
  const bytes = encodeNumbers(numbers, type);
  if (encoding === "ascii") {
    for (let p = 0; p < numbers.length; p += BLOCK) write(`${numbers.subarray(p, p + BLOCK).join(" ")}\n`);
  } else if (encoding === "base64") write(Buffer.concat([header([bytes.length]), bytes]).toString("base64"));
  else {
    const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, k) =>
      deflateSync(bytes.subarray(k * BLOCK, (k + 1) * BLOCK), { level: 5 }),
    );
    write(
      header([blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)]).toString("base64"),
    );
    write(Buffer.concat(blocks).toString("base64"));
  }
  write("\n</DataArray>\n");
}

const n = Number(side);
const mesh = squareMesh(n - 1);
const { vertexCount, cellCount } = mesh;
const [points, u, nodes] = [3 * vertexCount, vertexCount, 3 * cellCount].map((length) => new Float64Array(length));
const vertexPlaces = places(vertexCount);
vertexPlaces.forEach((place, vertex) => {
  // Moved a little, so that the coordinates have all their digits.
  const [x, y] = [0, 1].map((i) => mesh.points[2 * vertex + i] + (0.2 * random()) / n);
  points.set([x, y], 3 * place);
  u[place] = Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
});
places(cellCount).forEach((place, cell) => {
  for (let i = 0; i < 3; i++) nodes[3 * place + i] = vertexPlaces[mesh.cells[3 * cell + i]];
});

const compressor = encoding === "zlib" ? ' compressor="vtkZLibDataCompressor"' : "";
writeFileSync(path, `<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"${compressor}>\n`);
write(`<UnstructuredGrid><Piece NumberOfPoints="${vertexCount}" NumberOfCells="${cellCount}"><Points>\n`);
writeArray('Name="Points" NumberOfComponents="3"', "float64", points);
write("</Points><Cells>\n");
writeArray('Name="connectivity"', "int64", nodes);
writeArray(
  'Name="offsets"',
  "int64",
  new Float64Array(cellCount).map((_, cell) => 3 * (cell + 1)),
);
writeArray('Name="types"', "uint8", new Float64Array(cellCount).fill(5));
write("</Cells><PointData>\n");
writeArray('Name="u"', "float64", u);
write("</PointData></Piece></UnstructuredGrid></VTKFile>\n");
