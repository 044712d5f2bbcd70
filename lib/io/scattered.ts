import { delaunayMesh } from "../mesh/delaunay";
import { CELL, type DataArray, type MeshContents } from "./contents";
import { uniformCells } from "./lists";

/** Triangles on points (x, y, z each) that lie in a plane. `nameOf` says in messages where a point is: "line 7". */
export function triangulatePoints(
  points: Float64Array,
  _nodeData: readonly DataArray[],
  _nameOf: (point: number) => string,
): Pick<MeshContents, "types" | "offsets" | "nodes" | "notes"> {
  return { ...uniformCells(CELL.triangle, 3, delaunayMesh(points.filter((_, p) => p % 3 < 2)).cells), notes: [] };
}
