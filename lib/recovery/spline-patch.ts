import { TMesh } from "../mesh/t-mesh";
import { choose, formatPoint, requireInteger, requireKnownKeys } from "../numeric/checks";
import { gaussPoints } from "../numeric/legendre";
import { LocalFrame } from "../numeric/local-frame";
import { MonomialBasis, monomials } from "../numeric/monomials";
import { PolynomialFit } from "../numeric/polynomial-fit";
import { mapReferencePoints } from "../space/space";

/** Where a spline is sampled: at the basis `vertices` of a patch, or `enriched` by five points inside each cell. */
export type SplineSampling = "vertices" | "enriched";

/** The settings of PPR for PHT-splines. */
export interface SplineFitOptions {
  /**
   * For PHT-splines. `enriched`, the default, adds the centre and the 2 x 2 Gauss points of each cell to the basis
   * vertices, and has the smaller error. Only `vertices` preserves every quartic.
   */
  sampling?: SplineSampling;
}

const GAUSS = gaussPoints(2).map((s) => (1 + s) / 2);
const INSIDE: Record<SplineSampling, number[][]> = {
  vertices: [],
  enriched: [[0.5, 0.5], ...GAUSS.flatMap((y) => GAUSS.map((x) => [x, y]))],
};

/** Quartic fits, in the parameters of a T-mesh, round one basis vertex at a time. */
export class SplineFit {
  /** The reference points of the samples inside each cell. */
  readonly inside: readonly number[][];
  /** The cells of the present patch, and how many layers they are. */
  readonly cells: number[] = [];
  layers: number = 0;
  /** Its samples. Sample v is vertex v, and the points inside the cells follow those, cell by cell. */
  readonly samples: { indices: Int32Array; count: number };
  private readonly frame: LocalFrame = new LocalFrame(2, false);
  private readonly fit: PolynomialFit = new PolynomialFit(new MonomialBasis(monomials(2, 4)), false, this.frame);
  private readonly parameters: Float64Array;
  /** The centre of the last patch that took each cell, and each vertex. A T-junction is never taken: it has -2. */
  private readonly cellTaker: Int32Array;
  private readonly vertexTaker: Int32Array;

  constructor(
    private readonly mesh: TMesh,
    private readonly sampling: SplineSampling = "enriched",
  ) {
    this.inside = choose("sampling", sampling, INSIDE);
    this.parameters = this.pointsOn(mesh.parametric);
    this.samples = { indices: new Int32Array(this.parameters.length / 2), count: 0 };
    this.cellTaker = new Int32Array(mesh.cellCount).fill(-1);
    this.vertexTaker = new Int32Array(mesh.vertexCount).fill(-1);
    for (const junction of mesh.tJunctions) this.vertexTaker[junction] = -2;
  }

  /** The coordinates of all samples, on the mesh or on its `parametric` form. */
  pointsOn(mesh: TMesh): Float64Array {
    const inside = mapReferencePoints(mesh, this.inside);
    const points = new Float64Array(mesh.points.length + inside.length);
    points.set(mesh.points);
    points.set(inside, mesh.points.length);
    return points;
  }

  private take(cell: number, centre: number): void {
    const { mesh, samples, vertexTaker, inside } = this;
    if (this.cellTaker[cell] === centre) return;
    this.cellTaker[cell] = centre;
    this.cells.push(cell);
    for (let l = 0; l < 4; l++) {
      const vertex = mesh.cells[4 * cell + l];
      if (vertexTaker[vertex] === centre || vertexTaker[vertex] === -2) continue;
      vertexTaker[vertex] = centre;
      samples.indices[samples.count++] = vertex;
    }
    for (let q = 0; q < inside.length; q++) {
      samples.indices[samples.count++] = mesh.vertexCount + inside.length * cell + q;
    }
  }

  /** Takes the fewest layers of cells round a basis vertex whose samples determine a quartic. Once for each vertex. */
  moveTo(centre: number): void {
    const { mesh, cells, samples, parameters } = this;
    const { start, items } = mesh.vertexCells;
    cells.length = samples.count = 0;
    for (let p = start[centre]; p < start[centre + 1]; p++) this.take(items[p], centre);
    for (this.layers = 1; !this.fit.prepare(parameters, samples, parameters, centre); this.layers++) {
      if (cells.length === mesh.cellCount) {
        throw new Error(
          `the ${samples.count} samples of the whole mesh do not determine a quartic at ` +
            `${formatPoint(mesh.vertex(centre))}; start from at least ${this.sampling === "vertices" ? "4 x 4" : "2 x 2"} cells`,
        );
      }
      for (const cell of mesh.cellsTouching(cells)) this.take(cell, centre);
    }
  }

  /** Fits one component of the values at all samples, which have `components` each. */
  solve(values: Float64Array, components: number, component: number): void {
    this.fit.solve(values, components, component, this.samples);
  }

  /** The derivative of the fit at its centre, i times by x and j times by y. Neither is above 2. */
  derivative(i: number, j: number): number {
    const { transform } = this.frame;
    const coefficient = this.fit.result[((i + j) * (i + j + 1)) / 2 + j];
    return coefficient * (i || 1) * (j || 1) * transform[0] ** i * transform[4] ** j;
  }
}

/** The cells and points from which PPR finds the gradient of a PHT-spline at one vertex. */
export interface SplinePatch {
  /** The cells, in increasing order. */
  readonly cells: number[];
  /** The first layer is the cells at the vertex, and each further one the cells that touch the last. */
  readonly layers: number;
  /** The coordinates of the samples. */
  readonly points: number[][];
}

/**
 * The patch that `ppr` uses at a basis vertex of a T-mesh.
 *
 * @example splinePatch(mesh, mesh.nearestVertex([0.5, 0.5]), { sampling: "vertices" })
 */
export function splinePatch(mesh: TMesh, vertex: number, options: SplineFitOptions = {}): SplinePatch {
  if (!(mesh instanceof TMesh)) throw new TypeError("the patch of a spline lies on a T-mesh, such as tMesh(8)");
  requireKnownKeys("option", options, ["sampling"]);
  requireInteger("the vertex", vertex, 0, mesh.vertexCount - 1);
  if (mesh.tJunctions.includes(vertex)) {
    throw new Error(`vertex ${vertex} is a T-junction, which has no fit of its own; choose from mesh.basisVertices`);
  }
  const fit = new SplineFit(mesh, options.sampling);
  fit.moveTo(vertex);
  const [all, { indices, count }] = [fit.pointsOn(mesh), fit.samples];
  const points = Array.from(indices.subarray(0, count), (sample) => [all[2 * sample], all[2 * sample + 1]]);
  return { cells: fit.cells.sort((a, b) => a - b), layers: fit.layers, points };
}
