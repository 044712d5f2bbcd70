import type { Box } from "./level-function";

/** A node of the grid, in whole units along each axis. */
export type Node = readonly number[];

/** The side of a coarsest cube in units, and the number of these along the longest side of the box. */
export const COARSEST = 2 ** 12;
const CUBES = 16;
/** The box is widened by these shares at its two ends. They differ, to keep nodes off planes of symmetry. */
const MARGINS = [0.0137, 0.0191];

const AXIS_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

function shifted(node: Node, axis: number, step: number): Node {
  return node.map((c, i) => (i === axis ? c + step : c));
}

/**
 * Conforming tetrahedra that fill a box and are fine only where asked. Each cube is Kuhn's six tetrahedra, which
 * Maubach's bisection cuts at the centre of the cube, then of its faces, then of its edges, leaving eight such cubes.
 */
export class GradedGrid {
  /** The last node. */
  private readonly extent: Node;
  private readonly origin: number[];
  private readonly unit: number[];
  /** The keys of the nodes at which edges are bisected. */
  private readonly midpoints = new Set<number>();

  constructor(box: Box) {
    const sides = box.map(([from, to]) => to - from);
    this.extent = sides.map((side) => COARSEST * Math.ceil((CUBES * side) / Math.max(...sides)));
    this.origin = sides.map((side, i) => box[i][0] - MARGINS[0] * side);
    this.unit = sides.map((side, i) => ((1 + MARGINS[0] + MARGINS[1]) * side) / this.extent[i]);
  }

  key(node: Node): number {
    return node[0] + 2 ** 17 * node[1] + 2 ** 34 * node[2];
  }

  position(node: Node): number[] {
    return node.map((c, i) => this.origin[i] + c * this.unit[i]);
  }

  isOnBoundary(node: Node): boolean {
    return node.some((c, i) => c === 0 || c === this.extent[i]);
  }

  /** The lowest corner of each coarsest cube. */
  *cubes(): Generator<Node> {
    for (let z = 0; z < this.extent[2]; z += COARSEST) {
      for (let y = 0; y < this.extent[1]; y += COARSEST) {
        for (let x = 0; x < this.extent[0]; x += COARSEST) yield [x, y, z];
      }
    }
  }

  /** Makes a node a vertex, with all those that conformity needs before it. */
  insert(node: Node): void {
    const bits = node[0] | node[1] | node[2] | COARSEST;
    const half = bits & -bits;
    if (half === COARSEST || node.some((c, i) => c < 0 || c > this.extent[i])) return;
    if (this.midpoints.has(this.key(node))) return;
    this.midpoints.add(this.key(node));
    // The centre of an edge needs those of its four faces, and the centre of a face those of its two cubes.
    const across = [0, 1, 2].filter((axis) => (node[axis] & half) === 0);
    for (const axis of across) for (const step of [-half, half]) this.insert(shifted(node, axis, step));
    if (across.length > 0) return;
    // The centre of a cube needs those of the three edges of its parent that it touches.
    const corner = node.map((c) => 4 * half * Math.round(c / (4 * half)));
    for (const axis of [0, 1, 2]) this.insert(shifted(corner, axis, 2 * (node[axis] - corner[axis])));
  }

  forEachTetrahedron(visit: (corners: Node[]) => void): void {
    const descend = (corners: Node[], last: number): void => {
      const middle = corners[0].map((c, i) => (c + corners[last][i]) / 2);
      if (!(middle.every(Number.isInteger) && this.midpoints.has(this.key(middle)))) visit(corners);
      else {
        for (const first of [0, 1]) {
          descend([...corners.slice(first, last + first), middle, ...corners.slice(last + 1)], last - 1 || 3);
        }
      }
    };
    for (const cube of this.cubes()) {
      // Neighbouring cubes are mirror images, so that their faces are cut alike.
      const start = cube.map((c) => c + (c & COARSEST));
      for (const axes of AXIS_ORDERS) {
        const path: Node[] = [start];
        for (const axis of axes) {
          path.push(shifted(path[path.length - 1], axis, start[axis] === cube[axis] ? COARSEST : -COARSEST));
        }
        descend(path, 3);
      }
    }
  }
}
