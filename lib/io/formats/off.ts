// Geomview's OFF: a keyword, the counts, then a line for each vertex and each face.

import type { DataArray, MeshContents } from "../contents";
import type { Format } from "../format";
import type { Budget } from "../limits";
import { CellList, NumberList, pickColumns } from "../lists";
import { Scanner } from "../scanner";
import { facesOrTable } from "../scattered";
import { decodeText } from "../text";
import { faceType, requireEnd, requireVertex, restOfLine } from "./faces";

/** The prefixes announce texture coordinates, colours, normals, a fourth coordinate and a dimension. A count may touch it. */
const KEYWORD = /^(ST)?(C)?(N)?C?(4)?(n)?OFF(?=[\s\d#]|$)/;

function keywordAt(scanner: Scanner): RegExpExecArray | null {
  scanner.atEnd();
  const start = decodeText(scanner.bytes.subarray(scanner.position, scanner.position + 12));
  return KEYWORD.exec(start.startsWith("nOFF") ? start : start.toUpperCase());
}

const columnsFrom = (first: number, count: number): number[] => Array.from({ length: count }, (_, k) => first + k);

/** The arrays of a colour that takes `count` columns: an index into a map, or red, green, blue and perhaps alpha. */
function colours(table: Float64Array, width: number, first: number, count: number): DataArray[] {
  if (count === 0) return [];
  if (count !== 4) return [pickColumns("colour", table, width, columnsFrom(first, count))];
  return [...colours(table, width, first, 3), pickColumns("alpha", table, width, [first + 3])];
}

function readVertices(
  scanner: Scanner,
  count: number,
  dim: number,
  hasNormals: boolean,
  hasTexture: boolean,
): Pick<MeshContents, "points" | "nodeData"> {
  const list = new NumberList();
  const least = dim + (hasNormals ? dim : 0) + (hasTexture ? 2 : 0);
  let width = least;
  for (let vertex = 0; vertex < count; vertex++) {
    list.push(scanner.number("a vertex"));
    const found = 1 + restOfLine(scanner, list, "a number of a vertex");
    if (vertex === 0 && found > least && found <= least + 4) width = found;
    if (found !== width) {
      scanner.fail(`vertex ${vertex} has ${found} numbers, not ${width}; the file is cut short or a count is wrong`);
    }
  }
  const table = list.numbers;
  const nodeData = [
    ...(hasNormals ? [pickColumns("normal", table, width, columnsFrom(dim, dim))] : []),
    ...colours(table, width, hasNormals ? 2 * dim : dim, width - least),
    ...(hasTexture ? [pickColumns("texture", table, width, columnsFrom(width - 2, 2))] : []),
  ];
  return { points: pickColumns("", table, width, [0, 1, dim === 3 ? 2 : -1]).values, nodeData };
}

function readFaces(scanner: Scanner, count: number, vertexCount: number): [CellList, DataArray[]] {
  const [faces, table] = [new CellList(), new NumberList()];
  let widest = 0;
  for (let face = 0; face < count; face++) {
    const corners = scanner.integer("the number of corners of a face");
    for (let k = 0; k < corners; k++) {
      if (scanner.atEndOfLine()) {
        scanner.fail(`a face has ${k} of its ${corners} corners; the file is cut short or a count is wrong`);
      }
      faces.add(requireVertex(scanner, scanner.number("a corner of a face"), vertexCount));
    }
    faces.end(faceType(corners));
    const found = restOfLine(scanner, table, "the colour of a face");
    if (found > 4) scanner.fail(`${found} numbers follow the corners of a face, and a colour has at most 4`);
    for (let k = found; k < 4; k++) table.push(NaN);
    widest = Math.max(widest, found);
  }
  return [faces, colours(table.numbers, 4, 0, widest)];
}

function readOff(bytes: Uint8Array, budget: Budget): MeshContents {
  const scanner: Scanner = new Scanner(bytes, "#");
  const [keyword, texture, , normals, fourth, anyDim] =
    keywordAt(scanner) ?? scanner.fail('it does not begin with "OFF"');
  scanner.position += keyword.length;
  if (scanner.peek().toUpperCase() === "BINARY") scanner.fail("binary OFF is not supported; save it as text or as PLY");
  const dim = (anyDim ? scanner.integer("the dimension") : 3) + (fourth ? 1 : 0);
  if (fourth || (dim !== 2 && dim !== 3)) scanner.fail(`its vertices have ${dim} coordinates; save it with x, y and z`);
  const vertexCount = budget.count(scanner.integer("the number of vertices"), "vertices");
  const faceCount = budget.count(scanner.integer("the number of faces"), "faces");
  if (!scanner.atEndOfLine()) scanner.integer("the number of edges");
  scanner.requireRoom(vertexCount, 2 * dim, "vertices");
  const vertices = readVertices(scanner, vertexCount, dim, !!normals, !!texture);
  const [faces, cellData] = readFaces(scanner, faceCount, vertexCount);
  requireEnd(scanner);
  return facesOrTable({ ...vertices, ...faces.cells, cellData, groups: [], notes: [] });
}

export const off: Format = {
  title: "OFF",
  recognizes(bytes: Uint8Array): boolean {
    const scanner = new Scanner(bytes, "#");
    const keyword = keywordAt(scanner)?.[0];
    if (!keyword) return false;
    // The title of a table may begin with the same word.
    scanner.position += keyword.length;
    return scanner.atEndOfLine() || /^(\d|binary)/i.test(scanner.peek());
  },
  read: readOff,
  isSoup: true,
};
