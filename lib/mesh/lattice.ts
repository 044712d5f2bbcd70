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

/** The function c₀ + c₁ξ + c₂η + c₃ζ. */
export type Affine = readonly number[];

/** One function for each facet that is 0 on it and 1 furthest from it; on a simplex, the barycentric coordinates. */
function facetDistances({ dim, simplex }: ReferenceCell): Affine[] {
  const axes = Array.from({ length: dim }, (_, axis) => axis);
  const rising = axes.map((axis) => [0, ...axes.map((other) => +(other === axis))]);
  const falling = rising.map(([, ...slopes]) => [1, ...slopes.map((slope) => -slope)]);
  return [...rising, ...(simplex ? [[1, ...axes.map(() => -1)]] : falling)];
}

/**
 * The Lagrange basis function of each point of `orderedLattice`, as the product of the lattice planes between it and each
 * facet, scaled to 1 there. The planes of degree k cross an axis at the k + 1 `places`, from 0 to k.
 */
export function latticeFactors(cell: ReferenceCell, places: readonly number[]): Affine[][] {
  const k = places.length - 1;
  const distances = facetDistances(cell);
  return orderedLattice(cell, k).map((node) =>
    distances.flatMap(([offset, ...slopes]) => {
      const level = slopes.reduce((sum, slope, axis) => sum + slope * node[axis], k * offset);
      return Array.from({ length: level }, (_, m) =>
        [k * offset - places[m], ...slopes.map((s) => k * s)].map((c) => c / (places[level] - places[m])),
      );
    }),
  );
}

/** The values of those functions, for equally spaced planes, at any point of the reference cell. */
export function latticeBasis(cell: ReferenceCell, k: number): (point: readonly number[]) => number[] {
  const basis = latticeFactors(cell, [...Array(k + 1).keys()]);
  return (point) => {
    const valueAt = (factor: Affine): number => point.reduce((sum, c, axis) => sum + factor[1 + axis] * c, factor[0]);
    return basis.map((factors) => factors.reduce((product, factor) => product * valueAt(factor), 1));
  };
}
