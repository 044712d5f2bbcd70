import type { Mesh } from "./mesh";
import type { Points } from "./points";

/** A corner is flat when the sine of its angle (or its solid counterpart) is below this. */
const FLAT = 1e-13;
const MEASURES = ["", "length", "area", "volume"];

/** A cell has a shape that no element can have. A reader of files tells the same in the file's own numbers. */
export class CellShapeError extends Error {
  constructor(
    mesh: Mesh,
    readonly cell: number,
    readonly fault: string,
    readonly remedy: string,
  ) {
    super(`cell ${cell} ${fault} (vertices ${mesh.cellVertices(cell).join(", ")}); ${remedy}`);
  }
}

function refuse(mesh: Mesh, cell: number, fault: string, remedy: string): never {
  throw new CellShapeError(mesh, cell, fault, remedy);
}

function checkIndices(mesh: Mesh, given: ArrayLike<number>): void {
  const { cells, vertexCount } = mesh;
  const used = new Uint8Array(vertexCount);
  for (let p = 0; p < cells.length; p++) {
    const vertex = cells[p];
    if (vertex < 0 || vertex >= vertexCount || vertex !== given[p]) {
      const cell = Math.floor(p / mesh.cell.vertexCount);
      throw new Error(
        `cell ${cell} has the vertex ${given[p]}, but vertices are numbered from 0 to ${vertexCount - 1}`,
      );
    }
    used[vertex] = 1;
  }
  const unused = used.indexOf(0);
  if (unused >= 0) throw new Error(`vertex ${unused} belongs to no cell; remove it and renumber the others`);
}

function checkCoordinates({ points, spaceDim }: Mesh): void {
  for (let p = 0; p < points.length; p++) {
    if (Number.isFinite(points[p])) continue;
    throw new Error(`vertex ${Math.floor(p / spaceDim)} has the coordinate ${points[p]}; it must be a finite number`);
  }
}

/** Checks the corner at `origin` between the vertices `a`, `b` (and `c`), and leaves its normal in `normal`. */
export function isFlat(mesh: Points, origin: number, a: number, b: number, c: number, normal: Float64Array): boolean {
  const { points, spaceDim } = mesh;
  const o = origin * spaceDim;
  const ax = points[a * spaceDim] - points[o];
  const ay = points[a * spaceDim + 1] - points[o + 1];
  const az = spaceDim === 3 ? points[a * 3 + 2] - points[o + 2] : 0;
  const bx = points[b * spaceDim] - points[o];
  const by = points[b * spaceDim + 1] - points[o + 1];
  const bz = spaceDim === 3 ? points[b * 3 + 2] - points[o + 2] : 0;
  normal[0] = ay * bz - az * by;
  normal[1] = az * bx - ax * bz;
  normal[2] = ax * by - ay * bx;
  const bound = FLAT * FLAT * (ax * ax + ay * ay + az * az) * (bx * bx + by * by + bz * bz);
  if (c < 0) return normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2] <= bound;
  const cx = points[3 * c] - points[o];
  const cy = points[3 * c + 1] - points[o + 1];
  const cz = points[3 * c + 2] - points[o + 2];
  const volume = normal[0] * cx + normal[1] * cy + normal[2] * cz;
  return volume * volume <= bound * (cx * cx + cy * cy + cz * cz);
}

function checkSimplices(mesh: Mesh): void {
  const { cells, cellCount, dim } = mesh;
  const normal = new Float64Array(3);
  for (let cell = 0, p = 0; cell < cellCount; cell++, p += dim + 1) {
    const flat =
      dim === 1
        ? mesh.distance(cells[p], cells[p + 1]) === 0
        : isFlat(mesh, cells[p], cells[p + 1], cells[p + 2], dim === 3 ? cells[p + 3] : -1, normal);
    if (flat) refuse(mesh, cell, `has zero ${MEASURES[dim]}`, "remove it or merge its duplicate vertices");
  }
}

function checkQuadrilaterals(mesh: Mesh): void {
  const { cells, cellCount } = mesh;
  const [normal, first] = [new Float64Array(3), new Float64Array(3)];
  for (let cell = 0, p = 0; cell < cellCount; cell++, p += 4) {
    for (let l = 0; l < 4; l++) {
      if (isFlat(mesh, cells[p + l], cells[p + ((l + 1) & 3)], cells[p + ((l + 3) & 3)], -1, normal)) {
        refuse(mesh, cell, `has zero area at vertex ${cells[p + l]}`, "move that vertex or split the cell");
      }
      if (l === 0) first.set(normal);
      if (normal[0] * first[0] + normal[1] * first[1] + normal[2] * first[2] <= 0) {
        refuse(mesh, cell, "is not convex", "list its vertices in order round it, or split it");
      }
    }
  }
}

/** Refuses a mesh that no space can be built on. `cells` are the indices as they were given. */
export function validate(mesh: Mesh, cells: ArrayLike<number>): void {
  checkCoordinates(mesh);
  checkIndices(mesh, cells);
  if (mesh.cell.simplex) checkSimplices(mesh);
  else checkQuadrilaterals(mesh);
}
