import { requireInteger, requireKnownKeys, unknownName } from "../numeric/checks";
import { Evaluator, scalarExpression } from "../numeric/formula/formula";
import type { Mesh } from "./mesh";
import { indicesWhere } from "./topology";

/** A set of points: a condition such as `"x < 0.5 and y == 0"`, or a plain function that says whether a point is in it. */
export type Region = string | ((x: number, y: number, z: number) => boolean);

/**
 * Some cells, facets or nodes: those in a region (a cell is where its centroid is), those of a named part of the mesh, or
 * a list of their indices.
 */
export type Selection = Region | ArrayLike<number>;

/**
 * The closed box with these ranges of x, y and z. Points that miss it by round-off alone count as inside.
 *
 * @example box([0.25, 0.75], [0.25, 0.75])
 */
export function box(
  ...ranges: (readonly [from: number, to: number])[]
): (x: number, y?: number, z?: number) => boolean {
  requireInteger("the number of ranges of a box", ranges.length, 1, 3);
  const widened = ranges.map(([from, to]) => {
    if (!(from <= to)) throw new RangeError(`a range of a box must go upwards, not from ${from} to ${to}`);
    return [from - 1e-12 * Math.abs(from), to + 1e-12 * Math.abs(to)].map((end, i) =>
      Number.isFinite(to - from) ? end + (2 * i - 1) * 1e-12 * (to - from) : end,
    );
  });
  const within = (c: number, axis: number): boolean =>
    axis >= widened.length || (c >= widened[axis][0] && c <= widened[axis][1]);
  return (x, y = 0, z = 0) => within(x, 0) && within(y, 1) && within(z, 2);
}

/** Writes the point that stands for item `index` as x, y, z. */
type Locate = (index: number, point: Float64Array) => void;

/** The items, of `count`, that a selection holds; all of them if there is none. `what` names an item in errors. */
export function select(count: number, selection: Selection | undefined, what: string, locate: Locate): Int32Array {
  if (selection === undefined) return indicesWhere(count, () => true);
  if (typeof selection === "object") {
    const chosen = new Uint8Array(count);
    for (const index of Array.from(selection)) {
      requireInteger(`the index of a ${what}`, index, 0, count - 1);
      chosen[index] = 1;
    }
    return indicesWhere(count, (index) => chosen[index] === 1);
  }
  if (count === 0) return new Int32Array(0);
  const [point, inside] = [new Float64Array(3), new Float64Array(1)];
  locate(0, point);
  const region = new Evaluator([scalarExpression(selection, "the region", point)], "the region");
  return indicesWhere(count, (index) => {
    locate(index, point);
    region.evaluate(point, 1, inside);
    return inside[0] !== 0;
  });
}

/** Text with no comparison in it. On a mesh with named parts it is meant as a name, even if it is a number. */
const NAME = /^[^<>=!]*$/;

/** The items of the part that `where` names, or else `where` itself. */
export function lookUpPart(mesh: Mesh, kind: "regions" | "boundaries", where?: Selection): Selection | undefined {
  if (typeof where !== "string" || mesh.regions.size + mesh.boundaries.size === 0) return where;
  const found = mesh[kind].get(where);
  const [word, other] = kind === "regions" ? (["region", "boundaries"] as const) : (["boundary", "regions"] as const);
  if (found || !(NAME.test(where) || mesh[other].has(where))) return found ?? where;
  const names = [...mesh[kind].keys()];
  if (!mesh[other].has(where)) throw new Error(unknownName(word, where, names));
  throw new Error(
    `${JSON.stringify(where)} is one of the mesh's ${other}, but a ${word} is needed here: ${names.join(", ") || "it has none"}`,
  );
}

/** `chosen`, unless it is empty: a norm or a boundary condition over nothing is a mistake in the region. */
export function requireSome(chosen: Int32Array, what: string): Int32Array {
  if (chosen.length === 0) throw new Error(`the region holds no ${what}; check it against the mesh's coordinates`);
  return chosen;
}

/** One coordinate of the mean of a cell's vertices, or of those with the `local` numbers. */
export function centreOf(mesh: Mesh, cell: number, axis: number, local?: readonly number[]): number {
  const { points, cells, spaceDim } = mesh;
  const corners = mesh.cell.vertexCount;
  const count = local ? local.length : corners;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += points[spaceDim * cells[corners * cell + (local ? local[k] : k)] + axis];
  return sum / count;
}

/**
 * The cells whose centroid lies in a region, in increasing order.
 *
 * @example cellsIn(mesh, "x < 0.5")
 */
export function cellsIn(mesh: Mesh, where?: Selection): Int32Array {
  return select(mesh.cellCount, lookUpPart(mesh, "regions", where), "cell", (cell, point) => {
    for (let i = 0; i < mesh.spaceDim; i++) point[i] = centreOf(mesh, cell, i);
  });
}

/** Those of `facets` whose centre lies in a region. */
export function facetsIn(mesh: Mesh, facets: Int32Array, selection?: Selection): Int32Array {
  const where = lookUpPart(mesh, "boundaries", selection);
  if (where === undefined) return facets;
  const local = mesh.cell.facets;
  const locate = (facet: number, point: Float64Array): void => {
    for (let i = 0; i < mesh.spaceDim; i++)
      point[i] = centreOf(mesh, mesh.facetCell(facet), i, local[facet % local.length]);
  };
  if (typeof where !== "object") {
    return select(facets.length, where, "facet", (k, point) => locate(facets[k], point)).map((k) => facets[k]);
  }
  const listed = new Set(Array.from(where));
  return facets.filter((facet) => listed.has(facet) || listed.has(mesh.twinOf(facet)));
}

/** The settings of `connectedCells`. */
export interface ConnectedOptions {
  /** The cells that may be entered; by default all. */
  within?: Selection;
}

/**
 * The cells that can be reached from those in `from` by crossing facets, without leaving `within`; in increasing order.
 * Cells that share only a vertex, or in a solid an edge, are not joined.
 *
 * @example connectedCells(mesh, "z > 0.9", { within: wetCells })
 */
export function connectedCells(mesh: Mesh, from: Selection, options: ConnectedOptions = {}): Int32Array {
  requireKnownKeys("option", options, ["within"]);
  const [OPEN, REACHED] = [1, 2];
  const { twins } = mesh;
  const facets = mesh.cell.facets.length;
  const state = new Uint8Array(mesh.cellCount);
  for (const cell of cellsIn(mesh, options.within)) state[cell] = OPEN;
  const queue = new Int32Array(mesh.cellCount);
  let size = 0;
  const enter = (cell: number): void => {
    if (state[cell] !== OPEN) return;
    state[cell] = REACHED;
    queue[size++] = cell;
  };
  for (const cell of cellsIn(mesh, from)) enter(cell);
  for (let k = 0; k < size; k++) {
    for (let facet = facets * queue[k], end = facet + facets; facet < end; facet++) {
      if (twins[facet] >= 0) enter(mesh.facetCell(twins[facet]));
    }
  }
  return indicesWhere(mesh.cellCount, (cell) => state[cell] === REACHED);
}
