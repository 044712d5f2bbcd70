import { reportProgress } from "../../numeric/progress";
import { breadthFirst, type Graph, relabelled } from "./graph";
import { MinimumDegree } from "./minimum-degree";
import { ELSEWHERE, LEFT, RIGHT, SEPARATOR, SeparatorFinder } from "./separator";

/** One point for each unknown: unknown i lies at `points[dim * i]` to `points[dim * i + dim - 1]`. */
export interface Coordinates {
  /** The coordinates, point by point. */
  points: Float64Array;
  /** The number of coordinates of a point, from 1 to 3. */
  dim: number;
}

/** Parts up to this size are ordered by minimum degree, which does as well on them. */
const LEAF_SIZE = 1000;
/** A cut must leave this share of a part on either side. */
const LEAST_SHARE = 0.1;
const LANDMARKS = 4;
const MEDIAN_SAMPLES = 101;
/** A cut at a distance is preferred to a straight one of like size: its parts are rounder as the graph sees them. */
const STRAIGHT_PENALTY = 1.3;
/** Two cuts halve the width of a mesh. If they leave more than this share, the landmarks no longer suit the part. */
const POOR_SHRINKING = 0.75;
/** The sign bit of `below` marks the part in hand, so that a shift makes a mask of it. */
const IN_PART = 15;

const PROGRESS_LABEL = "Ordering the unknowns";
const PROGRESS_SIZE = 200_000;

/**
 * A fill-reducing order of elimination, by nested dissection: entry k is the vertex to eliminate at step k.
 *
 * A part is cut at the median of a height function. The candidates are the coordinates, if there are any, and the
 * distances in the graph from a few landmarks far apart; the cut that touches the fewest vertices wins. Distances do
 * not care how a mesh is graded, stretched or curved: round a refined corner they give rings, where a straight cut
 * would cross every layer.
 */
export function nestedDissection(graph: Graph, coordinates?: Coordinates): Int32Array {
  const { vertices, ends } = components(graph);
  const dissector = new Dissector(relabelled(graph, vertices), axes(vertices, coordinates));
  const order = vertices.map((_, k) => k);
  ends.forEach((end, c) => {
    const first = c === 0 ? 0 : ends[c - 1];
    if (end - first > 2) dissector.dissect(order.subarray(first, end), 0, 0);
  });
  if (graph.size >= PROGRESS_SIZE) reportProgress(PROGRESS_LABEL, 1);
  return order.map((k) => vertices[k]);
}

/**
 * Lists the connected components one after another, and where each ends. Each is listed breadth first, which as a
 * numbering keeps neighbours close in memory. A vertex joined to very many, such as the multiplier of a mean value,
 * would be a short cut for every distance: these come last, in no component.
 */
function components(graph: Graph): { vertices: Int32Array; ends: number[] } {
  const vertices = new Int32Array(graph.size);
  const distance = new Float32Array(graph.size).fill(-1);
  const crowded = Math.max(40, 10 * Math.sqrt(graph.size));
  for (let v = 0, last = graph.size; v < graph.size; v++) {
    if (graph.start[v + 1] - graph.start[v] <= crowded) continue;
    vertices[--last] = v;
    distance[v] = 0;
  }
  const ends: number[] = [];
  for (let root = 0; root < graph.size; root++) {
    if (distance[root] < 0) ends.push(breadthFirst(graph, root, distance, vertices, ends.at(-1) ?? 0));
  }
  return { vertices, ends };
}

function axes(vertices: Int32Array, coordinates?: Coordinates): Float32Array[] {
  if (!coordinates) return [];
  const { points, dim } = coordinates;
  return Array.from({ length: dim }, (_, axis) => {
    const height = new Float32Array(vertices.length);
    for (let k = 0; k < vertices.length; k++) height[k] = points[dim * vertices[k] + axis] - points[axis];
    return height;
  });
}

class Dissector {
  /** The distances from the landmarks, then the coordinates. No distance is negative, so a search stays in its part. */
  private readonly heights: Float32Array[];
  private readonly side: Uint8Array;
  /** Bit h says that a vertex lies below the median of height h; and that it has a neighbour across that cut. */
  private readonly below: Int16Array;
  private readonly onCut: Uint8Array;
  private readonly scratch: Int32Array;
  private readonly samples = new Float32Array(MEDIAN_SAMPLES);
  private readonly separators: SeparatorFinder;
  private readonly leaves: MinimumDegree;

  constructor(
    private readonly graph: Graph,
    coordinates: Float32Array[],
  ) {
    this.heights = [...Array.from({ length: LANDMARKS }, () => new Float32Array(graph.size)), ...coordinates];
    this.side = new Uint8Array(graph.size);
    this.below = new Int16Array(graph.size);
    this.onCut = new Uint8Array(graph.size);
    this.scratch = new Int32Array(graph.size);
    this.separators = new SeparatorFinder(graph, this.side);
    this.leaves = new MinimumDegree(graph);
  }

