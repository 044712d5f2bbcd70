// Recognises the meshes that are grids along the axes, however they are numbered.
import { formatPoint } from "../numeric/checks";
import type { Mesh } from "./mesh";
import { boundingBox } from "./points";

/** Coordinates that differ by less than this share of the mesh's extent lie on one line. */
const SAME_LINE = 1e-9;

/** How far a vertex may lie from its place among equal steps, in steps. */
const SLACK = 1e-9;

/** Where the vertices and the cells of a mesh lie among the lines of a grid. */
interface Places {
  /** Vertex v lies on line `vertexPlaces[dim * v + axis]`. */
  readonly vertexPlaces: Int32Array;
  /** Cell c begins at line `cellPlaces[dim * c + axis]`. */
  readonly cellPlaces: Int32Array;
}

/** A mesh of intervals or rectangles, seen as the product of the lines along each axis. */
export interface TensorGrid extends Places {
  /** The coordinates of the lines along each axis, in increasing order. */
  readonly lines: readonly Float64Array[];
}

/** `count` equal steps along one axis. */
export interface Steps {
  readonly origin: number;
  readonly width: number;
  readonly count: number;
}

/** A mesh of equal intervals or rectangles. */
export interface UniformGrid extends Places {
  readonly steps: readonly Steps[];
}

/** Throws the error of a mesh that is not the grid that is needed, given what was found. */
type Refuse = (found: string) => never;

function refusal(need: string): Refuse {
  return (found) => {
    throw new Error(`${need}, but ${found}`);
  };
}

function requireFlatBoxes({ cell, dim, spaceDim, curved }: Mesh, refuse: Refuse): void {
  if ((cell.simplex && dim > 1) || spaceDim !== dim || curved) {
    refuse(`this mesh has ${curved ? "curved " : ""}${cell.shape}s in ${spaceDim} dimensions`);
  }
}

/** The lines along one axis. Each vertex's line is written to `places`. */
function linesAlong({ points, dim, vertexCount }: Mesh, axis: number, places: Int32Array): Float64Array {
  const at = (vertex: number): number => points[dim * vertex + axis];
  const order = new Int32Array(vertexCount).map((_, vertex) => vertex).sort((a, b) => at(a) - at(b));
  const gap = SAME_LINE * (at(order[vertexCount - 1]) - at(order[0]));
  const lines = [at(order[0])];
  for (const vertex of order) {
    if (at(vertex) - lines[lines.length - 1] > gap) lines.push(at(vertex));
    places[dim * vertex + axis] = lines.length - 1;
  }
  return Float64Array.from(lines);
}

/** The equal steps, as wide as the first cell, on which all vertices of a flat mesh lie. Nothing needs sorting for that. */
export function equalSteps(mesh: Mesh, refuse: Refuse): Omit<UniformGrid, "cellPlaces"> {
  const { points, dim, vertexCount } = mesh;
  const { low, high } = boundingBox(points, dim);
  const first = boundingBox(
    mesh.cellVertices(0).flatMap((vertex) => mesh.vertex(vertex)),
    dim,
  );
  const vertexPlaces = new Int32Array(points.length);
  const steps = low.map((origin, axis): Steps => {
    const count = Math.round((high[axis] - origin) / (first.high[axis] - first.low[axis]));
    const width = (high[axis] - origin) / count;
    const slack = SLACK * width + 2 * Number.EPSILON * Math.max(-origin, high[axis]);
    for (let vertex = 0, p = axis; vertex < vertexCount; vertex++, p += dim) {
      vertexPlaces[p] = Math.round((points[p] - origin) / width);
      if (Math.abs(points[p] - origin - vertexPlaces[p] * width) <= slack) continue;
      refuse(`the vertex at ${formatPoint(mesh.vertex(vertex))} does not fit ${count} equal steps in ${"xy"[axis]}`);
    }
    return { origin, width, count };
  });
  return { steps, vertexPlaces };
}

/** The place of each cell, if the cells fill a grid with room for `counts` of them along the axes. */
function cellPlacesOf(mesh: Mesh, vertexPlaces: Int32Array, counts: readonly number[], refuse: Refuse): Int32Array {
  const { dim, cells, cellCount } = mesh;
  const corners = mesh.cell.vertexCount;
  const cellPlaces = new Int32Array(dim * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < dim; axis++) {
      let least = Infinity;
      let greatest = 0;
      let sum = 0;
      for (let l = 0; l < corners; l++) {
        const place = vertexPlaces[dim * cells[corners * cell + l] + axis];
        least = Math.min(least, place);
        greatest = Math.max(greatest, place);
        sum += place;
      }
      cellPlaces[dim * cell + axis] = least;
      // Half of its corners lie on one line, and the others on the next.
      if (greatest === least + 1 && sum === corners * least + corners / 2) continue;
      const corner = formatPoint(mesh.vertex(cells[corners * cell]));
      refuse(`cell ${cell}, at ${corner}, does not lie between two neighbouring lines in ${"xy"[axis]}`);
    }
  }
  const full = counts.reduce((product, count) => product * count);
  if (full !== cellCount) refuse(`this mesh has ${cellCount} cells where ${full} fit`);
  return cellPlaces;
}

/** The grid that a mesh is. `needs` opens the error if it is none: "C1 splines need". */
export function tensorGrid(mesh: Mesh, needs: string): TensorGrid {
  const refuse = refusal(
    `${needs} intervals, or rectangles that fill a grid along x and y as in gridMesh(xs, ys, "quadrilateral")`,
  );
  requireFlatBoxes(mesh, refuse);
  const vertexPlaces = new Int32Array(mesh.points.length);
  const lines = Array.from({ length: mesh.dim }, (_, axis) => linesAlong(mesh, axis, vertexPlaces));
  const counts = lines.map(({ length }) => length - 1);
  return { lines, vertexPlaces, cellPlaces: cellPlacesOf(mesh, vertexPlaces, counts, refuse) };
}

/** The same for a grid of equal cells. */
export function uniformGrid(mesh: Mesh, needs: string): UniformGrid {
  const refuse = refusal(`${needs} equal intervals, or equal rectangles that fill a rectangle along x and y`);
  requireFlatBoxes(mesh, refuse);
  const { steps, vertexPlaces } = equalSteps(mesh, refuse);
  const counts = steps.map(({ count }) => count);
  return { steps, vertexPlaces, cellPlaces: cellPlacesOf(mesh, vertexPlaces, counts, refuse) };
}
