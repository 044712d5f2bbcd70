import type { Mesh } from "../lib/mesh/mesh";
import { boundingBox } from "../lib/mesh/points";
import { Field } from "../lib/space/field";
import { lagrange } from "../lib/space/space";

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
