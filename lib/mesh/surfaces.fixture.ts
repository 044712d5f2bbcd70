import { areaNormal, dot } from "../numeric/vectors";
import type { Mesh } from "./mesh";
import type { LevelSet } from "./surface";

/** The largest |Φ| at a vertex. */
export function distanceFrom({ level }: LevelSet, { points }: Mesh): number {
  let largest = 0;
  for (let p = 0; p < points.length; p += 3)
    largest = Math.max(largest, Math.abs(level(points[p], points[p + 1], points[p + 2])));
  return largest;
}

export function euler(mesh: Mesh): number {
  return mesh.vertexCount - mesh.edges.count + mesh.cellCount;
}

/** The enclosed volume, which is positive if the triangles are oriented outwards. */
export function volume(mesh: Mesh): number {
  let sum = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [a, b, c] = mesh.cellVertices(cell).map((v) => mesh.vertex(v));
    sum += dot(a, areaNormal(a, b, c)) / 6;
  }
  return sum;
}

/** Whether the mesh is closed, and neighbours go along their common edge in opposite directions. */
export function isOriented(mesh: Mesh): boolean {
  return mesh.twins.every((twin, f) => twin >= 0 && mesh.facetVertices(f)[0] === mesh.facetVertices(twin)[1]);
}
