import type { Mesh } from "../mesh/mesh";
import { choose, formatPoint, requireInteger } from "../numeric/checks";
import type { MonomialBasis, PolynomialSpace } from "../numeric/monomials";
import { PolynomialFit } from "../numeric/polynomial-fit";
import { Patch } from "./patch";
import type { Samples } from "./samples";

/**
 * The fit at a boundary vertex z, whose own cells lie to one side of it.
 * - `rings`: rings of cells out to the nearest interior vertices, joined with the patches of those (Zhang and Naga).
 * - `nearest`: the same rings, joined with the patch of the nearest interior vertex alone (all of them, in a tie).
 * - `average`: no new fit, but the mean of those of the interior vertices in the first layer that has any.
 * - `merge`: one fit on that layer's interior patches, joined with the cells at its boundary vertices.
 * - `own`: the cells at z, widened as at an interior vertex. It is the least accurate, and is there to compare with.
 */
export type BoundaryRule = "rings" | "nearest" | "average" | "merge" | "own";

export interface FitOptions {
  /** The polynomials that are fitted, in the axes x and y; by default the `complete` ones. */
  fit?: PolynomialSpace;
  /** Their degree; by default k + 1 for PPR and k for ZZ. */
  degree?: number;
  /** How a boundary vertex gets its polynomial. */
  boundary?: BoundaryRule;
  /** The rings of cells that a patch starts with; by default 1. It grows if they do not determine the fit. */
  rings?: number;
}

/** Samples that these many layers do not make enough lie on a curve or in a sliver, and more layers would be no patch. */
const MOST_LAYERS = 24;

/** Chooses the patch of each vertex and prepares the fit on it. */
export class VertexFits {
  readonly fit: PolynomialFit;
  readonly patch: Patch;
  private readonly other: Patch;
  private readonly rings: number;
  private readonly boundary: BoundaryRule;
  private readonly hasInterior: boolean;

  constructor(
    private readonly mesh: Mesh,
    private readonly samples: Samples,
    basis: MonomialBasis,
    { boundary = "rings", rings = 1 }: FitOptions,
  ) {
    if (mesh.dim !== mesh.spaceDim)
      throw new Error("this recovery fits in x, y and z, so it does not work on a surface");
    choose("boundary rule", boundary, { rings: 0, nearest: 0, average: 0, merge: 0, own: 0 });
    requireInteger("the number of rings", rings, 1);
    this.fit = new PolynomialFit(basis);
    [this.patch, this.other] = [new Patch(mesh, samples), new Patch(mesh, samples)];
    [this.rings, this.boundary] = [rings, boundary];
    this.hasInterior = mesh.onBoundary.includes(0);
  }

  /** Prepares each fit that the polynomial of `vertex` is the mean of, and calls `visit` with its share. */
  forEachFit(vertex: number, visit: (vertex: number, share: number) => void): void {
    const { patch, boundary } = this;
    if (this.mesh.onBoundary[vertex] === 0 || boundary === "own") this.ownPatch(patch, vertex);
    else if (boundary === "average") {
      const donors = this.nearestInterior(vertex);
      for (const donor of donors) {
        this.ownPatch(patch, donor);
        visit(vertex, 1 / donors.length);
      }
      return;
    } else this.boundaryPatch(vertex);
    visit(vertex, 1);
  }

  private ownPatch(patch: Patch, vertex: number): void {
    patch.start(vertex, this.rings);
    this.widen(patch, vertex);
  }

  /** Adds layers until the samples determine the polynomial, and leaves the fit prepared. */
  private widen(patch: Patch, vertex: number): void {
    for (let layer = 0; !this.fit.prepare(this.samples.points, patch.samples, this.mesh.points, vertex); layer++) {
      if (layer < MOST_LAYERS && patch.addLayer()) continue;
      const { size, powers } = this.fit.basis;
      const { count } = patch.samples;
      const found =
        count < size ? `only ${count} samples are within reach` : `its ${count} samples lie on too few lines`;
      throw new Error(
        `the mesh is too small for a fit of degree ${Math.max(...powers)} at ${this.describe(vertex)}: ` +
          `it has ${size} coefficients, and ${found}; refine the mesh`,
      );
    }
  }

  private describe(vertex: number): string {
    return `the vertex ${formatPoint(this.mesh.vertex(vertex))}`;
  }

  /** Grows the patch of a boundary vertex until it holds interior vertices, and returns them. */
  private nearestInterior(vertex: number): number[] {
    const { patch, boundary } = this;
    const byLayers = boundary === "average" || boundary === "merge";
    patch.start(vertex, 1);
    while (this.hasInterior) {
      const interior = patch.vertices().filter((v) => this.mesh.onBoundary[v] === 0);
      if (interior.length > 0) return interior;
      if (!(byLayers ? patch.addLayer() : patch.addRing())) break;
    }
    if (!byLayers) return [];
    throw new Error(
      `the mesh is too small for a fit at ${this.describe(vertex)}: the boundary rule "${boundary}" borrows from an ` +
        "interior vertex, and none is within reach; refine the mesh",
    );
  }

  private boundaryPatch(vertex: number): void {
    const { mesh, patch, other, boundary } = this;
    let donors = this.nearestInterior(vertex);
    if (boundary === "nearest") {
      const least = Math.min(...donors.map((donor) => mesh.distance(vertex, donor)));
      donors = donors.filter((donor) => mesh.distance(vertex, donor) <= least * (1 + 1e-9));
    }
    if (boundary === "merge") for (const v of patch.vertices()) if (mesh.onBoundary[v]) patch.addCellsAt(v);
    for (const donor of donors) {
      this.ownPatch(other, donor);
      patch.addPatch(other);
    }
    this.widen(patch, vertex);
  }
}
