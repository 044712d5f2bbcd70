// Hybridization: a system whose cells are coupled only through shared edge unknowns is solved cell by cell, once
// multipliers have been found that make the cells' copies of those unknowns agree.

import { SingularMatrixError } from "../linalg/errors";
import { requireMemory } from "../linalg/memory";
import { linearSolverOptions, solveLinear } from "../linalg/solve";
import { SparseMatrix } from "../linalg/sparse";
import { solveDense } from "../numeric/dense";
import { reportProgress } from "../numeric/progress";
import type { Space } from "./space";
import type { SolveOptions } from "./system";

/**
 * The equations K x - Eᵀ λ = F and E x = g. x is in blocks: the unknowns of `broken(space)`, then those of any
 * discontinuous spaces. Row i of E sums the copies of edge unknown i of `space`, each times its weight.
 */
export interface BrokenSystem {
  readonly space: Space;
  /** The blocks of K, by rows. One that is left out is zero. */
  readonly matrices: readonly (readonly (SparseMatrix | undefined)[])[];
  /** The blocks of F. */
  readonly loads: readonly Float64Array[];
  /** The weight of each unknown of the broken space. Those of two copies differ in sign alone. */
  readonly weights: Float64Array;
  /** g, for each unknown of `space`: 0 between cells, and NaN for one on the boundary that is left free. */
  readonly sums: Float64Array;
  /** Whether K is symmetric. */
  readonly symmetric: boolean;
}

/** The number of a cell's unknowns that lie on its edges. They come first. */
export function edgeUnknowns({ mesh, element }: Space): number {
  return mesh.cell.edges.length * element.shared.edge;
}

/** The size of a row of a later block, beside one of the first. */
const DEFERRED = 1e-6;

/**
 * The blocks have different units, so that round-off in one could pass for the best pivot. Each row is scaled by its
 * entries in the `first` columns, in such a way that the pivots of those columns come from the first block.
 */
function scaleRows(K: Float64Array, sides: Float64Array, size: number, first: number): void {
  const width = sides.length / size;
  for (let i = 0; i < size; i++) {
    let largest = 0;
    for (let p = size * i; p < size * i + first; p++) largest = Math.max(largest, Math.abs(K[p]));
    if (largest === 0) continue;
    const scale = (i < first ? 1 : DEFERRED) / largest;
    for (let p = size * i; p < size * (i + 1); p++) K[p] *= scale;
    for (let p = width * i; p < width * (i + 1); p++) sides[p] *= scale;
  }
}

/** K⁻¹ [Eᵀ F] for each cell in turn, by rows. Block b of a cell starts at row `starts[b]`. */
function solveCells({ space, matrices, loads, weights }: BrokenSystem, starts: readonly number[]): Float64Array {
  const { cellCount } = space.mesh;
  const size = starts[loads.length];
  const shared = edgeUnknowns(space);
  const width = shared + 1;
  requireMemory(8 * cellCount * size * width, "hybridization", "use a coarser mesh or a lower degree");
  const responses = new Float64Array(cellCount * size * width);
  const [K, sides] = [new Float64Array(size * size), new Float64Array(size * width)];
  for (let cell = 0; cell < cellCount; cell++) {
    if ((cell & 0x3ff) === 0x3ff) reportProgress("eliminating the cells", cell / cellCount);
    K.fill(0);
    sides.fill(0);
    for (let a = 0; a < loads.length; a++) {
      for (let i = starts[a], row = (starts[a + 1] - i) * cell; i < starts[a + 1]; i++, row++) {
        sides[width * i + shared] = loads[a][row];
        for (let b = 0; b < loads.length; b++) {
          const block = matrices[a][b];
          if (!block) continue;
          const { rowStart, columnIndex, values } = block;
          const shift = size * i + starts[b] - (starts[b + 1] - starts[b]) * cell;
          for (let p = rowStart[row]; p < rowStart[row + 1]; p++) K[shift + columnIndex[p]] = values[p];
        }
      }
    }
    for (let i = 0; i < shared; i++) sides[width * i + i] = weights[space.dofsPerCell * cell + i];
    scaleRows(K, sides, size, starts[1]);
    if (!solveDense(K, size, sides, width)) {
      throw new SingularMatrixError(`the equations of cell ${cell} alone are singular; check the coefficients there`);
    }
    responses.set(sides, cell * sides.length);
  }
  reportProgress("eliminating the cells", 1);
  return responses;
}

