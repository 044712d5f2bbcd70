// Between the arrays of a file and fields on its mesh.

import { broken } from "../../space/dual-spaces";
import { Field } from "../../space/field";
import { discontinuous, type Space } from "../../space/space";
import type { DataArray, MeshContents } from "../contents";
import { quote } from "../text";
import { cellName, describeNode } from "./check";
import type { Layout } from "./layout";
import { toleranceOf } from "./merge";

/** Where the items of an array are: at the nodes, at each cell's own nodes, or in the cells. */
export type Place = "nodeData" | "cornerData" | "cellData";

/** The items of an array that `itemOf` names for `count` places, after a check that they are numbers. */
function gather(
  { name, values, components }: DataArray,
  count: number,
  itemOf: (k: number) => number,
  describe: (k: number) => string,
): Float64Array {
  const gathered = new Float64Array(components * count);
  for (let k = 0, p = 0; k < count; k++) {
    for (let c = 0, from = components * itemOf(k); c < components; c++, p++) {
      gathered[p] = values[from + c];
      if (Number.isFinite(gathered[p])) continue;
      const found = Number.isNaN(gathered[p]) ? "NaN or missing" : gathered[p];
      throw new Error(`the field ${quote(name)} is ${found} at ${describe(k)}; it must be a finite number there`);
    }
  }
  return gathered;
}

/** The values of all cells at their shared nodes, unless two cells disagree at one. */
function joined({ cellDofs, dofCount }: Space, ofCells: Float64Array, components: number): Float64Array | undefined {
  const tolerance = toleranceOf(ofCells);
  const values = new Float64Array(components * dofCount).fill(NaN);
  for (let p = 0, from = 0; p < cellDofs.length; p++) {
    for (let to = components * cellDofs[p], end = to + components; to < end; to++, from++) {
      if (Number.isNaN(values[to])) values[to] = ofCells[from];
      else if (Math.abs(values[to] - ofCells[from]) > tolerance) return undefined;
    }
  }
  return values;
}

/** The file's node at each node of a space, unless one of these stands for several. */
function nodesOfDofs(
  { nodes }: MeshContents,
  entries: Int32Array,
  { cellDofs, dofCount }: Space,
): Int32Array | undefined {
  const found = new Int32Array(dofCount);
  for (let k = 0; k < entries.length; k++) found[cellDofs[k]] = nodes[entries[k]];
  for (let k = 0; k < entries.length; k++) if (found[cellDofs[k]] !== nodes[entries[k]]) return undefined;
  return found;
}

/** An array as a field: in `space` if it is continuous, and else in the discontinuous space with the same nodes. */
export function fieldOf(
  contents: MeshContents,
  { sources, entries }: Layout,
  space: Space,
  array: DataArray,
  place: Place,
): Field {
  const { components } = array;
  const shape = components === 1 ? [] : [components];
  if (place === "cellData") {
    const values = gather(
      array,
      sources.length,
      (k) => sources[k],
      (k) => cellName(contents, sources[k]),
    );
    return new Field(discontinuous(space.mesh, 0), values, shape);
  }
  const own = place === "nodeData" && nodesOfDofs(contents, entries, space);
  if (own) {
    const values = gather(
      array,
      own.length,
      (dof) => own[dof],
      (dof) => describeNode(contents, own[dof]),
    );
    return new Field(space, values, shape);
  }
  const nodeOf = (k: number): number => contents.nodes[entries[k]];
  const itemOf = place === "nodeData" ? nodeOf : (k: number): number => entries[k];
  const ofCells = gather(array, entries.length, itemOf, (k) => describeNode(contents, nodeOf(k)));
  const values = joined(space, ofCells, components);
  return new Field(values ? space : broken(space), values ?? ofCells, shape);
}

/** The component of a field that each component of its array is, or -1. Vectors and matrices of the plane get a z. */
function paddedComponents({ shape, components }: Field): number[] {
  if (`${shape}` === "2") return [0, 1, -1];
  if (shape.length !== 2 || shape[1] !== 2) return Array.from({ length: components }, (_, c) => c);
  const rows = shape[0] === 2 ? 3 : shape[0];
  return Array.from({ length: 3 * rows }, (_, c) =>
    c % 3 === 2 || c >= 3 * shape[0] ? -1 : 2 * Math.floor(c / 3) + (c % 3),
  );
}

/** Gives the items of the nodes or cells that were merged the values of those that stand for them. */
function copyToRepeats(values: Float64Array, components: number, first: Int32Array | undefined): void {
  first?.forEach((original, item) => {
    if (original !== item) values.copyWithin(components * item, components * original, components * (original + 1));
  });
}

/**
 * One value for each cell of the mesh as an array of the file. The value of a cell that was cut into triangles is the
 * mean of theirs or, for error indicators, the root of the sum of their squares.
 */
export function cellArrayOf(
  contents: MeshContents,
  { sources, originals }: Layout,
  name: string,
  data: Field | ArrayLike<number>,
): DataArray {
  const isField = data instanceof Field;
  const picks = isField ? paddedComponents(data) : [0];
  const [given, width] = isField ? [data.values, data.components] : [data, 1];
  const values = new Float64Array(picks.length * contents.types.length);
  for (let from = 0, to = 0; from < sources.length; from = to) {
    while (sources[to] === sources[from]) to++;
    for (let c = 0; c < picks.length; c++) {
      if (picks[c] < 0) continue;
      let value = given[width * from + picks[c]];
      for (let k = from + 1; k < to; k++)
        value = isField ? value + given[width * k + picks[c]] : Math.hypot(value, given[k]);
      values[picks.length * sources[from] + c] = isField ? value / (to - from) : value;
    }
  }
  copyToRepeats(values, picks.length, originals);
  return { name, components: picks.length, values };
}

/** A field at the nodes of `space`, as an array of the file. What is not part of the mesh gets 0. */
export function nodeArrayOf(
  contents: MeshContents,
  { entries, merged }: Layout,
  space: Space,
  name: string,
  field: Field,
): [DataArray, Place] {
  const { element, cellDofs } = field.nodal.space;
  const isOwn = element.name === space.element.name;
  const isContinuous = ["lagrange", "serendipity", "spline"].includes(field.space.element.family);
  const given = isOwn ? field.nodal.values : field.sampleCells(space.element.nodes).values;
  const picks = paddedComponents(field);
  // The cells only choose where each item comes from, so that its components are copied once.
  const origins = new Int32Array(isContinuous ? contents.points.length / 3 : contents.nodes.length).fill(-1);
  for (let k = 0; k < entries.length; k++) {
    const node = contents.nodes[entries[k]];
    origins[isContinuous ? (merged ? merged[node] : node) : entries[k]] = isOwn ? cellDofs[k] : k;
  }
  const { components } = field;
  const values = new Float64Array(picks.length * origins.length);
  for (let item = 0; item < origins.length; item++) {
    for (let c = 0; c < picks.length && origins[item] >= 0; c++) {
      if (picks[c] >= 0) values[picks.length * item + c] = given[components * origins[item] + picks[c]];
    }
  }
  if (isContinuous) copyToRepeats(values, picks.length, merged);
  return [{ name, components: picks.length, values }, isContinuous ? "nodeData" : "cornerData"];
}
