import type { Mesh } from "../mesh/mesh";
import type { Samples } from "./samples";

/** A set of indices that is emptied in constant time. Its members are the first `count` of `indices`. */
export class IndexSet {
  readonly indices: Int32Array;
  count: number = 0;
  private readonly stamps: Int32Array;
  private stamp: number = 1;

  constructor(size: number) {
    this.indices = new Int32Array(size);
    this.stamps = new Int32Array(size);
  }

  clear(): void {
    this.count = 0;
    this.stamp++;
  }

  /** Says whether `index` is new. */
  add(index: number): boolean {
    if (this.stamps[index] === this.stamp) return false;
    this.stamps[index] = this.stamp;
    this.indices[this.count++] = index;
    return true;
  }
}

/** Cells round a vertex, with their samples. One patch is refilled for vertex after vertex. */
export class Patch {
  readonly cells: IndexSet;
  readonly samples: IndexSet;

  constructor(
    private readonly mesh: Mesh,
    private readonly source: Samples,
  ) {
    this.cells = new IndexSet(mesh.cellCount);
    this.samples = new IndexSet(source.count);
  }

  /** Makes this the cells within `rings` edges of a vertex. */
  start(vertex: number, rings: number): void {
    this.cells.clear();
    this.samples.clear();
    this.addCellsAt(vertex);
    for (let ring = 1; ring < rings; ring++) this.addRing();
  }

  private addCell(cell: number): void {
    if (!this.cells.add(cell)) return;
    const { ofCell, perCell } = this.source;
    for (let p = perCell * cell, end = p + perCell; p < end; p++) this.samples.add(ofCell[p]);
  }

  addCellsAt(vertex: number): void {
    const { start, items } = this.mesh.vertexCells;
    for (let p = start[vertex]; p < start[vertex + 1]; p++) this.addCell(items[p]);
  }

  addPatch({ cells }: Patch): void {
    for (let k = 0; k < cells.count; k++) this.addCell(cells.indices[k]);
  }

  /** Adds the cells that touch the patch, and says whether there were any. */
  addRing(): boolean {
    const { count, indices } = this.cells;
    const corners = this.mesh.cell.vertexCount;
    for (let k = 0; k < count; k++) {
      for (let l = 0; l < corners; l++) this.addCellsAt(this.mesh.cells[corners * indices[k] + l]);
    }
    return this.cells.count > count;
  }

  /** Adds the cells that share a facet with the patch or, failing that, a vertex. Says whether there were any. */
  addLayer(): boolean {
    const { mesh } = this;
    const { count, indices } = this.cells;
    const facets = mesh.cell.facets.length;
    for (let k = 0; k < count; k++) {
      for (let l = 0; l < facets; l++) {
        const twin = mesh.twins[facets * indices[k] + l];
        if (twin >= 0) this.addCell(mesh.facetCell(twin));
      }
    }
    return this.cells.count > count || this.addRing();
  }

  /** The vertices of the cells, each once. */
  vertices(): number[] {
    const { count, indices } = this.cells;
    return [...new Set(Array.from(indices.subarray(0, count)).flatMap((cell) => this.mesh.cellVertices(cell)))];
  }
}
