import type { ReferenceCell } from "../mesh/reference-cell";
import { requireInteger } from "../numeric/checks";
import type { Element, ReferencePoint } from "./element";

/** The function c₀ + c₁ξ + c₂η + c₃ζ. */
type Affine = readonly number[];

/** Equally spaced nodes lose digits fast beyond this degree. */
const HIGHEST_DEGREE = 12;

/** The points of the cell with whole coordinates when it is scaled by `k`. */
export function lattice(cell: ReferenceCell, k: number): number[][] {
  let points: number[][] = [[]];
  for (let axis = 0; axis < cell.dim; axis++) {
    points = Array.from({ length: k + 1 }, (_, i) => points.map((point) => [...point, i])).flat();
  }
  return cell.simplex ? points.filter((point) => point.reduce((a, b) => a + b) <= k) : points;
}

/** The lattice in an element's order: vertices, edges, the rest. */
function orderedLattice(cell: ReferenceCell, k: number): number[][] {
  const { vertices, edges } = cell;
  const along = ([a, b]: readonly number[]): number[][] =>
    Array.from({ length: k - 1 }, (_, i) =>
      vertices[a].map((c, axis) => (k - 1 - i) * c + (i + 1) * vertices[b][axis]),
    );
  const shared = [...vertices.map((vertex) => vertex.map((c) => k * c)), ...edges.flatMap(along)];
  const taken = new Set(shared.map(String));
  return [...shared, ...lattice(cell, k).filter((point) => !taken.has(String(point)))];
}

/** One function for each facet that is 0 on it and 1 furthest from it; on a simplex, the barycentric coordinates. */
function facetDistances({ dim, simplex }: ReferenceCell): Affine[] {
  const axes = Array.from({ length: dim }, (_, axis) => axis);
  const rising = axes.map((axis) => [0, ...axes.map((other) => +(other === axis))]);
  const falling = rising.map(([, ...slopes]) => [1, ...slopes.map((slope) => -slope)]);
  return [...rising, ...(simplex ? [[1, ...axes.map(() => -1)]] : falling)];
}

/** The basis function of a node is the product of the lattice planes between it and each facet, scaled to 1 there. */
function factorsOf(node: readonly number[], distances: readonly Affine[], k: number): Affine[] {
  return distances.flatMap(([offset, ...slopes]) => {
    const level = slopes.reduce((sum, slope, axis) => sum + slope * node[axis], k * offset);
    return Array.from({ length: level }, (_, m) =>
      [k * offset - m, ...slopes.map((s) => k * s)].map((c) => c / (level - m)),
    );
  });
}

/** The jet of a product of affine functions, by the product rule. */
function productJet(factors: readonly Affine[], point: ReferencePoint, jet: Float64Array): void {
  const dim = point.length;
  jet.fill(0);
  jet[0] = 1;
  for (const factor of factors) {
    let value = factor[0];
    for (let a = 0; a < dim; a++) value += factor[1 + a] * point[a];
    for (let a = 0; a < dim; a++) {
      for (let b = 0; b < dim; b++) {
        jet[4 + 3 * a + b] = jet[4 + 3 * a + b] * value + jet[1 + a] * factor[1 + b] + jet[1 + b] * factor[1 + a];
      }
    }
    for (let a = 0; a < dim; a++) jet[1 + a] = jet[1 + a] * value + jet[0] * factor[1 + a];
    jet[0] *= value;
  }
}

/** The Lagrange element with equally spaced nodes: P_k on a simplex, Q_k on a quadrilateral. */
export function lagrangeElement(cell: ReferenceCell, degree: number): Element {
  // From degree 3 a tetrahedron has nodes inside its faces, which the numbering does not share.
  requireInteger(`the degree of a Lagrange ${cell.shape}`, degree, 1, cell.dim === 3 ? 2 : HIGHEST_DEGREE);
  const nodes = orderedLattice(cell, degree);
  const factors = nodes.map((node) => factorsOf(node, facetDistances(cell), degree));
  return {
    name: `${cell.simplex ? "P" : "Q"}${degree}`,
    family: "lagrange",
    cell,
    degree,
    shared: { vertex: 1, edge: degree - 1 },
    nodes: nodes.map((node) => node.map((c) => c / degree)),
    basis: (i, point, jet) => productJet(factors[i], point, jet),
  };
}
