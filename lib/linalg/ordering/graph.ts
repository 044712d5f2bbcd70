import { accumulate, type SparseMatrix } from "../sparse";

/**
 * An undirected graph: vertex v is joined to `neighbours[p]`, for p from `start[v]` up to `start[v + 1]`, and may be to
 * itself.
 */
export interface Graph {
  size: number;
  start: Int32Array;
  neighbours: Int32Array;
}

/** Whether a square matrix stores (j, i) wherever it stores (i, j). */
export function hasSymmetricPattern({ rows, rowStart, columnIndex }: SparseMatrix): boolean {
  // Going down the rows meets the entries of column j in the order in which row j lists their mirror images.
  const next = rowStart.slice();
  for (let i = 0, p = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]; p < end; p++) {
      const j = columnIndex[p];
      if (next[j] === rowStart[j + 1] || columnIndex[next[j]++] !== i) return false;
    }
  }
  return true;
}

/** The same square matrix, with zeros stored where that makes its pattern symmetric. */
export function withSymmetricPattern(A: SparseMatrix): SparseMatrix {
  return hasSymmetricPattern(A) ? A : A.plus(A.transpose(), 0);
}

/** The graph that joins i and j where a square matrix stores (i, j) or (j, i). */
export function graphOf(A: SparseMatrix): Graph {
  const { rows, rowStart, columnIndex } = withSymmetricPattern(A);
  return { size: rows, start: rowStart, neighbours: columnIndex };
}

/** The permutation that undoes `order`. */
export function inverse(order: Int32Array): Int32Array {
  const place = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;
  return place;
}

/** The same graph with vertex `order[k]` renamed k. */
export function relabelled({ size, start, neighbours }: Graph, order: Int32Array): Graph {
  const place = inverse(order);
  const graph = { size, start: new Int32Array(size + 1), neighbours: new Int32Array(start[size]) };
  for (let v = 0; v < size; v++) graph.start[place[v] + 1] = start[v + 1] - start[v];
  accumulate(graph.start);
  for (let v = 0, p = 0; v < size; v++) {
    for (let q = graph.start[place[v]], end = start[v + 1]; p < end; p++) graph.neighbours[q++] = place[neighbours[p]];
  }
  return graph;
}

/**
 * Searches breadth first from `root` through the vertices whose `distance` is negative. Sets their distances, lists
 * them in `queue` from `first` on, and returns where that list ends.
 */
export function breadthFirst(
  graph: Graph,
  root: number,
  distance: Float32Array,
  queue: Int32Array,
  first: number,
): number {
  const { start, neighbours } = graph;
  let last = first;
  queue[last++] = root;
  distance[root] = 0;
  for (let head = first; head < last; head++) {
    const v = queue[head];
    const next = distance[v] + 1;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const w = neighbours[p];
      if (distance[w] >= 0) continue;
      distance[w] = next;
      queue[last++] = w;
    }
  }
  return last;
}
