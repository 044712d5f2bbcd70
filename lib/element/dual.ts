// Elements whose unknowns are not values at nodes. Such an element names the functions that it spans and the functionals
// that are its unknowns; its basis is found on each cell as the dual of those, and is kept in a Lagrange basis. The same
// functionals define its interpolant, and are what a least squares recovery fits.
import { combine, type ReferenceCell } from "../mesh/reference-cell";
import { lagrangeWeights } from "../numeric/interpolation";
import { gaussPoints } from "../numeric/legendre";
import { quadrature } from "../numeric/quadrature";
import type { Element, ReferencePoint } from "./element";
import type { PlaneCell } from "./plane-cell";

/** Adds to functional `dof` a `weight` times one component at one of the points: its value (part 0), ∂/∂x (1) or ∂/∂y (2). */
export type AddTerm = (dof: number, point: number, component: number, part: number, weight: number) => void;

/** The unknowns of an element, as sums over points of the reference cell. */
export interface Functionals {
  readonly points: readonly ReferencePoint[];
  terms(cell: PlaneCell, add: AddTerm): void;
}

export interface DualDefinition {
  /** The shape of a value: `[]`, `[2]` or `[2, 2]`. */
  readonly shape: readonly number[];
  /** Whether a functional reads derivatives. */
  readonly derivatives?: boolean;
  /** Writes the components of spanning function `j` at a reference point. There are as many as unknowns. */
  span(cell: PlaneCell, j: number, point: ReferencePoint, out: Float64Array): void;
  /** The functionals, with any integrals exact for functions of `degree`. */
  functionals(degree: number): Functionals;
}

/** The element with these unknowns. `parent` is a Lagrange element that holds each component of its functions. */
export function dualElement(
  name: string,
  parent: Element,
  layout: Pick<Element, "shared" | "nodes">,
  definition: DualDefinition,
): Element {
  const basis = (): never => {
    throw new Error(`${name} has no basis on the reference cell, so it cannot be used here`);
  };
  return {
    name,
    family: "dual",
    cell: parent.cell,
    degree: parent.degree,
    ...layout,
    basis,
    dual: { ...definition, parent },
  };
}

/** The points at these fractions of each edge, edge by edge. */
export function edgePoints({ edges, vertices }: ReferenceCell, fractions: readonly number[]): ReferencePoint[] {
  return edges.flatMap(([a, b]) => fractions.map((t) => combine([vertices[a], vertices[b]], [1 - t, t])));
}

/** `count` moments on each edge. */
interface EdgeMoments {
  /** The Gauss points that they stand for. */
  readonly nodes: readonly ReferencePoint[];
  readonly points: readonly ReferencePoint[];
  /** Calls `visit` for each term of each moment. Moments and points are counted over all edges. */
  eachTerm(visit: (moment: number, point: number, edge: number, weight: number) => void): void;
}

/**
 * The means over each edge against the Lagrange polynomials of its `count` Gauss points, divided by their weights. For a
 * polynomial of degree `count` or less they are its values at those points; for `count` 1, this is the plain mean.
 */
export function edgeMoments(cell: ReferenceCell, count: number, degree: number): EdgeMoments {
  const gauss = gaussPoints(count).map((x) => (1 + x) / 2);
  const own = quadrature("interval", 2 * count - 1).weights;
  const rule = quadrature("interval", degree + count - 1);
  const weights = rule.points.map(([t], q) =>
    Array.from(lagrangeWeights(gauss, t), (value, j) => (value * rule.weights[q]) / own[j]),
  );
  return {
    nodes: edgePoints(cell, gauss),
    points: edgePoints(cell, rule.points.flat()),
    eachTerm: (visit) => {
      for (let edge = 0; edge < cell.edges.length; edge++) {
        for (let q = 0; q < weights.length; q++) {
          for (let j = 0; j < count; j++) visit(count * edge + j, weights.length * edge + q, edge, weights[q][j]);
        }
      }
    },
  };
}

export function requireTriangles(cell: ReferenceCell, name: string): void {
  if (cell.shape !== "triangle") throw new Error(`${name} elements need triangles, not ${cell.shape}s`);
}
