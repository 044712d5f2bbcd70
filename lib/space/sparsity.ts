import { requireMemory } from "../linalg/memory";
import { SparseMatrix } from "../linalg/sparse";
import type { Space } from "./space";

/** Sorts a short run of an array in place. */
function sortRun(items: Int32Array, from: number, to: number): void {
  if (to - from > 48) {
    items.subarray(from, to).sort();
    return;
  }
  for (let p = from + 1; p < to; p++) {
    const item = items[p];
    let q = p;
    for (; q > from && items[q - 1] > item; q--) items[q] = items[q - 1];
    items[q] = item;
  }
}

/** The cells that a form visits (by default all), and whether it couples those with a common facet. */
interface Reach {
  cells?: Int32Array;
  coupled: boolean;
}

/** The entries that a matrix stores. */
type Pattern = Pick<SparseMatrix, "rowStart" | "columnIndex">;

/**
 * The pattern of a space's forms over all cells. It is kept from the second time that it is asked for, so that an
 * iteration finds it ready and a single solve does not hold its memory.
 */
const patterns = new WeakMap<Space, Pattern | undefined>();

/** A matrix of zeros with an entry for every test and trial unknown that meet within the reach of a form. */
export function emptyMatrix(test: Space, trial: Space, reach: Reach): SparseMatrix {
  const isPlain = test === trial && !reach.cells && !reach.coupled;
  const pattern = (isPlain && patterns.get(test)) || findPattern(test, trial, reach);
  if (isPlain) patterns.set(test, patterns.has(test) ? pattern : undefined);
  const { rowStart, columnIndex } = pattern;
  return new SparseMatrix(test.dofCount, trial.dofCount, rowStart, columnIndex, new Float64Array(columnIndex.length));
}

function findPattern(test: Space, trial: Space, { cells, coupled }: Reach): Pattern {
  const { mesh, dofCount: rows } = test;
  const { cellDofs, dofsPerCell } = trial;
  const facets = coupled ? mesh.cell.facets.length : 0;
  const twins = coupled ? mesh.twins : new Int32Array(0);
  const reached = new Uint8Array(mesh.cellCount).fill(cells ? 0 : 1);
  for (const cell of cells ?? []) reached[cell] = 1;

  // Room for every pair without repeats merged. Only the part that is written takes memory.
  const room = (cells?.length ?? mesh.cellCount) * (1 + facets) * test.dofsPerCell * dofsPerCell;
  requireMemory(8 * room, `a matrix of ${rows} rows`, "use a coarser mesh or a lower degree");
  const columns = new Int32Array(room);
  const rowStart = new Int32Array(rows + 1);
  const lastRow = new Int32Array(trial.dofCount).fill(-1);
  const { start, items } = test.dofCells;
  let size = 0;
  for (let row = 0; row < rows; row++) {
    // Unknowns that lie in the same cell and in no other have the same columns.
    if (
      row > 0 &&
      start[row + 1] - start[row] === 1 &&
      start[row] - start[row - 1] === 1 &&
      items[start[row]] === items[start[row - 1]]
    ) {
      for (let p = rowStart[row - 1], end = size; p < end; p++) columns[size++] = columns[p];
      rowStart[row + 1] = size;
      continue;
    }
    for (let p = start[row]; p < start[row + 1]; p++) {
      if (reached[items[p]] === 0) continue;
      for (let l = -1; l < facets; l++) {
        const cell = l < 0 ? items[p] : mesh.facetCell(twins[facets * items[p] + l]);
        if (cell < 0 || reached[cell] === 0) continue;
        for (let k = dofsPerCell * cell, end = k + dofsPerCell; k < end; k++) {
          const column = cellDofs[k];
          if (lastRow[column] === row) continue;
          lastRow[column] = row;
          columns[size++] = column;
        }
      }
    }
    sortRun(columns, rowStart[row], size);
    rowStart[row + 1] = size;
  }
  return { rowStart, columnIndex: columns.subarray(0, size) };
}

/** Adds to `matrix` the block of a test cell's rows and a trial cell's columns, which is stored by rows. */
export type AddBlock = (block: Float64Array, testCell: number, trialCell: number) => void;

export function blockAdder({ rowStart, columnIndex, values }: SparseMatrix, test: Space, trial: Space): AddBlock {
  const { cellDofs: rows, dofsPerCell: height } = test;
  const { cellDofs: columns, dofsPerCell: width } = trial;
  if (columns.every((column, k) => column === k)) {
    // Each cell has its own run of unknowns, so a row is made of whole runs.
    return (block, testCell, trialCell) => {
      for (let i = 0, k = 0; i < height; i++) {
        const row = rows[height * testCell + i];
        let p = rowStart[row];
        while (columnIndex[p] < width * trialCell) p += width;
        for (const end = p + width; p < end; p++) values[p] += block[k++];
      }
    };
  }
  // Where each column stands in the present row. Noting a whole row is cheaper than searching it, as it has no branches.
  const place = new Int32Array(trial.dofCount);
  return (block, testCell, trialCell) => {
    for (let i = 0, k = 0; i < height; i++) {
      const row = rows[height * testCell + i];
      for (let p = rowStart[row], end = rowStart[row + 1]; p < end; p++) place[columnIndex[p]] = p;
      for (let j = width * trialCell, end = j + width; j < end; j++) values[place[columns[j]]] += block[k++];
    }
  };
}
