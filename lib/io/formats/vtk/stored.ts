// Between `MeshContents` and the three lists of arrays of a VTK file. What VTK has no word for goes in arrays whose
// names begin with "mesh:".
import type { CellGroup, DataArray, MeshContents } from "../../contents";
import type { Budget } from "../../limits";
import { namedArrays } from "../../mesh-file";
import { FreeNames } from "../../names";
import { quote } from "../../text";
import { type Piece, withPlainCells } from "./cells";
import { decodeGroups, encodeGroups, GROUP_ARRAY, GROUP_NAME, labelArray, labelledGroups } from "./groups";
import { fits } from "./numbers";

const [NODE_TAGS, CELL_TAGS] = ["mesh:node_tag", "mesh:cell_tag"];
/** Field data of these names and then an array's hold its step and its time. */
const STEP = { nodeData: "mesh:step:node:", cellData: "mesh:step:cell:" };
const RESERVED = /^mesh:(?=(node_tag|cell_tag|group)$|step:|group:)/;

type Arrays = Record<"nodeData" | "cellData" | "globalData", DataArray[]>;

/** All the arrays to write, under names that differ and that XML can hold. */
export function storedArrays(contents: MeshContents, notes: string[]): Arrays {
  const stored: Arrays = { nodeData: [], cellData: [], globalData: [] };
  const renamed = (wanted: string, allowed: string, names: FreeNames): string => {
    const name = names.claim(allowed.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "_"));
    if (name !== wanted) notes.push(`stored ${quote(wanted)} under the name ${quote(name)}`);
    return name;
  };
  const unreserved = (name: string): string => name.replace(RESERVED, "mesh_") || "unnamed";
  const globalNames = new FreeNames();
  for (const array of contents.globalData ?? []) {
    stored.globalData.push({ ...array, name: renamed(array.name, unreserved(array.name), globalNames) });
  }
  // An array of the nodes and one of the cells may share a name, as vtkGhostType does.
  for (const place of ["nodeData", "cellData"] as const) {
    const names = new FreeNames();
    for (const [wanted, [array]] of namedArrays({
      ...contents,
      nodeData: [],
      cellData: [],
      [place]: contents[place],
    })) {
      const name = renamed(wanted, unreserved(wanted), names);
      stored[place].push({ ...array, name });
      if (!(array.step || array.time || (array.step === 0 && wanted !== array.name))) continue;
      const values = Float64Array.of(array.step ?? NaN, array.time ?? NaN);
      stored.globalData.push({ name: STEP[place] + name, components: 1, values });
    }
  }
  const addTags = (arrays: DataArray[], name: string, values: Float64Array | undefined): void => {
    if (!values?.some((tag, k) => tag !== k + 1)) return;
    arrays.push({ name, components: 1, values, type: fits(values, "int32") ? "int32" : "int64" });
  };
  addTags(stored.nodeData, NODE_TAGS, contents.nodeTags);
  addTags(stored.cellData, CELL_TAGS, contents.cellTags);
  // Even without groups, the array keeps a reader from making some out of labels.
  if (contents.groups.length > 0 || labelArray(stored.cellData)) {
    const [array, lists] = encodeGroups(contents.groups, contents.types.length);
    stored.cellData.push(array);
    for (const list of lists) stored.globalData.push({ ...list, name: renamed(list.name, list.name, globalNames) });
  }
  return stored;
}

/** Removes the array of this name from a list and returns it, if it holds one number of this type for each item. */
function extract(arrays: DataArray[], name: string, type: "uint32" | "int64"): DataArray | undefined {
  const k = arrays.findIndex((array) => array.name === name && array.components === 1 && fits(array.values, type));
  return k < 0 ? undefined : arrays.splice(k, 1)[0];
}

/** Gives arrays their steps and times again, and those of a series their common name. */
function withSteps(
  arrays: readonly DataArray[],
  prefix: string,
  steps: ReadonlyMap<string, Float64Array>,
): DataArray[] {
  const lengths = new Map<string, number>();
  const stems = arrays.map(({ name }) => {
    const ending = `@${steps.get(prefix + name)?.[0]}`;
    const stem = steps.has(prefix + name) && name.endsWith(ending) ? name.slice(0, -ending.length) : name;
    if (stem !== name) lengths.set(stem, (lengths.get(stem) ?? 0) + 1);
    return stem;
  });
  return arrays.map((array, k) => {
    const stored = steps.get(prefix + array.name);
    if (!stored) return array;
    const [step, time] = [stored[0], stored[1]].map((value) => (Number.isFinite(value) ? value : undefined));
    return { ...array, name: (lengths.get(stems[k]) ?? 0) > 1 ? stems[k] : array.name, step, time };
  });
}

/** The contents of a file, from its cells and arrays as they are stored. */
export function restoredContents(
  stored: Piece,
  fieldData: readonly DataArray[],
  budget: Budget,
  notes: string[],
): MeshContents {
  const piece = withPlainCells(stored, budget, notes);
  const [nodeData, cellData] = [[...piece.nodeData], [...piece.cellData]];
  const [nodeTags, cellTags] = [extract(nodeData, NODE_TAGS, "int64"), extract(cellData, CELL_TAGS, "int64")];
  const own = extract(cellData, GROUP_ARRAY, "uint32");
  const [globalData, lists]: DataArray[][] = [[], []];
  const steps = new Map<string, Float64Array>();
  for (const array of fieldData) {
    if (array.name.startsWith("mesh:step:")) steps.set(array.name, array.values);
    else (own && GROUP_NAME.test(array.name) ? lists : globalData).push(array);
  }
  const labels = own ?? labelArray(cellData);
  let groups: CellGroup[] = [];
  if (own && lists.length > 0) groups = decodeGroups(own, lists, piece.types, budget);
  else if (labels) groups = labelledGroups(labels, piece.types, notes);
  return {
    ...piece,
    nodeData: withSteps(nodeData, STEP.nodeData, steps),
    cellData: withSteps(cellData, STEP.cellData, steps),
    globalData,
    groups,
    nodeTags: nodeTags?.values,
    cellTags: cellTags?.values,
    notes: [...new Set(notes)],
  };
}
