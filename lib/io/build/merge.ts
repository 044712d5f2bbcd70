// Decides whether nodes at one place are one vertex.
import { counted } from "../../numeric/words";
import type { DataArray, MeshContents } from "../contents";
import type { Format } from "../format";
import { quote } from "../text";
import { describeNode } from "./check";
import { firstEqualPoints } from "./repeats";

/** Values at one place agree if they differ by no more than this share of the largest in their array. */
const AGREEMENT = 1e-10;

/** How far apart two values of an array may lie and still be the same. */
export function toleranceOf(values: Float64Array): number {
  let largest = 0;
  for (let p = 0; p < values.length; p++) if (Math.abs(values[p]) > largest) largest = Math.abs(values[p]);
  return AGREEMENT * largest;
}

/** Whether an array of measured values differs at nodes that coincide. Whole numbers are labels, and may. */
function jumps({ values, components, type = "float64" }: DataArray, first: Int32Array): boolean {
  if (!type.startsWith("float")) return false;
  const tolerance = toleranceOf(values);
  for (let p = 0; p < values.length; p++) {
    const other = components * first[Math.floor(p / components)] + (p % components);
    if (Math.abs(values[p] - values[other]) > tolerance) return true;
  }
  return false;
}

/**
 * The node that stands for each node, if any are merged. They are, unless there is a sign of a crack: the cells share
 * other nodes, and either the format numbers nodes on purpose or a field differs across the place.
 *
 * @param entries The places in `contents.nodes` that the mesh uses.
 */
export function mergedNodes(
  contents: MeshContents,
  entries: Int32Array,
  { isSoup, hasCracks }: Pick<Format, "isSoup" | "hasCracks">,
  merge: boolean | undefined,
  notes: string[],
): Int32Array | undefined {
  const first = merge === false ? undefined : firstEqualPoints(contents.points, 3);
  if (!first) return undefined;
  const [isEntry, uses, usedAt] = [contents.nodes.length, first.length, first.length].map(
    (length) => new Int32Array(length),
  );
  let [repeated, example, isShared] = [0, -1, false];
  for (const entry of entries) {
    const node = contents.nodes[entry];
    if (isEntry[entry]++ > 0) continue;
    if (uses[node]++ > 0) isShared = true;
    else if (usedAt[first[node]]++ > 0) [repeated, example] = [repeated + 1, node];
  }
  if (repeated === 0) return undefined;
  const where = `${counted(repeated, "node")} at the same place as another, such as ${describeNode(contents, example)}`;
  if (merge === undefined && isShared && !isSoup) {
    const jumping = contents.nodeData.find((array) => jumps(array, first));
    if (jumping || hasCracks) {
      const reason = jumping ? `since ${quote(jumping.name)} differs there` : "as the two sides of a crack";
      notes.push(`kept apart ${where}, ${reason}; the option merge joins them`);
      return undefined;
    }
  }
  // That every facet of an STL file has its own corners is no news.
  if (isShared || !isSoup) notes.push(`merged ${where}`);
  return first;
}
