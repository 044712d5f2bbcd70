import { formatPoint } from "../numeric/checks";
import type { Mesh } from "./mesh";

/** Coordinates that differ by less than this share of the mesh's extent lie on one line. */
const SAME_LINE = 1e-9;

/** A mesh of intervals or rectangles, seen as the product of the lines along each axis. */
export interface TensorGrid {
  /** The coordinates of the lines along each axis, in increasing order. */
  readonly lines: readonly Float64Array[];
  /** Vertex v lies on line `vertexPlaces[dim * v + axis]`. */
  readonly vertexPlaces: Int32Array;
  /** Cell c begins at line `cellPlaces[dim * c + axis]`. */
  readonly cellPlaces: Int32Array;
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

/** The grid that a mesh is, however it is numbered. `needs` opens the error if it is none: "C1 splines need". */
export function tensorGrid(mesh: Mesh, needs: string): TensorGrid {
  const { dim, cells, cellCount, vertexCount, cell: reference } = mesh;
  const refuse = (found: string): never => {
    throw new Error(
      `${needs} intervals, or rectangles that fill a grid along x and y as in gridMesh(xs, ys, "quadrilateral"), but ${found}`,
    );
  };
  if ((reference.simplex && dim > 1) || mesh.spaceDim !== dim || mesh.curved) {
    refuse(`this mesh has ${mesh.curved ? "curved " : ""}${reference.shape}s in ${mesh.spaceDim} dimensions`);
  }
  const vertexPlaces = new Int32Array(dim * vertexCount);
  const lines = Array.from({ length: dim }, (_, axis) => linesAlong(mesh, axis, vertexPlaces));
  const cellPlaces = new Int32Array(dim * cellCount);
  const corners = reference.vertexCount;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < dim; axis++) {
      let [least, sum] = [Infinity, 0];
      for (let l = 0; l < corners; l++) {
        const place = vertexPlaces[dim * cells[corners * cell + l] + axis];
        least = Math.min(least, place);
        sum += place;
      }
      cellPlaces[dim * cell + axis] = least;
      // Half of its corners lie on one line, and the others on the next.
      if (sum === corners * least + corners / 2) continue;
      const corner = formatPoint(mesh.vertex(cells[corners * cell]));
      refuse(`cell ${cell}, at ${corner}, does not lie between two neighbouring lines in ${"xy"[axis]}`);
    }
  }
  const full = lines.reduce((product, { length }) => product * (length - 1), 1);
  if (full !== cellCount) refuse(`this mesh has ${cellCount} cells where ${full} fit`);
  return { lines, vertexPlaces, cellPlaces };
}
