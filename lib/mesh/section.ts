import { requireStraight } from "./curved";
import { Mesh } from "./mesh";
import { cellsIn, type Selection } from "./region";
import { indicesWhere } from "./topology";

/** A plane on which one coordinate is constant, such as `{ y: 0 }`, or any plane by a point and a normal. */
export type Plane =
  { x: number } | { y: number } | { z: number } | { point: readonly number[]; normal: readonly number[] };

/** The point of a tetrahedron that lies the share `t` of the way between two of its corners, numbered 0 to 3. */
type Corner = readonly [from: number, to: number, t: number];

/** A triangle inside a tetrahedron. */
interface Piece {
  parent: number;
  corners: readonly Corner[];
}

const AXES = ["x", "y", "z"];
/** A vertex counts as on a plane if it misses by no more than this share of the extent of a cell at it. */
const TOLERANCE = 1e-8;

/** A mesh of triangles that each lie in one cell of a mesh of tetrahedra. `section` makes one. */
export class Section extends Mesh {
  /** The mesh that was cut. */
  readonly solid: Mesh;
  /** The names of the coordinates of the solid that the section keeps. */
  readonly axes: readonly string[];
  /** The tetrahedron that holds each triangle. */
  readonly parents: Int32Array;
  /** @internal Corner k of triangle c has the reference coordinates from `inParent[9 * c + 3 * k]` on in its tetrahedron. */
  readonly inParent: Float64Array;
  /** @internal The normal of its plane, if it lies in one. */
  readonly normal: readonly number[] | undefined;

  /** @internal */
  constructor(solid: Mesh, pieces: readonly Piece[], axes: readonly string[] = AXES, normal?: readonly number[]) {
    super({ ...joined(solid, pieces, axes), spaceDim: axes.length });
    [this.solid, this.axes, this.normal] = [solid, axes, normal];
    const { vertices } = solid.cell;
    this.parents = Int32Array.from(pieces, ({ parent }) => parent);
    this.inParent = Float64Array.from(
      pieces.flatMap(({ corners }) =>
        corners.flatMap(([from, to, t]) => vertices[from].map((c, i) => c + t * (vertices[to][i] - c))),
      ),
    );
  }

  /** The triangles that lie in some cells of the solid. */
  cellsFrom(where: Selection): Int32Array {
    const chosen = flagged(this.solid, where);
    return indicesWhere(this.cellCount, (cell) => chosen[this.parents[cell]] === 1);
  }
}

function flagged(mesh: Mesh, where: Selection): Uint8Array {
  const flags = new Uint8Array(mesh.cellCount);
  for (const cell of cellsIn(mesh, where)) flags[cell] = 1;
  return flags;
}

/** The pieces with one vertex for each vertex or edge of the solid that they meet. */
function joined(solid: Mesh, pieces: readonly Piece[], axes: readonly string[]): { points: number[]; cells: number[] } {
  const kept = axes.map((name) => AXES.indexOf(name));
  const numbers = new Map<number, number>();
  const points: number[] = [];
  const cells = pieces.flatMap(({ parent, corners }) =>
    corners.map(([from, to, t]) => {
      const [a, b] = [solid.cells[4 * parent + from], solid.cells[4 * parent + to]];
      const key = a * solid.vertexCount + b;
      if (!numbers.has(key)) {
        numbers.set(key, numbers.size);
        for (const i of kept)
          points.push(solid.points[3 * a + i] + t * (solid.points[3 * b + i] - solid.points[3 * a + i]));
      }
      return numbers.get(key) as number;
    }),
  );
  return { points, cells };
}

function facetPiece(solid: Mesh, facet: number): Piece {
  return { parent: solid.facetCell(facet), corners: solid.cell.facets[facet % 4].map((l) => [l, l, 0]) };
}

function requireSolid(mesh: Mesh, what: string): void {
  if (mesh.dim !== 3) throw new Error(`${what} needs a mesh of tetrahedra, not of ${mesh.cell.shape}s`);
  requireStraight(mesh, what, "use mesh.straight");
}

