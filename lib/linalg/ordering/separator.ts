import type { Graph } from "./graph";

/** Where a vertex lies. A cut has a LEFT and a RIGHT; vertices that are not being divided lie ELSEWHERE. */
export const ELSEWHERE = 0;
export const LEFT = 1;
export const RIGHT = 2;
export const SEPARATOR = 3;
const BAND = 4;

const NONE = -1;
const SOURCE = -2;
const CLOSED = 2 ** 30;

/**
 * Finds the fewest vertices of a band that separate what lies left of it from what lies right. By Menger's theorem they
 * are as many as there are disjoint paths across the band, which are found one at a time as in a maximum flow. For
 * elements of any degree the result runs along the cells' sides, one node thick.
 *
 * A search moves between states: 2 b is the entrance of vertex b of the band, and 2 b + 1 its exit.
 */
export class SeparatorFinder {
  /** For each vertex of the band, its place there. */
  private readonly place: Int32Array;
  /** For each place, the sides that it touches, as bits; and where the path through it comes from. */
  private readonly touches: Uint8Array;
  private readonly pathFrom: Int32Array;
  /** For each state, the last search that met it, or CLOSED if it cannot reach the right; and the state before it. */
  private readonly visit: Int32Array;
  private readonly before: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly side: Uint8Array,
  ) {
    this.place = new Int32Array(graph.size);
    this.touches = new Uint8Array(graph.size);
    this.pathFrom = new Int32Array(graph.size);
    this.visit = new Int32Array(2 * graph.size);
    this.before = new Int32Array(2 * graph.size);
    this.queue = new Int32Array(2 * graph.size);
  }

  /** Puts each vertex of `band` on the LEFT, on the RIGHT or in the SEPARATOR. */
  divide(band: Int32Array): void {
    const { side, place, touches, visit } = this;
    const { start, neighbours } = this.graph;
    for (let b = 0; b < band.length; b++) {
      side[band[b]] = BAND;
      place[band[b]] = b;
    }
    for (let b = 0; b < band.length; b++) {
      let sides = 0;
      for (let p = start[band[b]], end = start[band[b] + 1]; p < end; p++) sides |= side[neighbours[p]];
      touches[b] = sides;
    }
    this.pathFrom.fill(NONE, 0, band.length);
    visit.fill(NONE, 0, 2 * band.length);
    for (let b = 0; b < band.length; b++) if (touches[b] & LEFT && visit[2 * b] !== CLOSED) this.addPath(band, b);
    for (let b = 0; b < band.length; b++) {
      if (visit[2 * b + 1] === CLOSED) side[band[b]] = LEFT;
      else side[band[b]] = visit[2 * b] === CLOSED || touches[b] & LEFT ? SEPARATOR : RIGHT;
    }
  }

  /** Adds a path from place `origin` to the right, rerouting others; or closes every state that it could reach. */
  private addPath(band: Int32Array, origin: number): void {
    const { side, place, touches, pathFrom, visit, before, queue } = this;
    const { start, neighbours } = this.graph;
    let last = 0;
    const reach = (state: number, from: number): void => {
      if (visit[state] >= origin) return;
      visit[state] = origin;
      before[state] = from;
      queue[last++] = state;
    };
    reach(2 * origin, SOURCE);
    for (let head = 0; head < last; head++) {
      const state = queue[head];
      const b = state >> 1;
      if (state === 2 * b) {
        // Through a free vertex, or backwards along the path that uses it.
        if (pathFrom[b] !== SOURCE) reach(2 * (pathFrom[b] === NONE ? b : pathFrom[b]) + 1, state);
      } else if (touches[b] & RIGHT) {
        this.reroute(state);
        return;
      } else {
        reach(2 * b, state);
        for (let p = start[band[b]], end = start[band[b] + 1]; p < end; p++) {
          if (side[neighbours[p]] === BAND) reach(2 * place[neighbours[p]], state);
        }
      }
    }
    for (let head = 0; head < last; head++) visit[queue[head]] = CLOSED;
  }

  private reroute(exit: number): void {
    const { before, pathFrom } = this;
    for (let state = exit; state !== SOURCE; ) {
      const entrance = before[state];
      state = before[entrance];
      if (state === SOURCE) pathFrom[entrance >> 1] = SOURCE;
      else pathFrom[entrance >> 1] = state === entrance + 1 ? NONE : state >> 1;
    }
  }
}
