// A file is a list of blocks. Each has a keyword, or in binary its code, then a count, and then the items.
import { GETTERS, sizeOfType, viewOf } from "../binary";
import { CELL, type DataArray, type MeshContents, type NumberType, unsupportedCells } from "../contents";
import type { Format } from "../format";
import { type Budget, MAX_NAMES } from "../limits";
import { Scanner } from "../scanner";
import { decodeText, quote, quoteAll } from "../text";
import { LabelledMesh, type Numbers } from "./labelled-mesh";

const CELLS = new Map<string, number>([
  ["edges", CELL.line],
  ["triangles", CELL.triangle],
  ["quadrilaterals", CELL.quadrilateral],
  ["quadrangles", CELL.quadrilateral],
  ["tetrahedra", CELL.tetrahedron],
  ["edgesp2", CELL.line3],
  ["trianglesp2", CELL.triangle6],
  ["quadrilateralsq2", CELL.quadrilateral9],
  ["tetrahedrap2", CELL.tetrahedron10],
]);

/** The keywords of other cells: a shape, and perhaps an order. */
const OTHER_CELLS =
  /^(edges|triangles|quadrilaterals|tetrahedra|prisms|pentahedra|pyramids|hexahedra|polygons|polyhedra)(?:[pq](\d))?$/;

/** The keywords by their codes in a binary file. */
const KEYWORDS = new Map(
  `3 Dimension, 4 Vertices, 5 Edges, 6 Triangles, 7 Quadrilaterals, 8 Tetrahedra, 9 Prisms, 10 Hexahedra, 13 Corners,
  14 Ridges, 15 RequiredVertices, 16 RequiredEdges, 17 RequiredTriangles, 20 NormalAtVertices, 24 TrianglesP2,
  25 EdgesP2, 27 QuadrilateralsQ2, 30 TetrahedraP2, 33 HexahedraQ2, 49 Pyramids, 54 End, 59 Tangents, 60 Normals,
  61 TangentAtVertices, 62 SolAtVertices, 63 SolAtEdges, 64 SolAtTriangles, 65 SolAtQuadrilaterals, 66 SolAtTetrahedra,
  86 PrismsP2, 87 PyramidsP2, 88 QuadrilateralsQ3, 90 TrianglesP3, 92 EdgesP3, 96 TetrahedraP3`
    .split(",")
    .map((pair) => pair.trim().split(" "))
    .map(([code, keyword]) => [Number(code), keyword]),
);

/** The blocks of a file, in either encoding. */
interface Blocks extends Numbers {
  readonly scanner: Scanner;
  /** The next keyword; "" at the end of the file. */
  keyword(): string;
  /** A whole number that has four bytes in every binary version. */
  small(what: string): number;
  skipBlock(): void;
}

function textBlocks(bytes: Uint8Array): Blocks {
  const scanner = new Scanner(bytes, "#");
  const atKeyword = (): boolean => scanner.atEnd() || /^(?!nan|inf)[a-z]/i.test(scanner.peek());
  return {
    scanner,
    number: (what) => scanner.number(what),
    integer: (what) => scanner.integer(what),
    small: (what) => scanner.integer(what),
    keyword: () => {
      if (!atKeyword()) scanner.fail(`expected a keyword, but found ${quote(scanner.peek())}; a count is wrong`);
      return scanner.atEnd() ? "" : scanner.word("a keyword");
    },
    skipBlock: () => {
      while (!atKeyword()) if (scanner.word("a number").startsWith('"')) scanner.skipLine();
    },
  };
}

/** A binary file begins with the integers 1 and its version, from 1 to 4, in its byte order. */
function isBinary(bytes: Uint8Array): boolean {
  return /^(1,0,0,0,[1-4],0,0,0|0,0,0,1,0,0,0,[1-4])$/.test(bytes.subarray(0, 8).join());
}

function binaryBlocks(bytes: Uint8Array): Blocks {
  const scanner = new Scanner(bytes);
  const view = viewOf(bytes);
  const [littleEndian, version] = [bytes[0] === 1, bytes[4] + bytes[7]];
  const next = (type: NumberType, what: string): number =>
    GETTERS[type](view, scanner.advance(sizeOfType(type), what), littleEndian);
  scanner.take(8, "marks of the version");
  // Each block says where the next begins.
  let [end, isDone] = [scanner.position, false];
  return {
    scanner,
    number: (what) => next(version === 1 ? "float32" : "float64", what),
    integer: (what) => next(version === 4 ? "int64" : "int32", what),
    small: (what) => next("int32", what),
    keyword: () => {
      if (isDone || scanner.position === bytes.length) return "";
      const code = next("int32", "a keyword");
      const keyword = KEYWORDS.get(code) ?? `keyword ${code}`;
      isDone = keyword === "End";
      if (!isDone) end = next(version >= 3 ? "int64" : "int32", "the end of a block");
      return keyword;
    },
    skipBlock: () => scanner.take(end - scanner.position, "items of a block"),
  };
}

/**
 * For each component of a kind of solution, its place among the numbers stored. The kinds are scalars, vectors,
 * symmetric matrices as xx, xy, yy, xz, yz, zz, and full matrices.
 */
function componentsOf(kind: number, dim: number): number[] | undefined {
  const upTo = (length: number): number[] => Array.from({ length }, (_, k) => k);
  return [[0], upTo(dim), dim === 2 ? [0, 1, 1, 2] : [0, 1, 3, 1, 2, 4, 3, 4, 5], upTo(dim * dim)][kind - 1];
}

