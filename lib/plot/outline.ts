import type { Mesh } from "../mesh/mesh";
import { drawnPoint, type Polygons, polygonsOf } from "./polygons";

/** Points of the plane as Plotly takes them, with `null` between the strokes. */
export interface Path {
  x: (number | null)[];
  y: (number | null)[];
}

/** The points round a cell, anticlockwise. */
function cellPolygon({ points, ring }: Polygons, cell: number): readonly number[] {
  const polygon = ring(cell);
  const origin = 2 * polygon[0];
  let area = 0;
  for (let i = 2; i < polygon.length; i++) {
    const [b, c] = [2 * polygon[i - 1], 2 * polygon[i]];
    area +=
      (points[b] - points[origin]) * (points[c + 1] - points[origin + 1]) -
      (points[b + 1] - points[origin + 1]) * (points[c] - points[origin]);
  }
  return area < 0 ? [...polygon].reverse() : polygon;
}

/** The mean of a plane cell's vertices, or the image of that in a curved cell. */
export function cellMiddle(mesh: Mesh, cell: number): number[] {
  const { hub } = polygonsOf(mesh);
  if (hub) return drawnPoint(mesh, hub(cell));
  const corners = mesh.cellVertices(cell);
  const mean = (axis: number): number =>
    corners.reduce((sum, vertex) => sum + mesh.points[2 * vertex + axis], 0) / corners.length;
  return [mean(0), mean(1)];
}

/**
 * The edges of a set of cells, as pairs of the points of `polygonsOf`: all of them once, and those on its rim with the
 * set to their left.
 */
export function edgesOf(mesh: Mesh, cells: Iterable<number>): { all: number[]; rim: number[] } {
  const polygons = polygonsOf(mesh);
  const all: number[] = [];
  // The edges that have been met once form a chain for each point, the lower of their ends. The second meeting unlinks one.
  const head = new Int32Array(polygons.points.length / 2).fill(-1);
  const next: number[] = [];
  const CLOSED = -2;
  for (const cell of cells) {
    const polygon = cellPolygon(polygons, cell);
    for (let i = 0; i < polygon.length; i++) {
      const from = polygon[i];
      const to = polygon[(i + 1) % polygon.length];
      const low = Math.min(from, to);
      let before = -1;
      let edge = head[low];
      for (; edge >= 0 && all[2 * edge] + all[2 * edge + 1] !== from + to; edge = next[edge]) before = edge;
      if (edge < 0) {
        head[low] = next.push(head[low]) - 1;
        all.push(from, to);
        continue;
      }
      if (before < 0) head[low] = next[edge];
      else next[before] = next[edge];
      next[edge] = CLOSED;
    }
  }
  return { all, rim: all.filter((_, end) => next[end >> 1] !== CLOSED) };
}

/**
 * Joins edges (pairs of vertices) into long strokes, going on as straight as possible and leaving out the vertices
 * inside a straight run. A regular mesh then costs two points a line. With `directed`, edges are followed only
 * forwards, so that a rim becomes closed loops which can be filled, holes and all.
 */
export function strokes(points: Float64Array, edges: ArrayLike<number>, directed: boolean): number[][] {
  // An "end" is an index into `edges`; `end ^ 1` is the other end of its edge. Each vertex has a linked list of ends.
  const first = new Int32Array(points.length / 2).fill(-1);
  const next = new Int32Array(edges.length);
  for (let end = 0; end < edges.length; end += directed ? 2 : 1) {
    next[end] = first[edges[end]];
    first[edges[end]] = end;
  }
  const used = new Uint8Array(edges.length / 2);
  const heading = (end: number): number => {
    const [from, to] = [2 * edges[end], 2 * edges[end ^ 1]];
    return Math.atan2(points[to + 1] - points[from + 1], points[to] - points[from]);
  };

  const result: number[][] = [];
  for (let start = 0; start < edges.length; start += 2) {
    if (used[start / 2]) continue;
    const stroke = [edges[start]];
    for (let end = start; end >= 0; ) {
      used[end >> 1] = 1;
      const [vertex, direction] = [edges[end ^ 1], heading(end)];
      let leastTurn = Infinity;
      end = -1;
      for (let other = first[vertex]; other >= 0; other = next[other]) {
        if (used[other >> 1]) continue;
        const angle = Math.abs(heading(other) - direction);
        const turn = Math.min(angle, 2 * Math.PI - angle);
        if (turn < leastTurn) [end, leastTurn] = [other, turn];
      }
      if (leastTurn > 1e-9) stroke.push(vertex);
    }
    result.push(stroke);
  }
  return result;
}

/** Strokes of vertices as a path, with coordinates rounded to a thousandth of its shortest step. */
export function pathOf(points: Float64Array, vertexStrokes: number[][]): Path {
  let shortest = Infinity;
  for (const stroke of vertexStrokes) {
    for (let i = 1; i < stroke.length; i++) {
      const [a, b] = [2 * stroke[i - 1], 2 * stroke[i]];
      shortest = Math.min(shortest, Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]));
    }
  }
  const along = (axis: number): (number | null)[] =>
    vertexStrokes
      .flatMap((stroke) => [null, ...stroke.map((v) => roundTo(points[2 * v + axis], shortest / 1000))])
      .slice(1);
  return { x: along(0), y: along(1) };
}

/** `value` with just the decimals that keep it within `tolerance`. */
export function roundTo(value: number, tolerance: number): number {
  const decimals = Math.ceil(-Math.log10(2 * tolerance));
  return decimals > 100 ? value : Number(value.toFixed(Math.max(decimals, 0))) + 0;
}
