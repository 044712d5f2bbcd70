import type { Mesh } from "../mesh/mesh";
import { choose, formatPoint, requireInteger } from "../numeric/checks";
import type { MonomialBasis, PolynomialSpace } from "../numeric/monomials";
import { PolynomialFit } from "../numeric/polynomial-fit";
import { SurfaceFit } from "../numeric/surface-fit";
import type { Space } from "../space/space";
import { MOST_LAYERS, Patch } from "./patch";
import type { Samples } from "./samples";

/**
 * The fit at a boundary vertex z, whose own cells lie to one side of it.
 * - `rings`: rings of cells out to the nearest interior vertices, joined with the patches of those (Zhang and Naga).
 * - `nearest`: the same rings, joined with the patch of the nearest interior vertex alone (all of them, in a tie).
 * - `average`: no new fit, but the mean of those of the interior vertices in the first layer that has any.
 * - `borrow`: no new fit, but that of the nearest of those interior vertices (their mean, in a tie).
 * - `merge`: one fit on that layer's interior patches, joined with the cells at its boundary vertices.
 * - `own`: the cells at z, widened as at an interior vertex. It is the least accurate, and is there to compare with.
 */
export type BoundaryRule = "rings" | "nearest" | "average" | "borrow" | "merge" | "own";

/** The polynomials and the patches of a recovery by fitting. */
export interface FitOptions {
  /** The polynomials that are fitted, in the axes x and y; by default the `complete` ones. */
  fit?: PolynomialSpace;
  /** Their degree; by default k + 1 for PPR and k for ZZ. */
  degree?: number;
  /** How a boundary vertex gets its polynomial; by default `rings` for PPR and `average` for ZZ. */
  boundary?: BoundaryRule;
  /** The rings of cells that a patch starts with; by default 1. A ring is the cells that touch the earlier ones. */
  rings?: number;
  /** Or its layers; by default 1. A layer is the cells that share a facet with the earlier ones. */
  layers?: number;
  /** What a patch gains while it does not determine the fit: by default rings at a surface's vertices, else layers. */
  widen?: "rings" | "layers";
}

/** The names in `FitOptions`. */
export const FIT_OPTIONS: readonly string[] = ["fit", "degree", "boundary", "rings", "layers", "widen"];

/** What is fitted to what, and where. */
export interface FitPlan extends FitOptions {
  readonly samples: Samples;
  readonly basis: MonomialBasis;
  /** The space of the result. The fits are centred on its nodes if it is nonconforming, and else on the vertices. */
  readonly target: Space;
  /** Whether a fit takes the value at its centre exactly. */
  readonly anchored?: boolean;
  /** On a surface, a unit normal at each node of the target. */
  readonly normals?: Float64Array;
  /** Whether the surface is fitted too, and gradients are tangent to that fit. */
  readonly parametric?: boolean;
}

/** Whether each node of a space has a fit of its own, as the edge midpoints of a Crouzeix-Raviart space do. */
export function fitsAtMidpoints({ element }: Space): boolean {
  return element.family === "nonconforming";
}

/** Chooses the patch of each centre, a vertex or an edge midpoint, and prepares the fit on it. */
export class PatchFits {
  readonly fit: PolynomialFit;
  readonly patch: Patch;
  private readonly mesh: Mesh;
  private readonly samples: Samples;
  private readonly centres: Float64Array;
  private readonly atMidpoints: boolean;
  private readonly other: Patch;
  private readonly rings: number;
  private readonly layers: number;
  private readonly byRings: boolean;
  private readonly boundary: BoundaryRule;
  private readonly hasInterior: boolean;

