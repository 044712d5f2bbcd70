// Version 2 lists an element once for each of its groups.
import { pickPoints } from "../../../mesh/points";
import { indicesWhere } from "../../../mesh/topology";
import { firstEqualCells } from "../../build/repeats";
import { CELL_TYPES, type DataArray, type MeshContents } from "../../contents";

/** For each cell the first of the same type and corners; `undefined` if all differ. */
function firstListings({ types, offsets, nodes }: MeshContents): Int32Array | undefined {
  const rows = new Int32Array(5 * types.length);
  for (let cell = 0; cell < types.length; cell++) {
    const { corners } = CELL_TYPES[types[cell]];
    for (let k = 0; k < 5; k++) rows[5 * cell + k] = k < corners ? nodes[offsets[cell] + k] : -types[cell];
  }
  return firstEqualCells(rows, 5);
}

/** Gives the item `to` of some arrays the values that it lacks and `from` has, and says whether the others agree. */
function join(arrays: readonly DataArray[], from: number, to: number): boolean {
  return arrays.every(({ values, components }) => {
    for (let c = 0; c < components; c++) {
      const [source, target] = [components * from + c, components * to + c];
      if (Number.isNaN(values[target])) values[target] = values[source];
      else if (!Number.isNaN(values[source]) && values[source] !== values[target]) return false;
    }
    return true;
  });
}

/** Some of the items of a list, `width` numbers to each. */
export function pick(values: Float64Array, items: Int32Array, width: number = 1): Float64Array {
  return pickPoints({ points: values, spaceDim: width }, items).points;
}

/** The same for arrays. */
export function pickArrays(arrays: readonly DataArray[], items: Int32Array): DataArray[] {
  return arrays.map((array) => ({ ...array, values: pick(array.values, items, array.components) }));
}

/**
 * The contents without the cells that only put an earlier one in a further group, and the cells that are kept.
 *
 * @param physicals The group of each cell.
 */
export function withoutCopies(contents: MeshContents, physicals: Float64Array): [MeshContents, Int32Array?] {
  const first = firstListings(contents);
  if (!first) return [contents];
  const { types, offsets, nodes, cellData, cornerData = [], cellTags } = contents;
  const isCopy = (cell: number, original: number): boolean => {
    if (physicals[cell] === physicals[original] || !join(cellData, cell, original)) return false;
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      let q = offsets[original];
      while (q < offsets[original + 1] && nodes[q] !== nodes[p]) q++;
      if (q === offsets[original + 1] || !join(cornerData, p, q)) return false;
    }
    return true;
  };
  const kept = indicesWhere(types.length, (cell) => !isCopy(cell, first[cell]));
  const places = new Int32Array(types.length).fill(-1);
  const starts = new Int32Array(kept.length + 1);
  kept.forEach((cell, place) => {
    places[cell] = place;
    starts[place + 1] = starts[place] + offsets[cell + 1] - offsets[cell];
  });
  const entries = new Int32Array(starts[kept.length]);
  kept.forEach((cell, place) => {
    for (let p = starts[place]; p < starts[place + 1]; p++) entries[p] = offsets[cell] + p - starts[place];
  });
  const groups = contents.groups.map((group) => {
    const cells = group.cells.map((cell) => places[places[cell] < 0 ? first[cell] : cell]).sort();
    return { ...group, cells: cells.filter((cell, k) => cell !== cells[k - 1]) };
  });
  const merged = {
    ...contents,
    types: new Uint8Array(kept.length).map((_, place) => types[kept[place]]),
    offsets: starts,
    nodes: entries.map((entry) => nodes[entry]),
    cellTags: cellTags && pick(cellTags, kept),
    cellData: pickArrays(cellData, kept),
    cornerData: pickArrays(cornerData, entries),
    groups,
  };
  return [merged, kept];
}
