import type { Mesh } from "../mesh/mesh";
import type { Selection } from "../mesh/region";
import { boundarySection, type Plane, planeSection, Section } from "../mesh/section";

/** What is shown of a mesh of tetrahedra; by default, its boundary. */
export interface SolidOptions {
  /** Tetrahedra to leave out, so that the inside shows: a region such as `"x > 0.5 and y < 0.5"`, or their indices. */
  cutAway?: Selection;
  /** Shows the cut by a plane: flat for one such as `{ y: 0 }`, and in space for `{ point, normal }`. */
  section?: Plane;
}

/** The triangles that stand for a mesh of tetrahedra in a plot. Other meshes have none, and are drawn as they are. */
export function visiblePart(mesh: Mesh, { cutAway, section }: SolidOptions): Section | undefined {
  if (mesh.dim !== 3) return undefined;
  if (section === undefined) return boundarySection(mesh, cutAway);
  if (cutAway === undefined) return planeSection(mesh, section);
  throw new Error("give either section or cutAway; for the section of some cells, draw submesh(mesh, where)");
}

/** The direction to see a surface from, unless the options give one: along the normal, for a plane section. */
export function defaultView(mesh: Mesh): { view?: readonly number[] } {
  return mesh instanceof Section && mesh.normal ? { view: mesh.normal } : {};
}

/** A point to mark on a plane mesh. On a section, a point of the solid is projected onto it. */
export function inPlane(mesh: Mesh, point: ArrayLike<number>): ArrayLike<number> {
  return mesh instanceof Section && point.length === 3 ? mesh.axes.map((axis) => point["xyz".indexOf(axis)]) : point;
}
