import type { Mesh } from "../mesh/mesh";
import { isScattered, type Renumbering, renumber } from "../mesh/renumber";
import { Field } from "./field";
import { Space } from "./space";
import { SplineSpace } from "./spline-space";

// A large mesh in a scattered order makes every loop over it several times slower. Work that does not depend on the
// numbers of cells or nodes is therefore done on a renumbered copy, which is kept as long as the mesh.
const copies = new WeakMap<Mesh, Renumbering | undefined>();

function copyOf(mesh: Mesh): Renumbering | undefined {
  if (!copies.has(mesh)) copies.set(mesh, isScattered(mesh) ? renumber(mesh) : undefined);
  return copies.get(mesh);
}

/** The unknown of `space` that each unknown of its renumbered `copy` stands for. */
function originalDofs(space: Space, copy: Space, { vertices, cells }: Renumbering): Int32Array {
  if (space.cellDofs === space.mesh.cells) return vertices;
  const size = space.dofsPerCell;
  const dofs = new Int32Array(space.dofCount);
  for (let k = 0, p = 0; k < cells.length; k++) {
    for (let i = 0; i < size; i++) dofs[copy.cellDofs[p++]] = space.cellDofs[size * cells[k] + i];
  }
  return dofs;
}

/** The same function in the space `to`, which lies on the copy of the field's mesh or on its original. */
function carry(field: Field, to: Space, renumbering: Renumbering): Field {
  const toCopy = to.mesh === renumbering.mesh;
  const dofs = toCopy ? originalDofs(field.space, to, renumbering) : originalDofs(to, field.space, renumbering);
  const components = field.values.length / dofs.length;
  const values = new Float64Array(field.values.length);
  for (let k = 0; k < dofs.length; k++) {
    const target = components * (toCopy ? k : dofs[k]);
    const source = components * (toCopy ? dofs[k] : k);
    for (let c = 0; c < components; c++) values[target + c] = field.values[source + c];
  }
  return new Field(to, values, field.shape);
}

/** The space on the renumbered copy of its mesh, or the space itself if its mesh is in a good order. */
export function orderedSpace(space: Space): Space {
  const renumbering = space instanceof SplineSpace ? undefined : copyOf(space.mesh);
  return renumbering ? new Space(renumbering.mesh, space.element) : space;
}

/** The same for a field. */
export function orderedField(field: Field): Field {
  const renumbering = copyOf(field.mesh);
  const plain = renumbering && field.space instanceof SplineSpace ? field.nodal : field;
  return renumbering ? carry(plain, orderedSpace(plain.space), renumbering) : field;
}

/** A result that was computed in good order, back on the mesh of `space`. */
export function restoreOrder(result: Field, space: Space): Field {
  const { mesh, element } = space;
  if (result.mesh === mesh) return result;
  const to = result.space.element === element ? space : new Space(mesh, result.space.element);
  return carry(result, to, copyOf(mesh) as Renumbering);
}
