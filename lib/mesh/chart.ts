import type { Vector } from "../numeric/formula/formula";
import type { Mesh } from "./mesh";
import { type Groups, mapPoints, type Points, pickPoints, withMeans } from "./points";
import type { Surface } from "./surface";

/**
 * Where the new vertices of a refined mesh go. The points of a chart are the vertices before its `maps`. A new one is
 * the mean of some old ones, projected onto the `surface` if there is one, and then taken through the maps in turn.
 */
export interface Chart extends Points {
  readonly surface?: Pick<Surface, "project">;
  readonly maps: readonly Vector[];
}

/** The part of a new mesh's data that says where its vertices are. */
export type Placement = Points & { chart?: Chart };

/** The vertices of a mesh, followed by a new one for each group. */
export function withNewVertices(mesh: Mesh, ...groups: Groups[]): Placement {
  const { chart, spaceDim } = mesh;
  const points = withMeans(chart ?? mesh, ...groups);
  if (!chart) return { points, spaceDim };
  const added = points.subarray(chart.points.length);
  if (chart.surface) added.set(chart.surface.project(added));
  const finer = { ...chart, points };
  if (chart.maps.length === 0) return { points, spaceDim, chart: finer };
  if (added.length === 0) return { points: mesh.points, spaceDim, chart };
  const images = chart.maps.reduce<Points>((from, map) => mapPoints(map, from.points, from.spaceDim), {
    ...chart,
    points: added,
  });
  const all = new Float64Array(mesh.points.length + images.points.length);
  all.set(mesh.points);
  all.set(images.points, mesh.points.length);
  return { points: all, spaceDim, chart: finer };
}

/** Some vertices of a mesh, in the order given. */
export function pickVertices(mesh: Mesh, vertices: Int32Array): Placement {
  const { chart } = mesh;
  const picked = pickPoints(mesh, vertices);
  return { ...picked, chart: chart && { ...chart, ...(chart.maps.length > 0 ? pickPoints(chart, vertices) : picked) } };
}
