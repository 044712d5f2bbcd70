import type { DualDefinition } from "../element/dual";
import type { Mesh } from "../mesh/mesh";
import { cellMeasures } from "../space/assemble";
import { parentValues } from "../space/dual-basis";
import { rannacherTurek } from "../space/dual-spaces";
import { Field } from "../space/field";
import { crouzeixRaviart, discontinuous, Space } from "../space/space";

/** The facets of a cell that share no vertex with a facet of any cell. */
function facetsApart(mesh: Mesh, cell: number, facet: number): number[] {
  const ends = mesh.facetVertices(facet);
  return facetsOf(mesh, cell).filter((other) => mesh.facetVertices(other).every((vertex) => !ends.includes(vertex)));
}

function facetsOf({ cell: { facets } }: Mesh, cell: number): number[] {
  return facets.map((_, l) => facets.length * cell + l);
}

/**
 * The ways to reach a boundary facet along a line of interior midpoints: a `near` facet of its own cell, and a `far` one
 * of the cell beyond that. On a uniform mesh the far facet is parallel to the boundary.
 */
function approaches(mesh: Mesh, facet: number): { near: number; far: number }[] {
  const { twins, cell: reference } = mesh;
  const cell = mesh.facetCell(facet);
  return (reference.simplex ? facetsOf(mesh, cell) : facetsApart(mesh, cell, facet))
    .filter((near) => twins[near] >= 0)
    .map((near) => ({ near, far: facetsApart(mesh, mesh.facetCell(twins[near]), reference.simplex ? facet : near)[0] }))
    .filter(({ far }) => twins[far] >= 0);
}

/**
 * The values at the midpoints of the edges, by linear interpolation and extrapolation across cells of these `widths`.
 * `sampled` has each cell's own values there, facet by facet.
 */
function midpointValues(mesh: Mesh, sampled: Float64Array, components: number, widths: Float64Array): Float64Array {
  const { twins } = mesh;
  const { count, ofCell } = mesh.edges;
  const values = new Float64Array(components * count);
  for (let facet = 0; facet < twins.length; facet++) {
    if (twins[facet] < 0) continue;
    const other = widths[mesh.facetCell(twins[facet])];
    const share = other / (other + widths[mesh.facetCell(facet)]);
    for (let c = 0; c < components; c++)
      values[components * ofCell[facet] + c] += share * sampled[components * facet + c];
  }
  for (const facet of mesh.boundaryFacets) {
    const ways = approaches(mesh, facet);
    for (let c = 0; c < components; c++) {
      let sum = 0;
      for (const { near, far } of ways) {
        const [first, second] = [values[components * ofCell[near] + c], values[components * ofCell[far] + c]];
        sum += first + ((first - second) * widths[mesh.facetCell(near)]) / widths[mesh.facetCell(far)];
      }
      values[components * ofCell[facet] + c] = ways.length > 0 ? sum / ways.length : sampled[components * facet + c];
    }
  }
  return values;
}

/** The function of the Rannacher-Turek span with these values at the midpoints, where the element itself takes means. */
function throughMidpoints({ mesh, element }: Space, values: Float64Array, { shape, components }: Field): Field {
  const dual = element.dual as NonNullable<typeof element.dual>;
  const functionals: DualDefinition["functionals"] = () => dual.functionals(1);
  const space = new Space(mesh, { ...element, dual: { ...dual, functionals } });
  const target = discontinuous(mesh, dual.parent.degree);
  const nodal = new Float64Array(components * target.dofCount);
  for (let c = 0; c < components; c++) {
    const part = parentValues(
      space,
      new Float64Array(space.dofCount).map((_, edge) => values[components * edge + c]),
    );
    for (let node = 0; node < part.length; node++) nodal[components * node + c] = part[node];
  }
  return new Field(target, nodal, shape);
}

/**
 * Averages a discontinuous field, flux or moment itself, not its gradient, at the midpoints of the interior edges, and
 * extrapolates from those to the boundary. On triangles this is Brandts's K_h, a Crouzeix-Raviart field. On
 * parallelograms it is Li's A_h, which weights each side by the area of the other.
 */
export function edgeAverage(field: Field): Field {
  if (!(field instanceof Field)) throw new TypeError("an average is taken of a Field, such as a flux");
  const { mesh, shape, components } = field;
  if (mesh.dim !== 2) {
    throw new Error(`edges are averaged on triangles or parallelograms, not on ${mesh.cell.shape}s; use vertexAverage`);
  }
  const { simplex } = mesh.cell;
  const space = simplex ? crouzeixRaviart(mesh) : rannacherTurek(mesh);
  const widths = simplex ? new Float64Array(mesh.cellCount).fill(1) : cellMeasures(mesh);
  const values = midpointValues(mesh, field.sampleCells(space.element.nodes).values, components, widths);
  return simplex ? new Field(space, values, shape) : throughMidpoints(space, values, field);
}