/** λ for each unknown of the space, from E K⁻¹ Eᵀ λ = g - E K⁻¹ F; zero where there is no constraint. */
function solveMultipliers(system: BrokenSystem, responses: Float64Array, options: SolveOptions): Float64Array {
  const { space, weights, sums, symmetric } = system;
  const { mesh, cellDofs, dofsPerCell, nodes } = space;
  const shared = edgeUnknowns(space);
  const index = new Int32Array(mesh.edges.count * space.element.shared.edge);
  let count = 0;
  for (let i = 0; i < index.length; i++) index[i] = Number.isNaN(sums[i]) ? -1 : count++;
  const multipliers = new Float64Array(space.dofCount);
  if (count === 0) return multipliers;
  const [load, points] = [new Float64Array(count), new Float64Array(2 * count)];
  index.forEach((row, i) => {
    if (row < 0) return;
    load[row] = sums[i];
    points[2 * row] = nodes[2 * i];
    points[2 * row + 1] = nodes[2 * i + 1];
  });

  const room = mesh.cellCount * shared * shared;
  const [rows, columns, entries] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let next = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = dofsPerCell * cell;
    const from = (responses.length / mesh.cellCount) * cell;
    for (let i = 0; i < shared; i++) {
      const row = index[cellDofs[first + i]];
      if (row < 0) continue;
      load[row] -= weights[first + i] * responses[from + (shared + 1) * i + shared];
      for (let j = 0; j < shared; j++) {
        if (index[cellDofs[first + j]] < 0) continue;
        // A symmetric matrix is read from its lower triangle, so that it is symmetric to the last bit.
        const a = symmetric && j > i ? j : i;
        const b = symmetric && j > i ? i : j;
        rows[next] = row;
        columns[next] = index[cellDofs[first + j]];
        entries[next++] = weights[first + a] * responses[from + (shared + 1) * a + b];
      }
    }
  }
  const matrix = SparseMatrix.fromTriplets(
    count,
    count,
    rows.subarray(0, next),
    columns.subarray(0, next),
    entries.subarray(0, next),
  );
  const solution = solveLinear(matrix, load, {
    ...linearSolverOptions(options),
    symmetric,
    coordinates: { points, dim: 2 },
  });
  index.forEach((row, i) => {
    if (row >= 0) multipliers[i] = solution[row];
  });
  return multipliers;
}

/** The blocks of x, the first as unknowns of `space` itself. */
export function solveHybridized(system: BrokenSystem, options: SolveOptions = {}): Float64Array[] {
  const { space, loads } = system;
  const { mesh, cellDofs, dofsPerCell } = space;
  const starts = [0];
  for (const load of loads) starts.push(starts[starts.length - 1] + load.length / mesh.cellCount);
  const responses = solveCells(system, starts);
  const multipliers = solveMultipliers(system, responses, options);
  const shared = edgeUnknowns(space);
  const blocks = loads.map((load, b) => new Float64Array(b === 0 ? space.dofCount : load.length));
  for (let cell = 0, p = 0; cell < mesh.cellCount; cell++) {
    for (let b = 0; b < blocks.length; b++) {
      const size = starts[b + 1] - starts[b];
      for (let k = size * cell; k < size * (cell + 1); k++) {
        let sum = 0;
        for (let j = 0; j < shared; j++) sum += responses[p++] * multipliers[cellDofs[dofsPerCell * cell + j]];
        blocks[b][b === 0 ? cellDofs[k] : k] = sum + responses[p++];
      }
    }
  }
  return blocks;
}
