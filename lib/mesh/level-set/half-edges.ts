import { pairFacets } from "../topology";
import { nextHalfEdge as next } from "../triangulation";

function previous(e: number): number {
  return next(next(e));
}

/**
 * A closed, oriented triangulation that can be edited. Half-edge 3t + l of triangle t goes from its corner l to the
 * next. What is removed stays in the arrays, marked by -1.
 */
export class HalfEdges {
  /** The vertex that each half-edge starts from. */
  readonly origin: number[];
  readonly twin: number[];
  /** A half-edge that starts from each vertex. */
  readonly leaving: number[];

  constructor(cells: readonly number[], vertexCount: number) {
    this.origin = [...cells];
    this.twin = Array.from(
      pairFacets(Int32Array.from(cells), 3, vertexCount, [
        [0, 1],
        [1, 2],
        [2, 0],
      ]),
    );
    this.leaving = new Array(vertexCount).fill(-1);
    cells.forEach((vertex, e) => {
      this.leaving[vertex] = e;
    });
  }

  /** The vertex that a half-edge ends at. */
  end(e: number): number {
    return this.origin[next(e)];
  }

  /** The third vertex of a half-edge's triangle. */
  apex(e: number): number {
    return this.origin[previous(e)];
  }

  /** Visits one half of each edge that there is now, unless it is removed before its turn. Counts the true results. */
  countEdges(visit: (e: number) => boolean): number {
    let count = 0;
    for (let e = 0, size = this.origin.length; e < size; e++) {
      if (this.origin[e] >= 0 && e < this.twin[e] && visit(e)) count++;
    }
    return count;
  }

  /** The neighbours of a vertex, counter-clockwise. */
  ring(vertex: number): number[] {
    return this.fan(vertex).map((e) => this.end(e));
  }

  /** The half-edges that start from a vertex, counter-clockwise. */
  private fan(vertex: number): number[] {
    const fan = [this.leaving[vertex]];
    for (let e = this.twin[previous(fan[0])]; e !== fan[0]; e = this.twin[previous(e)]) fan.push(e);
    return fan;
  }

  private join(e: number, f: number): void {
    this.twin[e] = f;
    this.twin[f] = e;
  }

  /** Makes the triangle of the half-edge `e` the one with these corners, from that of `e` on. */
  private place(e: number, ...corners: number[]): void {
    for (const vertex of corners) {
      this.origin[e] = vertex;
      if (vertex >= 0) this.leaving[vertex] = e;
      e = next(e);
    }
  }

  /** The ends a, b of a half-edge, the apex c on its left, and the apex d on its right. */
  diamond(e: number): number[] {
    return [this.origin[e], this.end(e), this.apex(e), this.apex(this.twin[e])];
  }

  /** The half-edges that face the diamond from outside, across its sides bc, ca, ad and db. */
  private outside(e: number): number[] {
    const f = this.twin[e];
    return [next(e), previous(e), next(f), previous(f)].map((side) => this.twin[side]);
  }

  canFlip(e: number): boolean {
    return !this.ring(this.apex(e)).includes(this.apex(this.twin[e]));
  }

  /** Replaces the edge ab by cd. */
  flip(e: number): void {
    const [f, [a, b, c, d], [bc, ca, ad, db]] = [this.twin[e], this.diamond(e), this.outside(e)];
    this.place(e, d, c, a);
    this.place(f, c, d, b);
    this.join(next(e), ca);
    this.join(previous(e), ad);
    this.join(next(f), db);
    this.join(previous(f), bc);
  }

  /** Puts a new vertex, with the next number, on an edge. */
  split(e: number): void {
    const [f, [a, b, c, d], [bc, , , db]] = [this.twin[e], this.diamond(e), this.outside(e)];
    const [m, g, h] = [this.leaving.length, this.origin.length, this.origin.length + 3];
    this.place(e, a, m, c);
    this.place(f, m, a, d);
    this.place(g, m, b, c);
    this.place(h, b, m, d);
    this.join(g, h);
    this.join(next(g), bc);
    this.join(previous(g), next(e));
    this.join(next(h), previous(f));
    this.join(previous(h), db);
  }

  /** Whether collapsing an edge keeps the topology: its ends must share no neighbour but the two apexes. */
  canCollapse(e: number): boolean {
    const [first, second] = [this.ring(this.origin[e]), this.ring(this.end(e))];
    return first.length + second.length > 6 && first.filter((vertex) => second.includes(vertex)).length === 2;
  }

  /** Merges the start of a half-edge into its end. */
  collapse(e: number): void {
    const [f, [a, b, c, d], [bc, ca, ad, db]] = [this.twin[e], this.diamond(e), this.outside(e)];
    for (const spoke of this.fan(a)) this.origin[spoke] = b;
    this.place(e, -1, -1, -1);
    this.place(f, -1, -1, -1);
    this.join(bc, ca);
    this.join(ad, db);
    this.leaving[a] = -1;
    this.leaving[b] = ca;
    this.leaving[c] = bc;
    this.leaving[d] = ad;
  }
}
