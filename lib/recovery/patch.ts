import type { Mesh } from "../mesh/mesh";
import type { Adjacency } from "../mesh/topology";
import { requireInteger } from "../numeric/checks";
import type { Samples } from "./samples";

/** Samples that these many layers do not make enough lie on a curve or in a sliver, and more layers would be no patch. */
export const MOST_LAYERS = 24;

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

/** Cells round a centre, with their samples. One patch is refilled for centre after centre. */
export class Patch {
  readonly cells: IndexSet;
  readonly samples: IndexSet;

  /** @param centres The cells at each centre; by default the centres are the vertices. */
  constructor(
    private readonly mesh: Mesh,
    private readonly source: Samples,
    private readonly centres: Adjacency = mesh.vertexCells,
  ) {
    this.cells = new IndexSet(mesh.cellCount);
    this.samples = new IndexSet(source.count);
  }

  /** Makes this the cells at a centre, which are the first ring and the first layer, and any further ones. */
  start(centre: number, rings: number, layers: number = 1): void {
    this.cells.clear();
    this.samples.clear();
    this.addCellsAt(centre, this.centres);
    for (let ring = 1; ring < rings; ring++) if (!this.addRing()) break;
    for (let layer = 1; layer < layers; layer++) if (!this.addLayer()) break;
  }

  /** Makes this the cells that a caller has chosen. */
  startWith(cells: ArrayLike<number>): void {
    if (!(cells?.length > 0)) throw new Error(`a patch is a list of one or more cells, not ${JSON.stringify(cells)}`);
    this.cells.clear();
    this.samples.clear();
    for (let k = 0; k < cells.length; k++) {
      requireInteger("a cell of a patch", cells[k], 0, this.mesh.cellCount - 1);
      this.addCell(cells[k]);
    }
  }

  private addCell(cell: number): void {
    if (!this.cells.add(cell)) return;
    const { ofCell, perCell } = this.source;
    for (let p = perCell * cell, end = p + perCell; p < end; p++) this.samples.add(ofCell[p]);
  }

  addCellsAt(point: number, { start, items }: Adjacency = this.mesh.vertexCells): void {
    for (let p = start[point]; p < start[point + 1]; p++) this.addCell(items[p]);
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
