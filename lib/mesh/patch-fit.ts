import { formatPoint } from "../numeric/checks";
import { MonomialBasis, monomials } from "../numeric/monomials";
import { PolynomialFit } from "../numeric/polynomial-fit";
import type { Mesh } from "./mesh";
import type { PointCloud } from "./point-cloud";

const ORIGIN = new Float64Array(2);

/** The search for a closest point ends with a step of this share of the cell's diameter, and fails after so many. */
const [LAST_STEP, MOST_STEPS] = [1e-14, 200];

/**
 * Fits a polynomial graph v = p(s) over the plane of one triangle at a time to the points of a cloud near its nodes,
 * and moves each node to its closest point on that graph.
 */
export class PatchFit {
  private readonly fit: PolynomialFit;
  /** The cell's barycentre; then two unit vectors in its plane, and its unit normal. */
  private readonly origin: Float64Array = new Float64Array(3);
  private readonly axes: Float64Array = new Float64Array(9);
  /** s and v of each sample. A point that is near several nodes is a sample as often. */
  private readonly places: Float64Array;
  private readonly heights: Float64Array;
  private readonly samples: { indices: Int32Array; count: number };
  /** A point s of the plane, and p and its gradient there. */
  private readonly s: Float64Array = new Float64Array(2);
  private readonly jet: Float64Array = new Float64Array(3);
  private cell: number = -1;
  private diameter: number = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly cloud: PointCloud,
    private readonly degree: number,
    private readonly neighbours: number,
  ) {
    this.fit = new PolynomialFit(new MonomialBasis(monomials(2, degree)));
    const count = this.fit.basis.size * neighbours;
    [this.places, this.heights] = [new Float64Array(2 * count), new Float64Array(count)];
    this.samples = { indices: new Int32Array(count).map((_, k) => k), count };
  }

  /** Moves the Lagrange nodes of a cell. `nodes` holds x, y, z of those of all cells. */
  lift(cell: number, nodes: Float64Array): void {
    const { fit, samples } = this;
    const { size } = fit.basis;
    this.enter(cell);
    for (let a = 0; a < size; a++) this.sample(nodes, size * cell + a, this.neighbours * a);
    if (!fit.prepare(this.places, samples, ORIGIN, 0)) {
      this.refuse(
        `the points of the cloud there are too few, or lie on too few curves, for a patch of degree ${this.degree}`,
        `raise neighbours from ${this.neighbours}, lower the degree, or use a coarser mesh or a denser cloud`,
      );
    }
    fit.solve(this.heights, 1, 0, samples);
    for (let a = 0; a < size; a++) this.moveToGraph(nodes, size * cell + a);
  }

  private refuse(fault: string, remedy: string): never {
    throw new Error(`cannot fit cell ${this.cell}, near ${formatPoint(this.origin)}: ${fault}; ${remedy}`);
  }

  /** Sets up the cell's frame, by Gram-Schmidt on two of its sides. */
  private enter(cell: number): void {
    const { origin, axes, mesh } = this;
    const { points, cells } = mesh;
    this.cell = cell;
    this.diameter = mesh.cellDiameter(cell);
    for (let i = 0; i < 3; i++) {
      axes[i] = points[3 * cells[3 * cell + 1] + i] - points[3 * cells[3 * cell] + i];
      axes[3 + i] = points[3 * cells[3 * cell + 2] + i] - points[3 * cells[3 * cell] + i];
      origin[i] = points[3 * cells[3 * cell] + i] + (axes[i] + axes[3 + i]) / 3;
    }
    for (let p = 0; p < 6; p += 3) {
      const along = p === 0 ? 0 : axes[0] * axes[3] + axes[1] * axes[4] + axes[2] * axes[5];
      for (let i = 0; i < 3; i++) axes[p + i] -= along * axes[i];
      const length = Math.sqrt(axes[p] ** 2 + axes[p + 1] ** 2 + axes[p + 2] ** 2);
      for (let i = 0; i < 3; i++) axes[p + i] /= length;
    }
    axes[6] = axes[1] * axes[5] - axes[2] * axes[4];
    axes[7] = axes[2] * axes[3] - axes[0] * axes[5];
    axes[8] = axes[0] * axes[4] - axes[1] * axes[3];
  }

  /** Coordinate `axis`, in the cell's frame, of point `index` of `points`. */
  private local(points: Float64Array, index: number, axis: number): number {
    const { origin, axes } = this;
    let sum = 0;
    for (let i = 0; i < 3; i++) sum += (points[3 * index + i] - origin[i]) * axes[3 * axis + i];
    return sum;
  }

  /** Takes the neighbours of a node as the samples from `first` on. */
  private sample(nodes: Float64Array, node: number, first: number): void {
    const { tree, points } = this.cloud;
    tree.search(nodes, node, this.neighbours);
    if (tree.squares[0] > this.diameter ** 2) {
      const [distance, diameter] = [Math.sqrt(tree.squares[0]), this.diameter].map((length) => length.toPrecision(3));
      this.refuse(
        `one of its nodes is ${distance} from the cloud, which is more than its diameter ${diameter}`,
        "bring the mesh nearer with onSurface(mesh, cloud), or use a coarser mesh or a denser cloud",
      );
    }
    for (let k = 0; k < this.neighbours; k++) {
      this.places[2 * (first + k)] = this.local(points, tree.found[k], 0);
      this.places[2 * (first + k) + 1] = this.local(points, tree.found[k], 1);
      this.heights[first + k] = this.local(points, tree.found[k], 2);
    }
  }

  /** Solves s + p ∇p = x by the Gauss-Newton method, whose matrix is I + ∇p ∇pᵀ. */
  private moveToGraph(nodes: Float64Array, node: number): void {
    const { fit, s, jet, origin, axes } = this;
    const x = this.local(nodes, node, 0);
    const y = this.local(nodes, node, 1);
    s[0] = x;
    s[1] = y;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      jet[0] = jet[1] = jet[2] = 0;
      fit.aimAt(s, 0);
      fit.read("value", 1, jet, 0);
      fit.read("gradient", 1, jet, 1);
      const dx = x - s[0] - jet[0] * jet[1];
      const dy = y - s[1] - jet[0] * jet[2];
      if (Math.abs(dx) + Math.abs(dy) <= LAST_STEP * this.diameter) {
        for (let i = 0; i < 3; i++) {
          nodes[3 * node + i] = origin[i] + (s[0] * axes[i] + s[1] * axes[3 + i] + jet[0] * axes[6 + i]);
        }
        return;
      }
      const along = (dx * jet[1] + dy * jet[2]) / (1 + jet[1] * jet[1] + jet[2] * jet[2]);
      s[0] += dx - along * jet[1];
      s[1] += dy - along * jet[2];
    }
    this.refuse(
      "the fitted patch bends too sharply for a node to have a closest point on it",
      `use a finer mesh, a lower degree or, if the cloud is noisy, more neighbours than ${this.neighbours}`,
    );
  }
}
