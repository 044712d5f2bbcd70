import { requireKnownKeys } from "../../numeric/checks";
import type { Scalar } from "../../numeric/formula/formula";
import { Mesh } from "../mesh";
import { sizeFunction } from "../size";
import { type LevelSet, toLevelSet } from "../surface";
import { onSurface, usedVertices } from "../transform";
import { checkedBounds, findBounds } from "./bounds";
import { extract } from "./extract";
import { LevelFunction } from "./level-function";
import { remesh } from "./remesh";

/** The settings of `levelSetMesh`. */
export interface LevelSetMeshOptions {
  /** The length of the edges: a number or a function of position. They are made shorter where the surface bends sharply. */
  size: Scalar;
  /** A box round the surface: the ranges of x, y and z, or one range for all three. By default it is found from the formula. */
  bounds?: readonly [from: number, to: number] | readonly (readonly [from: number, to: number])[];
}

/**
 * A mesh of a smooth, closed level set, oriented outwards. It remembers the surface, so refining it projects the new
 * vertices.
 *
 * @example levelSetMesh("x^4 + y^4 + z^4 - 1", { size: 0.1 })
 */
export function levelSetMesh(surface: LevelSet | Scalar, options: LevelSetMeshOptions): Mesh {
  requireKnownKeys("option", options ?? {}, ["size", "bounds"]);
  const exact = toLevelSet(surface);
  const [phi, size] = [new LevelFunction(exact), sizeFunction(options?.size)];
  const extraction = extract(phi, options.bounds === undefined ? findBounds(phi) : checkedBounds(options.bounds), size);
  const improved = remesh(extraction, phi, size);
  if (!extraction.outward) improved.cells.reverse();
  const { vertices, cells } = usedVertices(Int32Array.from(improved.cells), improved.points.length);
  return onSurface(new Mesh({ points: Array.from(vertices, (v) => improved.points[v]), cells }), exact);
}
