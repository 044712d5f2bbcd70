// Brings contents to what Gmsh and meshio can open, with a note for each change.
import { padToThree } from "../../../mesh/points";
import { counted } from "../../../numeric/words";
import { trianglesOf } from "../../build/cells";
import { CELL, type DataArray, type MeshContents } from "../../contents";
import { CellList, countFromOne, NumberList, pickColumns } from "../../lists";
import { namedArrays } from "../../mesh-file";
import { FreeNames } from "../../names";
import { quote } from "../../text";
import { pick, pickArrays } from "./copies";
import { areDistinct } from "./tags";

/** The contents with each polygon cut into triangles, which get its values and its groups. */
export function withoutPolygons(contents: MeshContents, notes: string[]): MeshContents {
  const { types, offsets, nodes } = contents;
  if (!types.includes(CELL.polygon)) return contents;
  const [list, sources, entries] = [new CellList(), new NumberList(), new NumberList()];
  const firstPart = new Int32Array(types.length + 1);
  let cut = 0;
  types.forEach((type, cell) => {
    const length = offsets[cell + 1] - offsets[cell];
    const isPolygon = type === CELL.polygon;
    const local = isPolygon ? trianglesOf(contents, cell) : Array.from({ length }, (_, k) => k);
    local.forEach((node, k) => {
      entries.push(offsets[cell] + node);
      list.add(nodes[offsets[cell] + node]);
      if ((k + 1) % (isPolygon ? 3 : length) !== 0) return;
      list.end(isPolygon ? CELL.triangle : type);
      sources.push(cell);
    });
    firstPart[cell + 1] = list.count;
    if (local.length > length) cut++;
  });
  if (cut > 0) notes.push(`cut ${counted(cut, "polygon")} into triangles, which repeat their values`);
  const groups = contents.groups.map((group) => {
    const parts = new NumberList();
    for (const cell of group.cells)
      for (let part = firstPart[cell]; part < firstPart[cell + 1]; part++) parts.push(part);
    return { ...group, cells: new Int32Array(parts.numbers) };
  });
  const from = new Int32Array(sources.numbers);
  return {
    ...contents,
    ...list.cells,
    cellTags: contents.cellTags && pick(contents.cellTags, from),
    cellData: pickArrays(contents.cellData, from),
    cornerData: pickArrays(contents.cornerData ?? [], new Int32Array(entries.numbers)),
    groups,
  };
}

/** The contents with arrays of 1, 3 or 9 components alone. Two are padded with a zero, and any other number is split. */
export function withGmshComponents(contents: MeshContents, notes: string[]): MeshContents {
  const free = new FreeNames(Array.from(namedArrays(contents).values(), ([{ name }]) => name));
  const partNames = new Map<string, string>();
  const adapt = (array: DataArray): DataArray[] => {
    const { name, components, values } = array;
    if ([1, 3, 9].includes(components)) return [array];
    if (components === 2) {
      notes.push(`gave ${quote(name)} a third component of 0, since Gmsh allows 1, 3 or 9`);
      return [{ ...array, components: 3, values: padToThree(values, 2) }];
    }
    notes.push(`split ${quote(name)} into its ${components} components, since Gmsh allows 1, 3 or 9`);
    return Array.from({ length: components }, (_, c) => {
      // The steps of a series share the names of their parts.
      const part = partNames.get(`${name}_${c}`) ?? free.claim(`${name}_${c}`);
      partNames.set(`${name}_${c}`, part);
      return { ...array, ...pickColumns(part, values, components, [c]) };
    });
  };
  const [nodeData, cellData, cornerData] = [contents.nodeData, contents.cellData, contents.cornerData ?? []].map(
    (arrays) => arrays.flatMap(adapt),
  );
  return { ...contents, nodeData, cellData, cornerData };
}

/** The tags to write. Gmsh and meshio allocate up to the largest, so very large ones are not kept. */
export function usableTags(tags: Float64Array | undefined, count: number, what: string, notes: string[]): Float64Array {
  const limit = 1e7 + 10 * count;
  if (tags?.every((tag) => Number.isInteger(tag) && tag >= 1 && tag <= limit) && areDistinct(tags)) return tags;
  if (tags) notes.push(`numbered the ${what} from 1, since their tags were not distinct numbers from 1 to ${limit}`);
  return countFromOne(count);
}

/** Gmsh reads 128 bytes of a name. This leaves room for a number after it. */
const NAME_BYTES = 120;

/** A stand-in for each name that Gmsh or meshio would misread. Neither has a way to escape a character. */
export function standIns(names: readonly string[], notes: string[]): Map<string, string> {
  const [found, free, encoder] = [new Map<string, string>(), new FreeNames(names), new TextEncoder()];
  for (const name of new Set(names)) {
    const plain = name.replaceAll('"', "'").replace(/[\p{Cc}\p{Cs}\uFFFD]/gu, " ");
    const { read } = encoder.encodeInto(plain, new Uint8Array(NAME_BYTES));
    const safe = plain.slice(0, read).replace(/\\(?=\\|$)/g, "/") || "unnamed";
    if (safe === name) continue;
    const standIn = free.claim(safe);
    found.set(name, standIn);
    notes.push(`wrote the name ${quote(name)} so that other programs show it as ${quote(standIn)}`);
  }
  return found;
}
