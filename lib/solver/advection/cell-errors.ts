import type { Mesh } from "../../mesh/mesh";
import { cellsIn, requireSome, type Selection } from "../../mesh/region";
import { requireInteger } from "../../numeric/checks";

/** What is known of the error in one cell. */
export interface AdvectionCellError {
  /** The number of the cell in the mesh. */
  readonly cell: number;
  /** The cell's length or area. */
  readonly size: number;
  /** The signed errors. */
  readonly values: readonly number[];
  /** Where each value was taken; the centre, for a value of the whole cell. */
  readonly points: readonly (readonly number[])[];
}

/** Signed errors at the same few points of each cell, or one for each cell, with their norms. */
export class AdvectionErrors {
  /** The errors by cell. */
  readonly cells: readonly AdvectionCellError[];

  /** @internal */
  constructor(
    private readonly mesh: Mesh,
    cells: readonly AdvectionCellError[],
  ) {
    this.cells = cells;
  }

  /** All the errors, cell by cell. */
  get values(): number[] {
    return this.cells.flatMap(({ values }) => values);
  }

  /** The x coordinate of each of `values`. */
  get x(): number[] {
    return this.cells.flatMap(({ points }) => points.map(([x]) => x));
  }

  /** The largest size of an error. */
  get max(): number {
    return this.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  }

  /** The root mean square, in which every cell counts alike. */
  get rms(): number {
    return this.norm(() => 1 / this.cells.length);
  }

  /** The root of the sum, over the cells, of size times mean square. For errors of whole cells it is the L2 norm. */
  get l2(): number {
    return this.norm(({ size }) => size);
  }

  private norm(weight: (cell: AdvectionCellError) => number): number {
    let sum = 0;
    for (const cell of this.cells) sum += (weight(cell) * Math.hypot(...cell.values) ** 2) / cell.values.length;
    return Math.sqrt(sum);
  }

  /** The errors in the cells whose centre lies in a region, or in those of a list. */
  within(where: Selection): AdvectionErrors {
    const [chosen, known] = [cellsIn(this.mesh, where), new Set(this.cells.map(({ cell }) => cell))];
    const kept = new Set(
      requireSome(
        chosen.filter((cell) => known.has(cell)),
        "cell",
      ),
    );
    return new AdvectionErrors(
      this.mesh,
      this.cells.filter(({ cell }) => kept.has(cell)),
    );
  }

  /** The errors at one of the points of each cell, counted from 0. */
  point(index: number): AdvectionErrors {
    requireInteger("the index of a point in a cell", index, 0, this.cells[0].values.length - 1);
    return new AdvectionErrors(
      this.mesh,
      this.cells.map((cell) => ({ ...cell, values: [cell.values[index]], points: [cell.points[index]] })),
    );
  }
}
