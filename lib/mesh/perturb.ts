import { requireKnownKeys } from "../numeric/checks";
import { randomNumbers } from "../numeric/random";
import { dataOf, Mesh, requireConforming } from "./mesh";

/** The settings of `perturbMesh`. */
export interface PerturbOptions {
  /** The source of numbers in [0, 1); by default `randomNumbers(1)`, so that every run gives the same mesh. */
  random?: () => number;
}

/**
 * The mesh with each interior vertex moved at random, by up to `reach` along each axis. A number is drawn for each of
 * their coordinates in turn. Cells may fold if `reach` is over a quarter of the spacing of a regular mesh.
 *
 * @example perturbMesh(squareMesh(n), 0.2 / n)
 */
export function perturbMesh(mesh: Mesh, reach: number, options: PerturbOptions = {}): Mesh {
  requireKnownKeys("option", options, ["random"]);
  requireConforming(mesh, "moving a mesh", "give tMesh the option map");
  if (mesh.curved) throw new Error("only straight cells can be perturbed; use mesh.straight");
  if (!(Number.isFinite(reach) && reach >= 0)) {
    throw new RangeError(`the reach must be a finite number, zero or more, not ${reach}`);
  }
  const { random = randomNumbers(1) } = options;
  const { onBoundary, spaceDim } = mesh;
  const points = mesh.points.map((c, i) => (onBoundary[Math.floor(i / spaceDim)] ? c : c + (2 * random() - 1) * reach));
  return new Mesh({ ...dataOf(mesh), points, chart: undefined });
}
