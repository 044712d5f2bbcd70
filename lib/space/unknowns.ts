import { padToThree } from "../mesh/points";
import type { Evaluator } from "../numeric/formula/formula";
import { quadrature } from "../numeric/quadrature";
import type { Space } from "./space";

export interface InterpolationOptions {
  /**
   * In a nonconforming space, the degree of the Gauss rule that takes the mean over an edge; by default 2k + 3. The
   * rule of degree 1 takes the value at the midpoint.
   */
  quadratureDegree?: number;
}

/** The means of `f` over some edges, or over all. Edge e of a nonconforming space has the unknown e. */
function edgeMeans({ mesh, dofCount }: Space, f: Evaluator, degree: number, edges?: Int32Array): Float64Array {
  const { points, spaceDim } = mesh;
  const ends = mesh.edges.vertices;
  const rule = quadrature("interval", degree);
  const [along, weights] = [Float64Array.from(rule.points.flat()), Float64Array.from(rule.weights)];
  const [at, values] = [new Float64Array(3 * along.length), new Float64Array(f.size * along.length)];
  const count = edges?.length ?? dofCount;
  const means = new Float64Array(f.size * count);
  for (let k = 0; k < count; k++) {
    const edge = edges ? edges[k] : k;
    for (let i = 0; i < spaceDim; i++) {
      const from = points[spaceDim * ends[2 * edge] + i];
      const to = points[spaceDim * ends[2 * edge + 1] + i];
      for (let q = 0; q < along.length; q++) at[3 * q + i] = from + along[q] * (to - from);
    }
    f.evaluate(at, along.length, values);
    for (let q = 0; q < along.length; q++) {
      for (let c = 0; c < f.size; c++) means[f.size * k + c] += weights[q] * values[f.size * q + c];
    }
  }
  return means;
}

/**
 * What the unknowns of a space (those of `nodes`, or all) are for the function `f`: its means over the edges in a
 * nonconforming space, and its values at the nodes in any other.
 */
export function unknownsOf(
  space: Space,
  f: Evaluator,
  { quadratureDegree = 2 * space.element.degree + 3 }: InterpolationOptions,
  nodes?: Int32Array,
): Float64Array {
  if (space.element.family === "nonconforming") return edgeMeans(space, f, quadratureDegree, nodes);
  const points = nodes ? space.pointsOf(nodes) : padToThree(space.nodes, space.mesh.spaceDim);
  const values = new Float64Array((f.size * points.length) / 3);
  f.evaluate(points, points.length / 3, values);
  return values;
}
