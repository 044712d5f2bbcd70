// PLY: a header of elements with their properties, then the items of each element as text or as binary numbers.

import { counted } from "../../numeric/words";
import { GETTERS, sizeOfType, viewOf } from "../binary";
import type { DataArray, MeshContents, NumberType } from "../contents";
import type { Format } from "../format";
import { type Budget, MAX_NAMES } from "../limits";
import { CellList, pickColumns } from "../lists";
import { Scanner } from "../scanner";
import { facesOrTable } from "../scattered";
import { CUT_SHORT, decodeText, quote } from "../text";
import { faceType, requireEnd, requireVertex } from "./faces";

interface Property {
  readonly name: string;
  readonly type: NumberType;
  /** The type of the length, if it is a list. */
  readonly lengthType?: NumberType;
}

interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

/** Reads the next number. */
type NextNumber = (type: NumberType) => number;

const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"];
const OLD_TYPES = "char uchar short ushort int uint long ulong float double".split(" ");
const TYPES = "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".split(" ") as NumberType[];

const VECTORS: readonly (readonly [string, readonly string[]])[] = [
  ["normal", ["nx", "ny", "nz"]],
  ["normal", ["normal_x", "normal_y", "normal_z"]],
  ["colour", ["red", "green", "blue"]],
  ["colour", ["diffuse_red", "diffuse_green", "diffuse_blue"]],
];

function readProperty(scanner: Scanner): Property {
  const nextType = (): NumberType => {
    const word = scanner.word("the type of a property").toLowerCase();
    const type = TYPES.find((name, k) => word === name || word === OLD_TYPES[k]);
    return type ?? scanner.fail(`${quote(word)} is no type of PLY; those are ${OLD_TYPES.join(", ")}`);
  };
  const isList = scanner.peek().toLowerCase() === "list";
  if (isList) scanner.word("list");
  const lengthType = isList ? nextType() : undefined;
  return { lengthType, type: nextType(), name: scanner.line("the name of a property") };
}

