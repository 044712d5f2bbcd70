import { JET } from "../element/element";
import { Mesh } from "../mesh/mesh";
import { vertexWeights } from "../mesh/reference-cell";
import { type Plane, planeSection, type Section } from "../mesh/section";
import { Field } from "./field";
import { discontinuous, lagrange } from "./space";

/** The same function on some triangles inside its mesh. A polynomial keeps its degree there, so nothing is lost. */
export function restrict(field: Field, triangles: Section): Field {
  const { space, values, components, shape } = field.nodal;
  const { element, cellDofs, dofsPerCell } = space;
  const target = (element.family === "lagrange" ? lagrange : discontinuous)(triangles, element.degree);
  const weights = target.element.nodes.map((node) => vertexWeights(triangles.cell, node));
  const result = new Float64Array(components * target.dofCount);
  const done = new Uint8Array(target.dofCount);
  const [jet, point] = [new Float64Array(JET), [0, 0, 0]];
  target.cellDofs.forEach((node, p) => {
    if (done[node]) return;
    done[node] = 1;
    const cell = Math.floor(p / weights.length);
    point.fill(0);
    for (let k = 0; k < 9; k++) {
      point[k % 3] += weights[p % weights.length][Math.floor(k / 3)] * triangles.inParent[9 * cell + k];
    }
    for (let i = 0; i < dofsPerCell; i++) {
      element.basis(i, point, jet);
      const from = components * cellDofs[dofsPerCell * triangles.parents[cell] + i];
      for (let c = 0; c < components; c++) result[components * node + c] += jet[0] * values[from + c];
    }
  });
  return new Field(target, result, shape);
}

/**
 * The triangles in which a plane cuts a mesh of tetrahedra, with the cell that each comes from. A plane such as
 * `{ y: 0 }` gives a plane mesh in the other two coordinates, and `{ point, normal }` a surface in space.
 */
export function section(mesh: Mesh, plane: Plane): Section;
/**
 * A field on tetrahedra where a plane cuts them: the same function, as a field of the same degree on triangles.
 *
 * @example show(section(uh, { y: 0.5 }), { log: true })
 */
export function section(field: Field, plane: Plane): Field;
export function section(whole: Mesh | Field, plane: Plane): Section | Field {
  if (whole instanceof Field) return restrict(whole, planeSection(whole.mesh, plane));
  if (whole instanceof Mesh) return planeSection(whole, plane);
  throw new TypeError("section needs a Mesh or a Field; to draw values on cells use show(data, { section: plane })");
}
