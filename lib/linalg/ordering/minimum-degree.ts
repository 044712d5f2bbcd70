import type { Graph } from "./graph";

const NONE = -1;

/**
 * Approximate minimum degree (Amestoy, Davis and Duff, 1996) on parts of a graph.
 *
 * An eliminated vertex becomes an element, which stands for the clique of its neighbours. Each remaining variable lists
 * its elements and then the variables that it touches directly. Variables with equal lists merge into one of larger
 * weight. The vertices round the part, its halo, count in the degrees but are never eliminated.
 */
export class MinimumDegree {
  /** For each vertex of the graph its number in the part, or NONE; and the way back. The halo comes last. */
  private readonly local: Int32Array;
  private readonly global: Int32Array;
  private interior = 0;

  /** The list of v has `length[v]` entries from `lists[start[v]]` on, the first `elements[v]` of them elements. */
  private lists = new Int32Array(1024);
  private used = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elements: Int32Array;

  /** How many vertices a variable stands for; 0 once it is merged or eliminated. They are chained by `nextMember`. */
  private readonly weight: Int32Array;
  private readonly nextMember: Int32Array;
  private readonly lastMember: Int32Array;

  /** The weight of an element's variables, 0 once it is absorbed; and of those outside the newest element. */
  private readonly cliqueWeight: Int32Array;
  private readonly outside: Int32Array;

  /**
   * The variables of each degree form a doubly linked list. While a variable is out of it, `next` chains equal hashes.
   */
  private readonly degree: Int32Array;
  private readonly firstOfDegree: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private leastDegree = 0;

  private readonly hash: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly mark: Int32Array;
  private stamp = 0;

  constructor(private readonly graph: Graph) {
    const array = (): Int32Array => new Int32Array(graph.size + 1);
    this.local = array().fill(NONE);
    [this.global, this.start, this.length, this.elements] = [array(), array(), array(), array()];
    [this.weight, this.nextMember, this.lastMember] = [array(), array(), array()];
    [this.cliqueWeight, this.outside, this.mark] = [array(), array(), array()];
    [this.degree, this.firstOfDegree, this.next, this.previous] = [array(), array(), array(), array()];
    [this.hash, this.firstOfHash] = [array(), array()];
  }

  /** Rearranges `part`, a list of vertices, into the order in which to eliminate them. */
  order(part: Int32Array): void {
    const size = this.load(part);
    const { global, nextMember, firstOfDegree } = this;
    for (let done = 0; done < part.length; ) {
      while (firstOfDegree[this.leastDegree] === NONE) this.leastDegree++;
      const pivot = firstOfDegree[this.leastDegree];
      this.formElement(pivot);
      this.measureElements(pivot);
      this.pruneLists(pivot);
      this.mergeEqualVariables(pivot);
      for (let v = pivot; v !== NONE; v = nextMember[v]) part[done++] = global[v];
      this.updateDegrees(pivot, size - done);
    }
    for (let v = 0; v < size; v++) this.local[global[v]] = NONE;
  }

  /** Copies the part and its halo, and returns how many vertices they have. */
  private load(part: Int32Array): number {
    const { local, global, start, length } = this;
    const { start: edgeStart, neighbours } = this.graph;
    const interior = part.length;
    let size = interior;
    let edges = 0;
    for (let v = 0; v < interior; v++) {
      global[v] = part[v];
      local[part[v]] = v;
      edges += edgeStart[part[v] + 1] - edgeStart[part[v]];
    }
    [this.interior, this.used, this.stamp, this.leastDegree] = [interior, 0, 0, 0];
    const lists = this.reserve(2 * edges);
    let used = 0;
    for (let v = 0; v < interior; v++) {
      start[v] = used;
      for (let p = edgeStart[part[v]], end = edgeStart[part[v] + 1]; p < end; p++) {
        let w = local[neighbours[p]];
        if (w === NONE) {
          w = local[neighbours[p]] = size++;
          global[w] = neighbours[p];
          length[w] = 0;
        }
        if (w >= interior) length[w]++;
        if (w !== v) lists[used++] = w;
      }
      length[v] = used - start[v];
    }
    // A vertex of the halo needs no list of variables, only room for an element in place of each.
    for (let v = interior; v < size; v++) {
      start[v] = used;
      used += length[v];
      length[v] = 0;
    }
    this.used = used;
    for (const zeroed of [this.elements, this.cliqueWeight, this.mark]) zeroed.fill(0, 0, size);
    for (const empty of [this.nextMember, this.firstOfDegree, this.firstOfHash]) empty.fill(NONE, 0, size);
    this.weight.fill(1, 0, size);
    for (let v = 0; v < interior; v++) {
      this.lastMember[v] = v;
      this.enlist(v, length[v]);
    }
    return size;
  }

  private reserve(entries: number): Int32Array {
    if (this.used + entries > this.lists.length) {
      const larger = new Int32Array(2 * (this.used + entries));
      larger.set(this.lists);
      this.lists = larger;
    }
    return this.lists;
  }

  private enlist(v: number, degree: number): void {
    const first = this.firstOfDegree[degree];
    this.degree[v] = degree;
    this.next[v] = first;
    this.previous[v] = NONE;
    if (first !== NONE) this.previous[first] = v;
    this.firstOfDegree[degree] = v;
    if (degree < this.leastDegree) this.leastDegree = degree;
  }

