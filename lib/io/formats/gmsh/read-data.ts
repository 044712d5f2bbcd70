// The sections with data. Each lists some nodes or elements by their tags, for one step of one view.
import type { DataArray, MeshContents } from "../../contents";
import type { Budget } from "../../limits";
import { NumberList } from "../../lists";
import { quote } from "../../text";
import type { MshScanner } from "./input";
import { type DataPlace, otherOrder } from "./model";
import { areDistinct, indexTags, type TagIndex } from "./tags";

export interface DataSection {
  readonly place: DataPlace;
  readonly name: string;
  /** Whether it names an $InterpolationScheme. */
  readonly hasScheme: boolean;
  readonly step: number;
  readonly time: number;
  readonly components: number;
  /** For each item its tag, its number of values, and those. */
  readonly rows: Float64Array;
}

export function readDataSection(input: MshScanner, place: DataPlace): DataSection {
  const list = <T>(what: string, read: (what: string) => T): T[] => {
    const length = input.few(input.integer(`the number of ${what}`), what);
    return Array.from({ length }, () => read(`one of the ${what}`));
  };
  const [name, scheme] = list("string tags", (what) => {
    input.atEnd();
    return input.name(what);
  });
  const [time = 0] = list("real tags", (what) => input.number(what));
  const [step, components, count] = list("integer tags", (what) => input.textInteger(what));
  if (count === undefined) input.fail("data need three integer tags: the step, the components and the number of items");
  if (components < 1) input.fail(`data must have at least one component, but these have ${components}`);
  const rows = new NumberList();
  for (let left = input.fitting(count, 1 + components, "items of data"); left > 0; left--) {
    rows.push(input.int("the tag of an item of data"));
    const nodes = place === "cornerData" ? input.int("the number of nodes of an element") : 1;
    rows.push(components * input.fitting(nodes, components, "nodes of an element"));
    for (let k = 0; k < components * nodes; k++) rows.push(input.double("a value"));
  }
  return { place, name: name || "data", hasScheme: !!scheme, step, time, components, rows: rows.numbers };
}

type Listed = Required<Pick<MeshContents, "types" | "offsets" | "nodes" | "nodeTags" | "cellTags">>;

/** Where the values of a section go in an array of the whole mesh, and how many of its items have no place there. */
function locate(
  { place, components, rows }: DataSection,
  { types, offsets }: Listed,
  index: TagIndex,
): { targets: Float64Array; strays: number; misfits: number } {
  const targets = new Float64Array(rows.length).fill(-1);
  let [strays, misfits] = [0, 0];
  for (let p = 0, row = 0; p < rows.length; p += 2 + rows[p + 1], row++) {
    const [item, length] = [place === "globalData" ? row : index(rows[p]), rows[p + 1]];
    if (item < 0) strays++;
    else if (place !== "cornerData") for (let k = 0; k < length; k++) targets[p + 2 + k] = components * item + k;
    else if (length !== components * (offsets[item + 1] - offsets[item])) misfits++;
    else {
      for (let k = 0; k < length; k++) {
        const entry = offsets[item] + otherOrder(types[item], Math.floor(k / components));
        targets[p + 2 + k] = components * entry + (k % components);
      }
    }
  }
  return { targets, strays, misfits };
}

/**
 * The arrays of a file, with NaN where it gives no value. Sections of one name, step and time are the parts of one array,
 * as partitions write them, unless they contradict each other.
 */
export function arraysOf(
  sections: readonly DataSection[],
  mesh: Listed,
  nodeIndex: TagIndex,
  budget: Budget,
  notes: Set<string>,
): Record<DataPlace, DataArray[]> {
  const arrays: Record<DataPlace, DataArray[]> = { nodeData: [], cellData: [], cornerData: [], globalData: [] };
  const onCells = sections.some(({ place }) => place === "cellData" || place === "cornerData");
  const cellIndex = onCells ? indexTags(mesh.cellTags) : nodeIndex;
  if (onCells && !areDistinct(mesh.cellTags, cellIndex)) {
    throw new Error("several elements have the same tag, so its data cannot be placed; give each its own");
  }
  const counts = { nodeData: mesh.nodeTags.length, cellData: mesh.types.length, cornerData: mesh.nodes.length };
  const latest = new Map<string, Float64Array>();
  const series = new Set(sections.filter(({ step, time }) => step !== 0 || time !== 0).map(({ name }) => name));
  for (const section of sections) {
    const { place, name, step, time, components, rows } = section;
    const { targets, strays, misfits } = locate(section, mesh, place === "nodeData" ? nodeIndex : cellIndex);
    if (misfits > 0) {
      notes.add(`left out ${quote(name)}, which does not have one value for each node of an element`);
      continue;
    }
    if (strays > 0) {
      notes.add(`left out values of ${quote(name)} at ${place === "nodeData" ? "nodes" : "elements"} that it lacks`);
    }
    if (section.hasScheme && place === "cornerData") {
      notes.add(`took ${quote(name)} as values at the nodes, whatever its interpolation scheme`);
    }
    const key = [place, step, time, components, name].join(" ");
    const contradicts = (known: Float64Array): boolean =>
      targets.some((to, p) => to >= 0 && !Number.isNaN(known[to]) && known[to] !== rows[p]);
    let values = latest.get(key);
    if (!values || contradicts(values)) {
      const length = components * (place === "globalData" ? rows.length / (2 + components) : counts[place]);
      budget.expand(8 * length, `the array ${quote(name)}`);
      values = new Float64Array(length).fill(NaN);
      if (place !== "globalData") latest.set(key, values);
      arrays[place].push({ name, components, values, ...(series.has(name) && { step, time }) });
    }
    for (let p = 0; p < rows.length; p++) if (targets[p] >= 0) values[targets[p]] = rows[p];
  }
  return arrays;
}
