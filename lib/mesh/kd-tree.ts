import { reportProgress } from "../numeric/progress";

/** A range of no more points than this is searched one by one. */
const LEAF = 12;

/**
 * A k-d tree of points in three dimensions. It has no nodes: the middle point of a range of `sorted` splits it along
 * one axis, with the lower points before it.
 */
export class KdTree {
  /** The points that `search` found, nearest first; of two that are equally far, the one of lower index. */
  found: Int32Array = new Int32Array(0);
  /** Their squared distances. */
  squares: Float64Array = new Float64Array(0);
  /** x, y, z of the points in the tree's order, their indices, and the axis that each splits. */
  private readonly sorted: Float64Array;
  private readonly indices: Int32Array;
  private readonly axes: Uint8Array;
  private readonly target: Float64Array = new Float64Array(3);
  /** How far the target is from the box of the present range, along each axis. */
  private readonly gaps: Float64Array = new Float64Array(3);
  private last: number = 0;

  constructor(points: Float64Array) {
    const count = points.length / 3;
    this.sorted = points.slice();
    this.indices = new Int32Array(count);
    for (let k = 0; k < count; k++) this.indices[k] = k;
    this.axes = new Uint8Array(count);
    this.split(0, count);
    reportProgress("sorting the cloud", 1);
  }

  private split(from: number, to: number): void {
    if (to - from <= LEAF) return;
    if (to - from > 1 << 16) reportProgress("sorting the cloud", from / this.axes.length);
    const middle = (from + to) >> 1;
    this.axes[middle] = this.widestAxis(from, to);
    this.select(from, to - 1, middle, this.axes[middle]);
    this.split(from, middle);
    this.split(middle + 1, to);
  }

  /** The axis along which a range is longest, as some thirty of its points show it. */
  private widestAxis(from: number, to: number): number {
    const { sorted } = this;
    const step = 3 * (((to - from) >> 5) | 1);
    let [widest, most] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let p = 3 * from + axis; p < 3 * to; p += step) {
        if (sorted[p] < low) low = sorted[p];
        if (sorted[p] > high) high = sorted[p];
      }
      if (high - low <= most) continue;
      widest = axis;
      most = high - low;
    }
    return widest;
  }

  /** Hoare's selection: rearranges the points from `left` to `right` so that the one of rank k along `axis` is at k. */
  private select(left: number, right: number, k: number, axis: number): void {
    const { sorted } = this;
    for (let round = 1; left < right; round++) {
      // A pivot at a fixed place would be the worst one every time in some ordered clouds.
      const pivot = sorted[3 * (left + Math.floor(((round * 0.618034) % 1) * (right - left))) + axis];
      let i = left;
      let j = right;
      while (i <= j) {
        while (sorted[3 * i + axis] < pivot) i++;
        while (sorted[3 * j + axis] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < k) left = i;
      if (k < i) right = j;
    }
  }

  private swap(i: number, j: number): void {
    const { sorted, indices } = this;
    const index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = sorted[3 * i + axis];
      sorted[3 * i + axis] = sorted[3 * j + axis];
      sorted[3 * j + axis] = coordinate;
    }
  }

  /** Fills `found` and `squares` with the `count` points nearest to point `index` of `points`. */
  search(points: ArrayLike<number>, index: number, count: number): void {
    if (this.found.length < count || this.squares.length < count) {
      [this.found, this.squares] = [new Int32Array(count), new Float64Array(count)];
    }
    for (let axis = 0; axis < 3; axis++) {
      this.target[axis] = points[3 * index + axis];
      this.gaps[axis] = 0;
    }
    for (let k = 0; k < count; k++) {
      this.squares[k] = Infinity;
      this.found[k] = this.indices.length;
    }
    this.last = count - 1;
    this.visit(0, this.indices.length);
  }

  private visit(from: number, to: number): void {
    if (to - from <= LEAF) {
      for (let k = from; k < to; k++) this.offer(k);
      return;
    }
    const { gaps } = this;
    const middle = (from + to) >> 1;
    const axis = this.axes[middle];
    const offset = this.target[axis] - this.sorted[3 * middle + axis];
    if (offset < 0) this.visit(from, middle);
    else this.visit(middle + 1, to);
    const before = gaps[axis];
    gaps[axis] = offset;
    if (gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2] <= this.squares[this.last]) {
      this.offer(middle);
      if (offset < 0) this.visit(middle + 1, to);
      else this.visit(from, middle);
    }
    gaps[axis] = before;
  }

  /** Inserts point k of the tree among those found, if it is nearer than the last of them. */
  private offer(k: number): void {
    const { sorted, target, found, squares, last } = this;
    const x = target[0] - sorted[3 * k];
    const y = target[1] - sorted[3 * k + 1];
    const z = target[2] - sorted[3 * k + 2];
    const square = x * x + y * y + z * z;
    if (square > squares[last]) return;
    const index = this.indices[k];
    for (let place = last; place >= 0; place--) {
      if (squares[place] < square || (squares[place] === square && found[place] < index)) return;
      if (place < last) {
        squares[place + 1] = squares[place];
        found[place + 1] = found[place];
      }
      squares[place] = square;
      found[place] = index;
    }
  }
}
