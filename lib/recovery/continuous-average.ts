import { Field } from "../space/field";
import { targetOf } from "./recovery";

/**
 * The continuous field of the same degree and nodes, whose value at each node is the plain mean of those that its cells
 * give there (Oswald's interpolant). Degree 0 becomes degree 1.
 *
 * @example ppr(continuousAverage(uh))
 */
export function continuousAverage(field: Field): Field {
  if (!(field instanceof Field)) throw new TypeError("an average is taken of a Field, such as a solution");
  const { nodal, components, shape } = field;
  const target = targetOf(nodal.space);
  const { cellDofs, dofCells, dofCount, element } = target;
  const sampled = nodal.sampleCells(element.nodes).values;
  const values = new Float64Array(components * dofCount);
  for (let p = 0; p < cellDofs.length; p++) {
    const node = cellDofs[p];
    const cells = dofCells.start[node + 1] - dofCells.start[node];
    for (let c = 0; c < components; c++) values[components * node + c] += sampled[components * p + c] / cells;
  }
  return new Field(target, values, shape);
}
