import { flattenRows, type Rows } from "../mesh/mesh";
import { padToThree } from "../mesh/points";
import { choose, requireInteger, requireKnownKeys } from "../numeric/checks";
import { layOut } from "./build/layout";
import { CELL, CELL_TYPES, type DataArray } from "./contents";
import { nodeNumbers, uniformCells } from "./lists";
import { MeshFile } from "./mesh-file";
import { triangulatePoints } from "./scattered";
import { quote } from "./text";

const { point, line, line3, polygon, ...KINDS } = CELL;

/** A mesh and its fields as another program holds them. Each is a list of rows, or the same numbers in one flat array. */
export interface MeshArrays {
  /** The coordinates of each node. */
  points: Rows;
  /** The number of coordinates in flat `points`; by default 2, or 3 for tetrahedra. */
  spaceDim?: number;
  /** The nodes of each cell, in VTK's order. Without cells, the points must lie in a plane, and are triangulated. */
  cells?: Rows;
  /** By default told from the length of a row, where four nodes are a tetrahedron in space and else a quadrilateral. */
  cellType?:
    | "triangle"
    | "triangle6"
    | "quadrilateral"
    | "quadrilateral8"
    | "quadrilateral9"
    | "tetrahedron"
    | "tetrahedron10";
  /** The number of the first node: 0 by default, or 1 as in MATLAB. */
  firstNode?: number;
  /** Values at each node, by name. */
  fields?: Readonly<Record<string, Rows>>;
  /** Values in each cell, by name. */
  cellFields?: Readonly<Record<string, Rows>>;
  /** Whether nodes at one place become one vertex. By default they do, unless a field differs there. */
  merge?: boolean;
}

function rowLength(rows: Rows): number | undefined {
  return typeof rows?.[0] === "object" ? rows[0].length : undefined;
}

function arraysOf(fields: MeshArrays["fields"] = {}, count: number): DataArray[] {
  return Object.entries(fields).map(([name, rows]) => {
    const components = rowLength(rows) ?? Math.max(1, Math.round(rows.length / count));
    return { name, components, values: new Float64Array(flattenRows(rows, components, `row of ${quote(name)}`)) };
  });
}

function kindOf({ cells, cellType }: MeshArrays, spaceDim: number | undefined): number {
  if (cellType !== undefined) return choose("cell type", cellType, KINDS);
  const size = rowLength(cells ?? []) ?? 3;
  if (size === 4) return spaceDim === 3 ? CELL.tetrahedron : CELL.quadrilateral;
  const code = Object.values(KINDS).find((other) => CELL_TYPES[other].nodeCount === size);
  if (code === undefined) throw new Error(`no cell has ${size} nodes; the types are ${Object.keys(KINDS).join(", ")}`);
  return code;
}

/**
 * A mesh with fields from plain arrays, treated as those of a file are: cells may be of second order, nodes may be unused
 * or repeated, and points alone are triangulated.
 *
 * @example ppr(meshFromArrays({ points, cells, fields: { u: values } }).field("u"))
 */
export function meshFromArrays(arrays: MeshArrays): MeshFile {
  requireKnownKeys(
    "part of a mesh",
    arrays,
    "points spaceDim cells cellType firstNode fields cellFields merge".split(" "),
  );
  if (arrays.points?.length === undefined)
    throw new TypeError("a mesh needs its points, such as [[0, 0], [1, 0], [0, 1]]");
  const given = arrays.spaceDim ?? rowLength(arrays.points);
  const code = kindOf(arrays, given);
  const { dim, nodeCount } = CELL_TYPES[code];
  const { firstNode = 0, merge } = arrays;
  requireInteger("the number of coordinates of a point", given ?? dim, dim, 3);
  const points = padToThree(new Float64Array(flattenRows(arrays.points, given ?? dim, "point")), given ?? dim);
  const nodeData = arraysOf(arrays.fields, points.length / 3);
  const nodes =
    arrays.cells &&
    nodeNumbers(new Float64Array(flattenRows(arrays.cells, nodeCount, "cell")).map((node) => node - firstNode));
  const bare = { points, nodeData, groups: [], notes: [] };
  const meshed = nodes ? { ...bare, ...uniformCells(code, nodeCount, nodes) } : triangulatePoints(bare);
  const contents = { ...meshed, cellData: arraysOf(arrays.cellFields, meshed.types.length) };
  return new MeshFile("arrays", contents, layOut(contents, { merge }));
}