function readHeader(scanner: Scanner, budget: Budget): { encoding: string; elements: Element[] } {
  if (scanner.word('"ply"').toLowerCase() !== "ply") scanner.fail('it does not begin with "ply"');
  const elements: Element[] = [];
  let encoding = "";
  for (let names = 0; names <= MAX_NAMES; ) {
    const keyword = scanner.word('"end_header"').toLowerCase();
    if (keyword === "property") {
      (elements.at(-1) ?? scanner.fail("a property comes before any element")).properties.push(readProperty(scanner));
      names++;
      continue;
    }
    if (keyword === "element") {
      const name = scanner.word("the name of an element").toLowerCase();
      const count = budget.count(scanner.integer("the count of an element"), `items of ${quote(name)}`);
      elements.push({ name, count, properties: [] });
      names++;
    } else if (keyword === "format") encoding = scanner.word("the encoding").toLowerCase();
    else if (!/^(comment|obj_info|end_header$|#)/.test(keyword)) {
      scanner.fail(`expected "element", "property" or "end_header", but found ${quote(keyword)}`);
    }
    if (keyword === "end_header" && !ENCODINGS.includes(encoding)) {
      scanner.fail(`its format is ${quote(encoding)}, and must be one of ${ENCODINGS.join(", ")}`);
    }
    scanner.skipLine();
    if (keyword === "end_header") return { encoding, elements };
  }
  scanner.fail(`it has more than ${MAX_NAMES} elements and properties`);
}

function binaryNumbers(scanner: Scanner, littleEndian: boolean): NextNumber {
  const { bytes } = scanner;
  const view = viewOf(bytes);
  // From here on, messages count bytes and not lines.
  scanner.take(0, "data");
  return (type) => {
    const [at, size] = [scanner.position, sizeOfType(type)];
    if (at + size > bytes.length) scanner.fail(`the file ends within its data; ${CUT_SHORT}`);
    scanner.position += size;
    return GETTERS[type](view, at, littleEndian);
  };
}

/** The single numbers of an element's items, by rows. The lists of the property `corners` go to `faces`. */
function readItems(
  scanner: Scanner,
  next: NextNumber,
  { count, properties }: Element,
  corners: Property | undefined,
  faces: CellList,
  vertexCount: number,
): Float64Array {
  const table = new Float64Array(count * properties.filter(({ lengthType }) => !lengthType).length);
  for (let item = 0, p = 0; item < count && properties.length > 0; item++) {
    for (const property of properties) {
      if (!property.lengthType) {
        table[p++] = next(property.type);
        continue;
      }
      const length = next(property.lengthType);
      if (!(Number.isInteger(length) && length >= 0)) {
        scanner.fail(`the list ${quote(property.name)} has the length ${length}; the data do not fit the header`);
      }
      for (let k = 0; k < length; k++) {
        const entry = next(property.type);
        if (property === corners) faces.add(requireVertex(scanner, entry, vertexCount));
      }
      if (property === corners) faces.end(faceType(length));
    }
  }
  return table;
}

/** The columns of a table as arrays, but for those that are `taken`, with the components of vectors joined. */
function arraysOf(columns: readonly Property[], table: Float64Array, taken: number[], isText: boolean): DataArray[] {
  const names = columns.map(({ name }) => name.toLowerCase());
  const vectors = VECTORS.map(([name, parts]) => ({ name, picks: parts.map((part) => names.indexOf(part)) })).filter(
    ({ picks }) => !picks.includes(-1),
  );
  return columns.flatMap((column, k) => {
    const { name, picks } = vectors.find((vector) => vector.picks.includes(k)) ?? { name: column.name, picks: [k] };
    if (taken.includes(k) || picks[0] !== k) return [];
    // Text may have more digits than its declared type holds.
    const isExact = !isText && picks.every((pick) => columns[pick].type === column.type);
    return { ...pickColumns(name, table, columns.length, picks), type: isExact ? column.type : undefined };
  });
}

function readPly(bytes: Uint8Array, budget: Budget): MeshContents {
  const scanner: Scanner = new Scanner(bytes);
  const { encoding, elements } = readHeader(scanner, budget);
  const [vertex, face] = ["vertex", "face"].map((wanted) => elements.find(({ name }) => name === wanted));
  if (!vertex) throw new Error('its header has no element "vertex"');
  const corners = face?.properties.find(({ name, lengthType }) => lengthType && /^vertex_ind(ex|ices)$/i.test(name));
  if (face?.count && !corners) throw new Error('its faces have no list "vertex_indices"');
  if (!face?.count && elements.some(({ name, count }) => name === "tristrips" && count > 0)) {
    throw new Error("it holds strips of triangles, which are not supported; save it with faces, as MeshLab does");
  }
  const isText = encoding === "ascii";
  const next = isText ? (): number => scanner.number("a number") : binaryNumbers(scanner, encoding === ENCODINGS[1]);
  const faces = new CellList();
  const notes: string[] = [];
  let points: Float64Array = new Float64Array(0);
  let [nodeData, cellData]: DataArray[][] = [[], []];
  for (const element of elements.filter(({ count }) => count > 0)) {
    const { name, count, properties } = element;
    const least = properties.reduce(
      (sum, { type, lengthType }) => sum + (isText ? 2 : sizeOfType(lengthType ?? type)),
      0,
    );
    scanner.requireRoom(count, least, `items of ${quote(name)}`);
    const table = readItems(scanner, next, element, corners, faces, vertex.count);
    const columns = properties.filter(({ lengthType }) => !lengthType);
    if (element === vertex) {
      const axes = ["x", "y", "z"].map((axis) => columns.findIndex((column) => column.name.toLowerCase() === axis));
      if (axes[0] < 0 || axes[1] < 0) throw new Error("its vertices lack the property x or y");
      points = pickColumns("", table, columns.length, axes).values;
      nodeData = arraysOf(columns, table, axes, isText);
    } else if (element === face) cellData = arraysOf(columns, table, [], isText);
    else {
      notes.push(`left out the element ${quote(name)}, with ${counted(count, "item")}`);
      continue;
    }
    for (const list of properties.filter((property) => property.lengthType && property !== corners)) {
      notes.push(`left out the list ${quote(list.name)} of each ${name}`);
    }
  }
  if (isText) requireEnd(scanner);
  else if (bytes.subarray(scanner.position).some((byte) => byte > 32) || bytes.length - scanner.position > 2) {
    scanner.fail(
      `${bytes.length - scanner.position} bytes follow all that the header declares; correct the counts there`,
    );
  }
  return facesOrTable({ points, ...faces.cells, nodeData, cellData, groups: [], notes });
}

export const ply: Format = {
  title: "PLY",
  recognizes: (bytes) =>
    /^\s*ply(\s*$|\s+(format|comment|obj_info|element)|[ \t]*[\r\n])/i.test(decodeText(bytes.subarray(0, 200))),
  read: readPly,
  isSoup: true,
};
