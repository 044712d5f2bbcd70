// Quadrature for integrands that are singular at a vertex of the mesh.
import type { Mesh } from "../mesh/mesh";
import { combine, type ReferenceCell } from "../mesh/reference-cell";
import { cellsIn, requireSome } from "../mesh/region";
import { formatPoint, requireInteger } from "../numeric/checks";
import { type Quadrature, quadrature } from "../numeric/quadrature";
import { facetRule, type IntegralOptions } from "./integration";

/** Few cells get a collapsed rule, and their integrands are far from polynomials, so it has at least this degree. */
const LEAST_DEGREE = 15;

/**
 * Duffy's rule: the cell as the cones from corner `apex` over the facets opposite. A point lies the share r = s² of the
 * way to a facet, with a Gauss rule in s. The measure is 2 s^(2d - 1) ds, so every power of √r that can be integrated
 * becomes a polynomial in s, and other powers become smoother.
 */
export function collapsedRule(cell: ReferenceCell, apex: number, degree: number): Quadrature {
  const across = facetRule(cell, degree);
  const along = quadrature("interval", 2 * (degree + cell.dim) - 1);
  const points: number[][] = [];
  const weights: number[] = [];
  for (const corners of cell.facets.filter((corners) => !corners.includes(apex))) {
    const vertices = corners.map((l) => cell.vertices[l]);
    across.blends.forEach((blend, i) => {
      const end = combine(vertices, blend);
      along.points.forEach(([s], j) => {
        points.push(combine([cell.vertices[apex], end], [1 - s * s, s * s]));
        weights.push(across.weights[i] * along.weights[j] * 2 * s ** (2 * cell.dim - 1));
      });
    });
  }
  return { points, weights };
}

/** For each cell, its corner that is one of these points, or -1. */
function singularCorners(mesh: Mesh, singularities: readonly (readonly number[])[]): Int8Array {
  if (!Array.isArray(singularities) || !singularities.every(Array.isArray)) {
    throw new TypeError("singularities are a list of points, such as [[0, 0]]");
  }
  const corners = new Int8Array(mesh.cellCount).fill(-1);
  for (const point of singularities) {
    const vertex = mesh.nearestVertex(point);
    const [found, cells] = [mesh.vertex(vertex), mesh.cellsAt(vertex)];
    if (Math.hypot(...found.map((c, i) => c - point[i])) > 1e-6 * mesh.cellDiameter(cells[0])) {
      throw new Error(
        `the singularity ${formatPoint(point)} must be a vertex of the mesh; the nearest is ${formatPoint(found)}`,
      );
    }
    for (const cell of cells) {
      const corner = mesh.cellVertices(cell).indexOf(vertex);
      if (corner < 0) throw new Error(`the singularity ${formatPoint(point)} is a T-junction; split cell ${cell}`);
      if (corners[cell] >= 0 && corners[cell] !== corner) {
        throw new Error(`cell ${cell} has a singularity at ${formatPoint(point)} and another too; refine the mesh`);
      }
      corners[cell] = corner;
    }
  }
  return corners;
}

/** The options of integrals that add up to this one, each with a single rule: the usual one, or one collapsed at a corner. */
export function singularParts<Options extends IntegralOptions>(
  mesh: Mesh,
  options: Options,
  defaultDegree: number,
): Options[] {
  const { singularities, over = "cells", quadratureDegree: degree = defaultDegree } = options;
  if (singularities === undefined) return [options];
  if (over !== "cells") throw new Error(`singularities are for integrals over cells, not over "${over}"`);
  requireInteger("the degree of a quadrature rule", degree, 0);
  const corners = singularCorners(mesh, singularities);
  const cells = requireSome(cellsIn(mesh, options.where), "cell");
  return [-1, ...mesh.cell.vertices.keys()].flatMap((corner) => {
    const where = cells.filter((cell) => corners[cell] === corner);
    if (where.length === 0) return [];
    const rule = corner < 0 ? options.rule : collapsedRule(mesh.cell, corner, Math.max(degree, LEAST_DEGREE));
    return [{ ...options, singularities: undefined, where, rule }];
  });
}
