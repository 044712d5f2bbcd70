import { pickPoints } from "../../mesh/points";
import { counted } from "../../numeric/words";
import { CELL_TYPES, type DataArray, type MeshContents } from "../contents";
import { NumberList } from "../lists";
import { toleranceOf } from "./merge";

/** A value is compared with at most so many copies of its node, or a fan of cells would take quadratic time. */
const MOST_COMPARED = 256;

/**
 * The same contents for a format that has values at nodes alone. A node at which cells disagree is repeated, after all the
 * others, once for each further value. So a field keeps its jumps, and the first nodes keep their numbers.
 */
export function withoutCornerData(contents: MeshContents): MeshContents {
  const { cornerData = [], types, offsets, points } = contents;
  if (cornerData.length === 0) return contents;
  const count = points.length / 3;
  const tolerances = cornerData.map(({ values }) => toleranceOf(values));
  const agree = (a: number, b: number): boolean =>
    cornerData.every(({ values, components }, k) => {
      for (let c = 0; c < components; c++) {
        if (Math.abs(values[components * a + c] - values[components * b + c]) > tolerances[k]) return false;
      }
      return true;
    });
  // The copies of a node form a chain, and each has the entry that it takes its values from.
  const nodes = contents.nodes.slice();
  const [next, entryOf] = [0, 1].map(() => new Int32Array(count + nodes.length).fill(-1));
  const originals = new NumberList();
  for (let node = 0; node < count; node++) originals.push(node);
  const dim = types.reduce((highest, type) => Math.max(highest, CELL_TYPES[type].dim), 0);
  for (let cell = 0; cell < types.length; cell++) {
    for (let p = offsets[cell]; p < offsets[cell + 1] && CELL_TYPES[types[cell]].dim === dim; p++) {
      let copy = nodes[p];
      for (let compared = 1; entryOf[copy] >= 0 && !agree(entryOf[copy], p); compared++) {
        if (next[copy] < 0 || compared === MOST_COMPARED) {
          next[copy] = originals.length;
          originals.push(nodes[p]);
        }
        copy = next[copy];
      }
      if (entryOf[copy] < 0) entryOf[copy] = p;
      nodes[p] = copy;
    }
  }
  const from = new Int32Array(originals.numbers);
  const pick = (array: DataArray, items: Int32Array): DataArray => {
    const { values } = array;
    const picked = new Float64Array(array.components * items.length).map((_, p) => {
      const item = items[Math.floor(p / array.components)];
      return item < 0 ? 0 : values[array.components * item + (p % array.components)];
    });
    return { ...array, values: picked };
  };
  const added = from.length - count;
  const lastTag = contents.nodeTags?.reduce((a, b) => Math.max(a, b)) ?? 0;
  return {
    ...contents,
    nodes,
    points: pickPoints({ points, spaceDim: 3 }, from).points,
    nodeTags:
      contents.nodeTags &&
      Float64Array.from(from, (_, node) => contents.nodeTags?.[node] ?? lastTag + 1 + node - count),
    nodeData: [
      ...contents.nodeData.map((array) => pick(array, from)),
      ...cornerData.map((array) => pick(array, entryOf.subarray(0, from.length))),
    ],
    cornerData: [],
    notes: added > 0 ? [`added ${counted(added, "node")} at the places of others, where a field jumps`] : [],
  };
}
