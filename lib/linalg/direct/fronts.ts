import { type Graph, inverse } from "../ordering/graph";
import { accumulate } from "../sparse";
import { columnCounts, eliminationTree, NONE, postorder } from "./tree";

/**
 * A front may store this many zeros, or this share of its entries: a few large fronts are faster than many small ones.
 */
const FREE_ZEROS = 40;
const ZERO_SHARE = 0.05;

/**
 * The dense steps of a sparse elimination, children before parents. Front f eliminates the steps from `firstStep[f]` up
 * to `firstStep[f + 1]`, and so changes the later steps `border[p]`, for p from `borderStart[f]` up to `borderStart[f +
 * 1]`.
 */
export interface FrontTree {
  /** The unknown of each step, and the step of each unknown. */
  order: Int32Array;
  place: Int32Array;
  firstStep: Int32Array;
  borderStart: Int32Array;
  border: Int32Array;
  childCount: Int32Array;
  /** The entries below the diagonal of a Cholesky factor, not counting the zeros that fronts store. */
  fill: number;
  /** The entries that the fronts store of such a factor, and the floating-point operations that compute it. */
  entries: number;
  flops: number;
  /** The most entries alive at once in a square front and the triangles that wait for their parents. */
  workspace: number;
}

/** The entries below the diagonal in the first `pivots` columns of a front of `size` rows. */
export function trapezoid(size: number, pivots: number): number {
  return pivots * size - (pivots * (pivots + 1)) / 2;
}

/** The operations that eliminate `pivots` columns from a symmetric front of `size` rows. */
export function frontFlops(size: number, pivots: number): number {
  const rest = size - pivots;
  return (size * size * size - rest * rest * rest) / 3;
}

/** The fronts that eliminate the vertices of a graph with the same fill as `elimination`, a list of them. */
export function frontTree(graph: Graph, elimination: Int32Array): FrontTree {
  const columns = elimination.slice();
  const parent = eliminationTree(graph, columns);
  postorder(columns, parent);
  const counts = columnCounts(graph, columns, parent);
  const { frontOf, tops } = amalgamate(parent, counts);

  const firstStep = new Int32Array(tops.length + 1);
  const borderStart = new Int32Array(tops.length + 1);
  const childCount = new Int32Array(tops.length);
  let fill = 0;
  for (let j = 0; j < graph.size; j++) {
    firstStep[frontOf[j] + 1]++;
    fill += counts[j];
  }
  tops.forEach((top, f) => {
    borderStart[f + 1] = counts[top];
    if (parent[top] !== NONE) childCount[frontOf[parent[top]]]++;
  });
  accumulate(firstStep);
  accumulate(borderStart);
  const order = new Int32Array(graph.size);
  const next = firstStep.slice();
  for (let j = 0; j < graph.size; j++) order[next[frontOf[j]]++] = columns[j];

  const border = new Int32Array(borderStart[tops.length]);
  const place = inverse(order);
  const tree = { order, place, firstStep, borderStart, border, childCount, fill, entries: 0, flops: 0, workspace: 0 };
  traceBorders(graph, tree);
  return tree;
}

/**
 * Joins columns to their parents while that stores few zeros. Gives the front of each column and the last column of
 * each front.
 */
function amalgamate(parent: Int32Array, counts: Int32Array): { frontOf: Int32Array; tops: number[] } {
  const size = parent.length;
  const pivots = new Int32Array(size).fill(1);
  const nonzeros = new Float64Array(counts);
  const frontOf = new Int32Array(size).fill(NONE);
  const tops: number[] = [];
  for (let j = 0; j < size; j++) {
    const up = parent[j];
    if (up !== NONE) {
      const joined = pivots[j] + pivots[up];
      const stored = trapezoid(joined + counts[up], joined);
      if (stored - nonzeros[j] - nonzeros[up] <= Math.max(FREE_ZEROS, ZERO_SHARE * stored)) {
        pivots[up] = joined;
        nonzeros[up] += nonzeros[j];
        continue;
      }
    }
    frontOf[j] = tops.push(j) - 1;
  }
  for (let j = size - 1; j >= 0; j--) if (frontOf[j] === NONE) frontOf[j] = frontOf[parent[j]];
  return { frontOf, tops };
}

/** Fills in the borders, each from its children's and from the neighbours of its own steps, and adds up the costs. */
function traceBorders({ size, start, neighbours }: Graph, tree: FrontTree): void {
  const { order, place, firstStep, borderStart, border, childCount } = tree;
  const lastFront = new Int32Array(size).fill(NONE);
  const waiting = new Int32Array(childCount.length);
  const triangle = (f: number): number => (borderStart[f + 1] - borderStart[f] + 1) ** 2 / 2;
  let [depth, stacked] = [0, 0];
  for (let f = 0; f < childCount.length; f++) {
    const end = firstStep[f + 1];
    const pivots = end - firstStep[f];
    const rows = pivots + borderStart[f + 1] - borderStart[f];
    tree.entries += trapezoid(rows, pivots);
    tree.flops += frontFlops(rows, pivots);
    tree.workspace = Math.max(tree.workspace, stacked + rows * rows);

    let filled = borderStart[f];
    for (let c = 0; c < childCount[f]; c++) {
      const child = waiting[--depth];
      stacked -= triangle(child);
      for (let p = borderStart[child]; p < borderStart[child + 1]; p++) {
        const step = border[p];
        if (step < end || lastFront[step] === f) continue;
        lastFront[step] = f;
        border[filled++] = step;
      }
    }
    for (let k = firstStep[f]; k < end; k++) {
      for (let p = start[order[k]], last = start[order[k] + 1]; p < last; p++) {
        const step = place[neighbours[p]];
        if (step < end || lastFront[step] === f) continue;
        lastFront[step] = f;
        border[filled++] = step;
      }
    }
    border.subarray(borderStart[f], filled).sort();
    waiting[depth++] = f;
    stacked += triangle(f);
  }
}