  private delist(v: number): void {
    const { next, previous } = this;
    if (next[v] !== NONE) previous[next[v]] = previous[v];
    if (previous[v] !== NONE) next[previous[v]] = next[v];
    else this.firstOfDegree[this.degree[v]] = next[v];
  }

  /** Makes `v` part of `into`, to be eliminated with it. */
  private merge(v: number, into: number): void {
    this.nextMember[this.lastMember[into]] = v;
    this.lastMember[into] = this.lastMember[v];
    this.weight[v] = 0;
  }

  /** Turns the pivot into an element, which absorbs those that it lay in, and marks its variables. */
  private formElement(pivot: number): void {
    const { start, length, weight, cliqueWeight, mark, interior } = this;
    const lists = this.reserve(this.degree[pivot] + 1);
    const stamp = ++this.stamp;
    const variables = start[pivot] + this.elements[pivot];
    let used = this.used;
    this.delist(pivot);
    weight[pivot] = 0;
    for (let p = start[pivot]; p <= variables; p++) {
      let from = variables;
      let to = start[pivot] + length[pivot];
      if (p < variables) {
        const element = lists[p];
        if (cliqueWeight[element] === 0) continue;
        cliqueWeight[element] = 0;
        from = start[element];
        to = from + length[element];
      }
      for (let q = from; q < to; q++) {
        const v = lists[q];
        if (weight[v] === 0 || mark[v] === stamp) continue;
        mark[v] = stamp;
        lists[used++] = v;
        if (v < interior) this.delist(v);
      }
    }
    start[pivot] = this.used;
    length[pivot] = used - this.used;
    this.used = used;
  }

  /** Finds how much of each element next to the new one lies outside it. */
  private measureElements(pivot: number): void {
    const { lists, start, elements, weight, cliqueWeight, outside, mark, stamp } = this;
    for (let p = start[pivot], end = p + this.length[pivot]; p < end; p++) {
      const v = lists[p];
      for (let q = start[v], last = q + elements[v]; q < last; q++) {
        const element = lists[q];
        outside[element] = (mark[element] === stamp ? outside[element] : cliqueWeight[element]) - weight[v];
        mark[element] = stamp;
      }
    }
  }

  /** Drops from its variables' lists what the new element covers, and bounds their degrees outside it. */
  private pruneLists(pivot: number): void {
    const { lists, start, length, elements, weight, cliqueWeight, outside, mark, stamp, interior } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const v = lists[p];
      const first = start[v];
      let kept = first;
      let degree = 0;
      let sum = 0;
      for (let q = first, last = first + elements[v]; q < last; q++) {
        const element = lists[q];
        if (outside[element] > 0) {
          degree += outside[element];
          sum = (sum + element) | 0;
          lists[kept++] = element;
        } else {
          cliqueWeight[element] = 0;
        }
      }
      const firstVariable = kept;
      for (let q = first + elements[v], last = first + length[v]; q < last; q++) {
        const w = lists[q];
        if (weight[w] === 0 || mark[w] === stamp) continue;
        degree += weight[w];
        sum = (sum + w) | 0;
        lists[kept++] = w;
      }
      // There is room: v has lost the pivot or one of the pivot's elements.
      lists[kept] = lists[firstVariable];
      lists[firstVariable] = pivot;
      elements[v] = firstVariable + 1 - first;
      length[v] = kept + 1 - first;
      if (v >= interior) continue;
      if (degree === 0) {
        this.merge(v, pivot);
        continue;
      }
      const hash = (sum & 0x3fffffff) % interior;
      this.degree[v] = Math.min(this.degree[v], degree);
      this.hash[v] = hash;
      this.next[v] = this.firstOfHash[hash];
      this.firstOfHash[hash] = v;
    }
  }

  private mergeEqualVariables(pivot: number): void {
    const { lists, start, length, weight, mark, next, hash, firstOfHash } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      if (lists[p] >= this.interior || weight[lists[p]] === 0) continue;
      const bucket = hash[lists[p]];
      for (let v = firstOfHash[bucket]; v !== NONE && next[v] !== NONE; v = next[v]) {
        if (weight[v] === 0) continue;
        const stamp = ++this.stamp;
        for (let q = start[v]; q < start[v] + length[v]; q++) mark[lists[q]] = stamp;
        for (let w = next[v]; w !== NONE; w = next[w]) {
          let equal = weight[w] > 0 && length[w] === length[v];
          for (let q = start[w]; equal && q < start[w] + length[w]; q++) equal = mark[lists[q]] === stamp;
          if (!equal) continue;
          weight[v] += weight[w];
          this.merge(w, v);
        }
      }
      firstOfHash[bucket] = NONE;
    }
  }

  /** Completes the new element and the degrees of its variables, among `remaining` vertices. */
  private updateDegrees(pivot: number, remaining: number): void {
    const { lists, weight, degree } = this;
    const first = this.start[pivot];
    let last = first;
    let total = 0;
    for (let p = first, end = first + this.length[pivot]; p < end; p++) {
      total += weight[lists[p]];
      if (weight[lists[p]] > 0) lists[last++] = lists[p];
    }
    this.length[pivot] = last - first;
    this.cliqueWeight[pivot] = total;
    for (let p = first; p < last; p++) {
      const v = lists[p];
      if (v < this.interior) this.enlist(v, Math.min(degree[v] + total, remaining) - weight[v]);
    }
  }
}