  /**
   * Rearranges `part` into its left half, its right half and their separator, each half likewise. `lastCut` and
   * `cutBefore` are the sizes of the two cuts that made the part, or 0 if it is a whole component.
   */
  dissect(part: Int32Array, lastCut: number, cutBefore: number): void {
    if (part.length > LEAF_SIZE) {
      let best = lastCut > 0 ? this.bestCut(part) : undefined;
      if (!best || best.size > POOR_SHRINKING * cutBefore) {
        this.placeLandmarks(part);
        best = this.bestCut(part);
      }
      this.cut(part, best.height);
      const [left, right] = this.sortBySide(part);
      if (Math.min(left, right) >= LEAST_SHARE * part.length) {
        this.dissect(part.subarray(0, left), best.size, lastCut || Infinity);
        this.dissect(part.subarray(left, left + right), best.size, lastCut || Infinity);
        return;
      }
    }
    this.leaves.order(part);
    // Parts are views of the whole order, and are finished from its start to its end.
    if (this.graph.size >= PROGRESS_SIZE) reportProgress(PROGRESS_LABEL, part.byteOffset / part.buffer.byteLength);
  }

  /** Measures distances within a part. Each landmark is the vertex farthest from those before it. */
  private placeLandmarks(part: Int32Array): void {
    const nearest = new Float32Array(part.length).fill(Infinity);
    let farthest = part.length - 1;
    for (const distance of this.heights.slice(0, LANDMARKS)) {
      for (let k = 0; k < part.length; k++) distance[part[k]] = -1;
      breadthFirst(this.graph, part[farthest], distance, this.scratch, 0);
      farthest = 0;
      for (let k = 0; k < part.length; k++) {
        if (distance[part[k]] < 0) distance[part[k]] = part.length;
        if (distance[part[k]] < nearest[k]) nearest[k] = distance[part[k]];
        if (nearest[k] > nearest[farthest]) farthest = k;
      }
    }
  }

  /**
   * Tries the cuts of all heights in one pass over the edges. The size of a cut is the number of vertices that it
   * touches.
   */
  private bestCut(part: Int32Array): { height: number; size: number } {
    const { below, heights } = this;
    for (let k = 0; k < part.length; k++) below[part[k]] = 1 << IN_PART;
    const belowCount = heights.map((height, h) => this.markBelowMedian(part, height, h));
    const sizes = this.markCuts(part);
    const costs = belowCount.map(
      (count, h) => ((h < LANDMARKS ? 1 : STRAIGHT_PENALTY) * (sizes[h] + 1)) / (count * (part.length - count)),
    );
    const height = costs.indexOf(Math.min(...costs));
    return { height, size: sizes[height] };
  }

  private markCuts(part: Int32Array): Int32Array {
    const { below, onCut } = this;
    const { start, neighbours } = this.graph;
    const sizes = new Int32Array(this.heights.length);
    for (let k = 0; k < part.length; k++) {
      const v = part[k];
      const own = below[v];
      let bits = 0;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        const other = below[neighbours[p]];
        bits |= (own ^ other) & (other >> IN_PART);
      }
      onCut[v] = bits;
      for (let h = 0; bits !== 0; h++, bits >>= 1) sizes[h] += bits & 1;
    }
    return sizes;
  }

  private markBelowMedian(part: Int32Array, height: Float32Array, bit: number): number {
    const { below, samples } = this;
    // Steps of the golden ratio sample evenly, and never fall in with the period of a grid.
    for (let s = 0; s < MEDIAN_SAMPLES; s++) {
      samples[s] = height[part[Math.floor(((s * 0.6180339887498949) % 1) * part.length)]];
    }
    const median = samples.sort()[MEDIAN_SAMPLES >> 1];
    let count = 0;
    for (let k = 0; k < part.length; k++) {
      const v = part[k];
      const isBelow = +(height[v] < median);
      below[v] |= isBelow << bit;
      count += isBelow;
    }
    return count;
  }

  private cut(part: Int32Array, bit: number): void {
    const { side, below, onCut, scratch } = this;
    let bandSize = 0;
    for (let k = 0; k < part.length; k++) {
      const v = part[k];
      side[v] = (below[v] >> bit) & 1 ? LEFT : RIGHT;
      if ((onCut[v] >> bit) & 1) scratch[bandSize++] = v;
      below[v] = 0;
    }
    this.separators.divide(scratch.subarray(0, bandSize));
  }

  /** Sorts a part that is cut, forgets its sides, and returns the sizes of its halves. */
  private sortBySide(part: Int32Array): [number, number] {
    const { side, scratch } = this;
    let left = 0;
    let right = 0;
    let separator = part.length;
    for (let k = 0; k < part.length; k++) {
      const v = part[k];
      if (side[v] === LEFT) part[left++] = v;
      else scratch[side[v] === SEPARATOR ? --separator : right++] = v;
      side[v] = ELSEWHERE;
    }
    part.set(scratch.subarray(0, right), left);
    part.set(scratch.subarray(separator, part.length), separator);
    return [left, right];
  }
}
