import type { Mesh } from "../mesh/mesh";
import { combine, REFERENCE_CELLS, type ReferenceCell, vertexWeights } from "../mesh/reference-cell";
import { cellsIn, facetsIn, requireSome, type Selection } from "../mesh/region";
import { indicesWhere } from "../mesh/topology";
import { choose, requireKnownKeys } from "../numeric/checks";
import { reportProgress } from "../numeric/progress";
import { type Quadrature, quadrature } from "../numeric/quadrature";
import { CellMap } from "./cell-map";

/** What an integral runs over. `facets` are the boundary and the interior facets together. */
export type Domain = "cells" | "boundary" | "interior-facets" | "facets";

/** Where an integral is taken, and by which rule. */
export interface IntegralOptions {
  /** What it runs over; by default the cells. */
  over?: Domain;
  /** Only the cells or facets whose centre lies in this region, or those with these indices. */
  where?: Selection;
  /** The degree of the rule: by default 2k for a matrix, 2k + 3 for a vector or a norm, and 8 for `integrate`. */
  quadratureDegree?: number;
  /** Over cells: a rule on the reference cell, in place of that of a degree. */
  rule?: Quadrature;
  /** Over cells: vertices at which the integrand is singular, as in `[[0, 0]]`. Their cells get a rule collapsed there. */
  singularities?: readonly (readonly number[])[];
}

/** The settings of a load, an L2 norm or an indicator, which are integrals over cells. */
export type CellIntegralOptions = Omit<IntegralOptions, "over">;

/** The names in `CellIntegralOptions`. */
export const CELL_OPTIONS: readonly string[] = ["where", "quadratureDegree", "rule", "singularities"];

/** Throws if an integral is given an option that is not `valid`. */
export function checkIntegralOptions(options: object, valid: readonly string[]): void {
  if ("degree" in options) throw new Error('unknown option "degree"; the degree of the rule is "quadratureDegree"');
  requireKnownKeys("option", options, valid);
}

/** A quadrature rule that visits cells or facets one at a time. */
export abstract class Integration {
  /** The number of points in each. */
  readonly count: number;
  /** The weight of each point, with the measure of the present cell or facet. */
  readonly weights: Float64Array;
  /**
   * `normals[side][q]` is the unit normal at point q of the present facet, from its first cell to its second, and
   * tangent to the cell on that side. Zero in a cell.
   */
  readonly normals: Float64Array[][];
  /** The first side's share in a mean at each point of an interior facet: 1/2, unless curved cells leave a gap there. */
  readonly shares: Float64Array;
  /** The maps of the present cell, or of the one or two cells at the present facet: the first `sideCount` count. */
  readonly sides: CellMap[] = [];
  sideCount: number = 1;
  /** Changes with every move, so that values can be kept until then. */
  position: number = -1;
  /** The weights on the reference cell or facet. */
  readonly referenceWeights: Float64Array;

  /** @param items The cells or facets to visit; by default, all cells. */
  constructor(
    readonly mesh: Mesh,
    rule: Quadrature,
    protected readonly items: Int32Array | undefined,
  ) {
    this.count = rule.weights.length;
    this.referenceWeights = Float64Array.from(rule.weights);
    this.weights = new Float64Array(this.count);
    this.shares = new Float64Array(this.count).fill(0.5);
    this.normals = [0, 1].map(() => rule.weights.map(() => new Float64Array(mesh.spaceDim)));
  }

  abstract readonly onFacets: boolean;

  /** The diameter of the present cell or facet. */
  abstract get diameter(): number;

  /** The cells visited (all, if there is no list), and whether neighbouring ones are visited together. */
  abstract get reach(): { cells?: Int32Array; coupled: boolean };

  protected abstract moveTo(item: number): void;

  /** Moves to each cell or facet in turn, reporting progress under `label`. */
  forEach(label: string, visit: () => void): void {
    const { items } = this;
    const { curved } = this.mesh;
    const total = items?.length ?? this.mesh.cellCount;
    for (let k = 0; k < total; k++) {
      if ((k & 0x3fff) === 0x3fff) reportProgress(label, k / total);
      this.position = k;
      this.moveTo(items ? items[k] : k);
      if (curved) this.refuseFolds();
      visit();
    }
    reportProgress(label, 1);
  }

