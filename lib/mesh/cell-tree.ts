import type { Mesh } from "./mesh";
import { renumber } from "./renumber";

const BRANCHING = 8;

/** A box is this much of its own size larger than its cell, so that a point on the cell's side is never missed. */
const MARGIN = 1e-7;

/** Nested bounding boxes of the cells along a space-filling curve, to find the cells that may hold a point. */
export class CellTree {
  private readonly cells: Int32Array;
  /** For each level from the cells up: the low and then the high corner of each box. Box k holds boxes 8k to 8k + 7. */
  private readonly levels: Float64Array[] = [];
  private readonly dim: number;

  /** @param bulges How far each curved cell may stray from the straight one. */
  constructor(mesh: Mesh, bulges?: Float64Array) {
    const { points, spaceDim: dim } = mesh;
    const corners = mesh.cell.vertexCount;
    this.dim = dim;
    this.cells = renumber(mesh.straight).cells;
    let boxes = new Float64Array(2 * dim * mesh.cellCount);
    this.cells.forEach((cell, k) => {
      const margin = MARGIN * mesh.cellDiameter(cell) + (bulges?.[cell] ?? 0);
      for (let i = 0; i < dim; i++) {
        let [low, high] = [Infinity, -Infinity];
        for (let p = corners * cell; p < corners * (cell + 1); p++) {
          low = Math.min(low, points[dim * mesh.cells[p] + i]);
          high = Math.max(high, points[dim * mesh.cells[p] + i]);
        }
        boxes[2 * dim * k + i] = low - margin;
        boxes[2 * dim * k + dim + i] = high + margin;
      }
    });
    for (this.levels.push(boxes); boxes.length > 2 * dim; this.levels.push(boxes)) boxes = enclose(boxes, dim);
  }

  /** The cells whose box holds the point. */
  candidates(point: ArrayLike<number>): number[] {
    const { dim, levels } = this;
    const found: number[] = [];
    const visit = (level: number, k: number): void => {
      const boxes = levels[level];
      for (let i = 0; i < dim; i++) {
        if (!(point[i] >= boxes[2 * dim * k + i] && point[i] <= boxes[2 * dim * k + dim + i])) return;
      }
      if (level === 0) found.push(this.cells[k]);
      else for (let child = 0; child < BRANCHING; child++) visit(level - 1, BRANCHING * k + child);
    };
    visit(levels.length - 1, 0);
    return found;
  }
}

/** The box round each run of boxes. */
function enclose(boxes: Float64Array, dim: number): Float64Array<ArrayBuffer> {
  const width = 2 * dim;
  const parents = new Float64Array(width * Math.ceil(boxes.length / width / BRANCHING));
  for (let k = 0; k * width < boxes.length; k++) {
    const parent = width * Math.floor(k / BRANCHING);
    for (let i = 0; i < width; i++) {
      const end = boxes[width * k + i];
      parents[parent + i] = k % BRANCHING === 0 ? end : (i < dim ? Math.min : Math.max)(parents[parent + i], end);
    }
  }
  return parents;
}
