import { Mesh } from "../mesh/mesh";
import { cellsIn, type Selection } from "../mesh/region";
import { submesh } from "../mesh/transform";
import { Field } from "./field";
import { discontinuous, lagrange, Space } from "./space";

/** Some cells of a mesh as a mesh of their own, with the maps between the two. Cells and vertices keep their order. */
export class Subdomain {
  /** The part, as a mesh. */
  readonly mesh: Mesh;
  /** The parent's cell that each cell is. */
  readonly cells: Int32Array;
  /** The parent's vertex that each vertex is. */
  readonly vertices: Int32Array;

  /** @internal */
  constructor(
    /** The whole mesh. */
    readonly parent: Mesh,
    where: Selection,
  ) {
    if (!(parent instanceof Mesh)) throw new TypeError("a subdomain is part of a Mesh, such as squareMesh(8)");
    this.cells = cellsIn(parent, where);
    this.mesh = submesh(parent, this.cells);
    this.vertices = this.parentDofs(lagrange(this.mesh), lagrange(parent));
  }

  /** The boundary facets of the part that lie on the boundary of the parent. They serve as a `where`. */
  get outerFacets(): Int32Array {
    return this.mesh.boundaryFacets.filter((facet) => this.isOuter(facet));
  }

  /** The boundary facets of the part that face the rest of the parent. */
  get interfaceFacets(): Int32Array {
    return this.mesh.boundaryFacets.filter((facet) => !this.isOuter(facet));
  }

  /** A field of the parent, on the part alone. */
  restrict(field: Field): Field {
    if (field?.mesh !== this.parent) throw new Error("only a field on the subdomain's parent mesh can be restricted");
    const space = new Space(this.mesh, field.space.element);
    const dofs = this.parentDofs(space, field.space);
    const width = field.values.length / field.space.dofCount;
    const values = new Float64Array(width * dofs.length);
    for (let i = 0; i < dofs.length; i++) {
      for (let c = 0; c < width; c++) values[width * i + c] = field.values[width * dofs[i] + c];
    }
    return new Field(space, values, field.shape);
  }

  /**
   * A field of the part, on the parent, with the value `outside` for every other unknown. A continuous field passes to
   * that value across the cells that touch the part.
   */
  extend(field: Field, outside: number = 0): Field {
    if (field?.mesh !== this.mesh) throw new Error("only a field on the subdomain's own mesh can be extended");
    const space = new Space(this.parent, field.space.element);
    const dofs = this.parentDofs(field.space, space);
    const width = field.values.length / dofs.length;
    const values = new Float64Array(width * space.dofCount).fill(outside);
    for (let i = 0; i < dofs.length; i++) {
      for (let c = 0; c < width; c++) values[width * dofs[i] + c] = field.values[width * i + c];
    }
    return new Field(space, values, field.shape);
  }

  /** The field on the parent that is `inside` in the cells of the part and `outside` in the others: a material constant. */
  indicator(inside: number = 1, outside: number = 0): Field {
    const values = new Float64Array(this.parent.cellCount).fill(outside);
    for (const cell of this.cells) values[cell] = inside;
    return new Field(discontinuous(this.parent, 0), values);
  }

  private isOuter(facet: number): boolean {
    const count = this.mesh.cell.facets.length;
    return this.parent.twins[count * this.cells[this.mesh.facetCell(facet)] + (facet % count)] < 0;
  }

  /** The unknown of `whole` that each unknown of `part` is. As vertices keep their order, edges keep their direction. */
  private parentDofs(part: Space, whole: Space): Int32Array {
    const { cells } = this;
    const size = part.dofsPerCell;
    const dofs = new Int32Array(part.dofCount);
    for (let cell = 0; cell < cells.length; cell++) {
      for (let i = 0; i < size; i++) dofs[part.cellDofs[size * cell + i]] = whole.cellDofs[size * cells[cell] + i];
    }
    return dofs;
  }
}

/**
 * The cells in a region, or those with these indices, as a mesh that knows its place in the whole.
 *
 * @example subdomain(mesh, "x < 1/2").restrict(uh)
 */
export function subdomain(mesh: Mesh, where: Selection): Subdomain {
  return new Subdomain(mesh, where);
}