/** A point and a normal of a plane, and the coordinates that its section keeps. */
function readPlane(plane: Plane): { point: readonly number[]; normal: readonly number[]; axes: string[] } {
  const entries = Object.entries(plane ?? {});
  const isVector = (given: readonly number[]): boolean => given?.length === 3 && given.every(Number.isFinite);
  if (entries.length === 1 && AXES.includes(entries[0][0]) && Number.isFinite(entries[0][1])) {
    const [name, level] = entries[0];
    const normal = AXES.map((axis) => +(axis === name));
    return { point: normal.map((c) => c * level), normal, axes: AXES.filter((axis) => axis !== name) };
  }
  if (entries.length === 2 && "normal" in plane && isVector(plane.point) && isVector(plane.normal)) {
    if (plane.normal.some((c) => c !== 0)) return { ...plane, axes: AXES };
  }
  throw new TypeError(
    "a plane is one coordinate, such as { y: 0 }, or { point: [x, y, z], normal: [a, b, c] } with a normal that is " +
      `not zero; found ${JSON.stringify(plane)}`,
  );
}

/** The height of each vertex over a plane, made exactly zero where a cut would only shave a sliver off a cell. */
function heightsOver(
  { points, cells, vertexCount }: Mesh,
  point: readonly number[],
  normal: readonly number[],
): Float64Array {
  const heights = new Float64Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let i = 0; i < 3; i++) heights[vertex] += normal[i] * (points[3 * vertex + i] - point[i]);
  }
  const snapped = heights.slice();
  for (let p = 0; p < cells.length; p += 4) {
    let farthest = 0;
    for (let l = 0; l < 4; l++) farthest = Math.max(farthest, Math.abs(heights[cells[p + l]]));
    for (let l = 0; l < 4; l++) if (Math.abs(heights[cells[p + l]]) <= TOLERANCE * farthest) snapped[cells[p + l]] = 0;
  }
  return snapped;
}

/** The triangles in which a plane meets a cell, whose corners have these heights over it. */
function piecesOf(solid: Mesh, parent: number, heights: number[]): Piece[] {
  const [below, on, above] = [-1, 0, 1].map((sign) => [0, 1, 2, 3].filter((l) => Math.sign(heights[l]) === sign));
  if (on.length === 3) {
    // A face in the plane belongs to the cell below it, if there is one.
    const facet = 4 * parent + (below[0] ?? above[0]);
    return below.length > 0 || solid.twins[facet] < 0 ? [facetPiece(solid, facet)] : [];
  }
  if (below.length === 0 || above.length === 0) return [];
  const corners = [
    ...on.map((l): Corner => [l, l, 0]),
    ...below.flatMap((from) => above.map((to): Corner => [from, to, heights[from] / (heights[from] - heights[to])])),
  ];
  // Four corners come in the order of a letter Z, so the middle two make a diagonal.
  return corners.slice(2).map((_, first) => ({ parent, corners: corners.slice(first, first + 3) }));
}

/** The triangles in which a plane cuts a mesh of tetrahedra. */
export function planeSection(solid: Mesh, plane: Plane): Section {
  requireSolid(solid, "a section");
  const { point, normal, axes } = readPlane(plane);
  const heights = heightsOver(solid, point, normal);
  const pieces: Piece[] = [];
  const local = [0, 0, 0, 0];
  for (let cell = 0; cell < solid.cellCount; cell++) {
    let signs = 0;
    for (let l = 0; l < 4; l++) {
      local[l] = heights[solid.cells[4 * cell + l]];
      signs += Math.sign(local[l]);
    }
    if (Math.abs(signs) < 4) pieces.push(...piecesOf(solid, cell, local));
  }
  if (pieces.length === 0) {
    throw new Error(`the plane ${JSON.stringify(plane)} misses the mesh; check it against the mesh's coordinates`);
  }
  return new Section(solid, pieces, axes, normal);
}

/** The boundary of a mesh of tetrahedra, or of what is left of it without the cells `cutAway`, as a surface. */
export function boundarySection(solid: Mesh, cutAway: Selection = []): Section {
  requireSolid(solid, "drawing a boundary");
  const { twins } = solid;
  const gone = flagged(solid, cutAway);
  const facets = indicesWhere(
    twins.length,
    (facet) => !gone[solid.facetCell(facet)] && (twins[facet] < 0 || gone[solid.facetCell(twins[facet])] === 1),
  );
  if (facets.length === 0) throw new Error("cutAway holds every cell, so nothing is left; choose a smaller region");
  return new Section(
    solid,
    Array.from(facets, (facet) => facetPiece(solid, facet)),
  );
}
