// What a refined mesh inherits: the names of its parts, and the shapes of curved cells.
import { type Placement, withNewVertices } from "./chart";
import { type CurvedCells, requireStraight } from "./curved";
import { latticeBasis, orderedLattice } from "./lattice";
import { Mesh } from "./mesh";
import { mapNames, type NamedSets } from "./names";
import type { Groups } from "./points";
import { combine, vertexWeights } from "./reference-cell";

/** How the cells of a mesh are split. */
interface Splitting {
  /** The new vertices, each as the mean of some old ones. */
  readonly means: readonly Groups[];
  /** The new cells, parent by parent. */
  readonly cells: Int32Array;
  /** The first child of a cell. The one after the last cell gives the number of children. */
  firstChild(cell: number): number;
  readonly newestFirst?: boolean;
}

/** The old vertices that a vertex of the refined mesh is the mean of. */
function supportOf({ vertexCount }: Mesh, { means }: Splitting, vertex: number): number[] {
  let index = vertex - vertexCount;
  for (const [indices, size] of means) {
    if (index >= 0 && size * index < indices.length)
      return Array.from(indices.subarray(size * index, size * (index + 1)));
    index -= indices.length / size;
  }
  return [vertex];
}

function inheritedBoundaries(parent: Mesh, splitting: Splitting): NamedSets {
  const { facets, vertexCount: corners } = parent.cell;
  return mapNames(parent.boundaries, (facet, add) => {
    const [cell, vertices] = [parent.facetCell(facet), parent.facetVertices(facet)];
    for (let child = splitting.firstChild(cell); child < splitting.firstChild(cell + 1); child++) {
      const isOnFacet = (l: number): boolean =>
        supportOf(parent, splitting, splitting.cells[corners * child + l]).every((old) => vertices.includes(old));
      for (let f = 0; f < facets.length; f++) if (facets[f].every(isOnFacet)) add(facets.length * child + f);
    }
  });
}

/** The children's shapes, which together are their parents'. Each new vertex of `points` is moved out to that shape. */
function inheritedShapes(
  parent: Mesh,
  { degree, nodes }: CurvedCells,
  splitting: Splitting,
  points: Float64Array,
): CurvedCells {
  const { cell: reference, spaceDim, cellCount, vertexCount } = parent;
  const lattice = orderedLattice(reference, degree).map((node) => node.map((c) => c / degree));
  const [size, corners] = [lattice.length, reference.vertexCount];
  const shapes = new Float64Array(spaceDim * size * splitting.firstChild(cellCount));
  const moved = new Uint8Array(points.length / spaceDim).fill(1, 0, vertexCount);
  // A child lies in its parent in one of a few ways, and each has its weights of the parent's nodes.
  const weightsAt = latticeBasis(reference, degree);
  const known = new Map<string, number[][]>();
  for (let cell = 0; cell < cellCount; cell++) {
    const [own, from] = [parent.cellVertices(cell), spaceDim * size * cell];
    for (let child = splitting.firstChild(cell); child < splitting.firstChild(cell + 1); child++) {
      const vertices = Array.from(splitting.cells.subarray(corners * child, corners * (child + 1)));
      const local = vertices.map((vertex) => supportOf(parent, splitting, vertex).map((old) => own.indexOf(old)));
      const key = local.join(" ");
      if (!known.has(key)) {
        const inParent = local.map((ls) =>
          combine(
            ls.map((l) => reference.vertices[l]),
            ls.map(() => 1 / ls.length),
          ),
        );
        known.set(
          key,
          lattice.map((node) => weightsAt(combine(inParent, vertexWeights(reference, node)))),
        );
      }
      const to = spaceDim * size * child;
      known.get(key)?.forEach((weights, n) => {
        for (let i = 0; i < spaceDim; i++) {
          let offset = 0;
          for (let m = 1; m < size; m++) offset += weights[m] * (nodes[from + spaceDim * m + i] - nodes[from + i]);
          shapes[to + spaceDim * n + i] = nodes[from + i] + offset;
        }
      });
      vertices.forEach((vertex, l) => {
        for (let i = 0; i < spaceDim && !moved[vertex]; i++) {
          const chord = local[l].reduce((sum, m) => sum + nodes[from + spaceDim * m + i] / local[l].length, 0);
          points[spaceDim * vertex + i] += shapes[to + spaceDim * l + i] - chord;
        }
        moved[vertex] = 1;
      });
    }
  }
  return { degree, nodes: shapes };
}

/** The mesh that a splitting gives. `work` is "refinement" or "bisection", and `verb` the function that does it. */
export function childMesh(parent: Mesh, splitting: Splitting, work: string, verb: string): Mesh {
  // A chart knows the true shape, which the children of a curved cell would not come closer to.
  if (parent.chart) requireStraight(parent, work, `${verb} mesh.straight, and curve the result`);
  const placement: Placement = withNewVertices(parent, ...splitting.means);
  const { cells, firstChild, newestFirst } = splitting;
  return new Mesh({
    ...placement,
    cells,
    newestFirst,
    shape: parent.cell.shape,
    curved: parent.curved && inheritedShapes(parent, parent.curved, splitting, placement.points),
    regions: mapNames(parent.regions, (cell, add) => {
      for (let child = firstChild(cell); child < firstChild(cell + 1); child++) add(child);
    }),
    boundaries: inheritedBoundaries(parent, splitting),
  });
}