  constructor(plan: FitPlan) {
    const { samples, basis, target, normals, anchored = false, parametric = false, rings = 1, layers = 1 } = plan;
    const { mesh } = target;
    const atMidpoints = fitsAtMidpoints(target);
    const { boundary = atMidpoints ? "own" : "rings", widen = normals && !atMidpoints ? "rings" : "layers" } = plan;
    choose("boundary rule", boundary, { rings: 0, nearest: 0, average: 0, borrow: 0, merge: 0, own: 0 });
    if (atMidpoints && boundary !== "own") {
      throw new Error(
        `the boundary rule "${boundary}" is for vertices; an edge midpoint has its own patch, so leave it out`,
      );
    }
    requireInteger("the number of rings", rings, 1);
    requireInteger("the number of layers", layers, 1);
    this.byRings = choose("way to widen a patch", widen, { rings: true, layers: false });
    this.fit = normals ? new SurfaceFit(basis, normals, { anchored, parametric }) : new PolynomialFit(basis, anchored);
    this.patch = new Patch(mesh, samples, atMidpoints ? target.dofCells : mesh.vertexCells);
    this.other = new Patch(mesh, samples);
    this.centres = target.nodes;
    [this.mesh, this.samples, this.atMidpoints] = [mesh, samples, atMidpoints];
    [this.rings, this.layers, this.boundary] = [rings, layers, boundary];
    this.hasInterior = mesh.onBoundary.includes(0);
  }

  /** Prepares each fit that the polynomial of `centre` is the mean of, and calls `visit` with its share. */
  forEachFit(centre: number, visit: (share: number) => void): void {
    const { patch, boundary } = this;
    if (boundary === "own" || this.mesh.onBoundary[centre] === 0) this.ownPatch(patch, centre);
    else if (boundary === "average" || boundary === "borrow") {
      const donors = this.donors(centre);
      for (const donor of donors) {
        this.ownPatch(patch, donor);
        visit(1 / donors.length);
      }
      return;
    } else this.boundaryPatch(centre);
    visit(1);
  }

  private ownPatch(patch: Patch, centre: number): void {
    patch.start(centre, this.rings, this.layers);
    this.widen(patch, centre);
  }

  /** Adds cells until the samples determine the polynomial, and leaves the fit prepared. */
  private widen(patch: Patch, centre: number): void {
    for (let layer = 0; !this.fit.prepare(this.samples.points, patch.samples, this.centres, centre); layer++) {
      if (layer < MOST_LAYERS && (this.byRings ? patch.addRing() : patch.addLayer())) continue;
      const { size, powers } = this.fit.basis;
      const { count } = patch.samples;
      const found =
        count < size ? `only ${count} samples are within reach` : `its ${count} samples lie on too few lines`;
      throw new Error(
        `the mesh is too small for a fit of degree ${Math.max(...powers)} at ${this.describe(centre)}: ` +
          `it has ${size} coefficients, and ${found}; refine the mesh`,
      );
    }
  }

  private describe(centre: number): string {
    const { spaceDim } = this.mesh;
    const point = this.centres.subarray(spaceDim * centre, spaceDim * (centre + 1));
    return `the ${this.atMidpoints ? "edge midpoint" : "vertex"} ${formatPoint(point)}`;
  }

  /** Grows the patch of a boundary vertex until it holds interior vertices, and returns them. */
  private nearestInterior(vertex: number): number[] {
    const { patch, boundary } = this;
    const byLayers = boundary !== "rings" && boundary !== "nearest";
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

  /** Those of them that the boundary rule draws on. */
  private donors(vertex: number): number[] {
    const { mesh, boundary } = this;
    const interior = this.nearestInterior(vertex);
    if (boundary !== "nearest" && boundary !== "borrow") return interior;
    const least = Math.min(...interior.map((donor) => mesh.distance(vertex, donor)));
    return interior.filter((donor) => mesh.distance(vertex, donor) <= least * (1 + 1e-9));
  }

  private boundaryPatch(vertex: number): void {
    const { mesh, patch, other, boundary } = this;
    const donors = this.donors(vertex);
    if (boundary === "merge") for (const v of patch.vertices()) if (mesh.onBoundary[v]) patch.addCellsAt(v);
    for (const donor of donors) {
      this.ownPatch(other, donor);
      patch.addPatch(other);
    }
    this.widen(patch, vertex);
  }
}
