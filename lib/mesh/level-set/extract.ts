import { formatPoint } from "../../numeric/checks";
import { rootBetween } from "../../numeric/roots";
import { areaNormal, between, distance, dot } from "../../numeric/vectors";
import type { SizeFunction } from "../size";
import { COARSEST, GradedGrid, type Node } from "./graded-grid";
import { type Box, CORNERS, centreOf, type LevelFunction } from "./level-function";
import { MOST_REDUCTION, refuseSize } from "./sizes";

/** A cube resolves the surface if the directions of ∇Φ at any two of its corners have a cosine above this. */
const ALIGNED = 0.5;
/** A cube that does not is halved until its diagonal is this share of the size. */
const FINEST = 1 / (4 * MOST_REDUCTION);
/** A closed part that the corners of a cube give no sign of is looked for down to this share of the size. */
const HIDDEN = 1 / 16;

/** Closed triangles with their vertices on the surface, whose normals point to where Φ is positive. */
export interface Extraction {
  points: number[][];
  cells: number[];
  /** Whether Φ is positive outside. */
  outward: boolean;
}

/** Refines the grid until the surface is nearly flat in each cube that it may meet. */
function resolve(grid: GradedGrid, phi: LevelFunction, size: SizeFunction): void {
  const examine = (low: Node, side: number): void => {
    const nodesAt = (step: number): Node[] => CORNERS.map((corner) => corner.map((end, i) => low[i] + end * step));
    const [first, last] = [grid.position(low), grid.position(low.map((c) => c + side))];
    const box: Box = first.map((from, i) => [from, last[i]]);
    if (!phi.mayVanish(box)) return;
    const directions = nodesAt(side).map((node) => phi.direction(grid.position(node)));
    const bends = !directions.every((a) => directions.every((b) => dot(a, b) > ALIGNED));
    if (!bends && !phi.mayBeStationary(box)) return;
    const [centre, diagonal] = [centreOf(box), distance(first, last)];
    const foot = phi.project(centre)?.point;
    // The size need only make sense on the surface.
    if (side === 1 || diagonal < size(foot ?? centre) * (bends ? FINEST : HIDDEN)) {
      const signs = new Set(nodesAt(side).map((node) => Math.sign(phi.value(grid.position(node)))));
      const isMet = signs.size > 1 || signs.has(0) || (foot && distance(foot, centre) < diagonal);
      if (bends && isMet) refuseSize(size, centre);
      return;
    }
    for (const child of nodesAt(side / 2)) {
      if (bends && side > 2) grid.insert(child.map((c) => c + side / 4));
      examine(child, side / 2);
    }
  };
  for (const cube of grid.cubes()) examine(cube, COARSEST);
}

/** The surface Φ = 0 in a box, by marching tetrahedra on a grid that is as fine as its curvature demands. */
export function extract(phi: LevelFunction, box: Box, size: SizeFunction): Extraction {
  const grid = new GradedGrid(box);
  const outward = phi.value(grid.position([0, 0, 0])) > 0;
  const nodes = new Map<number, { index: number; positive: boolean }>();
  const lookUp = (node: Node): { index: number; positive: boolean } => {
    let found = nodes.get(grid.key(node));
    if (found) return found;
    found = { index: nodes.size, positive: phi.value(grid.position(node)) > 0 };
    if (found.positive !== outward && grid.isOnBoundary(node)) {
      throw new Error(
        `the surface leaves the bounds: the level set function has both signs on them, at ` +
          `${formatPoint(grid.position([0, 0, 0]))} and ${formatPoint(grid.position(node))}; widen them`,
      );
    }
    nodes.set(grid.key(node), found);
    return found;
  };
  // Bounds that cut the surface are the likelier mistake, so that is looked for before anything else.
  for (const cube of grid.cubes())
    for (const corner of CORNERS) lookUp(corner.map((end, i) => cube[i] + end * COARSEST));
  resolve(grid, phi, size);

  const points: number[][] = [];
  const cells: number[] = [];
  const vertices = new Map<number, number>();
  const vertexOn = ([negative, positive]: Node[]): number => {
    const edge = lookUp(negative).index * 2 ** 26 + lookUp(positive).index;
    if (!vertices.has(edge)) {
      const [a, b] = [grid.position(negative), grid.position(positive)];
      vertices.set(edge, points.length);
      points.push(
        between(
          a,
          b,
          rootBetween((t) => phi.value(between(a, b, t)), 0, 1),
        ),
      );
    }
    return vertices.get(edge) as number;
  };
  /** Adds the triangle that cuts three edges. Its orientation is that of their midpoints, which is computed exactly. */
  const addTriangle = (edges: Node[][]): void => {
    const [a, b, c] = edges.map(([from, to]) => between(from, to, 0.5));
    const uphill = edges[0][1].map((end, i) => end - a[i]);
    cells.push(...(dot(areaNormal(a, b, c), uphill) > 0 ? edges : edges.reverse()).map(vertexOn));
  };
  grid.forEachTetrahedron((corners) => {
    const positive = corners.filter((node) => lookUp(node).positive);
    const edges = corners.flatMap((node) => (positive.includes(node) ? [] : positive.map((other) => [node, other])));
    if (edges.length >= 3) addTriangle(edges.slice(0, 3));
    if (edges.length === 4) addTriangle(edges.slice(1));
  });
  if (cells.length === 0) {
    throw new Error(
      `there is no surface in the bounds: the level set function is ${outward ? "positive" : "negative"} wherever ` +
        "it was evaluated; check the function and the bounds",
    );
  }
  return { points, cells, outward };
}
