import { formatPoint } from "../../numeric/checks";
import { CELL_TYPES, type DataArray, type MeshContents, unsupportedCells } from "../contents";
import { MAX_NAMES } from "../limits";
import { quote } from "../text";

/** A node as the file calls it. Where it has no numbers of its own, the count starts at 0. */
export function nodeName({ nodeTags, nodeLines }: Pick<MeshContents, "nodeTags" | "nodeLines">, node: number): string {
  return nodeLines ? `the point on line ${nodeLines[node]}` : `node ${nodeTags?.[node] ?? node}`;
}

/** The same, with its position. */
export function describeNode(contents: MeshContents, node: number): string {
  return `${nodeName(contents, node)} at ${formatPoint(contents.points.subarray(3 * node, 3 * node + 3))}`;
}

export function cellName({ cellTags }: MeshContents, cell: number): string {
  return `cell ${cellTags?.[cell] ?? cell}`;
}

function checkCells(contents: MeshContents): void {
  const { types, offsets, nodes, points } = contents;
  const count = points.length / 3;
  if (offsets.length !== types.length + 1 || offsets[0] !== 0 || offsets[types.length] !== nodes.length) {
    throw new Error(`the lists of its ${types.length} cells do not fit together; the file is damaged`);
  }
  for (let cell = 0; cell < types.length; cell++) {
    const type = CELL_TYPES[types[cell]];
    if (!type) throw unsupportedCells(`cells of VTK's type ${types[cell]}`);
    const size = offsets[cell + 1] - offsets[cell];
    if (type.nodeCount > 0 ? size !== type.nodeCount : size < 3) {
      throw new Error(
        `${cellName(contents, cell)} has ${size} nodes, but its type takes ${type.nodeCount || "3 or more"}`,
      );
    }
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      if (nodes[p] >= 0 && nodes[p] < count) continue;
      throw new Error(`${cellName(contents, cell)} refers to a node that does not exist; there are ${count} nodes`);
    }
  }
}

function checkArrays(arrays: readonly DataArray[] = [], count: number, what: string): void {
  if (arrays.length > MAX_NAMES) throw new RangeError(`it has ${arrays.length} arrays, and the limit is ${MAX_NAMES}`);
  for (const { name, components, values } of arrays) {
    if (Number.isInteger(components) && components > 0 && values.length === components * count) continue;
    throw new Error(
      `the array ${quote(name)} has ${values.length} numbers, which is not ${components} for each of the ${count} ${what}`,
    );
  }
}

/** Refuses contents whose parts do not fit together, whichever reader they come from. */
export function checkContents(contents: MeshContents): void {
  const { points, types, nodes } = contents;
  for (let p = 0; p < points.length; p++) {
    if (Number.isFinite(points[p])) continue;
    throw new Error(
      `${nodeName(contents, Math.floor(p / 3))} has the coordinate ${points[p]}; it must be a finite number`,
    );
  }
  checkCells(contents);
  checkArrays(contents.nodeData, points.length / 3, "nodes");
  checkArrays(contents.cellData, types.length, "cells");
  checkArrays(contents.cornerData, nodes.length, "nodes of cells");
  for (const { name, cells } of contents.groups) {
    if (cells.some((cell) => cell < 0 || cell >= types.length)) {
      throw new Error(`the group ${quote(name)} holds a cell that does not exist; there are ${types.length} cells`);
    }
  }
}
