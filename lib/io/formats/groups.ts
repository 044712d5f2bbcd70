import type { CellGroup } from "../contents";
import { MAX_NAMES } from "../limits";
import { NumberList } from "../lists";

/** Gathers the groups of a file that marks its cells with numbers. Each dimension has its own numbers. */
export class GroupList {
  private readonly byDim: Map<number, NumberList>[] = [0, 1, 2, 3].map(() => new Map());
  private count: number = 0;

  /** The cells so far of a group, to push further ones to. The group exists from now on. */
  cellsOf(dim: number, tag: number): NumberList {
    let cells = this.byDim[dim].get(tag);
    if (cells) return cells;
    if (++this.count > MAX_NAMES) {
      throw new RangeError(`it has more than ${MAX_NAMES} groups, which is the limit; give its cells fewer labels`);
    }
    cells = new NumberList();
    this.byDim[dim].set(tag, cells);
    return cells;
  }

  /** The groups by dimension and number, each named by its number. A 0 that is alone in its dimension marks nothing. */
  get groups(): (CellGroup & { readonly tag: number })[] {
    return this.byDim.flatMap((lists, dim) =>
      [...lists]
        .filter(([tag]) => tag !== 0 || lists.size > 1)
        .sort(([a], [b]) => a - b)
        .map(([tag, cells]) => ({ name: String(tag), dim, tag, cells: new Int32Array(cells.numbers) })),
    );
  }
}
