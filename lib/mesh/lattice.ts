import type { ReferenceCell } from "./reference-cell";

/** The points of the cell with whole coordinates when it is scaled by `k`. */
export function lattice(cell: ReferenceCell, k: number): number[][] {
  let points: number[][] = [[]];
  for (let axis = 0; axis < cell.dim; axis++) {
    points = Array.from({ length: k + 1 }, (_, i) => points.map((point) => [...point, i])).flat();
  }
  return cell.simplex ? points.filter((point) => point.reduce((a, b) => a + b) <= k) : points;
}

/** The lattice in an element's order: vertices, edges, the rest. */
export function orderedLattice(cell: ReferenceCell, k: number): number[][] {
  const { vertices, edges } = cell;
  const along = ([a, b]: readonly number[]): number[][] =>
    Array.from({ length: k - 1 }, (_, i) =>
      vertices[a].map((c, axis) => (k - 1 - i) * c + (i + 1) * vertices[b][axis]),
    );
  const shared = [...vertices.map((vertex) => vertex.map((c) => k * c)), ...edges.flatMap(along)];
  const taken = new Set(shared.map(String));
  return [...shared, ...lattice(cell, k).filter((point) => !taken.has(String(point)))];
}

/** The weight of each point of `orderedLattice` in the interpolating polynomial at a point of the reference cell. */
export function latticeWeights(cell: ReferenceCell, k: number, point: readonly number[]): number[] {
  /** How far a point of the cell, scaled by k, is from each facet. */
  const distances = (p: readonly number[]): number[] => [
    ...p,
    ...(cell.simplex ? [p.reduce((rest, c) => rest - c, k)] : p.map((c) => k - c)),
  ];
  const here = distances(point.map((c) => k * c));
  return orderedLattice(cell, k).map((node) =>
    distances(node).reduce((weight, level, facet) => {
      for (let m = 0; m < level; m++) weight *= (here[facet] - m) / (level - m);
      return weight;
    }, 1),
  );
}