  private refuseFolds(): void {
    for (let side = 0; side < this.sideCount; side++) {
      const map = this.sides[side];
      if (!map.isFolded()) continue;
      throw new Error(
        `curved cell ${map.cell} folds over itself; check the order of its nodes, or use a finer mesh there`,
      );
    }
  }
}

class CellIntegration extends Integration {
  readonly onFacets = false;

  constructor(mesh: Mesh, rule: Quadrature, cells: Int32Array | undefined) {
    const { points, weights } = rule;
    if (
      !(points?.length > 0 && weights?.length === points.length && points.every(({ length }) => length === mesh.dim))
    ) {
      throw new Error(`a rule has points of ${mesh.dim} reference coordinates, and as many weights`);
    }
    super(mesh, rule, cells);
    this.sides.push(new CellMap(mesh, rule.points));
  }

  get diameter(): number {
    return this.mesh.cellDiameter(this.sides[0].cell);
  }

  get reach(): { cells?: Int32Array; coupled: boolean } {
    return { cells: this.items, coupled: false };
  }

  protected moveTo(cell: number): void {
    const { weights, referenceWeights } = this;
    const map = this.sides[0];
    map.moveTo(cell);
    const { measures, affine } = map;
    for (let q = 0; q < weights.length; q++) weights[q] = referenceWeights[q] * measures[affine ? 0 : q];
  }
}

/** The rule on a facet of a cell, with the weights of the facet's vertices at each point. */
export function facetRule({ dim }: ReferenceCell, degree: number): Quadrature & { blends: number[][] } {
  if (dim === 1) return { points: [[]], weights: [1], blends: [[1]] };
  const facet = dim === 2 ? REFERENCE_CELLS.interval : REFERENCE_CELLS.triangle;
  const rule = quadrature(facet.shape, degree);
  return { ...rule, blends: rule.points.map((point) => vertexWeights(facet, point)) };
}

class FacetIntegration extends Integration {
  readonly onFacets = true;
  /** The weights of a facet's vertices at each point. */
  private readonly blends: number[][];
  /** A map for each side and each way that a facet's vertices can lie in a cell. */
  private readonly maps: CellMap[] = [];
  /** The vertices of the present facet. */
  private readonly vertices: Int32Array;
  /** For each local facet, an outward reference normal, as long as the facet is large beside its own reference. */
  private readonly referenceNormals: number[][];

  constructor(mesh: Mesh, degree: number, facets: Int32Array) {
    const rule = facetRule(mesh.cell, degree);
    super(mesh, rule, facets);
    this.blends = rule.blends;
    this.vertices = new Int32Array(mesh.dim);
    this.referenceNormals = mesh.cell.facets.map((corners) => {
      const points = corners.map((l) => mesh.cell.vertices[l]);
      const sideAt = (c: number): number => points[0].findIndex((_, axis) => points.every((p) => p[axis] === c));
      const [low, high] = [sideAt(0), sideAt(1)];
      return points[0].map((_, axis) => (low >= 0 ? -(axis === low) : high >= 0 ? +(axis === high) : 1));
    });
  }

  get diameter(): number {
    const { mesh, vertices } = this;
    if (vertices.length === 1) return mesh.cellDiameter(this.sides[0].cell);
    let diameter = 0;
    for (let a = 0; a < vertices.length; a++) {
      for (let b = 0; b < a; b++) diameter = Math.max(diameter, mesh.distance(vertices[a], vertices[b]));
    }
    return diameter;
  }

  get reach(): { cells?: Int32Array; coupled: boolean } {
    const { mesh } = this;
    const facets = this.items as Int32Array;
    const reached = new Uint8Array(mesh.cellCount);
    for (const facet of facets) {
      reached[mesh.facetCell(facet)] = 1;
      if (mesh.twinOf(facet) >= 0) reached[mesh.facetCell(mesh.twinOf(facet))] = 1;
    }
    const cells = indicesWhere(mesh.cellCount, (cell) => reached[cell] === 1);
    return { cells, coupled: facets.some((facet) => mesh.twinOf(facet) >= 0) };
  }

