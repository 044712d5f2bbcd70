import { requireInteger, requireKnownKeys } from "../numeric/checks";
import type { Complex } from "../numeric/complex";
import { complexEigenvalues } from "./complex-eigenvalues";
import { SparseMatrix } from "./sparse";

/** What the unknowns of the cell at `offset` from a cell add to its equations: -1 or [-1, 0] is the left neighbour. */
export interface CirculantBlock {
  /** The steps from a cell to that neighbour, along each axis. */
  offset: number | readonly number[];
  /** A square matrix, as its rows or as one flat array by rows. */
  matrix: readonly ArrayLike<number>[] | ArrayLike<number>;
}

/** The grid of a block-circulant operator, and the order of its unknowns. */
export interface CirculantOptions {
  /** The number of cells, or the numbers along x and y. Cells are numbered with x running fastest. */
  cells: number | readonly number[];
  /** The number of unknowns of a cell, which otherwise follows from the matrix. */
  blockSize?: number;
  /** With 2, a vector holds the first half of every cell's unknowns, then all the second halves, as [u, v] does. */
  fields?: number;
}

/** Entries count as equal when they differ by this share of the largest entry of their row. */
const CIRCULANT_TOLERANCE = 1e-10;

/** A real operator that is the same in every cell of a periodic uniform grid. Make one with `circulant`. */
export class Circulant {
  /** The number of unknowns. */
  readonly size: number;
  /** The number of cells along each axis. */
  readonly cells: readonly number[];
  /** The number of cells in all. */
  readonly cellCount: number;
  /** The number of unknowns of a cell. */
  readonly blockSize: number;
  /** The number of runs that a vector holds them in; see `CirculantOptions`. */
  readonly fields: number;
  /** What a cell takes from the one at each offset, as a matrix by rows. `circulant` takes these for another grid. */
  readonly blocks: readonly { offset: readonly number[]; matrix: Float64Array }[];

  /** @internal */
  constructor(cells: readonly number[], blockSize: number, fields: number, blocks: Circulant["blocks"]) {
    [this.cells, this.blockSize, this.fields, this.blocks] = [cells, blockSize, fields, blocks];
    this.cellCount = cells.reduce((product, n) => product * n);
    this.size = this.cellCount * blockSize;
  }

  /** @internal The place in a vector of unknown `m` of a cell. */
  indexOf(cell: number, m: number): number {
    const share = this.blockSize / this.fields;
    return (Math.floor(m / share) * this.cellCount + cell) * share + (m % share);
  }

  /** @internal The cell at `offset` from a cell, round the ends. */
  neighbour(cell: number, offset: readonly number[]): number {
    const nx = this.cells[0];
    return wrap((cell % nx) + offset[0], nx) + nx * wrap(Math.floor(cell / nx) + (offset[1] ?? 0), this.cells[1] ?? 1);
  }

  /** The product L u, written to `out` if that is given. */
  apply(u: ArrayLike<number>, out: Float64Array = new Float64Array(this.size)): Float64Array {
    const { size, blockSize } = this;
    if (u.length !== size || out.length !== size) {
      throw new RangeError(`the operator takes and gives ${size} doubles, not ${u.length} and ${out.length}`);
    }
    if (u === out) throw new Error("an operator cannot be applied in place; give another array for the result");
    const share = blockSize / this.fields;
    out.fill(0);
    for (const { offset, matrix } of this.blocks) {
      for (let cell = 0; cell < this.cellCount; cell++) {
        const first = share * this.neighbour(cell, offset);
        for (let m = 0, p = 0; m < blockSize; m++) {
          let sum = 0;
          for (let start = first; start < size; start += share * this.cellCount) {
            for (let j = start; j < start + share; j++) sum += matrix[p++] * u[j];
          }
          out[this.indexOf(cell, m)] += sum;
        }
      }
    }
    return out;
  }

  /** @internal Adds the symbol at (x, y) to the top left corner of a complex matrix that has `columns` columns. */
  addSymbol(x: number, y: number, out: Float64Array, columns: number): void {
    const { blockSize } = this;
    for (const { offset, matrix } of this.blocks) {
      const angle = x * offset[0] + y * (offset[1] ?? 0);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      for (let i = 0, p = 0; i < blockSize; i++) {
        for (let q = 2 * columns * i, end = p + blockSize; p < end; p++, q += 2) {
          out[q] += cos * matrix[p];
          out[q + 1] += sin * matrix[p];
        }
      }
    }
  }

