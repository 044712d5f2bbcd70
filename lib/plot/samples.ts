import type { ReferenceCell } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import type { CellSamples, Field } from "../space/field";

/** The reference cell with each edge cut in `n`: its points, and its triangles as triples of their indices. */
export function subdivision(cell: ReferenceCell, n: number): { points: number[][]; triangles: number[][] } {
  const rowLength = (j: number): number => (cell.simplex ? n + 1 - j : n + 1);
  const points: number[][] = [];
  const triangles: number[][] = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i < rowLength(j); i++) {
      const here = points.push([i / n, j / n]) - 1;
      const above = here + rowLength(j);
      if (j === n || i + 1 === rowLength(j)) continue;
      triangles.push([here, here + 1, above]);
      if (i + 1 < rowLength(j + 1)) triangles.push([here + 1, above + 1, above]);
    }
  }
  return { points, triangles };
}

/** One component of a field, or by default its length, at the same reference points of every cell. */
export function sampleScalar(field: Field, reference: number[][], component: number | undefined): CellSamples {
  const { components } = field;
  if (component !== undefined) requireInteger("the component", component, 0, components - 1);
  const { points, values: vectors } = field.sampleCells(reference);
  if (components === 1) return { points, values: vectors };
  const values = new Float64Array(vectors.length / components);
  for (let i = 0, p = 0; i < values.length; i++, p += components) {
    let square = 0;
    for (let c = 0; c < components; c++) square += vectors[p + c] * vectors[p + c];
    values[i] = component === undefined ? Math.sqrt(square) : vectors[p + component];
  }
  return { points, values };
}
