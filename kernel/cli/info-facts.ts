// Nothing here pairs facets or builds a field, so a surface may branch and a field may have gaps.
import type { DataArray } from "../../lib/io/contents";
import { type MeshFile, namedArrays } from "../../lib/io/mesh-file";
import type { Mesh } from "../../lib/mesh/mesh";
import { integrate } from "../../lib/space/assemble";
import { boundsOf } from "../measures";

/** The finite values of all components of a field, and the number of the others. */
export interface FieldRange {
  components: number;
  min: number | null;
  max: number | null;
  missing: number;
}

/** The output of `superconv info --json`. */
export interface FileInfo {
  vertices: number;
  cells: number;
  measure: number;
  fields: readonly string[];
  cell_fields: readonly string[];
  ranges: Record<string, FieldRange>;
  format: string;
  shape: string;
  order: number;
  dimension: number;
  space_dimension: number;
  bounds: number[][];
  regions: { name: string; cells: number; measure: number }[];
  boundaries: { name: string; facets: number }[];
  notes: readonly string[];
}

function rangeOf({ values, components }: DataArray): FieldRange {
  let [min, max, missing] = [Infinity, -Infinity, 0];
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) {
      min = Math.min(min, values[k]);
      max = Math.max(max, values[k]);
    } else missing++;
  }
  return min <= max ? { components, min, max, missing } : { components, min: null, max: null, missing };
}

/** The number of the file's cells that some cells of the mesh come from. The pieces of one lie side by side. */
function countOwnCells({ layout: { sources } }: MeshFile, cells?: Int32Array): number {
  const origins = cells?.map((cell) => sources[cell]) ?? sources;
  return origins.reduce((count, origin, k) => count + Number(origin !== origins[k - 1]), 0);
}

/** The number of facets, where one that is listed from both sides counts once. */
function countFacets(mesh: Mesh, facets: Int32Array): number {
  return new Set(Array.from(facets, (facet) => mesh.facetVertices(facet).sort().join())).size;
}

export function factsOf(file: MeshFile, notes: readonly string[]): FileInfo {
  const { mesh } = file;
  const measureOf = (where?: Int32Array): number =>
    integrate(mesh, 1, { where, quadratureDegree: mesh.affine ? 1 : 8 });
  return {
    vertices: mesh.vertexCount,
    cells: countOwnCells(file),
    measure: measureOf(),
    fields: file.fields,
    cell_fields: file.cellFields,
    ranges: Object.fromEntries(Array.from(namedArrays(file.contents), ([name, [array]]) => [name, rangeOf(array)])),
    format: file.format,
    shape: mesh.cell.shape,
    order: file.degree,
    dimension: mesh.dim,
    space_dimension: mesh.spaceDim,
    bounds: boundsOf(mesh),
    regions: Array.from(mesh.regions, ([name, cells]) => ({
      name,
      cells: countOwnCells(file, cells),
      measure: measureOf(cells),
    })),
    boundaries: Array.from(mesh.boundaries, ([name, facets]) => ({ name, facets: countFacets(mesh, facets) })),
    notes,
  };
}