  /** The matrix by which the operator multiplies the wave exp(i θ · cell). The wavenumber θ is in radians a cell. */
  symbol(wavenumber: number | readonly number[]): Complex[][] {
    const [flat, n] = [this.flatSymbol(wavenumber), this.blockSize];
    const entry = (p: number): Complex => ({ re: flat[2 * p], im: flat[2 * p + 1] });
    return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(n * i + j)));
  }

  /** The eigenvalues of the symbol at a wavenumber, the smallest first. */
  eigenvaluesAt(wavenumber: number | readonly number[]): Complex[] {
    const values = complexEigenvalues(this.flatSymbol(wavenumber), this.blockSize);
    return values.sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im));
  }

  /** The spectrum. Along an axis of more than `most` cells it is sampled at that many evenly spaced wavenumbers. */
  eigenvalues(most: number = this.cells.length === 1 ? 256 : 24): Complex[] {
    requireInteger("the number of wavenumbers", most, 1);
    const counts = this.cells.map((n) => Math.min(n, most));
    const values: Complex[] = [];
    forEachWavenumber(counts, (index, mirror, x, y) => {
      const found = this.eigenvaluesAt([x, y].slice(0, counts.length));
      values.push(...found, ...(mirror === index ? [] : found.map(({ re, im }) => ({ re, im: -im }))));
    });
    return values;
  }

  private flatSymbol(wavenumber: number | readonly number[]): Float64Array {
    const [x, y = 0] = perAxis("a wavenumber", wavenumber, this.cells.length);
    const flat = new Float64Array(2 * this.blockSize ** 2);
    this.addSymbol(x, y, flat, this.blockSize);
    return flat;
  }
}

function wrap(i: number, n: number): number {
  return ((i % n) + n) % n;
}

/** The same round a ring of `n`, but as near to zero as can be. */
function centred(i: number, n: number): number {
  return wrap(i + (n >> 1), n) - (n >> 1);
}

/** One finite number for each axis. */
export function perAxis(what: string, value: number | readonly number[], axes: number): number[] {
  const list = [value].flat();
  if (list.length === axes && list.every(Number.isFinite)) return list;
  throw new RangeError(
    `${what} on this grid is ${axes === 1 ? "one number" : "two numbers"}, not [${list.join(", ")}]`,
  );
}

/** Visits one of each pair θ, -θ of a grid's wavenumbers, with the places of both in a Fourier transform. */
export function forEachWavenumber(
  [nx, ny = 1]: readonly number[],
  visit: (index: number, mirror: number, x: number, y: number) => void,
): void {
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const mirror = wrap(-i, nx) + nx * wrap(-j, ny);
      if (i + nx * j > mirror) continue;
      visit(i + nx * j, mirror, (2 * Math.PI * centred(i, nx)) / nx, (2 * Math.PI * centred(j, ny)) / ny);
    }
  }
}

function checkedBlocks(blocks: readonly CirculantBlock[], axes: number): Circulant["blocks"] {
  if (!Array.isArray(blocks) || blocks.length === 0) {
    throw new TypeError("circulant needs a SparseMatrix, or a list of one or more blocks { offset, matrix }");
  }
  return blocks.map(({ offset, matrix }: CirculantBlock) => {
    const shifts = perAxis("an offset", offset, axes);
    if (!shifts.every(Number.isInteger)) throw new RangeError(`the offset ${shifts} must be of whole cells`);
    const rows = Array.from<number | ArrayLike<number>>(matrix ?? []);
    const entries = Float64Array.from(rows.flatMap((row) => (typeof row === "number" ? row : Array.from(row))));
    const isSquare = rows.every((row) => typeof row === "number" || row.length === rows.length);
    if (!(isSquare && entries.every(Number.isFinite))) {
      throw new RangeError(`the block at offset ${shifts} must be a square matrix of finite numbers`);
    }
    return { offset: shifts, matrix: entries };
  });
}

