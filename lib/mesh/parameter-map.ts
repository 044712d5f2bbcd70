import { requireMemory } from "../linalg/memory";
import { requireKnownKeys, requirePositive } from "../numeric/checks";
import { compile } from "../numeric/formula/compile";
import { differentiate } from "../numeric/formula/derivative";
import type { Expression } from "../numeric/formula/expression";
import { formulaOf, requireShape, tensorOf, type Vector } from "../numeric/formula/formula";
import { orderedLattice } from "./lattice";
import type { MeshData } from "./mesh";
import { mapPoints, padToThree } from "./points";
import { REFERENCE_CELLS } from "./reference-cell";
import { indicesWhere } from "./topology";

/** A map from a rectangle of parameters to the plane. */
export interface ParameterMap {
  /** Its two components, in which x and y are the parameters. */
  readonly entries: readonly Expression[];
  /** The degree of the polynomials that stand for it on each cell. */
  readonly degree: number;
}

/** @param point Some parameters at which the map is defined. */
export function parameterMap(map: Vector, degree: number, point: readonly number[]): ParameterMap {
  const { entries } = requireShape(tensorOf(map, "the map", [...point, 0]), "the map", [2]);
  return { entries, degree };
}

/** Where a map puts the vertices of some rectangles, and their Lagrange nodes. Without a map they stay. */
export function placeCells(
  parameters: Float64Array,
  cells: Int32Array,
  map: ParameterMap | undefined,
): Pick<MeshData, "points" | "curved"> {
  if (!map) return { points: parameters };
  const { degree } = map;
  const images = (points: Float64Array): Float64Array => mapPoints(map.entries.map(formulaOf), points, 2).points;
  if (degree === 1) return { points: images(parameters) };
  const shares = Float64Array.from(orderedLattice(REFERENCE_CELLS.quadrilateral, degree).flat(), (c) => c / degree);
  const count = (cells.length / 4) * shares.length;
  requireMemory(28 * count, `a curved mesh of ${cells.length / 4} cells`, "choose a coarser one, or a lower degree");
  const nodes = new Float64Array(count);
  for (let first = 0, p = 0; first < cells.length; first += 4) {
    for (let k = 0; k < shares.length; k++) {
      const low = parameters[2 * cells[first] + (k & 1)];
      const high = parameters[2 * cells[first + 2] + (k & 1)];
      nodes[p++] = (1 - shares[k]) * low + shares[k] * high;
    }
  }
  return { points: images(parameters), curved: { degree, nodes: images(nodes) } };
}

/** Two tangents count as parallel when the sine of their angle is below this. */
const PARALLEL = 1e-9;

/** The points, among some parameters, at which the Jacobian of a map has no inverse. */
export function singularPoints({ entries }: ParameterMap, parameters: Float64Array): Int32Array {
  const count = parameters.length / 2;
  const tangents = new Float64Array(4 * count);
  const kernel = compile([0, 1].flatMap((axis) => entries.map((entry) => differentiate(entry, axis))));
  kernel(padToThree(parameters, 2), count, tangents);
  return indicesWhere(count, (point) => {
    const [a, b, c, d] = tangents.subarray(4 * point, 4 * point + 4);
    return !(Math.abs(a * d - b * c) > PARALLEL * Math.hypot(a, b) * Math.hypot(c, d));
  });
}

/** Defines the weighted Bernstein polynomials t0, t1, t2 of a quarter circle in the parameter t, and their sum tw. */
function quarterCircle(t: "x" | "y"): string {
  return `${t}0 = (1 - ${t})^2; ${t}1 = sqrt(2) * ${t} * (1 - ${t}); ${t}2 = ${t}^2; ${t}w = ${t}0 + ${t}1 + ${t}2`;
}

/** The radii of `quarterAnnulusMap`. */
export interface AnnulusOptions {
  /** The inner radius; by default 1/2. */
  inner?: number;
  /** The outer radius; by default 1. */
  outer?: number;
}

/**
 * The rational (NURBS) map from the unit square to the quarter of an annulus in the first quadrant, as a formula. The
 * first parameter runs outwards and the second anticlockwise.
 */
export function quarterAnnulusMap(options: AnnulusOptions = {}): string {
  requireKnownKeys("option", options, ["inner", "outer"]);
  const { inner = 0.5, outer = 1 } = options;
  requirePositive("the inner radius", inner);
  requirePositive("the outer radius", outer);
  if (outer <= inner) throw new RangeError(`the outer radius must exceed the inner one, ${inner}, but is ${outer}`);
  return `${quarterCircle("y")}; r = ((1 - x) * ${inner} + x * ${outer}) / yw; [r * (y0 + y1), r * (y1 + y2)]`;
}

/**
 * The biquadratic rational (NURBS) map from the unit square to the unit disc, as a formula. Each side goes to a quarter
 * of the circle, so the Jacobian is singular at the four corners.
 */
export function discMap(): string {
  // The control points are (±1, ±1) / √2 at the corners, (±√2, 0) and (0, ±√2) at the sides, and the origin.
  const component = (s: string, t: string): string => `(${s}2 - ${s}0) * (${t}w + ${t}1) / (sqrt(2) * xw * yw)`;
  return `${quarterCircle("x")}; ${quarterCircle("y")}; [${component("x", "y")}, ${component("y", "x")}]`;
}
