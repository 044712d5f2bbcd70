import { type Graph, inverse } from "../ordering/graph";

/** The parent of a root. */
export const NONE = -1;

/** The elimination tree: the parent of step k is the first row below the diagonal in column k of the factor. */
export function eliminationTree({ size, start, neighbours }: Graph, order: Int32Array): Int32Array {
  const place = inverse(order);
  const parent = new Int32Array(size).fill(NONE);
  const ancestor = new Int32Array(size).fill(NONE);
  for (let k = 0; k < size; k++) {
    for (let p = start[order[k]], end = start[order[k] + 1]; p < end; p++) {
      for (let j = place[neighbours[p]]; j !== NONE && j < k; ) {
        const above = ancestor[j];
        ancestor[j] = k;
        if (above === NONE) parent[j] = k;
        j = above;
      }
    }
  }
  return parent;
}

/**
 * Renumbers the steps, in place, so that each subtree is a run of steps that ends with its root. The fill is unchanged.
 */
export function postorder(order: Int32Array, parent: Int32Array): void {
  const size = order.length;
  const subtree = new Int32Array(size).fill(1);
  for (let k = 0; k < size; k++) if (parent[k] !== NONE) subtree[parent[k]] += subtree[k];
  // From the top down, each subtree takes the last steps that are still free below its parent.
  const step = new Int32Array(size);
  const free = new Int32Array(size + 1);
  free[0] = size;
  for (let k = size - 1; k >= 0; k--) {
    step[k] = free[k + 1] = free[parent[k] + 1] - 1;
    free[parent[k] + 1] -= subtree[k];
  }
  const [oldOrder, oldParent] = [order.slice(), parent.slice()];
  for (let k = 0; k < size; k++) {
    order[step[k]] = oldOrder[k];
    parent[step[k]] = oldParent[k] === NONE ? NONE : step[oldParent[k]];
  }
}

/**
 * The number of entries below the diagonal in each column of the factor, for a tree in postorder (Gilbert, Ng and
 * Peyton, 1994). Row i of the factor is a subtree with root i. It puts +1 on each of its columns that the matrix
 * stores, -1 where two successive ones meet and -1 on i, so that the sum over the descendants of a column is 1 just if
 * the row passes it.
 */
export function columnCounts({ size, start, neighbours }: Graph, order: Int32Array, parent: Int32Array): Int32Array {
  const place = inverse(order);
  const counts = new Int32Array(size);
  const lastColumn = new Int32Array(size).fill(NONE);
  // Finished subtrees point towards their parents, so the top of the chain from an earlier column is where it meets
  // this one.
  const above = new Int32Array(size).fill(NONE);
  for (let j = 0; j < size; j++) {
    for (let p = start[order[j]], end = start[order[j] + 1]; p < end; p++) {
      const i = place[neighbours[p]];
      if (i <= j) continue;
      let meeting = lastColumn[i] === NONE ? i : lastColumn[i];
      while (above[meeting] !== NONE) {
        const next = above[meeting];
        if (above[next] !== NONE) above[meeting] = above[next];
        meeting = above[meeting];
      }
      counts[j]++;
      counts[meeting]--;
      lastColumn[i] = j;
    }
    above[j] = parent[j];
    if (parent[j] !== NONE) counts[parent[j]] += counts[j];
  }
  return counts;
}
