import type { Mesh } from "../lib/mesh/mesh";
import { boundingBox } from "../lib/mesh/points";
import { Field } from "../lib/space/field";
import { lagrange } from "../lib/space/space";
import { errorIndicators } from "../lib/study/estimate";

/** The least and the greatest x, y and z of the nodes. */
export function boundsOf({ points, curved, spaceDim }: Mesh): number[][] {
  const { low, high } = boundingBox(curved?.nodes ?? points, spaceDim);
  return [0, 1, 2].map((axis) => [low[axis] ?? 0, high[axis] ?? 0]);
}

/** The field x, y, z of a surface. Its gradient is the projection onto the tangent plane. */
export function positionField(mesh: Mesh): Field {
  const space = lagrange(mesh, mesh.curved?.degree ?? 1);
  return new Field(space, space.nodes, [3]);
}

/** The root of the sum of the squares of several sets of indicators, cell by cell. */
export function joinIndicators(sets: readonly Float64Array[]): Float64Array {
  return sets.reduce((sum, set) => sum.map((indicator, cell) => Math.hypot(indicator, set[cell])));
}

/** The error indicators of a scalar field, or of all components of a vector field together. */
export function indicatorsOf(field: Field, gradient: Field): Float64Array {
  if (field.shape.length === 0) return errorIndicators(field, gradient);
  const { components, mesh } = field;
  const d = mesh.spaceDim;
  const row = (c: number): Field => {
    const values = new Float64Array(d * gradient.space.dofCount);
    for (let p = 0; p < values.length; p++)
      values[p] = gradient.values[d * (components * Math.floor(p / d) + c) + (p % d)];
    return new Field(gradient.space, values, [d]);
  };
  return joinIndicators(Array.from({ length: components }, (_, c) => errorIndicators(field.component(c), row(c))));
}