  /** The map of `cell` whose points lie on the present facet, in the same order from either side. */
  private mapOf(side: number, cell: number): CellMap {
    const { mesh, vertices } = this;
    const base = mesh.cell.vertexCount * cell;
    let key = side;
    for (let k = 0; k < vertices.length; k++) key = 4 * key + mesh.cells.indexOf(vertices[k], base) - base;
    if (!this.maps[key]) {
      const corners = Array.from(vertices, (vertex) => mesh.cell.vertices[mesh.cells.indexOf(vertex, base) - base]);
      this.maps[key] = new CellMap(
        mesh,
        this.blends.map((weights) => combine(corners, weights)),
      );
    }
    this.maps[key].moveTo(cell);
    return this.maps[key];
  }

  protected moveTo(facet: number): void {
    const { mesh, vertices } = this;
    const cell = mesh.facetCell(facet);
    const local = facet % mesh.cell.facets.length;
    for (let k = 0; k < vertices.length; k++) {
      vertices[k] = mesh.cells[mesh.cell.vertexCount * cell + mesh.cell.facets[local][k]];
    }
    const twin = mesh.twinOf(facet);
    this.sideCount = twin < 0 ? 1 : 2;
    this.enter(0, facet);
    if (twin >= 0) this.enter(1, twin);
  }

  /**
   * Moves one side to the cell that has this facet. Curved cells each have a facet of their own: the weight is then the
   * mean of the two, and each side's share is its part of that, so that a mean of fluxes is each over its own facet.
   */
  private enter(side: number, facet: number): void {
    const { mesh, weights, referenceWeights } = this;
    this.sides[side] = this.mapOf(side, mesh.facetCell(facet));
    const { duals, measures, affine } = this.sides[side];
    const reference = this.referenceNormals[facet % mesh.cell.facets.length];
    // Nanson's formula: n ds = |J| J⁻ᵀ N dS.
    for (let q = 0; q < this.count; q++) {
      const normal = this.normals[side][q];
      const at = affine ? 0 : q;
      let square = 0;
      for (let i = 0; i < normal.length; i++) {
        let sum = 0;
        for (let a = 0; a < reference.length; a++) sum += reference[a] * duals[9 * at + 3 * a + i];
        normal[i] = sum;
        square += sum * sum;
      }
      const length = Math.sqrt(square);
      for (let i = 0; i < normal.length; i++) normal[i] /= side === 0 ? length : -length;
      const weight = referenceWeights[q] * measures[at] * length;
      if (side === 0) weights[q] = weight;
      else if (mesh.curved) {
        this.shares[q] = weights[q] / (weights[q] + weight);
        weights[q] = (weights[q] + weight) / 2;
      }
    }
  }
}

const FACETS: Record<Domain, ((mesh: Mesh) => Int32Array) | undefined> = {
  cells: undefined,
  boundary: (mesh) => mesh.boundaryFacets,
  "interior-facets": ({ twins }) => indicesWhere(twins.length, (facet) => twins[facet] > facet),
  facets: ({ twins }) => indicesWhere(twins.length, (facet) => twins[facet] > facet || twins[facet] < 0),
};

/** The default degree of a rule where `degree` would do on straight cells: on curved cells of degree k, at least 2k + 3. */
export function raisedDegree({ curved }: Mesh, degree: number): number {
  return curved ? Math.max(degree, 2 * curved.degree + 3) : degree;
}

/** The rule of the options' degree, or else of `defaultDegree`, over the cells or facets that they choose. */
export function integration(mesh: Mesh, options: IntegralOptions, defaultDegree: number): Integration {
  const { over = "cells", where, quadratureDegree: degree = raisedDegree(mesh, defaultDegree) } = options;
  const facets = choose("domain of integration", over, FACETS)?.(mesh);
  if (!facets) {
    return new CellIntegration(
      mesh,
      options.rule ?? quadrature(mesh.cell.shape, degree),
      where === undefined ? undefined : requireSome(cellsIn(mesh, where), "cell"),
    );
  }
  if (options.rule)
    throw new Error(`a rule of your own is for integrals over cells; over "${over}", give a quadratureDegree`);
  const chosen = where === undefined ? facets : requireSome(facetsIn(mesh, facets, where), "facet");
  return new FacetIntegration(mesh, degree, chosen);
}