/** The blocks in the first cell's rows of A, once every other cell has been found to have the same. */
function blocksOf(A: SparseMatrix, grid: Circulant): Circulant["blocks"] {
  const { cells, cellCount, blockSize, size } = grid;
  if (A.rows !== size || A.columns !== size) {
    throw new RangeError(
      `the matrix is ${A.rows} by ${A.columns}, but ${cellCount} cells of ${blockSize} unknowns need ${size} by ${size}`,
    );
  }
  const share = blockSize / grid.fields;
  const found = new Map<number, CirculantBlock & { matrix: Float64Array }>();
  for (let m = 0; m < blockSize; m++) {
    const row = grid.indexOf(0, m);
    for (let p = A.rowStart[row]; p < A.rowStart[row + 1]; p++) {
      const run = Math.floor(A.columnIndex[p] / share);
      const cell = run % cellCount;
      const offset = cells.map((n, axis) => centred(axis === 0 ? cell : Math.floor(cell / cells[0]), n));
      const block = found.get(cell) ?? { offset, matrix: new Float64Array(blockSize ** 2) };
      block.matrix[blockSize * m + share * Math.floor(run / cellCount) + (A.columnIndex[p] % share)] = A.values[p];
      found.set(cell, block);
    }
  }
  if (found.size === 0) found.set(0, { offset: cells.map(() => 0), matrix: new Float64Array(blockSize ** 2) });
  const blocks = checkedBlocks([...found.values()], cells.length);

  // The expected row is spread out, each stored entry is taken from it, and nothing may be left.
  const left = new Float64Array(size);
  for (let cell = 1; cell < cellCount; cell++) {
    for (let m = 0; m < blockSize; m++) {
      const row = grid.indexOf(cell, m);
      const columns: number[] = [];
      let largest = 0;
      for (const { offset, matrix } of blocks) {
        const other = grid.neighbour(cell, offset);
        for (let n = 0; n < blockSize; n++) {
          const column = grid.indexOf(other, n);
          columns.push(column);
          left[column] = matrix[blockSize * m + n];
          largest = Math.max(largest, Math.abs(left[column]));
        }
      }
      for (let p = A.rowStart[row]; p < A.rowStart[row + 1]; p++) {
        columns.push(A.columnIndex[p]);
        left[A.columnIndex[p]] -= A.values[p];
      }
      for (const column of columns) {
        if (!(Math.abs(left[column]) <= CIRCULANT_TOLERANCE * largest)) {
          const entry = A.get(row, column);
          throw new Error(
            `the matrix is not block circulant: entry (${row}, ${column}), in cell ${cell}, is ${entry}, but cell 0 has ` +
              `${entry + left[column]} there; the mesh must be uniform and periodic, and the coefficients constant`,
          );
        }
        left[column] = 0;
      }
    }
  }
  return blocks;
}

/**
 * A block-circulant operator on a periodic uniform grid in one or two dimensions, from its matrix, which is checked, or
 * from its blocks alone.
 *
 * @example circulant([{ offset: 0, matrix: [[-1 / h]] }, { offset: -1, matrix: [[1 / h]] }], { cells: 100 })
 */
export function circulant(source: SparseMatrix | readonly CirculantBlock[], options: CirculantOptions): Circulant {
  const cells = [options?.cells].flat();
  requireInteger("the number of axes", cells.length, 1, 2);
  for (const n of cells) requireInteger("the number of cells", n, 1);
  requireKnownKeys("option", options, ["cells", "blockSize", "fields"]);
  const { fields = 1 } = options;
  const sized = (blockSize: number, blocks: Circulant["blocks"]): Circulant => {
    requireInteger("the number of unknowns of a cell", blockSize, 1);
    requireInteger("the number of fields", fields, 1);
    if (blockSize % fields !== 0)
      throw new RangeError(`${blockSize} unknowns of a cell cannot be ${fields} equal fields`);
    for (const { offset, matrix } of blocks) {
      if (matrix.length === blockSize ** 2) continue;
      throw new RangeError(
        `the block at offset ${offset} has ${matrix.length} entries, not ${blockSize} by ${blockSize}`,
      );
    }
    return new Circulant(cells, blockSize, fields, blocks);
  };
  if (source instanceof SparseMatrix) {
    const blockSize = options.blockSize ?? cells.reduce((rows, n) => rows / n, source.rows);
    return sized(blockSize, blocksOf(source, sized(blockSize, [])));
  }
  const blocks = checkedBlocks(source, cells.length);
  return sized(options.blockSize ?? Math.round(Math.sqrt(blocks[0].matrix.length)), blocks);
}

/** Throws unless `operator` was made by `circulant`. */
export function requireCirculant(operator: Circulant): void {
  if (!(operator instanceof Circulant)) {
    throw new TypeError("expected a block-circulant operator; make one with circulant(matrix, { cells })");
  }
}