/** The solutions of a block of `count` items, which the file does not name. */
function readSolutions(input: Blocks, count: number, dim: number): DataArray[] {
  const { scanner } = input;
  const length = input.small("the number of solutions");
  if (length < 0 || length > MAX_NAMES) scanner.fail(`it has ${length} solutions, where 0 to ${MAX_NAMES} are allowed`);
  const kinds = Array.from({ length }, () => {
    const kind = input.small("the kind of a solution");
    return componentsOf(kind, dim) ?? scanner.fail(`expected a kind of solution from 1 to 4, but found ${kind}`);
  });
  const widths = kinds.map((places) => Math.max(...places) + 1);
  scanner.requireRoom(count, 2 * widths.reduce((a, b) => a + b, 0), "items of a solution");
  const arrays = kinds.map((places, k) => ({
    name: length === 1 ? "solution" : `solution_${k + 1}`,
    components: places.length,
    values: new Float64Array(count * places.length),
  }));
  const stored = new Float64Array(9);
  for (let item = 0; item < count && length > 0; item++) {
    arrays.forEach(({ components, values }, k) => {
      for (let c = 0; c < widths[k]; c++) stored[c] = input.number("a value of a solution");
      for (let c = 0; c < components; c++) values[components * item + c] = stored[kinds[k][c]];
    });
  }
  return arrays;
}

/** A solution on the cells of one type. */
type CellSolution = readonly [type: number, array: DataArray];

/** Arrays over all cells, with NaN in those that have no value. Solutions of one name on several types are joined. */
function onAllCells(solutions: readonly CellSolution[], types: Uint8Array, budget: Budget): DataArray[] {
  const [arrays, repeats] = [new Map<string, DataArray>(), new Map<string, number>()];
  for (const [type, { name, components, values }] of solutions) {
    const step = (repeats.get(`${type} ${name}`) ?? 0) + 1;
    repeats.set(`${type} ${name}`, step);
    const key = `${name} ${components} ${step}`;
    budget.expand(8 * components * types.length, "its solutions");
    const all = arrays.get(key) ?? { name, components, values: new Float64Array(components * types.length).fill(NaN) };
    arrays.set(key, all);
    let p = 0;
    for (let cell = 0; cell < types.length; cell++) {
      for (let c = 0; c < components && types[cell] === type; c++) all.values[components * cell + c] = values[p++];
    }
    if (p !== values.length) {
      throw new Error(
        `a solution has ${values.length / components} items for ${p / components} cells; it belongs to another mesh`,
      );
    }
  }
  return [...arrays.values()];
}

function read(bytes: Uint8Array, budget: Budget): MeshContents {
  const input = isBinary(bytes) ? binaryBlocks(bytes) : textBlocks(bytes);
  const { scanner } = input;
  const [mesh, skipped] = [new LabelledMesh(), new Set<string>()];
  const [nodeData, cellSolutions]: [DataArray[], CellSolution[]] = [[], []];
  let [dim, isEnded, blocks] = [0, false, 0];
  const readCount = (what: string): number => {
    if (dim === 0) scanner.fail(`the keyword Dimension must come before the ${what}`);
    const count = budget.count(input.integer(`the number of ${what}`), what);
    scanner.requireRoom(count, 2, what);
    isEnded = false;
    return count;
  };
  for (let keyword = input.keyword(); keyword !== ""; keyword = input.keyword()) {
    if (++blocks + nodeData.length + cellSolutions.length > MAX_NAMES)
      scanner.fail(`it has more than ${MAX_NAMES} blocks and solutions, which is the limit`);
    const key = keyword.toLowerCase();
    const [type, solvedType, other] = [CELLS.get(key), CELLS.get(key.replace(/^solat/, "")), OTHER_CELLS.exec(key)];
    if (key === "end") isEnded = true;
    else if (key === "meshversionformatted") input.small("the version");
    else if (key === "dimension") {
      dim = input.small("the dimension");
      if (dim !== 2 && dim !== 3) scanner.fail(`expected the dimension 2 or 3, but found ${dim}`);
    } else if (key === "vertices") {
      if (mesh.vertexCount > 0) scanner.fail("it has a second list of vertices; keep one mesh to a file");
      mesh.readVertices(input, readCount("vertices"), dim);
    } else if (type) mesh.readCells(input, readCount("cells"), type);
    else if (key === "solatvertices") {
      for (const array of readSolutions(input, readCount("values"), dim)) nodeData.push(array);
    } else if (solvedType) {
      for (const array of readSolutions(input, readCount("values"), dim)) cellSolutions.push([solvedType, array]);
    } else if (other) {
      if (readCount("cells") > 0)
        throw unsupportedCells(Number(other[2]) > 2 ? `${other[1]} of order ${other[2]}` : other[1]);
    } else {
      input.skipBlock();
      skipped.add(keyword);
    }
  }
  if (!isEnded) scanner.fail("the keyword End is missing; the file is cut short, or if it is whole, add that keyword");
  if (mesh.vertexCount === 0 && nodeData.length + cellSolutions.length > 0) {
    throw new Error("it holds a solution without its mesh; append it to the text of the .mesh file");
  }
  const { contents } = mesh;
  const notes = skipped.size > 0 ? [`passed over ${quoteAll([...skipped], 20)}`] : [];
  return { ...contents, nodeData, cellData: onAllCells(cellSolutions, contents.types, budget), notes };
}

function recognizes(bytes: Uint8Array): boolean {
  const scanner = new Scanner(bytes, "#");
  scanner.atEnd();
  const start = decodeText(bytes.subarray(scanner.position, scanner.position + 40));
  return /^(MeshVersionFormatted|Dimension\s+[23]\s)/i.test(start);
}

/** The .mesh and .meshb of Medit, which MMG, FreeFEM and Gmsh also write. */
export const medit: Format = { title: "Medit", recognizes, isBinary, read, hasCracks: true };
