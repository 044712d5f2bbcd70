import { pickPoints } from "../../mesh/points";
import { REFERENCE_CELLS } from "../../mesh/reference-cell";
import type { MeshContents } from "../contents";
import type { ChosenCells } from "./cells";

/** A mesh lies in the plane if no z exceeds this share of its extent, which is what round-off leaves of zero. */
const FLAT = 1e-14;

/** A cell is straight if no node is further from where it would be than this share of the cell's extent along that axis. */
const STRAIGHT = 1e-11;

/** 2 if all the nodes of the cells lie in the plane z = 0, and else 3. */
export function spaceDimOf({ points, nodes }: MeshContents, { entries }: ChosenCells): number {
  let z = 2;
  while (z < points.length && points[z] === 0) z += 3;
  if (z >= points.length) return 2;
  const origin = 3 * nodes[entries[0]];
  let [extent, height] = [0, 0];
  for (let k = 0; k < entries.length; k++) {
    const p = 3 * nodes[entries[k]];
    extent = Math.max(extent, Math.abs(points[p] - points[origin]), Math.abs(points[p + 1] - points[origin + 1]));
    height = Math.max(height, Math.abs(points[p + 2]));
  }
  return height <= FLAT * extent ? 2 : 3;
}

/** The first `spaceDim` coordinates of some nodes. */
export function coordinatesOf({ points }: MeshContents, nodes: Int32Array, spaceDim: number): Float64Array {
  if (spaceDim === 3) return pickPoints({ points, spaceDim }, nodes).points;
  const plane = new Float64Array(2 * nodes.length);
  for (let k = 0; k < nodes.length; k++) {
    plane[2 * k] = points[3 * nodes[k]];
    plane[2 * k + 1] = points[3 * nodes[k] + 1];
  }
  return plane;
}

/** The nodes of each cell of second order, as `Mesh` takes them; `undefined` if all the cells are straight. */
export function curvedNodes(
  contents: MeshContents,
  { type, entries }: ChosenCells,
  spaceDim: number,
): Float64Array | undefined {
  if (type.degree === 1) return undefined;
  const { edges, simplex } = REFERENCE_CELLS[type.shape];
  const given = coordinatesOf(
    contents,
    entries.map((entry) => contents.nodes[entry]),
    spaceDim,
  );
  const size = simplex ? type.nodeCount : 9;
  const nodes = size === type.nodeCount ? given : new Float64Array((given.length / type.nodeCount) * size);
  let isCurved = false;
  for (let cell = 0; cell < entries.length / type.nodeCount; cell++) {
    const from = spaceDim * type.nodeCount * cell;
    if (nodes !== given) nodes.set(given.subarray(from, from + spaceDim * type.nodeCount), spaceDim * size * cell);
    for (let i = spaceDim * size * cell, end = i + spaceDim; i < end; i++) {
      const at = (node: number): number => nodes[i + spaceDim * node] - nodes[i];
      let [extent, bulge, centre] = [0, 0, 0];
      edges.forEach(([a, b], l) => {
        extent = Math.max(extent, Math.abs(at(a) - at(b)));
        bulge = Math.max(bulge, Math.abs(at(type.corners + l) - (at(a) + at(b)) / 2));
        centre += at(type.corners + l) / 2 - at(a) / 4;
      });
      // Eight nodes leave the centre where the serendipity map puts it.
      if (nodes !== given) nodes[i + spaceDim * 8] = nodes[i] + centre;
      else if (!simplex) bulge = Math.max(bulge, Math.abs(at(8) - centre));
      if (bulge > STRAIGHT * extent) isCurved = true;
    }
  }
  return isCurved ? nodes : undefined;
}
