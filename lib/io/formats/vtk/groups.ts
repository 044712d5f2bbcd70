// VTK has no groups. Other programs store a label for each cell. We store, in the cell array `mesh:group`, one number
// for each combination of groups, and in the field data `mesh:group:DIM:TAG:NAME` the numbers that make up each group.
// So groups may overlap, and stay right when a filter of ParaView removes or reorders cells.

import { invert } from "../../../mesh/topology";
import { CELL_TYPES, type CellGroup, type DataArray } from "../../contents";
import { type Budget, MAX_NAMES } from "../../limits";
import { NumberList } from "../../lists";
import { quote } from "../../text";
import { fits } from "./numbers";

export const GROUP_ARRAY = "mesh:group";
export const GROUP_NAME = /^mesh:group:([0-3]):(-?\d{0,15}):(.*)$/s;

/** The cell arrays that other programs keep labels in, in lower case and in the order of preference. */
const LABELS = [
  "gmsh:physical",
  "medit:ref",
  "cellentityids",
  "cell_tags",
  "facet_tags",
  "label",
  "materialids",
  "materialid",
];

/** The label that stands for no group, where there is one. */
const UNLABELLED: Readonly<Record<string, number>> = { [GROUP_ARRAY]: 0, "gmsh:physical": 0, cellentityids: -1 };

/** The array that other programs' labels are taken from. */
export function labelArray(cellData: readonly DataArray[]): DataArray | undefined {
  return LABELS.flatMap((label) => cellData.filter(({ name }) => name.toLowerCase() === label)).find(
    ({ components, values }) => components === 1 && fits(values, "int64"),
  );
}

/** A group for each label in each dimension, named by its number. */
export function labelledGroups({ name, values }: DataArray, types: Uint8Array, notes: string[]): CellGroup[] {
  const none = UNLABELLED[name.toLowerCase()];
  const places = [0, 1, 2, 3].map(() => new Map<number, number>());
  const found: { dim: number; tag: number }[] = [];
  const groupOf = new Int32Array(types.length);
  for (let cell = 0; cell < types.length; cell++) {
    const [{ dim }, tag] = [CELL_TYPES[types[cell]], values[cell]];
    if (!places[dim].has(tag)) places[dim].set(tag, found.push({ dim, tag }) - 1);
    groupOf[cell] = places[dim].get(tag) as number;
    if (found.length <= MAX_NAMES) continue;
    notes.push(`made no groups of ${quote(name)}, which has more than ${MAX_NAMES} values`);
    return [];
  }
  const { start, items } = invert(groupOf, 1, found.length);
  return found
    .map(({ dim, tag }, k) => ({ name: `${tag}`, dim, tag, cells: items.subarray(start[k], start[k + 1]) }))
    .filter(({ tag }) => tag !== none)
    .sort((a, b) => a.dim - b.dim || a.tag - b.tag);
}

/** The cell array and the field data that store some groups. Cells of no group get 0. */
export function encodeGroups(groups: readonly CellGroup[], cellCount: number): [DataArray, DataArray[]] {
  // Each group in turn moves its cells from their combination to a new one.
  const values = new Float64Array(cellCount);
  let next = 1;
  for (const { cells } of groups) {
    const [moved, first] = [new Map<number, number>(), next];
    for (const cell of cells) {
      if (values[cell] >= first) continue;
      if (!moved.has(values[cell])) moved.set(values[cell], next++);
      values[cell] = moved.get(values[cell]) as number;
    }
  }
  // Those that are left are numbered as the cells meet them.
  const numbers = new Int32Array(next);
  for (let cell = 0, count = 0; cell < cellCount; cell++) {
    if (values[cell] === 0) continue;
    numbers[values[cell]] ||= ++count;
    values[cell] = numbers[values[cell]];
  }
  const lists = groups.map(({ name, dim, tag, cells }): DataArray => {
    const own = new Set<number>();
    for (const cell of cells) own.add(values[cell]);
    const list = Float64Array.from(own).sort();
    return { name: `${GROUP_ARRAY}:${dim}:${tag ?? ""}:${name}`, components: 1, values: list, type: "int32" };
  });
  return [{ name: GROUP_ARRAY, components: 1, values, type: "int32" }, lists];
}

/** The groups that `encodeGroups` stored. */
export function decodeGroups(
  { values }: DataArray,
  lists: readonly DataArray[],
  types: Uint8Array,
  budget: Budget,
): CellGroup[] {
  const count = values.reduce((highest, value) => Math.max(highest, value), 0) + 1;
  budget.expand(8 * count, "its groups");
  const { start, items } = invert(new Int32Array(values), 1, count);
  return lists.map((list) => {
    const [, dim, tag, name] = GROUP_NAME.exec(list.name) as string[];
    const cells = new NumberList();
    for (const number of list.values) {
      const own = items.subarray(start[number] ?? 0, start[number + 1] ?? 0);
      budget.expand(8 * own.length, "its groups");
      for (const cell of own) if (CELL_TYPES[types[cell]].dim === Number(dim)) cells.push(cell);
    }
    return {
      name,
      dim: Number(dim),
      tag: /\d/.test(tag) ? Number(tag) : undefined,
      cells: new Int32Array(cells.numbers).sort(),
    };
  });
}
