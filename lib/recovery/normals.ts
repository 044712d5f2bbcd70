import { SparseMatrix } from "../linalg/sparse";
import type { Mesh } from "../mesh/mesh";
import { Surface } from "../mesh/surface";
import { formatPoint } from "../numeric/checks";
import { describeShape, type Vector } from "../numeric/formula/formula";
import { interpolate } from "../space/field";
import type { Space } from "../space/space";
import { fitsAtMidpoints } from "./patch-fits";
import type { Recovery } from "./recovery";

/** The plane of each fit on a surface. */
export interface NormalOptions {
  /**
   * On a surface, the normal of the plane over which a fit is made: that of an exact surface, or a vector of any length
   * and either sign. By default the cells' normals are averaged, so the mesh alone is needed.
   */
  normal?: Surface | Vector;
  /** The power p of a cell's area that weights its normal in the average: by default 2, and 0 at edge midpoints. */
  areaPower?: number;
}

/** Each cell's unit normal times its area to a power. Areas are measured against the first, to stay in range. */
function weightedNormals({ points, cells, cell, cellCount }: Mesh, power: number): Float64Array {
  const normals = new Float64Array(3 * cellCount);
  const corners = cell.vertexCount;
  for (let c = 0, unit = 0; c < cellCount; c++) {
    // The cross product of a quadrilateral's diagonals, or of two sides of a triangle.
    const a = 3 * cells[corners * c];
    const b = 3 * cells[corners * c + 1];
    const opposite = 3 * cells[corners * c + 2];
    const last = 3 * cells[corners * (c + 1) - 1];
    let square = 0;
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
      normals[3 * c + i] =
        (points[opposite + j] - points[a + j]) * (points[last + k] - points[b + k]) -
        (points[opposite + k] - points[a + k]) * (points[last + j] - points[b + j]);
      square += normals[3 * c + i] * normals[3 * c + i];
    }
    const length = Math.sqrt(square);
    unit ||= length;
    const factor = (length / unit) ** power / length;
    for (let i = 0; i < 3; i++) normals[3 * c + i] *= factor;
  }
  return normals;
}

/**
 * The sum of the weighted normals of the cells at each node. The first cell's orientation is passed on from neighbour
 * to neighbour, so the mesh need not be oriented or even orientable, and a sharp crease does no harm.
 */
function summedNormals({ mesh, dofCount, dofCells }: Space, power: number): Float64Array {
  const { cells, twins } = mesh;
  const { start, items } = dofCells;
  const sides = mesh.cell.facets.length;
  const tails = Int32Array.from(mesh.cell.facets, ([a, b]) => ((a + 1) % sides === b ? a : b));
  const normals = weightedNormals(mesh, power);
  const sums = new Float64Array(3 * dofCount);
  /** 1 for the cells of the present node that have not been reached. */
  const waiting = new Uint8Array(mesh.cellCount);
  /** The cells that have been reached but not added: c, or ~c for one that is to be turned over. */
  const stack = new Int32Array(mesh.cellCount);
  for (let node = 0; node < dofCount; node++) {
    for (let p = start[node]; p < start[node + 1]; p++) waiting[items[p]] = 1;
    for (let p = start[node]; p < start[node + 1]; p++) {
      const seed = items[p];
      if (!waiting[seed]) continue;
      waiting[seed] = 0;
      // Cells that meet the earlier ones at the node alone are turned towards them.
      let agreement = 0;
      for (let i = 0; i < 3; i++) agreement += sums[3 * node + i] * normals[3 * seed + i];
      stack[0] = agreement < 0 ? ~seed : seed;
      for (let size = 1; size > 0; ) {
        const turned = stack[--size] < 0;
        const cell = turned ? ~stack[size] : stack[size];
        for (let i = 0; i < 3; i++) sums[3 * node + i] += turned ? -normals[3 * cell + i] : normals[3 * cell + i];
        for (let l = 0; l < sides; l++) {
          const twin = twins[sides * cell + l];
          const next = (twin / sides) | 0;
          if (twin < 0 || !waiting[next]) continue;
          waiting[next] = 0;
          // Cells of one orientation run through their common edge in opposite directions.
          const opposed = cells[sides * cell + tails[l]] === cells[sides * next + tails[twin - sides * next]];
          stack[size++] = opposed === turned ? next : ~next;
        }
      }
    }
  }
  return sums;
}

function givenNormals(space: Space, normal: Surface | Vector): Float64Array {
  const { shape, values } = interpolate(space, normal instanceof Surface ? normal.normal : normal, {
    quadratureDegree: 1,
  });
  if (`${shape}` !== "3")
    throw new Error(`the normal must be a surface or a vector of 3, but is ${describeShape(shape)}`);
  return values;
}

/** A unit normal, of either sign, at each node of a space on a surface; nothing if the mesh fills its space. */
export function nodeNormals(space: Space, { normal, areaPower }: NormalOptions): Float64Array | undefined {
  const { dim, spaceDim } = space.mesh;
  if (dim === spaceDim) {
    if (normal === undefined && areaPower === undefined) return undefined;
    throw new Error('this mesh is not a surface and has no normals; leave out "normal" and "areaPower"');
  }
  if (dim !== 2)
    throw new Error("a recovery by fitting does not work on a curve; use simpleAverage or weightedAverage");
  if (normal !== undefined && areaPower !== undefined) {
    throw new Error('"areaPower" weights the averaged normal, which "normal" replaces; give only one of them');
  }
  const power = areaPower ?? (fitsAtMidpoints(space) ? 0 : 2);
  if (!Number.isFinite(power)) throw new RangeError(`the power of the area must be a finite number, not ${power}`);
  const normals = normal === undefined ? summedNormals(space, power) : givenNormals(space, normal);
  for (let p = 0; p < normals.length; p += 3) {
    const length = Math.sqrt(normals[p] ** 2 + normals[p + 1] ** 2 + normals[p + 2] ** 2);
    if (!(length > 0 && length < Infinity)) {
      const remedy = normal === undefined ? "unfold the cells there, or give a normal" : "give one that is not";
      throw new Error(`the normal at ${formatPoint(space.node(p / 3))} is of length ${length}; ${remedy}`);
    }
    for (let i = 0; i < 3; i++) normals[p + i] /= length;
  }
  return normals;
}

/** A recovery followed, at each node, by G - (G · n) n. */
export function tangentialRecovery(recovery: Recovery, normals: Float64Array): Recovery {
  const { target } = recovery;
  return {
    target,
    values: (field) => {
      const values = recovery.values(field);
      for (let n = 0, p = 0; n < normals.length; n += 3) {
        for (let c = 0; c < field.components; c++, p += 3) {
          const across = values[p] * normals[n] + values[p + 1] * normals[n + 1] + values[p + 2] * normals[n + 2];
          for (let i = 0; i < 3; i++) values[p + i] -= across * normals[n + i];
        }
      }
      return values;
    },
    matrices: () => {
      const matrices = recovery.matrices();
      const all = new Int32Array(target.dofCount).map((_, node) => node);
      const projector = (i: number, j: number): SparseMatrix => {
        const entries = Float64Array.from(all, (node) => +(i === j) - normals[3 * node + i] * normals[3 * node + j]);
        return SparseMatrix.fromTriplets(all.length, all.length, all, all, entries);
      };
      return matrices.map((_, i) =>
        matrices.map((matrix, j) => projector(i, j).times(matrix)).reduce((a, b) => a.plus(b)),
      );
    },
  };
}
