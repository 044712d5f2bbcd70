import { spacingOf } from "../element/lagrange";
import type { SparseMatrix } from "../linalg/sparse";
import { Field } from "../space/field";
import { orderedField, restoreOrder } from "../space/locality";
import { lagrange, type Space } from "../space/space";

/** A linear map from the fields of one space to continuous gradients, in the two forms that every method offers. */
export interface Recovery {
  /** The space of each component of the gradient. */
  readonly target: Space;
  /** The gradient of each component of a field, at the target's nodes. */
  values(field: Field): Float64Array;
  /** One matrix an axis, from the unknowns of the space to the target's nodes. */
  matrices(): SparseMatrix[];
}

/** The space in which a field's gradient is recovered: the Lagrange space of its degree, with the same spacing of nodes. */
export function targetOf(space: Space): Space {
  const { mesh, element } = space;
  if (element.family === "lagrange") return space;
  return lagrange(mesh, Math.max(1, element.degree), { nodes: spacingOf(element) });
}

/** The recovered gradient of `field`; for a vector field, row i is the gradient of component i. */
export function applyRecovery(field: Field, build: (space: Space) => Recovery): Field {
  if (!(field instanceof Field)) throw new TypeError("a gradient is recovered from a Field, such as a solution");
  const ordered = orderedField(field.nodal);
  const recovery = build(ordered.space);
  const shape = [...field.shape, field.mesh.spaceDim];
  return restoreOrder(new Field(recovery.target, recovery.values(ordered), shape), field.space);
}
