import { requireInteger } from "../numeric/checks";
import type { Mesh, MeshData } from "./mesh";

/** Sets of cells or of facets by name, each in increasing order. */
export type Names = ReadonlyMap<string, Int32Array>;

/** Sets by name, as they may be given: a map or a plain object. */
export type NamedSets<T = ArrayLike<number>> = Iterable<readonly [string, T]> | Readonly<Record<string, T>>;

export function entriesOf<T>(sets: NamedSets<T> = []): (readonly [string, T])[] {
  return Symbol.iterator in sets ? [...(sets as Iterable<readonly [string, T]>)] : Object.entries(sets);
}

/** The sets in order and without repeats. Empty ones are left out. */
export function checkedNames(sets: NamedSets | undefined, count: number, what: string): Names {
  const names = new Map<string, Int32Array>();
  for (const [name, given] of entriesOf(sets)) {
    const about = `a ${what} of ${JSON.stringify(name)}`;
    for (let k = 0; k < given.length; k++) requireInteger(about, given[k], 0, count - 1);
    const sorted = new Int32Array(given).sort();
    if (sorted.length > 0)
      names.set(
        name,
        sorted.filter((item, k) => item !== sorted[k - 1]),
      );
  }
  return names;
}

/** Each set with its items replaced by those that `visit` adds for them. */
export function mapNames(names: Names, visit: (item: number, add: (item: number) => void) => void): NamedSets {
  return Array.from(names, ([name, items]) => {
    const found: number[] = [];
    const add = (item: number): void => void found.push(item);
    for (const item of items) visit(item, add);
    return [name, found] as const;
  });
}

/** The named parts of the mesh that consists of some `cells`, in the order given, each with its vertices in their order. */
export function pickParts(mesh: Mesh, cells: Int32Array): Pick<MeshData, "regions" | "boundaries"> {
  if (mesh.regions.size + mesh.boundaries.size === 0) return {};
  const place = new Int32Array(mesh.cellCount).fill(-1);
  for (let k = 0; k < cells.length; k++) place[cells[k]] = k;
  const pick = (names: Names, perCell: number): NamedSets =>
    mapNames(names, (item, add) => {
      const cell = place[Math.floor(item / perCell)];
      if (cell >= 0) add(perCell * cell + (item % perCell));
    });
  return { regions: pick(mesh.regions, 1), boundaries: pick(mesh.boundaries, mesh.cell.facets.length) };
}
