import { Evaluator, requireShape, tensorOf, type Vector } from "../numeric/formula/formula";
import { Mesh } from "./mesh";
import { cellsIn, requireSome, type Selection } from "./region";

/** Points of `dim` coordinates each, padded with zeros to x, y, z. */
export function padToThree(points: Float64Array, dim: number): Float64Array {
  if (dim === 3) return points;
  const padded = new Float64Array((3 * points.length) / dim);
  for (let p = 0, q = 0; p < points.length; q += 3) for (let i = 0; i < dim; i++) padded[q + i] = points[p++];
  return padded;
}

/** The same cells with every vertex moved by `map`, which may also lift a plane mesh into three dimensions. */
export function mapMesh(mesh: Mesh, map: Vector): Mesh {
  const from = padToThree(mesh.points, mesh.spaceDim);
  const shapes = [1, 2, 3].filter((dim) => dim >= mesh.dim).map((dim) => [dim]);
  const { entries } = requireShape(tensorOf(map, "the map", from), "the map", ...shapes);
  const points = new Float64Array(entries.length * mesh.vertexCount);
  new Evaluator(entries, "the map").evaluate(from, mesh.vertexCount, points);
  const { cells, newestFirst } = mesh;
  return new Mesh({ points, cells, shape: mesh.cell.shape, spaceDim: entries.length, newestFirst });
}

/** The points that `cells` use, in their old order, and the cells renumbered to match. */
export function dropUnusedPoints(
  points: ArrayLike<number>,
  dim: number,
  cells: Int32Array,
): { points: Float64Array; cells: Int32Array } {
  const renumbered = new Int32Array(points.length / dim);
  for (const vertex of cells) renumbered[vertex] = 1;
  const kept = new Float64Array(points.length);
  let count = 0;
  for (let vertex = 0; vertex < renumbered.length; vertex++) {
    if (renumbered[vertex] === 0) continue;
    for (let i = 0; i < dim; i++) kept[dim * count + i] = points[dim * vertex + i];
    renumbered[vertex] = count++;
  }
  return { points: kept.slice(0, dim * count), cells: cells.map((vertex) => renumbered[vertex]) };
}

/** The mesh of some of the cells. */
export function submesh(mesh: Mesh, where: Selection): Mesh {
  const { vertexCount, shape } = mesh.cell;
  const chosen = requireSome(cellsIn(mesh, where), "cell");
  const cells = new Int32Array(vertexCount * chosen.length);
  chosen.forEach((cell, k) => {
    for (let l = 0; l < vertexCount; l++) cells[vertexCount * k + l] = mesh.cells[vertexCount * cell + l];
  });
  const { spaceDim, newestFirst } = mesh;
  return new Mesh({ ...dropUnusedPoints(mesh.points, spaceDim, cells), shape, spaceDim, newestFirst });
}
