import type { Mesh } from "../mesh/mesh";
import { requireInteger, requirePositive } from "../numeric/checks";
import { commonDenominator } from "../numeric/fractions";
import { homogeneousMonomials } from "../numeric/monomials";
import type { Space } from "../space/space";

/** Which stencil of a node is wanted, and in what unit. */
export interface StencilOptions {
  /** The derivative; by default `x`. */
  axis?: "x" | "y" | "z";
  /** The unit of offsets and weights; by default the longest extent of the patch's cells along an axis. */
  h?: number;
}

/** A node that a stencil reads. */
export interface StencilEntry {
  /** Its index in the space. */
  readonly node: number;
  /** Its coordinates. */
  readonly point: readonly number[];
  /** From the centre, in units of h. */
  readonly offset: readonly number[];
  /** The weight, times h. */
  readonly weight: number;
  /** In a discontinuous space, the cell that this copy of the node belongs to. */
  readonly cell?: number;
}

/** The cells all of whose nodes are among `nodes`. */
function coveredCells({ dofCells, cellDofs, dofsPerCell }: Space, nodes: Int32Array): number[] {
  const read = new Set(nodes);
  const touched = new Set(
    [...nodes].flatMap((n) => [...dofCells.items.subarray(dofCells.start[n], dofCells.start[n + 1])]),
  );
  return [...touched]
    .filter((cell) => cellDofs.subarray(dofsPerCell * cell, dofsPerCell * (cell + 1)).every((n) => read.has(n)))
    .sort((a, b) => a - b);
}

function longestExtent(mesh: Mesh, cell: number): number {
  const corners = mesh.cellVertices(cell).map((vertex) => mesh.vertex(vertex));
  const extent = (i: number): number => Math.max(...corners.map((c) => c[i])) - Math.min(...corners.map((c) => c[i]));
  return Math.max(...corners[0].map((_, i) => extent(i)));
}

function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

/** One row of a recovery: the derivative at `centre` is Σ weight · u(centre + h · offset) / h. */
export class Stencil {
  /** The mesh that the patch lies in. */
  readonly mesh: Mesh;
  /** The cells of the patch. */
  readonly cells: readonly number[];
  /** The unit of offsets and weights. */
  readonly h: number;
  /** The derivative that it approximates. */
  readonly axis: "x" | "y" | "z";
  /** Every node that is sampled, even with a weight of zero. */
  readonly entries: readonly StencilEntry[];
  /** The least common denominator of the weights, if they are simple fractions. */
  readonly denominator: number | undefined;

  /** @internal */
  constructor(
    space: Space,
    /** The point at which the derivative is recovered. */
    readonly centre: readonly number[],
    nodes: Int32Array,
    weights: Float64Array,
    options: StencilOptions,
  ) {
    this.mesh = space.mesh;
    this.cells = coveredCells(space, nodes);
    this.axis = options.axis ?? "x";
    this.h = options.h ?? Math.max(...this.cells.map((cell) => longestExtent(space.mesh, cell)));
    requirePositive("the unit h of a stencil", this.h);
    const discontinuous = space.element.family === "discontinuous";
    this.entries = Array.from(nodes, (node, k) => {
      const point = space.node(node);
      const offset = point.map((c, i) => (c - centre[i]) / this.h);
      const copy = discontinuous ? { cell: space.dofCells.items[node] } : {};
      return { node, point, offset, weight: weights[k] * this.h, ...copy };
    });
    this.denominator = commonDenominator(this.entries.map(({ weight }) => weight));
  }

  /** The weight, times h, at an offset in units of h: zero where nothing is read, and the sum over any copies. */
  weightAt(offset: readonly number[]): number {
    const isThere = (entry: StencilEntry): boolean => entry.offset.every((c, i) => Math.abs(c - offset[i]) < 1e-6);
    if (offset.length !== this.centre.length) throw new Error(`an offset has ${this.centre.length} coordinates here`);
    return this.entries.filter(isThere).reduce((sum, { weight }) => sum + weight, 0);
  }

  /**
   * The terms of order h^(n - 1) in the Taylor expansion of the stencil applied to a smooth u: the coefficients of the
   * derivatives of order n, as for n = 3 those of u_xxx, u_xxy, u_xyy, u_yyy.
   */
  taylor(n: number): number[] {
    requireInteger("the order of the derivatives", n, 0);
    return homogeneousMonomials(this.centre.length, n).map((powers) =>
      this.entries.reduce(
        (sum, { weight, offset }) =>
          sum + powers.reduce((term, p, i) => (term * offset[i] ** p) / factorial(p), weight),
        0,
      ),
    );
  }

  /** The stencil as a difference formula, such as `[u(1, 0) - u(-1, 0)] / (2h)`. */
  toString(): string {
    const { denominator } = this;
    const short = (value: number): number => Number(value.toFixed(6));
    const terms = this.entries.flatMap(({ weight, offset }) => {
      const factor = short(weight * (denominator ?? 1));
      const size = Math.abs(factor) === 1 ? "" : `${Math.abs(factor)} `;
      return factor === 0 ? [] : [`${factor < 0 ? "-" : "+"} ${size}u(${offset.map(short).join(", ")})`];
    });
    const sum = terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
    return `[${sum}] / ${denominator && denominator > 1 ? `(${denominator}h)` : "h"}`;
  }
}
